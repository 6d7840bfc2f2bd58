"""Track as cells that share an edge, which box-drawing characters then join without a break.

A slanting stroke cannot do that: it has one weight, and ends in a corner where nothing meets it.
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from itertools import pairwise

from stations.graph import Cell

# The sides by which a line leaves a cell. They add up.
WEST, EAST, NORTH, SOUTH = 1, 2, 4, 8
ACROSS = WEST | EAST
SIDES = {WEST: (-1, 0), EAST: (1, 0), NORTH: (0, -1), SOUTH: (0, 1)}
_TOWARD = {step: side for side, step in SIDES.items()}

# A character for each sum of sides.
THIN, ROUND = "────│┘└┴│┐┌┬│┤├┼", "────│╯╰┴│╮╭┬│┤├┼"
HEAVY, DOUBLE, PLAIN = "━━━━┃┛┗┻┃┓┏┳┃┫┣╋", "════║╝╚╩║╗╔╦║╣╠╬", "----|''+|..+|+++"


def stepped(path: Sequence[Cell], track: Container[Cell] = ()) -> list[Cell]:
    """A path with a cell added at each slanting step, clear of other `track` if that can be.

    A slope leaves level track and meets it again at a right angle, so the junction shows the turn.
    """
    cells = list(path[:1])
    slopes = [0, *(second[1] - first[1] for first, second in pairwise(path)), 0]
    for index, ((x, y), (x2, y2)) in enumerate(pairwise(path), 1):
        if x != x2 and y != y2:
            corners = [(x, y2), (x2, y)]
            ends_slope = not slopes[index + 1] and (slopes[index - 1] or index > 1)
            if ends_slope:
                corners.reverse()
            cells.append(next((cell for cell in corners if cell not in track), corners[0]))
        cells.append((x2, y2))
    return cells


def sides_of(cells: Sequence[Cell]) -> dict[Cell, int]:
    """Each cell must share an edge with the next."""
    sides = dict.fromkeys(cells, 0)
    for (x, y), (x2, y2) in pairwise(cells):
        sides[x, y] |= _TOWARD[x2 - x, y2 - y]
        sides[x2, y2] |= _TOWARD[x - x2, y - y2]
    return sides
