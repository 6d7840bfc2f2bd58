"""Keys and bytes that nobody meant."""

import pytest
from textual._xterm_parser import XTermParser
from textual.events import Key

from tests.support.console import console, in_loop
from tests.support.plants import drawn
from tui.console.input_filter import InputFilter
from tui.console.terminal_driver import _is_known

REPORTS = [b"\x1b[<0;12;15M", b"\x1b[<35;1;2m", b"\x1b[M 12", b"\x1b[M#\xc81", b"\x1b[32;12;5M"]


def keys(*pieces, gap=0.5):
    whole, parser, found = InputFilter(_is_known), XTermParser(), []
    for index, piece in enumerate(pieces):
        text = whole.feed(piece, 10 + index * gap).decode(errors="ignore")
        # The parser gives a lone escape as a key once it has waited in vain for more.
        found += [Key("escape", None)] if text == "\x1b" else parser.feed(text) if text else []
    return [event.key for event in found if isinstance(event, Key)]


@pytest.mark.parametrize("report", REPORTS)
def test_a_mouse_report_is_never_keys_wherever_it_is_cut(report):
    for cut in range(len(report)):
        if cut != 1 or report[2:3] in b"<M":
            assert set(keys(report[:cut], report[cut:], b"x")) - {"escape"} == {"x"}, cut


def test_other_broken_sequences_are_dropped_and_typing_is_not():
    assert keys(b"0;12;15M", b"\x1b[<0;1\x1b[A", b"\x1b[12;34;56z", b"1") == ["up", "1"]
    assert keys(b"\x1b[<0;1", b"2", gap=5) == ["2"]
    assert keys(b"[", b"1m", b"\x1b[", b"B") == ["left_square_bracket", "1", "m", "down"]
    paste = b"\x1b[200~1 reverse\x1b[201~"
    assert InputFilter(_is_known).feed(paste, 0) == paste


@in_loop
async def test_a_spare_enter_throws_nothing_and_a_bare_shift_wipes_nothing():
    async with console("falsterbo") as user:
        for spare in ([], ["l", "h", "?", "enter"], ["l", "h", "q", "down", "enter"]):
            await user.press(*spare)
            await user.press("enter", "down", "enter")
            assert user.state("1") == "normal" and "No lever is in hand" in user.text()
        (shift,) = XTermParser().feed("\x1b[57441;2u")
        await user.press(shift.key)
        assert "No lever is in hand" in user.text()
        await user.press("h", "enter")
        assert user.state("1") == "moving"


@in_loop
async def test_escape_is_not_lost_when_the_next_key_comes_with_it():
    async with console("falsterbo") as user:
        await user.press("r")
        user.app.post_message(Key("alt+t", "t"))
        await user.press()
        assert user.screen.chooser.question.title == "Timetable"


@in_loop
async def test_a_lever_keeps_a_key_that_a_newer_action_has_by_default():
    station = drawn("drawing: |\n  west ---A>--T1--- east\nlevers: {1: {works: A, key: P}}")
    async with console(station) as user:
        await user.press("P")
        assert user.state("A") == "clear" and "Platforms" not in user.text()
