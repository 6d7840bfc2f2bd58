"""What makes a plan readable, for every library station at three sizes."""

from itertools import chain, pairwise

import pytest

from machines import Shift
from machines.views.plant import plant_view
from stations.catalogue import library_paths
from stations.graph import NORMAL, REVERSE
from tests.support.pictures import chars, plan_rows
from tests.support.plants import drawn, library, work
from tui.panel import joins
from tui.panel.appearance import Appearance
from tui.panel.cells import row_of
from tui.panel.describers import describers, describers_in
from tui.panel.legend import legend
from tui.panel.lineside import track_lamp
from tui.panel.overview import Overview
from tui.panel.painter import Painter, accents_of, picture
from tui.panel.palettes import PALETTES
from tui.panel.signal_heads import lamp
from tui.panel.strips import Strips, strips_height
from tui.panel.tags import LetterTag, add_tags

NAMES = list(library_paths())
SIZES = ((80, 11), (120, 20), (200, 30))  # the plan's room on screens of 24, 36 and 50 rows
every_station = pytest.mark.parametrize("name", NAMES)


def seen(painter, cells, at, width):
    both = painter.ground | cells
    return "".join(both.get(cell, painter.blank).char for cell in row_of(*at, width))


def labels(painter):
    placer = painter.placer
    named = [(id, spot.name) for id, spot in placer.spots.items() if spot.name]
    words = [(word.text, at) for word, at in placer.words if not word.text.startswith("@")]
    return {(text, at) for text, at in named + words}


@every_station
def test_no_label_lies_on_track_or_on_another_and_no_train_hides_one(name):
    shift = work(
        name, "traffic on; auto on; wait 38m" if name == "malmo" else "traffic on; auto on"
    )
    painters = [Painter(shift.station, Appearance(), *size) for size in SIZES]
    berths = {each.text for each in shift.station.drawing.sheet.berths}
    for painter in painters:
        cells = [cell for text, at in labels(painter) for cell in row_of(*at, len(text))]
        assert len(cells) == len(set(cells)) and painter.placer.solid.isdisjoint(cells)
        spots = painter.placer.spots
        mains = (spec.id for spec in shift.station.of_kind("signal"))
        assert all(spots[id].name and not spots[id].minor for id in (*berths, *mains))
    everything, described = accents_of((), (), shift.station.devices), 0
    for _ in range(14):
        view = plant_view(work(shift, "wait 20s"))
        for painter in painters:
            cells = painter.paint(view, everything)
            for text, at in labels(painter):
                assert seen(painter, cells, at, len(text)) == painter.appearance.text(text)
            rows = chars(picture(painter, view))
            for id, short in describers_in(view).items():
                assert short in rows or not view["trains"][id]["on"]
                described += short in rows
    assert described


@every_station
@pytest.mark.parametrize("appearance", [Appearance(colour=False), Appearance(ascii=True)])
def test_every_point_shows_its_lie_by_shape(name, appearance):
    shift = Shift(library(name))
    view, track = plant_view(shift), shift.station.track
    for size in SIZES[::2]:
        painter = Painter(shift.station, appearance, *size)
        for id, node in track.points.items():
            views = (view | {"devices": view["devices"] | {id: lie}} for lie in (NORMAL, REVERSE))
            normal, reverse = (painter.paint(v)[painter.layout.at(node.cell)].char for v in views)
            assert normal != reverse and not {normal, reverse} & set("─- "), id


def sides(char):
    tables = (joins.HEAVY, joins.DOUBLE)
    found = (table.rindex(char) for table in tables if char in table)
    return joins.ACROSS if char in "━═" else next(found, 0)


@pytest.mark.parametrize("name", ["wayside", "la-coruna", "santiago", "malmo"])
def test_every_route_is_an_unbroken_line(name):
    shift = Shift(library(name))
    view, painter = plant_view(shift), Painter(shift.station, Appearance(), 200, 30)
    rails = painter._rails
    for route in list(shift.station.routes.values())[:: 4 if name == "malmo" else 1]:
        states = view["devices"] | route.points
        cells = rails.paint({way.edge: "locked" for way in route.ways}, states)
        lines = (
            list(painter.layout.lines[w.edge.index])[:: 1 if w.forward else -1] for w in route.ways
        )
        for (x, y), (x2, y2) in chain.from_iterable(pairwise(c) for c in lines):
            first, second = cells[x, y].char, cells[x2, y2].char
            if not {first, second} & set("┠┨▸◂▿"):  # Ends, and scotch blocks that are off.
                assert any(
                    sides(first) & s for s, step in joins.SIDES.items() if step == (x2 - x, y2 - y)
                )
                assert any(
                    sides(second) & s for s, step in joins.SIDES.items() if step == (x - x2, y - y2)
                )


@pytest.mark.parametrize(
    "appearance", [Appearance(), Appearance(ascii=True), Appearance(few_glyphs=True)]
)
def test_joints_and_track_lamps_look_like_nothing_else(appearance):
    station = library("malmo")
    samples = {line.plain[8:]: line.plain[:7].strip() for line in legend(station, appearance)}
    assert " " not in samples["joint between track circuits"]
    assert " " in samples["point: its blade is turned, and leaves a gap"]
    assert len({samples[f"dwarf: {aspect}"] for aspect in ("stop", "caution", "clear")}) == 3
    in_track = {track_lamp(station, state, appearance).char for state in ("clear", "occupied")}
    assert len(in_track) == 2
    assert in_track.isdisjoint(lamp("red", lit, appearance).char for lit in (True, False))


def test_minor_names_show_only_when_mentioned():
    shift = Shift(library("malmo"))
    painter, view = Painter(shift.station, Appearance(), 200, 30), plant_view(shift)
    at = painter.placer.spots["D31"].name
    assert seen(painter, painter.paint(view), at, 3) == "   "
    assert seen(painter, painter.paint(view, accents_of((), (), ["D31"])), at, 3) == "D31"


def test_describers_are_short_and_never_alike():
    ids = [
        "Trelleborg-in-3",
        "Trollhattan-in-3",
        "TRI3",
        "Mail-1",
        "12345678",
        "-------",
        "Railcar-2",
    ]
    short = describers(ids)
    assert len(set(short.values())) == len(ids) and max(map(len, short.values())) <= 6
    assert [short[id] for id in ("TRI3", "Mail-1", "Railcar-2")] == ["TRI3", "Mail-1", "RAI2"]


def test_the_overview_of_malmo_has_every_platform_and_entrance_and_shows_a_route():
    shift = work("malmo", "train 412 from arlov; wait 30s")
    overview = Overview(shift.station, Appearance(), 80, 17)
    before = chars(picture(overview, plant_view(shift)))
    assert {each.text for each in shift.station.drawing.sheet.berths} <= set(before.split())
    assert before.count("▸") + before.count("◂") == len(shift.station.of_kind("signal"))
    assert "412" in before and "«" not in before
    after = chars(picture(overview, plant_view(work(shift, "route arlov IX; wait 9s"))))
    assert "«" in after and "┏" in after


@every_station
def test_each_entrance_gets_a_letter_that_hides_no_train_and_no_name(name):
    shift = work(name, "traffic on; wait 40s")
    view, tags = plant_view(shift), [LetterTag("zz", id) for id in shift.station.routes_from]
    painter = Painter(shift.station, Appearance(), 80, 11)
    cells = painter.paint(view)
    before = painter.ground | cells
    placed = add_tags(painter, cells, view, tags)
    assert set(placed.values()) == set(tags)
    trains = {cell for id in view["trains"] for cell in painter.locate(id, view)}
    assert not any(c in trains or before.get(c, painter.blank).label for c in placed)


def test_a_long_thin_layout_wraps_into_strips_and_loses_no_name():
    blocks = "".join(f"-----Signal{n}>---(Track{n})---" for n in range(10))
    shift = Shift(drawn(f"drawing: |\n  west ---{blocks} east"))
    assert strips_height((300, 3), 80, 18) > 12 and not strips_height((300, 3), 80, 6)
    strips = Strips(shift.station, Appearance(), 80, 19)
    text = chars(picture(strips, plant_view(shift)))
    assert strips.width == 80 and all(
        f"Signal{n}" in text and f"Track{n}" in text for n in range(10)
    )
    (x, y), *_ = strips.locate("Signal9", plant_view(shift))
    assert text.split("\n")[y][x:].startswith("Signal9")


@every_station
def test_the_linux_console_gets_only_glyphs_of_its_font(name):
    shift = work(name, "traffic on; auto on; wait 2m")
    appearance = Appearance(few_glyphs=True)
    text = chars(plan_rows(shift, appearance)) + "".join(
        map(str, legend(shift.station, appearance))
    )
    assert "─" in text and text.translate(dict.fromkeys(map(ord, "•○►◄▲▼♦♪↔▬◘"))).encode("cp437")


def test_the_light_theme_leaves_signal_lamps_bright_and_the_other_has_no_green():
    light, safe = (Appearance(palette=PALETTES[name]) for name in ("light", "colour-blind"))
    green = lamp("green", True, light)
    assert light.style(green.fg, green.bg) == Appearance().style(green.fg, green.bg)
    text = light.style("#d0d0d0", "#121212")
    assert sum(text.color.triplet) < 200 and sum(text.bgcolor.triplet) > 700
    proceed = safe.style(green.fg, green.bg).color.triplet
    assert proceed.blue > proceed.green
