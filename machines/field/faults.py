"""Breaking and mending equipment."""

from __future__ import annotations

from typing import TYPE_CHECKING

from stations.kinds import POINTS, STOP_SIGNALS

if TYPE_CHECKING:
    from machines.field.outside import Field

_LIT = (*STOP_SIGNALS, "distant", "repeater", "canal-signal", "light", "beam")
# The ways in which each kind can fail. The first is meant when none is named.
FAULTS: dict[str, tuple[str, ...]] = {
    "section": ("occupied", "flicker", "clear"),
    **dict.fromkeys(POINTS, ("undetected", "stuck")),
    **dict.fromkeys(("barrier", "span", "span-lock"), ("stuck", "undetected")),
    **dict.fromkeys(_LIT, ("lamp",)),
    **dict.fromkeys(("sounder", "generator", "supply"), ("off",)),
}
SYNONYMS = {"detection": "undetected", "dark": "lamp", "lamps": "lamp", "no-shunt": "clear"}


class Faults:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.present: dict[str, tuple[str, ...]] = {}

    def fail(self, id: str, fault: str) -> None:
        if fault != "flicker":
            self.present[id] = tuple(dict.fromkeys((*self.present.get(id, ()), fault)))
        elif id in self.present:
            return  # A circuit that has failed outright has nothing to flicker with.
        self._apply(id, fault)

    def repair(self, id: str) -> None:
        self.present.pop(id, None)
        self._apply(id, "")

    def _apply(self, id: str, fault: str) -> None:
        field, present = self.field, self.present.get(id, ())
        if motor := field.motors.get(id):
            motor.stuck, motor.undetected = "stuck" in present, "undetected" in present
            motor.follow()
        elif circuit := field.circuits.get(id):
            circuit.set_fault(fault)
        else:
            contact = id if field.station.devices[id].kind == "supply" else f"{id}/lamp"
            field.plant.detect(contact, "failed" if fault else "whole")
