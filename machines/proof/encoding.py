"""Machines, guards and table rows as clauses. Nothing here knows what a railway is."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from pysat.solvers import Minisat22

from machines.logic.device import Device
from machines.logic.guards import All, Compound, Guard, Is
from machines.logic.table import AUTO, Row
from machines.proof.progress import ProofProgress

TRUE = 1
_CONFLICTS = 5000  # between looks at the time limit
_PAIRWISE = 5


def rivals(device: Device, row: Row, state: str) -> list[Row]:
    """The rows that are tried before this one."""
    table = device.table
    rows = table.automatic[state] if row.cause == AUTO else table.choices[row.trigger, state]
    return rows[: rows.index(row)]


class Formula:
    """A solver, and gates that imply what they stand for."""

    def __init__(self, progress: ProofProgress) -> None:
        self.progress = progress
        self._solver = Minisat22(bootstrap_with=[[TRUE]])
        self.add = self._solver.add_clause
        self._count = TRUE
        self._joined: dict[tuple[int, ...], int] = {}
        self._model: list[int] = []

    def fresh(self) -> int:
        self._count += 1
        return self._count

    def every(self, literals: Iterable[int]) -> int:
        return self._join(literals, TRUE)

    def some(self, literals: Iterable[int]) -> int:
        return self._join(literals, -TRUE)

    def _join(self, literals: Iterable[int], empty: int) -> int:
        """Guards with the same parts share a gate, and so all that the solver learns of it."""
        parts = [each for each in literals if each != empty]
        if len(parts) < 2 or -empty in parts:
            return -empty if -empty in parts else parts[0] if parts else empty
        key = (empty, *parts)
        gate = self._joined.get(key)
        if gate is None:
            gate = self._joined[key] = self.fresh()
            if empty == TRUE:
                for part in parts:
                    self.add([-gate, part])
            else:
                self.add([-gate, *parts])
        return gate

    def at_most_one(self, literals: Sequence[int], given: int = TRUE) -> None:
        """Encoded as a tree, so that one true literal rules out the others in a few steps."""
        groups = [literals[at : at + _PAIRWISE] for at in range(0, len(literals), _PAIRWISE)]
        for group in groups:
            for index, first in enumerate(group):
                for second in group[:index]:
                    self.add([-given, -first, -second])
        if len(groups) > 1:
            heads = [self.fresh() for _ in groups]
            for head, group in zip(heads, groups, strict=True):
                for literal in group:
                    self.add([-literal, head])
            self.at_most_one(heads, given)

    def possible(self, *literals: int) -> bool:
        if -TRUE in literals:
            return False
        while True:
            self.progress.check()
            self._solver.conf_budget(_CONFLICTS)
            answer = self._solver.solve_limited(assumptions=literals)
            if answer is not None:
                self._model = self._solver.get_model() if answer else []
                return bool(answer)

    def value(self, literal: int) -> bool:
        """The literal's value in the solver's last solution."""
        index = abs(literal) - 1
        return (index < len(self._model) and self._model[index] > 0) == (literal > 0)


class SymbolicState:
    """The state of every machine at one instant. Each is encoded when it is first read."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self._states: dict[Device, dict[str, int]] = {}
        self._leaves: dict[Guard, int] = {}
        self._gates: tuple[dict[Guard, int], dict[Guard, int]] = ({}, {})
        self._resting: dict[Device, int] = {}

    def states(self, device: Device) -> dict[str, int]:
        if device not in self._states:
            states = {state: self.formula.fresh() for state in device.table.states}
            self.formula.add(list(states.values()))
            self.formula.at_most_one(list(states.values()))
            self._states[device] = states
        return self._states[device]

    def leaf(self, leaf: Is) -> int:
        if leaf not in self._leaves:
            states = self.states(leaf.device)
            inside = [literal for state, literal in states.items() if state in leaf.states]
            outside = [literal for state, literal in states.items() if state not in leaf.states]
            if len(inside) == 1 or len(outside) == 1:
                literal = inside[0] if len(inside) == 1 else -outside[0]
            else:
                literal = self.formula.fresh()
                self.formula.add([-literal, *inside])
                self.formula.add([literal, *outside])
                # These follow already, but spare the solver a search for each route.
                for each in inside:
                    self.formula.add([literal, -each])
                for each in outside:
                    self.formula.add([-literal, -each])
            self._leaves[leaf], self._leaves[~leaf] = literal, -literal
        return self._leaves[leaf]

    def holds(self, guard: Guard, wanted: bool = True) -> int:
        """A literal that makes the guard hold, or fail."""
        gates = self._gates[wanted]
        literal = gates.get(guard)
        if literal is None:
            if isinstance(guard, Is):
                literal = self.leaf(guard) if wanted else -self.leaf(guard)
            else:
                assert isinstance(guard, Compound)
                parts = [gates.get(part) or self.holds(part, wanted) for part in guard.parts]
                every = isinstance(guard, All) == wanted
                literal = self.formula.every(parts) if every else self.formula.some(parts)
            gates[guard] = literal
        return literal

    def takes(self, device: Device, row: Row, state: str) -> int:
        """The machine is in this state, and this is the row that its trigger would take."""
        own = self.holds(device.guard_of(row))
        if own == -TRUE:
            return own
        earlier = (self.holds(device.guard_of(each), False) for each in rivals(device, row, state))
        return self.formula.every([self.states(device)[state], own, *earlier])

    def resting(self, device: Device) -> int:
        """A literal that says that none of its automatic transitions is enabled."""
        if device not in self._resting:
            gate = self._resting[device] = self.formula.fresh()
            for state, rows in device.table.automatic.items():
                for row in rows:
                    fails = self.holds(device.guard_of(row), False)
                    if fails != TRUE:
                        self.formula.add([-gate, -self.states(device)[state], fails])
        return self._resting[device]

    def state_of(self, device: Device) -> str:
        """The machine's state in the solver's last solution."""
        found = self._states.get(device, {}).items()
        return next((s for s, literal in found if self.formula.value(literal)), device.state)

    def found(self, guard: Guard) -> bool:
        if isinstance(guard, Is):
            return self.state_of(guard.device) in guard.states
        assert isinstance(guard, Compound)
        return (all if isinstance(guard, All) else any)(map(self.found, guard.parts))
