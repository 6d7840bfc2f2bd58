"""Water and roads: the ground under the track, and the lanes that ships and cars keep to."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from stations.drawing import tokens
from stations.graph import Cell
from stations.kinds import CrossingSpec, WaterwaySpec
from stations.model import Station
from stations.units import fold
from tui.panel.appearance import Appearance
from tui.panel.cells import Cells, Glyph
from tui.panel.layout import Layout
from tui.panel.theme import RIPPLE, ROAD, ROAD_LINE, WATER

_BRIDGED = 6  # rows of a drawing that may lie between two reaches of the same water


@dataclass
class Reach:
    """A waterway. Its bridge covers rows `north` to `south`; `upper` is the side drawn above."""

    left: int
    right: int
    north: int
    south: int
    upper: str


@dataclass
class Lane:
    """A road, cell by cell. Cars wait before `near` and are clear after `far`."""

    cells: list[Cell]
    near: int
    far: int
    level: bool


class Scenery:
    def __init__(self, station: Station, layout: Layout) -> None:
        self.station, self.layout = station, layout
        self.water = self._flood()
        self.road: set[Cell] = set()
        self.centre: dict[Cell, bool] = {}
        self.decks = {id: self._deck(id) for id in station.track.spans}
        self.lanes = {s.id: lane for s in station.specs(CrossingSpec) if (lane := self._lane(s))}
        drawn = set(self._drawn(tokens.ROAD))
        for x, y in drawn:
            left, top = layout.at((x, y))
            right, bottom = layout.at((x + 1, y + 1))
            columns = range(left, right if (x + 1, y) in drawn else left + 1)
            rows = range(top, bottom if (x, y + 1) in drawn else top + 1)
            self.road.update((column, row) for column in columns for row in rows)
        self.reaches = {spec.id: self._reach(spec) for spec in station.specs(WaterwaySpec)}

    def paint(self, appearance: Appearance) -> Cells:
        cells: Cells = {}
        shaded = appearance.is_rich
        for x, y in self.water:
            # Without a blue ground the ripples alone must make the water.
            ripple = not shaded or (x + 4 * y + y * y % 3) % 7 == 0
            cells[x, y] = Glyph("~" if ripple else " ", RIPPLE, WATER)
        for x, y in self.road:
            char = " " if shaded else appearance.pick("░", ":")
            if shaded and (x, y) in self.centre:
                char = (" " if x % 3 else "╌") if self.centre[x, y] else "╎"
            cells[x, y] = Glyph(char, ROAD_LINE, ROAD)
        return cells

    def _drawn(self, mark: str) -> list[Cell]:
        return [cell for cell, each in self.station.drawing.sheet.scenery.items() if each == mark]

    def _flood(self) -> set[Cell]:
        """Water runs on under a bridge, and out to the edge of the panel."""
        layout, columns = self.layout, dict[int, list[int]]()
        for x, y in self._drawn(tokens.WATER):
            columns.setdefault(x, []).append(y)
        water = set[Cell]()
        for x, rows in columns.items():
            left = layout.at((x, 0))[0]
            right = layout.at((x + 1, 0))[0] if x + 1 in columns else left + 1
            ys = {layout.at((x, y))[1] for y in rows}
            for upper, lower in pairwise(rows):
                if lower - upper <= _BRIDGED:
                    ys.update(range(layout.at((x, upper))[1], layout.at((x, lower))[1]))
            ys.update(range(min(ys)) if rows[0] == layout.first_row else ())
            ys.update(range(max(ys), layout.height) if rows[-1] == layout.last_row else ())
            water.update((column, y) for column in range(left, right) for y in ys)
        return water

    def _deck(self, span: str) -> list[list[Cell]]:
        """The rows that move with a span. A road that it carries is added later."""
        rows: dict[int, set[Cell]] = {}
        for edge in self.station.track.spans[span]:
            for cell in self.layout.paths[edge.index]:
                rows.setdefault(cell[1], set()).add(cell)
        return [sorted(row) for row in rows.values()]

    def _lane(self, spec: CrossingSpec) -> Lane | None:
        layout, drawn = self.layout, self._drawn(tokens.ROAD)
        if nodes := self.station.track.crossings.get(spec.id):
            x = layout.at(nodes[0].cell)[0]
            tracks = [layout.at(node.cell)[1] for node in nodes]
            rows = [y for column, y in drawn if column == nodes[0].cell[0]]
            ys = [layout.at((0, y))[1] for y in rows] + [min(tracks) - 1, max(tracks) + 1]
            top = 0 if rows and min(rows) <= layout.first_row + 2 else max(min(ys), 0)
            end = layout.height if rows and max(rows) >= layout.last_row else 0
            end = max(end, max(ys) + 1)
            if any((x, y) in layout.shapes for y in range(top, min(ys))):
                top = max(min(ys), 0)
            crossed = [layout.at(node.cell) for node in nodes]
            cells = [(min(crossed, key=lambda c: abs(c[1] - y))[0], y) for y in range(top, end)]
            half = range(-layout.zoom, layout.zoom + 1)
            self.road.update((x + step, y) for x, y in cells for step in half)
            self.centre.update(dict.fromkeys(cells, False))
            return Lane(cells, min(tracks) - 1 - top, max(tracks) + 1 - top, level=False)
        deck = self.decks.get(spec.on or "")
        if not deck or not drawn:
            return None
        row = min(drawn, key=lambda cell: abs(layout.at(cell)[1] - deck[0][0][1]))[1]
        xs = [layout.at(cell)[0] for cell in drawn if cell[1] == row]
        y, (left, _), (right, _) = layout.at((0, row))[1], deck[0][0], deck[0][-1]
        first = 0 if min(xs) < left else left
        cells = [(x, y) for x in range(first, layout.width if max(xs) > right else right + 1)]
        self.centre.update(dict.fromkeys(cells, True))
        for step in range(1 - layout.zoom, layout.zoom):
            self.road.update((x, y + step) for x, _ in cells)
            deck.append([(x, y + step) for x in range(left, right + 1)])
        posts = [self.barrier_column(id, left) for id in spec.barriers]
        near = min([left - 1, *filter(None, posts)])
        return Lane(cells, near - first, max([right + 1, *filter(None, posts)]) - first, level=True)

    def barrier_column(self, id: str, span: int) -> int | None:
        """On a road that runs along a bridge, a barrier stands at the end of its name."""
        for x, y in self.station.devices[id].cells:
            start, end = self.layout.at((x, y))[0], self.layout.at((x + len(id) - 1, y))[0]
            return end if end < span else start
        return None

    def _reach(self, spec: WaterwaySpec) -> Reach:
        deck = [cell for row in self.decks[spec.span] for cell in row]
        left, right = min(deck)[0], max(deck)[0]
        north, south = min(y for _, y in deck), max(y for _, y in deck)
        wet = [x for x in range(left, right + 1) if (x, north) in self.water] or [left, right]
        rows = {fold(each.text): each.cell[1] for each in self.station.drawing.sheet.captions}

        def row(side: str) -> int:
            signal = self.station.devices[spec.sides[side]].cells
            return rows.get(fold(side), signal[0][1] if signal else 0)

        sides = sorted(spec.sides, key=row)
        below = len(sides) == 1 and self.layout.at((0, row(sides[0])))[1] > south
        return Reach(wet[0], wet[-1], north, south, "" if below else next(iter(sides), ""))
