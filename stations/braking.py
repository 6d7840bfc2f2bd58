"""How fast a train can be near a signal, and what it then needs in order to stop."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import count
from math import inf, sqrt

from stations.graph import Way
from stations.kinds import DistantSpec, StopSignalSpec
from stations.model import Station
from stations.table.route import SHUNT, RouteSpec

EMERGENCY = 1.5  # times the service brake


def nearest_first(
    first: Way, cost: Callable[[Way], float], enters: Callable[[Way], bool]
) -> Iterator[tuple[Way, float]]:
    """The ways from `first` on, over all points, each with the least cost to its start. One for
    which `enters` is false is given too, but nothing beyond it."""
    order, seen = count(), set()
    queue = [(0.0, next(order), first)]
    while queue:
        spent, _, way = heappop(queue)
        if way not in seen:
            seen.add(way)
            yield way, spent
            for after, _ in way.exits() if enters(way) else ():
                heappush(queue, (spent + cost(way), next(order), after))


def length_of(way: Way) -> float:
    return way.edge.length


def time_over(station: Station, ways: Iterable[Way], top: float = inf) -> float:
    """Seconds at the speed limit, which no train can better."""
    return sum(way.edge.length / min(station.speed_limit(way.edge.stretch), top) for way in ways)


class Braking:
    def __init__(self, station: Station) -> None:
        self.station, self._trains = station, station.options.trains
        self.service = self._trains.braking
        self.emergency = EMERGENCY * self.service
        distants = station.specs(DistantSpec)
        # A driver takes any other signal to be at stop until he can read it.
        self.announced = {spec.of for spec in distants if not spec.fixed}

    def emergency_distance(self, speed: float) -> float:
        return speed**2 / (2 * self.emergency)

    def service_distance(self, speed: float) -> float:
        return speed**2 / (2 * self.service)

    def line_speed(self, post: Way) -> float:
        """The highest speed from which a train may have to stop at the end of this way."""
        limit, fastest = self.station.speed_limit, 0.0
        reach = self.service_distance(limit(post.edge.stretch) * sqrt(3))
        for way, distance in nearest_first(post.back, length_of, lambda _: True):
            if distance > reach:
                break
            # From further back he must already be braking for the limit at the post.
            slowing = sqrt(limit(post.edge.stretch) ** 2 + 2 * self.service * distance)
            fastest = max(fastest, min(limit(way.edge.stretch), slowing))
        return fastest

    def passing_speed(self, route: RouteSpec) -> float:
        speed = self.station.speed_limit(route.ways[0].edge.stretch)
        return min(speed, self.station.options.track.shunt_speed) if route.kind == SHUNT else speed

    def slowing_for(self, speed: float) -> float:
        """The highest speed at which a train that is braking to pass a place at `speed` is already
        too near to stop there."""
        return speed * sqrt(EMERGENCY / (EMERGENCY - 1))

    def unstoppable_speed(self, route: RouteSpec) -> float:
        """The highest speed of a train that cannot stop if the route's signal is put back."""
        post = self.station.track.posts[route.entry]
        speed = min(self.line_speed(post), self.slowing_for(self.passing_speed(route)))
        if self.announced.isdisjoint(post.signals):
            # He was able to stop when he first read the signal, and has gained speed only since.
            sighting = self.sighting(post)
            gain = self._trains.acceleration
            speed = min(
                speed, sqrt(2 * (gain + self.service) * sighting / (1 + gain / self.emergency))
            )
        return speed

    def sighting(self, post: Way) -> float:
        """A driver reads all the signals on a post from where he can read the first."""
        return self.station.spec(self.station.stop_signals(post)[0], StopSignalSpec).sighting


def km_h(speed: float) -> str:
    return f"{speed * 3.6:.0f} km/h"
