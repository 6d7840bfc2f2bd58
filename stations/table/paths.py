"""Find the paths that a signal can read along."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count

from stations.graph import NORMAL, REVERSE, Way
from stations.kinds import LineSpec, SignalSpec
from stations.limits import Allowance
from stations.model import Station
from stations.table.route import SHUNT, TRAIN

# Coupled points can rule out the best way to a spot, so a few more are followed through it.
_TRIES = 3


@dataclass(frozen=True)
class Path:
    ways: tuple[Way, ...]
    points: Mapping[str, str]
    exit: str
    # A better path leads to the same exit.
    other: bool = False
    # It is the first part of a longer one.
    cut_short: bool = False

    @property
    def ends_open(self) -> bool:
        return self.ways[-1].end.kind == "joint" and self.exit not in self.ways[-1].signals

    @property
    def turnouts(self) -> list[str]:
        """The facing points that it takes reverse. They tell it from any other to its exit."""
        facing = (way.end.name for way in self.ways if len(way.exits()) > 1)
        return [id for id in facing if self.points.get(id) == REVERSE]


def is_fixed(station: Station, signal: str) -> bool:
    spec = station.devices[signal]
    return isinstance(spec, SignalSpec) and spec.fixed


def route_kinds(station: Station, signal: str) -> tuple[str, ...]:
    spec = station.devices[signal]
    if spec.kind in ("shunt-signal", "dwarf"):
        return (SHUNT,)
    if not isinstance(spec, SignalSpec):
        return ()
    return (() if spec.intermediate or spec.fixed else (TRAIN,)) + ((SHUNT,) if spec.shunt else ())


def find_paths(station: Station, signal: str, kind: str, search: Allowance) -> Iterator[Path]:
    """Those with the fewest turnouts first, and then the shortest.

    Unless the station asks for other ways, only some of the others to each exit are found.
    """
    order = count()
    # Whether a path passes a section twice comes first, as such a one is never the best.
    queue: list[tuple[bool, int, float, int, tuple[Way, ...], dict[str, str]]]
    firsts = station.track.posts[signal].exits()
    queue = [(False, 0, 0.0, next(order), (way,), {}) for way, _ in firsts]
    visits: Counter[Way] = Counter()
    reached = set()
    while queue:
        twice, turnouts, distance, _, ways, points = heapq.heappop(queue)
        search.spend(len(ways))
        way = ways[-1]
        visits[way] += 1
        if visits[way] > _TRIES and not station.working.other_ways:
            continue
        exit = _exit_at(station, way, kind)
        leaves_berth = kind == TRAIN and way.edge.stretch.berth and way.end.kind == "joint"
        if place := way.edge.stretch.name if exit is None and leaves_berth else exit:
            yield Path(ways, points, place, other=twice or (place, exit) in reached)
            reached.add((place, exit))
        if exit is not None:
            continue
        for onward, position in way.exits():
            if onward in ways or onward.back in ways:
                continue
            stretch = onward.edge.stretch
            again = stretch is not way.edge.stretch and any(w.edge.stretch is stretch for w in ways)
            if position and not _may_pass(station, way.end.name, position, points, kind):
                continue
            lie = {**points, way.end.name: position} if position else points
            cost = turnouts + (position not in (None, NORMAL)), distance + way.edge.length
            heapq.heappush(queue, (twice or again, *cost, next(order), (*ways, onward), lie))


def _may_pass(station: Station, id: str, position: str, lie: dict[str, str], kind: str) -> bool:
    device = station.devices[id].kind
    if device == "safety-point" and position == NORMAL:
        return False
    if device == "scotch-block" and kind == TRAIN:
        return False
    return all(lie.get(other, position) == position for other in station.coupled[id])


def _exit_at(station: Station, way: Way, kind: str) -> str | None:
    """The exit at the end of a way; "" if no such route may end there; None to go on."""
    stretch = way.edge.stretch
    if kind == TRAIN and station.is_siding(stretch):
        return ""
    signals = station.stop_signals(way)
    if kind == SHUNT:
        limits = [id for id in way.signals if station.devices[id].kind == "shunt-limit"]
        exits = [id for id in signals if SHUNT in route_kinds(station, id)] + signals + limits
    else:
        exits = [id for id in signals if TRAIN in route_kinds(station, id) or is_fixed(station, id)]
        exits += signals if stretch.berth else []
    if exits:
        return exits[0]
    node = way.end
    if node.kind == "buffer":
        return stretch.name if stretch.berth or kind == SHUNT else ""
    if node.kind == "end":
        allowed = node.departures and (kind == TRAIN or station.spec(node.name, LineSpec).shunt)
        return node.name if allowed else ""
    return None


def trace(
    station: Station, signal: str, exit: str, lie: Mapping[str, str], pieces: Allowance
) -> Path | None:
    """The path that written point positions give, past any signal, if it comes to the exit."""
    ways: dict[Way, None] = {}
    points: dict[str, str] = {}
    way = station.track.posts[signal]
    while exits := way.exits():
        pieces.spend()
        wanted = lie.get(way.end.name, NORMAL)
        onward, position = next((e for e in exits if e[1] == wanted), exits[0])
        if onward in ways:
            return None
        if position:
            points[way.end.name] = position
        ways[way := onward] = None
        at_end = not way.exits() and exit in (way.end.name, way.edge.stretch.name)
        if exit in way.signals or at_end:
            return Path(tuple(ways), points, exit)
        if way.end.kind == "joint" and way.edge.stretch.berth and way.edge.stretch.name == exit:
            return Path(tuple(ways), points, (*station.stop_signals(way), exit)[0])
    return None
