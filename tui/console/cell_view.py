"""A widget of coloured cells that repaints only those that change."""

from __future__ import annotations

from collections.abc import Iterable

from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from stations.graph import Cell
from tui.panel.ink import Cells, Ink, changed, segments
from tui.panel.look import BACKGROUND, Look
from tui.panel.painter import compose

_NEAR = 8  # cells; two changes closer than this cost less as one


class CellView(Widget):
    """`ground` never changes. `origin` is the cell that is shown at the top left."""

    ALLOW_SELECT = False

    def __init__(self, look: Look, id: str | None = None) -> None:
        super().__init__(id=id)
        self.look = look
        self.ground, self.cells = Cells(), Cells()
        self.blank = Ink(" ", bg=BACKGROUND)
        self.origin: Cell = (0, 0)
        self._lit = True
        self._flashing: list[Cell] = []
        self._strips: dict[tuple[int, bool], Strip] = {}

    def set_flash(self, on: bool) -> None:
        lit = on or not self.look.flashing
        if lit != self._lit:
            self._lit = lit
            self._repaint(self._flashing)

    def set_cells(self, cells: Cells, whole: bool = False) -> None:
        """`whole` says that the ground or the origin has changed too."""
        dirty = () if whole else changed(self.cells, cells)
        self.cells = cells
        if whole or dirty:
            self._flashing = [cell for cell, ink in cells.items() if ink.off]
        if whole:
            self._strips.clear()
            self.refresh()
        for y in {y for _, y in dirty}:
            self._strips.pop((y, True), None)
            self._strips.pop((y, False), None)
        self._repaint(dirty)

    def _repaint(self, cells: Iterable[Cell]) -> None:
        runs: list[list[int]] = []
        (left, top), (width, height) = self.origin, self.size
        for y, x in sorted((y - top, x - left) for x, y in cells):
            if not (0 <= x < width and 0 <= y < height):
                continue
            if runs and runs[-1][0] == y and x - runs[-1][2] < _NEAR:
                runs[-1][2] = x
            else:
                runs.append([y, x, x])
        if runs:
            self.refresh(*(Region(first, y, last - first + 1, 1) for y, first, last in runs))

    def render_line(self, y: int) -> Strip:
        (left, top), width = self.origin, self.size.width
        key = (y + top, self._lit)
        strip = self._strips.get(key)
        if strip is None or strip.cell_length != width:
            row = compose(self.ground, self.blank, self.cells, range(left, left + width), *key)
            strip = self._strips[key] = Strip(segments(row, self.look), width)
        return strip
