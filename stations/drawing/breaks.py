"""Track that does not join up. One slip of the pen breaks several cells, and is reported once."""

from __future__ import annotations

from stations.drawing.links import JUNCTIONS, Links
from stations.drawing.tokens import USE_A_LINK, Sheet
from stations.graph import Cell
from stations.reading.fields import Reading

# For each broken cell, the cause and the fix.
Breaks = dict[Cell, tuple[str, str]]
_WIDEST_GAP = 3


def report_breaks(breaks: Breaks, sheet: Sheet, links: dict[Cell, Links], reading: Reading) -> None:
    left = dict(sorted(breaks.items(), key=lambda each: each[0][::-1]))
    upright = [cell for cell in left if _stands_upright(cell, sheet, links)]
    if upright:
        cause = "track cannot run up and down or turn back: it passes from each column to the next"
        reading.report(sheet.place(upright[0]), cause, USE_A_LINK)
    for near in (near for cell in upright for near in _around(cell)):
        left.pop(near, None)
    # A junction that lacks a leg explains the loose slope beside it, and one slope the next.
    for cell in sorted(left, key=lambda cell: sheet.symbols[cell] not in JUNCTIONS):
        if cell not in left:
            continue
        cause, fix = left.pop(cell)
        (x, y), symbol = cell, sheet.symbols[cell]
        for near in _around(cell, 2):
            pair = symbol + sheet.symbols.get(near, " ")
            if near[1] != y and pair[1] not in JUNCTIONS and set(pair) & set("/\\"):
                left.pop(near, None)
        ahead = ((x + step, y) for step in range(2, _WIDEST_GAP + 2))
        far = next((each for each in ahead if each in sheet.symbols), None)
        if far in left and not links[cell].east and not links[far].west:
            del left[far]
            cell, cause, fix = (x + 1, y), "there is a gap in the track", "Fill it with '-'."
        reading.report(sheet.place(cell), cause, fix)


def _around(cell: Cell, columns: int = 1) -> list[Cell]:
    return [(cell[0] + x, cell[1] + y) for x in range(-columns, columns + 1) for y in (-1, 0, 1)]


def _stands_upright(cell: Cell, sheet: Sheet, links: dict[Cell, Links]) -> bool:
    """A '|' drawn as track, or two slopes that meet like the end of an oval."""
    (x, y), symbol = cell, sheet.symbols[cell]
    if symbol == "|" and not links[cell].west and not links[cell].east:
        return any(near in sheet.symbols for near in _around(cell) if near[1] != y)
    return {symbol, sheet.symbols.get((x, y + 1))} in ({"/", "\\"}, {"+"})
