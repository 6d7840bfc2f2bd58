"""A track circuit."""

from __future__ import annotations

from typing import Literal

from machines.devices.detector import Detector
from machines.devices.plant import Apparatus, Plant
from machines.logic.device import DETECTION
from machines.logic.guards import Guard
from machines.logic.table import Table, reported, timer
from stations.kinds import SectionSpec

SectionState = Literal["clear", "clearing", "occupied", "occupied-failed", "occupied-dead"]


def section_table() -> Table:
    """A circuit that has just cleared is `clearing`: nothing is released until it has stayed clear.
    One that has failed, or is dead for want of power, reads occupied but proves no passage."""
    failed, dead = "occupied-failed", "occupied-dead"
    return Table(
        "clear",
        reported("shunted", ("clear", "clearing", failed, dead), "occupied"),
        reported("failed", ("clear", "clearing", "occupied", dead), failed),
        reported("dead", ("clear", "clearing", "occupied", failed), dead),
        reported("picked-up", ("occupied", failed, dead), "clearing"),
        timer("loss-of-shunt", "clearing", "clear", after=Section.loss_of_shunt_time),
        shown={"clearing": "clear", failed: "occupied", dead: "occupied"},
        states=SectionState,
    )


_HEADINGS: dict[Literal["unknown", "east", "west"], str] = {
    "unknown": "gives no direction",
    "east": "is eastward",
    "west": "is westward",
}


class Section(Apparatus[SectionState]):
    spec: SectionSpec
    rank = DETECTION

    def __init__(self, plant: Plant, id: str) -> None:
        super().__init__(plant, id)
        sensing = self.spec.direction_sensing
        self.heading = Detector(self, "heading", _HEADINGS) if sensing else None

    @property
    def clear(self) -> Guard:
        """With a loss-of-shunt time of its own, a circuit counts as clear only after that."""
        return self.steady if self.spec.loss_of_shunt else self.reads_clear

    @property
    def reads_clear(self) -> Guard:
        return self.at("clear", "clearing")

    @property
    def steady(self) -> Guard:
        return self.at("clear")

    @property
    def shunted(self) -> Guard:
        return self.at("occupied")

    @property
    def faulty(self) -> Guard:
        return self.at("occupied-failed", "occupied-dead")

    def loss_of_shunt_time(self) -> int:
        own = self.spec.loss_of_shunt
        return self.plant.station.working.loss_of_shunt if own is None else own

    def describe(self) -> str:
        if self.state == "clearing":
            return f"{self.id} has only just cleared"
        return super().describe()

    def alarm(self) -> tuple[int, str] | None:
        failed = self.state == "occupied-failed"
        return (0, f"track circuit {self.id} has failed") if failed else None


Section.table = section_table()
