"""A working as a network of the places where its train can wait, and the hops between them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from stations.graph import Way
from stations.journeys import Journeys, Ways, turned, under
from stations.table.route import TRAIN, RouteSpec
from stations.timetable import COUPLE, REVERSE, STABLE, UNCOUPLE, Move

_ALTERNATIVES = 8  # ways kept to any one place
_PLANS_KEPT = 2000


class Position(NamedTuple):
    """Sets of tracks are bit masks. An empty `trail` means that it has left the plan."""

    stage: int
    trail: Ways
    length: float
    # Where it has left its own vehicles, and where it has taken others' away.
    left: int = 0
    took: int = 0


class Hop(NamedTuple):
    """Routes that are set together. `needs` must be empty, and so must `into` as a rule."""

    routes: tuple[RouteSpec, ...]
    to: Stand
    needs: int
    # The track that a shunting movement ends in, and whether it couples there.
    into: int
    couples: bool


@dataclass(eq=False, repr=False)
class Stand:
    """A place where a train can wait, at one stage of its working."""

    plan: Plan
    at: Position
    covers: int
    _hops: list[Hop] | None = field(default=None)

    @property
    def hops(self) -> list[Hop]:
        if self._hops is None:
            self._hops = self.plan.hops_from(self.at)
        return self._hops


class Plans:
    """Trains with the same moves and length share one plan, whatever their times."""

    def __init__(self, journeys: Journeys) -> None:
        self.journeys, station = journeys, journeys.station
        self.bits = {stretch: 1 << index for index, stretch in enumerate(station.track.stretches)}
        self.engine = station.options.trains.engine_length
        self._plans: dict[tuple[object, ...], Plan] = {}
        self._needs: dict[RouteSpec, int] = {}

    def of(self, moves: tuple[Move, ...], length: float) -> Plan:
        key = length, *((move.places, move.shunt, move.stops, move.then) for move in moves)
        if key not in self._plans:
            if len(self._plans) > _PLANS_KEPT:
                self._plans.clear()
            untimed = (replace(move, arrive=None, depart=None, name="") for move in moves)
            self._plans[key] = Plan(self, tuple(untimed), length)
        return self._plans[key]

    def mask(self, ways: Iterable[Way]) -> int:
        found = 0
        for way in ways:
            found |= self.bits[way.edge.stretch]
        return found

    def needs(self, route: RouteSpec) -> int:
        if route not in self._needs:
            overlap = (
                self.bits[self.journeys.stretches[id]] for id in dict.fromkeys(route.overlap)
            )
            self._needs[route] = self.mask(self.journeys.runs[route]) | sum(overlap)
        return self._needs[route]


class Plan:
    def __init__(self, plans: Plans, moves: tuple[Move, ...], length: float) -> None:
        self.plans, self.journeys = plans, plans.journeys
        self.moves, self.length = moves, length
        self._stands: dict[Position, Stand] = {}

    def stand(self, at: Position) -> Stand:
        if at not in self._stands:
            self._stands[at] = Stand(self, at, self.plans.mask(at.trail) | at.left)
        return self._stands[at]

    def run(self, at: Position, ways: Sequence[Way]) -> Position | None:
        """Where it next waits for a signal, after these ways and any stop on them.

        None if it would have to change ends where it cannot.
        """
        stage, _, length, left, took = at
        journeys, moves, trail, ahead = self.journeys, self.moves, list(at.trail), list(ways)
        while ahead:
            trail.append(way := ahead.pop(0))
            if way.end.kind == "end":
                return Position(len(moves), (), length, left, took)
            while stage < len(moves) and way in journeys.ends((move := moves[stage]).places):
                stage += 1
                if not move.stops:
                    continue
                here, trail = (
                    self.plans.bits[way.edge.stretch],
                    list(under(self.plans.journeys.station, trail, length)),
                )
                if STABLE in move.then:
                    left |= here if UNCOUPLE in move.then else 0
                    return Position(stage, (), length, left, took)
                for duty in move.then:
                    if duty == UNCOUPLE:
                        length, left = self.plans.engine, left | here
                    elif duty == COUPLE:
                        took |= 0 if left & here else here
                        length, left = max(self.length, length), left & ~here
                if stage == len(moves):
                    return Position(stage, tuple(trail), length, left, took)
                behind = journeys.run_on(trail[0].back)
                if REVERSE in move.then or journeys.must_turn([way, *ahead], behind, moves[stage]):
                    if not journeys.can_turn(trail):
                        return None
                    trail, ahead = list(turned(trail[1:])), list(behind)
                    break
        return Position(
            stage, under(self.plans.journeys.station, trail, length), length, left, took
        )

    def hops_from(self, at: Position) -> list[Hop]:
        if not at.trail or at.stage >= len(self.moves):
            return []
        found: dict[tuple[RouteSpec, ...], Hop] = {}
        for place in self.moves[at.stage].places:
            for routes, end in islice(self._chains(at, place, ()), _ALTERNATIVES):
                found.setdefault(routes, self._hop(at, routes, end))
        return list(found.values())

    def _chains(
        self, at: Position, place: str, before: tuple[RouteSpec, ...]
    ) -> Iterator[tuple[tuple[RouteSpec, ...], Position]]:
        """A train may wait at any main signal; a shunting movement is set from end to end."""
        move = self.moves[at.stage]
        for route in self.journeys.choices(at.trail[-1], place, move.shunt):
            if route in before or any(route.id in earlier.conflicts for earlier in before):
                continue
            routes, end = (*before, route), self.run(at, self.journeys.runs[route])
            if end is None:
                continue
            in_berth = bool(end.trail) and end.trail[-1].edge.stretch.berth and not move.shunt
            if route.kind == TRAIN or end.stage > at.stage or in_berth:
                yield routes, end
            else:
                yield from self._chains(end, place, routes)

    def _hop(self, at: Position, routes: tuple[RouteSpec, ...], end: Position) -> Hop:
        needs = 0
        for route in routes:
            needs |= self.plans.needs(route)
        last = routes[-1].ways[-1]
        couples = any(COUPLE in move.then for move in self.moves[at.stage : end.stage])
        # Vehicles in a dead end do not stop others from being put in front of them.
        joins = routes[-1].kind != TRAIN and (couples or last.end.kind == "buffer")
        into = self.plans.bits[last.edge.stretch] if joins else 0
        return Hop(routes, self.stand(end), needs & ~into, into, couples and joins)
