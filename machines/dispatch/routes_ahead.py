"""What lies ahead of a train: the routes set for it, and where they end."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from machines.field.train import Train
from machines.routes.interlocking import Interlocking
from machines.routes.route import CANCELLABLE, Route
from stations.graph import Way
from stations.kinds import PROCEED


@dataclass
class RoutesAhead:
    """`ways` run from the one under its head to the signal, buffer stop or line at the end."""

    ways: list[Way] = field(default_factory=list)
    routes: list[Route] = field(default_factory=list)
    # Signals that have gone back to stop inside a route that it has entered.
    dropped: list[str] = field(default_factory=list)
    # Whether other vehicles stand between it and the end.
    queued: bool = False
    metres: float = 0.0


def look_ahead(plant: Interlocking, train: Train) -> RoutesAhead:
    railway, found = train.railway, RoutesAhead()
    head, start = train.ways[-1]
    found.metres = start - train.head
    way: Way | None = head
    # The rest of the last route found, whose points may still be on their way.
    planned: list[Way] = []
    while way and len(found.ways) <= len(railway.stop_signals):
        found.ways.append(way)
        found.metres += way.edge.length
        if not found.queued and railway.on.get(way.edge):
            position = train.head - start if way is head else 0.0
            found.queued = railway.nearest(train, way, position)[0] is not None
        if not planned and (signals := railway.stop_signals[way]):
            users = [r for id in signals for r in plant.routes_using(id) if r.state != "free"]
            fresh = next(
                (r for r in users if r.state in CANCELLABLE and r.row.entry in signals), None
            )
            if any(_carries(route, train, way) for route in users):
                found.dropped += [id for id in signals if plant.devices[id].state not in PROCEED]
            elif fresh and not found.queued and fresh not in found.routes:
                found.routes.append(fresh)
                planned = list(reversed(fresh.row.ways))
            elif not any(id in railway.authorities for id in signals):
                break
        way = planned.pop() if planned else railway.onward(way)
    return found


def _carries(route: Route, train: Train, post: Way) -> bool:
    """The train has entered the route, and the post stands inside it."""
    return post in route.row.ways[:-1] and any(
        route.id == own.id for own in train.driver.own_routes()
    )


def signals_ahead(train: Train) -> Iterator[list[str]]:
    """The stop signals on each post in front of a train, as the points lie."""
    railway = train.railway
    way = train.ways[-1][0] if train.ways and train.engine else None
    for _ in train.railway.station.track.edges:
        if way is None:
            return
        if signals := railway.stop_signals[way]:
            yield signals
        way = railway.onward(way)


def signal_against(train: Train) -> str:
    """The first signal at which a train will have to stop, or ""."""
    for signals in signals_ahead(train):
        if train.driver.may_pass(signals) is None:
            mains = (id for id in signals if train.railway.station.kind_of(id) == "signal")
            return next(mains, signals[0])
    return ""


def waits_for(train: Train) -> str:
    """What the train will next stand for, as the signaller knows it.

    A driver expects to stop at any signal that he cannot see yet, though it may be clear.
    """
    driver, railway = train.driver, train.railway
    if not train.ways or driver.waits_for != f"signal {driver.signal_ahead}":
        return driver.waits_for
    signal = signal_against(train)
    way: Way | None = train.ways[-1][0]
    for _ in railway.station.track.edges:
        if way is None or (signal in way.signals and way not in driver.calls_at):
            break
        if way in driver.calls_at:
            return "station duties"
        way = railway.onward(way)
    return signal and f"signal {signal}"
