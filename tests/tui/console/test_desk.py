"""The command line, the log, the palette, help and the start screen."""

import pytest
from textual.events import Paste

from stations.catalogue import library_paths
from tests.support.console import console, in_loop, press, screen_text
from tests.support.plants import drawn
from tui.cli.console_app import start_screen
from tui.console.actions import ACTIONS
from tui.console.app import Leverframe
from tui.console.keymap import Keymap
from tui.console.settings import Settings
from tui.panel.appearance import Look


@in_loop
async def test_the_command_line_completes_recalls_and_explains():
    async with console("falsterbo") as desk:
        await desk.press(":", *"barr", "tab", "tab", "tab", " ", "d", "tab", "enter")
        assert (desk.state("barrier-a"), desk.state("barrier-b")) == ("up", "warning")
        await desk.press(":", "up", "ctrl+w", *"up", "enter")
        assert desk.state("barrier-b") != "warning"
        await desk.command("spam raise")
        assert "Did you mean 'span'?" in desk.text(desk.screen.notice)
        await desk.press(":")
        desk.app.post_message(Paste("1 reverse\n"))
        await desk.press("enter")
        assert desk.state("1") == "moving"
        await desk.command("reset")
        assert desk.state("1") == "normal"
        assert "reverse" not in desk.text(desk.screen.event_log)


@in_loop
async def test_the_log_filters_and_holds_its_place_when_scrolled_back():
    async with console("falsterbo", "traffic on; route A falsterbo; wait 2m") as desk:
        log = desk.screen.event_log
        await desk.press(*["pageup"] * 40)
        await desk.press("5", "6")
        assert "08:00:00 > traffic on" in desk.text(log) and "newer" in desk.text(log)
        await desk.press("escape", "z", "f", *"ta -clear", "enter")
        rows = [row.strip() for row in desk.text(log).splitlines()[1:] if row.strip()]
        assert len(rows) == 1 and rows[0].endswith("TA occupied")
        await desk.press("escape")
        assert "> lever 6" in desk.text(log)


@in_loop
async def test_the_palette_and_help_hold_every_action():
    async with console("falsterbo", size=(160, 70)) as desk:
        assert desk.screen.actions == [a for a in ACTIONS if a.scope == "console"]
        actions = desk.screen.actions
        await desk.press("ctrl+p", *"faster", "enter")
        assert desk.link.view["pace"]["speed"] == 2
        await desk.press("?")
        assert all(action.help in desk.text() for action in actions)
        assert "Legend" in desk.text()
        await desk.press("q", "1")
        assert "Point 1" in desk.text() and desk.state("1") == "moving"


@in_loop
async def test_remapped_keys_work_and_show_in_the_footer_and_the_hint():
    keymap = Keymap({"route": ["x"], "pause": ["r"]})
    async with console("falsterbo", "train T from mainland", keymap=keymap) as desk:
        assert "x route" in desk.text() and "press x Enter Enter" in desk.text()
        await desk.press("x", "enter", "enter", "r")
        assert desk.link.view["routes"] and desk.link.view["pace"]["paused"]
        assert desk.state("key") == "in"


@in_loop
async def test_text_from_a_file_is_never_markup():
    station = drawn("""
        title: "[bold red]X[/] \\e[2J [/oops]"
        about: "[link=x]y"
        drawing: |
          west ---A>--T1--- east
        levers: {1: {works: A, label: "[/b]"}}
    """)
    async with console(station) as desk:
        assert "[bold red]X[/] ?[2J [/oops]" in desk.text() and "[/b]" in desk.text()
        await desk.command("[/i]")
        assert "'[/i]' is neither" in desk.text()
        await desk.press("?")
        assert "[link=x]y" in desk.text()


@pytest.mark.parametrize("name", library_paths())
@in_loop
async def test_every_station_is_seven_bit_and_survives_any_size(name):
    async with console(name, "traffic on; wait 1m", look=Look(ascii=True)) as desk:
        for keys in (["enter", "w"], ["v", "o", "L", "J", "r"], ["escape", "/"], ["escape", "?"]):
            await desk.press(*keys)
            assert desk.text().isascii()
        await desk.press("q")
        for size in ((9, 3), (200, 50)):
            await desk.pilot.resize_terminal(*size)
            await desk.press("l", "w", "t", "down", "escape")
        assert "? help" in desk.text().splitlines()[-1] and desk.text().isascii()


@in_loop
async def test_the_start_screen_opens_a_station_and_quitting_comes_back_to_it(monkeypatch):
    monkeypatch.setattr("tui.link.remote._OPENING", 60)  # A slow host would leave the veil up.
    settings = Settings()
    app = Leverframe(settings, lambda: start_screen(settings))
    async with app.run_test() as pilot:
        await press(pilot)
        assert "▸ 1  A wayside" in screen_text(app)
        await press(pilot, "down")
        assert all(name in screen_text(app) for name in (*library_paths(), "A drill"))
        await press(pilot, "enter")
        assert app.screen.station.name == "falsterbo"
        await press(pilot, "q", "up", "enter")
        assert "> traffic on" in screen_text(app)
        await press(pilot, "q", "down", "enter")
        assert "Running shifts" in screen_text(app) and "▸ 3  Falsterbo" in screen_text(app)


@in_loop
async def test_escape_goes_back_from_an_inner_menu_but_never_quits():
    settings = Settings()
    app = Leverframe(settings, lambda: start_screen(settings))
    async with app.run_test() as pilot:
        await press(pilot, "9")
        assert "q back" in screen_text(app)
        await press(pilot, "escape", "escape")
        assert "Take a shift" in screen_text(app) and "q quit" in screen_text(app)


@in_loop
async def test_a_paste_that_the_host_does_not_answer_is_a_message(monkeypatch):
    async def lost(message):
        return {"ok": False, "reason": "The host was lost."}

    async with console("falsterbo") as desk:
        await desk.press(":")
        monkeypatch.setattr(desk.link, "request", lost)
        desk.app.post_message(Paste("1 reverse"))
        await desk.press()
        assert "The host was lost." in desk.text(desk.screen.notice)


@in_loop
async def test_a_recording_that_cannot_be_read_back_is_a_message(monkeypatch):
    async with console("falsterbo") as desk:
        monkeypatch.setattr(desk.shift, "seed", 10**30)
        await desk.press("S")
        assert "falsterbo:" in desk.text(desk.screen.notice)


@in_loop
async def test_ctrl_l_may_be_given_to_another_action():
    async with console("falsterbo", keymap=Keymap({"pause": ["ctrl+l"]})) as desk:
        await desk.press("ctrl+l")
        assert desk.link.view["pace"]["paused"]


@in_loop
async def test_a_section_that_cannot_be_listed_leaves_the_rest_of_the_start_screen(monkeypatch):
    monkeypatch.setenv("LEVERFRAME_TRAINEE", "x" * 101)
    settings = Settings()
    app = Leverframe(settings, lambda: start_screen(settings))
    async with app.run_test() as pilot:
        await press(pilot)
        assert "Take a shift" in screen_text(app) and "LEVERFRAME_TRAINEE: " in screen_text(app)
