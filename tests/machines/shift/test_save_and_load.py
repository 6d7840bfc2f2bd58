"""Saving a shift and loading it changes nothing that follows."""

import pytest

from machines import Shift
from stations.catalogue import library_paths
from tests.support.carry_on import (
    differences_in_a_new_process,
    first_difference,
    random_shift,
    through_json,
    trials,
)
from tests.support.plants import library, work
from tests.support.unsaved import left_out

# What a checkpoint may leave out. Anything else that changes belongs in its part's `save`.
NOT_STATE = {
    # Worked out again when it is needed.
    "Device.guards",
    "Device._leaves",
    "Device._automatic",
    "Device.watchers",
    "Device.awaited",
    "Device._chosen",
    "Network.moves",
    "Boundary._power",
    "FalseReadings._suspects",
    "RouteManager._chains",
    "Dispatcher._verdicts",
    "Frame._needs",
    "Journeys",
    "Plans",
    # Each call is saved by whoever booked it.
    "Clock",
    # The recording keeps the log, and the next command names its own sender.
    "Shift.log",
    "Shift._by",
}


def test_no_later_event_changes_in_a_new_process():
    tried = [
        trial
        for name in library_paths()
        for seed in (0, 1)
        for trial in trials(name, seed, steps=60 if name == "malmo" else 100, every=50, span=30)
    ]
    assert {trial["station"] for trial in tried} == set(library_paths())
    assert differences_in_a_new_process(tried) == []


@pytest.mark.parametrize("name", library_paths())
def test_a_checkpoint_leaves_nothing_out(name):
    player, copy = random_shift(name, 2), Shift(library(name))
    for _ in range(2 if len(player.routes) > 100 else 8):
        for _ in range(20):
            player.step()
        assert left_out(player.shift, copy, NOT_STATE) == [], "Save it, or list it in NOT_STATE."


def test_a_difference_is_noticed(monkeypatch):
    shift = work("wayside", "route A I; A auto; train T1 from west; wait 10s")
    data, copy = shift.save(), Shift(shift.station)
    reply = shift.execute("wait 5m")
    sent = [["wait 5m", reply.error, reply.reason, reply.events]]
    assert first_difference(copy, through_json({"data": data, "sent": sent})) is None
    monkeypatch.setattr(type(shift.manager), "load", lambda *_: None)
    assert first_difference(Shift(shift.station), through_json({"data": data, "sent": sent}))


def test_new_state_that_is_not_saved_is_noticed():
    shift = work("wayside", "train T1 from west; wait 10s")
    shift.field.railway.trains["T1"].driver.patience = 3
    shift.clock.after(5, print)
    found = left_out(shift, Shift(shift.station), NOT_STATE)
    assert found == ["Driver.patience", "a call on the clock"]
