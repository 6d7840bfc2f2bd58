"""Power: a supply that can fail, and a generator that starts by itself when one does."""

from __future__ import annotations

from typing import Literal

from machines.devices.detector import Detector, lamp_proving
from machines.devices.plant import Apparatus, Plant
from machines.logic.device import DETECTION
from machines.logic.guards import Guard, guard
from machines.logic.table import Table, auto, reported, timer, unless
from stations.kinds import GeneratorSpec, SupplySpec

SupplyState = Literal["on", "off"]
Charge = Literal["charged", "low", "flat"]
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

    spec: SupplySpec
    rank = DETECTION

    def __init__(self, plant: Plant, id: str) -> None:
        super().__init__(plant, id)
        says: dict[Charge, str] = {
            "charged": "is charged",
            "low": "is running down",
            "flat": "has run down",
        }
        self.charge = Detector(self, "charge", says, ("low",)) if self.spec.charged_by else None

    def alarm(self) -> tuple[int, str] | None:
        if self.state == "on":
            return None
        flat = self.charge is not None and self.charge.state == "flat"
        return 0, f"{self.id} {'has run down' if flat else 'has failed'}"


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
