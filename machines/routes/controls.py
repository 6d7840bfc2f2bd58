"""A route's states, and the guards that come straight from its row of the control table."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, cast

from machines.devices.crossing import Crossing
from machines.devices.plant import Apparatus
from machines.devices.point import Point
from machines.devices.section import Section
from machines.devices.signal import Signal
from machines.devices.span import Span
from machines.devices.span_control import SpanControl
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, any_of, guard
from stations.kinds import SignalSpec, SpanControlSpec, StopSignalSpec
from stations.table.route import SHUNT, TRAIN, RouteSpec

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking

RouteState = Literal[
    "free", "setting", "setting-takeover", "locked", "held", "cancelling", "occupied-0", "overlap"
]


def occupied(released: int) -> RouteState:
    """The state with a train in the route, and this many sections released behind it."""
    return cast(RouteState, f"occupied-{released}")


class Controls(Apparatus[RouteState]):
    """A guard that takes a `step` asks only about what lies that many sections along, or more."""

    row: RouteSpec
    plant: Interlocking
    stays_off: bool
    permissive: bool

    @property
    def signal(self) -> Signal:
        return self.plant.get(self.row.entry, Signal)

    @guard
    def safe(self) -> Guard:
        """Roads are closed, spans secured and points detected, the track and overlap are clear,
        flank signals are at stop, and its own signals are in order."""
        return self.safe_from(0)

    @guard
    def safe_from(self, step: int) -> Guard:
        """All that `safe` asks, of the part that a train has still to pass."""
        parts = (
            self.roads_closed(step),
            self.spans_secured(step),
            self.points_lie(step),
            self.track_clear(step),
            self.flank_at_stop(step),
            self.signals_in_order(step),
        )
        return all_of(parts)

    def _from(self, step: int, ids: Iterable[str]) -> list[str]:
        return [id for id in ids if self.row.step_of(id) >= step]

    @guard
    def roads_closed(self, step: int) -> Guard:
        """Every road that it crosses is closed."""
        ids = self._from(step, self.row.crossings)
        return all_of(self.plant.get(id, Crossing).closed() for id in ids)

    @guard
    def spans_secured(self, step: int) -> Guard:
        """Every span that it crosses is secured for trains."""
        ids = self._from(step, self.row.spans)
        return all_of(self.plant.get(id, Span).secured() for id in ids)

    @guard
    def points_lie(self, step: int) -> Guard:
        """Its points, with those of its flank and overlap, are detected the right way."""
        settings = self.row.settings
        return all_of(
            self.plant.get(id, Point).showing(settings[id]) for id in self._from(step, settings)
        )

    @guard
    def track_clear(self, step: int) -> Guard:
        """Its sections and overlap are clear, but for a last one that it may enter occupied."""
        if self.stays_off:
            return ALWAYS  # The dwarf shows caution instead.
        ids = self.row.sections[step : -1 if self.permissive else None]
        return all_of(self.plant.get(id, Section).clear for id in (*ids, *self.row.overlap))

    @guard
    def flank_at_stop(self, step: int) -> Guard:
        """No signal that guards its flank shows proceed."""
        ids = self._from(step, self.row.flank_signals)
        return all_of(~self.plant.get(id, Signal).proceeding for id in ids)

    @guard
    def signals_in_order(self, step: int) -> Guard:
        """Its own signals are in order, and the station's rules let them clear."""
        ids = self._from(step, self.row.via)
        if step == 0:
            ids.insert(0, self.row.entry)
        action = "shunt" if self.row.kind == SHUNT else "clear"
        rules = [self.plant.rule(id, action) for id in ids]
        if self.signal.kind != "signal":
            rules += [self.plant.rule(id, "clear") for id in ids]
        own = (self.plant.get(id, Signal).in_order() for id in ids)
        return all_of([*own, *rules, self.guarding_signals_alight(step)])

    @guard
    def guarding_signals_alight(self, step: int) -> Guard:
        """Its exit and flank signals are alight, if the station asks for that."""
        station = self.plant.station
        if not station.working.prove_alight:
            return ALWAYS
        ids = (*self._from(step, self.row.flank_signals), *station.stop_signals(self.row.ways[-1]))
        return all_of(self.plant.get(id, Signal).lit() for id in ids)

    @guard
    def central(self) -> Guard:
        """None of its points is handed over for local working."""
        return all_of(self.plant.get(id, Point).central for id in self.row.settings)

    @guard
    def points_sent(self) -> Guard:
        """Every point has been sent the right way, whether or not it is detected there."""
        settings = self.row.settings.items()
        return all_of(self.plant.get(id, Point).sent(position) for id, position in settings)

    @guard
    def points_sound(self) -> Guard:
        """None of its points has lost its detection."""
        points = (self.plant.get(id, Point) for id in self.row.settings)
        return all_of(~point.at("undetected-normal", "undetected-reverse") for point in points)

    @guard
    def in_order(self) -> Guard:
        """Its points, signals, track and spans are fit for it to be set."""
        return (
            self.central()
            & self.points_sound()
            & self.signals_in_order(0)
            & self.track_clear(0)
            & self.spans_secured(0)
        )

    @guard
    def approach_clear(self) -> Guard:
        """Track circuits show that no train is near enough to have to pass its signal."""
        further = self.plant.approach_locking.further_track(self.row)
        if not self.row.approach_detected or not all(each.detected for each in further):
            return NEVER
        ids = (*self.row.approach, *(each.name for each in further))
        return all_of(self.plant.get(id, Section).steady for id in ids)

    @guard
    def clear_ahead(self, signal: str) -> Guard:
        """The track from this signal to the route's next is clear, and that one shows proceed."""
        plant, ways = self.plant, self.row.ways
        post = plant.station.track.posts[signal]
        sections: list[str | None] = []
        for way in ways[ways.index(post) + 1 if post in ways else 0 :]:
            sections.append(way.edge.stretch.section)
            if ahead := plant.station.stop_signals(way):
                clear = all_of(plant.get(id, Section).clear for id in sections if id)
                return clear & any_of(plant.get(id, Signal).proceeding for id in ahead)
        return NEVER

    @guard
    def called(self) -> Guard:
        """The condition holds under which its signal clears by itself."""
        station, entry = self.plant.station, self.row.entry
        for control in station.specs(SpanControlSpec):
            if entry in control.approaches:
                return self.plant.get(control.id, SpanControl).calls_for(entry)
        spec = station.devices[entry]
        condition = spec.automatic if isinstance(spec, SignalSpec) else None
        if condition is None or self.row.kind != TRAIN:
            return NEVER
        return self.plant.condition(condition)

    @guard
    def withdrawn(self) -> Guard:
        """Its signal works by itself, and nothing calls for it any longer."""
        return NEVER if self.called() is NEVER else ~self.called()

    @guard
    def may_clear(self) -> Guard:
        """None of its signals has a collar, and one that works by itself is called for."""
        signals = all_of(self.plant.uncollared(id) for id in (self.row.entry, *self.row.via))
        return signals & ~self.withdrawn()

    def setting_limit(self) -> int:
        return self.plant.station.working.setting_limit

    def overlap_release(self) -> int:
        return self.plant.station.working.overlap_release

    def time_release(self) -> int:
        working = self.plant.station.working
        own = self.plant.station.spec(self.row.entry, StopSignalSpec).time_release
        if own is not None:
            return own
        shunt = self.row.kind == SHUNT
        return working.shunt_time_release if shunt else working.time_release
