"""Power: a supply that can fail, and a generator that starts by itself when one does."""

from __future__ import annotations

from typing import Literal

from machines.devices.detector import lamp_proving
from machines.devices.plant import Apparatus, Plant
from machines.logic.device import DETECTION
from machines.logic.guards import Guard, guard
from machines.logic.table import Table, auto, reported, timer, unless
from stations.kinds import GeneratorSpec

SupplyState = Literal["on", "off"]
GeneratorState = Literal["off", "starting", "on"]


def supply_table() -> Table:
    return Table(
        "on", reported("failed", "on", "off"), reported("whole", "off", "on"), states=SupplyState
    )


def generator_table() -> Table:
    return Table(
        "off",
        auto("start", "off", "starting", Generator.needed),
        timer("time", "starting", "on", after=Generator.starting_time),
        auto("stop", "starting on", "off", unless(Generator.needed)),
        states=GeneratorState,
    )


class Supply(Apparatus[SupplyState]):
    """Power that can fail."""

    rank = DETECTION

    def alarm(self) -> tuple[int, str] | None:
        return (0, f"{self.id} has failed") if self.state == "off" else None


class Generator(Apparatus[GeneratorState]):
    """Starts by itself when the supply that it backs fails."""

    spec: GeneratorSpec
    rank = DETECTION

    def __init__(self, plant: Plant, id: str) -> None:
        super().__init__(plant, id)
        self.lamp = lamp_proving(self, "has failed")

    def starting_time(self) -> int:
        return self.spec.time

    @guard
    def needed(self) -> Guard:
        """The supply that it backs has failed, and it is itself in order."""
        return self.plant.get(self.spec.backs, Supply).at("off") & self.lamp.at("whole")


Supply.table = supply_table()
Generator.table = generator_table()
