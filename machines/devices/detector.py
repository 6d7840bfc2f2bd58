"""Contacts that the field works: position detection, lamp proving, a photocell."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from machines.logic.device import DETECTION, Device
from machines.logic.table import Table, reported

BETWEEN = "between"


@cache
def detector_table(states: tuple[str, ...]) -> Table:
    return Table(states[0], *(reported(state, states, state) for state in states))


class Detector(Device):
    """`says` words each state for a refusal; those in `faults` raise an alarm."""

    rank = DETECTION

    def __init__(
        self, owner: Device, part: str, says: Mapping[str, str], faults: tuple[str, ...] = ()
    ) -> None:
        self.table = detector_table(tuple(says))
        self._says, self._faults = says, faults
        super().__init__(owner.plant, f"{owner.id}/{part}", owner)

    def describe(self) -> str:
        return f"{self.title} {self._says[self.state]}"

    def alarm(self) -> tuple[int, str] | None:
        return (0, self.describe()) if self.state in self._faults else None


def position_detector(owner: Device, first: str, second: str) -> Detector:
    says = {first: f"is {first}", second: f"is {second}", BETWEEN: "is not detected"}
    return Detector(owner, "position", says)


def lamp_proving(owner: Device, failure: str = "has lost its lamps") -> Detector:
    return Detector(owner, "lamp", {"whole": "is in order", "failed": failure}, ("failed",))
