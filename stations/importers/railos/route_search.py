"""Find each signal's routes along a map's preferred directions."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from stations import limits
from stations.graph import NORMAL, REVERSE
from stations.importers import source_network as net
from stations.importers.railos.runs import AGAINST, PREFERRED, UNMARKED, Leg
from stations.importers.railos.track_conversion import MapConversion
from stations.importers.source_network import Element
from stations.importers.station_writer import RouteEntry
from stations.table.route import SHUNT, TRAIN

_MOST_AGAINST = 600.0  # metres that a shunting movement may run against the traffic to cross over
_WAYS_TRIED = 8  # to any one spot
_MOST_STEPS = 5_000_000


class _FoundWay(NamedTuple):
    exit: Element
    legs: tuple[Leg, ...]
    other: bool = False  # whether there is a better way between its ends


class RouteSearch:
    """Trains are called on into occupied track at the places where they join."""

    def __init__(self, track: MapConversion) -> None:
        self.track, self.graph = track, track.graph
        self._joins = {piece for place in track.joins for piece in track.tracks.get(place, ())}
        self._standing = {leg: leg.standing for leg in self.graph.leaving.values()}
        self._steps = limits.Allowance(_MOST_STEPS, "finding its routes takes more than {} steps")

    def routes(self) -> list[RouteEntry]:
        """A second way between two signals is kept only if no other route uses some of its track.

        Raises `PastLimitError`.
        """
        signals = (element for element in self.graph.elements if element.kind == net.SIGNAL)
        in_order = sorted(signals, key=lambda signal: signal.at)
        found = [(signal, *each) for signal in in_order for each in self._of(signal)]
        used = {leg for _, way, _ in found if not way.other for leg in way.legs}
        routes = []
        for signal, way, kind in found:
            if not way.other or not used.issuperset(way.legs):
                used.update(way.legs)
                routes.append(self._entry(signal, way, kind))
        return routes

    def _of(self, signal: Element) -> Iterator[tuple[_FoundWay, str]]:
        ground = signal in self.track.ground
        unmarked = not self.track.railway.preferred
        trains = [] if ground else self._for_trains(signal, UNMARKED if unmarked else PREFERRED)
        hops = list(self._search(signal, PREFERRED))
        reached = {hop.exit for hop in hops}
        shunts = hops if ground else []
        if ground or not unmarked:
            shunts += [hop for hop in self._search(signal, UNMARKED) if hop.exit not in reached]
        if not trains and not shunts:
            shunts = list(self._search(signal, AGAINST))
        for each in trains:
            yield each, TRAIN
            if not each.other and not self._joins.isdisjoint(self._berths(each.legs[-1:])):
                shunts.append(each)
        for each in shunts:
            yield each, SHUNT

    def _for_trains(self, signal: Element, standing: int) -> list[_FoundWay]:
        """They end at a ground signal only where a train stops, or can go no further."""
        found = list(self._search(signal, standing, passing=True))
        ground = [each for each in found if each.exit in self.track.ground]
        passed = {leg.start[0] for each in found for leg in each.legs if leg.start[1] == net.FRONT}
        idle = {e for e in ground if e.exit in passed and not self._berths(e.legs[-1:])}
        return [each for each in found if each not in idle]

    def _berths(self, legs: tuple[Leg, ...]) -> tuple[net.Piece, ...]:
        runs = (self.track.connections[leg.run] for leg in legs)
        return tuple(piece for run in runs for piece in run.pieces if piece.berth)

    def _search(self, signal: Element, worst: int, passing: bool = False) -> Iterator[_FoundWay]:
        """The way with the fewest turnouts to each exit, by each set of platforms.

        For trains, which go `passing` ground signals, it gives some other ways too.
        """
        order, seen = count(), Counter[object]()
        queue: list[tuple[tuple[float, int, float], int, tuple[Leg, ...]]] = []

        def go_on(cost: tuple[float, int, float], legs: tuple[Leg, ...], leg: Leg) -> None:
            against = cost[0] + (leg.length if self._standing[leg] == AGAINST else 0.0)
            again = any(leg.run is each.run for each in legs)
            if self._standing[leg] <= worst and against <= _MOST_AGAINST and not again:
                turnouts = cost[1] + sum(_lie(end) == REVERSE for end in leg.run.ends)
                heapq.heappush(
                    queue, ((against, turnouts, cost[2] + leg.length), next(order), (*legs, leg))
                )

        go_on((0.0, 0, 0.0), (), self.graph.leaving[signal, net.FRONT])
        while queue:
            cost, _, legs = heapq.heappop(queue)
            self._steps.spend(len(legs))
            seen[key := (legs[-1], self._berths(legs))] += 1
            if seen[key] > (_WAYS_TRIED if passing else 1):
                continue
            element, port = legs[-1].end
            faces = element.kind == net.SIGNAL and port == net.REAR
            ends = faces or element.kind == net.BUFFER or element.kind == net.LINE
            with_traffic = self._standing[legs[-1]] != AGAINST or element.kind == net.BUFFER
            if ends and with_traffic and element.departures and element is not signal:
                yield _FoundWay(element, legs, seen[key] > 1)
            if not ends or (passing and element in self.track.ground):
                for leg in self.graph.onward(legs[-1]):
                    go_on(cost, legs, leg)

    def _entry(self, signal: Element, found: _FoundWay, kind: str) -> RouteEntry:
        ends = (end for leg in found.legs for end in (leg.start, leg.end))
        points = {end[0].name: lie for end in ends if (lie := _lie(end))}
        exit = net.exit_name(found.exit)
        beside_main = kind == SHUNT and signal not in self.track.ground
        id = self.track.names.take_whole(f"{signal.name}-{exit}{'-shunt' if beside_main else ''}")
        return RouteEntry(id, signal.name, exit, points=points, kind=kind if beside_main else "")


def _lie(end: net.End) -> str:
    """How the point at an end must lie, if it is one of its legs."""
    if end[0].kind != net.POINT or end[1] == net.TOE:
        return ""
    return NORMAL if end[1] == net.NORMAL_LEG else REVERSE
