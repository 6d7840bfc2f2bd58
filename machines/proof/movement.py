"""Run one movement through a route in every possible way, to find when it needs the route.

The route and its passage follow their own tables. The movement is only a place on the track, and
all that is known of a circuit is that it does not stay clear under it. The result is, for each
stretch, the states that the route can be in while a movement is on it or still to come to it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Final, NamedTuple

from machines.logic.device import Device
from machines.logic.table import AUTO, COMMAND, Table
from machines.proof.encoding import Formula, SymbolicState
from machines.proof.progress import ProofProgress
from machines.proof.route_geometry import RouteGeometry
from machines.proof.submodel import NO, YES, Form, Submodel, may
from machines.routes.route import Route

NOWHERE, COMING = -2, -1
# The timers on whose length the proof relies, and the furthest place that each is sure to empty.
_OUTLASTS = {"time-release": COMING, "emergency-release": 10**9}
# By this row a movement that is coming becomes the charge of a route that is taking over, as
# `properties.claim_hand_over` makes sure.
HAND_OVER: Final = "hand-over"
TAKEOVER: Final = "setting-takeover"


class MovementPlace(NamedTuple):
    """Where a movement is. `tail` is a stretch of the route, and `circuits` has the bits of
    what the track circuits may then read."""

    tail: int
    circuits: int
    onward: tuple[int, ...]


@dataclass(frozen=True)
class RouteShape:
    """All that the exploration depends on. The first place is the one with no movement."""

    tables: tuple[Table, Table]
    forms: tuple[tuple[tuple[Form, Form], ...], ...]
    places: tuple[MovementPlace, ...]
    # Bits: the first circuit; that circuit shunted; a passage that has seen no movement.
    first: int
    shunted: int
    unused: int
    length: int


@dataclass
class NeededStates:
    states: list[set[str]]
    # The rows, in order, by which the route came to be free with a movement still to pass.
    early: list[str] = field(default_factory=list)


def circuits_of(route: Route, geometry: RouteGeometry) -> list[Device]:
    ids = [*(each.section for each in (*geometry.stretches, *geometry.approach)), route.row.beyond]
    return [route.plant.devices[id] for id in dict.fromkeys(ids) if id]


def shape_of(route: Route, geometry: RouteGeometry) -> RouteShape:
    plant = route.plant
    on, behind = (
        [plant.devices[each.name] if each.detected else None for each in stretches]
        for stretches in (geometry.stretches, geometry.approach)
    )
    circuits = circuits_of(route, geometry)
    submodel = Submodel((route, route.passage, *circuits))

    def bit(circuit: Device | None, state: str) -> int:
        return submodel.bits[circuit][state] if circuit else 0

    anything = sum(map(submodel.mask, circuits))
    first = next(filter(None, on), None)
    # Where the head matters: past undetected track, only it can shunt a circuit.
    far = [index for index in range(1, len(on)) if on[index] and not on[index - 1]]
    spots = [
        (tail, head)
        for tail in range(geometry.needed_length)
        for head in (tail, *(index for index in far if index > tail))
    ]
    number = {spot: 1 + len(behind) + index for index, spot in enumerate(spots)}
    entry = (number[0, 0],) if spots else ()
    places = [MovementPlace(NOWHERE, anything, (*range(1, len(behind) + 1), *entry))]
    for circuit in behind:
        places.append(
            MovementPlace(
                COMING, anything & ~bit(circuit, "clear") & ~bit(first, "occupied"), entry
            )
        )
    for tail, head in spots:
        unreached = next((index for index in far if index > head), len(on))
        readings = anything & ~bit(on[tail], "clear") & ~bit(on[head], "clear")
        for circuit in on[unreached:]:
            readings &= ~bit(circuit, "occupied")
        onward = ((tail + 1, max(head, tail + 1)), (tail, unreached))
        places.append(
            MovementPlace(tail, readings, tuple(number[s] for s in onward if s in number))
        )
    unused = submodel.form(route.passage.unused)
    assert isinstance(unused, int)
    return RouteShape(
        (route.table, route.passage.table),
        (submodel.rows(route), submodel.rows(route.passage)),
        tuple(places),
        submodel.mask(first) if first else 0,
        bit(on[0], "occupied"),
        unused,
        len(on),
    )


def refined(shape: RouteShape, route: Route, progress: ProofProgress) -> RouteShape:
    """The shape, with each of the route's rows kept to the passage states in which it can be taken.

    A submodel lets two guards read an outside machine differently, so it may take a row that an
    earlier one always forestalls. The solver knows better, but is asked only about a doubt."""
    symbolic = SymbolicState(Formula(progress))
    passage, bits = symbolic.states(route.passage), state_bits(shape.tables)[1]
    forms: list[tuple[Form, Form]] = []
    for row, (holds, fails) in zip(route.table.rows, shape.forms[0], strict=True):
        taken = symbolic.formula.some(symbolic.takes(route, row, state) for state in row.sources)
        mask = sum(bits[s] for s in passage if symbolic.formula.possible(taken, passage[s]))
        forms.append(((True, (holds, mask)) if mask else NO, fails))
    return replace(shape, forms=(tuple(forms), shape.forms[1]))


class _Option(NamedTuple):
    trigger: str
    cause: str
    holds: Form
    fails: Form
    dest: int


# The bits of the route's state and its passage's, the number of the movement's place, the bit of
# the first circuit's state, and whether the last step was a command. A plain tuple, for speed.
_State = tuple[int, int, int, int, bool]


def state_bits(tables: tuple[Table, Table]) -> list[dict[str, int]]:
    """The bit of each state of a route and of its passage, as `Submodel` numbers them."""
    bit = YES
    found = []
    for table in tables:
        found.append({state: bit << index for index, state in enumerate(table.states, 1)})
        bit <<= len(table.states)
    return found


class _Exploration:
    def __init__(self, shape: RouteShape) -> None:
        self.shape = shape
        self.bits = state_bits(shape.tables)
        self.automatic: dict[int, list[_Option]] = {}
        self.asked: dict[int, list[list[_Option]]] = {}
        for table, forms, bits in zip(shape.tables, shape.forms, self.bits, strict=True):
            options = {
                id(row): _Option(row.trigger, row.cause, *form, bits[row.dest])
                for row, form in zip(table.rows, forms, strict=True)
            }
            for state, bit in bits.items():
                automatic = (options[id(row)] for row in table.automatic[state])
                self.automatic[bit] = [each for each in automatic if each.holds != NO]
                self.asked[bit] = []
            for (_, state), rows in table.choices.items():
                if asked := [options[id(row)] for row in rows if row.cause != AUTO]:
                    self.asked[bits[state]].append(asked)
        table, bits = shape.tables[0], self.bits[0]
        self.running = sum(bits[state] for state in bits if table.shown[state] == "occupied")
        self.admitting = bits["locked"] | bits.get(TAKEOVER, 0)
        self._readings: dict[int, list[int]] = {}

    def readings(self, route: int, first: int, at: int) -> list[int]:
        """Until a movement has entered, both machines must see the first circuit alike."""
        if route & self.running or not first or self.shape.places[at].tail > 0:
            return [first]
        if first not in self._readings:
            self._readings[first] = [1 << n for n in range(first.bit_length()) if first >> n & 1]
        return self._readings[first]

    def steps(self, state: _State) -> Iterator[tuple[str, _State]]:
        route, passage, at, first, ordering = state
        shape = self.shape
        place = shape.places[at]
        possible = YES | route | passage | first | (place.circuits & ~shape.first)
        resting = True
        for option in self.automatic[passage]:
            if may(option.holds, possible):
                yield "", (route, option.dest, at, first, False)
                if not may(option.fails, possible):
                    resting = False
                    break
        for option in self.automatic[route] if resting else ():
            if may(option.holds, possible):
                to = 0 if option.trigger == HAND_OVER and place.tail == COMING else at
                for reading in self.readings(option.dest, first, to):
                    yield option.trigger, (option.dest, passage, to, reading, False)
                if not may(option.fails, possible):
                    resting = False
                    break
        # One order may fire several commands before anything settles.
        for own in (route, passage) if resting or ordering else ():
            for options in self.asked[own]:
                for option in options:
                    command = option.cause == COMMAND
                    if (resting or command) and may(option.holds, possible):
                        after = (option.dest, passage) if own == route else (route, option.dest)
                        over = not command and place.tail <= _OUTLASTS.get(option.trigger, NOWHERE)
                        to = 0 if over else at
                        for reading in self.readings(after[0], first, to):
                            yield option.trigger, (*after, to, reading, command)
                    if not may(option.fails, possible):
                        break
        if resting:
            yield from (("", after) for after in self._outside(state, place))

    def _outside(self, state: _State, place: MovementPlace) -> Iterator[_State]:
        route, passage, at, first, _ = state
        shape = self.shape
        for reading in self.readings(route, place.circuits & shape.first, at):
            yield route, passage, at, reading, False
        for to in place.onward if at or route & self.admitting else ():
            ahead = shape.places[to]
            if ahead.tail == COMING:
                if passage & shape.unused and (first & ahead.circuits or not first):
                    yield route, passage, to, first, False
            elif place.tail < 0 and shape.shunted:
                yield route, passage, to, shape.shunted, False
            else:
                for reading in self.readings(route, ahead.circuits & shape.first, to):
                    yield route, passage, to, reading, False


def explore(shape: RouteShape, progress: ProofProgress) -> NeededStates:
    exploration = _Exploration(shape)
    route, passage = (
        b[table.initial] for b, table in zip(exploration.bits, shape.tables, strict=True)
    )
    names = {bit: state for state, bit in exploration.bits[0].items()}
    first_clear = shape.first & -shape.first  # the lowest bit, which is the initial state
    queue: list[_State] = [(route, passage, 0, first_clear, False)]
    came: dict[_State, tuple[str, _State] | None] = {queue[0]: None}
    by_tail: dict[int, set[str]] = {COMING: {"locked", TAKEOVER} & shape.tables[0].state_set}
    needs = NeededStates([])
    for count, state in enumerate(queue):
        if not count % 4096:
            progress.check()
        if state[2] and state[0] == route:
            needs.early = needs.early or _history(came, state, names)
            continue
        if state[2]:
            by_tail.setdefault(shape.places[state[2]].tail, set()).add(names[state[0]])
        for trigger, after in exploration.steps(state):
            if after not in came:
                came[after] = trigger, state
                queue.append(after)
    so_far = by_tail[COMING]
    for index in range(shape.length):
        so_far = so_far | by_tail.get(index, set())
        needs.states.append(so_far)
    return needs


def _history(
    came: dict[_State, tuple[str, _State] | None], state: _State, names: dict[int, str]
) -> list[str]:
    rows = []
    while state[2] and (step := came[state]):
        trigger, before = step
        if before[0] != state[0]:
            rows.append(f"'{trigger}' from {names[before[0]]} to {names[state[0]]}")
        state = before
    return rows[::-1]
