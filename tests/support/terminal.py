"""A command in a real pseudo-terminal, and the screen that a person would see there."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import termios
import time
from contextlib import contextmanager

import pyte

from tests.support.command import LEVERFRAME

PATIENCE = 60  # seconds


class Terminal:
    def __init__(self, columns, rows):
        self.fd, self.far_end = pty.openpty()
        self.screen, self.received = pyte.Screen(columns, rows), b""
        self.stream = pyte.ByteStream(self.screen)
        self.resize(columns, rows)
        self.first_modes = self.modes()

    def modes(self):
        return termios.tcgetattr(self.fd)

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def close(self):
        if self.fd is not None:
            os.close(self.fd)
        self.fd = None

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def read(self, seconds):
        """Whether anything came."""
        try:
            data = os.read(self.fd, 65536) if select.select([self.fd], [], [], seconds)[0] else b""
        except OSError:
            return False
        self.received += data
        self.stream.feed(data)
        return bool(data)

    def settle(self, seconds=0.5):
        """Read until nothing has come for so long, or the command has ended."""
        while self.read(seconds):
            pass

    def type(self, keys, until):
        """`until` is text to wait for, or a test of the screen's text."""
        os.write(self.fd, keys if isinstance(keys, bytes) else keys.encode())
        shown = until if callable(until) else lambda text: until in text
        limit = time.monotonic() + PATIENCE
        while not shown(self.text) and time.monotonic() < limit and self.read(PATIENCE):
            pass
        assert shown(self.text), self.text

    def is_restored(self):
        sent = self.received
        pairs = ((b"\x1b[?1049l", b"\x1b[?1049h"), (b"\x1b[?25h", b"\x1b[?25l"))
        undone = all(sent.rfind(undo) > sent.rfind(do) for undo, do in pairs)
        return undone and self.modes() == self.first_modes


def _take_terminal():
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)


@contextmanager
def terminal(*arguments, size=(80, 24), command=LEVERFRAME, controlling=True, **variables):
    """Only a `controlling` terminal signals that it has been resized, or has gone."""
    term = Terminal(*size)
    unset = ("LC_", "LANG", "NO_COLOR", "COLUMNS", "LINES", "COLORTERM", "PYTHONUTF8")
    env = {name: value for name, value in os.environ.items() if not name.startswith(unset)}
    env |= {"TERM": "xterm-256color", "LANG": "C.UTF-8", **variables}
    process = subprocess.Popen(
        [command, *map(str, arguments)],
        env=env,
        start_new_session=True,
        preexec_fn=_take_terminal if controlling else None,
        **dict.fromkeys(("stdin", "stdout", "stderr"), term.far_end),
    )
    os.close(term.far_end)
    try:
        yield term, process
    finally:
        process.kill()
        process.wait()
        term.close()
