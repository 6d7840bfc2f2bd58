"""Whatever becomes of the terminal, the console behaves and the plant goes on."""

import os
import signal
import sys
import termios
from random import Random

import pytest

from stations import load_station
from tests.support.command import leverframe
from tests.support.hosts import PATIENCE, eventually, hosted, look, tell
from tests.support.plants import library
from tests.support.terminal import terminal
from tui.host.folder import Folder, folders


def test_sigterm_restores_the_terminal_and_leaves_the_shift_running():
    with terminal("operate", "falsterbo") as (term, console):
        term.type("", until="Point 1")
        assert not term.is_restored()
        console.terminate()
        term.settle(PATIENCE)
        assert console.wait(PATIENCE) == 128 + signal.SIGTERM and term.is_restored()
        assert "leverframe attach falsterbo-1" in term.text
    tell("1 reverse", "falsterbo-1")


@pytest.mark.parametrize("signalled", [True, False])
def test_the_console_leaves_when_its_terminal_vanishes(signalled):
    with terminal("operate", "falsterbo", "--name", "day", controlling=signalled) as (
        term,
        console,
    ):
        term.type("", until="Point 1")
        term.close()
        assert console.wait(PATIENCE) == 128 + signal.SIGHUP
    eventually(lambda: look()[0]["shift"]["present"] == [])
    assert Folder("day").pid()


@pytest.mark.skipif(not os.path.exists("/proc/self/fd"), reason="needs Linux's /proc")
def test_a_frozen_terminal_holds_up_neither_the_plant_nor_sigterm():
    hosted(paused=False, speed=120, traffic=True)
    with terminal("attach") as (term, console):
        term.type("", until="Point 1")
        far_end = os.open(f"/proc/{console.pid}/fd/0", os.O_RDWR | os.O_NOCTTY)
        termios.tcflow(far_end, termios.TCOOFF)
        tell("route A falsterbo")
        eventually(lambda: any(event[3] == "barrier-a down" for event in look()[1]))
        console.terminate()
        assert console.wait(PATIENCE) == 128 + signal.SIGTERM
        assert term.modes() == term.first_modes
        os.close(far_end)


STUCK = """
import os, time
from tui.cli import main
from tui.console import terminal_driver
from tui.console.screens.console import ConsoleScreen

terminal_driver._GRACE = 0.2
ConsoleScreen.action_pause = lambda self: os.write(1, b"stuck") and time.sleep(600)
main()
"""


def test_sigterm_restores_the_terminal_even_of_a_console_that_is_busy():
    hosted()
    with terminal("-c", STUCK, "attach", command=sys.executable) as (term, console):
        term.type("", until="Point 1")
        term.type(" ", until=lambda _: b"stuck" in term.received)
        console.terminate()
        term.settle(PATIENCE)
        assert console.wait(PATIENCE) == 128 + signal.SIGTERM and term.is_restored()


def test_the_console_survives_noise_and_resizing_and_redraws_on_ctrl_l():
    hosted()
    random = Random(6)
    with terminal("attach", "--no-flash") as (term, console):
        term.type("", until="PAUSED")
        noise = bytes(random.choice(range(0xF8, 0x100)) for _ in range(200)) + b"\x80\xc3\xe2\x82"
        term.type(noise + b"1", until="point 1 moving")
        for odd in (b"\x1b[<0;0;99999999999M", b"\x1b[99999999999u", b"\x1b[0;0R"):
            os.write(term.fd, odd)
        for size in ((1, 1), (20, 5), (300, 3), (7, 90)):
            term.resize(*size)
            term.settle(0.1)
        term.resize(130, 40)
        term.type("", until=lambda text: "quit" in text.split("\n")[39])
        term.type("2", until="point 2 moving")
        term.settle()
        marks = "PAUSED", "mainland", "Signal A", "point 1 moving", "quit"
        term.stream.feed(b"\x1b[2J\x1b[5;5HBroadcast message from root")
        term.type("\x0c", until=lambda text: all(mark in text for mark in marks))
        assert "Broadcast" not in term.text and console.poll() is None


@pytest.mark.parametrize("flashing", [True, False])
def test_without_flashing_a_still_plant_sends_nothing(flashing):
    hosted()
    tell("route A falsterbo")
    with terminal("attach", *["--no-flash"] * (not flashing)) as (term, _):
        term.type("", until="L red, flashing")
        assert "◉" in term.text or flashing
        if flashing:
            assert all(term.read(PATIENCE) for _ in range(4))
        else:
            assert not all(term.read(1.2) for _ in range(12))


def test_with_no_terminal_it_says_to_use_ssh_t():
    hosted()
    for arguments in (["attach"], ["operate", "wayside"]):
        done = leverframe(*arguments)
        assert done.returncode == 2 and "ssh -t" in done.stderr
    assert len(folders()) == 1


def test_text_from_files_and_other_users_is_shown_as_text(tmp_path):
    foreign = r'"[red]R[/] \e]0;owned\a\e[5m\x9b2J\u202e"'
    source = library("falsterbo").source.replace("Falsterbo Canal bridge, 1941", foreign)
    source = source.replace("label: Point 1", 'label: "[/]\\e]0;owned\\a"')
    path = tmp_path / "\x1b]0;owned\a.yaml"
    path.write_text(source)
    folder = hosted(load_station(path))
    tell("1 reverse", name="O'Neil")
    with terminal("attach", size=(120, 36)) as (term, _):
        term.type("", until="[red]R[/] ?]0;owned")
        term.type(":[b]\r", until="'[b]' is neither")
        assert "[/]?]0;" in term.text
        os.kill(folder.pid(), signal.SIGKILL)
        term.type("", until="at [red]R[/] ?]0;owned")
    assert not any(mark.encode() in term.received for mark in ("\x1b]0;owned", "\x9b", "\u202e"))
    listed = leverframe("shift", "list").stdout
    assert "owned" in listed and listed.strip().isprintable()
