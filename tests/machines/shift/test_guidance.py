"""The guidance, and `wait next`: a player who does nothing else keeps the trains to time."""

import pytest

from machines import Shift
from machines.training.drill import Drill
from machines.views.enquiries import enquire
from machines.views.hints import hint
from machines.views.plant import plant_view
from machines.views.signaller_view import SignallerView
from stations.catalogue import library_paths
from stations.kinds import PROCEED
from stations.units import DAY, HOUR, MINUTE, SECOND
from tests.machines.dispatch.yards import LOOP, TERMINUS, running
from tests.support.follower import against_auto, follow
from tests.support.plants import library, work

# `make bench` works the whole day at every station.
LENGTHS = {"malmo": 2 * HOUR, "wayside": DAY, "demopolis": DAY}


@pytest.mark.parametrize("name", library_paths())
def test_following_the_guidance_is_as_good_as_automatic_route_setting(name):
    steps, hand, auto = against_auto(library(name), LENGTHS.get(name, 4 * HOUR))
    assert hand["finished"] >= auto["finished"] - 1 > 0
    assert hand["mean_delay"] <= auto["mean_delay"] + 60
    assert hand["wrong_track"] == hand["cancelled"] == hand["alarms"] == 0
    assert not [step for step in steps if step.startswith("train ")]


def test_two_hours_at_wayside_take_few_steps_and_each_skip_finds_work():
    shift = work("wayside", "traffic on")
    steps = follow(shift, 2 * HOUR)
    assert len(steps) < 100
    assert "wait next wait next" not in " ".join(steps)


def test_a_skip_stops_in_time_for_a_departure():
    shift = running(LOOP, "at: 08:00, train: X, from: Main, depart: 08:30, to: east", auto=False)
    reply = shift.execute("wait next")
    assert 29 * MINUTE < shift.now < 30 * MINUTE - 30 * SECOND
    assert reply.details["next"] == {
        "text": "X is waiting at E to leave for east, due out at 08:30.",
        "command": "route E east",
    }


def test_with_something_to_do_a_skip_stays_once_and_then_leaves_it():
    shift = running(
        LOOP,
        "at: 08:00, train: X, from: Main, depart: 08:02, to: east",
        "at: 08:00, train: Y, from: Loop, depart: 08:20, to: west",
        auto=False,
    )
    stopped = shift.execute("wait next").time
    reply = shift.execute("wait next")
    assert (reply.ok, reply.time) == (True, stopped)
    assert "something to do now. X is waiting" in reply.reason
    assert shift.execute("wait next").details["next"]["command"] == "route D west"


def test_an_unused_route_that_keeps_a_train_outside_is_named_and_cancelled():
    shift = work("wayside", "traffic on; route D west; wait 1m")
    advice = shift.execute("wait next").details["next"]
    assert "Route D-west leads there" in advice["text"]
    assert advice["command"] == "cancel D"


def test_a_skip_stops_for_an_alarm():
    shift = work("wayside", "fail 1 stuck; 1 reverse")
    assert shift.execute("wait next").details["next"]["command"] == "acknowledge"


def test_a_skip_with_nothing_due_says_so():
    reply = Shift(library("wayside")).execute("wait next")
    assert (reply.error, reply.time) == ("failed", 0)


@pytest.mark.parametrize(("name", "seconds"), [("wayside", 120), ("henriksdal", 180)])
def test_with_nothing_to_work_a_skip_goes_to_the_next_arrival(name, seconds):
    shift = work(name, f"traffic on; auto {'on' if name == 'wayside' else 'off'}; wait 20s")
    assert shift.execute("wait next").time == seconds * SECOND


def test_a_skip_is_the_same_in_a_drill():
    drill = Drill(library("wayside"), 1, "easy")
    shift = Shift(drill.shift.station)
    shift.load(drill.shift.save())
    for _ in range(3):
        command = hint(shift)["command"] or "wait next"
        assert drill.execute(command).time == shift.execute(command).time
    assert drill.elapsed > MINUTE


def test_a_departure_that_is_due_comes_before_a_shunt_that_has_time():
    shift = running(
        TERMINUS,
        "at: 08:00, train: Pilot, from: yard, length: 15m, moves: [{shunt: NA, depart: 09:00}]",
        "at: 08:00, train: Out, from: P2, depart: 08:01, to: west",
        auto=False,
    )
    assert hint(work(shift, "wait 30s"))["train"] == "Out"


def test_no_train_is_said_to_stop_for_a_signal_that_is_clear():
    shift, beyond_sight = work("malmo", "traffic on; auto on"), 0
    while shift.now < 20 * MINUTE:
        shift.advance(shift.now + 10 * SECOND)
        view = plant_view(shift)
        for id, train in view["trains"].items():
            believed = shift.field.mover(id).driver.waits_for
            beyond_sight += believed != train["waits_for"]
            if train["waits_for"].startswith("signal "):
                assert view["devices"][train["waits_for"].split()[1]] not in PROCEED
    assert beyond_sight


def test_the_booked_entry_and_exit_come_first_unless_they_are_to_be_found():
    shift = running(LOOP, "at: 08:00, train: X, from: east, call: Loop, to: west", auto=False)
    work(shift, "wait 1s")
    entry, *others = enquire(shift, "entries")
    assert (entry["id"], entry["train"], entry["booking"]) == ("B", "X", "call at Loop")
    assert not any(each["booked"] for each in others)
    exits = enquire(shift, "exits", "B")
    assert [each["id"] for each in exits if each["booked"]] == [exits[0]["id"]] == ["Loop"]
    assert enquire(shift, "booked", "X")["command"] == "route B Loop"
    assert not any(each["booked"] for each in enquire(shift, "exits", "B", bookings=False))
    assert not enquire(shift, "booked", "X", bookings=False)["command"]


def test_it_sees_a_train_with_no_working_into_a_terminus_and_out_again():
    shift = work("la-coruna", "train T from " + next(iter(library("la-coruna").track.lines)))
    assert "train T reverse" in follow(shift, HOUR)
    assert shift.state()["T"] == "gone"


def test_a_failed_supply_is_named_though_it_makes_the_way_read_occupied():
    shift = work("santiago", "traffic on; wait 20s; fail mains; acknowledge")
    assert hint(shift)["command"] == "repair mains"


def test_a_train_that_was_sent_to_a_limit_of_shunt_is_brought_back():
    shift = work("la-coruna", "traffic on; wait 20s; route A I; wait 4m; route S3 LA shunt")
    steps = follow(shift, 40 * MINUTE)
    back = next(index for index, step in enumerate(steps) if step.startswith("route M1 "))
    assert back < steps.index("train Workmen reverse")
    assert shift.state()["Workmen"] == "gone"


def test_a_spent_dwarf_is_put_back_by_its_lever_once_no_train_needs_a_route():
    shift = work("malmo", "train T from V; route D5 C1 shunt")
    work(shift, "wait next")
    advice = hint(shift)
    assert advice["text"] == "D5 is still at proceed behind a movement."
    assert (advice["lever"], advice["position"]) == (5, "upright")
    assert hint(work(shift, "train U from ostervarn-s to ostervarn-n; wait 40s"))["train"] == "U"
    assert work(shift, "throw 5 upright").state()["D5"] == "stop"


def test_the_hint_on_show_keeps_up_with_a_departure_that_falls_due_with_no_event():
    shift = running(LOOP, "at: 08:00, train: X, from: Main, depart: 08:30, to: east", auto=False)
    viewer = SignallerView(work(shift, "wait 29m"))
    assert viewer.counting(viewer.view())
    for _ in range(8):
        shift.advance(shift.now + 5 * SECOND)
        assert viewer.view(news=False)["hint"]["command"] == hint(shift)["command"]
    assert hint(shift)["command"] == "route E east"


def test_an_alarm_comes_before_a_step_that_also_has_something_to_wait_for():
    shift = work("santiago", "traffic on; wait 1m; fail 1")
    assert hint(shift)["command"] == "acknowledge"
    assert hint(work(shift, "acknowledge"))["command"] == "repair 1a"
