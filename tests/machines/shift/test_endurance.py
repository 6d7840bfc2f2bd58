"""The checks of `make soak`: they pass on the library, and each of them can fail."""

import pytest

from machines import Shift
from machines.logic.guards import NEVER
from stations.catalogue import library_paths
from tests.support.endurance import fault_in, shortest, spell
from tests.support.plants import library, work


@pytest.mark.parametrize("name", library_paths())
def test_a_plant_comes_to_rest_after_a_spell_of_random_working(name):
    commands, fault = spell(library(name), seed=1, steps=150)
    assert len(commands) > 100
    assert not fault


def test_a_route_that_nothing_frees_is_found():
    def tamper(plant):
        for route in plant.routes.values():
            route.guards["released"] = NEVER

    faults = (spell(library("wayside"), seed, 300, tamper)[1] for seed in range(20))
    assert any(fault.startswith("stuck: route") for fault in faults)


def test_a_crossing_that_is_shut_with_no_alarm_is_found():
    shift = work("henriksdal", "plunger press")
    assert fault_in(shift, at_rest=True) == "silent: crossing is shut with no alarm"


def test_an_accident_is_cut_down_to_what_causes_it():
    needed = ["1 reverse", "train T from mainland", "authorise A", "wait 10m"]
    commands = ["S1 tie-up", *needed[:2], "wait 1s", "S1 stop", *needed[2:], "S2 tie-up"]
    shift = Shift(library("falsterbo"))
    for command in commands:
        shift.execute(command)
    assert fault_in(shift, at_rest=False).startswith("accident")
    assert shortest(shift.station, 0, commands) == needed
