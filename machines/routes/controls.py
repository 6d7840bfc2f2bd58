"""A route's controls: what a proceed aspect needs, from a given section onward."""

from __future__ import annotations

from machines.devices.section import Section
from machines.devices.signal import Signal
from machines.logic.device import Device
from machines.logic.guards import ALWAYS, Guard, all_of
from stations.table import route as control_table


class Controls(Device):
    """The guards that come straight from the columns of the control table."""

    row: control_table.Route
    stays_off: bool
    permissive: bool

    @property
    def signal(self) -> Signal:
        return self.plant.get(self.row.entry, Signal)

    def when_safe(self) -> Guard:
        return self.guard("safe_from:0")

    def when_safe_from(self, step: str) -> Guard:
        parts = "roads_closed spans_secured points_lie track_clear flank_at_stop signals_in_order"
        return all_of(self.guard(f"{part}:{step}") for part in parts.split())

    def _from(self, step: str, ids: tuple[str, ...] | dict[str, str]) -> list[str]:
        return [id for id in ids if self.row.step_of(id) >= int(step)]

    def when_roads_closed(self, step: str) -> Guard:
        ids = self._from(step, self.row.crossings)
        return all_of(self.plant.devices[id].guard("closed") for id in ids)

    def when_spans_secured(self, step: str) -> Guard:
        ids = self._from(step, self.row.spans)
        return all_of(self.plant.devices[id].guard("secured") for id in ids)

    def when_points_lie(self, step: str) -> Guard:
        settings = self.row.settings
        return all_of(self.plant.devices[id].at(settings[id]) for id in self._from(step, settings))

    def when_track_clear(self, step: str) -> Guard:
        if self.stays_off:
            return ALWAYS  # The dwarf shows caution instead.
        ids = self.row.sections[int(step) : len(self.row.sections) - self.permissive]
        return all_of(self.plant.get(id, Section).clear for id in (*ids, *self.row.overlap))

    def when_flank_at_stop(self, step: str) -> Guard:
        ids = self._from(step, self.row.flank_signals)
        return all_of(~self.plant.get(id, Signal).proceeding for id in ids)

    def when_signals_in_order(self, step: str) -> Guard:
        ids = [self.row.entry] * (step == "0") + self._from(step, self.row.via)
        action = "shunt" if self.row.kind == control_table.SHUNT else "clear"
        rules = [self.plant.rule(id, action) for id in ids]
        rules += [self.plant.rule(id, "clear") for id in ids if self.signal.kind != "signal"]
        return all_of([*(self.plant.devices[id].guard("in_order") for id in ids), *rules])
