"""Prove the claims by induction over single transitions.

Any machine may take any of its rows at any time, so the real order of events is one case among
many. Each query covers one row and only the exclusions that the row could break.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from machines.devices.span import DOWN, UP
from machines.logic.device import Device
from machines.logic.guards import Guard, Is
from machines.logic.table import COMMAND, Row
from machines.proof.claims import Claims, Demand, Doubt, Exclusion, Precondition, Reaction
from machines.proof.encoding import Formula, SymbolicState
from machines.proof.progress import ProofProgress
from machines.routes.route import Route

# The states of apparatus between its ends, in which a scenario can hardly catch it.
_UNDER_WAY = {*UP, *DOWN, "halted", "locking", "unlocking", "warning", "pending"}


def table_entry(device: Device, row: Row, state: str) -> str:
    guard = f" when {row.guard}" if row.guard else ""
    return f"{device.id}: '{row.trigger}' from {state} to {row.dest}{guard}"


class Induction:
    def __init__(self, claims: Claims, progress: ProofProgress) -> None:
        self.claims, self.progress = claims, progress
        self.standing = list(claims.exclusions)
        self.doubts: list[Doubt] = []
        self.symbolic = SymbolicState(Formula(progress))

    def run(self) -> list[Doubt]:
        """A lemma that fails is dropped, and everything is proved afresh without it."""
        self.standing = [claim for claim in self.standing if self._starts_true(claim)]
        while True:
            self.symbolic = SymbolicState(Formula(self.progress))
            broken = self._round()
            lemmas = [claim for claim in broken if not claim.property]
            if not lemmas:
                break
            self.standing = [c for c in self.standing if c not in broken or c.property]
            self.standing += [part for claim in lemmas for part in _without(claim, broken[claim])]
        self.doubts += [doubt for each in broken.values() for _, doubt in each[:4]]
        claims: list[Precondition | Reaction] = [*self.claims.preconditions, *self.claims.reactions]
        self.doubts += self.progress.doubts("moves and aspects", claims, self._check)
        return self.doubts

    def _starts_true(self, claim: Exclusion) -> bool:
        true = [leaf for leaf in claim.leaves if leaf.device.table.initial in leaf.states]
        if len(true) > 1 and claim.property:
            text = claim.says(true[0].device, true[1].device)
            self.doubts.append(Doubt(claim.property, "the starting states", text, [*true[:2]]))
        return len(true) < 2

    def _round(self) -> dict[Exclusion, list[tuple[Device, Doubt]]]:
        """Assume every exclusion, and find those that some row can break."""
        symbolic, formula = self.symbolic, self.symbolic.formula
        touched: defaultdict[Device, defaultdict[Is, list[Exclusion]]]
        touched = defaultdict(lambda: defaultdict(list))
        some = {}
        for claim in self.standing:
            literals = [symbolic.leaf(leaf) for leaf in claim.leaves]
            formula.at_most_one(literals)
            some[claim] = formula.some(literals)
            for leaf in claim.leaves:
                touched[leaf.device][leaf].append(claim)

        def breaches(device: Device) -> list[tuple[Exclusion, Device, Doubt]]:
            found = []
            for row in device.table.rows:
                entered = [leaf for leaf in touched[device] if row.dest in leaf.states]
                for state in row.sources:
                    fresh = (leaf for leaf in entered if state not in leaf.states)
                    risked = {claim: leaf for leaf in fresh for claim in touched[device][leaf]}
                    takes = symbolic.takes(device, row, state) if risked else 0
                    while risked and formula.possible(takes, formula.some(some[c] for c in risked)):
                        for claim, leaf in list(risked.items()):
                            if (other := self._true_leaf(claim)) is not None:
                                doubt = _breach(claim, other, leaf, row, state)
                                found.append((claim, device, doubt))
                                del risked[claim]
            return found

        broken: defaultdict[Exclusion, list[tuple[Device, Doubt]]] = defaultdict(list)
        for claim, device, doubt in self.progress.doubts("locking", list(touched), breaches):
            broken[claim].append((device, doubt))
        return broken

    def _true_leaf(self, claim: Exclusion) -> Is | None:
        value, symbolic = self.symbolic.formula.value, self.symbolic
        return next((leaf for leaf in claim.leaves if value(symbolic.leaf(leaf))), None)

    def _unmet(self, demands: list[Demand], *given: int) -> Iterator[Demand]:
        symbolic, formula = self.symbolic, self.symbolic.formula
        fails = [symbolic.holds(demand.guard, False) for demand in demands]
        if formula.possible(*given, formula.some(fails)):
            yield from [demand for demand in demands if not symbolic.found(demand.guard)] or demands

    def _check(self, claim: Precondition | Reaction) -> Iterator[Doubt]:
        if isinstance(claim, Precondition):
            return self._check_move(claim)
        return self._check_reaction(claim)

    def _check_move(self, move: Precondition) -> Iterator[Doubt]:
        device = move.device
        # A device is most easily found at rest, so those cases come first.
        for row, state in sorted(move.rows, key=lambda case: case[1] in _UNDER_WAY):
            for demand in self._unmet(move.demands, self.symbolic.takes(device, row, state)):
                breach = [device.among([state]), ~demand.guard, device.guard_of(row)]
                breach = [] if demand.fleeting else breach
                entry = table_entry(device, row, state)
                routes = _routes([device.among([state]), demand.guard])
                yield Doubt(move.property, entry, demand.otherwise, breach, (device, row), routes)

    def _check_reaction(self, claim: Reaction) -> Iterator[Doubt]:
        symbolic = self.symbolic
        given = [*map(symbolic.holds, claim.premises), *map(symbolic.resting, claim.resting)]
        for demand in self._unmet(claim.demands, *given):
            routes = _routes(claim.premises)
            read = (*claim.resting, *demand.guard.reads())
            entry = f"route {routes[0]}" if routes else read[0].id if read else "properties"
            breach = [*claim.premises, ~demand.guard]
            yield Doubt(claim.property, entry, demand.otherwise, breach, routes=routes)


def _routes(guards: list[Guard]) -> list[str]:
    return [d.id for guard in guards for d in guard.reads() if isinstance(d, Route)]


def _breach(claim: Exclusion, first: Is, second: Is, row: Row, state: str) -> Doubt:
    """The row makes the second hold while the first does."""
    device, text = second.device, claim.says(first.device, second.device)
    doubt = Doubt(claim.property, table_entry(device, row, state), text, [first, second])
    doubt.routes = _routes(doubt.breach)
    if row.cause == COMMAND and not isinstance(device, Route):
        # The other machine reacts at once, so the two are never seen together at rest.
        doubt.breach, doubt.move = (
            [device.among([state]), first, device.guard_of(row)],
            (device, row),
        )
    return doubt


def _without(lemma: Exclusion, breaches: list[tuple[Device, Doubt]]) -> list[Exclusion]:
    """Weaker lemmas to try for one that failed: one without the machines that broke it, and one
    for each pair that includes such a machine."""
    if len(lemma.leaves) == 2:
        return []
    culprits = {device for device, _ in breaches}
    pairs = (pair for pair in combinations(lemma.leaves, 2) if culprits & {p.device for p in pair})
    rest = [leaf for leaf in lemma.leaves if leaf.device not in culprits]
    return [Exclusion("", list(leaves)) for leaves in (rest, *pairs) if len(leaves) > 1]
