"""The second step: go from west to east, keeping the tracks in order from top to bottom.

Tracks never change places except at a diamond, so what comes out can be drawn without crossings.
Where the network will not have that, a track is cut and its two ends are given a link.
"""

from __future__ import annotations

import heapq
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from math import atan2, dist, pi

from stations.importers.facing import doubles_back, eastward
from stations.importers.flyovers import flyovers
from stations.importers.source_network import LINK, TRACK, Element, End, Piece, SourceNetwork, Spot

_MOST_ABREAST = 1000


class TooLargeError(Exception):
    """The plan would be past the limits on a drawing."""


@dataclass(eq=False, repr=False)
class Stop:
    """An element on the plan, with the strands on each side of it, upper first."""

    element: Element
    west: list[Strand] = field(default_factory=list)
    east: list[Strand] = field(default_factory=list)
    # The strands next above and below it.
    above: Strand | None = None
    below: Strand | None = None
    row: int = 0
    column: int = 0


@dataclass(eq=False, repr=False)
class Strand:
    """A run, or the part of one up to a link, from west to east."""

    start: Stop
    end: Stop
    ports: tuple[int, int]
    shape: list[Spot]
    pieces: list[Piece]
    row: int = 0
    # Whether it is drawn as one slope from junction to junction.
    sloping: bool = False

    def height(self, x: float) -> float:
        for (ax, ay), (bx, by) in pairwise(self.shape):
            if ax <= x < bx:
                return ay + (by - ay) * (x - ax) / (bx - ax)
        return self.shape[0 if x < self.shape[0][0] else -1][1]

    def bearing(self) -> float:
        """The angle at which it sets out, clockwise from east."""
        (x, y), *rest = self.shape
        return next((atan2(b - y, a - x) for a, b in rest if (a, b) != (x, y)), 0.0)

    def heading(self, stop: Stop) -> float:
        """The angle at which it leaves a stop; downward is positive."""
        (x, y), *rest = self.shape if stop is self.start else self.shape[::-1]
        return next((atan2(b - y, abs(a - x)) for a, b in rest if (a, b) != (x, y)), 0.0)


def _segment_at(shape: list[Spot], spot: Spot) -> int:
    """How many of a shape's corners come before a spot on it."""
    detours = [dist(a, spot) + dist(spot, b) - dist(a, b) for a, b in pairwise(shape)]
    return detours.index(min(detours)) + 1


def sweep(network: SourceNetwork) -> list[Stop]:
    """The stops in an order in which each strand starts before it ends."""
    return _Sweep(network).run()


class _Sweep:
    def __init__(self, network: SourceNetwork) -> None:
        self.stops = {element: Stop(element) for element in network.elements}
        self.links = 0
        self.done: dict[Stop, None] = {}
        self.abreast: list[Strand] = []
        east, over = eastward(network), flyovers(network)
        for run in network.runs:
            step = 1 if east[run.ends[0]] else -1
            first, second = run.ends[::step]
            shape, pieces = run.shape[::step], run.pieces[::step]
            backward = doubles_back(run) and second[0].at[0] <= first[0].at[0]
            if east[first] and not east[second] and not backward and run not in over:
                self._lay_with_tracks(first, second, shape, pieces)
            else:
                name = self._link_name()
                self._stub(first, east[first], name, pieces)
                self._stub(second, east[second], name, [])

    def _lay(
        self, start: Stop, end: Stop, ports: tuple[int, int], shape: list[Spot], pieces: list[Piece]
    ) -> Strand:
        strand = Strand(start, end, ports, shape, pieces)
        start.east.append(strand)
        end.west.append(strand)
        return strand

    def _lay_with_tracks(
        self, west: End, east: End, shape: list[Spot], pieces: list[Piece]
    ) -> None:
        """A track where trains stop is a stop itself, so that it can be lined up with others."""
        start, port, before = self.stops[west[0]], west[1], list[Piece]()
        for piece in pieces:
            if not (piece.berth and piece.middle):
                before.append(piece)
                continue
            element = Element(TRACK, piece.middle, piece.name)
            stop = self.stops[element] = Stop(element)
            at = _segment_at(shape, piece.middle)
            bare = Piece(0.0, 0.0)
            self._lay(start, stop, (port, 0), [*shape[:at], piece.middle], [*before, bare])
            start, port, shape = stop, 1, [piece.middle, *shape[at:]]
            before = [Piece(0.0, 0.0, roads=piece.roads)]
        self._lay(start, self.stops[east[0]], (port, east[1]), shape, before)

    def _link_name(self) -> str:
        self.links += 1
        return f"@{self.links}"

    def _stub(self, end: End, east: bool, name: str, pieces: list[Piece]) -> None:
        """Track from a port to a link; `pieces` lead away from the port."""
        element, port = end
        run, (x, y) = element.runs[port], element.at
        shape = run.shape if run.ends[0] == end else run.shape[::-1]
        toward = next((spot[1] - y for spot in shape if spot != element.at), 0.0)
        at = x + (6 if east else -6), y + max(min(toward, 5), -5)
        link = Element(LINK, at, name)
        stop = self.stops[link] = Stop(link)
        if east:
            self._lay(self.stops[element], stop, (port, 0), [element.at, at], pieces)
        else:
            self._lay(stop, self.stops[element], (0, port), [at, element.at], pieces[::-1])

    def _cut(self, strand: Strand) -> tuple[Stop, Stop]:
        """End a strand at a link, and bring a new one to its stop from the other end of that."""
        stop, name = strand.end, self._link_name()
        sink, source = (Stop(Element(LINK, at, name)) for at in (strand.shape[0], stop.element.at))
        stop.west.remove(strand)
        self._lay(source, stop, (0, strand.ports[1]), strand.shape, [])
        strand.end, strand.ports = sink, (strand.ports[0], 0)
        sink.west.append(strand)
        return sink, source

    def run(self) -> list[Stop]:
        stops = sorted(self.stops.values(), key=lambda stop: stop.element.at)
        rank = {stop: number for number, stop in enumerate(stops)}
        ready = [rank[stop] for stop in stops if not stop.west]
        unreached = iter(stops)
        while ready or (stuck := next((s for s in unreached if s not in self.done), None)):
            if ready:
                stop = stops[heapq.heappop(ready)]
            elif stuck:
                # A circle of track has no western end.
                stop = stuck
                for strand in [s for s in stop.west if s.start not in self.done]:
                    _, source = self._cut(strand)
                    self._pass(source, self._slot(source))
            self._reach(stop)
            for after in dict.fromkeys(strand.end for strand in stop.east):
                if after not in rank:
                    self._reach(after)
                elif all(strand.start in self.done for strand in after.west):
                    heapq.heappush(ready, rank[after])
        return list(self.done)

    def _misfits(self, stop: Stop) -> list[int]:
        """For each gap between the tracks, how many would be on the wrong side of a stop there."""
        x, y = stop.element.at
        heights = [y if s.end is stop else s.height(x) for s in self.abreast]
        steps = ((height > y) - (height < y) for height in heights)
        return list(accumulate(steps, initial=0))

    def _slot(self, stop: Stop) -> int:
        misfits = self._misfits(stop)
        return misfits.index(min(misfits))

    def _reach(self, stop: Stop) -> None:
        if not stop.west:
            self._pass(stop, self._slot(stop))
            return
        slots = sorted(map(self.abreast.index, stop.west))
        if slots[-1] - slots[0] > 1:
            misfits = self._misfits(stop)
            kept, moved = (self.abreast[n] for n in sorted(slots, key=misfits.__getitem__))
            below = moved.heading(stop) > kept.heading(stop)
            sink, source = self._cut(moved)
            self._pass(sink, self.abreast.index(moved))
            self._pass(source, self.abreast.index(kept) + below)
        self._pass(stop, min(map(self.abreast.index, stop.west)))

    def _pass(self, stop: Stop, slot: int) -> None:
        after = slot + len(stop.west)
        stop.west = self.abreast[slot:after]
        if len(stop.west) == 2 == len(stop.east):
            # The line that comes into a diamond above leaves it below.
            stop.east.sort(key=lambda strand: strand.ports[0] == stop.west[0].ports[1] ^ 1)
        elif len(stop.east) == 2:
            # By the turn from one to the other, which holds on track that runs any way.
            first, second = (strand.bearing() for strand in stop.east)
            stop.east = stop.east[:: -1 if (second - first) % (2 * pi) > pi else 1]
        stop.above = self.abreast[slot - 1] if slot else None
        stop.below = self.abreast[after] if after < len(self.abreast) else None
        self.abreast[slot:after] = stop.east
        self.done[stop] = None
        if len(self.abreast) > _MOST_ABREAST:
            raise TooLargeError
