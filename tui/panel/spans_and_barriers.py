"""Paints spans and barriers as they move, and the light beam over the water."""

from __future__ import annotations

from math import ceil, cos, radians

from machines.views.types import PlantView
from stations.graph import Cell
from stations.kinds import CrossingSpec, SpanSpec
from stations.model import Station
from tui.panel.appearance import RED, STEEL, WHITE, YELLOW, Appearance
from tui.panel.cells import Cells, Glyph, glyphs, put
from tui.panel.label_placement import SPAN_NOTE, Placer
from tui.panel.theme import RIPPLE, WATER, Theme

BASCULE_ANGLE = 75  # degrees, fully raised
_ARROWS = {"raising": "▲^", "lowering": "▼v", "halted": "■!"}


def span_note(state: str, travel: float, appearance: Appearance) -> str:
    if state in _ARROWS:
        return f"{appearance.pick(*_ARROWS[state])}{min(round(travel * 100), 99):2}%"
    return "up" if state == "raised" else "down"


class SpansAndBarriers:
    def __init__(
        self, station: Station, placer: Placer, theme: Theme, appearance: Appearance
    ) -> None:
        self.station, self.placer, self.theme, self.appearance = station, placer, theme, appearance
        self.scenery = placer.scenery
        self._booms = [
            (id, boom)
            for spec in station.specs(CrossingSpec)
            for index, id in enumerate(spec.barriers)
            for boom in self._boom_cells(spec, index)
        ]

    def paint(self, view: PlantView, rails: Cells) -> Cells:
        cells: Cells = {}
        for id in self.scenery.decks:
            self._span(self.station.spec(id, SpanSpec), view, rails, cells)
        for id, boom in self._booms:
            self._barrier(boom, view["travel"].get(id, 0.0), cells)
        for spec in self.station.of_kind("beam"):
            self._beam(spec.id, view["devices"].get(spec.id, "off"), cells)
        return cells

    def _span(self, spec: SpanSpec, view: PlantView, rails: Cells, cells: Cells) -> None:
        appearance, travel = self.appearance, view["travel"].get(spec.id, 0.0)
        edges = self.station.track.spans[spec.id]
        tracks = len({self.placer.layout.paths[e.index][0][1] for e in edges})
        for index, row in enumerate(self.scenery.decks[spec.id]):
            wet = [cell for cell in row if cell in self.scenery.water] or row
            if index < tracks:
                for cell in (cell for cell in row if cell not in rails):
                    cells[cell] = Glyph(appearance.pick("═", "-"), STEEL)
                ends = appearance.pick("╞╡", "[]")
                for cell, char in zip((row[0], row[-1]), ends, strict=True):
                    if cell not in rails:
                        cells[cell] = Glyph(char, STEEL)
            if not travel:
                continue
            if spec.type == "lift":
                # Seen from above it only fades, as it leaves the level of the rails.
                char = appearance.pick("╌┄┈", "-.`")[min(int(travel * 2), 2)]
                cells.update(dict.fromkeys(wet, Glyph(char, STEEL, WATER)))
                continue
            reach = min(int(len(wet) * cos(radians(BASCULE_ANGLE * travel))), len(wet) - 2)
            cells.update(dict.fromkeys(wet[reach:], Glyph(" ", RIPPLE, WATER)))
            cells[wet[max(reach - 1, 0)]] = Glyph(appearance.pick("▌", "|"), STEEL, WATER)
        if (spot := self.placer.spots[spec.id]).head:
            state = view["devices"].get(spec.id, "seated")
            fg = self.theme.track["setting"] if state in _ARROWS else self.theme.faint
            put(
                cells,
                *spot.head,
                glyphs(f" {span_note(state, travel, appearance)}"[:SPAN_NOTE], fg),
            )

    def _boom_cells(self, crossing: CrossingSpec, index: int) -> list[list[Cell]]:
        """A single barrier is the gates on both sides of the line."""
        lane, zoom = self.scenery.lanes.get(crossing.id), self.placer.layout.zoom
        if lane is None:
            return []
        id, count = crossing.barriers[index], len(crossing.barriers)
        sides = (0, 1) if count == 1 else (index % 2,)
        first = lane.cells[0]
        if lane.level:
            own = self.scenery.barrier_column(id, self.scenery.decks[crossing.on or ""][0][0][0])
            xs = [own] if own else [first[0] + (lane.near, lane.far)[side] for side in sides]
            return [[(x, first[1] - step) for step in range(1 - zoom, zoom)] for x in xs]
        drawn = (self.station.devices[each].cells for each in crossing.barriers)
        below = [self.placer.layout.at(c[0])[1] > first[1] + lane.near for c in drawn if c]
        if len(below) == count and len(set(below)) > 1:
            sides = (int(below[index]),)
        posts = [(side, lane.cells[(lane.near, lane.far)[side]]) for side in sides]
        steps = range(-zoom, zoom + 1)
        return [[(x + step * (1 - 2 * side), y) for step in steps] for side, (x, y) in posts]

    def _barrier(self, boom: list[Cell], travel: float, cells: Cells) -> None:
        """Seen from above, a boom reaches further over the road as it comes down."""
        appearance, upright = self.appearance, boom[0][0] == boom[-1][0]
        whole = appearance.pick("┃", "|") if upright else appearance.pick("━", "=")
        tip = appearance.pick("╻", ",") if upright else appearance.pick("╍", "-")
        cells[boom[0]] = Glyph(appearance.pick("•", "*"), WHITE)
        reach = ceil(travel * len(boom))
        for step, cell in enumerate(boom[:reach]):
            char = tip if travel < 1 and step == reach - 1 else whole
            cells[cell] = Glyph(char, WHITE if step % 2 else RED, bold=True)

    def _beam(self, id: str, state: str, cells: Cells) -> None:
        spot = self.placer.spots.get(id)
        if state == "off" or not spot or not spot.name:
            return
        glyph = Glyph(self.appearance.pick("┈", "."), YELLOW)
        if state == "broken":
            glyph = Glyph(self.appearance.pick("×", "x"), RED)
        for reach in self.scenery.reaches.values():
            row = ((x, spot.name[1]) for x in range(reach.left, reach.right + 1))
            cells.update((cell, glyph) for cell in row if cell in self.scenery.water)
