"""Commands that bring real trains and ships to where a fault in the logic causes an accident."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations

from stations.kinds import CrossingSpec, WaterwaySpec
from stations.model import Station
from stations.table.route import SHUNT, RouteSpec

JOURNEY = "wait 5m"
_MOST_CIRCUITS = 6


def fetch(station: Station, signal: str, train: str, size: str = "length 30m") -> list[str]:
    """Bring a train up to a signal from the nearest line. Empty if there is no way."""
    ways: dict[str, list[str]] = {}
    for line, ends in station.track.lines.items():
        for end in (end for end in ends if end.arrivals):
            posts = filter(None, map(station.stop_signals, end.ways[0].plain_run()))
            for id in next(posts, []):
                ways.setdefault(id, [f"train {train} from {line} {size}", JOURNEY])
    # A train that need not change ends can come to the signal at speed.
    for may_turn in (False, True):
        queue = list(ways)
        for at in queue:
            for route in sorted(station.routes_from.get(at, ()), key=lambda r: r.kind == SHUNT):
                steps = [*ways[at], f"route {route.id}", JOURNEY, f"cancel {route.id}", "wait 1m"]
                edges = route.ways[-1].edge.stretch.edges
                for way in (w for edge in edges for w in edge.ways if may_turn or w in route.ways):
                    turn = [] if way in route.ways else [f"train {train} reverse", "wait 1m"]
                    fresh = [id for id in station.stop_signals(way) if id not in ways]
                    ways.update(dict.fromkeys(fresh, steps + turn))
                    queue += fresh
    return ways.get(signal, [])


def train_names(station: Station) -> Iterator[str]:
    names = (f"Train{number}" for number in range(1, len(station.devices) + 9))
    return (name for name in names if not station.find(name))


def stagings(station: Station, routes: list[RouteSpec], steps: list[str]) -> Iterator[list[str]]:
    """Ways to turn the steps that reach an unsafe state into an accident."""
    trains = list(zip(routes[:2], train_names(station), strict=False))
    fetched = [step for route, name in trains for step in fetch(station, route.entry, name)]
    if fetched:
        yield [*fetched, *steps]
        # One after the other: the second runs into the first, wherever that has stopped.
        (first, one), second = trains[0], routes[:2][-1]
        two = next(name for name in train_names(station) if name != one)
        yield [
            *fetch(station, first.entry, one),
            *(f"route {first.id}", JOURNEY),
            *fetch(station, second.entry, two),
            f"route {second.id}",
        ]
    name = next(train_names(station))
    for line in list(station.track.lines)[:4]:
        yield [*steps, f"train {name} from {line}"]
    for water in station.specs(WaterwaySpec):
        sides = zip(water.sides, train_names(station), strict=False)
        yield [*steps, *(f"vessel {n.replace('Train', 'Ship')} from {side}" for side, n in sides)]


def disturbances(station: Station) -> Iterator[list[str]]:
    """Small changes from rest, any of which may start the machines going round."""
    name = next(train_names(station))
    for line in list(station.track.lines)[:4]:
        yield [f"train {name} from {line}", JOURNEY]
    for crossing in station.specs(CrossingSpec):
        islands = (node.stretch.section for node in station.track.crossings.get(crossing.id, ()))
        circuits = [*crossing.approaches, *filter(None, islands)]
        for first, second in permutations(circuits[:_MOST_CIRCUITS], 2):
            yield [f"occupy {first}", f"occupy {second}"]
