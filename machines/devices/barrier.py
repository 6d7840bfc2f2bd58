"""A road barrier or gate."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from machines.devices.detector import position_detector
from machines.logic.device import Device
from machines.logic.guards import Guard
from machines.logic.table import Table, auto, command, timer

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking

BARRIER = Table(
    "up",
    command("down", "up raising", "warning", "may_lower"),
    command("up", "warning lowering down", "raising", "may_raise"),
    auto("called-down", "up raising", "warning", "called_down"),
    auto("called-up", "warning lowering down", "raising", "called_up"),
    timer("warning", "warning", "lowering"),
    auto("detected", "lowering", "down", "lies:down"),
    auto("detected", "raising", "up", "lies:up"),
    auto("lost", "down", "lowering", "not lies:down"),
    auto("lost", "up", "raising", "not lies:up"),
    met={"down": "lowering down", "up": "up"},
)
# One device often stands for a pair, and is then named for both.
_PLURAL = re.compile(r"(gates|barriers|booms)$", re.IGNORECASE)


class Barrier(Device):
    table = BARRIER

    def __init__(self, plant: Interlocking, id: str) -> None:
        super().__init__(plant, id)
        self.position = position_detector(self, "up", "down")
        crossing = plant.station.owner(id, "crossing", "barriers")
        assert crossing is not None
        self._crossing = crossing.id

    @property
    def crossing(self) -> Device:
        return self.plant.devices[self._crossing]

    @property
    def drive(self) -> int:
        return {"raising": -1, "lowering": 1}.get(self.state, 0)

    def when_lies(self, position: str) -> Guard:
        return self.position.at(position)

    def when_may_lower(self) -> Guard:
        return self.permits("down")

    def when_may_raise(self) -> Guard:
        return self.permits("up") & self.crossing.guard("may_open")

    def when_called_down(self) -> Guard:
        return self.crossing.guard("train_coming")

    def when_called_up(self) -> Guard:
        return self.crossing.guard("automatic") & self.guard("may_raise")

    def describe(self) -> str:
        return f"{self.id} {'are' if _PLURAL.search(self.id) else 'is'} {self.shown}"

    def alarm(self) -> tuple[int, str] | None:
        text = f"{self.id} {'have' if _PLURAL.search(self.id) else 'has'} not finished {self.state}"
        return (2 * self.option("time"), text) if self.drive else None
