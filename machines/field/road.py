"""Roads over the railway: the warning that road users really get, and the cars themselves."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from random import Random
from typing import TYPE_CHECKING

from machines.field.accidents import Accidents
from machines.field.breaches import Breach
from machines.field.faults import Faults
from machines.field.lights import road_stops
from machines.field.motors import Motor
from machines.field.occupancy import Occupancy
from machines.logic.checkpoint import Data
from machines.logic.clock import Call, Clock, saved
from machines.logic.journal import NOTE, Journal
from machines.routes.boundary import Boundary
from stations.kinds import CrossingSpec
from stations.model import Station
from stations.surroundings import RoadApproach, road_approaches
from stations.units import HOUR, SECOND

if TYPE_CHECKING:
    from machines.field.train import Train

_LONGEST_QUEUE = 50  # Further drivers go round another way.
_PULL_AWAY = 2 * SECOND


class RoadCrossing:
    """`on_warning` hears its id when the warning begins or ends, or its barriers come to rest."""

    def __init__(
        self,
        station: Station,
        spec: CrossingSpec,
        clock: Clock,
        journal: Journal,
        boundary: Boundary,
        occupancy: Occupancy,
        motors: Mapping[str, Motor],
        faults: Faults,
        accidents: Accidents,
        seed: int,
        on_warning: Callable[[str], None],
    ) -> None:
        self.spec, self.id, self._track = spec, spec.id, station.track
        self._station = station
        self._clock, self._journal, self._boundary = clock, journal, boundary
        self._occupancy, self._motors, self._faults = occupancy, motors, faults
        self._accidents, self._on_warning = accidents, on_warning
        # Since when the road has really been warned.
        self.warned_since: int | None = None
        # Noted when every warning fails, and kept for as long as that warning is called for.
        self._breach: Breach | None = None
        # Barriers that a fault has kept up during this warning, even if it has since been mended.
        self._hindered: set[str] = set()
        # When each waiting car came, and when each car on the crossing drove on to it.
        self.queue: list[int] = []
        self.cars: list[int] = []
        self.delay = 0
        self._random = Random(f"{seed}/{spec.id}")
        self._next_car: Call | None = None
        self._next_start: Call | None = None
        self._across: list[Call] = []
        pairs = road_approaches(station, spec.id) if spec.automatic else []
        self.approaches = [side for pair in pairs for side in pair]

    @property
    def open_barriers(self) -> list[str]:
        return [id for id in self.spec.barriers if self._motors[id].lie != "down"]

    @property
    def trains(self) -> list[Train]:
        if self.spec.on:
            return self._occupancy.trains_on(self._track.spans[self.spec.on])
        nodes = self._track.crossings[self.id]
        return list(filter(None, map(self._occupancy.covering.get, nodes)))

    def _warns(self) -> bool:
        spec, outputs = self.spec, self._boundary
        if not (spec.lights or spec.bell or spec.barriers):
            return outputs.warning(self.id)
        return bool(
            (spec.lights and road_stops(outputs.aspect(spec.lights)))
            or (spec.bell and outputs.sounding(spec.bell))
            # A barrier's own warning goes on while it is driven down, even if it will not move.
            or any(outputs.warning(id) or outputs.drive(id).direction > 0 for id in spec.barriers)
            or any(self._motors[id].lie != "up" for id in spec.barriers)
        )

    def review(self) -> None:
        if not self._boundary.warning(self.id):
            self._breach, self._hindered = None, set()
        else:
            faulty = self._hindered.union(self._faults.present.keys() & self.spec.barriers)
            self._hindered = faulty.intersection(self.open_barriers)
            lost = None if self._warns() else self._lost_warning()
            self._breach = self._breach or lost or self._lost_barrier()
        if self._warns() == (self.warned_since is not None):
            return
        self.warned_since = self._clock.now if self.warned_since is None else None
        self._on_warning(self.id)
        trains = [train for train in self.trains if not train.wrecked]
        if self.warned_since is None and trains:
            self._accident(f"the warning at {self.id} ended under {trains[0].id}", trains)
        self._start_car()

    def _lost_warning(self) -> Breach | None:
        """The road has no warning. That is a breach only if no one fault would have done it."""
        spec, station = self.spec, self._station

        def causes(id: str) -> set[tuple[str, ...]]:
            """Each set of present faults that is enough to put this warning out."""
            dead = () if self._boundary.powered(id) else station.supplies_of(id)
            sets = (tuple(f for f in ids if f in self._faults.present) for ids in ((id,), dead))
            return set(filter(None, sets))

        warnings = [id for id in (spec.lights, spec.bell, *spec.barriers) if id]
        if flat := self._flat_battery(warnings):
            return flat
        each = [causes(id) for id in warnings]
        if not (spec.automatic and each and all(each)):
            return None
        if all(len(common) > 1 for common in set.intersection(*each)):
            return Breach("two-faults", f"the loss of every warning at {self.id}")
        return None

    def _lost_barrier(self) -> Breach | None:
        """A barrier that the trains work has no power to come down."""
        for id in self.open_barriers if self.spec.automatic else ():
            if self._boundary.powered(id):
                continue
            if flat := self._flat_battery([id]):
                return flat
            if sum(feed in self._faults.present for feed in self._station.supplies_of(id)) > 1:
                return Breach("two-faults", f"the loss of every supply of {id}")
        return None

    def _flat_battery(self, devices: list[str]) -> Breach | None:
        feeds = {feed for id in devices for feed in self._station.supplies_of(id)}
        for id, battery in self._faults.batteries.items():
            if battery.flat and id in feeds:
                return Breach("flat-battery", f"{id} was left to run down")
        return None

    def warning_owed(self) -> int | None:
        """How much longer it must warn before a train may cross; None until it is shut."""
        spec, since = self.spec, self.warned_since
        if not spec.automatic:
            return 0
        if since is None or any(id not in self._faults.present for id in self.open_barriers):
            return None
        return max(since + max(spec.minimum_warning, spec.time_to_cross) - self._clock.now, 0)

    def train_reaches(self, train: Train) -> None:
        minimum = self.spec.minimum_warning
        train.driver.wary, train.driver.slow_for = False, ""
        warned = 0 if self.warned_since is None else self._clock.now - self.warned_since
        text = f"{train.id} reached {self.id} after {warned / SECOND:.1f} s of warning"
        # Lights and bell are all that an automatic crossing can answer for.
        excused = {*self._faults.present, *self._hindered} if self.spec.automatic else set()
        if barriers := [id for id in self.open_barriers if id not in excused]:
            text = f"{train.id} ran on to {self.id} with {barriers[0]} not down"
            self._accident(text, [train], ahead=not self.spec.automatic)
        elif self.warned_since is None:
            self._accident(f"{train.id} reached {self.id} with no warning to the road", [train])
        elif warned < minimum:
            self._accident(f"{text}, short of {minimum / SECOND:g} s", [train])
        elif self.cars:
            self._accident(f"{train.id} hit a car on {self.id}", [train])
        elif self.spec.automatic:
            self._journal.write(NOTE, train.id, text)

    def barrier_moved(self, id: str) -> None:
        if self._motors[id].rate < 0:
            if trains := [train for train in self.trains if not train.wrecked]:
                self._accident(f"{id} rose with {trains[0].id} on the road", trains)
            elif (span := self.spec.on) and self._motors[span].lie != "seated":
                self._accident(f"{id} let road traffic on to the open {span}", [])
        elif self.spec.automatic and not self._motors[id].rate:
            self._on_warning(self.id)
        self.review()

    def _accident(self, text: str, trains: list[Train], ahead: bool = False) -> None:
        self._accidents.report("road", text, self.id, trains, self._breach, ahead)

    def set_traffic(self, on: bool) -> None:
        if self._next_car:
            self._next_car.cancel()
        if on and (rate := self.spec.cars_an_hour):
            gap = round(HOUR / rate * self._random.uniform(0.2, 1.8))
            self._next_car = self._clock.after(max(gap, SECOND), self._car_due)

    def _car_due(self) -> None:
        self.car_arrives()
        self.set_traffic(True)

    def car_arrives(self) -> None:
        if len(self.queue) < _LONGEST_QUEUE:
            self.queue.append(self._clock.now)
        if self._next_start is None or self._next_start.action is None:
            self._start_car()

    def _start_car(self) -> None:
        clock, span = self._clock, self.spec.on
        if self._next_start:
            self._next_start.cancel()
        # No car drives into the side of a train, or off the end of the road.
        in_the_way = self.trains or (span and self._motors[span].lie != "seated")
        if self.queue and self.warned_since is None and not in_the_way:
            self.delay += clock.now - self.queue.pop(0)
            self.cars.append(clock.now)
            self._across.append(clock.after(self.spec.time_to_cross, self._car_across))
            self._next_start = clock.after(_PULL_AWAY, self._start_car)

    def _car_across(self) -> None:
        self.cars.pop(0)
        self._across.pop(0)

    def save(self) -> Data:
        version, words, gauss = self._random.getstate()
        return {
            "breach": list(self._breach or ()),
            "hindered": sorted(self._hindered),
            "warned_since": self.warned_since,
            "queue": list(self.queue),
            "cars": list(self.cars),
            "across": [saved(call) for call in self._across],
            "delay": self.delay,
            "random": [version, list(words), gauss],
            "next_car": saved(self._next_car),
            "next_start": saved(self._next_start),
        }

    def load(self, data: Data) -> None:
        resume = self._clock.resume
        self._breach = Breach(*data["breach"]) if data.get("breach") else None
        self._hindered = set(data.get("hindered", ()))
        self.warned_since = data["warned_since"]
        self.queue, self.cars, self.delay = list(data["queue"]), list(data["cars"]), data["delay"]
        self._across = [call for at in data["across"] if (call := resume(at, self._car_across))]
        version, words, gauss = data["random"]
        self._random.setstate((version, tuple(words), gauss))
        self._next_car = resume(data["next_car"], self._car_due)
        self._next_start = resume(data["next_start"], self._start_car)


class Road:
    def __init__(self, crossings: Iterable[RoadCrossing]) -> None:
        self.crossings = {crossing.id: crossing for crossing in crossings}
        specs = [crossing.spec for crossing in self.crossings.values()]
        self.driver_lights = {s.driver_light: s.id for s in specs if s.driver_light}
        self.on_span = {spec.on: self.crossings[spec.id] for spec in specs if spec.on}
        # For each section in which trains start a warning, the approaches that it is part of.
        self.approaches: dict[str, list[RoadApproach]] = {}
        for side in (side for road in self.crossings.values() for side in road.approaches):
            for id in side.sections:
                self.approaches.setdefault(id, []).append(side)
        # For each device that road users see or hear, its crossing.
        self.warned_by = {
            id: self.crossings[spec.id]
            for spec in specs
            for id in (spec.id, spec.lights, spec.bell, *spec.barriers)
            if id
        }
