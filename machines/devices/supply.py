"""Power: a supply that can fail, and a generator that starts by itself when one does."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.devices.detector import lamp_proving
from machines.logic.device import DETECTION, Device
from machines.logic.guards import Guard
from machines.logic.table import Table, auto, reported, timer

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking

SUPPLY = Table("on", reported("failed", "on", "off"), reported("whole", "off", "on"))
GENERATOR = Table(
    "off",
    auto("start", "off", "starting", "needed"),
    timer("time", "starting", "on"),
    auto("stop", "starting on", "off", "not needed"),
)


class Supply(Device):
    table = SUPPLY
    rank = DETECTION

    def alarm(self) -> tuple[int, str] | None:
        return (0, f"{self.id} has failed") if self.state == "off" else None


class Generator(Device):
    table = GENERATOR
    rank = DETECTION

    def __init__(self, plant: Interlocking, id: str) -> None:
        super().__init__(plant, id)
        self.lamp = lamp_proving(self, "has failed")

    def when_needed(self) -> Guard:
        return self.plant.devices[self.option("backs")].at("off") & self.lamp.at("whole")
