"""Everything outside the relay room, wired to the interlocking's inputs and outputs."""

from __future__ import annotations

from itertools import count

from machines.devices.barrier import Barrier
from machines.devices.point import Point
from machines.field.accidents import Accidents
from machines.field.circuits import Circuit
from machines.field.faults import Faults
from machines.field.motors import Driven, Motor
from machines.field.neighbours import Neighbours
from machines.field.railway import Railway
from machines.field.road import Road
from machines.field.spans import Spans
from machines.field.traffic import Traffic
from machines.field.train import GONE, Train
from machines.field.water import Vessel, Waterway
from machines.logic.device import Device
from machines.routes.interlocking import Interlocking
from machines.routes.route import Route
from stations.kinds import SUPPLIES
from stations.units import fold

_REMEMBERED = 2000  # names of trains and vessels that have gone


class Field:
    def __init__(self, plant: Interlocking, seed: int = 0) -> None:
        self.plant, self.seed = plant, seed
        self.station, self.clock = plant.station, plant.clock
        self.accidents = Accidents(self)
        self.faults = Faults(self)
        self.motors = {
            d.id: Motor(self, d) for d in plant.devices.values() if isinstance(d, Driven)
        }
        self.circuits = {
            s.name: Circuit(self, s) for s in self.station.track.stretches if s.detected
        }
        self.railway = Railway(self)
        self.neighbours = Neighbours(self)
        self.road = Road(self)
        self.spans = Spans(self)
        self.waterways = {
            spec.id: Waterway(self, spec) for spec in self.station.of_kind("waterway")
        }
        self.sides = {side: w for w in self.waterways.values() for side in w.spec["sides"]}
        self.traffic = Traffic(self)
        self._gone: dict[str, str] = {}
        self._supplies = {spec.id for spec in self.station.of_kind(*SUPPLIES)}
        for crossing in self.road.crossings.values():
            crossing.review()

    @property
    def vessels(self) -> dict[str, Vessel]:
        return {id: v for water in self.waterways.values() for id, v in water.vessels.items()}

    def mover(self, name: str) -> Train | Vessel | None:
        """The train or vessel of this name that is here or on its way."""
        movers: list[Train | Vessel] = [*self.railway.trains.values(), *self.vessels.values()]
        return next((mover for mover in movers if fold(mover.id) == fold(name)), None)

    def state_of(self, name: str) -> str | None:
        mover = self.mover(name)
        return mover.state if mover else GONE if fold(name) in self._gone else None

    def states(self) -> dict[str, str]:
        movers: list[Train | Vessel] = [*self.railway.trains.values(), *self.vessels.values()]
        found = {fold(mover.id): (mover.id, mover.state) for mover in movers}
        return dict(({key: (id, GONE) for key, id in self._gone.items()} | found).values())

    def remember_gone(self, id: str) -> None:
        self._gone.pop(fold(id), None)
        self._gone[fold(id)] = id
        if len(self._gone) > _REMEMBERED:
            del self._gone[next(iter(self._gone))]

    def free_name(self, stem: str) -> str:
        names = (f"{stem}.{number}" if number > 1 else stem for number in count(1))
        return next(name for name in names if not self.mover(name) and not self.station.find(name))

    def react(self) -> bool:
        """Follow the interlocking's outputs until they are still. True if any had changed."""
        changed = False
        while True:
            if self.neighbours.waiting:
                self.neighbours.send()
            if not (changes := self.plant.take_changes()):
                return changed
            changed = True
            for device in changes:
                self._follow(device)
            for water in self.waterways.values():
                water.review()

    def _follow(self, device: Device) -> None:
        id = device.id
        if id in self._supplies:
            for circuit in self.circuits.values():
                circuit.report()
            for each in self.motors.values():
                each.follow()
        elif motor := self.motors.get(id):
            motor.follow()
        elif device.state == "releasing" and isinstance(device.owner, Route):
            for train in self.railway.trains.values():
                if device.owner in train.driver.own_routes():
                    train.driver.relies_on = f"the emergency release of {device.title}"
        if crossing := self.road.warned_by.get(id):
            crossing.review()
        if device.owner is None:
            self.railway.notice(id)

    def motor_moved(self, motor: Motor) -> None:
        if isinstance(motor.device, Point):
            self.railway.point_moved(motor.id)
        elif isinstance(motor.device, Barrier):
            self.road.warned_by[motor.id].barrier_moved(motor.id)
        else:
            self.spans.moved(motor.id)
            for water in self.waterways.values():
                self.clock.after(0, water.review)
