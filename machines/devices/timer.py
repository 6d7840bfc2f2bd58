"""A time element: it runs while a condition holds, and starts afresh when that is broken."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

from machines.devices.plant import Apparatus
from machines.logic.device import DETECTION
from machines.logic.guards import Guard, guard
from machines.logic.table import Table, auto, timer, unless

TimerState = Literal["idle", "running", "expired"]


def timer_table() -> Table:
    return Table(
        "idle",
        auto("start", "idle", "running", Timer.runs),
        auto("reset", "running expired", "idle", unless(Timer.runs)),
        timer("expire", "running", "expired", after=Timer.running_time),
        states=TimerState,
    )


class Timer(Apparatus[TimerState]):
    """A time element: it runs while a condition holds, and starts afresh when that is broken."""

    rank = DETECTION

    def __init__(
        self,
        owner: Apparatus[Any],
        part: str,
        runs: Callable[[], Guard],
        time: int,
        complaint: str = "",
    ) -> None:
        super().__init__(owner.plant, f"{owner.id}/{part}", owner)
        self.part, self._runs, self._time, self._complaint = part, runs, time, complaint

    @guard
    def runs(self) -> Guard:
        """The condition that it times holds."""
        return self._runs()

    def running_time(self) -> int:
        return self._time

    def describe(self) -> str:
        return f"the {self.part} timer of {self.title} is {self.state}"

    def alarm(self) -> tuple[int, str] | None:
        return (0, self._complaint) if self._complaint and self.state == "expired" else None


Timer.table = timer_table()
