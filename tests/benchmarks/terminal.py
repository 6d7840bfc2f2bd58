"""A program in a pseudo-terminal, with the time at which each part of its output came."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import sys
import tempfile
import termios
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import pyte

BARE_APP = (sys.executable, "-P", str(Path(__file__).with_name("bare_app.py")))
WIDE, USUAL = (200, 50), (160, 45)
_PATIENCE = 60  # seconds
_SAME_FRAME = 0.002  # A frame is read in parts, which follow each other as closely as this.


class Terminal:
    def __init__(self, fd, size, command, **options):
        self.fd, self.screen, self.received = fd, pyte.Screen(*size), 0
        self._stream = pyte.ByteStream(self.screen)
        self._asked = time.perf_counter()
        self.process = subprocess.Popen(command, **options)

    def cells(self):
        rows, columns = range(self.screen.lines), range(self.screen.columns)
        return [[self.screen.buffer[y][x] for x in columns] for y in rows]

    def lines(self):
        return ["".join([cell.data for cell in row]) for row in self.cells()]

    def type(self, keys):
        self._asked = time.perf_counter()
        os.write(self.fd, keys.encode())

    def until(self, *texts, quiet=0.05):
        """Seconds from the start, or the last key, until a frame ends with all of these on show."""
        shown = None
        while shown is None:
            assert time.perf_counter() < self._asked + _PATIENCE, "\n".join([*texts, *self.lines()])
            # Emulating a terminal is slow, so it waits until the program has fallen quiet.
            for end, frame in self._frames(quiet):
                self._stream.feed(frame)
                if shown is None and all(map("\n".join(self.lines()).__contains__, texts)):
                    shown = end
        return shown - self._asked

    def watch(self, seconds):
        """The bytes that come in this time."""
        before = self.received
        for _, frame in self._frames(seconds, seconds):
            self._stream.feed(frame)
        return self.received - before

    def _frames(self, quiet, longest=5):
        frames, limit = [], time.perf_counter() + longest
        while (left := min(quiet, limit - time.perf_counter())) > 0:
            if not select.select([self.fd], [], [], left)[0]:
                break
            data, now = os.read(self.fd, 1 << 16), time.perf_counter()
            self.received += len(data)
            if frames and now - frames[-1][0] < _SAME_FRAME:
                data = frames.pop()[1] + data
            frames.append((now, data))
        return frames


@cache
def _compiled():
    return tempfile.TemporaryDirectory()


@contextmanager
def terminal(*command, size=USUAL):
    """A UTF-8 terminal with 24-bit colour, which costs the most bytes."""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", size[1], size[0], 0, 0))
    unset = ("LC_", "NO_COLOR", "COLUMNS", "LINES", "TEXTUAL")
    env = {name: value for name, value in os.environ.items() if not name.startswith(unset)}
    env |= {"TERM": "xterm-256color", "COLORTERM": "truecolor", "LANG": "C.UTF-8"}
    if env.pop("PYTHONDONTWRITEBYTECODE", None):
        # An installed program is compiled already, as the libraries of the bare app are.
        env.setdefault("PYTHONPYCACHEPREFIX", _compiled().name)
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    opened = Terminal(ours, size, command, env=env, start_new_session=True, **streams)
    try:
        yield opened
    finally:
        opened.process.kill()
        opened.process.wait()
        os.close(theirs)
        os.close(ours)


def bare_start(size=USUAL):
    with terminal(*BARE_APP, size=size) as term:
        return term.until("0 keys", quiet=0.1)
