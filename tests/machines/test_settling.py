"""A machine at rest sleeps until something that it awaits. It must never oversleep."""

from random import Random

import pytest

from machines import Shift
from machines.interlocking.core import Interlocking
from machines.interlocking.guards import ALWAYS
from machines.shift.review.snapshot import Snapshot
from stations.catalogue import library_paths
from tests.support.busy import Busy
from tests.support.plants import library, work


def asleep(plant):
    """Found from the tables alone, since `enabled` would put right what the machine watches."""
    return [
        (device, row.trigger)
        for device in plant.ordered
        for row in device.table.automatic[device.state]
        if not row.guard or device.guard(row.guard).holds()
    ]


@pytest.mark.parametrize("name", library_paths())
def test_no_transition_is_left_enabled_even_after_going_back(name, monkeypatch):
    settle, checked = Interlocking.settle, []

    def settle_and_check(plant):
        settle(plant)
        checked.append(plant.clock.now)
        assert not asleep(plant)

    monkeypatch.setattr(Interlocking, "settle", settle_and_check)
    chance = Busy(Shift(library(name)), Random(1))
    chance.run(60)
    earlier = Snapshot(chance.shift)
    chance.run(60)
    earlier.restore()
    chance.run(60)
    assert len(checked) > 20


def test_a_signal_that_was_caught_in_a_loop_still_falls_to_stop():
    def chatter(plant):
        signal = plant.devices["A"]
        signal.guards.update({"shows:clear": ALWAYS, "shows:caution": ALWAYS})

    shift = work(Shift(library("falsterbo"), tamper=chatter), "route A falsterbo; wait 2m")
    assert "interlocking/watchdog" in shift.plant.alarms.active
    assert shift.state()["A"] == "stop"
