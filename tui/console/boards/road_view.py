"""A level crossing as a motorist meets it, and how long it has been warning him."""

from __future__ import annotations

from bisect import bisect_left
from math import cos, radians, sin

from machines.views.types import PlantView
from stations.kinds import CrossingSpec
from stations.model import Station
from stations.units import SECOND
from tui.panel.appearance import DIM, GREEN, RED, TRAIN, WHITE, YELLOW, Appearance
from tui.panel.cells import Cells, Glyph, glyphs, letters, put
from tui.panel.signal_heads import head, indication
from tui.panel.theme import ROAD, ROAD_LINE
from tui.panel.vehicles import CAR_COLOURS, columns_on_row, nose

WIDTH, HEIGHT = 38, 7
_POST, _KERB, _ROAD = 4, 9, 14  # columns: of the mast, of the road's edge, and across the road


def paint(
    station: Station,
    spec: CrossingSpec,
    appearance: Appearance,
    view: PlantView,
    width: int,
    height: int,
) -> Cells:
    cells, ground, road = Cells(), height - 1, view["roads"][spec.id]
    put(cells, 0, ground - 1, glyphs(appearance.pick("▁", "_") * width, DIM))
    put(cells, _KERB, ground, glyphs(appearance.pick(" ", ":") * _ROAD, ROAD_LINE, ROAD))
    for index in range(min(road["queue"] + len(road["cars"]), _ROAD // 4)):
        car = glyphs(appearance.pick("▃▆▃", "o=o"), CAR_COLOURS[index], ROAD)
        put(cells, _KERB + 1 + 4 * index, ground, car)
    _trains(station, spec, appearance, view, ground - 1, cells)
    _mast(station, spec, appearance, view, ground, cells)
    for id in spec.barriers[:1]:
        _boom(view["travel"][id], appearance, ground - 1, cells)
    if road["warned_since"] is None:
        put(cells, width - 12, 0, glyphs("road is open", DIM))
    else:
        warned, least = view["clock"]["now"] - road["warned_since"], spec.minimum_warning
        seconds = warned // SECOND
        text = f"warned {seconds} s" if seconds < 180 else f"warned {seconds // 60} min"
        put(
            cells,
            width - len(text),
            0,
            glyphs(text, GREEN if warned >= least else YELLOW, bold=True),
        )
        text = f"least {least / SECOND:g} s" if least else ""
        put(cells, width - len(text), 1, glyphs(text, DIM))
    if road["queue"]:
        put(cells, _KERB + _ROAD + 1, ground, glyphs(f"{road['queue']} waiting", DIM))
    return cells


def _mast(
    station: Station,
    spec: CrossingSpec,
    appearance: Appearance,
    view: PlantView,
    ground: int,
    cells: Cells,
) -> None:
    cells.update(((_POST, y), Glyph(appearance.pick("│", "|"), DIM)) for y in range(3, ground + 1))
    for y, arms in enumerate(appearance.pick("╲ ╱, ╳ ,╱│╲", "\\ /, X ,/|\\").split(",")):
        put(cells, _POST - 1, y, glyphs(arms, RED if y == 1 else WHITE, bold=True))
    for y, (id, show) in enumerate(((spec.lights, head), (spec.bell, indication)), 3):
        if id:
            row = show(station, station.devices[id], view["devices"][id], appearance)
            if show is head and len(row) == 2:
                row = [row[0], cells[_POST, y], row[1]]
            put(cells, _POST - len(row) // 2, y, row)


def _boom(travel: float, appearance: Appearance, y: int, cells: Cells) -> None:
    angle = radians(90 * (1 - travel))
    char = appearance.pick("┃╱━", "|/=")[bisect_left((0.15, 0.8), travel)]
    for step in range(_ROAD + 1):
        cell = (_KERB - 1 + round(step * cos(angle)), y - round(step * y / _ROAD * sin(angle)))
        cells[cell] = Glyph(char, WHITE if step // 3 % 2 else RED, bold=True)


def _trains(
    station: Station,
    spec: CrossingSpec,
    appearance: Appearance,
    view: PlantView,
    y: int,
    cells: Cells,
) -> None:
    for column, row in (node.cell for node in station.track.crossings[spec.id]):
        for id, train in view["trains"].items():
            middle, own = _KERB + _ROAD // 2, columns_on_row(station, train, row)
            xs = [round(middle + 2 * (x - column)) for x in own]
            if xs:
                body = glyphs(
                    f" {letters(id, appearance)} ".ljust(max(xs) - min(xs)), TRAIN, "", True, True
                )
                tip = Glyph(nose(train, appearance), TRAIN)
                left = max(xs) - len(body) if train["eastward"] else min(xs)
                put(cells, left, y, [*body, tip] if train["eastward"] else [tip, *body])
