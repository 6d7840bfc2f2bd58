"""The three forms in which a property is put to the solver."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from machines.logic.device import Device
from machines.logic.guards import NEVER, Guard, Is
from machines.logic.table import Row


@dataclass(frozen=True)
class Demand:
    """One thing that must hold, and what to say if it does not. One that is `fleeting` holds only
    within an instant, so a plant at rest cannot show that it failed."""

    guard: Guard
    otherwise: str
    fleeting: bool = False


@dataclass(eq=False)
class Exclusion:
    """At no instant do two of these hold. Each reads a machine of its own.

    With no `property` it is a lemma: it helps if it can be proved, and is dropped if not.
    `says` words a breach by two machines.
    """

    property: str
    leaves: list[Is]
    says: Callable[[Device, Device], str] = lambda first, second: ""


@dataclass(eq=False)
class Reaction:
    """Once the machines named have reacted, the premises imply every demand.

    What the outside controls can only be claimed in this way.
    """

    property: str
    premises: list[Guard]
    demands: list[Demand]
    resting: list[Device]


@dataclass(eq=False)
class Precondition:
    """Whenever the device takes one of these rows from one of these states, the demands hold."""

    property: str
    device: Device
    rows: list[tuple[Row, str]]
    demands: list[Demand]


@dataclass
class Claims:
    exclusions: list[Exclusion] = field(default_factory=list)
    reactions: list[Reaction] = field(default_factory=list)
    preconditions: list[Precondition] = field(default_factory=list)

    def exclude(
        self, property: str, guards: list[Guard], says: Callable[[Device, Device], str]
    ) -> None:
        leaves = [guard for guard in guards if isinstance(guard, Is)]
        assert len(leaves) == len(guards) == len({leaf.device for leaf in leaves})
        if len(leaves) > 1:
            self.exclusions.append(Exclusion(property, leaves, says))

    def react(
        self, property: str, premises: list[Guard], demands: list[Demand], *resting: Device
    ) -> None:
        if demands:
            self.reactions.append(Reaction(property, premises, demands, list(resting)))

    def before(
        self,
        property: str,
        entering: Guard,
        demands: list[Demand],
        unless_from: Guard = NEVER,
        only: Callable[[Row], bool] = lambda row: True,
    ) -> None:
        """The demands hold whenever a machine moves into the states that `entering` names."""
        assert isinstance(entering, Is)
        exempt = unless_from.states if isinstance(unless_from, Is) else frozenset()
        rows = [
            (row, state)
            for row in entering.device.table.rows
            if row.dest in entering.states and only(row)
            for state in row.sources
            if state not in exempt
        ]
        if demands:
            self.preconditions.append(Precondition(property, entering.device, rows, demands))


@dataclass(eq=False)
class Doubt:
    """Something that could not be proved, with what is known of how it might happen.

    `breach` holds in the unsafe state; where that is a `move`, just before it.
    """

    property: str
    entry: str
    text: str
    breach: list[Guard] = field(default_factory=list)
    move: tuple[Device, Row] | None = None
    # The routes concerned, to send trains along.
    routes: list[str] = field(default_factory=list)
