"""Devices that only show what others do: lights, sounders, distants, repeaters and alarms."""

from __future__ import annotations

from functools import cache
from typing import Literal, get_args

from machines.devices.detector import lamp_proving
from machines.devices.hand_worked import OffOn
from machines.devices.plant import Apparatus, Plant
from machines.devices.signal import Signal
from machines.devices.timer import Timer
from machines.logic.device import LIGHTS, REPEATER, S
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, any_of, guard
from machines.logic.table import Table, auto, when
from stations.kinds import (
    CANAL_ASPECTS,
    PROCEED,
    AlarmSpec,
    DistantSpec,
    LightSpec,
    RepeaterSpec,
    SounderSpec,
)

LightState = Literal[
    "dark",
    "red",
    "yellow",
    "orange",
    "green",
    "white",
    "blue",
    "violet",
    "red-flashing",
    "yellow-flashing",
    "orange-flashing",
    "green-flashing",
    "white-flashing",
    "blue-flashing",
    "violet-flashing",
]
DistantAspect = Literal["dark", "caution", "clear"]


@cache
def indication_table(states: tuple[str, ...]) -> Table:
    rows = (auto("show", states, state, when(Indication.shows, state)) for state in states)
    return Table(states[0], *rows, states=states)


class Indication(Apparatus[S]):
    """A light, sounder, distant signal or repeater, which only shows what others do.

    It shows the first of its `choices` that holds, and otherwise its first state."""

    states: tuple[str, ...]
    failure = "has lost its lamps"
    rank = LIGHTS

    def __init__(self, plant: Plant, id: str) -> None:
        self.table = indication_table(self.states)
        super().__init__(plant, id)
        self.lamp = lamp_proving(self, self.failure)

    def choices(self) -> list[tuple[str, Guard]]:
        raise NotImplementedError

    @guard
    def lit(self) -> Guard:
        """Its lamps are whole, it has power, and any lamp in series with it is burning."""
        lit = self.lamp.at("whole") & self.plant.powered(self.id)
        # A shunt across its own lamp keeps the other burning, so only this way round matters.
        other = self.spec.in_series if isinstance(self.spec, LightSpec | SounderSpec) else None
        return lit & ~self.plant.get(other, Light).at("dark") if other else lit

    @guard
    def shows(self, state: str) -> Guard:
        """That is the first of its indications whose condition holds."""
        rest = self.states[0]
        choices = [(rest, ~self.lit()), *self.choices(), (rest, ALWAYS)]
        return any_of(
            holds & all_of(~earlier for _, earlier in choices[:index])
            for index, (name, holds) in enumerate(choices)
            if name == state
        )


class Light(Indication[LightState]):
    spec: LightSpec
    states = get_args(LightState)

    def choices(self) -> list[tuple[str, Guard]]:
        shows = self.spec.shows.items()
        own = [(state, self.plant.condition(condition)) for state, condition in shows]
        if source := self.spec.repeats:
            # From the same circuit, not from the lamp: one failing leaves the others burning.
            return own + self.plant.get(source, Light).choices()
        return own

    @property
    def red(self) -> Guard:
        return self.at("red", "red-flashing")


class Sounder(Indication[OffOn]):
    spec: SounderSpec
    states = get_args(OffOn)
    failure = "has failed"

    def choices(self) -> list[tuple[str, Guard]]:
        return [("on", self.plant.condition(self.spec.when))]


class Distant(Indication[DistantAspect]):
    spec: DistantSpec
    states = get_args(DistantAspect)
    rank = REPEATER

    def choices(self) -> list[tuple[str, Guard]]:
        main = (
            self.plant.get(self.spec.of, Signal) if self.spec.of and not self.spec.fixed else None
        )
        return [("clear", main.proceeding_for_trains if main else NEVER), ("caution", ALWAYS)]


class Repeater(Indication[str]):
    spec: RepeaterSpec
    states = ("dark", *PROCEED, *CANAL_ASPECTS)
    rank = REPEATER

    def choices(self) -> list[tuple[str, Guard]]:
        source = self.plant.devices[self.spec.of]
        lit = [state for state in source.table.states if state != "dark"]
        return [*((state, source.among([state])) for state in lit), ("stop", ALWAYS)]


class StationAlarm(Apparatus[OffOn]):
    """An alarm that the station file states: a condition that has lasted too long."""

    spec: AlarmSpec
    rank = REPEATER

    def __init__(self, plant: Plant, id: str) -> None:
        super().__init__(plant, id)
        self.timer = Timer(self, "alarm", self.cause, self.spec.after)

    @guard
    def cause(self) -> Guard:
        """The station's condition for the alarm holds."""
        return self.plant.condition(self.spec.when)

    @guard
    def shows(self, state: str) -> Guard:
        """It is on once its cause has lasted the set time, and otherwise off."""
        return self.timer.at("expired") if state == "on" else ~self.timer.at("expired")

    def alarm(self) -> tuple[int, str] | None:
        return (0, self.spec.says) if self.state == "on" else None


StationAlarm.table = indication_table(get_args(OffOn))
