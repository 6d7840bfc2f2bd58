"""A waterway under a span: its vessels, its level, and the beam across it."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil

from machines.field.accidents import Accidents
from machines.field.breaches import Breach
from machines.field.lights import master_passes
from machines.field.motors import Motor
from machines.field.roster import Roster
from machines.field.train import DUE, GONE, RUNNING, STOPPED
from machines.logic.checkpoint import Data
from machines.logic.clock import Call, Clock, saved
from machines.logic.journal import NOTE, Journal
from machines.routes.boundary import Boundary
from stations.kinds import BeamSpec, SpanControlSpec, SpanSpec, WaterwaySpec
from stations.model import Station
from stations.units import SECOND

# A vessel's stages, in order. It passes the stop mark only when its signal allows.
COMING, WAITING, ADMITTED, UNDER, LEAVING = "coming", "waiting", "admitted", "under", "leaving"
_ASTERN = 20.0  # metres kept behind the vessel ahead
_GAUGE = 0.001  # metres, the least that a level is read to


class Vessel:
    """Its bow is measured from the middle of the span, and is negative on the way in."""

    def __init__(
        self, water: Waterway, id: str, side: str, length: float, speed: float, height: float
    ) -> None:
        self.water, self.id, self.side = water, id, side
        self.length, self.speed, self.height = length, speed, height
        self.stage, self.state = COMING, DUE
        self.waits_for = ""
        self.wrecked = False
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

    def become(self, state: str, remark: str) -> None:
        water = self.water
        self._bow, self._time = self.bow, water.clock.now
        if state != self.state:
            water.journal.change(self.id, self.state, state, f"{self.id} {remark}")
        self.state = state
        if state != RUNNING and self._arrival:
            self._arrival.cancel()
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
        return vessel


class Waterway:
    """`on_change` hears of a vessel that has started, stopped or gone."""

    def __init__(
        self,
        station: Station,
        spec: WaterwaySpec,
        clock: Clock,
        journal: Journal,
        boundary: Boundary,
        roster: Roster,
        motor: Motor,
        accidents: Accidents,
        on_change: Callable[[Vessel], None],
    ) -> None:
        self.spec, self.id, self._station = spec, spec.id, station
        self.clock, self.journal, self.on_change = clock, journal, on_change
        self._boundary, self._roster = boundary, roster
        self._motor, self._accidents = motor, accidents
        self.span = station.spec(spec.span, SpanSpec)
        self.control = station.owner_of(spec.span, SpanControlSpec)
        self.beam = self.control.beam if self.control else None
        # Metres above the usual level: of the water, and of the water that the beam is set for.
        self.level = self.beam_level = 0.0
        self.beam_forced = False
        self._half = spec.width / 2
        self._check: Call | None = None
        self._next_turn: dict[str, Call] = {}

    @property
    def vessels(self) -> dict[str, Vessel]:
        return {id: vessel for id, vessel in self._roster.vessels.items() if vessel.water is self}

    @property
    def clearance(self) -> float:
        low, high = self.span.clearance_seated, self.span.clearance_raised
        return low + (high - low) * self._motor.travel - self.level

    def arrive(
        self,
        id: str,
        side: str,
        length: float | None = None,
        speed: float | None = None,
        height: float | None = None,
    ) -> None:
        usual = self.spec.vessel
        size = length or usual.length, speed or usual.speed, height or usual.height
        vessel = self._roster.vessels[id] = Vessel(self, id, side, *size)
        vessel.breach = self._beyond_limits(vessel)
        vessel.sail_to(-self._half - self.spec.stop_mark, WAITING)

    def reach(self, vessel: Vessel, stage: str) -> None:
        vessel.stage = stage
        if stage == UNDER:
            vessel.sail_to(self._half + vessel.length, LEAVING)
        elif stage == LEAVING:
            vessel.sail_to(max(self.spec.approach, vessel.bow), GONE)
        elif stage == GONE:
            self.retire(vessel, "has passed")
        self.review()

    def retire(self, vessel: Vessel, remark: str) -> None:
        del self._roster.vessels[vessel.id]
        self._roster.remember_gone(vessel.id)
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
                delay = ceil(
                    SECOND * (vessel.length + _ASTERN * self._station.margin) / vessel.speed
                )
                self._next_turn[vessel.side] = self.clock.after(delay, self.review)
        self._note_breaches()
        under = [vessel for vessel in self.vessels.values() if vessel.stage == UNDER]
        if self.beam:
            height = self._station.spec(self.beam, BeamSpec).height + self.beam_level - self.level
            shaded = self.beam_forced or height <= 0 or any(v.height >= height for v in under)
            self._boundary.report_photocell(self.beam, shaded)
        self._watch_headroom([vessel for vessel in under if not vessel.wrecked])

    def _obstacle(self, vessel: Vessel) -> str:
        signal = self.spec.sides[vessel.side]
        fits_under = vessel.height < self.span.clearance_seated - self.level
        if not master_passes(self._boundary.aspect(signal)) and not fits_under:
            return f"signal {signal}"
        if vessel.height >= self.span.clearance_raised - self.level:
            return "more headroom than the span can give"
        for other in self.vessels.values():
            if other.stage in (ADMITTED, UNDER) and (other.side != vessel.side or other.wrecked):
                return f"{other.id} to pass"
        turn = self._next_turn.get(vessel.side)
        return "its turn" if turn and turn.action else ""

    def _watch_headroom(self, under: list[Vessel]) -> None:
        if self._check:
            self._check.cancel()
        motor = self._motor
        for vessel in (vessel for vessel in under if vessel.height >= self.clearance):
            how = "came down on" if motor.rate < 0 else "was struck by"
            text = f"{self.span.id} {how} {vessel.id}"
            self._accidents.report("ship", text, self.span.id, breach=vessel.breach)
            vessel.wrecked, vessel.waits_for = True, "salvage"
            vessel.become(STOPPED, "is disabled under the span")
        room = [self.clearance - vessel.height for vessel in under if not vessel.wrecked]
        rise = self.span.clearance_raised - self.span.clearance_seated
        if room and motor.rate < 0 and rise > 0:
            delay = max(ceil(min(room) / rise / -motor.rate), 1)
            self._check = self.clock.after(delay, self.review)

    def _beyond_limits(self, vessel: Vessel) -> Breach | None:
        spec = self.spec
        beyond = {
            "taller": vessel.height > spec.tallest,
            "longer": vessel.length > spec.longest,
            "slower": vessel.speed < spec.slowest,
        }
        how = " and ".join(word for word, holds in beyond.items() if holds)
        act = f"{vessel.id} came {how} than {self.id} allows"
        return Breach("vessel-limits", act) if how else None

    def _note_breaches(self) -> None:
        """On each vessel that is past stopping."""
        if breach := self._lowered_by_hand() or self._wrong_level():
            for vessel in self.vessels.values():
                if vessel.stage in (ADMITTED, UNDER):
                    vessel.breach = breach

    def _lowered_by_hand(self) -> Breach | None:
        if not self.control or self._motor.rate >= 0:
            return None
        if self._boundary.under_maintenance(self.control.id):
            return Breach("hand-lowering", "the maintainer's lowering without a look at the river")
        if self._boundary.drive(self.span.id).by_engine:
            return Breach("hand-lowering", "lowering by hand without a look at the river")
        return None

    def _wrong_level(self) -> Breach | None:
        if self.beam and self.level != self.beam_level:
            return Breach("water-level", f"{self.beam} was left unadjusted")
        if self.level > self.spec.highest_water + _GAUGE:
            return Breach("water-level", f"{self.id} rose above its limit")
        return None

    def change_level(self, metres: float) -> None:
        self.level += metres
        text = f"{self.id} stands {self.level:+.2f} m from its usual level"
        self.journal.write(NOTE, self.id, text)
        self._review_level()

    def adjust_beam(self) -> None:
        self.beam_level = self.level
        self._review_level()

    def _review_level(self) -> None:
        if self.beam:
            self._boundary.report_beam_level(self.beam, adjusted=self.level == self.beam_level)
        self.review()

    def force_beam(self, on: bool) -> None:
        self.beam_forced = on
        self.review()

    def save(self) -> Data:
        return {
            "level": self.level,
            "beam_level": self.beam_level,
            "beam_forced": self.beam_forced,
            "check": saved(self._check),
            "next_turn": {
                side: at for side, call in self._next_turn.items() if (at := saved(call))
            },
        }

    def load(self, data: Data) -> None:
        resume = self.clock.resume
        self.level, self.beam_level = data["level"], data["beam_level"]
        self.beam_forced = data["beam_forced"]
        self._check = resume(data["check"], self.review)
        turns = data["next_turn"].items()
        self._next_turn = {side: call for side, at in turns if (call := resume(at, self.review))}
