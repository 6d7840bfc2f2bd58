"""A command that is accepted and does nothing says why."""

import pytest

from tests.machines.dispatch.yards import LOOP, running
from tests.support.plants import drawn, work

ENTERED = "train T from west; route A Main; wait until T1 is occupied"


@pytest.mark.parametrize(
    ("before", "command", "why"),
    [
        ("", "1 normal", "point 1 is normal"),
        ("", "A stop", "stop"),
        ("", "cancel A", "no route is set from A"),
        ("", "release A-E", "route A-E is free"),
        ("", "collar A off", "A has no collar on"),
        ("", "acknowledge", "no alarm is ringing"),
        ("", "repair 1", "1 has not failed"),
        ("", "traffic off", "already off"),
        ("route A Main", "route A Main", "already set"),
        ("train T from west; wait 5m", "train T go", "it waits for signal A"),
        (ENTERED, "cancel A", "T has entered route A-E"),
        (f"{ENTERED}; train T remove; wait 1m", "cancel A", "'release A-E' frees it"),
    ],
)
def test_it_says_why(before, command, why):
    reply = work(drawn(LOOP), before).execute(command)
    assert reply.ok
    assert reply.reason.startswith("Nothing was done: ") and why in reply.reason


@pytest.mark.parametrize(
    ("before", "command"),
    [("", "1 reverse"), ("A auto", "A manual"), ("fail 1; authorise A", "cancel A")],
)
def test_one_that_does_something_has_no_such_remark(before, command):
    assert work(drawn(LOOP), before).execute(command).reason == ""


@pytest.mark.parametrize(("track", "remark"), [("Main", ""), ("Loop", "X is booked for Main")])
def test_a_route_that_leads_a_train_astray_is_set_with_a_warning(track, remark):
    shift = running(LOOP, "at: 08:00, train: X, from: west, call: Main, to: east", auto=False)
    reply = work(shift, "wait 1s").execute(f"route A {track}")
    assert (reply.ok, reply.reason.partition(",")[0]) == (True, remark)
