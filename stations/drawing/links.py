"""Decide which cells of a drawing are joined. Track always passes from a column to the next."""

from __future__ import annotations

from dataclasses import dataclass, field

from stations.graph import Cell

_SLOPES = {"/": -1, "\\": 1}
JUNCTIONS = "+*^,"


@dataclass
class Links:
    """A cell's neighbours on each side, upper first."""

    west: list[Cell] = field(default_factory=list)
    east: list[Cell] = field(default_factory=list)

    def side(self, step: int) -> list[Cell]:
        return self.east if step > 0 else self.west


def link_cells(symbols: dict[Cell, str]) -> dict[Cell, Links]:
    links = {cell: Links() for cell in symbols}

    def join(cell: Cell, other: Cell) -> None:
        west, east = sorted((cell, other))
        if east not in links[west].east and symbols[west] != "]" and symbols[east] != "[":
            links[west].east.append(east)
            links[east].west.append(west)

    for (x, y), symbol in symbols.items():
        if symbol not in _SLOPES:
            if symbols.get((x + 1, y), "/") not in _SLOPES:
                join((x, y), (x + 1, y))
            continue
        for step in (-1, 1):
            along = (x + step, y + step * _SLOPES[symbol])
            if symbols.get(along, " ") in symbol + JUNCTIONS:
                join((x, y), along)
    # A slope that leads nowhere bends into level track that has a free end.
    for (x, y), symbol in symbols.items():
        for step in (-1, 1) if symbol in _SLOPES else ():
            for other in ((x + step, y), (x + step, y + step * _SLOPES[symbol])):
                if links[x, y].side(step) or symbols.get(other, "/") in _SLOPES:
                    continue
                if not links[other].side(-step):
                    join((x, y), other)
    for each in links.values():
        each.west.sort()
        each.east.sort()
    return links
