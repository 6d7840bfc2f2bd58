"""The third step: a row for each stop and strand, with the slopes as short as may be."""

from __future__ import annotations

from graphlib import TopologicalSorter
from itertools import pairwise

from stations.importers.source_network import NORMAL_LEG, POINT
from stations.importers.sweep import Stop, Strand

_MOST_STEPS = (
    2_000_000  # Past this many steps, the rows stay as they are: right, if not the closest.
)
Part = Stop | Strand


def level_strands(stop: Stop) -> list[Strand]:
    """Those that lie in the stop's own row. The others meet it by a slope."""
    if not stop.element.junction:
        return stop.west + stop.east
    if stop.element.kind == POINT:
        toe, legs = sorted((stop.west, stop.east), key=len)
        side = legs is stop.west

        def steepness(leg: Strand) -> tuple[float, bool]:
            return round(abs(leg.heading(stop)), 2), leg.ports[side] != NORMAL_LEG

        return [*toe, min(legs, key=steepness)]
    for pair in zip(stop.west, stop.east[::-1], strict=True):
        if all(abs(strand.heading(stop)) < 0.1 for strand in pair):
            return list(pair)
    return []


def may_slope(strand: Strand) -> bool:
    """Whether it is a crossover, whose only joint the drawing implies."""
    start, end = strand.start, strand.end
    if len(strand.pieces) != 2 or strand in level_strands(start) + level_strands(end):
        return False
    return start.east.index(strand) != end.west.index(strand)


def set_rows(stops: list[Stop]) -> None:
    # What is drawn in one row, end to end, is one level.
    level: dict[Part, int] = {}
    for number, stop in enumerate(stops):
        own = level_strands(stop)
        level[stop] = next((level[s] for s in stop.west if s in own), 3 * number)
        for offset, strand in enumerate(stop.east, 1):
            level[strand] = level[stop] if strand in own else 3 * number + offset
    below: dict[int, dict[int, int]] = {each: {} for each in level.values()}
    above: dict[int, dict[int, int]] = {each: {} for each in below}
    # How much longer the slopes grow if a level moves down a row.
    pull = dict.fromkeys(below, 0)
    for stop in stops:
        for side in (stop.west, stop.east):
            middle: list[Part] = [*side[:1], stop, *side[1:]]
            if len(side) == 2:
                pull[level[side[0]]] -= 1
                pull[level[side[1]]] += 1
            for upper, lower in pairwise(filter(None, [stop.above, *middle, stop.below])):
                a, b = level[upper], level[lower]
                if a != b:
                    thin = any(isinstance(p, Strand) and p.sloping for p in (upper, lower))
                    below[a][b] = above[b][a] = 1 if thin else 2
    rows: dict[int, int] = {}
    for each in TopologicalSorter(above).static_order():
        rows[each] = max((rows[other] + gap for other, gap in above[each].items()), default=0)
    _draw_together(rows, pull, {1: below, -1: above})
    top = min(rows.values())
    for part, each in level.items():
        part.row = rows[each] - top


def _draw_together(
    rows: dict[int, int], pull: dict[int, int], beyond: dict[int, dict[int, dict[int, int]]]
) -> None:
    """Move a level, and all that it pushes before it, while that shortens the slopes."""
    steps_taken, moved = 0, True
    while moved:
        moved = False
        for first, step in ((each, step) for each in rows for step in (1, -1)):
            while pull[first] * step < 0 and steps_taken < _MOST_STEPS:
                block, seen = [first], {first}
                for each in block:
                    for other, gap in beyond[step][each].items():
                        if other not in seen and abs(rows[other] - rows[each]) == gap:
                            seen.add(other)
                            block.append(other)
                steps_taken += len(block)
                if sum(pull[each] for each in block) * step >= 0:
                    break
                rows.update({each: rows[each] + step for each in block})
                moved = True
