"""The conditions of `expect` and `wait until`, judged on a running shift."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from machines.devices.point import Point
from machines.shift.words import Invalid, Words
from stations.conditions import Condition, Group, Test, parse_condition, tests
from stations.errors import suggest
from stations.kinds import KINDS, POINTS, ROUTE_STATES
from stations.model import Station
from stations.timetable import booked_names
from stations.units import name_key

if TYPE_CHECKING:
    from machines.shift.shift import Shift

_MOVER_STATES = ("running", "stopped", "gone")
_WORKING = ("local", "central")


@dataclass(frozen=True)
class Expectation:
    text: str
    holds: Callable[[], bool]
    found: Callable[[], str]


def read_expectation(shift: Shift, text: str) -> Expectation:
    """`ID is [not] STATE` joined by `and` or `or`; `[no] accident`; `[no] alarm [ID]`."""
    words = Words(text, shift.station)
    if "is" not in text.lower().split():
        wanted = not words.skip("no")
        if words.skip("accident"):
            words.finish()
            return _listed(text, wanted, "accident", lambda: list(map(str, shift.accidents)))
        if words.skip("alarm"):
            id = words.id("device") if words else None
            words.finish()
            active = shift.plant.alarms.active.values()
            return _listed(
                text, wanted, "alarm", lambda: [a.text for a in active if id in (None, a.id)]
            )
    try:
        condition = _resolve(shift, parse_condition(text))
    except ValueError as error:
        raise Invalid(str(error)) from None
    return Expectation(
        str(condition), partial(_holds, shift, condition), partial(_found, shift, condition)
    )


def _listed(text: str, wanted: bool, noun: str, items: Callable[[], list[str]]) -> Expectation:
    return Expectation(
        text, lambda: bool(items()) == wanted, lambda: "; ".join(items()) or f"no {noun}"
    )


def states_of(station: Station, name: str) -> tuple[str, ...]:
    """What a condition may ask of it. A name that is not the station's is a train or a vessel."""
    if (id := station.find(name)) is None:
        return _MOVER_STATES
    kind = station.kind_of(id)
    if kind == "route":
        return ROUTE_STATES
    return KINDS[kind].states + _WORKING if kind in POINTS else KINDS[kind].states


def _resolve(shift: Shift, condition: Condition) -> Condition:
    if isinstance(condition, Group):
        return Group(condition.word, tuple(_resolve(shift, part) for part in condition.parts))
    station, name = shift.station, condition.id
    if id := station.find(name):
        if id not in shift.plant.devices:
            raise Invalid(f"{id} is a {station.kind_of(id)} with no state to report")
    elif shift.field.state_of(name) or _in_timetable(shift, name):
        id = name
    else:
        raise Invalid(f"there is nothing called '{name}'", suggest(name, shift.state()))
    if condition.state not in (states := states_of(station, id)):
        raise Invalid(f"{id} is never '{condition.state}'", suggest(condition.state, states))
    return Test(id, condition.state, condition.wanted)


def _in_timetable(shift: Shift, name: str) -> bool:
    return not booked_names(shift.station).isdisjoint(
        (name_key(name), name_key(name).rpartition("-")[0])
    )


def _state(shift: Shift, test: Test) -> str:
    device = shift.plant.devices.get(test.id)
    if isinstance(device, Point) and test.state in _WORKING:
        return device.working.state if device.working else "central"
    return device.shown if device else shift.field.state_of(test.id) or "not yet here"


def _holds(shift: Shift, condition: Condition) -> bool:
    if isinstance(condition, Test):
        return (_state(shift, condition) == condition.state) == condition.wanted
    join = all if condition.word == "and" else any
    return join(_holds(shift, part) for part in condition.parts)


def _found(shift: Shift, condition: Condition) -> str:
    unmet = (test for test in tests(condition) if not _holds(shift, test))
    return " and ".join(dict.fromkeys(f"{test.id} is {_state(shift, test)}" for test in unmet))
