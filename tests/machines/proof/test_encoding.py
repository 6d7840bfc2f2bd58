"""On random states, the encodings take the same rows as the machines themselves."""

from random import Random

import pytest

from machines import Shift
from machines.logic.table import AUTO
from machines.proof.encoding import Formula, SymbolicState
from machines.proof.progress import ProofProgress
from machines.proof.submodel import YES, Submodel, may
from stations.catalogue import library_paths
from tests.support.plants import library


def scramble(plant, random):
    """Few changes leave the long guards true, and many reach the odd corners."""
    share = random.choice((0.02, 0.1, 0.5, 1))
    plant.moves += 1
    for device in plant.ordered:
        table = device.table
        device.state = random.choice(table.states) if random.random() < share else table.initial


def really_taken(device):
    """Each trigger is put to the `transitions` machine, and the state is then put back."""
    state, table = device.state, device.table
    taken = {(row.trigger, row.dest) for row in [device.enabled()] if row}
    for trigger in dict.fromkeys(r.trigger for r in table.rows if r.cause != AUTO):
        if (trigger, state) in table.choices:
            if table.machine.events[trigger].trigger(device, device):
                taken.add((trigger, device.state))
            device.state = state
    return taken


@pytest.mark.parametrize("name", library_paths())
def test_the_solver_enables_what_the_machines_do(name):
    plant, random = Shift(library(name)).plant, Random(name)
    large, seen = len(plant.ordered) > 100, set()
    for _ in range(4 if large else 25):
        scramble(plant, random)
        symbolic = SymbolicState(formula := Formula(ProofProgress()))
        for device in plant.ordered:
            formula.add([symbolic.states(device)[device.state]])
        for device in random.sample(plant.ordered, 100) if large else plant.ordered:
            rows = [row for row in device.table.rows if device.state in row.sources]
            encoded = [r for r in rows if formula.possible(symbolic.takes(device, r, device.state))]
            assert {(row.trigger, row.dest) for row in encoded} == really_taken(device), device
            assert formula.possible(symbolic.resting(device)) == (device.enabled() is None), device
            seen.update(row in encoded for row in rows if row.guard)
    assert seen == {True, False}


@pytest.mark.parametrize("name", ["falsterbo", "demopolis", "wayside"])
def test_a_submodel_is_exact_when_whole_and_errs_toward_possible_when_cut(name):
    plant, random = Shift(library(name)).plant, Random(name)
    whole, cut = Submodel(plant.ordered), Submodel(plant.ordered[::2])
    for _ in range(25):
        scramble(plant, random)
        all_known, half_known = (
            YES + sum(bits[device.state] for device, bits in submodel.bits.items())
            for submodel in (whole, cut)
        )
        for guard in (d.guard_of(row) for d in plant.ordered for row in d.table.rows):
            truth = guard.holds()
            assert may(whole.form(guard, truth), all_known)
            assert not may(whole.form(guard, not truth), all_known)
            assert may(cut.form(guard, truth), half_known)


def test_each_table_is_one_that_the_encoding_understands():
    """A trigger that was both automatic and asked for would escape the first-match rule."""
    for name in library_paths():
        for table in {device.table for device in Shift(library(name)).plant.ordered}:
            assert all(len({row.cause for row in rows}) == 1 for rows in table.choices.values())
