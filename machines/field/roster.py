"""The trains and vessels that are here or on their way, and the names of those that have gone."""

from __future__ import annotations

from itertools import count
from typing import TYPE_CHECKING

from machines.field.train import GONE, Train
from machines.logic.checkpoint import Data
from stations.model import Station
from stations.units import name_key

if TYPE_CHECKING:
    from machines.field.vessel import Vessel

_REMEMBERED = 2000  # names of trains and vessels that have gone


class Roster:
    def __init__(self, station: Station) -> None:
        self._station = station
        self.trains: dict[str, Train] = {}
        self.vessels: dict[str, Vessel] = {}
        self._gone: dict[str, str] = {}

    def _present(self) -> list[Train | Vessel]:
        return [*self.trains.values(), *self.vessels.values()]

    def find(self, name: str) -> Train | Vessel | None:
        return next(
            (mover for mover in self._present() if name_key(mover.id) == name_key(name)), None
        )

    def state_of(self, name: str) -> str | None:
        if mover := self.find(name):
            return mover.state
        return GONE if name_key(name) in self._gone else None

    def states(self) -> dict[str, str]:
        gone = {key: (id, GONE) for key, id in self._gone.items()}
        present = {name_key(mover.id): (mover.id, mover.state) for mover in self._present()}
        return dict((gone | present).values())

    def remember_gone(self, id: str) -> None:
        self._gone.pop(name_key(id), None)
        self._gone[name_key(id)] = id
        if len(self._gone) > _REMEMBERED:
            del self._gone[next(iter(self._gone))]

    def free_name(self, stem: str) -> str:
        names = (f"{stem}.{number}" if number > 1 else stem for number in count(1))
        return next(name for name in names if not self.find(name) and not self._station.find(name))

    def save(self) -> Data:
        return {"gone": list(self._gone.values())}

    def load(self, data: Data) -> None:
        """It is left with no trains or vessels: their owners put those back."""
        self.trains.clear()
        self.vessels.clear()
        self._gone = {name_key(id): id for id in data["gone"]}
