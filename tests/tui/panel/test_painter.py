from random import Random

import pytest
from rich.cells import cell_len

from machines import Shift
from machines.views.plant import plant_view
from stations.catalogue import library_paths
from stations.kinds import CANAL_ASPECTS
from tests.support.chance import Chance
from tests.support.layouts import generated
from tests.support.pictures import MOMENTS, board_rows, chars, plan_rows
from tests.support.plants import drawn, library, work
from tui.panel.appearance import WHITE, Appearance
from tui.panel.cells import changed
from tui.panel.joins import ACROSS
from tui.panel.legend import legend
from tui.panel.overview import Overview
from tui.panel.painter import Painter, accents_of, picture
from tui.panel.signal_heads import head, large_head, small_head
from tui.panel.theme import theme_of

NAMES = list(library_paths())
ASCII = Appearance(ascii=True)
every_look = pytest.mark.parametrize(
    "appearance",
    [Appearance(), Appearance(colour=False), ASCII],
    ids=["colour", "no-colour", "ascii"],
)


def pictures_differ(name, appearance, scripts):
    shift = Shift(library(name))
    seen = [chars(plan_rows(work(shift, script), appearance)) for script in scripts]
    assert len(set(seen)) == len(scripts)


@pytest.mark.parametrize("name", NAMES)
def test_every_drawn_name_has_a_place(name):
    station = library(name)
    for size in ((0, 0), (200, 40)):
        spots = Painter(station, ASCII, *size).placer.spots
        drawn = (s for s in station.devices.values() if s.cells and s.kind != "crossing")
        assert all(spots[spec.id].name for spec in drawn)


@pytest.mark.parametrize("name", NAMES)
def test_ascii_is_seven_bit_whatever_happens(name):
    shift = work(name, "traffic on")
    chance, station = Chance(shift, Random(1)), shift.station
    painters = [Painter(station, ASCII, 160, 30), Overview(station, ASCII, 60, 9)]
    for _ in range(4):
        chance.run(12)
        view = plant_view(shift)
        for painter in painters:
            accents = accents_of(list(station.devices)[::3], list(station.devices)[1::3])
            cells = painter.ground | painter.paint(view, accents, tuple(station.routes)[:1])
            assert all((glyph.char + glyph.off).isascii() for glyph in cells.values())
        assert all(chars(board_rows(shift, ASCII, 150, room)).isascii() for room in (2, 11))
    assert all(line.plain.isascii() for line in legend(station, ASCII))


@every_look
@pytest.mark.parametrize("name", ["falsterbo", "malmo", "la-coruna", "wayside"])
def test_track_states_differ_by_glyph(name, appearance):
    theme = theme_of(library(name))
    states = ("clear", "setting", "locked", "held", "occupied", "preview", "shunt")
    assert len({theme.line(state, ACROSS, appearance).char for state in states}) == len(states)


@every_look
def test_aspects_differ_by_glyph(appearance):
    cases = [
        ("malmo", "A", ("stop", "clear", "clear-two", "dark")),
        ("malmo", "D1", ("stop", "caution", "clear", "dark")),
        ("la-coruna", "S1", ("stop", "clear", "shunt", "dark")),
        ("falsterbo", "BD", ("caution", "clear", "dark")),
        ("falsterbo", "S2D", (*CANAL_ASPECTS, "dark")),
        ("demopolis", "nav", ("green", "yellow-flashing", "red-flashing", "red", "dark")),
    ]
    for name, id, states in cases:
        station = library(name)
        spec = station.devices[id]
        assert len({chars([head(station, spec, s, appearance)]) for s in states}) == len(states), id
        if id != "S2D":
            assert len({small_head(station, spec, s, appearance).char for s in states}) == len(
                states
            )
    assert len({chars(large_head(state, appearance)) for state in (*CANAL_ASPECTS, "dark")}) == 7


def test_position_lights_are_level_slanting_and_upright():
    shown = [chars(large_head(state, ASCII)) for state in ("stop", "tie-up", "free")]
    assert shown == [" . .\n O O", " . O\n O .", " O .\n O ."]


@every_look
def test_points_differ_by_glyph(appearance):
    steps = ["", "7 reverse", "wait 9s", "7 local", "collar 7 on", "fail 7", "8 reverse; wait 9s"]
    pictures_differ("la-coruna", appearance, steps)
    pictures_differ("wayside", appearance, ["", "1 reverse", "wait 20s", "fail 1"])


@every_look
def test_barriers_and_span_are_seen_to_move(appearance):
    down = ["", "barrier-a down; barrier-b down", "wait 14s", "wait 10s"]
    up = ["lock unlock", "wait 6s", "span raise; wait 30s", "wait 20s", "wait 20s"]
    pictures_differ("falsterbo", appearance, down + up)


def _is_lit(glyph):
    return glyph.char in "=#" and glyph.fg != WHITE


def test_a_route_goes_out_behind_its_train():
    shift = work("malmo", "train 412 from arlov; route arlov III; wait until A is clear-two")
    painter, fronts = Painter(shift.station, ASCII, 0, 0), []
    signal = painter.placer.spots["A"].foot[0] - 20
    while (view := plant_view(shift))["routes"]:
        lit = (x for (x, _), glyph in painter.paint(view).items() if _is_lit(glyph))
        fronts.append(min(max(lit), signal))
        work(shift, "wait 10s")
    assert fronts == sorted(fronts, reverse=True) and fronts[0] - fronts[-1] > 80


def test_an_occupied_point_lights_only_the_leg_that_is_set():
    straight = chars(plan_rows(work("wayside", "occupy 1T"), ASCII)).split("\n")
    turned = chars(plan_rows(work("wayside", "1 reverse; wait 20s; occupy 1T"), ASCII)).split("\n")
    assert sum("#" in row for row in straight) == 1 < sum("#" in row for row in turned)


def test_track_lamps_follow_the_panel():
    def lamp(name, section, script):
        shift = work(name, script)
        painter = Painter(shift.station, Appearance(), 0, 0)
        return painter.paint(plant_view(shift))[painter.placer.spots[section].head].char

    assert [lamp("la-coruna", "IV", script) for script in ("", "occupy IV")] == ["▪", "▫"]
    assert [lamp("malmo", "IV", script) for script in ("", "occupy IV")] == ["▫", "▪"]


def test_trains_and_ships_carry_their_names_and_move_their_own_way():
    shift = work("demopolis", "train Mail from south; vessel Tug from upstream; wait 20s")

    def place(word):
        rows = chars(plan_rows(shift, ASCII, 160, 21)).split("\n")
        return next((row.index(word), y) for y, row in enumerate(rows) if word in row)

    mail, tug = place("Mail"), place("Tug")
    work(shift, "wait 100s")
    assert place("Mail")[0] < mail[0] and place("Tug")[1] > tug[1]


def test_marks_and_blame_change_only_their_own_cells():
    shift = Shift(library("falsterbo"))
    painter, view = Painter(shift.station, Appearance(), 80, 11), plant_view(shift)
    plain = painter.paint(view)
    marked = painter.paint(view, accents_of(["B"], []))
    assert [marked[cell].char for cell in changed(plain, marked)] == ["B"]
    blamed = painter.paint(view, accents_of([], ["B"]))
    assert sorted(blamed[cell].char for cell in changed(plain, blamed)) == ["!", "B"]


def test_a_small_plant_grows_with_the_panel():
    def extent(width, height):
        xs, ys = zip(
            *Painter(library("wayside"), Appearance(), width, height).layout.shapes, strict=True
        )
        return max(xs) - min(xs), max(ys) - min(ys)

    assert extent(160, 20)[0] > 2 * extent(0, 0)[0] and extent(160, 20)[1] == 2 * extent(0, 0)[1]


@pytest.mark.parametrize("size", [(1, 1), (20, 3), (80, 12)])
def test_the_overview_holds_the_whole_station(size):
    shift = work("malmo", MOMENTS["malmo"][2])
    overview = Overview(shift.station, Appearance(), *size)
    shrunk = [overview.shrink(cell) for cell in overview.layout.shapes]
    assert all(0 <= x < size[0] and 0 <= y < size[1] for x, y in shrunk)
    assert size[0] < 20 or "412" in chars(picture(overview, plant_view(shift)))


def test_the_overview_never_covers_a_name():
    shift = work("malmo", "train 7 from arlov length 20m; route arlov III")
    overview, seen = Overview(shift.station, ASCII, 80, 17), set()
    _, y = overview.locate("III", plant_view(shift))[0]
    for _ in range(60):
        rows = chars(picture(overview, plant_view(work(shift, "wait 4s")))).split("\n")
        seen.add(rows[y].count("I"))
    assert seen == {3}


def test_no_name_touches_a_ladder():
    painter = Painter(library("malmo"), Appearance(), 200, 30)
    slips = [id for id, node in painter.station.track.points.items() if _is_slip(node)]
    for id in slips:
        x, y = painter.placer.spots[id].name
        assert painter.layout.shapes.keys().isdisjoint([(x - 1, y), (x + len(id), y)]), id
    assert len(slips) > 20


def _is_slip(node):
    return node.ways[0].end.cell == node.cell


@pytest.mark.parametrize("seed", range(3))
def test_generated_layouts_are_painted_within_their_bounds(seed):
    shift = Shift(generated(seed, stations=2))
    painters = [Painter(shift.station, Appearance(), *size) for size in ((0, 0), (400, 40))]
    Chance(shift, Random(seed)).run(40)
    for painter in painters:
        cells = painter.ground | painter.paint(plant_view(shift))
        assert all(0 <= x < painter.width and 0 <= y < painter.height for x, y in cells)
        assert set(painter.placer.spots) >= {*shift.station.track.posts}


def test_words_from_a_file_are_only_words():
    station = drawn("""
        drawing: |2
            "[bold]Å 駅"
          väst --A>-駅-==s==--|--- @x
          @x --(一)--]
        devices:
          lamp: {kind: light, label: "[red]\\e[2J", shows: {red: A is stop}}
    """)
    shift = work(station, "train T from väst; wait 20s")
    for appearance in (Appearance(), ASCII):
        rows = plan_rows(shift, appearance, 80, 9) + board_rows(shift, appearance, 160, 9)
        assert all(
            cell_len(glyph.char) == 1 and glyph.char.isprintable() for r in rows for glyph in r
        )
        assert "[bold]" in chars(rows) and "[red]?[2J" in chars(rows)
    assert "vast" in chars(rows)


def test_the_legend_tells_only_of_what_is_there():
    told = {
        name: " ".join(line.plain for line in legend(library(name), Appearance())) for name in NAMES
    }
    assert "canal" in told["falsterbo"] and "dwarf" not in told["falsterbo"]
    assert "dwarf" in told["malmo"] and "two greens" in told["malmo"]
    assert "route" not in told["henriksdal"] and "point" not in told["henriksdal"]
