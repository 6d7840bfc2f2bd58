"""Prove that automatic transitions cannot go on for ever.

If they did, some rows would be taken again and again. Those rows would form loops in their
tables, each would be enabled at some instant, and every other machine would by then stand still.
The solver shows that no such set of rows exists, for one group of machines after another.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from machines.logic.device import Device
from machines.logic.guards import All, AnyOf, Compound, Guard, Is
from machines.logic.table import AUTO, Row
from machines.proof.encoding import TRUE, SymbolicState, rivals


def automatic_rows(device: Device) -> list[Row]:
    return [row for row in device.table.rows if row.cause == AUTO]


def reads(device: Device) -> list[Device]:
    guards = (device.guard_of(row) for row in automatic_rows(device))
    found: dict[Device, None] = {}
    queue = list(dict.fromkeys(guards))
    seen = set(queue)
    for guard in queue:
        if isinstance(guard, Compound):
            fresh = [part for part in guard.parts if part not in seen]
            seen.update(fresh)
            queue += fresh
        elif isinstance(guard, Is):
            found[guard.device] = None
    return list(found)


def groups(devices: Sequence[Device]) -> Iterator[list[Device]]:
    """Machines that read each other in a ring, each group after all those that it reads."""
    among = set(devices)
    read = {device: [each for each in reads(device) if each in among] for device in devices}
    upstream: dict[Device, dict[Device, None]] = {}
    for device in devices:
        found, queue = {device: None}, [device]
        for each in queue:
            fresh = [other for other in read[each] if other not in found]
            found.update(dict.fromkeys(fresh))
            queue += fresh
        upstream[device] = found
    done: set[Device] = set()
    for device in sorted(devices, key=lambda each: len(upstream[each])):
        if device not in done:
            group = [each for each in upstream[device] if device in upstream[each]]
            done.update(group)
            yield group


class EndlessLoop:
    """The case that a group never rests, while the `still` machines keep the states of `end`."""

    def __init__(self, group: list[Device], still: Collection[Device], end: SymbolicState) -> None:
        self.group, self.still, self.end, self.formula = group, still, end, end.formula
        fresh = self.formula.fresh
        self.visits = {d: {state: fresh() for state in d.table.states} for d in group}
        self._parts: dict[Guard, tuple[list[Guard], list[Guard]]] = {}
        self._common: dict[tuple[Guard, bool], int] = {}
        self._restless: dict[Device, list[tuple[str, Guard]]] = {}

    def rows(self, exact: bool) -> list[tuple[Device, Row]]:
        """Rows that might repeat for ever. To be `exact` is to give each row its own instant,
        which costs far more than merging them."""
        formula, merged = self.formula, _MergedInstants(self)
        repeats = {}
        for device in self.group:
            earlier = self._earlier(device) if exact else []
            for row, gate in self._repeats(device, earlier, None if exact else merged):
                repeats[device, row] = gate
        # Whenever one of the group moves, machines that go before them all are at rest.
        first = min(device.order for device in self.group)
        near = dict.fromkeys(each for device in self.group for each in reads(device))
        calm = [merged.resting(each) for each in near if each in self.still and each.order < first]
        given = formula.every(calm)
        for gate in repeats.values():
            if formula.possible(given, gate):
                return [key for key, gate in repeats.items() if formula.value(gate)]
            formula.add([-given, -gate])
        return []

    def _earlier(self, device: Device) -> list[Device]:
        near = dict.fromkeys((*reads(device), *(d for d in self.group if d.rank < device.rank)))
        known = (each for each in near if each in self.still or each in self.visits)
        return [each for each in known if each.order < device.order]

    def _repeats(
        self, device: Device, earlier: list[Device], merged: _MergedInstants | None
    ) -> Iterator[tuple[Row, int]]:
        formula, visits = self.formula, self.visits[device]
        add, moves = formula.add, formula.fresh()
        add(list(visits.values()))
        formula.at_most_one(list(visits.values()), given=-moves)
        into: defaultdict[str, list[int]] = defaultdict(list)
        out_of: defaultdict[str, list[int]] = defaultdict(list)
        for row in automatic_rows(device):
            instant = merged or _Instant(self)
            enabled = instant.holds(device.guard_of(row))
            if enabled == -TRUE:
                continue
            resting = [instant.resting(each) for each in earlier]
            repeats, cases = formula.fresh(), []
            for state in row.sources:
                first = [
                    instant.holds(device.guard_of(r), False) for r in rivals(device, row, state)
                ]
                taken = formula.every([repeats, moves, visits[state], visits[row.dest]])
                into[row.dest].append(taken)
                out_of[state].append(taken)
                cases.append((state, [taken, *first]))
            own = instant.states(device) if instant.reads(device) else visits
            some = formula.some(formula.every([own[state], *case]) for state, case in cases)
            for needed in (enabled, some, *resting):
                if needed != TRUE:
                    add([-repeats, needed])
            yield row, repeats
        for state, visited in visits.items():
            add([-moves, -visited, *into[state]])
            add([-moves, -visited, *out_of[state]])

    def fixed(self, guard: Guard) -> bool:
        """Whether it reads only machines that stand still."""
        if isinstance(guard, Is):
            return guard.device in self.still
        return not self.parts(guard)[1]

    def parts(self, guard: Guard) -> tuple[list[Guard], list[Guard]]:
        """A guard's parts that read only still machines, and its other parts."""
        if guard not in self._parts:
            assert isinstance(guard, Compound)
            parts: tuple[list[Guard], list[Guard]] = ([], [])
            for part in guard.parts:
                parts[not self.fixed(part)].append(part)
            self._parts[guard] = parts
        return self._parts[guard]

    def common(self, guard: Guard, wanted: bool) -> int:
        """The fixed parts of a guard, which all instants share."""
        if (guard, wanted) not in self._common:
            join = self.formula.every if isinstance(guard, All) == wanted else self.formula.some
            fixed = [self.end.holds(part, wanted) for part in self.parts(guard)[0]]
            self._common[guard, wanted] = join(fixed)
        return self._common[guard, wanted]

    def restless(self, device: Device) -> list[tuple[str, Guard]]:
        """The states and guards in which its being at rest tells something of the group."""
        if device not in self._restless:
            rows = ((row, device.guard_of(row)) for row in automatic_rows(device))
            self._restless[device] = [
                (state, guard)
                for row, guard in rows
                if device in self.visits or not self.fixed(guard)
                for state in row.sources
            ]
        return self._restless[device]


class _Instant(SymbolicState):
    """An instant at which a row repeats. Moving machines outside the group are in any state."""

    def __init__(self, loop: EndlessLoop) -> None:
        super().__init__(loop.formula)
        self.loop = loop

    def reads(self, device: Device) -> bool:
        return device in self._states

    def states(self, device: Device) -> dict[str, int]:
        if device not in self.loop.visits:
            return self.loop.end.states(device)
        if device not in self._states:
            for state, literal in super().states(device).items():
                self.formula.add([-literal, self.loop.visits[device][state]])
        return self._states[device]

    def holds(self, guard: Guard, wanted: bool = True) -> int:
        loop, gates = self.loop, self._gates[wanted]
        if guard in gates:
            return gates[guard]
        if loop.fixed(guard):
            return loop.end.holds(guard, wanted)
        if isinstance(guard, Is):
            return self.moving(guard, wanted) if guard.device in loop.visits else TRUE
        join = self.formula.every if isinstance(guard, All) == wanted else self.formula.some
        parts = [self.holds(part, wanted) for part in loop.parts(guard)[1]]
        gates[guard] = join([loop.common(guard, wanted), *parts])
        return gates[guard]

    def moving(self, leaf: Is, wanted: bool) -> int:
        return super().holds(leaf, wanted)

    def denied(self, guard: Guard) -> int:
        return self.holds(guard, False)

    def resting(self, device: Device) -> int:
        rows = self.loop.restless(device)
        gate = self.formula.fresh() if rows else TRUE
        for state, guard in rows:
            self.formula.add([-gate, -self.states(device)[state], self.denied(guard)])
        return gate


class _MergedInstants(_Instant):
    """All instants at once: a leaf holds if it ever does, and is denied only if it never does."""

    def moving(self, leaf: Is, wanted: bool) -> int:
        visits = self.loop.visits[leaf.device].items()
        literal = self.formula.some(v for state, v in visits if (state in leaf.states) == wanted)
        self._gates[wanted][leaf] = literal
        return literal

    def denied(self, guard: Guard) -> int:
        if self.loop.fixed(guard):
            return self.holds(guard, False)
        if isinstance(guard, AnyOf):
            return self.formula.every(map(self.denied, guard.parts))
        device, *others = guard.reads()
        if others or device not in self.loop.visits:
            return self.holds(guard, False)
        visits = self.loop.visits[device].items()
        return self.formula.every(-v for state, v in visits if _holds_in(guard, state))


def _holds_in(guard: Guard, state: str) -> bool:
    """Whether a guard that reads one machine holds with that machine in this state."""
    if isinstance(guard, Is):
        return state in guard.states
    assert isinstance(guard, Compound)
    return (all if isinstance(guard, All) else any)(_holds_in(part, state) for part in guard.parts)
