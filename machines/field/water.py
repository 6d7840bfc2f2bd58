"""A waterway under a span: its vessels, its level, and the beam across it."""

from __future__ import annotations

from functools import partial
from math import ceil
from typing import TYPE_CHECKING

from machines.field.train import GONE, RUNNING, STOPPED
from machines.logic.clock import Call
from machines.logic.journal import NOTE
from stations.model import Spec
from stations.units import SECOND

if TYPE_CHECKING:
    from machines.field.outside import Field

# A vessel's stages, in order. It passes the stop mark only when its signal allows.
COMING, WAITING, ADMITTED, UNDER, LEAVING = "coming", "waiting", "admitted", "under", "leaving"
_PASSABLE = ("free", "green", "yellow", "green-flashing", "yellow-flashing")
_ASTERN = 20.0  # metres kept behind the vessel ahead


class Vessel:
    """Its bow is measured from the middle of the span, and is negative on the way in."""

    def __init__(self, water: Waterway, id: str, side: str, size: dict[str, float]) -> None:
        self.water, self.id, self.side = water, id, side
        self.length, self.speed, self.height = size["length"], size["speed"], size["height"]
        self.stage, self.state = COMING, "due"
        self.waits_for = ""
        self.wrecked = False
        self._bow, self._time = -float(water.spec["approach"]), water.field.clock.now

    @property
    def bow(self) -> float:
        seconds = (self.water.field.clock.now - self._time) / SECOND
        return self._bow + self.speed * seconds * (self.state == RUNNING)

    def sail_to(self, bow: float, stage: str) -> None:
        self.become(RUNNING, f"is coming from {self.side}" if self.state == "due" else "under way")
        delay = ceil(SECOND * (bow - self.bow) / self.speed)
        self.water.field.clock.after(delay, partial(self.water.reach, self, stage))

    def become(self, state: str, remark: str) -> None:
        field = self.water.field
        self._bow, self._time = self.bow, field.clock.now
        if state != self.state:
            field.plant.journal.change(self.id, self.state, state, f"{self.id} {remark}")
        self.state = state
        field.traffic.noticed(self)


class Waterway:
    def __init__(self, field: Field, spec: Spec) -> None:
        self.field, self.spec, self.id = field, spec, spec.id
        self.span = field.station.devices[spec["span"]]
        self.control = field.station.owner(self.span.id, "span-control", "span")
        self.beam: str | None = self.control["beam"] if self.control else None
        self.vessels: dict[str, Vessel] = {}
        # Metres above the usual level: of the water, and of the water that the beam is set for.
        self.level = self.beam_level = 0.0
        self.beam_forced = False
        self._half = float(spec["width"]) / 2
        self._check: Call | None = None
        self._next_turn: dict[str, Call] = {}

    @property
    def clearance(self) -> float:
        low, high = self.span["clearance-seated"], self.span["clearance-raised"]
        return float(low + (high - low) * self.field.motors[self.span.id].travel - self.level)

    def arrive(self, id: str, side: str, size: dict[str, float | None]) -> None:
        filled = {key: size.get(key) or value for key, value in self.spec["vessel"].items()}
        vessel = self.vessels[id] = Vessel(self, id, side, filled)
        vessel.sail_to(-self._half - self.spec["stop-mark"], WAITING)

    def reach(self, vessel: Vessel, stage: str) -> None:
        if vessel.wrecked or vessel.state == GONE:
            return
        vessel.stage = stage
        if stage == UNDER:
            vessel.sail_to(self._half + vessel.length, LEAVING)
        elif stage == LEAVING:
            vessel.sail_to(max(self.spec["approach"], vessel.bow), GONE)
        elif stage == GONE:
            self.retire(vessel, "has passed")
        self.review()

    def retire(self, vessel: Vessel, remark: str) -> None:
        del self.vessels[vessel.id]
        self.field.remember_gone(vessel.id)
        vessel.become(GONE, remark)

    def salvage(self, vessel: Vessel) -> None:
        self.retire(vessel, "has been taken away")
        self.review()

    def review(self) -> None:
        """Anything that a master or the beam can see may have changed."""
        for vessel in [each for each in self.vessels.values() if each.stage == WAITING]:
            vessel.waits_for = self._obstacle(vessel)
            if vessel.waits_for:
                vessel.become(STOPPED, f"stopped, waiting for {vessel.waits_for}")
            else:
                vessel.stage = ADMITTED
                vessel.sail_to(-self._half, UNDER)
                delay = ceil(SECOND * (vessel.length + _ASTERN) / vessel.speed)
                self._next_turn[vessel.side] = self.field.clock.after(delay, self.review)
        under = [vessel for vessel in self.vessels.values() if vessel.stage == UNDER]
        if self.beam:
            height = self.field.station.devices[self.beam]["height"] + self.beam_level - self.level
            shaded = self.beam_forced or height <= 0 or any(v.height >= height for v in under)
            self.field.plant.detect(f"{self.beam}/cell", "shaded" if shaded else "lit")
        self._watch_headroom([vessel for vessel in under if not vessel.wrecked])

    def _obstacle(self, vessel: Vessel) -> str:
        signal = self.field.plant.devices[self.spec["sides"][vessel.side]]
        fits_under = vessel.height < self.span["clearance-seated"] - self.level
        if signal.state not in _PASSABLE and not fits_under:
            return f"signal {signal.id}"
        if vessel.height >= self.span["clearance-raised"] - self.level:
            return "more headroom than the span can give"
        for other in self.vessels.values():
            if other.stage in (ADMITTED, UNDER) and (other.side != vessel.side or other.wrecked):
                return f"{other.id} to pass"
        turn = self._next_turn.get(vessel.side)
        return "its turn" if turn and turn.action else ""

    def _watch_headroom(self, under: list[Vessel]) -> None:
        if self._check:
            self._check.cancel()
        motor = self.field.motors[self.span.id]
        for vessel in (vessel for vessel in under if vessel.height >= self.clearance):
            how = "came down on" if motor.rate < 0 else "was struck by"
            text = f"{self.span.id} {how} {vessel.id}"
            self.field.accidents.report("ship", text, self.span.id, act=self._act())
            vessel.wrecked, vessel.waits_for = True, "salvage"
            vessel.become(STOPPED, "is disabled under the span")
        room = [self.clearance - vessel.height for vessel in under if not vessel.wrecked]
        rise = self.span["clearance-raised"] - self.span["clearance-seated"]
        if room and motor.rate < 0 and rise > 0:
            delay = max(ceil(min(room) / rise / -motor.rate), 1)
            self._check = self.field.clock.after(delay, self.review)

    def _act(self) -> str:
        devices = self.field.plant.devices
        if self.control and devices[f"{self.control.id}/maintenance"].state == "on":
            return "the maintainer's lowering without a look at the river"
        if self.control and devices[self.span.id].state.startswith("engine"):
            return "lowering by hand without a look at the river"
        return (
            f"{self.beam} was left unadjusted"
            if self.beam and self.level != self.beam_level
            else ""
        )

    def change_level(self, metres: float) -> None:
        self.level += metres
        text = f"{self.id} stands {self.level:+.2f} m from its usual level"
        self.field.plant.journal.write(NOTE, self.id, text)
        if self.beam and self.level != self.beam_level:
            text = f"the water level has changed: {self.beam} must be adjusted"
            self.field.plant.alarms.sound(f"{self.beam}/level", text, self.beam)
        else:
            self.field.plant.alarms.clear(f"{self.beam}/level")
        self.review()

    def adjust_beam(self) -> None:
        self.beam_level = self.level
        self.field.plant.alarms.clear(f"{self.beam}/level")
        self.review()

    def force_beam(self, on: bool) -> None:
        self.beam_forced = on
        self.review()
