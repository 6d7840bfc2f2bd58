"""A random signaller, traffic and faults cause no accident; and do, once a guard is taken out."""

from random import Random

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    rule,
    run_state_machine_as_test,
)

from machines import Shift
from machines.logic.guards import ALWAYS
from stations import load_station
from stations.catalogue import library_paths
from tests.support.chance import Chance
from tests.support.plants import BARRIER_CROSSING, library

SEEDS = st.integers(0, 2**32)


def operation(station, tamper=None):
    class Operation(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.chance = Chance(Shift(station, tamper=tamper), Random())

        def _move(self, move, seed):
            self.chance.random.seed(seed)
            move()
            self.chance.run(4)

        @rule(seed=SEEDS)
        def operate(self, seed):
            self._move(self.chance.operate, seed)

        @rule(seed=SEEDS)
        def set_route(self, seed):
            self._move(self.chance.set_route, seed)

        @rule(seed=SEEDS)
        def send_traffic(self, seed):
            self._move(self.chance.traffic, seed)

        @rule(seed=SEEDS)
        def break_or_mend(self, seed):
            self._move(self.chance.fault, seed)

        @rule(seed=SEEDS)
        def wait(self, seed):
            self._move(self.chance.wait, seed)

        @invariant()
        def nothing_has_gone_wrong(self):
            shift = self.chance.shift
            assert not shift.accidents, f"Accident: {shift.accidents[0]}"
            assert "interlocking/watchdog" not in shift.plant.alarms.active

    return Operation


def operate_at_random(station, runs, tamper=None):
    effort = settings(max_examples=runs, stateful_step_count=60, phases=[Phase.generate])
    run_state_machine_as_test(operation(station, tamper), settings=effort)


@pytest.mark.parametrize("name", library_paths())
def test_no_accident_at_a_library_station(name):
    operate_at_random(library(name), 8)


def test_no_accident_at_the_barrier_crossing():
    operate_at_random(load_station(BARRIER_CROSSING), 12)


@pytest.mark.parametrize(
    ("name", "device", "guard"),
    [
        ("falsterbo", "road", "may_open"),
        ("falsterbo", "road", "closed"),
        ("wayside", "road", "closed"),
    ],
)
def test_an_accident_is_found_without_a_guard(name, device, guard):
    def remove_guard(plant):
        plant.devices[device].guards[guard] = ALWAYS

    with pytest.raises(AssertionError, match="Accident"):
        operate_at_random(library(name), 200, remove_guard)


@pytest.mark.parametrize(
    ("name", "seed"), [("demopolis", 0), ("henriksdal", 38), ("henriksdal", 250)]
)
def test_a_random_run_replays_to_the_same_log(name, seed):
    chance = Chance(Shift(library(name)), Random(seed))
    assert chance.run(300) == []
    again = Shift(library(name))
    assert all(again.execute(command).ok for command in chance.history)
    assert list(again.log) == list(chance.shift.log)
