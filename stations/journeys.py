"""How a train gets from where it stands to where it is booked: the routes, seen as a network."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import count
from math import inf

from stations.graph import REVERSE, Stretch, Way, is_plain, longest_run
from stations.model import Station
from stations.table.route import SHUNT, RouteSpec
from stations.timetable import COUPLE, USUAL_DWELL, Move

Ways = tuple[Way, ...]
# What lies ahead of a train, for each way in which it may be standing.
WaysAhead = tuple[Ways, ...]
# Costs are in metres. A route of the wrong kind is taken only where there is no other.
WRONG_KIND = 1e7
_ANSWERS_KEPT = 2000
_THROAT = 1500.0  # the most from a station's home signal to the far end of a platform
_TURNOUT, _SIGNAL, _DETOUR = 30.0, 20.0, 600.0


def _normal(way: Way) -> Way | None:
    return next((onward for onward, _ in way.exits()), None)


def turned(trail: Sequence[Way]) -> Ways:
    return tuple(way.back for way in reversed(trail))


def under(station: Station, trail: Sequence[Way], length: float) -> Ways:
    """The last ways of a run: those that a train covers when it has stopped at their end."""
    first, left = len(trail), length + station.standing_room
    while first and left > 0:
        first -= 1
        left -= trail[first].edge.length
    return tuple(trail[first:])


class Journeys:
    """Finds and prices ways over a station's routes. Each answer is cached."""

    def __init__(self, station: Station) -> None:
        self.station = station
        self.posts = {way for way in station.track.posts.values() if station.stop_signals(way)}
        self._ends: dict[tuple[str, ...], frozenset[Way]] = {}
        self._lengths: dict[Stretch, float] = {}
        self._leading: dict[Way, set[Way]] = {}
        self._after: dict[tuple[WaysAhead, tuple[str, ...], bool, bool], WaysAhead] = {}
        self._beside: dict[tuple[object, ...], tuple[str, ...]] = {}
        self._running_on: dict[RouteSpec, list[RouteSpec]] = {}
        self._costs: dict[tuple[str, bool], dict[Way, float]] = {}

    def length_of(self, stretch: Stretch) -> float:
        """That of the longest way through it."""
        if stretch not in self._lengths:
            self._lengths[stretch] = longest_run(stretch)
        return self._lengths[stretch]

    @cached_property
    def stretches(self) -> dict[str, Stretch]:
        return {stretch.name: stretch for stretch in self.station.track.stretches if stretch.name}

    @cached_property
    def berths(self) -> dict[str, float]:
        """The length of each track in which a train may stand."""
        return {id: self.length_of(each) for id, each in self.stretches.items() if each.berth}

    @cached_property
    def _fans(self) -> dict[str, set[str]]:
        """For each track, those to which a signal that leads to it has routes of a like length."""
        found: dict[str, set[str]] = {}
        reach = _THROAT * self.station.margin
        for routes in self._starting.values():
            ends = {
                r.ways[-1].edge.stretch.name: sum(w.edge.length for w in r.ways) for r in routes
            }
            for id, metres in ends.items():
                found.setdefault(id, set()).update(i for i in ends if abs(ends[i] - metres) < reach)
        return found

    @cached_property
    def runs(self) -> dict[RouteSpec, Ways]:
        """Each route's ways; one to a line is followed on to the edge of the plan."""
        lines = self.station.track.lines
        return {
            route: route.ways + (self.run_on(route.ways[-1])[1:] if route.exit in lines else ())
            for route in self.station.routes.values()
        }

    @cached_property
    def _whole(self) -> list[RouteSpec]:
        return [route for route in self.runs if not route.cut_short]

    def parts_of(self, route: RouteSpec) -> list[RouteSpec]:
        """The routes from the same signal that end in a bracketed track on the way."""
        others = self.station.routes_from[route.entry]
        return [r for r in others if r.cut_short and r.ways == route.ways[: len(r.ways)]]

    def running_on(self, part: RouteSpec) -> list[RouteSpec]:
        """The longer routes by which later entries leave the track where this one ends. With no
        signal there, a train that they take over must have come in by one of these."""
        if part not in self._running_on:
            timetable, behind = self.station.options.timetable, self.run_on(part.ways[-1].back)
            workings = (each.working for each in timetable if each.origin == part.exit)
            firsts = (next((m for m in w if part.exit not in m.places), None) for w in workings)
            onward = [move for move in firsts if move and self.cost(behind, move) == inf]
            self._running_on[part] = [
                route
                for route in self._starting[self.station.track.posts[part.entry]]
                if part in self.parts_of(route)
                and any(self.cost(self.runs[route][len(part.ways) :], m) < inf for m in onward)
            ]
        return self._running_on[part]

    @cached_property
    def _starting(self) -> dict[Way, list[RouteSpec]]:
        found: dict[Way, list[RouteSpec]] = {}
        for route in self._whole:
            found.setdefault(self.station.track.posts[route.entry], []).append(route)
        return found

    @cached_property
    def ending(self) -> dict[Way, list[RouteSpec]]:
        found: dict[Way, list[RouteSpec]] = {}
        for route in self._whole:
            found.setdefault(route.ways[-1], []).append(route)
        return found

    @cached_property
    def _passing(self) -> dict[Way, list[RouteSpec]]:
        found: dict[Way, list[RouteSpec]] = {}
        for route in self._whole:
            for way in self.runs[route]:
                found.setdefault(way, []).append(route)
        return found

    def run_on(self, way: Way, onward: Callable[[Way], Way | None] = _normal) -> Ways:
        """This way and those after it, as far as a train goes with no signal cleared."""
        ways = {way: None}
        while way not in self.posts and (after := onward(way)) and after not in ways:
            ways[way := after] = None
        return tuple(ways)

    def ends(self, places: tuple[str, ...]) -> frozenset[Way]:
        """The ways at whose end a train has reached one of these places."""
        if places not in self._ends:
            self._ends[places] = frozenset(way for id in places for way in self._ends_of(id))
        return self._ends[places]

    def _ends_of(self, place: str) -> list[Way]:
        track = self.station.track
        if place in track.lines:
            return [end.ways[0].back for end in track.lines[place] if end.departures]
        if place in track.posts:
            return [track.posts[place]]
        edges = self.stretches[place].edges if place in self.stretches else []
        ways = [way for edge in edges for way in edge.ways]
        limits = {track.posts.get(spec.id) for spec in self.station.of_kind("shunt-limit")}
        return [w for w in ways if w.end.kind in ("joint", "buffer") or w in limits | self.posts]

    def leads(self, way: Way, places: tuple[str, ...]) -> bool:
        """Whether the rails lead from a way to one of these places, however it is signalled."""
        return any(self.leads_to(way, end) for end in self.ends(places))

    def leads_to(self, way: Way, end: Way) -> bool:
        if end not in self._leading:
            found = self._leading[end] = {end}
            pending = [end]
            while pending:
                behind = {after.back for after, _ in pending.pop().back.exits()} - found
                found |= behind
                pending += behind
        return way in self._leading[end]

    def _price(self, route: RouteSpec, shunt: bool) -> float:
        turnouts = list(route.points.values()).count(REVERSE)
        penalty = WRONG_KIND if shunt != (route.kind == SHUNT) else 0.0
        return penalty + (_SIGNAL + _TURNOUT * turnouts) * self.station.margin

    def _along(self, ways: Iterable[Way], place: str, beyond: dict[Way, float]) -> float:
        ends, metres, last = self.ends((place,)), 0.0, None
        for last in ways:
            if last in ends:
                # The length of the place itself should not count against a long platform.
                return metres
            metres += last.edge.length
        return metres + beyond.get(last, inf) if last else inf

    def _from_posts(self, place: str, shunt: bool) -> dict[Way, float]:
        """The least cost to a place from each signal post that has a way there."""
        if (place, shunt) in self._costs:
            return self._costs[place, shunt]
        costs: dict[Way, float] = {}
        queue: list[tuple[float, int, Way]] = []
        order = count()
        fresh = [route for end in self.ends((place,)) for route in self._passing.get(end, ())]
        while fresh or queue:
            for route in fresh:
                cost = self._price(route, shunt) + self._along(self.runs[route], place, costs)
                heapq.heappush(queue, (cost, next(order), self.station.track.posts[route.entry]))
            cost, _, post = heapq.heappop(queue)
            fresh = []
            if post not in costs:
                costs[post] = cost
                fresh = [r for r in self._passing.get(post, ()) if self.runs[r][-1] is post]
        self._costs[place, shunt] = costs
        return costs

    def cost(self, ahead: Sequence[Way], move: Move) -> float:
        """Of making a move by these ways and then by routes; infinite if it cannot be made."""
        return min(self._along(ahead, id, self._from_posts(id, move.shunt)) for id in move.places)

    def choices(self, post: Way, place: str, shunt: bool) -> list[RouteSpec]:
        """The routes from a post that lead sensibly to a place, best first."""
        costs = self._from_posts(place, shunt)
        priced = {
            route: self._price(route, shunt) + self._along(self.runs[route], place, costs)
            for route in self._starting.get(post, ())
        }
        most = costs.get(post, -inf) + _DETOUR * self.station.margin
        return sorted((route for route in priced if priced[route] <= most), key=priced.__getitem__)

    def after(self, starts: WaysAhead, move: Move) -> WaysAhead:
        """What may lie ahead of a train once it has made a move; nothing, if it cannot."""
        if (key := (starts, move.places, move.shunt, move.stops)) not in self._after:
            found: list[Ways] = []
            for place in move.places:
                able = [v for v in starts if self.cost(v, Move((place,), move.shunt)) < inf]
                for end in self._ends_of(place):
                    if any(self.leads_to(ahead[0], end) for ahead in able):
                        # Partway along a route, the points ahead lie as that route has them.
                        runs = (self.runs[route] for route in self._passing.get(end, ()))
                        found += [self.run_on(end), *(run[run.index(end) :] for run in runs)]
                        if move.stops:
                            found.append(self.run_on(end.back))
            self._after[key] = tuple(dict.fromkeys(found))
        return self._after[key]

    def must_turn(self, ahead: Sequence[Way], behind: Sequence[Way], move: Move) -> bool:
        """Whether a move lies behind a train, or lies ahead only by routes of the wrong kind."""
        forward, backward = self.cost(ahead, move), self.cost(behind, move)
        return backward < inf and (forward == inf or backward // WRONG_KIND < forward // WRONG_KIND)

    def is_lap(self, way: Way, move: Move) -> bool:
        """Whether a move is to the place where the train is, and routes lead round to it again."""
        if move.shunt or COUPLE in move.then or way not in self.ends(move.places):
            return False
        here = tuple(id for id in move.places if way in self.ends((id,)))
        return self.beyond(way, here) < WRONG_KIND

    def beyond(self, way: Way, places: tuple[str, ...]) -> float:
        """The cost of running on from the next signal to one of these places."""
        post = self.run_on(way)[-1]
        return min(self._from_posts(id, False).get(post, inf) for id in places)

    def calling_on(self, post: Way, place: str) -> list[RouteSpec]:
        """The shunting routes from a post that end in a place."""
        routes = self._starting.get(post, ())
        return [r for r in routes if r.kind == SHUNT and r.ways[-1].edge.stretch.name == place]

    def automatic_from(self, post: Way) -> list[RouteSpec]:
        """The routes from a post that set themselves."""
        routes, automatic = self._starting.get(post, ()), self.station.automatic_signals
        return [route for route in routes if route.kind != SHUNT and route.entry in automatic]

    def too_short(self, place: str, length: float) -> bool:
        """Whether it is a platform or loop that does not hold a train of this length."""
        return self.berths.get(place, inf) < length + self.station.standing_room

    def beside(
        self, ahead: WaysAhead, booked: tuple[str, ...], length: float, then: Move | None
    ) -> tuple[str, ...]:
        """Those of `platforms` that are at the same station as the booked ones."""
        if (key := (ahead, booked, length, then)) not in self._beside:
            if len(self._beside) > _ANSWERS_KEPT:
                self._beside.clear()
            found = dict.fromkeys(id for ways in ahead for id in self.platforms(ways, length, then))
            self._beside[key] = tuple(i for i in found if i in booked or self._abreast(i, booked))
        return self._beside[key]

    def _abreast(self, place: str, others: tuple[str, ...]) -> bool:
        """Whether it is at the same station as the others. It is if one signal has routes of a
        like length to both. If not, it must not lead to them, and a signal must be near both."""
        if not self._fans.get(place, set()).isdisjoint(others):
            return True
        if any(self.leads(end, others) for end in self.ends((place,))):
            return False
        reach, theirs = _THROAT * self.station.margin, [self._from_posts(i, False) for i in others]
        near = (post for post, cost in self._from_posts(place, False).items() if cost < reach)
        return any(costs.get(post, inf) < reach for post in near for costs in theirs)

    def can_turn(self, trail: Sequence[Way]) -> bool:
        """Not if the other end would stand among points, past the signal that it needs, or would
        not even have passed the signal that let it in."""
        if not any(way.back in self.posts for way in trail[1:]):
            return True
        return is_plain(trail[0].edge.stretch) and self.posts.isdisjoint(trail[:-1])

    def standing(self, place: str, length: float, facing: Move | None) -> Ways:
        """The ways of a track, and any more that a train starting in it needs; tail to head."""

        def wrongness(way: Way) -> tuple[float, bool, int, bool]:
            cost = self.cost(self.run_on(way), facing) if facing else 0.0
            # With nowhere to go, it is left at the buffer stop if there is one.
            return cost, (way in self.posts) != bool(facing), way.edge.index, way.forward

        head = min(self.ends((place,)), key=wrongness)
        rear = turned(list(head.back.plain_run()))
        whole = tuple(way for way in rear if way.edge.stretch is head.edge.stretch)
        return max(whole, under(self.station, rear, length), key=len)

    def _lines(self, ahead: Sequence[Way], most: float = inf) -> tuple[str, ...]:
        costs = {id: self.cost(ahead, Move((id,))) for id in self.station.track.lines}
        return tuple(sorted((id for id in costs if costs[id] < most), key=costs.__getitem__))

    def platforms(self, ahead: Sequence[Way], length: float, then: Move | None) -> tuple[str, ...]:
        """Those ahead that hold a train, and from which it can make its next move."""
        found: dict[str, float] = {}
        for name in self.berths:
            if self.too_short(name, length) or self.station.is_siding(self.stretches[name]):
                continue
            cost = self.cost(ahead, Move((name,)))
            out = not then or any(self.cost((w,), then) < WRONG_KIND for w in self.ends((name,)))
            if cost < WRONG_KIND and out:
                found[name] = cost
        return tuple(sorted(found, key=found.__getitem__))

    def improvise(self, ahead: Ways, behind: Ways, line: str, length: float) -> tuple[Move, ...]:
        """A working for a train that has none: through, or to a platform and back."""
        onward = self._lines(ahead, WRONG_KIND)
        if through := tuple(id for id in onward if id != line) or onward:
            return (Move(through, stops=False),)
        lines = tuple(self.station.track.lines)
        for home in ((line,), lines) if line in lines else (lines,):
            back = Move(home, stops=False)
            if home and (platforms := self.platforms(ahead, length, back)):
                return Move(platforms, dwell=4 * USUAL_DWELL), back
        exits = self._lines(ahead) or self._lines(behind)
        return (Move((line,) if line in exits else exits, stops=False),) if exits else ()
