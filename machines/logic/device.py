"""What every device has: a state, a table, guards, and perhaps a running timer."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, Generic, TypeVar

from machines.logic.checkpoint import CheckpointError
from machines.logic.clock import Call, SavedCall
from machines.logic.guards import ALWAYS, NEVER, Guard, GuardKey, Is
from machines.logic.table import Row, Table

if TYPE_CHECKING:
    from machines.logic.network import Network

S = TypeVar("S", bound=str)

# Automatic transitions are taken in this order, and within a rank in the order of the file.
DETECTION, APPARATUS, CONTROL, LIGHTS, PASSAGE, ROUTE, DWARF, SIGNAL, REPEATER, SPRING = range(10)


class Device:
    """A state machine in the interlocking.

    A device with an `owner` is an inner part of another, such as its lamp proving or its timer.
    It is not reported by itself, and a refusal names the owner.
    """

    table: Table
    rank = APPARATUS

    def __init__(self, plant: Network, id: str, owner: Device | None = None) -> None:
        self.plant, self.id, self.owner = plant, id, owner
        self.state: str = self.table.initial
        self.since = 0
        self.due: Call | None = None
        self.order = 0
        # The machines that are at rest until this one is in certain states.
        self.watchers: defaultdict[Is, set[Device]] = defaultdict(set)
        # Of which one must come true before it can move. It may still be a watcher of older ones.
        self.awaited: list[Is] = []
        self.guards: dict[GuardKey, Guard] = {}
        self._leaves: dict[frozenset[str], Is] = {}
        self._automatic: dict[str, list[tuple[Row, Guard]]] = {}
        self._chosen: tuple[int, str, Row | None] = (0, "", None)
        plant.add(self)

    def __repr__(self) -> str:
        return f"<{self.id}: {self.state}>"

    @property
    def shown(self) -> str:
        return self.table.shown[self.state]

    @property
    def title(self) -> str:
        return self.owner.title if self.owner else self.id

    def describe(self) -> str:
        """Its present state, as a clause of a refusal."""
        return f"{self.title} is {self.shown}"

    def blames(self) -> list[str]:
        """The ids to point at when it stands in the way."""
        return self.owner.blames() if self.owner else [self.id]

    def alarm(self) -> tuple[int, str] | None:
        """If its present state is a fault: how long it may last, and what to say then."""
        return None

    def delay(self, trigger: str) -> int:
        """How long a timed state lasts."""
        return self.table.durations[trigger](self)

    def among(self, states: Iterable[str]) -> Guard:
        key = frozenset(states)
        if key not in self._leaves:
            if not key <= self.table.state_set:
                raise ValueError(f"{self.id} has no state {sorted(key - self.table.state_set)}")
            if not key or key == self.table.state_set:
                return ALWAYS if key else NEVER
            key = self.table.subsets.setdefault(key, key)
            self._leaves[key] = Is(self, key)
        return self._leaves[key]

    def showing(self, *names: str) -> Guard:
        """By reported names, which a station file's conditions use."""
        return self.among(state for state, name in self.table.shown.items() if name in names)

    def guard_of(self, row: Row) -> Guard:
        if row.guard is None:
            return ALWAYS
        try:
            return self.guards[row.guard.key]
        except KeyError:
            guard = self.guards[row.guard.key] = row.guard.build(self)
            return guard

    def satisfied(self, trigger: str) -> bool:
        return self.state in self.table.met.get(trigger, ())

    def obstacles(self, trigger: str) -> list[Device]:
        """The devices whose states stand in the way of a command."""
        rows = self.table.choices.get((trigger, self.state))
        if not rows:
            return [self]
        if self.choose(trigger):
            return []
        return [leaf.device for leaf in self.guard_of(rows[-1]).unmet()] or [self]

    def choose(self, trigger: str) -> Row | None:
        """The first row for a trigger whose guard holds.

        Guards read nothing but states, so the answer stands until some machine moves. A command
        is checked before it is fired, and so its guard is evaluated once."""
        moves, asked, chosen = self._chosen
        if moves != self.plant.moves or asked != trigger:
            chosen = None
            for row in self.table.choices.get((trigger, self.state), ()):
                if self.guard_of(row).holds():
                    chosen = row
                    break
            self._chosen = self.plant.moves, trigger, chosen
        return chosen

    def enabled(self) -> Row | None:
        """The automatic transition that it would take now. With none, it asks to be woken by
        the few changes that could give it one, and sleeps through all others."""
        rows = self._automatic.get(self.state)
        if rows is None:
            rows = self._automatic[self.state] = self._possible_rows()
        awaited = self.awaited = []
        for row, guard in rows:
            if guard.holds_or_awaits(awaited):
                self._chosen = self.plant.moves, row.trigger, row
                return row
        for leaf in awaited:
            leaf.device.watchers[leaf].add(self)
        return None

    def _possible_rows(self) -> list[tuple[Row, Guard]]:
        guarded = ((row, self.guard_of(row)) for row in self.table.automatic[self.state])
        return [(row, guard) for row, guard in guarded if guard is not NEVER]

    def fire(self, trigger: str) -> bool:
        """The only way in which a state changes. The caller settles the plant afterwards."""
        before = self.state
        if (trigger, before) not in self.table.choices:
            return False
        if not self.table.machine.events[trigger].trigger(self, self):
            return False
        clock = self.plant.clock
        self.since = clock.now
        if self.due is not None:
            self.due.cancel()
        timed = self.table.timed.get(self.state)
        self.due = clock.after(self.delay(timed), self._time_out) if timed else None
        self.plant.moved(self, before)
        return True

    def load(self, state: str, since: int, due: SavedCall) -> None:
        """Take up a state that `fire` once reached, from a checkpoint."""
        if state not in self.table.state_set:
            raise CheckpointError(f"{self.id} has no state '{state}'")
        if due and state not in self.table.timed:
            raise CheckpointError(f"{self.id} has no timer while it is {state}")
        self.state, self.since = state, int(since)
        self.plant.moves += 1
        self.due = self.plant.clock.resume(due, self._time_out)

    def _time_out(self) -> None:
        self.due = None
        if self.since == self.plant.clock.now:
            self.plant.timed_out_at_once(self)
        self.fire(self.table.timed[self.state])
        self.plant.settle()


class StateMachine(Device, Generic[S]):
    """A device whose states the type checker knows. `S` is a `Literal` of them."""

    state: S

    def at(self, *states: S) -> Guard:
        return self.among(states)
