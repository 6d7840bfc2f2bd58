"""A waterway under a span: its vessels, its level, and the beam across it."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil

from machines.field.accidents import Accidents
from machines.field.breaches import Breach
from machines.field.lights import master_passes, master_passes_in_flood
from machines.field.motors import Motor
from machines.field.roster import Roster
from machines.field.train import GONE, STOPPED
from machines.field.vessel import ADMITTED, COMING, LEAVING, UNDER, WAITING, Vessel
from machines.logic.checkpoint import Data
from machines.logic.clock import Call, Clock, saved
from machines.logic.journal import NOTE, Journal
from machines.routes.boundary import Boundary
from stations.kinds import BeamSpec, SpanControlSpec, SpanSpec, WaterwaySpec
from stations.model import Station
from stations.units import SECOND

_ASTERN = 20.0  # metres kept behind the vessel ahead
_GAUGE = 0.001  # metres, the least that a level is read to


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
        self.electrodes = bool(self.beam and station.spec(self.beam, BeamSpec).electrodes)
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
        flood, mark = self.spec.flood, self.spec.stop_mark
        if flood and side == flood.side and self.level >= flood.stage and not self._fits(vessel):
            vessel.run_with_flood(further_out=flood.stop_mark - mark)
            mark = flood.stop_mark
            text = f"{id} runs with the flood, and must stop {mark:.0f} m short of {self.span.id}"
            self.journal.write(NOTE, id, f"{text} unless its light allows")
        vessel.sail_to(-self._half - mark, WAITING)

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
                if self.spec.quay and self._boundary.aspect(self._signal_for(vessel)) == "tie-up":
                    vessel.make_for_quay(self.spec.quay.time)
            else:
                vessel.cast_off()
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

    def _fits(self, vessel: Vessel) -> bool:
        """Under the seated span, so that no signal is meant for it."""
        return vessel.height < self.span.clearance_seated - self.level

    def _signal_for(self, vessel: Vessel) -> str:
        flood = self.spec.flood if vessel.in_flood else None
        return (flood and flood.light) or self.spec.sides[vessel.side]

    def in_the_fairway(self, side: str) -> list[Vessel]:
        """The ships that must tie up before one from this side can get by."""
        limit = self.spec.quay.needed_over if self.spec.quay else None
        return [
            other
            for other in self.vessels.values()
            if limit is not None and other.length > limit and other.side != side
            if other.stage in (COMING, WAITING) and not other.moored and not self._fits(other)
        ]

    def _obstacle(self, vessel: Vessel) -> str:
        signal, fits = self._signal_for(vessel), self._fits(vessel)
        passes = master_passes_in_flood if vessel.in_flood else master_passes
        if not passes(self._boundary.aspect(signal)) and not fits:
            return f"signal {signal}"
        if vessel.height >= self.span.clearance_raised - self.level:
            return "more headroom than the span can give"
        for other in self.vessels.values():
            if other.stage in (ADMITTED, UNDER) and (other.side != vessel.side or other.wrecked):
                return f"{other.id} to pass"
        if not fits and (others := self.in_the_fairway(vessel.side)):
            return f"{others[0].id} to tie up"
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
        headrooms = (self.span.clearance_seated, self.span.clearance_raised)
        for vessel in self.vessels.values():
            # Its master judged the headroom at the stop mark, and cannot now turn back.
            lost = any(0 < each - self.level - vessel.height <= metres for each in headrooms)
            if lost and vessel.stage in (ADMITTED, UNDER):
                act = f"{self.id} rose with {vessel.id} past the stop mark"
                vessel.breach = Breach("water-level", act)
        self.level += metres
        text = f"{self.id} stands {self.level:+.2f} m from its usual level"
        self.journal.write(NOTE, self.id, text)
        self._review_level()

    def switch_electrodes(self, on: bool) -> None:
        self.electrodes = on
        self._review_level()

    def adjust_beam(self) -> None:
        self.beam_level = self.level
        self._review_level()

    def _review_level(self) -> None:
        if self.beam and self.electrodes and self.beam_level != self.level:
            self.beam_level = self.level
            self.journal.write(
                NOTE, self.beam, f"{self.beam} has followed the water by its electrodes"
            )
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
            "electrodes": self.electrodes,
            "check": saved(self._check),
            "next_turn": {
                side: at for side, call in self._next_turn.items() if (at := saved(call))
            },
        }

    def load(self, data: Data) -> None:
        resume = self.clock.resume
        self.level, self.beam_level = data["level"], data["beam_level"]
        self.beam_forced = data["beam_forced"]
        self.electrodes = data.get("electrodes", self.electrodes)
        self._check = resume(data["check"], self.review)
        turns = data["next_turn"].items()
        self._next_turn = {side: call for side, at in turns if (call := resume(at, self.review))}
