"""The record of accidents, and the breach of an assumption that each one followed."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING

from machines.field.breaches import Breach
from machines.logic.checkpoint import Data
from machines.logic.clock import Clock
from machines.logic.journal import ACCIDENT, Journal

if TYPE_CHECKING:
    from machines.field.train import Train

# The cause of an accident that followed no breach. It is a fault in the station or the program.
INTERLOCKING = "interlocking"


@dataclass(frozen=True)
class Accident:
    """`cause` is the id of the assumption that was broken, and `act` says how."""

    time: int
    kind: str
    ids: tuple[str, ...]
    text: str
    act: str = ""
    cause: str = INTERLOCKING

    def __str__(self) -> str:
        return f"{self.text}, after {self.act}" if self.act else self.text


class Accidents(list[Accident]):
    def __init__(self, clock: Clock, journal: Journal) -> None:
        super().__init__()
        self._clock, self._journal = clock, journal

    def report(
        self,
        kind: str,
        text: str,
        place: str = "",
        trains: Iterable[Train] = (),
        breach: Breach | None = None,
        ahead: bool = False,
    ) -> None:
        """The trains in it are wrecked where they stand. Only a breach that was noted on one of
        them counts, or `breach`, which was noted at the place or on a vessel. With `ahead`, the
        first train has run into something, and a signal that cleared for it answers for that."""
        involved = list(trains)
        noted = [list(train.breaches) for train in involved]
        if ahead and involved[0].driver.signalled:
            noted[0] = involved[0].breaches.ahead()
        breach = breach or next((each for breaches in noted for each in breaches), None)
        ids = tuple(filter(None, (*(train.id for train in involved), place)))
        cause, act = breach or (INTERLOCKING, "")
        accident = Accident(self._clock.now, kind, ids, text, act, cause)
        self.append(accident)
        self._journal.write(ACCIDENT, ids[0], f"Accident: {accident}")
        for train in involved:
            train.wreck()

    def save(self) -> Data:
        return {"reports": [asdict(each) | {"ids": list(each.ids)} for each in self]}

    def load(self, data: Data) -> None:
        self[:] = [Accident(**each | {"ids": tuple(each["ids"])}) for each in data["reports"]]
