"""A vessel: how far it has come, and whether it lies at the quay."""

from __future__ import annotations

from math import ceil
from typing import TYPE_CHECKING

from machines.field.breaches import Breach
from machines.field.train import DUE, GONE, RUNNING
from machines.logic.checkpoint import Data
from machines.logic.clock import Call, saved
from machines.logic.journal import NOTE
from stations.units import SECOND

if TYPE_CHECKING:
    from machines.field.water import Waterway

# A vessel's stages, in order. It passes the stop mark only when its signal allows.
COMING, WAITING, ADMITTED, UNDER, LEAVING = "coming", "waiting", "admitted", "under", "leaving"


class Vessel:
    """Its bow is measured from the middle of the span, and is negative on the way in."""

    def __init__(
        self, water: Waterway, id: str, side: str, length: float, speed: float, height: float
    ) -> None:
        self.water, self.id, self.side = water, id, side
        self.length, self.speed, self.height = length, speed, height
        self.stage, self.state = COMING, DUE
        self.waits_for = ""
        self.wrecked = self.moored = self.in_flood = False
        self._mooring: Call | None = None
        self.breach: Breach | None = None
        self._bow, self._time = -water.spec.approach, water.clock.now
        # The stage that it is sailing toward, and the call for when it gets there.
        self._bound_for = WAITING
        self._arrival: Call | None = None

    @property
    def bow(self) -> float:
        if self.state != RUNNING:
            return self._bow
        return self._bow + self.speed * ((self.water.clock.now - self._time) / SECOND)

    def sail_to(self, bow: float, stage: str) -> None:
        self.become(RUNNING, f"is coming from {self.side}" if self.state == DUE else "under way")
        delay = ceil(SECOND * (bow - self.bow) / self.speed)
        self._bound_for, self._arrival = stage, self.water.clock.after(delay, self._arrive)

    def _arrive(self) -> None:
        self.water.reach(self, self._bound_for)

    def run_with_flood(self, further_out: float) -> None:
        """Its master must decide sooner, so it comes into view sooner."""
        self.in_flood = True
        self._bow -= further_out

    def make_for_quay(self, time: int) -> None:
        if not self.moored and not saved(self._mooring):
            self._note("goes to the quay")
            self._mooring = self.water.clock.after(time, self._moor)

    def _moor(self) -> None:
        self.moored = True
        self._note("is moored at the quay, and the fairway is clear of it")
        self.water.review()

    def cast_off(self) -> None:
        if self._mooring:
            self._mooring.cancel()
        if self.moored:
            self._note("casts off")
        self.moored = False

    def _note(self, text: str) -> None:
        self.water.journal.write(NOTE, self.id, f"{self.id} {text}")

    def become(self, state: str, remark: str) -> None:
        water = self.water
        self._bow, self._time = self.bow, water.clock.now
        if state != self.state:
            water.journal.change(self.id, self.state, state, f"{self.id} {remark}")
        self.state = state
        if state != RUNNING and self._arrival:
            self._arrival.cancel()
        if state == GONE and self._mooring:
            self._mooring.cancel()
        water.on_change(self)

    def save(self) -> Data:
        return {
            "id": self.id,
            "side": self.side,
            "length": self.length,
            "speed": self.speed,
            "height": self.height,
            "stage": self.stage,
            "state": self.state,
            "waits_for": self.waits_for,
            "wrecked": self.wrecked,
            "in_flood": self.in_flood,
            "moored": self.moored,
            "mooring": saved(self._mooring),
            "breach": list(self.breach or ()),
            "bow": self._bow,
            "time": self._time,
            "bound_for": self._bound_for,
            "arrival": saved(self._arrival),
        }

    @classmethod
    def loaded(cls, water: Waterway, data: Data) -> Vessel:
        vessel = cls(water, data["id"], data["side"], data["length"], data["speed"], data["height"])
        vessel.stage, vessel.state = data["stage"], data["state"]
        vessel.waits_for, vessel.wrecked = data["waits_for"], data["wrecked"]
        vessel._bow, vessel._time, vessel._bound_for = data["bow"], data["time"], data["bound_for"]
        vessel.breach = Breach(*data["breach"]) if data.get("breach") else None
        vessel._arrival = water.clock.resume(data["arrival"], vessel._arrive)
        vessel.in_flood, vessel.moored = data.get("in_flood", False), data.get("moored", False)
        vessel._mooring = water.clock.resume(data.get("mooring"), vessel._moor)
        return vessel
