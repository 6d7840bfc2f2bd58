import pytest

from machines import Shift
from tests.support.pictures import board_rows, chars
from tests.support.plants import drawn, library, work
from tui.console.boards.arrange import Arrangement
from tui.panel.appearance import Appearance

ASCII = Appearance(ascii=True)


def shown(shift, width=160, room=11):
    return chars(board_rows(shift, ASCII, width, room))


@pytest.mark.parametrize("name", ["falsterbo", "demopolis", "henriksdal", "la-coruna"])
def test_boards_keep_to_their_room_and_ask_the_same_again(name):
    shift = work(name, "traffic on; wait 40s")
    for width, room in ((w, r) for w in (1, 40, 80, 200) for r in (0, 1, 3, 5, 7, 30)):
        height = len(board_rows(shift, Appearance(), width, room))
        assert height <= room
        assert Arrangement(shift.station, Appearance(), width, height).height == height


@pytest.mark.parametrize("size", [(80, 1), (80, 3), (80, 7), (160, 11)])
def test_a_timer_counts_down_at_any_size(size):
    shift = work("demopolis", "call-n press")
    assert "6:00 span starts" in shown(shift, *size) and "(*) siren" in shown(shift, *size)
    assert "4:30 span starts" in shown(work(shift, "wait 90s"), *size)


def test_the_lift_span_comes_down_row_by_row():
    shift, decks = work("demopolis", "mw-lower press"), []
    for _ in range(4):
        rows = shown(shift).split("\n")
        decks.append(next(y for y, row in enumerate(rows) if "/\\/\\" in row))
        work(shift, "wait 25s")
    assert decks == sorted(set(decks))


def test_a_tow_passes_under_the_span_and_breaks_the_beam():
    shift = work("demopolis", "call-n press; vessel Tow from upstream; wait 100s")
    before = shown(shift)
    after = shown(work(shift, "wait until beam is broken; wait 10s"))
    assert "xxx" in after and "xxx" not in before
    assert after.split("\n")[-1].index("Tow") > before.split("\n")[-1].index("Tow")


def test_the_crossing_tells_how_long_it_has_warned():
    shift = Shift(library("henriksdal"))
    assert "road is open" in shown(shift)
    assert "warned 12 s" in shown(work(shift, "plunger press; wait 12s"))


def test_the_needles_move():
    rest, thrown = shown(work("la-coruna", "")), shown(work("la-coruna", "4 reverse"))
    assert "24 V" in rest and " 0 A" in rest and " 3 A" in thrown
    assert thrown.rindex("^") > rest.rindex("^")


def test_plain_track_has_no_boards():
    assert not board_rows(Shift(drawn("drawing: |\n  a ----- b")))
