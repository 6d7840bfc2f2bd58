"""A widget of coloured cells that repaints only the rows that change."""

from __future__ import annotations

from collections.abc import Iterable

from textual.geometry import Region
from textual.strip import Strip

from stations.graph import Cell
from tui.console.widgets.pane import Pane
from tui.panel.appearance import BACKGROUND, Appearance
from tui.panel.cells import Cells, Glyph, changed, segments
from tui.panel.painter import compose


class CellView(Pane):
    """`ground` never changes. `origin` is the cell that is shown at the top left."""

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.ground, self.cells = Cells(), Cells()
        self.blank = Glyph(" ", bg=BACKGROUND)
        self.origin: Cell = (0, 0)
        self._lit = True
        self._flashing: list[Cell] = []
        self._strips: dict[tuple[int, bool], Strip] = {}

    def on_resize(self) -> None:
        self.keep_to_size()

    def set_flash(self, on: bool) -> None:
        lit = on or not self.appearance.flashing
        if lit != self._lit:
            self._lit = lit
            self._repaint(self._flashing)

    def set_cells(self, cells: Cells, whole: bool = False) -> None:
        """`whole` says that the ground or the origin has changed too."""
        dirty = () if whole else changed(self.cells, cells)
        self.cells = cells
        if whole or dirty:
            self._flashing = [cell for cell, glyph in cells.items() if glyph.off]
        if whole:
            self._strips.clear()
            self.refresh()
        for y in {y for _, y in dirty}:
            self._strips.pop((y, True), None)
            self._strips.pop((y, False), None)
        self._repaint(dirty)

    def _repaint(self, cells: Iterable[Cell]) -> None:
        (left, top), (width, height) = self.origin, self.laid_for
        rows = {y - top for x, y in cells if 0 <= x - left < width and 0 <= y - top < height}
        if rows:
            self.refresh(*(Region(0, y, width, 1) for y in rows))

    def render_line(self, y: int) -> Strip:
        (left, top), width = self.origin, self.laid_for[0]
        key = (y + top, self._lit)
        strip = self._strips.get(key)
        if strip is None or strip.cell_length != width:
            row = compose(self.ground, self.blank, self.cells, range(left, left + width), *key)
            strip = self._strips[key] = Strip(segments(row, self.appearance), width)
        return strip
