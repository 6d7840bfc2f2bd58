"""A time element: it runs while a condition holds, and starts afresh when that is broken."""

from __future__ import annotations

from machines.logic.device import DETECTION, Device
from machines.logic.guards import Guard
from machines.logic.table import Table, auto, timer

TIMER = Table(
    "idle",
    auto("start", "idle", "running", "runs"),
    auto("reset", "running expired", "idle", "not runs"),
    timer("expire", "running", "expired"),
)


class Timer(Device):
    """It runs while the guard `runs` of its owner holds."""

    table = TIMER
    rank = DETECTION

    def __init__(self, owner: Device, part: str, runs: str, time: int, complaint: str = "") -> None:
        super().__init__(owner.plant, f"{owner.id}/{part}", owner)
        self.part, self._runs, self._time, self._complaint = part, runs, time, complaint

    def when_runs(self) -> Guard:
        assert self.owner is not None
        return self.owner.guard(self._runs)

    def delay(self, trigger: str) -> int:
        return self._time

    def describe(self) -> str:
        return f"the {self.part} timer of {self.title} is {self.state}"

    def alarm(self) -> tuple[int, str] | None:
        return (0, self._complaint) if self._complaint and self.state == "expired" else None
