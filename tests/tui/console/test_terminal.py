"""The installed command in a real pseudo-terminal."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import sys
import termios
from contextlib import contextmanager
from pathlib import Path

import pyte
import pytest

from tui.console.keymap import keymap_path

COMMAND = str(Path(sys.executable).with_name("leverframe"))
PATIENCE = 60  # seconds of silence


class Terminal:
    def __init__(self, fd, columns, rows):
        self.fd, self.screen, self.received = fd, pyte.Screen(columns, rows), b""
        self.stream = pyte.ByteStream(self.screen)

    def read(self, seconds):
        """Whether anything came."""
        try:
            data = os.read(self.fd, 65536) if select.select([self.fd], [], [], seconds)[0] else b""
        except OSError:
            return False
        self.received += data
        self.stream.feed(data)
        return bool(data)

    def type(self, keys, until):
        os.write(self.fd, keys.encode())
        for _ in range(1000):
            if until in "\n".join(self.screen.display) or not self.read(PATIENCE):
                break
        assert until in "\n".join(self.screen.display), "\n".join(self.screen.display)


@contextmanager
def terminal(*arguments, size=(80, 24), **variables):
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", size[1], size[0], 0, 0))
    unset = ("LC_", "LANG", "NO_COLOR", "COLUMNS", "LINES", "COLORTERM", "PYTHONUTF8")
    env = {name: value for name, value in os.environ.items() if not name.startswith(unset)}
    env |= {"TERM": "xterm-256color", "LANG": "C.UTF-8", **variables}
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    process = subprocess.Popen([COMMAND, *arguments], env=env, start_new_session=True, **streams)
    os.close(theirs)
    try:
        yield Terminal(ours, *size), process
    finally:
        process.kill()
        process.wait()
        os.close(ours)


def test_a_train_is_passed_from_the_start_screen_in_seven_bits():
    with terminal(LANG="C") as (term, process):
        term.type("", until="Take a shift")
        term.type("2", until="Point 1")
        term.type(" n", until="press r Enter Enter")
        term.type("r\r\r", until="is being set")
        term.type(":wait until F-1 is gone\r", until="F-1 has left")
        term.type("\x10", until="Palette")
        term.type("help\r", until="Throw the selected lever")
        term.type("q", until="Point 1")
        term.type("q\r", until="Take a shift")
        os.write(term.fd, b"q")
        while term.read(PATIENCE):
            pass
        assert process.wait(PATIENCE) == 0
        assert term.received.isascii()
        assert term.received.rfind(b"\x1b[?1049l") > term.received.rfind(b"\x1b[?1049h")


@pytest.mark.parametrize("variables", [{"NO_COLOR": "1"}, {"COLORTERM": "truecolor"}])
def test_one_lever_with_its_log_lines_costs_few_bytes_and_no_colour_means_none(variables):
    arguments = "operate", "falsterbo", "--no-traffic", "--no-flash"
    with terminal(*arguments, size=(160, 45), **variables) as (term, _):
        term.type(" ", until="PAUSED")
        while term.read(0.5):
            pass
        before = len(term.received)
        term.type("1", until="point 1 moving")
        while term.read(0.5):
            pass
        assert len(term.received) - before < 4000
        cells = [cell for row in term.screen.buffer.values() for cell in row.values()]
        colours = {cell.fg for cell in cells} | {cell.bg for cell in cells}
        assert (colours == {"default"}) == ("NO_COLOR" in variables)


def test_a_bad_key_map_and_a_missing_terminal_are_plain_errors():
    def run():
        done = subprocess.run([COMMAND, "operate", "wayside"], capture_output=True, text=True)
        assert done.returncode == 2
        return done.stderr

    assert "ssh -t" in run()
    keymap_path().parent.mkdir(parents=True)
    keymap_path().write_text("rout: x\n")
    assert run().endswith("keys.yaml:1:1: there is no action 'rout'. Did you mean 'route'?\n")
