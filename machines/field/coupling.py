"""Parting an engine from its vehicles, and joining them again."""

from __future__ import annotations

from collections import deque

from machines.field.motion import Phase
from machines.field.train import STOPPED, Train
from machines.logic.journal import NOTE

_REACH = 15.0  # metres over which the shunter will call an engine on to couple
CARS = "-cars"  # follows a train's name, for the vehicles that it leaves


def _cut(train: Train, source: Train, head: float, length: float) -> None:
    ways = source.ways
    train.ways = deque((w, s) for w, s in ways if s < head and s + w.edge.length >= head - length)
    train.phase, train.length = Phase(train.clock.now, head), length


def _why_not_ready(train: Train) -> str:
    if not train.engine:
        return "it has no engine"
    if not train.ways or not train.phase.standing:
        return "it is not standing in the station"
    (last, end), (_, start) = train.ways[-1], train.ways[0]
    outside = train.head > end + last.edge.length or train.head - train.length < start
    return "part of it is outside the station" if outside else ""


def reach(train: Train) -> float:
    return _REACH * train.railway.station.margin


def why_not_uncouple(train: Train) -> str:
    station = train.railway.station
    least = station.options.trains.engine_length + 5.0 * station.margin
    return _why_not_ready(train) or ("it is a light engine" if train.length < least else "")


def uncouple(train: Train) -> None:
    """The engine keeps the train's name."""
    engine = train.railway.station.options.trains.engine_length
    _part(train, engine, train.engine == "head", f"{train.id}{CARS}")


def why_not_divide(train: Train, rear: float) -> str:
    too_short = f"it is only {train.length:g} m long" if rear >= train.length else ""
    return _why_not_ready(train) or too_short


def divide(train: Train, rear: float, name: str) -> None:
    """The front part keeps the train's name. The rear stands until a crew comes for it."""
    _part(train, train.length - rear, True, name or f"{train.id}{CARS}")
    train.engine = "head"


def _part(train: Train, kept: float, leading: bool, name: str) -> None:
    railway = train.railway
    head, rest = train.head, train.length - kept
    cars = Train(railway, railway.roster.free_name(name), train.line, rest, train.top_speed)
    cars.engine, cars.driver.routes = "", list(train.driver.routes)
    railway.occupancy.remove(train)
    _cut(cars, train, head - kept if leading else head, rest)
    _cut(train, train, head if leading else head - rest, kept)
    railway.trains[cars.id] = cars
    cars.breaches.take_over(train.breaches)
    for part in (train, cars):
        railway.occupancy.add(part)
    railway.journal.write(NOTE, train.id, f"{train.id} has uncoupled from {cars.id}")
    cars.become(STOPPED, "is left standing")
    train.driver.start_afresh()
    train.wake()


def _ahead(train: Train) -> tuple[Train | None, float]:
    railway = train.railway
    way, start = train.ways[-1]
    distance = start - train.head
    while distance <= reach(train):
        other, gap = railway.nearest(train, way, -distance)
        if other:
            return (
                (other, gap)
                if gap <= reach(train) and not _cannot_be_coupled(other)
                else (None, 0.0)
            )
        distance += way.edge.length
        if way.end.kind not in ("mark", "joint") or railway.stop_signals[way]:
            break
        way = way.exits()[0][0]
    return None, 0.0


def _cannot_be_coupled(other: Train) -> bool:
    return other.wrecked or not other.phase.standing


def _partner(train: Train) -> tuple[Train | None, float, bool]:
    """What it can couple to, how far off, and whether that is behind it."""
    other, gap = _ahead(train)
    if other:
        return other, gap, False
    phase = train.phase
    train.turn()
    other, gap = _ahead(train)
    train.turn()
    train.phase = phase
    return other, gap, True


def is_boxed_in(train: Train, backward: bool) -> bool:
    """Its own track ends that way at a buffer stop, or has another vehicle in it."""
    first = train.ways[0][0].back if backward else train.ways[-1][0]
    position = train.extent(first)[1]
    for way in first.plain_run():
        if way.edge.stretch is not first.edge.stretch:
            break
        if train.railway.nearest(train, way, position if way is first else 0.0)[0]:
            return True
        if way.end.kind not in ("mark", "joint"):
            return way.end.kind == "buffer"
    return False


def why_not_couple(train: Train) -> str:
    return _why_not_ready(train) or (
        "" if _partner(train)[0] else f"nothing stands within {reach(train):g} m"
    )


def couple(train: Train) -> None:
    """The joined train takes this one's name, and stands until it is told to go or reverse."""
    other, gap, behind = _partner(train)
    assert other is not None
    railway = train.railway
    if behind:
        train.turn()
    train.shift_by(max(gap, 0.0))
    last, start = train.ways[-1]
    following = railway.onward(last)
    if not any(way is last or way is following for way, _ in other.ways):
        other.turn()
    for part in (train, other):
        railway.occupancy.remove(part)
    offset = start + last.edge.length
    for way, _ in other.ways:
        if way is not last:
            train.ways.append((way, offset))
            offset += way.edge.length
    other.ways.clear()
    light = train.length <= railway.station.options.trains.engine_length
    train.phase = Phase(train.clock.now, train.head + other.length)
    train.length += other.length
    train.engine = "tail" if light else train.engine
    railway.occupancy.add(train)
    if behind:
        train.turn()
    train.driver.routes += other.driver.routes
    train.breaches.take_over(other.breaches)
    railway.retire(other, f"is coupled to {train.id}")
    train.driver.start_afresh()
    train.driver.held = True
    train.wake()
