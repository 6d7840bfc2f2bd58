"""A kind of device's transition table, and the one `transitions` machine that all of them share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import (
    TYPE_CHECKING,
    Any,
    Concatenate,
    Literal,
    NamedTuple,
    ParamSpec,
    TypeVar,
    get_args,
)

from transitions import EventData, Machine, State

from machines.logic.guards import Guard, GuardKey, guard_key

if TYPE_CHECKING:
    from machines.logic.device import Device

D = TypeVar("D", bound="Device")
P = ParamSpec("P")
Cause = Literal["command", "reported", "auto", "timer"]
COMMAND: Cause = "command"
REPORTED: Cause = "reported"
AUTO: Cause = "auto"
TIMER: Cause = "timer"
# Several states are written with spaces between them, or as a collection.
States = str | Iterable[str]


@dataclass(frozen=True)
class RowGuard:
    """A `@guard` method of the device, with its arguments, as a row names it."""

    method: Callable[..., Guard]
    args: tuple[object, ...] = ()
    negated: bool = False

    @property
    def name(self) -> str:
        return self.method.__name__

    @cached_property
    def key(self) -> GuardKey:
        key = guard_key(self.name, self.args)
        return ("not", key) if self.negated else key

    @property
    def sentence(self) -> str:
        """What the method's guard means: the first paragraph of its docstring."""
        return " ".join((self.method.__doc__ or "").split("\n\n")[0].split())

    def build(self, device: Device) -> Guard:
        # By name, so that a subclass may have its own.
        guard: Guard = getattr(device, self.name)(*self.args)
        return ~guard if self.negated else guard

    def __str__(self) -> str:
        return ("not " if self.negated else "") + " ".join(map(str, (self.name, *self.args)))


def when(method: Callable[Concatenate[D, P], Guard], *args: P.args, **_: P.kwargs) -> RowGuard:
    """A guard that takes arguments. One that takes none is written bare."""
    return RowGuard(method, args)


def unless(method: Callable[Concatenate[D, P], Guard], *args: P.args, **_: P.kwargs) -> RowGuard:
    return RowGuard(method, args, negated=True)


When = Callable[[Any], Guard] | RowGuard | None


class Row(NamedTuple):
    """Of the rows for a trigger and a state, the first whose guard holds is taken."""

    cause: Cause
    trigger: str
    sources: tuple[str, ...]
    dest: str
    guard: RowGuard | None
    # For a timer row: how long the state lasts, in milliseconds.
    after: Callable[[Any], int] | None = None


def _listed(states: States) -> Iterable[str]:
    return states.split() if isinstance(states, str) else states


def _row(cause: Cause, trigger: str, sources: States, dest: str, guard: When) -> Row:
    others = tuple(state for state in _listed(sources) if state != dest)
    return Row(cause, trigger, others, dest, RowGuard(guard) if callable(guard) else guard)


def command(trigger: str, sources: States, dest: str, guard: When = None) -> Row:
    """Asked for by a person or the route manager."""
    return _row(COMMAND, trigger, sources, dest, guard)


def reported(trigger: str, sources: States, dest: str, guard: When = None) -> Row:
    """Reported by detection."""
    return _row(REPORTED, trigger, sources, dest, guard)


def auto(trigger: str, sources: States, dest: str, guard: When = None) -> Row:
    """Taken as soon as its guard holds."""
    return _row(AUTO, trigger, sources, dest, guard)


def timer(
    trigger: str,
    sources: States,
    dest: str,
    guard: When = None,
    *,
    after: Callable[[Any], int],
) -> Row:
    """Taken once the state has lasted the time that the method `after` gives."""
    return _row(TIMER, trigger, sources, dest, guard)._replace(after=after)


class _PlainState(State):
    """No table has a callback, and looking for none costs a fifth of a transition."""

    def enter(self, event_data: EventData) -> None:
        pass

    def exit(self, event_data: EventData) -> None:
        pass


def _holds(row: Row, device: Device) -> bool:
    return device.choose(row.trigger) == row  # A copied plant has copies of its rows.


class Table:
    """`states` is the kind's `Literal` type, or a list, and a row may name no other state.
    `shown` gives the reported name of each state that has another. `met` gives, for a command,
    the states in which it has nothing left to do, beyond its own destinations."""

    def __init__(
        self,
        initial: str,
        *rows: Row,
        states: Any,
        shown: Mapping[str, str] | None = None,
        met: Mapping[str, States] | None = None,
    ) -> None:
        self.initial, self.rows = initial, rows
        named = (state for row in rows for state in (*row.sources, row.dest))
        self.states = tuple(dict.fromkeys((initial, *named)))
        self.state_set = frozenset(self.states)
        # One copy of each set of states that guards ask about, for all devices of the kind.
        self.subsets: dict[frozenset[str], frozenset[str]] = {}
        self.shown = {state: (shown or {}).get(state, state) for state in self.states}
        self.met = {trigger: set(_listed(each)) for trigger, each in (met or {}).items()}
        used = self.state_set.union(shown or (), *self.met.values())
        if unknown := used.difference(get_args(states) or states):
            raise ValueError(f"the table names states that its kind lacks: {sorted(unknown)}")
        self.automatic: dict[str, list[Row]] = {state: [] for state in self.states}
        self.timed: dict[str, str] = {}
        self.choices: dict[tuple[str, str], list[Row]] = {}
        self.durations = {row.trigger: row.after for row in rows if row.after}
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
        states = [_PlainState(state) for state in self.states]
        machine = Machine(None, states, self.initial, auto_transitions=False)
        for row in self.rows:
            conditions = partial(_holds, row) if row.guard else None
            machine.add_transition(row.trigger, list(row.sources), row.dest, conditions=conditions)
        return machine
