"""The crew's part of a working, with a person setting the routes."""

import pytest

from machines.shift.timetable import next_move
from stations.units import MINUTE, SECOND
from tests.machines.dispatch.yards import (
    HALT,
    LOOP,
    TERMINUS,
    TWO_PLATFORMS,
    journeys,
    place,
    running,
    said,
    seconds_of,
)
from tests.support.plants import work

STOPPER = "at: 08:00, train: X, from: west, call: Main, arrive: 08:02, depart: 08:05, to: east"


def by_hand(track, *services):
    return running(track, *services, auto=False)


def crew_of(shift, name):
    return shift.field.traffic.crews[shift.field.mover(name)]


def test_a_train_waits_for_its_time_at_a_clear_signal():
    shift = work(by_hand(LOOP, STOPPER), "route west east; wait 4m59s; expect E is clear")
    assert shift.field.mover("X").driver.waits_for == "its time, 08:05"
    assert next_move(crew_of(shift, "X")) == "leave for east, due out at 08:05"
    work(shift, "expect X is stopped; wait 1s; expect X is running; wait until X is gone")
    assert journeys(shift)["X"][3:6] == (0, 0, True)


def test_a_late_train_still_dwells_and_its_delay_grows():
    shift = work(by_hand(LOOP, STOPPER), "wait 10m")
    assert shift.field.traffic.delay(shift.field.mover("X")) == 8 * MINUTE
    work(shift, "route west east; wait until X is running; wait until X is stopped")
    arrived = shift.now
    work(shift, "wait until X is running")
    assert shift.now - arrived == 30 * SECOND
    left = shift.now
    work(shift, "wait until X is gone")
    assert journeys(shift)["X"].delay == left - 5 * MINUTE


def test_a_train_with_no_booked_times_is_as_late_as_it_has_stood():
    shift = work(by_hand(LOOP, "at: 08:00, train: X, from: west"), "wait until X is stopped")
    work(shift, "wait 3m; route west east; wait until X is gone")
    assert journeys(shift)["X"].delay == 3 * MINUTE


def test_a_vessels_waiting_is_counted():
    shift = work("falsterbo", "vessel V from north; wait until V is stopped; wait 5m")
    assert shift.field.traffic.delay(shift.field.mover("V")) == 5 * MINUTE


def test_a_train_put_into_another_platform_calls_there():
    shift = work(by_hand(LOOP, STOPPER), "route west Loop; route Loop east; wait 4m")
    assert place(shift, "X") == ["Loop"]
    work(shift, "expect X is stopped; wait until X is gone")
    assert journeys(shift)["X"].as_booked


def test_a_train_sent_out_by_the_wrong_line_is_not_as_booked():
    shift = by_hand(LOOP, "at: 08:00, train: X, from: west, call: Main, to: west")
    work(shift, "route west Main; wait 4m; train X reverse; route Main east; wait until X is gone")
    assert not journeys(shift)["X"].as_booked


def test_each_run_turns_back_under_its_new_name_at_its_own_time():
    service = "at: 08:00, train: In, from: west, call: P, depart: 08:06, as: Out, to: west"
    shift = work(running(HALT, f"{service}, every: 20m, until: 08:20"), "wait 40m")
    assert "In-2 goes on as Out-2" in said(shift)
    assert [seconds_of(shift, f"Out-{run} running") for run in (1, 2)] == [360, 1560]


def test_a_train_put_in_its_track_before_the_shift_is_there_at_the_start():
    shift = by_hand(LOOP, "at: 07:00, train: X, from: Loop, depart: 08:03, to: west")
    work(shift, "expect Loop is occupied; route Loop west; wait until X is gone")
    assert seconds_of(shift, "X running") == 180


def test_a_train_does_not_appear_in_a_route_set_for_another():
    shift = by_hand(LOOP, "at: 08:01, train: X, from: Main, to: east")
    work(shift, "route west east; wait 61s; expect Main is clear; train T from west")
    assert "X cannot start until Main is free" in said(shift)
    work(shift, "wait 5m; expect T is gone and X is stopped and Main is occupied")


def test_a_train_that_has_ended_in_a_track_forms_the_next_from_it():
    first = "at: 08:00, train: In, from: west, length: 123m, call: P"
    shift = running(HALT, first, "at: 09:00, train: Out, from: P, depart: +2m, to: west")
    work(shift, "wait 61m")
    assert [(t.id, t.length) for t in shift.field.railway.trains.values()] == [("Out", 123)]
    work(shift, "wait until Out is gone")
    assert journeys(shift)["Out"].waited == 0


def test_an_engine_runs_round_by_routes_set_by_hand():
    moves = "{to: P1, then: uncouple}, {shunt: spur}, {shunt: NA}, {shunt: P1, then: couple}"
    shift = by_hand(TERMINUS, f"at: 08:00, train: X, from: west, moves: [{moves}], to: west")
    work(shift, "route west P1; wait 4m; route R1 spur; wait 2m; R1 stop; wait 1m")
    assert (place(shift, "X"), place(shift, "X-cars")) == (["spur"], ["P1"])
    work(shift, "route N S2; route S2 LA shunt; wait 4m; N stop; wait 1m")
    work(shift, "route M P1; wait 4m; M stop; wait 1m")
    assert shift.field.mover("X").length == pytest.approx(80)
    work(shift, "route P1 west; wait until X is gone; expect P1 is clear")


def test_an_engine_shut_in_behind_its_train_does_not_take_the_pilots_signal():
    train = "at: 08:00, train: X, from: west, call: P, then: uncouple, to: west"
    moves = "moves: [{shunt: P, then: couple}, {to: west}]"
    pilot = f"at: 08:05, train: Pilot, from: west, length: 15m, {moves}"
    track = TWO_PLATFORMS
    shift = work(by_hand(track, train, pilot), "route west P; wait 5m")
    assert shift.field.mover("X").driver.waits_for == "X-cars to be drawn off"
    work(shift, "wait 2m; route A P shunt; wait 3m; route P west; wait until Pilot is gone")
    assert place(shift, "X") == ["P"]
    work(shift, "route P west; wait until X is gone")
