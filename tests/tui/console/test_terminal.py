"""The installed command in a real pseudo-terminal."""

import os
import re
import subprocess
import sys

import pytest

from tests.support.command import LEVERFRAME
from tests.support.terminal import PATIENCE, terminal
from tui.console.keymap import keymap_path
from tui.panel.console_font import for_console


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
        term.type("q\r", until="Trains due")
        term.type("\r", until="Take a shift")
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
        term.type("", until="Point 1")
        term.type(" ", until="PAUSED")
        term.settle()
        before = len(term.received)
        term.type("1", until="point 1 moving")
        term.settle()
        assert len(term.received) - before < 4000
        cells = [cell for row in term.screen.buffer.values() for cell in row.values()]
        colours = {cell.fg for cell in cells} | {cell.bg for cell in cells}
        assert (colours == {"default"}) == ("NO_COLOR" in variables)


def test_a_bad_key_map_and_a_missing_terminal_are_plain_errors():
    def run():
        done = subprocess.run([LEVERFRAME, "operate", "wayside"], capture_output=True, text=True)
        assert done.returncode == 2
        return done.stderr

    assert "ssh -t" in run()
    keymap_path().parent.mkdir(parents=True)
    keymap_path().write_text("rout: x\n")
    assert run().endswith("keys.yaml:1:1: there is no action 'rout'. Did you mean 'route'?\n")


TELLING = """
import gc
from tui.cli import main
from tui.console.screens.console import ConsoleScreen

def tell(screen):
    screen.say(f"Lazy: {gc.get_threshold()[0] > 10_000}, as it stands.")

ConsoleScreen.action_pause = tell
main()
"""


def test_an_open_console_collects_its_garbage():
    with terminal("-c", TELLING, "operate", "wayside", command=sys.executable) as (term, _):
        term.type("", until="? help")
        term.settle(0.2)
        term.type(" ", until="as it stands")
        assert "Lazy: False" in term.text


def test_openssl_is_not_loaded():
    command = [sys.executable, "-X", "importtime", LEVERFRAME, "operate", "wayside"]
    loaded = subprocess.run(command, capture_output=True, text=True).stderr.split()
    assert "asyncio" in loaded and "_ssl" not in loaded


def test_a_console_starts_without_the_simulation_and_next_time_without_the_reader():
    code = """import sys, tui.cli.operate, tui.console.screens.new_shift, machines.scenarios.entries
tui.cli.operate.open_station("falsterbo"); print(*sys.modules)"""
    first, second = (
        subprocess.check_output([sys.executable, "-c", code], text=True).split() for _ in range(2)
    )
    assert "tui.console.screens.hosted" in first
    assert not {"machines.field", "machines.devices", "importlib.metadata"} & set(first)
    assert {"yaml", "stations.reading.station"} <= set(first) - set(second)


def test_a_forwarded_locale_on_the_linux_console_with_a_mouse_that_was_not_asked_for():
    arguments = "operate", "falsterbo", "--no-traffic", "--no-mouse", "--theme", "light"
    with terminal(*arguments, LANG="sv_SE.UTF-8", TERM="linux") as (term, _):
        term.type("", until="Point 1")
        y = next(y for y, row in enumerate(term.screen.display, 1) if " Point 2" in row)
        click = f"\x1b[<0;16;{y}M\x1b[<0;16;{y}m"
        term.type(2 * click + "\x1b[M 12" + "3", until="barrier-a warning")
        assert "moving" not in term.text and b"\x1b[?1000h" not in term.received
        term.type("?\t", until="joint between")
        sent = term.received.decode(errors="ignore")
        assert "─" in sent and for_console(re.sub(r"[\x00-\x1f]", "", sent)) is not None
        assert "━" not in sent and "●" not in sent


def test_the_mouse_works_a_lever_and_is_given_back():
    with terminal("operate", "falsterbo", "--no-traffic") as (term, process):
        term.type("", until="Point 1")
        y = next(y for y, row in enumerate(term.screen.display, 1) if " Point 2" in row)
        term.type(2 * f"\x1b[<0;16;{y}M\x1b[<0;16;{y}m", until="point 2 moving")
        term.type("q\r", until="Trains due")
        assert process.wait(PATIENCE) == 0 and b"\x1b[?1003h" not in term.received
        assert term.received.rfind(b"\x1b[?1002l") > term.received.rfind(b"\x1b[?1002h") > 0


def test_the_first_frame_is_the_whole_screen():
    with terminal("operate", "falsterbo", size=(160, 45)) as (term, _):
        term.type("", until="? help")
        before_the_footer = term.received[: term.received.index(b" help")]
        rows = [int(row) for row in re.findall(rb"\x1b\[(\d+);\d+H", before_the_footer)]
        assert rows == [*range(1, 46)]
