"""A long, thin plan cut into strips that stand one under another, like lines of text."""

from __future__ import annotations

from bisect import bisect_right
from itertools import pairwise
from math import ceil
from string import ascii_lowercase

from machines.views.types import PlantView
from stations.graph import Cell
from stations.model import Station
from tui.panel.appearance import Appearance
from tui.panel.cells import Cells, Glyph
from tui.panel.layout import least_size
from tui.panel.painter import Painter

_MARGIN = 2  # columns at each side, for the letters that show where a track goes on
_SLACK = 6  # columns by which a strip may end early, so as to cut no name


def _usable(width: int) -> int:
    return width - 2 * _MARGIN - _SLACK


def strips_height(size: tuple[int, int], width: int, room: int) -> int:
    """The rows that a plan of this size takes in strips. 0 if it fits, or two strips do not."""
    usable = _usable(width)
    if size[0] <= width or 2 * size[1] + 1 > room or usable < _SLACK:
        return 0
    return ceil(size[0] / usable) * (size[1] + 1) - 1


class Strips:
    def __init__(self, station: Station, appearance: Appearance, width: int, height: int) -> None:
        usable = _usable(width)
        count = ceil(least_size(station.drawing, 1)[0] / usable)
        whole = Painter(station, appearance, count * usable, 0)
        self.whole, self.theme, self.blank = whole, whole.theme, whole.blank
        self._starts = [0]
        while self._starts[-1] + (room := width - 2 * _MARGIN) < whole.width:
            last = self._starts[-1] + room
            self._starts.append(min(range(last, last - _SLACK, -1), key=self._damage))
        tall = len(self._starts) * (whole.height + 1) - 1
        self.width, self.height = width, max(height, tall)
        self._top = (self.height - tall) // 2
        self.ground = self._cut(whole.ground)
        self._mark_cuts()

    def _damage(self, x: int) -> tuple[int, int]:
        """What a cut before this column would part: labels, and then junctions and slopes."""
        taken, layout = self.whole.placer.taken, self.whole.layout
        rows = range(self.whole.height)
        labels = sum((x - 1, y) in taken and (x, y) in taken for y in rows)
        return labels, sum(any(layout.shapes.get((x - d, y), ())) for y in rows for d in (0, 1))

    def _mark_cuts(self) -> None:
        shapes, rule = self.whole.layout.shapes, self.whole.appearance.pick("┈", ".")
        for index, (start, end) in enumerate(pairwise(self._starts)):
            letter = Glyph(ascii_lowercase[index % 26], self.theme.faint, self.theme.ground)
            for y in range(self.whole.height):
                if (end - 1, y) in shapes and (end, y) in shapes:
                    self.ground[_MARGIN + end - start + 1, self._moved((start, y))[1]] = letter
                    self.ground[0, self._moved((end, y))[1]] = letter
            between = self._moved((end, 0))[1] - 1
            for x in range(self.width):
                self.ground[x, between] = letter._replace(char=rule if x % 2 else " ")

    def _moved(self, cell: Cell) -> Cell:
        strip = max(bisect_right(self._starts, cell[0]) - 1, 0)
        top = self._top + strip * (self.whole.height + 1)
        return cell[0] - self._starts[strip] + _MARGIN, top + cell[1]

    def _cut(self, cells: Cells) -> Cells:
        return {self._moved(cell): glyph for cell, glyph in cells.items()}

    def paint(
        self, view: PlantView, accents: dict[str, str] | None = None, preview: tuple[str, ...] = ()
    ) -> Cells:
        return self._cut(self.whole.paint(view, accents, preview))

    def locate(self, id: str, view: PlantView) -> list[Cell]:
        return [self._moved(cell) for cell in self.whole.locate(id, view)]

    def track_of(self, id: str) -> list[Cell]:
        return [self._moved(cell) for cell in self.whole.track_of(id)]

    def tag_places(self, id: str) -> list[Cell]:
        return [self._moved(cell) for cell in self.whole.tag_places(id)]
