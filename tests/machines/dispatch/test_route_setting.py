from random import Random

import pytest

from machines import Shift
from machines.logic.journal import REFUSAL
from stations.journeys import Journeys
from stations.units import MINUTE
from tests.machines.dispatch.yards import (
    HALT,
    LOOP,
    SHUTTLE,
    TERMINUS,
    TWO_LOOPS,
    assert_all_done,
    commands,
    journeys,
    place,
    running,
    said,
    seconds_of,
    station,
)
from tests.support.plants import drawn, library, work

RUN_ROUND = (
    "moves: [{to: P1, then: uncouple}, {shunt: spur}, {shunt: NA}, {shunt: P1, then: couple}]"
)


def test_routes_are_set_in_time_for_a_train_not_to_stop():
    shift = work(running(LOOP, "at: 08:00, train: X, from: west, to: east"), "wait 10m")
    assert commands(shift) == ["route A-E", "route E-east"]
    assert journeys(shift)["X"].waited == 0


def test_no_route_is_held_for_a_train_long_before_its_time():
    shift = running(LOOP, "at: 08:00, train: X, from: Main, depart: 08:30, to: east")
    work(shift, "wait 31m")
    assert 29 * 60 < seconds_of(shift, "auto> route E-east") < 30 * 60
    assert seconds_of(shift, "X running") == 30 * 60


def test_a_passing_place_is_kept_to():
    shift = running(LOOP, "at: 08:00, train: X, from: west, via: Loop, to: east")
    assert commands(work(shift, "wait 10m")) == ["route A-F", "route F-east"]
    assert journeys(shift)["X"].waited == 0


def test_a_train_is_not_let_onto_a_single_line_with_no_room_beyond():
    services = [
        f"at: 08:00, train: {name}, from: {track}, depart: 08:10, to: west"
        for name, track in (("W1", "M2"), ("W2", "L2"))
    ]
    shift = work(running(TWO_LOOPS, *services, "at: 08:00, train: X, from: west"), "wait 9m")
    assert place(shift, "X") == ["M1"]
    assert_all_done(work(shift, "wait 1h"), 3)


def test_the_neighbour_keeps_a_train_that_would_shut_another_in():
    service = "at: 08:00, train: X, from: west, call: P, dwell: 10m, to: west"
    shift = running(HALT, f"{service}, every: 1m, until: 08:02", auto=False)
    work(shift, "route west P; wait 9m")
    assert shift.field.mover("X-2").driver.waits_for == "room in the station"
    assert_all_done(work(shift, "auto on; wait 1h"), 3)


def test_a_run_round_keeps_its_road_and_its_neck_among_other_trains():
    shift = running(
        TERMINUS,
        f"at: 08:00, train: X, from: west, {RUN_ROUND}, to: west, every: 10m, until: 08:30",
        "at: 08:01, train: Bus, from: west, call: [P2, P1], to: west, every: 4m, until: 08:33",
    )
    assert_all_done(work(shift, "wait 4h"), 13)
    assert {shift.state()[id] for id in ("M", "N", "R1", "R2")} == {"stop"}


def test_a_pilot_fetches_vehicles_and_the_scotch_block_is_put_back():
    moves = "{shunt: NA}, {shunt: P2, then: couple}, {shunt: NA}, {shunt: yard}"
    shift = running(
        TERMINUS,
        f"at: 08:00, train: Pilot, from: yard, length: 15m, moves: [{moves}]",
        "at: 08:10, train: Vans, from: P2, length: 60m, engine: no",
    )
    assert_all_done(work(shift, "wait 1h; expect 4 is normal and P2 is clear"), 1)
    assert (place(shift, "Pilot"), shift.field.mover("Pilot").length) == (["yard"], 75)


def test_an_engine_that_couples_at_the_mouth_of_a_track_draws_in_before_it_turns():
    shift = running(
        TERMINUS,
        "at: 08:00, train: Old, from: P2, facing: S2, length: 60m",
        "at: 08:01, train: Pilot, from: yard, length: 15m, to: west,"
        " moves: [{shunt: NA}, {shunt: P2, then: couple}]",
    )
    assert_all_done(work(shift, "wait 1h; expect P2 is clear"), 2)
    assert commands(shift)[-1] == "route S2-west"


def test_three_trains_work_a_closed_line_all_morning_under_changing_names():
    def diagram(name, start, home):
        laps = [
            f"{{to: Up}}, {{to: Depot, as: {name}{lap}}}, {{to: Down}}, {{to: [N1, N2]}}"
            for lap in range(5)
        ]
        first = "{to: Down}, {to: [N1, N2]}, " * (start == "Depot")
        return f"at: 08:00, train: {name}, from: {start}, moves: [{first}{', '.join(laps)}{home}]"

    shift = running(
        SHUTTLE,
        diagram("Red", "N1", ""),
        diagram("Blue", "N2", ""),
        diagram("Green", "Depot", ", {to: Depot}"),
    )
    assert_all_done(work(shift, "wait 3h"), 3)
    assert set(journeys(shift)) == {"Red4", "Blue4", "Green4"}


def test_a_train_takes_another_platform_after_a_long_wait_for_its_own():
    shift = running(
        LOOP,
        "at: 08:00, train: Vans, from: Main, engine: no",
        "at: 08:01, train: X, from: west, call: Main, to: east",
    )
    assert_all_done(work(shift, "wait 20m"), 1)
    assert seconds_of(shift, "auto> route A-F") >= 11 * 60


BRANCHES = r"""
drawing: |2
                   /-|-FT-F>-T2-<R--(Far)--]
  west -AT-A>-T1-1+--|-NT-N>-T3-<S--(Near)--]
lengths: {AT: 800m, NT: 100m, FT: %s, Far: 200m, Near: 200m}
"""


@pytest.mark.parametrize("signals", ["FN", ""])
@pytest.mark.parametrize(("branch", "others"), [("100m", ("Far",)), ("3000m", ())])
def test_a_platform_down_another_branch_is_not_beside_the_booked_one(branch, others, signals):
    text = BRANCHES % branch
    ways = Journeys(drawn(text if signals else text.replace("F>", "-|").replace("N>", "-|")))
    entrance = ways.run_on(ways.station.track.lines["west"][0].ways[0])
    assert ways.beside((entrance,), ("Near",), 50, None) == ("Near", *others)


def test_a_train_that_waits_long_is_not_diverted_to_the_platform_where_it_stands():
    ring = r"""
drawing: |2
                /-<R(Q)-F>--\
  @o --T1-A>--1+--<S(P)-E>---+2-|-T2-B>-- @o
track: {circuits: all}
lengths: {P: 300m, Q: 300m, T1: 400m, T2: 400m}
"""
    shift = running(ring, "at: 08:01, train: X, from: Q, moves: [{to: P}, {to: Q}]")
    work(shift, "collar F on; collar R on; wait 15m; collar F off; collar R off")
    work(shift, "wait until P is occupied")


def test_a_train_that_can_never_come_in_is_cancelled_and_holds_up_no_other():
    shift = running(
        LOOP,
        "at: 08:00, train: Vans, from: Main, engine: no",
        "at: 08:01, train: X, from: west, call: Main",
        "at: 08:02, train: Y, from: west",
    )
    work(shift, "wait 10m; expect Y is gone and X is stopped; wait 3h; expect X is gone")
    assert not journeys(shift)["X"].as_booked


def test_a_stream_of_arrivals_does_not_starve_a_departure():
    shift = running(
        LOOP,
        "at: 08:00, train: X, from: Loop, depart: 08:05, to: west",
        "at: 08:00, train: Up, from: west, every: 1m, until: 08:30",
    )
    assert_all_done(work(shift, "wait 2h"), 32)
    assert journeys(shift)["X"].delay < 10 * MINUTE


@pytest.mark.parametrize(("track", "last"), [(LOOP, "route E-east"), (HALT, "route S-west")])
def test_a_train_sent_by_hand_goes_through_or_to_a_platform_and_back(track, last):
    shift = work(drawn(track), "train T from west; wait 3m; auto on T; wait until T is gone")
    assert commands(shift)[-1] == last


def test_it_can_be_switched_off_for_one_train_and_on_again():
    shift = work(drawn(LOOP), "auto on; train T from west; auto off T; train U from east; wait 9m")
    assert place(shift, "T") == ["AT"]
    assert place(shift, "U") == ["Main"]
    assert_all_done(work(shift, "auto on T; wait 10m"), 2)


def test_switched_off_it_gives_no_more_commands():
    shift = work(drawn(LOOP), "auto on; auto off; train T from west; wait 10m")
    assert commands(shift) == []
    assert shift.execute("auto on Nobody").error == "invalid"


def test_it_carries_on_from_a_route_set_by_hand():
    shift = running(LOOP, "at: 08:01, train: X, from: west, call: Main, to: east")
    assert_all_done(work(shift, "route west Loop; wait 10m"), 1)
    assert commands(shift) == ["route F-east"]


def test_it_does_not_fight_an_operator_who_puts_a_signal_back():
    shift = work(drawn(LOOP), "auto on; train T from west; wait until A is clear; A stop")
    work(shift, "wait 89s; expect A is stop; wait until T is gone")


def test_it_says_once_why_a_train_has_no_route():
    shift = work(drawn(HALT), "collar A on; auto on; train T from west; wait 20m")
    (note,) = (text for text in said(shift, "T") if "no route yet" in text)
    assert "collar" in note
    work(shift, "collar A off; wait until T is gone")


def test_it_clears_a_signal_again_after_a_fault():
    shift = work(drawn(HALT), "auto on; train T from west; wait until A is clear; fail T1")
    work(shift, "wait 30s; expect A is stop; repair T1; wait until A is clear within 5s")
    assert not any(event.kind == REFUSAL for event in shift.log)


def test_it_goes_round_a_platform_whose_circuit_has_failed():
    shift = work(drawn(LOOP), "auto on; train T from west; wait until A is clear; fail Main")
    work(shift, "wait until T is gone")
    assert {"cancel A-E", "cancel E-east", "route A-F"} < set(commands(shift))


def test_it_throws_a_point_again_that_was_stuck():
    shift = running(LOOP, "at: 08:00, train: X, from: west, call: Loop, to: east")
    work(shift, "fail 1 stuck; wait 4m; repair 1; wait until X is gone within 10m")


def test_it_puts_back_a_dwarf_that_a_person_left_off():
    shift = running(
        TERMINUS,
        "at: 08:00, train: X, from: yard, moves: [{shunt: NA}, {shunt: P1}], to: west",
        auto=False,
    )
    work(shift, "route Y LA; wait 5m; expect Y is not stop; auto on; wait until X is gone")


def test_gates_are_opened_again_behind_a_train():
    work("wayside", "auto on; train T from west; wait until gates is down; wait until T is gone")
    work("wayside", "auto on; train T from east; wait until T is gone; expect gates is up")


def test_a_bridge_serves_trains_and_ships_in_turn():
    shift = work("falsterbo", "auto on")
    for number in range(30):
        work(shift, f"vessel V{number} from {('north', 'south')[number % 2]}; wait 1m")
        if number % 10 == 2:
            work(shift, f"train T{number} from mainland")
    assert_all_done(work(shift, "wait 1h; expect road is open and lock is locked"), 33)
    assert max(j.waited for j in journeys(shift).values() if j.kind == "train") < 10 * MINUTE


def test_a_boat_that_fits_under_the_span_does_not_open_it():
    shift = work("falsterbo", "auto on; vessel V from north height 1m; wait until V is gone")
    assert commands(shift) == []


@pytest.mark.parametrize(("name", "line"), [("demopolis", "north"), ("henriksdal", "east")])
def test_automatic_plants_are_left_alone(name, line):
    assert commands(work(name, f"auto on; train Z from {line}; wait until Z is gone")) == []


def test_neither_the_pace_of_the_clock_nor_a_checkpoint_changes_anything():
    services = (
        f"at: 08:00, train: X, from: west, {RUN_ROUND}, to: west",
        "at: 08:01, train: Bus, from: west, call: P1, to: west, every: 2m, until: 08:07",
    )
    whole, stepped = (
        work(Shift(station(TERMINUS, *services)), "traffic on; auto on; wait 5m") for _ in range(2)
    )
    twin, random = Shift(whole.station), Random(1)
    twin.load(whole.save())
    expected, events = whole.advance(60 * MINUTE), []
    while stepped.now < 60 * MINUTE:
        events += stepped.advance(min(stepped.now + random.randrange(900), 60 * MINUTE))
    assert events == expected == twin.advance(60 * MINUTE)
    assert_all_done(whole, 5)


def test_the_commands_that_it_logs_are_an_operators():
    auto = work(Shift(library("wayside")), "auto on; train T from west; wait 10m")
    hand = work("wayside", "train T from west")
    for event in (event for event in auto.log if event.id == "auto"):
        hand.advance(event.time)
        work(hand, event.text.removeprefix("auto> "))
    hand.advance(auto.now)
    assert hand.state() == auto.state()
    assert hand.state()["T"] == "gone"


def test_trains_that_were_switched_off_are_forgotten_though_it_never_runs():
    shift = work("wayside", "train T from west; auto off T; train T remove;" * 20)
    assert len(shift.dispatcher.exceptions) == 1
