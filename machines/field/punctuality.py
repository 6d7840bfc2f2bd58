"""How long each train and vessel has been kept waiting, and how each journey ended."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from typing import NamedTuple

from machines.field.train import STOPPED, Train
from machines.field.water import Vessel
from machines.logic.checkpoint import Data
from machines.logic.clock import Clock

Mover = Train | Vessel
_KEPT = 5000


class Journey(NamedTuple):
    """A journey that is over. Times are in milliseconds.

    `delay` is against the last booked time, or the same as `waited` where there was none.
    `as_booked` is false for one that was cancelled, taken away or sent out by the wrong line.
    """

    id: str
    kind: str
    ended: int
    delay: int
    waited: int
    as_booked: bool


class Punctuality:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.journeys: deque[Journey] = deque(maxlen=_KEPT)
        self._waited: dict[Mover, int] = {}
        self._since: dict[Mover, int] = {}

    def waited(self, mover: Mover) -> int:
        """Its time at a stand so far, less what its own working called for."""
        now = self._clock.now
        return self._waited.get(mover, 0) + now - self._since.get(mover, now)

    def note(self, mover: Mover) -> None:
        self._waited[mover] = self.waited(mover)
        self._since.pop(mover, None)
        own_doing = isinstance(mover, Train) and (mover.driver.stands_for or not mover.engine)
        if mover.state == STOPPED and not own_doing:
            self._since[mover] = self._clock.now

    def close(self, mover: Mover, delay: int | None, as_booked: bool) -> None:
        kind, waited = "train" if isinstance(mover, Train) else "vessel", self.waited(mover)
        self.record(mover.id, kind, waited if delay is None else delay, waited, as_booked)
        self.forget(mover)

    def record(self, id: str, kind: str, delay: int, waited: int, as_booked: bool) -> None:
        self.journeys.append(Journey(id, kind, self._clock.now, delay, waited, as_booked))

    def forget(self, mover: Mover) -> None:
        self._waited.pop(mover, None)
        self._since.pop(mover, None)

    def save(self, movers: Mapping[str, Mover]) -> Data:
        return {
            "journeys": [list(journey) for journey in self.journeys],
            "waited": {id: self._waited[m] for id, m in movers.items() if m in self._waited},
            "since": {id: self._since[m] for id, m in movers.items() if m in self._since},
        }

    def load(self, data: Data, movers: Mapping[str, Mover]) -> None:
        self.journeys = deque((Journey(*each) for each in data["journeys"]), maxlen=_KEPT)
        self._waited = {movers[id]: time for id, time in data["waited"].items()}
        self._since = {movers[id]: time for id, time in data["since"].items()}
