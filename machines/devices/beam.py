"""A beam of light across the water under a span, to find boats."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.devices.detector import Detector, lamp_proving
from machines.logic.device import Device
from machines.logic.guards import Guard
from machines.logic.table import Table, auto

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking

BEAM = Table(
    "off",
    auto("switch-off", "clear broken", "off", "not wanted"),
    auto("break", "off clear", "broken", "dark"),
    auto("restore", "off broken", "clear", "seen"),
)


class Beam(Device):
    table = BEAM

    def __init__(self, plant: Interlocking, id: str) -> None:
        super().__init__(plant, id)
        self.lamp = lamp_proving(self, "has lost its lamp")
        self.cell = Detector(self, "cell", {"lit": "is clear", "shaded": "is broken"})

    def when_wanted(self) -> Guard:
        control = self.plant.station.owner(self.id, "span-control", "beam")
        assert control is not None
        return self.plant.devices[control.id].at("warning", "pending", "down")

    def when_seen(self) -> Guard:
        light = self.lamp.at("whole") & self.plant.powered(self.id)
        return self.guard("wanted") & light & self.cell.at("lit")

    def when_dark(self) -> Guard:
        return self.guard("wanted") & self.guard("not seen")
