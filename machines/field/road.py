"""Roads over the railway: the warning that road users really get, and the cars themselves."""

from __future__ import annotations

from random import Random
from typing import TYPE_CHECKING

from machines.logic.clock import Call
from machines.logic.journal import NOTE
from stations.model import Spec
from stations.units import HOUR, SECOND

if TYPE_CHECKING:
    from machines.field.outside import Field
    from machines.field.train import Train

_LONGEST_QUEUE = 50  # Further drivers go round another way.
_PULL_AWAY = 2 * SECOND


class RoadCrossing:
    def __init__(self, field: Field, spec: Spec) -> None:
        self.field, self.spec, self.id = field, spec, spec.id
        self.warned_since: int | None = None
        # When each waiting car came, and when each car on the crossing drove on to it.
        self.queue: list[int] = []
        self.cars: list[int] = []
        self.delay = 0
        self._random = Random(f"{field.seed}/{spec.id}")
        self._next_car: Call | None = None
        self._next_start: Call | None = None

    @property
    def open_barriers(self) -> list[str]:
        return [id for id in self.spec["barriers"] if self.field.motors[id].lie != "down"]

    @property
    def trains(self) -> list[Train]:
        if self.spec["on"]:
            return self.field.spans.trains_on(self.spec["on"])
        nodes = self.field.station.track.crossings[self.id]
        return list(filter(None, map(self.field.railway.covering.get, nodes)))

    def _warns(self) -> bool:
        spec, devices = self.spec, self.field.plant.devices
        if not (spec["lights"] or spec["bell"] or spec["barriers"]):
            return devices[self.id].state == "warning"
        return bool(
            (spec["lights"] and devices[spec["lights"]].state.startswith("red"))
            or (spec["bell"] and devices[spec["bell"]].state == "on")
            or any(devices[id].state == "warning" for id in spec["barriers"])
            or any(self.field.motors[id].lie != "up" for id in spec["barriers"])
        )

    def review(self) -> None:
        if self._warns() == (self.warned_since is not None):
            return
        self.warned_since = self.field.clock.now if self.warned_since is None else None
        self.field.railway.notice(self.id)
        trains = [train for train in self.trains if not train.wrecked]
        if self.warned_since is None and trains:
            self._accident(f"the warning at {self.id} ended under {trains[0].id}", trains)
        self._start_car()

    def warning_owed(self) -> int | None:
        """How much longer it must warn before a train may cross; None if it is not warning."""
        minimum: int = self.spec["minimum-warning"]
        if not self.spec["automatic"] or not minimum:
            return 0
        since = self.warned_since
        return None if since is None else max(since + minimum - self.field.clock.now, 0)

    def train_reaches(self, train: Train) -> None:
        field, minimum = self.field, self.spec["minimum-warning"]
        train.driver.wary, train.driver.slow_for = False, ""
        warned = 0 if self.warned_since is None else field.clock.now - self.warned_since
        text = f"{train.id} reached {self.id} after {warned / SECOND:.1f} s of warning"
        # Lights and bell are all that an automatic crossing can answer for.
        excused = field.faults.present if self.spec["automatic"] else {}
        if barriers := [id for id in self.open_barriers if id not in excused]:
            self._accident(f"{train.id} ran on to {self.id} with {barriers[0]} not down", [train])
        elif self.warned_since is None:
            self._accident(f"{train.id} reached {self.id} with no warning to the road", [train])
        elif warned < minimum:
            self._accident(f"{text}, short of {minimum / SECOND:g} s", [train])
        elif self.cars:
            self._accident(f"{train.id} hit a car on {self.id}", [train])
        elif self.spec["automatic"]:
            field.plant.journal.write(NOTE, train.id, text)

    def barrier_moved(self, id: str) -> None:
        if self.field.motors[id].rate < 0:
            if trains := [train for train in self.trains if not train.wrecked]:
                self._accident(f"{id} rose with {trains[0].id} on the road", trains)
            elif (span := self.spec["on"]) and self.field.motors[span].lie != "seated":
                self._accident(f"{id} let road traffic on to the open {span}", [])
        self.review()

    def _accident(self, text: str, trains: list[Train]) -> None:
        crossing = self.field.plant.devices[self.id]
        commanded = crossing.state == "warning" and not self.spec["barriers"]
        long_enough = self.field.clock.now - crossing.since >= self.spec["minimum-warning"]
        act = f"the loss of every warning at {self.id}" if commanded and long_enough else ""
        self.field.accidents.report("road", text, self.id, trains, act)

    def set_traffic(self, on: bool) -> None:
        if self._next_car:
            self._next_car.cancel()
        if on and (rate := self.spec["cars-an-hour"]):
            gap = round(HOUR / rate * self._random.uniform(0.2, 1.8))
            self._next_car = self.field.clock.after(max(gap, SECOND), self._car_due)

    def _car_due(self) -> None:
        self.car_arrives()
        self.set_traffic(True)

    def car_arrives(self) -> None:
        if len(self.queue) < _LONGEST_QUEUE:
            self.queue.append(self.field.clock.now)
        if self._next_start is None or self._next_start.action is None:
            self._start_car()

    def _start_car(self) -> None:
        clock, span = self.field.clock, self.spec["on"]
        if self._next_start:
            self._next_start.cancel()
        # No car drives into the side of a train, or off the end of the road.
        in_the_way = self.trains or (span and self.field.motors[span].lie != "seated")
        if self.queue and self.warned_since is None and not in_the_way:
            self.delay += clock.now - self.queue.pop(0)
            self.cars.append(clock.now)
            clock.after(self.spec["time-to-cross"], self._car_across)
            self._next_start = clock.after(_PULL_AWAY, self._start_car)

    def _car_across(self) -> None:
        self.cars.pop(0)


class Road:
    def __init__(self, field: Field) -> None:
        specs = field.station.of_kind("crossing")
        self.crossings = {spec.id: RoadCrossing(field, spec) for spec in specs}
        self.driver_lights = {s["driver-light"]: s.id for s in specs if s["driver-light"]}
        self.on_span = {spec["on"]: self.crossings[spec.id] for spec in specs if spec["on"]}
        # For each device that road users see or hear, its crossing.
        self.warned_by = {
            id: self.crossings[spec.id]
            for spec in specs
            for id in (spec.id, spec["lights"], spec["bell"], *spec["barriers"])
            if id
        }
