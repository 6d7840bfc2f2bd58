"""A lever's handle shows what was asked, and its lamp what is detected."""

from machines.views.frame import LeverStates
from tests.support.plants import work
from tui.console.handles import Handles
from tui.console.widgets.lever_art import Form, draw_lever
from tui.console.widgets.lever_lamp import lever_lamp
from tui.console.widgets.lines import Pen
from tui.panel.appearance import LAMPS, Appearance

SQUAT = Form(13, squat=True)


def drawing(shift, number, form):
    handle = Handles(shift.station, lambda key: False).numbered(number)
    state = LeverStates(shift).view()[str(number)]
    rows = draw_lever(Pen(Appearance()), shift.station, form, handle, state, False)
    return "\n".join("".join(part.text for part in row) for row in rows)


def test_a_long_word_does_not_crowd_out_the_handle_and_the_lamp():
    assert "╱ ? no det." in drawing(work("wayside", "2 reverse; wait 5s; fail 2"), 2, SQUAT)
    last = drawing(work("falsterbo", "S1 tie-up flashing"), 9, SQUAT).splitlines()[-1]
    assert last.split()[0] == "■" and last.split()[-1] == "tie-up*"


def test_a_lever_that_goes_only_inward_stands_upright_in_the_middle():
    shift = work("malmo", "wait 1s")
    assert list(shift.station.levers[69].sides) == ["inward"]
    assert "■" in drawing(shift, 69, Form())
    assert "▲" in drawing(work(shift, "throw 69 inward"), 69, Form())


def test_a_lever_of_two_signals_names_the_one_that_it_has_cleared():
    shift = work("malmo", "throw 67 inward")
    assert "C inward" in drawing(shift, 67, Form(11, 2))
    work(shift, "throw 67 upright; throw 67 outward")
    assert "D41 outward" in drawing(shift, 67, Form(12, 2))
    assert "outward" in drawing(shift, 67, Form(11, 2))


def test_a_scotch_block_has_the_colour_of_its_lantern():
    station = work("la-coruna", "wait 1s").station
    lamps = [lever_lamp(station, "8", lie, Appearance()).fg for lie in ("normal", "reverse")]
    assert lamps == [LAMPS["red"], LAMPS["white"]]
