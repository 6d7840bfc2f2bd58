"""Breaking and mending equipment."""

from __future__ import annotations

from collections.abc import Mapping

from machines.field.batteries import Battery
from machines.field.circuits import Circuit
from machines.field.motors import Motor
from machines.logic.checkpoint import Data
from machines.routes.boundary import Boundary
from stations.kinds import KINDS, SignalSpec
from stations.model import Station

FAULTS = {name: kind.faults for name, kind in KINDS.items() if kind.faults}
SYNONYMS = {"detection": "undetected", "dark": "lamp", "lamps": "lamp", "no-shunt": "clear"}


class Faults:
    def __init__(
        self,
        station: Station,
        boundary: Boundary,
        motors: Mapping[str, Motor],
        circuits: Mapping[str, Circuit],
        batteries: Mapping[str, Battery],
    ) -> None:
        self._station, self._boundary = station, boundary
        self._motors, self._circuits, self.batteries = motors, circuits, batteries
        self.present: dict[str, tuple[str, ...]] = {}

    def fail(self, id: str, fault: str) -> None:
        if fault == "red" and "red" in self.present.get(id, ()):
            fault = "lamp"  # The second of two.
        if fault != "flicker":
            self.present[id] = tuple(dict.fromkeys((*self.present.get(id, ()), fault)))
        elif id in self.present:
            return  # A circuit that has failed outright has nothing to flicker with.
        self._apply(id, fault)

    def repair(self, id: str) -> None:
        self.present.pop(id, None)
        self._apply(id, "")

    def _apply(self, id: str, fault: str) -> None:
        present = self.present.get(id, ())
        if motor := self._motors.get(id):
            motor.stuck, motor.undetected = "stuck" in present, "undetected" in present
            motor.follow()
        elif circuit := self._circuits.get(id):
            circuit.set_fault(fault)
        elif battery := self.batteries.get(id):
            battery.broken = bool(fault)
            battery.follow()
        elif isinstance(spec := self._station.devices[id], SignalSpec) and spec.two_reds:
            self._boundary.report_doubled_red(id, both="red" not in present)
            self._boundary.report_lamp(id, whole="lamp" not in present)
        elif spec.kind == "supply":
            self._boundary.report_supply(id, live=not fault)
        else:
            self._boundary.report_lamp(id, whole=not fault)

    def save(self) -> Data:
        return {"present": [[id, list(faults)] for id, faults in self.present.items()]}

    def load(self, data: Data) -> None:
        self.present = {id: tuple(faults) for id, faults in data["present"]}
