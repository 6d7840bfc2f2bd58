"""A working as a network of the places where its train can wait, and the hops between them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from itertools import islice, pairwise, product
from operator import and_
from typing import NamedTuple

from stations import graph
from stations.graph import Stretch, Way
from stations.journeys import Journeys, Ways, turned, under
from stations.table.route import TRAIN, RouteSpec
from stations.timetable import COUPLE, DIVIDE, REVERSE, STABLE, UNCOUPLE, Move

_ALTERNATIVES = 8  # ways kept to any one place
_HOPS_AHEAD = 40
_PLANS_KEPT, _RECENT = 2000, 500


class Position(NamedTuple):
    """Sets of tracks are bit masks. An empty `trail` means that it has left the plan."""

    stage: int
    trail: Ways
    length: float
    # Where it has left its own vehicles, and where it has taken others' away.
    left: int = 0
    took: int = 0
    # The track that it must leave before its move, which is a lap, can end there.
    lap: Stretch | None = None
    # The front of its bay, if it leaves that free for a second train.
    spare: int = 0


class Hop(NamedTuple):
    """Routes that are set together. `needs` must be empty, and so must `into` as a rule."""

    routes: tuple[RouteSpec, ...]
    to: Stand
    needs: int
    # The track that a shunting movement ends in, and whether it couples there.
    into: int
    couples: bool
    # A shunting route in place of a train route, which is only for a track that is occupied.
    calls_on: bool = False
    # What else would bar it: points that are kept lying wrong, and trains bound for its overlap.
    barred_by: int = 0


@dataclass(eq=False, repr=False)
class Stand:
    """A place where a train can wait, at one stage of its working."""

    plan: Plan
    at: Position
    covers: int
    _hops: list[Hop] | None = field(default=None)
    # The last way that the search found from here: to what goal, over what tracks, and its end.
    known_way: tuple[object, int, Stand] | None = None
    # The last search that failed: its goal, and the tracks in use that barred it.
    known_bar: tuple[object, int] | None = None

    @property
    def hops(self) -> list[Hop]:
        if self._hops is None:
            self._hops = self.plan.hops_from(self.at)
        return self._hops

    @property
    def is_refuge(self) -> bool:
        """Whether a train that waits here is off the running line, or has no further to go."""
        return not self.hops or self.at.trail[-1].edge.stretch.berth

    @cached_property
    def bound_for(self) -> int:
        """The tracks that it must use to reach its next refuge, whichever way it goes."""
        stand, tracks, seen = self, 0, set()
        while not stand.is_refuge and stand not in seen:
            seen.add(stand)
            tracks |= reduce(and_, (hop.needs for hop in stand.hops))
            if any(hop.to is not stand.hops[0].to for hop in stand.hops):
                break
            stand = stand.hops[0].to
        return tracks

    @cached_property
    def best_way(self) -> int:
        """The tracks of the rest of its working, if nothing makes it take another way."""
        stand, tracks, seen = self, 0, set[Stand]()
        while stand.hops and stand not in seen and len(seen) < _HOPS_AHEAD:
            seen.add(stand)
            tracks |= stand.hops[0].needs
            stand = stand.hops[0].to
        return tracks


class Plans:
    """Trains with the same moves and length share one plan, whatever their times."""

    def __init__(self, journeys: Journeys) -> None:
        self.journeys, station = journeys, journeys.station
        self.bits = {stretch: 1 << index for index, stretch in enumerate(station.track.stretches)}
        # A bay has a second bit, for the part of it in front of a train at the buffer stop.
        stops = (
            way for edge in station.track.edges for way in edge.ways if way.end.kind == "buffer"
        )
        bays = (way.edge.stretch for way in stops if way.edge.stretch.berth)
        self.fronts = {
            bay: self.bits[bay] << len(self.bits) for bay in bays if not station.is_siding(bay)
        }
        for bay, front in self.fronts.items():
            self.bits[bay] |= front
        self.all_tracks = (1 << 2 * len(self.bits)) - 1
        # And a point has a bit for each way in which a train that stands by it may keep it lying.
        lies = enumerate(product(station.track.points, (graph.NORMAL, graph.REVERSE)))
        self._lies = {lie: 1 << (2 * len(self.bits) + index) for index, lie in lies}
        # And each way into an overlap has one, for a train that automatic signals will bring there.
        routes = station.routes.values()
        against = dict.fromkeys(way.back for route in routes for way in route.overlap_ways)
        first = 2 * len(self.bits) + len(self._lies)
        self._against = {way: 1 << index for index, way in enumerate(against, first)}
        self._points: dict[Stretch, list[str]] = {}
        for id, node in station.track.points.items():
            self._points.setdefault(node.stretch, []).append(id)
        self.engine = station.options.trains.engine_length
        self._plans: dict[tuple[object, ...], Plan] = {}
        self._by_identity: dict[tuple[int, float], tuple[tuple[Move, ...], Plan]] = {}
        self._needs: dict[RouteSpec, int] = {}

    def of(self, moves: tuple[Move, ...], length: float) -> Plan:
        """A long working is slow to compare, so the very same moves are looked for first."""
        if (known := self._by_identity.get((id(moves), length))) is None:
            if len(self._by_identity) > _RECENT:
                self._by_identity.clear()
            known = self._by_identity[id(moves), length] = moves, self._like(moves, length)
        return known[1]

    def _like(self, moves: tuple[Move, ...], length: float) -> Plan:
        key = length, *((m.places, m.shunt, m.stops, m.then, m.rear) for m in moves)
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

    def kept_lying(self, trail: Ways) -> int:
        """The points in a train's sections cannot move. Those that it has passed lie its way."""
        passed = {
            way.end.name: lie
            for way, onward in pairwise(trail)
            for after, lie in way.exits()
            if after is onward and lie
        }
        found = 0
        for id in (id for way in trail for id in self._points.get(way.edge.stretch, ())):
            for lie in (passed[id],) if id in passed else (graph.NORMAL, graph.REVERSE):
                found |= self._lies[id, lie]
        return found | self._flanks_held(trail)

    def _flanks_held(self, trail: Ways) -> int:
        """A train that stands short of clearing its route keeps that route's flank points too."""
        found, rear = 0, {way.edge.stretch.name for way in trail}
        for route in self.journeys.ending.get(trail[-1], ()) if trail else ():
            if route.ways[-len(trail) :] == trail[-len(route.ways) :]:
                held = (
                    each for each in route.flank.items() if route.held_with.get(each[0]) in rear
                )
                found |= sum(self._lies.get(each, 0) for each in held)
        return found

    def drawn_on(self, post: Way) -> int:
        """The overlaps into which a train runs from here unasked, since no automatic signal can
        be relied on to hold it."""
        found, pending, seen = 0, [post], {post}
        while pending and self._against:
            for route in self.journeys.automatic_from(pending.pop()):
                for way in route.ways:
                    found |= self._against.get(way, 0)
                if route.ways[-1] not in seen:
                    seen.add(route.ways[-1])
                    pending.append(route.ways[-1])
        return found

    def barring(self, routes: Sequence[RouteSpec]) -> int:
        wanted = {each for route in routes for each in route.settings.items()}
        lies = sum(self._lies.get((id, graph.opposite(lie)), 0) for id, lie in wanted)
        return lies | sum(self._against[way.back] for way in routes[-1].overlap_ways)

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
        self.places = {place for move in moves for place in move.places}
        self._stands: dict[Position, Stand] = {}
        self._ends: dict[tuple[Position, Ways], Position | None] = {}

    def stand(self, at: Position) -> Stand:
        if at not in self._stands:
            covers = self.plans.mask(at.trail) & ~at.spare | at.left
            if at.trail and at.stage < len(self.moves):
                covers |= self.plans.drawn_on(at.trail[-1])
            self._stands[at] = Stand(self, at, covers | self.plans.kept_lying(at.trail))
        return self._stands[at]

    def run(self, at: Position, ways: Ways) -> Position | None:
        """Where it next waits for a signal, after these ways and any stop on them.

        None if it would have to change ends where it cannot.
        """
        if (key := (at, ways)) not in self._ends:
            if len(self._ends) > _RECENT:
                self._ends.clear()
            self._ends[key] = self._run(at, ways)
        return self._ends[key]

    def _run(self, at: Position, ways: Ways) -> Position | None:
        stage, _, length, left, took, lap, _ = at
        journeys, moves, trail, ahead = self.journeys, self.moves, list(at.trail), list(ways)
        while ahead:
            trail.append(way := ahead.pop(0))
            if way.end.kind == "end":
                return Position(len(moves), (), length, left, took)
            lap = lap if way.edge.stretch is lap else None
            while not lap and stage < len(moves) and way in journeys.ends(moves[stage].places):
                move, stage = moves[stage], stage + 1
                if stage < len(moves) and journeys.is_lap(way, moves[stage]):
                    lap = way.edge.stretch
                if not move.stops:
                    continue
                here, trail = (
                    self.plans.bits[way.edge.stretch],
                    list(under(self.plans.journeys.station, trail, length)),
                )
                if STABLE in move.then:
                    left |= here if {UNCOUPLE, DIVIDE} & set(move.then) else 0
                    return Position(stage, (), length, left, took)
                for duty in move.then:
                    if duty == UNCOUPLE:
                        length, left = self.plans.engine, left | here
                    elif duty == DIVIDE:
                        # A rear part that has a working of its own will not stay in the way.
                        length = max(length - (move.rear or length / 2), 0.0)
                        left |= 0 if move.rear_name else here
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
                    in_track = [each for each in behind if each.edge.stretch is way.edge.stretch]
                    laps = in_track and journeys.is_lap(in_track[-1], moves[stage])
                    lap = way.edge.stretch if laps else None
                    break
        return Position(stage, under(journeys.station, trail, length), length, left, took, lap)

    def hops_from(self, at: Position) -> list[Hop]:
        if not at.trail or at.stage >= len(self.moves):
            return []
        found: dict[tuple[RouteSpec, ...], Hop] = {}
        for place in self.moves[at.stage].places:
            for routes, end in islice(self._chains(at, place, ()), _ALTERNATIVES):
                found.setdefault(routes, self._hop(at, routes, end))
        return [*found.values(), *(h for h in self._calling_on(at) if h.routes not in found)]

    def _calling_on(self, at: Position) -> Iterator[Hop]:
        move = self.moves[at.stage]
        for place in move.places if move.stops and not move.shunt else ():
            for route in self.journeys.calling_on(at.trail[-1], place):
                end = self.run(at, self.journeys.runs[route])
                if end and (hop := self._hop(at, (route,), end)).into:
                    yield hop._replace(calls_on=True)

    def _fouls_itself(self, at: Position, route: RouteSpec) -> bool:
        """On a loop that is too short for it, its own tail stands on the route."""
        tail = self.plans.mask(at.trail) & ~self.plans.mask(at.trail[-1:])
        return bool(tail & self.plans.mask(route.ways))

    def _as_far_as_needed(self, at: Position, route: RouteSpec, end: Position) -> RouteSpec | None:
        """A train that ends or turns back on the way has no use for the rest, unless the next
        entry runs on. None if that entry needs another route."""
        for part in self.journeys.parts_of(route) if route.kind == TRAIN else ():
            if self.run(at, part.ways) == end:
                left_there = end.trail and end.stage == len(self.moves)
                onward = self.journeys.running_on(part) if left_there else []
                return part if not onward else route if route in onward else None
        return route

    def _chains(
        self, at: Position, place: str, before: tuple[RouteSpec, ...]
    ) -> Iterator[tuple[tuple[RouteSpec, ...], Position]]:
        """A train may wait at any main signal; a shunting movement is set from end to end."""
        move = self.moves[at.stage]
        for route in self.journeys.choices(at.trail[-1], place, move.shunt):
            if route in before or any(route.id in earlier.conflicts for earlier in before):
                continue
            end = self.run(at, self.journeys.runs[route])
            if end is None or (needed := self._as_far_as_needed(at, route, end)) is None:
                continue
            routes = (*before, route := needed)
            if self._fouls_itself(at, route):
                continue
            in_berth = bool(end.trail) and end.trail[-1].edge.stretch.berth and not move.shunt
            # An automatic signal's route is not ours to set, so it cannot be one of a chain.
            automatic = route.exit in self.journeys.station.automatic_signals
            if route.kind == TRAIN or end.stage > at.stage or in_berth or automatic:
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
        hop = Hop(routes, self.stand(end), needs & ~into, into, couples and joins)
        return hop._replace(barred_by=self.plans.barring(routes))
