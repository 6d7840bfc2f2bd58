"""The station's own traffic: the trains and vessels of its timetable, and cars on its roads."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from machines.interlocking.clock import Call
from machines.interlocking.journal import NOTE
from stations.reading.fields import Options
from stations.timetable import DAYS
from stations.units import DAY, MINUTE

if TYPE_CHECKING:
    from machines.field.outside import Field

_MOST_WAITING = 40  # An unattended plant does not collect traffic without end.
_CREW_PATIENCE = 3 * MINUTE


def next_run(service: Options, now: int) -> tuple[int, int] | None:
    """Its first time from `now` on, and which of that day's runs that is. Day 0 is a Monday."""
    first, every = service["at"], service["every"]
    last = first if not every else service["until"] or DAY - 1
    last += DAY * (last < first)
    for day in range(now // DAY - 2, now // DAY + len(DAYS) + 1):
        run = max(-((day * DAY + first - now) // every), 0) if every else 0
        time = day * DAY + first + run * (every or 0)
        runs_today = not service["days"] or DAYS[day % len(DAYS)] in service["days"]
        if now <= time <= day * DAY + last and runs_today:
            return time, run + 1
    return None


class Traffic:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.on = False
        self.services: tuple[Options, ...] = field.station.options["timetable"]
        # For each service, by its place in the timetable, the call that brings it.
        self.due: dict[int, Call] = {}
        self._buttons = {
            signal: approach["button"]
            for control in field.station.of_kind("span-control")
            for signal, approach in control["approaches"].items()
            if approach["button"]
        }
        self._crews: Call | None = None

    @property
    def time_of_day(self) -> int:
        return int(self.field.station.options["start"] + self.field.clock.now)

    def noticed(self, mover: object) -> None:
        """A train or a vessel has started, stopped or gone."""

    def entered(self, train: object, way: object) -> None:
        """A train's head has come onto a way."""

    def accepts(self, train: object, way: object) -> bool:
        """Whether the station will have a train that is offered by this way."""
        return True

    def switch(self, on: bool) -> None:
        if on == self.on:
            return
        self.on = on
        for crossing in self.field.road.crossings.values():
            crossing.set_traffic(on)
        for call in filter(None, (*self.due.values(), self._crews)):
            call.cancel()
        self.due.clear()
        for index in range(len(self.services)) if on else ():
            self._book(index, self.time_of_day)
        if on and self._buttons:
            self._crews = self.field.clock.after(_CREW_PATIENCE, self._crews_call)

    def _book(self, index: int, earliest: int) -> None:
        if found := next_run(self.services[index], earliest):
            bring = partial(self._bring, index, found[1])
            self.due[index] = self.field.clock.after(found[0] - self.time_of_day, bring)

    def _bring(self, index: int, run: int) -> None:
        field, service = self.field, self.services[index]
        self._book(index, self.time_of_day + 1)
        name = service["train"] or service["vessel"]
        name = field.free_name(f"{name}-{run}" if service["every"] else name)
        waiting = field.neighbours.waiting if service["train"] else field.vessels
        if len(waiting) >= _MOST_WAITING:
            field.plant.journal.write(NOTE, name, f"{name} is cancelled: too much is waiting")
        elif service["train"]:
            field.neighbours.offer(name, service["from"], service["length"], service["speed"])
        else:
            field.sides[service["from"]].arrive(name, service["from"], service)

    def _crews_call(self) -> None:
        """A crew that finds the span up and nothing happening walks to the button."""
        plant = self.field.plant
        self._crews = self.field.clock.after(_CREW_PATIENCE, self._crews_call)
        for train in self.field.railway.trains.values():
            signal = train.driver.signal_ahead
            standing = train.phase.standing and not train.driver.held
            if standing and signal in self._buttons and self._forgotten(signal):
                button = self._buttons[signal]
                plant.journal.write(NOTE, train.id, f"The crew of {train.id} press {button}")
                plant.devices[button].fire("press")
                plant.settle()

    def _forgotten(self, signal: str) -> bool:
        control = next(
            c for c in self.field.station.of_kind("span-control") if signal in c["approaches"]
        )
        return self.field.plant.devices[f"{control.id}/{signal}"].state.startswith("0")
