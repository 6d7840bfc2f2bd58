"""The random operator, on the loop, the termini and generated layouts."""

from random import Random

import pytest

from machines import Shift
from tests.support.busy import Busy
from tests.support.chance import Chance
from tests.support.layouts import generated, layout
from tests.support.plants import library, work


def station_for(name):
    return library(name) if isinstance(name, str) else generated(name, 2 + name % 3, 1 + name % 2)


def clear_up(shift):
    """Take everything away and mend everything; then cancel, and release what is left."""
    for id in list(shift.field.railway.trains):
        work(shift, f"train {id} remove")
    for id in list(shift.field.faults.present):
        work(shift, f"repair {id}")
    for route in shift.station.routes.values():
        work(shift, f"cancel {route.entry}")
    for route in shift.station.routes.values():
        work(shift, f"release {route.id}")
    work(shift, "wait 2m")


@pytest.mark.parametrize("name", ["wayside", "la-coruna", "santiago", *range(5)])
@pytest.mark.parametrize("operator", [Chance, Busy])
def test_no_accident_and_no_route_stuck_for_good(operator, name):
    shift = Shift(station_for(name), seed=1)
    chance = operator(shift, Random(1))
    assert not chance.run(600), chance.history[-40:]
    assert shift.plant.signals_released.holds()
    clear_up(shift)
    assert {route.state for route in shift.plant.routes.values()} == {"free"}


@pytest.mark.parametrize("name", ["wayside", "la-coruna", "santiago", *range(4)])
def test_every_arrival_is_released_by_its_own_train(name):
    station = station_for(name)
    arrivals = [row for row in station.routes.values() if row.origin in station.track.lines]
    assert arrivals
    for row in arrivals:
        script = f"""
            route {row.id}; train T from {row.origin}; wait until {row.id} is occupied
            wait until {row.id} is free; expect no alarm
        """
        work(station, script)


def test_a_seed_gives_one_layout_and_layouts_grow():
    assert layout(5) == layout(5) != layout(6)
    assert len(generated(5, 6, 4).routes) > 4 * len(generated(5, 3, 1).routes)
