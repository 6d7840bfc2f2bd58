"""Guess lemmas for a property that rests on earlier events, and not only on present states.

Each guess is that two states of the machines concerned never occur together. Those that induction
proves are kept.
"""

from __future__ import annotations

from itertools import combinations

from machines.logic.device import APPARATUS, CONTROL, ROUTE, SIGNAL, Device
from machines.logic.guards import Is
from machines.proof.claims import Claims, Doubt, Exclusion, Reaction
from machines.proof.induction import Induction
from machines.proof.progress import ProofProgress

_MOST_STATES = 90  # The guesses grow with the square of this.


def _concerned(claim: Reaction) -> list[Device]:
    """The machines with a memory that the claim depends on, nearest first."""
    guards = (*claim.premises, *(demand.guard for demand in claim.demands))
    queue = list(dict.fromkeys(device for guard in guards for device in guard.reads()))
    seen, room, chosen = set(queue), _MOST_STATES, []
    for device in queue:
        size = len(device.table.states)
        if device.rank in (APPARATUS, CONTROL, ROUTE, SIGNAL) and size <= room:
            room -= size
            chosen.append(device)
        elif device not in claim.resting:
            continue
        read = (other for row in device.table.rows for other in device.guard_of(row).reads())
        fresh = [other for other in dict.fromkeys(read) if other not in seen]
        seen.update(fresh)
        queue += fresh
    return chosen


def with_guessed_lemmas(
    claim: Reaction, known: list[Exclusion], progress: ProofProgress
) -> list[Doubt]:
    """The doubts that remain. What is `known` of these machines is proved again with the rest."""
    devices = _concerned(claim)
    leaves = [device.among([state]) for device in devices for state in device.table.states]
    pairs = combinations((leaf for leaf in leaves if isinstance(leaf, Is)), 2)
    guesses = [[first, second] for first, second in pairs if first.device is not second.device]
    guesses += [[leaf for leaf in each.leaves if leaf.device in devices] for each in known]
    lemmas = [Exclusion("", guess) for guess in guesses if len(guess) > 1]
    return Induction(Claims(lemmas, [claim]), progress).run()
