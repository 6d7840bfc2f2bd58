import json

import pytest

from machines.logic.checkpoint import CheckpointError
from machines.logic.clock import Clock, saved
from machines.routes.assembly import assemble
from machines.routes.manager import RouteManager
from stations import load_station


def test_resumed_calls_keep_their_order_within_an_instant():
    clock, ran = Clock(), []
    calls = {name: saved(clock.after(5, print)) for name in "abc"}
    clock.load(clock.save())
    for name in "cab":
        clock.resume(calls[name], lambda name=name: ran.append(name))
    clock.after(5, lambda: ran.append("d"))
    while clock.step(10):
        pass
    assert ran == list("abcd")


def started(name="wayside"):
    plant = assemble(load_station(name), Clock())
    plant.start()
    return plant


def test_a_running_timer_runs_out_in_the_plant_that_loads_it():
    first, second = started(), started()
    route = next(r for r in first.routes.values() if "reverse" in r.row.points.values())
    RouteManager(first).set_chain([route]).carry_out()
    second.clock.load(first.clock.save())
    second.load(json.loads(json.dumps(first.save())))
    for plant in first, second:
        while plant.clock.step(600_000):
            pass
    assert second.journal.fresh == first.journal.fresh
    assert second.journal.fresh[-1].time > 0
    assert second.save() == first.save()


@pytest.mark.parametrize("machines", [{"nothing": ["on", 0, None]}, {"A": ["purple", 0, None]}])
def test_a_state_that_the_station_lacks_is_refused(machines):
    plant = started()
    with pytest.raises(CheckpointError, match="has no"):
        plant.load(plant.save() | {"machines": machines})
