"""A track circuit."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.devices.detector import Detector
from machines.logic.device import DETECTION, Device
from machines.logic.guards import Guard
from machines.logic.table import Table, reported, timer

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking

# A circuit that has just cleared is `clearing`: nothing is released until it has stayed clear.
# One that has failed, or is `dead` for want of power, reads occupied but proves no passage.
SECTION = Table(
    "clear",
    reported("shunted", "clear clearing failed dead", "occupied"),
    reported("failed", "clear clearing occupied dead", "failed"),
    reported("dead", "clear clearing occupied failed", "dead"),
    reported("picked-up", "occupied failed dead", "clearing"),
    timer("loss-of-shunt", "clearing", "clear"),
    shown={"clearing": "clear", "failed": "occupied", "dead": "occupied"},
)


class Section(Device):
    table = SECTION
    rank = DETECTION

    def __init__(self, plant: Interlocking, id: str) -> None:
        super().__init__(plant, id)
        if self.option("direction-sensing"):
            says = {"unknown": "gives no direction", "east": "is eastward", "west": "is westward"}
            Detector(self, "heading", says)

    @property
    def clear(self) -> Guard:
        """With a loss-of-shunt time of its own, a circuit counts as clear only after that."""
        return self.steady if self.option("loss-of-shunt") else self.reads_clear

    @property
    def reads_clear(self) -> Guard:
        return self.at("clear", "clearing")

    @property
    def steady(self) -> Guard:
        return self.at("clear")

    @property
    def shunted(self) -> Guard:
        return self.at("occupied")

    def delay(self, trigger: str) -> int:
        own = self.option(trigger)
        return int(self.plant.station.working[trigger] if own is None else own)

    def describe(self) -> str:
        if self.state == "clearing":
            return f"{self.id} has only just cleared"
        return super().describe()

    def alarm(self) -> tuple[int, str] | None:
        return (0, f"track circuit {self.id} has failed") if self.state == "failed" else None
