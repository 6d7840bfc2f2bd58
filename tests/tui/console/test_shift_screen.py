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
from tui.panel.appearance import Appearance


@in_loop
async def test_the_command_line_completes_recalls_and_explains():
    async with console("falsterbo") as user:
        await user.press(":", *"barr", "tab", "tab", "tab", " ", "d", "tab", "enter")
        assert (user.state("barrier-a"), user.state("barrier-b")) == ("up", "warning")
        await user.press(":", "up", "ctrl+w", *"up", "enter")
        assert user.state("barrier-b") != "warning"
        await user.command("spam raise")
        assert "Did you mean 'span'?" in user.text(user.screen.notice)
        await user.press(":")
        user.app.post_message(Paste("1 reverse\n"))
        await user.press("enter")
        assert user.state("1") == "moving"
        await user.command("reset")
        assert user.state("1") == "normal"
        assert "reverse" not in user.text(user.screen.event_log)


@in_loop
async def test_the_log_filters_and_holds_its_place_when_scrolled_back():
    async with console("falsterbo", "traffic on; route A falsterbo; wait 2m") as user:
        log = user.screen.event_log
        await user.press(*["pageup"] * 40)
        await user.press("5", "6")
        assert "08:00:00 > traffic on" in user.text(log) and "newer" in user.text(log)
        await user.press("escape", "z", "f", *"ta -clear", "enter")
        rows = [row.strip() for row in user.text(log).splitlines()[1:] if row.strip()]
        assert len(rows) == 1 and rows[0].endswith("TA occupied")
        await user.press("escape")
        assert "> throw 6" in user.text(log)


@in_loop
async def test_the_palette_and_help_hold_every_action():
    async with console("falsterbo", size=(160, 90)) as user:
        assert user.screen.actions == [a for a in ACTIONS if a.scope == "console"]
        actions = user.screen.actions
        await user.press("ctrl+p", *"faster", "enter")
        assert user.link.view["pace"]["speed"] == 2
        await user.press("?")
        assert all(action.help in user.text() for action in actions)
        assert "Legend" in user.text()
        await user.press("q", "1")
        assert "Point 1" in user.text() and user.state("1") == "moving"


@in_loop
async def test_remapped_keys_work_and_show_in_the_footer_and_the_hint():
    keymap = Keymap({"route": ["x"], "pause": ["r"]})
    async with console("falsterbo", "train T from mainland", keymap=keymap) as user:
        assert "x route" in user.text() and "press x Enter Enter" in user.text()
        await user.press("x", "enter", "enter", "r")
        assert user.link.view["routes"] and user.link.view["pace"]["paused"]
        assert user.state("key") == "in"


@in_loop
async def test_text_from_a_file_is_never_markup():
    station = drawn("""
        title: "[bold red]X[/] \\e[2J [/oops]"
        about: "[link=x]y"
        drawing: |
          west ---A>--T1--- east
        levers: {1: {works: A, label: "[/b]"}}
    """)
    async with console(station) as user:
        assert "[bold red]X[/] ?[2J [/oops]" in user.text() and "[/b]" in user.text()
        await user.command("[/i]")
        assert "'[/i]' is neither" in user.text()
        await user.press("?")
        assert "[link=x]y" in user.text()


@pytest.mark.parametrize("name", library_paths())
@in_loop
async def test_every_station_is_seven_bit_and_survives_any_size(name):
    async with console(name, "traffic on; wait 1m", appearance=Appearance(ascii=True)) as user:
        for keys in (["enter", "w"], ["v", "o", "L", "J", "r"], ["escape", "/"], ["escape", "?"]):
            await user.press(*keys)
            assert user.text().isascii()
        await user.press("q")
        for size in ((9, 3), (200, 50)):
            await user.pilot.resize_terminal(*size)
            await user.press("l", "w", "t", "down", "escape")
        assert "? help" in user.text().splitlines()[-1] and user.text().isascii()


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
        assert "Running shifts" in screen_text(app) and "▸ 2  Falsterbo" in screen_text(app)
        assert "  a  falsterbo-" in screen_text(app)
        await press(pilot, "?", "tab")
        assert "Approach locking" in screen_text(app)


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

    async with console("falsterbo") as user:
        await user.press(":")
        monkeypatch.setattr(user.link, "request", lost)
        user.app.post_message(Paste("1 reverse"))
        await user.press()
        assert "The host was lost." in user.text(user.screen.notice)


@in_loop
async def test_a_recording_that_cannot_be_read_back_is_a_message(monkeypatch):
    async with console("falsterbo") as user:
        monkeypatch.setattr(user.shift, "seed", 10**30)
        await user.press("S")
        assert "falsterbo:" in user.text(user.screen.notice)


@in_loop
async def test_ctrl_l_may_be_given_to_another_action():
    async with console("falsterbo", keymap=Keymap({"pause": ["ctrl+l"]})) as user:
        await user.press("ctrl+l")
        assert user.link.view["pace"]["paused"]


@in_loop
async def test_a_section_that_cannot_be_listed_leaves_the_rest_of_the_start_screen(monkeypatch):
    monkeypatch.setenv("LEVERFRAME_TRAINEE", "x" * 101)
    settings = Settings()
    app = Leverframe(settings, lambda: start_screen(settings))
    async with app.run_test() as pilot:
        await press(pilot)
        assert "Take a shift" in screen_text(app) and "LEVERFRAME_TRAINEE: " in screen_text(app)
