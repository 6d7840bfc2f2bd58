"""Devices that only show what others do: lights, sounders, distants, repeaters and alarms."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from machines.devices.detector import lamp_proving
from machines.devices.timer import Timer
from machines.logic.device import LIGHTS, REPEATER, Device
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, any_of
from machines.logic.table import Table, auto
from stations.kinds import CANAL_ASPECTS, LIGHT_STATES, PROCEED

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking


@cache
def indication_table(states: tuple[str, ...]) -> Table:
    return Table(states[0], *(auto("show", states, state, f"shows:{state}") for state in states))


class Indication(Device):
    """It shows the first of its `choices` that holds, and otherwise its first state."""

    states: tuple[str, ...]
    failure = "has lost its lamps"
    rank = LIGHTS

    def __init__(self, plant: Interlocking, id: str) -> None:
        self.table = indication_table(self.states)
        super().__init__(plant, id)
        self.lamp = lamp_proving(self, self.failure)

    def choices(self) -> list[tuple[str, Guard]]:
        raise NotImplementedError

    def when_lit(self) -> Guard:
        lit = self.lamp.at("whole") & self.plant.powered(self.id)
        # A shunt across its own lamp keeps the other burning, so only this way round matters.
        other = self.plant.station.devices[self.id].options.get("in-series")
        return lit & ~self.plant.devices[other].at("dark") if other else lit

    def when_shows(self, state: str) -> Guard:
        rest = self.states[0]
        choices = [(rest, ~self.guard("lit")), *self.choices(), (rest, ALWAYS)]
        return any_of(
            guard & all_of(~earlier for _, earlier in choices[:index])
            for index, (name, guard) in enumerate(choices)
            if name == state
        )


class Light(Indication):
    states = LIGHT_STATES

    def choices(self) -> list[tuple[str, Guard]]:
        own = [(state, self.plant.condition(when)) for state, when in self.option("shows").items()]
        if source := self.option("repeats"):
            # From the same circuit, not from the lamp: one failing leaves the others burning.
            return own + self.plant.get(source, Light).choices()
        return own

    @property
    def red(self) -> Guard:
        return self.at("red", "red-flashing")


class Sounder(Indication):
    states = ("off", "on")
    failure = "has failed"

    def choices(self) -> list[tuple[str, Guard]]:
        return [("on", self.plant.condition(self.option("when")))]


class Distant(Indication):
    states = ("dark", "caution", "clear")
    rank = REPEATER

    def choices(self) -> list[tuple[str, Guard]]:
        main = None if self.option("fixed") else self.plant.devices[self.option("of")]
        return [("clear", main.at(*PROCEED[:3]) if main else NEVER), ("caution", ALWAYS)]


class Repeater(Indication):
    states = ("dark", *PROCEED, *CANAL_ASPECTS)
    rank = REPEATER

    def choices(self) -> list[tuple[str, Guard]]:
        source = self.plant.devices[self.option("of")]
        lit = [state for state in source.table.states if state != "dark"]
        return [*((state, source.at(state)) for state in lit), ("stop", ALWAYS)]


class StationAlarm(Device):
    """An alarm that the station file states: a condition that has lasted too long."""

    table = indication_table(("off", "on"))
    rank = REPEATER

    def __init__(self, plant: Interlocking, id: str) -> None:
        super().__init__(plant, id)
        self.timer = Timer(self, "alarm", "cause", self.option("after"))

    def when_cause(self) -> Guard:
        return self.plant.condition(self.option("when"))

    def when_shows(self, state: str) -> Guard:
        return self.timer.at("expired") if state == "on" else ~self.timer.at("expired")

    def alarm(self) -> tuple[int, str] | None:
        return (0, self.option("says")) if self.state == "on" else None
