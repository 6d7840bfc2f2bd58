"""The bolt that holds a seated span, and the clutch of the span's reserve engine."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.devices.detector import position_detector
from machines.logic.device import Device
from machines.logic.guards import Guard
from machines.logic.table import Table, auto, command

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking

SPAN_LOCK = Table(
    "locked",
    command("unlock", "locked locking", "unlocking", "may_unlock"),
    command("lock", "unlocked unlocking", "locking", "may_lock"),
    auto("detected", "unlocking", "unlocked", "lies:unlocked"),
    auto("detected", "locking", "locked", "lies:locked"),
    auto("lost", "locked", "locking", "not lies:locked"),
    auto("lost", "unlocked", "unlocking", "not lies:unlocked"),
    met={"unlock": "unlocked", "lock": "locked"},
)
CLUTCH = Table(
    "disengaged",
    command("engage", "disengaged", "engaged", "may_engage"),
    command("disengage", "engaged", "disengaged", "may_disengage"),
)


def _span_of(device: Device, option: str) -> Device:
    spec = device.plant.station.owner(device.id, "span", option)
    assert spec is not None
    return device.plant.devices[spec.id]


class SpanLock(Device):
    table = SPAN_LOCK

    def __init__(self, plant: Interlocking, id: str) -> None:
        super().__init__(plant, id)
        self.position = position_detector(self, "locked", "unlocked")

    @property
    def drive(self) -> int:
        return {"locking": -1, "unlocking": 1}.get(self.state, 0)

    def when_lies(self, position: str) -> Guard:
        return self.position.at(position)

    def when_may_unlock(self) -> Guard:
        return self.permits("unlock") & _span_of(self, "lock").guard("given_up")

    def when_may_lock(self) -> Guard:
        return self.permits("lock") & _span_of(self, "lock").at("seated")

    def alarm(self) -> tuple[int, str] | None:
        text = f"{self.id} has not finished {self.state}"
        return (2 * self.option("time"), text) if self.drive else None


class Clutch(Device):
    table = CLUTCH

    def when_may_engage(self) -> Guard:
        key = self.plant.devices[self.option("key")]
        return self.permits("engage") & key.at("out") & _span_of(self, "clutch").guard("may:raise")

    def when_may_disengage(self) -> Guard:
        return self.plant.rule(self.id, "disengage")
