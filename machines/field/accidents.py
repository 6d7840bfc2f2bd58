"""The record of accidents, and whose act each one followed."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING

from machines.field.faults import Faults
from machines.logic.checkpoint import Data
from machines.logic.clock import Clock
from machines.logic.journal import ACCIDENT, Journal

if TYPE_CHECKING:
    from machines.field.train import Train


@dataclass(frozen=True)
class Accident:
    """`act` is the person's act that it followed. With none, the interlocking is at fault."""

    time: int
    kind: str
    ids: tuple[str, ...]
    text: str
    act: str = ""

    def __str__(self) -> str:
        return f"{self.text}, after {self.act}" if self.act else self.text


class Accidents(list[Accident]):
    def __init__(self, clock: Clock, journal: Journal, faults: Faults) -> None:
        super().__init__()
        self._clock, self._journal, self._faults = clock, journal, faults

    def report(
        self, kind: str, text: str, place: str = "", trains: Iterable[Train] = (), act: str = ""
    ) -> None:
        """The trains in it are wrecked where they stand."""
        involved = list(trains)
        acts = [act, *(train.driver.relies_on for train in involved), *self._blind_circuits()]
        ids = tuple(filter(None, (*(train.id for train in involved), place)))
        accident = Accident(self._clock.now, kind, ids, text, next(filter(None, acts), ""))
        self.append(accident)
        self._journal.write(ACCIDENT, ids[0], f"Accident: {accident}")
        for train in involved:
            train.wreck()

    def _blind_circuits(self) -> list[str]:
        faults = self._faults.present.items()
        return [f"the forcing of {id} to clear" for id, kinds in faults if "clear" in kinds]

    def save(self) -> Data:
        return {"reports": [asdict(each) | {"ids": list(each.ids)} for each in self]}

    def load(self, data: Data) -> None:
        self[:] = [Accident(**each | {"ids": tuple(each["ids"])}) for each in data["reports"]]
