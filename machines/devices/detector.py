"""Contacts that the field works: position detection, lamp proving, a photocell."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any, Final, Literal

from machines.devices.plant import Apparatus
from machines.logic.device import DETECTION, S
from machines.logic.table import Table, reported

BETWEEN: Final = "between"
LampState = Literal["whole", "failed"]


@cache
def detector_table(states: tuple[str, ...]) -> Table:
    return Table(states[0], *(reported(state, states, state) for state in states), states=states)


class Detector(Apparatus[S]):
    """Contacts that the field works: position detection, lamp proving, a photocell.

    `says` words each state for a refusal; those in `faults` raise an alarm."""

    rank = DETECTION

    def __init__(
        self, owner: Apparatus[Any], part: str, says: Mapping[S, str], faults: tuple[S, ...] = ()
    ) -> None:
        self.table = detector_table(tuple(says))
        self._says, self._faults = says, faults
        super().__init__(owner.plant, f"{owner.id}/{part}", owner)

    def describe(self) -> str:
        return f"{self.title} {self._says[self.state]}"

    def alarm(self) -> tuple[int, str] | None:
        return (0, self.describe()) if self.state in self._faults else None


def lamp_proving(owner: Apparatus[Any], failure: str = "has lost its lamps") -> Detector[LampState]:
    return Detector(owner, "lamp", {"whole": "is in order", "failed": failure}, ("failed",))
