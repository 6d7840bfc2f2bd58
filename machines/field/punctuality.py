"""How long each train and vessel has been kept waiting, and how each journey ended."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import NamedTuple

from machines.field.train import STOPPED, Train
from machines.field.vessel import Vessel
from machines.logic.checkpoint import Data
from machines.logic.clock import Clock
from stations.units import MINUTE

Mover = Train | Vessel
_KEPT, _SAVED = 5000, 200  # journeys; the totals count them all
NAMED = 10  # trains that the totals name, of each sort


class Journey(NamedTuple):
    """A journey that is over. Times are in milliseconds.

    `delay` is against the last booked time, or the same as `waited` where there was none.
    `as_booked` is false for one that was cancelled, taken away or sent out by the wrong line.
    `wrong_track` is true for one that missed a booked track or line.
    """

    id: str
    kind: str
    ended: int
    delay: int
    waited: int
    as_booked: bool
    finished: bool = True
    wrong_track: bool = False


@dataclass
class Totals:
    """Of all the trains whose journeys are over. `delay` is the sum for those that finished."""

    finished: int = 0
    cancelled: int = 0
    wrong_track: int = 0
    delay: int = 0
    latest: list[tuple[str, int]] = field(default_factory=list)
    misrouted: list[str] = field(default_factory=list)

    def add(self, journey: Journey) -> None:
        self.finished += journey.finished
        self.cancelled += not journey.finished
        self.delay += journey.delay if journey.finished else 0
        if journey.finished and journey.delay >= MINUTE:
            late = [*self.latest, (journey.id, journey.delay)]
            self.latest = sorted(late, key=lambda each: -each[1])[:NAMED]
        if journey.wrong_track:
            self.wrong_track += 1
            self.misrouted = [*self.misrouted, journey.id][-NAMED:]


class Punctuality:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.journeys: deque[Journey] = deque(maxlen=_KEPT)
        self.totals = Totals()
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

    def close(
        self,
        mover: Mover,
        delay: int | None,
        as_booked: bool,
        finished: bool = True,
        wrong_track: bool = False,
    ) -> None:
        kind, waited = "train" if isinstance(mover, Train) else "vessel", self.waited(mover)
        delay, now = waited if delay is None else delay, self._clock.now
        self.record(Journey(mover.id, kind, now, delay, waited, as_booked, finished, wrong_track))
        self.forget(mover)

    def record(self, journey: Journey) -> None:
        self.journeys.append(journey)
        if journey.kind == "train":
            self.totals.add(journey)

    def forget(self, mover: Mover) -> None:
        self._waited.pop(mover, None)
        self._since.pop(mover, None)

    def save(self, movers: Mapping[str, Mover]) -> Data:
        return {
            "journeys": [list(journey) for journey in list(self.journeys)[-_SAVED:]],
            "totals": asdict(self.totals) | {"latest": list(map(list, self.totals.latest))},
            "waited": {id: self._waited[m] for id, m in movers.items() if m in self._waited},
            "since": {id: self._since[m] for id, m in movers.items() if m in self._since},
        }

    def load(self, data: Data, movers: Mapping[str, Mover]) -> None:
        self.journeys = deque((Journey(*each) for each in data["journeys"]), maxlen=_KEPT)
        self.totals = Totals(**data.get("totals", {}))
        self.totals.latest = [(id, delay) for id, delay in self.totals.latest]
        self._waited = {movers[id]: time for id, time in data["waited"].items()}
        self._since = {movers[id]: time for id, time in data["since"].items()}
