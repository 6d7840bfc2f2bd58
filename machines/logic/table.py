"""A kind of device's transition table, and the one `transitions` machine that all of them share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from transitions import Machine

if TYPE_CHECKING:
    from machines.logic.device import Device

COMMAND, INPUT, AUTO, TIMER = "command", "input", "auto", "timer"
States = str | Iterable[str]


class Row(NamedTuple):
    """Of the rows for a trigger and a state, the first whose guard holds is taken.

    `guard` names a `when_...` method of the device: "free", "not free", or "shows:clear" to
    pass it a word.
    """

    cause: str
    trigger: str
    sources: tuple[str, ...]
    dest: str
    guard: str | None


def _row(cause: str, trigger: str, sources: States, dest: str, when: str | None = None) -> Row:
    states = sources.split() if isinstance(sources, str) else sources
    return Row(cause, trigger, tuple(state for state in states if state != dest), dest, when)


command = partial(_row, COMMAND)  # asked for by a person or the route manager
reported = partial(_row, INPUT)  # told by detection
auto = partial(_row, AUTO)  # taken as soon as its guard holds
timer = partial(_row, TIMER)  # taken once the state has lasted `Device.delay(trigger)`


def _holds(guard: str, device: Device) -> bool:
    return device.guard(guard).holds()


class Table:
    """`shown` gives the reported name of each state that has another; `met` gives, for a
    command, the states in which it has nothing left to do beyond its own destinations."""

    def __init__(
        self,
        initial: str,
        *rows: Row,
        shown: Mapping[str, str] | None = None,
        met: Mapping[str, str] | None = None,
    ) -> None:
        self.initial, self.rows = initial, rows
        named = (state for row in rows for state in (*row.sources, row.dest))
        self.states = tuple(dict.fromkeys((initial, *named)))
        self.state_set = frozenset(self.states)
        # One copy of each set of states that guards ask about, for all devices of the kind.
        self.subsets: dict[frozenset[str], frozenset[str]] = {}
        self.shown = {state: (shown or {}).get(state, state) for state in self.states}
        self.met = {trigger: set(states.split()) for trigger, states in (met or {}).items()}
        self.automatic: dict[str, list[Row]] = {state: [] for state in self.states}
        self.timed: dict[str, str] = {}
        self.choices: dict[tuple[str, str], list[Row]] = {}
        for row in rows:
            if row.cause == COMMAND:
                self.met.setdefault(row.trigger, set()).add(row.dest)
            for state in row.sources:
                self.choices.setdefault((row.trigger, state), []).append(row)
                if row.cause == AUTO:
                    self.automatic[state].append(row)
                elif row.cause == TIMER:
                    self.timed[state] = row.trigger

    @cached_property
    def machine(self) -> Machine:
        # No model is registered: that is quadratic. Automatic `to_<state>` would skip the guards.
        machine = Machine(None, list(self.states), self.initial, auto_transitions=False)
        for row in self.rows:
            conditions = partial(_holds, row.guard) if row.guard else None
            machine.add_transition(row.trigger, list(row.sources), row.dest, conditions=conditions)
        return machine
