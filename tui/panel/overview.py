"""A whole station shrunk to fit: the track in dots, and over it what is lit and who is where."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from machines.views.types import PlantView
from stations.graph import Cell, Edge
from stations.model import Station
from tui.panel.appearance import Appearance
from tui.panel.cells import Cells, Glyph, glyphs, letters, put, shortened
from tui.panel.lineside import BLAMED
from tui.panel.painter import Painter
from tui.panel.rails import lit_edges
from tui.panel.theme import LEVEL, OCCUPIED, UNDETECTED
from tui.panel.vehicles import nose, train_cells

_BRAILLE = 0x2800
_DOTS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))
_NAME, _MARGIN = 10, 4


class Overview(Painter):
    def __init__(self, station: Station, appearance: Appearance, width: int, height: int) -> None:
        super().__init__(station, appearance, 0, 0)
        self.width, self.height = width, height
        xs, ys = zip(*self.layout.shapes, strict=True)
        margin = min(_MARGIN, width // 8)
        self._from = (min(xs), min(ys))
        across = (2 * (width - 2 * margin) - 1) / max(max(xs) - min(xs), 1)
        down = min((4 * height - 1) / max(max(ys) - min(ys), 1), 4.0)
        self._scale = (across, down)
        self._to = (2 * margin, int(4 * height - 1 - down * (max(ys) - min(ys))) // 2)
        self.ground = self._dotted()
        self._names()
        self._lit = Cells()

    def shrink(self, cell: Cell) -> Cell:
        x, y = self._dot(cell)
        return x // 2, y // 4

    def _dot(self, cell: Cell) -> Cell:
        x, y = (self._to[i] + round((cell[i] - self._from[i]) * self._scale[i]) for i in (0, 1))
        return x, y

    def _dots(self, edge: Edge) -> Iterator[tuple[Cell, int]]:
        for first, second in pairwise(self.layout.paths[edge.index]):
            (x, y), (x2, y2) = self._dot(first), self._dot(second)
            steps = max(abs(x2 - x), abs(y2 - y), 1)
            for step in range(steps + 1):
                dot = x + round((x2 - x) * step / steps), y + round((y2 - y) * step / steps)
                yield dot, second[1] - first[1]

    def _dotted(self) -> Cells:
        bits: dict[Cell, int] = {}
        slopes: dict[Cell, int] = {}
        for (x, y), slope in (dot for edge in self.station.track.edges for dot in self._dots(edge)):
            cell = x // 2, y // 4
            bits[cell] = bits.get(cell, 0) | _DOTS[x % 2][y % 4]
            slopes[cell] = slope and slopes.get(cell, slope)
        fg, bg = self.theme.track[UNDETECTED], self.theme.ground
        return {
            cell: Glyph(self.appearance.pick(chr(_BRAILLE + dots), "-\\/"[slopes[cell]]), fg, bg)
            for cell, dots in bits.items()
        }

    def _names(self) -> None:
        """Tracks that shrink into one row share a label, so that neither passes for the other."""
        self._labels: list[Cells] = []
        names: dict[Cell, str] = {}
        berths = [label.text for label in self.station.drawing.sheet.berths]
        for id in (*berths, *self.station.track.lines):
            if (spot := self.placer.spots.get(id)) and spot.name:
                (x, y), text = self.shrink(spot.name), letters(id, self.appearance)
                shared = next((c for c in names if c[1] == y and abs(c[0] - x) < _MARGIN), None)
                if shared is None:
                    names[x, y] = text
                elif id in berths:
                    names[shared] += f"/{text}"
        for (x, y), text in names.items():
            left = max(min(x, self.width - len(text)), 0)
            self._labels.append(label := Cells())
            put(label, left, y, glyphs(text, self.theme.plate, self.theme.ground))

    def paint(
        self, view: PlantView, accents: dict[str, str] | None = None, preview: tuple[str, ...] = ()
    ) -> Cells:
        seen = [dict(view["devices"]), dict(view["routes"]), preview]
        if seen != self._seen:
            self._seen, self._lit = seen, {}
            lit = lit_edges(self.station, view, preview).items()
            for edge, state in sorted(lit, key=lambda each: each[1] == OCCUPIED):
                for (x, y), slope in self._dots(edge):
                    glyph = self.theme.rail(
                        state, (slope, slope) if slope else LEVEL, self.appearance
                    )
                    self._lit[x // 2, y // 4] = glyph
        cells: Cells = {}
        for id, accent in (accents or {}).items():
            fg = self.theme.blame if accent == BLAMED else self.theme.mark
            if id in self.station.devices and (found := self.locate(id, view)):
                self._tag(id + ("!" if accent == BLAMED else ""), found[0], fg, cells)
        for id, train in view["trains"].items():
            if body := [self.shrink(cell) for cell in train_cells(self.layout, train)]:
                fg, (x, y), name = self.theme.train, body[-1], shortened(id, _NAME, self.appearance)
                cells.update(dict.fromkeys(body, Glyph(self.appearance.pick("█", "@"), fg)))
                behind = x >= len(name) if train["eastward"] else x + len(name) >= self.width
                self._tag(name, (x - len(name) if behind else x + 1, y), fg, cells)
                cells[x, y] = Glyph(nose(train, self.appearance), fg, bold=True)
        # A name is shown whole or not at all, since III half covered would read II.
        for label in self._labels:
            if cells.keys().isdisjoint(label):
                cells |= label
        return self._lit | cells

    def _tag(self, text: str, at: Cell, fg: str, cells: Cells) -> None:
        row = glyphs(letters(text, self.appearance), fg, bold=True, reverse=True)
        put(cells, max(min(at[0], self.width - len(row)), 0), at[1], row)

    def locate(self, id: str, view: PlantView) -> list[Cell]:
        return [self.shrink(cell) for cell in self._find(id, view)]
