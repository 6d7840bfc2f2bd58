"""Run one real train through a route, and try to make the route let go of it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from math import ceil

from machines.field.train import RUNNING, STOPPED, Train
from machines.logic.guards import NEVER
from machines.proof.planner import Planner
from machines.proof.progress import ProofProgress
from machines.proof.route_geometry import RouteGeometry
from machines.proof.staging import JOURNEY, fetch, train_names
from machines.shift.shift import Shift
from stations.braking import EMERGENCY
from stations.graph import Stretch, opposite
from stations.kinds import CrossingSpec, SpanSpec
from stations.table.route import RouteSpec
from stations.units import MINUTE, SECOND, show_duration

_PATIENCE = 30 * MINUTE
_SHORT, _LONG, _SLOW = "length 12m", "length 150m", "length 12m speed 10km/h"
# The parts of its stopping distance at which a train has its signal put back; or the moment when a
# distant has promised it; or the last at which the time release runs out before it gets there.
_PROMISED, _LAST_MOMENT = -1.0, -2.0
_TOO_LATE = (0.95, 0.6, 0.2, _PROMISED, _LAST_MOMENT)
_JUST_BEFORE = 50  # milliseconds


class _Trial:
    """One train, brought to one route's signal."""

    def __init__(self, shift: Shift, row: RouteSpec, progress: ProofProgress) -> None:
        progress.check()
        self.shift, self.row, self.planner = shift, row, Planner(shift)
        self.route, self.geometry = shift.plant.routes[row.id], RouteGeometry(shift.station, row)
        self.name = next(train_names(shift.station))
        self.automatic = self.route.called() is not NEVER

    @property
    def steps(self) -> list[str]:
        return self.planner.steps

    @property
    def train(self) -> Train | None:
        return self.shift.field.railway.trains.get(self.name)

    def send(self, *commands: str) -> bool:
        return all(map(self.planner.send, commands))

    def wait_until(self, done: Callable[[], bool]) -> bool:
        """A train is looked at each second, since it makes no event as it runs along."""
        start, standing = self.shift.now, 0
        while not done() and self.train and not self.shift.accidents:
            # At an automatic signal it may have long to wait.
            standing = standing + 1 if self.train.state == STOPPED and not self.automatic else 0
            if standing > 60 or self.shift.now - start > _PATIENCE:
                break
            self.shift.advance(self.shift.now + SECOND)
        if self.shift.now > start:
            self.steps.append(f"wait {show_duration(self.shift.now - start)}")
        return done()

    def standing(self) -> bool:
        return self.train is not None and self.train.state == STOPPED

    def head_on(self, stretch: Stretch) -> bool:
        return self.train is not None and self.train.stretches[-1:] == [stretch]

    def follow(self, steps: Sequence[str]) -> None:
        for step in steps:
            if step == JOURNEY:
                self.wait_until(lambda: self.train is not None and not self.standing())
                self.wait_until(self.standing)
            else:
                self.send(step)

    def to_signal(self, size: str) -> bool:
        """Bring the train to a stand at the signal."""
        journey = fetch(self.shift.station, self.row.entry, self.name, size)
        self.follow(journey)
        return bool(journey)

    def toward_signal(self, size: str, running: bool = True) -> bool:
        """Clear the signal and start the train toward it: with `running`, before the last leg of
        its journey, so that it comes at speed."""
        journey = fetch(self.shift.station, self.row.entry, self.name, size)
        last = max((n for n, step in enumerate(journey) if step == JOURNEY), default=0)
        turns = journey[-2:-1] == [f"train {self.name} reverse"]
        split = last - 1 if last == 1 or (running and not turns) else len(journey)
        self.follow(journey[:split])
        cleared = self.automatic or self.planner.reach(self.route.at("locked"))
        return bool(journey) and cleared and self.send(*journey[split : split + 1])

    def past_stopping(self, part: float) -> bool:
        """Whether the train has passed the signal, or is within this part of its emergency
        stopping distance."""
        train = self.train
        if train is None or not train.ways:
            return False
        if part == _PROMISED and train.driver.promised == self.row.entry:
            return True
        if part == _LAST_MOMENT:
            room = self._run_during_release(train) + 1.1 * train.speed
        else:
            room = part * train.speed**2 / (2 * EMERGENCY * train.railway.braking)
        return train.ways[-1][0] in self.row.ways or self._to_signal(train, room) < room

    def _to_signal(self, train: Train, most: float) -> float:
        """How far it has to go, or at least `most`."""
        way, start = train.ways[-1]
        distance = start + way.edge.length - train.head
        while distance < most and way is not self.geometry.post:
            if (onward := train.railway.onward(way)) is None:
                return most
            way, distance = onward, distance + onward.edge.length
        return distance

    def _run_during_release(self, train: Train) -> float:
        rate = EMERGENCY * train.railway.braking
        seconds = min(ceil(self.route.time_release() / SECOND), train.speed / rate)
        return train.speed * seconds - rate * seconds**2 / 2

    def wait_for_last_moment(self) -> None:
        if (train := self.train) and train.speed:
            run = self._run_during_release(train)
            spare = self._to_signal(train, run + 2 * train.speed) - run
            if (time := int(SECOND * spare / train.speed) - _JUST_BEFORE) > 0:
                self.send(f"wait {show_duration(time)}")

    def cancel(self) -> None:
        """A collar keeps an automatic signal from setting its route again."""
        self.send(*([f"collar {self.row.entry} on"] if self.automatic else []))
        self.send(f"cancel {self.row.entry}")

    def move_what_lies_ahead(self) -> None:
        """Each second, until the train has stopped or gone."""
        station, geometry = self.shift.station, self.geometry
        commands = [f"{point.id} {opposite(point.lie)}" for point in reversed(geometry.points)]
        for span in (station.spec(item.id, SpanSpec) for item in geometry.spans):
            commands += [*([f"{span.lock} unlock"] if span.lock else []), f"{span.id} raise"]
        for road in (station.spec(item.id, CrossingSpec) for item in geometry.roads):
            commands += [f"{id} up" for id in road.barriers]
        for _ in range(_PATIENCE // SECOND):
            for command in commands:
                order = self.shift.order(command)
                if not self.shift.accidents and order.steps and order.refusal() is None:
                    self.send(command)
            if self.shift.accidents or self.train is None or self.standing():
                return
            self.send("wait 1s")

    def pass_phantom(self) -> None:
        """Make the circuits tell of a train that runs on to the end, though the real one stands."""
        assert self.train is not None
        under = {stretch.name for stretch in self.train.stretches}
        circuits = [each.name for each in self.geometry.stretches if each.detected]
        first = next((n for n, id in enumerate(circuits) if id in under), len(circuits))
        for id, after in pairwise([*circuits[first:], self.row.beyond]):
            if after and after not in under:
                self.send(f"occupy {after}")
            self.send(f"fail {id} flicker" if id in under else f"vacate {id}")
        self.send("wait 2s")


def upsets(
    start: Callable[[], Shift], row: RouteSpec, progress: ProofProgress
) -> Iterator[list[str]]:
    """Steps that end in an accident, from moving things under a train or in its face."""
    for size, part in ((_SHORT, 0.0), (_LONG, 0.0), *((_SHORT, part) for part in _TOO_LATE)):
        trial = _Trial(start(), row, progress)
        if not trial.toward_signal(size):
            trial = _Trial(start(), row, progress)
            if not trial.toward_signal(size, running=False):
                return
        if trial.wait_until(lambda: trial.past_stopping(part)):  # noqa: B023 - called at once
            if part == _LAST_MOMENT:
                trial.wait_for_last_moment()
            if part:
                trial.cancel()
            trial.move_what_lies_ahead()
        if trial.shift.accidents:
            yield trial.steps


def flickers(
    start: Callable[[], Shift], row: RouteSpec, progress: ProofProgress
) -> Iterator[list[str]]:
    """Steps that end in an accident, from one flicker of a circuit under a train."""
    geometry = RouteGeometry(start().station, row)
    for stretch in (each for each in geometry.stretches if each.detected):
        trial = _Trial(start(), row, progress)
        if _stands_on(trial, stretch):
            trial.send(f"fail {stretch.name} flicker", "wait 2s", f"train {trial.name} go")
            trial.move_what_lies_ahead()
        if trial.shift.accidents:
            yield trial.steps


def strandings(
    start: Callable[[], Shift], row: RouteSpec, progress: ProofProgress
) -> Iterator[list[str]]:
    """Steps that may leave a train on the route, or running up to it, with the route free."""
    geometry = RouteGeometry(start().station, row)
    for running in (True, False):
        for stretch in geometry.approach if running else geometry.approach[:1]:
            trial = _Trial(start(), row, progress)
            if trial.toward_signal(_SHORT, running) and _runs_up(trial, stretch):
                trial.cancel()
                yield trial.steps
    for stretch in geometry.stretches[: geometry.needed_length]:
        for cancels in (False, True):
            trial = _Trial(start(), row, progress)
            if _stands_on(trial, stretch):
                yield list(trial.steps)
                if cancels:
                    trial.cancel()
                else:
                    trial.pass_phantom()
                yield from _until_free(trial)
    trial = _Trial(start(), row, progress)
    # A failed lamp keeps even an automatic signal at stop.
    if trial.send(f"fail {row.entry}") and trial.to_signal(_SHORT):
        route = trial.route
        trial.planner.reach(route.points_lie(0), route.spans_secured(0), route.roads_closed(0))
        trial.send(f"authorise {row.entry}")
        trial.wait_until(lambda: trial.head_on(geometry.stretches[0]))
        yield trial.steps


def _runs_up(trial: _Trial, stretch: Stretch) -> bool:
    def coming() -> bool:
        train = trial.train
        alone = train is not None and train.stretches == [stretch]
        return alone and not trial.standing() and trial.route.state == "locked"

    return trial.wait_until(coming)


def _stands_on(trial: _Trial, stretch: Stretch) -> bool:
    # An automatic plant would give a slow train up before it came.
    if not trial.toward_signal(_SHORT if trial.automatic else _SLOW, running=False):
        return False
    if not trial.wait_until(lambda: trial.train is not None and trial.train.stretches == [stretch]):
        return False
    trial.send(f"train {trial.name} hold")
    trial.wait_until(trial.standing)
    # The circuit behind it must count as clear.
    return trial.send("wait 10s") and trial.train is not None


def _until_free(trial: _Trial) -> Iterator[list[str]]:
    if trial.route.state != "free":
        limit = trial.route.time_release() + MINUTE
        trial.planner.wait_for(lambda: trial.route.state == "free", limit)
    yield trial.steps


def shown_stranded(shift: Shift, row: RouteSpec, steps: Sequence[str]) -> list[str] | None:
    """The steps with `expect` lines, if they leave the route free while a train that it admitted
    is in it, or the last of them frees it in the face of one."""
    planner, route = Planner(shift), shift.plant.routes[row.id]
    geometry, trains = RouteGeometry(shift.station, row), shift.field.railway.trains
    if not steps or not all(map(planner.send, steps[:-1])):
        return None
    behind = set(geometry.post.back.plain_run())
    before = [
        [*_where(train, geometry.approach), f"expect {row.entry} is {route.signal.shown}"]
        for train in trains.values()
        if train.state == RUNNING and route.state == "locked" and route.signal.proceeding.holds()
        if train.ways[-1][0].back in behind and train.stretches[-1] in geometry.approach
    ]
    if not planner.send(steps[-1]) or shift.accidents or route.state != "free":
        return None
    free = f"expect {row.id} is free"
    if before and steps[-1].startswith("cancel "):
        return [*steps[:-1], *before[0], steps[-1], free]
    needed = geometry.stretches[: geometry.needed_length]
    for train in trains.values():
        # It must be this route's train, and not one of another that shares the track.
        admitted = all(way in row.ways or way.back in behind for way, _ in train.ways)
        others = (r for r in shift.plant.routes.values() if r.row.entry == row.entry)
        inside = any(way in row.ways and way.edge.stretch in needed for way, _ in train.ways)
        held = any(other.state != "free" for other in others)
        circuits = (shift.plant.devices[each.name] for each in train.stretches if each.detected)
        seen = all(circuit.shown == "occupied" for circuit in circuits)
        if admitted and inside and seen and not held and _was_set(shift, row):
            return [*steps, *_where(train, needed), free]
    return None


def _was_set(shift: Shift, row: RouteSpec) -> bool:
    """A train on an authority that locked nothing is no fault of the route's."""
    return any(event.id == row.id or f"locks route {row.id}" in event.text for event in shift.log)


def _where(train: Train, stretches: list[Stretch]) -> list[str]:
    seen = [each.name for each in train.stretches if each in stretches and each.detected]
    return [
        *(f"expect {id} is occupied" for id in seen[-1:]),
        f"expect {train.id} is {train.state}",
    ]
