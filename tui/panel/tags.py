"""Letters that are put on the plan for choosing among its signals, tracks and lines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from machines.views.types import PlantView
from stations.graph import Cell
from tui.panel.cells import Cells, Glyph, glyphs, put, row_of
from tui.panel.painter import Picture
from tui.panel.theme import HEAD


class LetterTag(NamedTuple):
    """`id` is a signal, or a route that the tag stands at the end of."""

    letters: str
    id: str
    booked: bool = False

    @property
    def text(self) -> str:
        return self.letters + ("*" if self.booked else "")


def add_tags(
    plan: Picture, cells: Cells, view: PlantView, tags: Sequence[LetterTag]
) -> dict[Cell, LetterTag]:
    """Paints them clear of trains, names, lamps and each other, and gives their cells."""
    placed: dict[Cell, LetterTag] = {}
    trains = {cell for id in view["trains"] for cell in plan.locate(id, view)}

    def under(cell: Cell) -> Glyph:
        return cells.get(cell) or plan.ground.get(cell, plan.blank)

    def is_free(cell: Cell) -> bool:
        inside, glyph = 0 <= cell[0] < plan.width and 0 <= cell[1] < plan.height, under(cell)
        return inside and cell not in trains and not (glyph.reverse or glyph.bg == HEAD)

    for tag in tags:
        width = len(tag.text)
        for x, y in _places(plan.tag_places(tag.id), width):
            own, wider = row_of(x, y, width), row_of(x - 1, y, width + 2)
            # Touching a name or another letter, it would read as part of it.
            if all(map(is_free, own)) and not any(c in placed or under(c).label for c in wider):
                colour = plan.theme.track["locked"] if tag.booked else plan.theme.tag
                put(cells, x, y, glyphs(tag.text, colour, bold=True, reverse=True))
                placed.update(dict.fromkeys(own, tag))
                break
    return placed


def _places(anchors: list[Cell], width: int) -> Iterator[Cell]:
    """Along an anchor's own row first, since on another it might pass for a neighbour's."""
    for rows, reach in (((0,), 1), ((0,), 4), ((0, -1, 1), 9), ((0, -1, 1, -2, 2), 20)):
        for step, row, (x, y) in product(range(reach), rows, anchors):
            yield from ((x - width + 1 - step, y + row), (x + step, y + row))
