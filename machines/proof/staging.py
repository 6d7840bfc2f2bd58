"""Commands that bring real trains and ships to where a fault in the logic causes an accident."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from machines.logic.guards import NEVER
from machines.proof.planner import Planner
from machines.proof.route_geometry import RouteGeometry
from machines.shift.shift import Shift
from stations.graph import opposite
from stations.kinds import CrossingSpec, SpanSpec, WaterwaySpec
from stations.model import Station
from stations.table.route import SHUNT, RouteSpec

_JOURNEY = "wait 5m"
_TICK = 2  # seconds between attempts to upset a route
_TICKS = 600


def fetch(station: Station, signal: str, train: str, length: str = "30m") -> list[str]:
    """Bring a train up to a signal from the nearest line. Empty if there is no way."""
    ways: dict[str, list[str]] = {}
    for line, ends in station.track.lines.items():
        for end in (end for end in ends if end.arrivals):
            posts = filter(None, map(station.stop_signals, end.ways[0].plain_run()))
            for id in next(posts, []):
                ways.setdefault(id, [f"train {train} from {line} length {length}", _JOURNEY])
    queue = list(ways)
    for at in queue:
        for route in sorted(station.routes_from.get(at, ()), key=lambda row: row.kind == SHUNT):
            steps = [*ways[at], f"route {route.id}", _JOURNEY, f"cancel {route.id}", "wait 1m"]
            last = route.ways[-1]
            for way in (way for edge in last.edge.stretch.edges for way in edge.ways):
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
            *(f"route {first.id}", _JOURNEY),
            *fetch(station, second.entry, two),
            f"route {second.id}",
        ]
    name = next(train_names(station))
    for line in list(station.track.lines)[:4]:
        yield [*steps, f"train {name} from {line}"]
    for water in station.specs(WaterwaySpec):
        sides = zip(water.sides, train_names(station), strict=False)
        yield [*steps, *(f"vessel {n.replace('Train', 'Ship')} from {side}" for side, n in sides)]


@dataclass
class Trial:
    steps: list[str]
    crashed: bool = False
    # The tick at which the train entered; how many steps left it in a route that was free.
    entered: int | None = None
    stranded: int = 0


def upsets(start: Callable[[], Shift], row: RouteSpec) -> Iterator[Trial]:
    """Run trains through a route, and keep trying to take the track from in front of them."""
    yield (first := _upset(start(), row, "12m"))
    if first.entered is not None:
        yield _upset(start(), row, "150m")
        for offset, cancel in ((-1, False), (-3, True), (-1, True), (1, True)):
            yield _upset(start(), row, "12m", max(first.entered + offset, 0), cancel)


def _upset(
    shift: Shift, row: RouteSpec, length: str, begin: int = _TICKS, cancel: bool = False
) -> Trial:
    """Run one train through, and try to move what lies ahead of it.

    The attempts start at the tick `begin`, or once the train has entered. Any sooner, the
    signal would only go back in time for it to stop."""
    planner, station = Planner(shift), shift.station
    route, geometry = shift.plant.routes[row.id], RouteGeometry(station, row)
    run = Trial(planner.steps)
    name = next(train_names(station))
    if not (journey := fetch(station, row.entry, name, length)):
        return run
    # Straight from a line the train comes at speed, and cannot stop for a signal put back.
    early, late = ([], journey[:1]) if len(journey) == 2 else (journey, [])
    for step in early:
        planner.send(step)
    if route.called() is NEVER and not planner.reach(route.at("locked")):
        return run
    for step in late:
        planner.send(step)
    commands = [f"{point.id} {opposite(point.lie)}" for point in reversed(geometry.points)]
    for span in (station.spec(item.id, SpanSpec) for item in geometry.spans):
        if span.lock:
            commands.append(f"{span.lock} unlock")
        commands.append(f"{span.id} raise")
    commands += [
        f"{id} up" for road in geometry.roads for id in station.spec(road.id, CrossingSpec).barriers
    ]
    first, standing = shift.plant.devices[row.sections[0]], 0
    for tick in range(_TICKS):
        planner.send(f"wait {_TICK}s")
        if run.entered is None and first.shown == "occupied":
            run.entered = tick
        if cancel and tick == begin:
            planner.send(f"cancel {row.id}")
        if not run.stranded and route.state == "free" and signs_of_stranding(shift, row):
            run.stranded = len(planner.steps)
        for command in commands if run.entered is not None or tick >= begin else ():
            order = shift.order(command)
            if not shift.accidents and order.steps and order.refusal() is None:
                planner.send(command)
        if route.state != "locked" and shift.field.state_of(name) != "running":
            standing += 1
        if shift.accidents or (standing > 3 and (run.entered is not None or tick > begin)):
            break
    run.crashed = bool(shift.accidents)
    return run


def signs_of_stranding(shift: Shift, row: RouteSpec) -> list[str]:
    """`expect` lines, if the route is free while a train that it admitted is running in it."""
    geometry = RouteGeometry(shift.station, row)
    needed = geometry.stretches[: geometry.needed_length]
    route = shift.plant.routes[row.id]
    for train in shift.field.railway.trains.values() if route.state == "free" else ():
        under = [way.edge.stretch for way, _ in train.ways if way in row.ways]
        if train.state == "running" and (inside := [each for each in under if each in needed]):
            lines = [f"{each.name} is occupied" for each in inside[-1:] if each.detected]
            lines += [f"{train.id} is running", f"{row.id} is free"]
            return [f"expect {line}" for line in lines]
    return []
