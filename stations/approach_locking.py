"""How far behind its signal a route must look before it may come free at once.

A route watches the circuits back to the signal before, and the routes that lead up to it. Where
those are too short for a train to stop in, it watches all the track within a stopping distance.
"""

from __future__ import annotations

from collections import defaultdict
from math import inf

from stations.braking import Braking, length_of, nearest_first
from stations.graph import Stretch, Way
from stations.model import Station
from stations.surroundings import unsignalled
from stations.table.route import SHUNT, RouteSpec


class ApproachLocking:
    def __init__(self, station: Station) -> None:
        self._station, self._braking = station, Braking(station)
        self._from_lines = {way for _, way in unsignalled(station)}
        self._arrivals: defaultdict[Way, list[RouteSpec]] = defaultdict(list)
        for route in station.routes.values():
            self._arrivals[route.ways[-1]].append(route)
        self._watched: dict[str, float] = {}
        self._further: dict[tuple[str, float], list[Stretch]] = {}

    def further_track(self, route: RouteSpec) -> list[Stretch]:
        """The track to watch besides the usual; none if that reaches far enough."""
        key = route.entry, self._braking.passing_speed(route)
        if key not in self._further:
            reach = self._reach_needed(route)
            found: dict[Stretch, None] = {}
            post = self._station.track.posts[route.entry]
            for way, distance in nearest_first(post.back, length_of, lambda _: True):
                if distance >= reach:
                    break
                found[way.edge.stretch] = None
            self._further[key] = list(found)
        return self._further[key]

    def _reach_needed(self, route: RouteSpec) -> float:
        """The longest stopping distance of a train that could be unseen within it, or zero."""
        braking, post = self._braking, self._station.track.posts[route.entry]
        own = self._watched_behind(route)
        if own == inf:
            return 0.0
        speed = braking.unstoppable_speed(route)
        cases = [(own, speed)] if post in self._from_lines else []
        for rear in self._arrivals[post]:
            watched = sum(map(length_of, rear.ways)) + self._watched_behind(rear)
            top = braking.slowing_for(braking.passing_speed(rear)) if rear.kind == SHUNT else inf
            cases.append((max(own, watched), min(speed, top)))
        needs = ((watched, braking.emergency_distance(speed)) for watched, speed in cases)
        return max((needed for watched, needed in needs if needed > watched), default=0.0)

    def _watched_behind(self, route: RouteSpec) -> float:
        """The least distance from its signal to track outside its own approach."""

        def watched(way: Way) -> bool:
            return way.edge.stretch.name in route.approach

        if not route.approach_detected:
            return inf
        if route.entry not in self._watched:
            behind = nearest_first(self._station.track.posts[route.entry].back, length_of, watched)
            outside = (distance for way, distance in behind if not watched(way))
            self._watched[route.entry] = next(outside, inf)
        return self._watched[route.entry]
