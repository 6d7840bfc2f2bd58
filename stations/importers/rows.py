"""The third step: a row for each stop and strand, with the plan as low and flat as may be.

Tracks may bend at a few places along the plan, all at once, so that they lie close together on the
open line and fan out only where they must.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from stations.importers.least_cost import Distances
from stations.importers.source_network import BEND, NORMAL_LEG, POINT, TRACK, Element
from stations.importers.sweep import Stop, Strand

# The cost of one row: of a slope at a junction; of a bend, where the source has one and where it
# has none; of the plan's height, for each stop; and between two platforms that are far apart.
_SLOPE, _SOURCE_BEND, _NEW_BEND, _HEIGHT, _BETWEEN_PLATFORMS = 12, 10, 40, 1, 200
_ANY_BEND, _ROUNDS = 12, 3  # A bend costs as much as this many half rows, whatever its size.
_PLATFORMS_APART = 4  # rows, as a scissors crossover needs
_JUNCTIONS_BETWEEN_BENDS = 3
_MOST_BENDS = 20_000
_LEVEL = 4.0  # pixels by which a track that is level may rise or fall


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


def set_rows(stops: list[Stop]) -> list[Stop]:
    """Gives the stops with the bends among them. A strand is cut in two at each."""
    sizes: dict[tuple[Stop, Strand], int] | None = None
    for _ in range(_ROUNDS):
        levels = _Levels(sizes)
        for stop, following in zip(stops, [*stops[1:], None], strict=True):
            levels.place(stop)
            if following and levels.may_bend(stop, following):
                levels.bend(stop)
        rows = levels.distances.solve()
        sizes = {key: abs(rows[old] - rows[new]) for key, (old, new) in levels.pairs.items()}
    top = min(rows)
    found = []
    # The part of each strand that lies east of its last bend so far.
    latest: dict[Strand, Strand] = {}
    for stop in stops:
        stop.row = rows[levels.first[stop]] - top
        for strand in stop.east:
            strand.row = rows[levels.first[strand]] - top
        found.append(stop)
        moves = [
            (latest.get(s, s), s, rows[level] - top) for s, level in levels.bends.get(stop, ())
        ]
        # Each goes into rows that its neighbour has left already.
        rising = [move for move in moves if move[2] < move[0].row]
        for part, strand, row in (*rising, *(m for m in moves[::-1] if m[2] > m[0].row)):
            found.append(bend := _bend(part, row, stop))
            latest[strand] = bend.east[0]
    return found


def _bend(strand: Strand, row: int, after: Stop) -> Stop:
    x = after.element.at[0]
    bend, end = Stop(Element(BEND, (x, strand.height(x))), row=strand.row), strand.end
    onward = replace(strand, start=bend, row=row, pieces=[])
    end.west[end.west.index(strand)] = onward
    if end.element.junction and not strand.start.element.junction:
        onward.pieces, strand.pieces = strand.pieces, []
    strand.end, bend.west, bend.east = bend, [strand], [onward]
    return bend


class _Levels:
    """What is drawn in one row, end to end, is one level, whose row is an unknown."""

    def __init__(self, sizes: dict[tuple[Stop, Strand], int] | None) -> None:
        """`sizes` are those of the bends in the round before. A small one costs more for each
        row, so that round by round there come to be a few large bends and not many small."""
        self.distances, self._sizes = Distances(), sizes
        self.pairs: dict[tuple[Stop, Strand], tuple[int, int]] = {}
        self.first: dict[Stop | Strand, int] = {}
        self.bends: dict[Stop, list[tuple[Strand, int]]] = {}
        self._level: dict[Stop | Strand, int] = {}
        self._abreast: list[Strand] = []
        self._platforms: set[Strand] = set()
        self._junctions = self._made = 0

    def place(self, stop: Stop) -> None:
        own, level, distances = level_strands(stop), self._level, self.distances
        through = [level[strand] for strand in stop.west if strand in own]
        self.first[stop] = level[stop] = through[0] if through else distances.add()
        for strand in stop.east:
            self.first[strand] = level[strand] = level[stop] if strand in own else distances.add()
        for side in (stop.west, stop.east):
            if len(side) == 2:
                distances.pull(level[side[0]], level[side[1]], _SLOPE)
            self._keep_apart([stop.above, *side[:1], stop, *side[1:], stop.below])
        slot = self._abreast.index(stop.above) + 1 if stop.above else 0
        self._abreast[slot : slot + len(stop.west)] = stop.east
        if self._abreast:
            distances.pull(level[self._abreast[0]], level[self._abreast[-1]], _HEIGHT)
        if stop.element.kind == TRACK:
            self._platforms.update(stop.east)
            for upper, lower in ((stop.above, stop), (stop, stop.below)):
                if upper and lower and not self._platforms.isdisjoint((upper, lower)):
                    pair = level[upper], level[lower]
                    distances.keep_within(*pair, _PLATFORMS_APART, _BETWEEN_PLATFORMS)
        self._junctions += stop.element.junction or not (stop.west and stop.east)

    def _keep_apart(self, parts: list[Stop | Strand | None]) -> None:
        for upper, lower in pairwise(filter(None, parts)):
            if self._level[upper] != self._level[lower]:
                thin = any(isinstance(part, Strand) and part.sloping for part in (upper, lower))
                self.distances.require(self._level[upper], self._level[lower], 1 if thin else 2)

    def may_bend(self, stop: Stop, following: Stop) -> bool:
        if self._made > _MOST_BENDS or following.element.at[0] <= stop.element.at[0]:
            return False
        last_of_group = stop.element.junction != following.element.junction
        return self._junctions >= (1 if last_of_group else _JUNCTIONS_BETWEEN_BENDS)

    def bend(self, stop: Stop) -> None:
        """After a stop, each track may take another row; but not a crossover, or one beside it."""
        abreast, self.bends[stop] = self._abreast, []
        for index, strand in enumerate(abreast):
            if any(each.sloping for each in abreast[max(index - 1, 0) : index + 2]):
                continue
            old, new = self._level[strand], self.distances.add()
            self._level[strand] = new
            self.bends[stop].append((strand, new))
            bent = abs(strand.shape[0][1] - strand.shape[-1][1]) > _LEVEL
            price = _SOURCE_BEND if bent else _NEW_BEND
            if self._sizes is not None:
                price += price * _ANY_BEND // (2 * self._sizes[stop, strand] + 1)
            self.pairs[stop, strand] = old, new
            for pair in ((old, new), (new, old)):
                self.distances.keep_within(*pair, 0, price)
        self._keep_apart([*abreast])
        self._junctions, self._made = 0, self._made + len(abreast)
