"""Every train finishes or is refused with a true reason, and none starves."""

import json
from pathlib import Path

import pytest

from machines import Shift, replay
from machines.dispatch import turns
from machines.dispatch.bays import occupied_bays
from machines.dispatch.deadlock_search import can_finish
from stations import load_station
from stations.units import MINUTE
from tests.machines.dispatch.yards import (
    HALT,
    LOOP,
    TWO_PLATFORMS,
    assert_all_done,
    commands,
    journeys,
    place,
    running,
    said,
    seconds_of,
)
from tests.support.fairness import unfinished, worked
from tests.support.follower import follow
from tests.support.networks import KINDS, network
from tests.support.plants import drawn, work

CASES = Path(__file__).parents[2] / "fixtures" / "traffic"
RING = r"""
drawing: |2
  @o --(P)-S1>--T1-S2>--T2-S3>--T3-S4>-- @o
track: {circuits: all}
lengths: {P: 300m, T1: 400m, T2: 400m, T3: 400m}
"""
LONG_Q = TWO_PLATFORMS.replace("Q: 200m", "Q: 400m")
A_FEW = 5


@pytest.mark.parametrize("case", sorted(CASES.glob("*.station.yaml")), ids=lambda path: path.name)
def test_case(case):
    assert replay(case.with_name(case.name.replace(".station", ""))).passed


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", KINDS)
def test_a_generated_network_is_worked_to_its_end_in_fair_order(kind, seed):
    shift, (passed_by, train) = worked(network(kind, seed, trains=10))
    assert unfinished(shift) == []
    assert passed_by <= A_FEW, train


def test_the_measure_of_fairness_finds_a_starved_train(monkeypatch):
    station = load_station(str(CASES / "opposing-train-starved.station.yaml"))
    assert worked(station, hours=1)[1][0] <= A_FEW
    monkeypatch.setattr(turns, "FEW", 1000)
    assert worked(station, hours=3)[1][0] > 20


def test_a_fault_in_one_trains_way_does_not_hold_up_the_rest():
    shift = running(
        LOOP,
        "at: 08:00, train: X, from: Loop, depart: 08:02, to: west",
        "at: 08:03, train: Up, from: west, every: 3m, until: 08:30",
    )
    work(shift, "collar D on; wait 40m")
    assert len(journeys(shift)) == 10
    assert max(journey.delay for journey in journeys(shift).values()) < 2 * MINUTE


def test_a_train_that_is_too_long_is_kept_out_with_that_as_the_reason():
    service = "at: 08:00, train: X, from: west, length: 280m, call: P, to: west"
    shift = work(running(TWO_PLATFORMS, service), "wait 4h")
    assert [text for text in said(shift, "X") if "280 m" in text] == [
        "X is kept out: at 280 m it is too long for P (200 m)",
        "X stopped, waiting for a track long enough for its 280 m",
        "X is cancelled: at 280 m it is too long for P (200 m)",
    ]


def test_a_route_that_a_train_has_backed_out_of_is_cancelled_for_the_next():
    shift = work(drawn(TWO_PLATFORMS), "train X from west length 400m; route A P; wait 5m")
    work(shift, "train X reverse; wait until X is gone; expect A-P is held")
    work(shift, "auto on; train Y from west to west; wait until Y is gone")


def test_a_train_that_is_sent_by_hand_is_kept_out_too():
    shift = work(drawn(TWO_PLATFORMS), "auto on; train X from west length 900m; train Y from west")
    work(shift, "wait until Y is gone")
    assert "long enough" in shift.field.mover("X").driver.waits_for


@pytest.mark.parametrize("call", ["P", "[P, Q]"])
def test_a_long_train_takes_a_longer_platform_at_once(call):
    shift = running(
        LONG_Q, f"at: 08:00, train: X, from: west, length: 280m, call: {call}, to: west"
    )
    assert_all_done(work(shift, "wait 8m"), 1)
    assert commands(shift)[0] == "route A-Q"


@pytest.mark.parametrize(
    ("second", "called_on"),
    [("depart: 08:10", True), ("depart: 08:30", False), ("depart: 08:10, length: 150m", False)],
)
def test_a_second_train_is_called_on_if_it_fits_and_leaves_first(second, called_on):
    shift = running(
        TWO_PLATFORMS.replace("lengths:", "trains: {length: 60m}\nlengths:"),
        "at: 08:00, train: X, from: west, call: P, depart: 08:20, to: west",
        f"at: 08:03, train: Y, from: west, call: P, {second}, to: west",
    )
    work(shift, "wait 9m")
    assert (place(shift, "Y") == ["P"]) == called_on
    assert_all_done(work(shift, "wait 1h"), 2)
    assert journeys(shift)["X"].delay < MINUTE


def test_no_third_train_is_let_up_to_a_bay_that_holds_two():
    bay = TWO_PLATFORMS.replace("lengths:", "trains: {length: 40m}\nlengths:")
    shunts = "from: west, moves: [{shunt: P, dwell: 5m}], to: west, every: 1m, until: 08:05"
    assert_all_done(work(running(bay, f"at: 08:00, train: Y, {shunts}"), "wait 2h"), 6)


def test_no_train_is_let_in_for_room_in_a_bay_that_the_first_train_may_yet_take():
    shift = work(Shift(network("terminus", 20, trains=10)), "traffic on")
    follow(shift, 50 * MINUTE)
    assert shift.dispatcher.deadlock_check().stranded_now == 0


@pytest.mark.parametrize("lap", ["{to: P}", "{via: P}", "{via: S3}"])
def test_a_train_runs_as_many_laps_as_it_has_moves(lap):
    moves = f"moves: [{lap}, {lap}, {lap}, {{to: P}}]"
    shift = running(RING, f"at: 08:00, train: X, from: P, facing: S1, {moves}")
    assert_all_done(work(shift, "wait 30m"), 1)
    assert said(shift, "T2").count("T2 occupied") == (3 if "S3" in lap else 4)
    assert place(shift, "X") == ["P"]


@pytest.mark.parametrize("late", ["0m", "10m"])
def test_a_train_divides_and_both_parts_run_on(late):
    divides = "call: [Loop, Main], then: divide, rear: 60m, rear-as: Rear"
    shift = running(
        LOOP,
        f"at: 08:00, train: Pair, from: west, length: 160m, {divides}, to: east",
        "at: 08:04, train: Rear, from: Main, depart: 08:06, to: west",
    )
    work(
        shift, f"wait 0s; train Pair hold; wait {late}; train Pair go; wait until Loop is occupied"
    )
    work(shift, "wait until Rear is stopped")
    assert [shift.field.mover(id).length for id in ("Pair", "Rear")] == [100, 60]
    loaded = Shift(shift.station)
    loaded.load(json.loads(json.dumps(shift.save())))
    assert loaded.advance(60 * MINUTE) == shift.advance(60 * MINUTE)
    assert_all_done(shift, 2)
    assert seconds_of(shift, "Rear running") >= 6 * 60


def test_in_a_bay_the_rear_part_leaves_first_and_then_the_front():
    shift = running(
        TWO_PLATFORMS,
        "at: 08:00, train: Pair, from: west, length: 160m, call: P, then: divide, to: west",
        "at: 08:04, train: Rear, from: P, depart: 08:10, to: west",
    )
    assert_all_done(work(shift, "wait 30m"), 2)
    assert list(journeys(shift)) == ["Rear", "Pair"]


def test_a_train_is_called_on_to_join_another_wherever_that_stands():
    shift = running(
        TWO_PLATFORMS.replace("lengths:", "trains: {length: 60m}\nlengths:"),
        "at: 08:00, train: Old, from: P, facing: S",
        "at: 08:00, train: X, from: west, to: Q",
        "at: 08:01, train: Y, from: west, call: [P, Q], then: couple, with: X, to: west",
    )
    assert_all_done(work(shift, "wait 30m; expect Q is clear and Old is stopped"), 3)


def test_a_rear_part_with_a_working_is_not_taken_to_block_the_line_for_good():
    shift = running(
        """
drawing: |2
  [-(Shed)-S>--(Q)--A>--(P)--B>--T2-> east
lengths: {Shed: 200m, Q: 200m, P: 200m}
""",
        "at: 08:00, train: Pair, from: Q, call: P, then: divide, rear-as: Rear, to: east",
        "at: 08:03, train: Rear, from: P, depart: 08:08, to: east",
        "at: 08:00, train: Next, from: Shed, depart: 08:05, to: east",
    )
    assert_all_done(work(shift, "wait 30m"), 3)


BLOCK = r"""
drawing: |2
  [--(Yard)--G>--T1--A>--T2--|--(Halt)--|--T3--B>--T4-> east
devices: {G: {kind: shunt-signal}, "A, B": {automatic: always}}
lengths: {T1: 200m, T2: 300m, Halt: 200m, T3: 300m}
"""


@pytest.mark.parametrize("start", ["Yard", "T2", "Halt"])
def test_a_train_gets_away_behind_or_within_an_automatic_route(start):
    shift = running(BLOCK, f"at: 08:00, train: X, from: {start}, to: east")
    assert "X has left" in said(work(shift, "wait 15m"), "X")


def test_a_driver_called_on_past_a_ground_signal_still_goes_on_sight():
    track = r"""
drawing: |2
  west -AT-A>-T1-<S--(Pb)--G>--(Pa)--]
devices: {A: {shunt: yes}, G: {kind: shunt-signal}}
routes: {Call: {entry: A, exit: Pa, kind: shunt}}
lengths: {AT: 800m, Pb: 200m, Pa: 200m}
"""
    shift = running(track, "at: 08:00, train: Old, from: Pa, length: 190m, engine: no", auto=False)
    work(shift, "route Call; train X from west; wait 10m")
    assert not shift.accidents
    assert "Pb" in place(shift, "X")


@pytest.mark.parametrize(("came_by", "barred"), [("A", True), ("B", False)])
def test_a_train_that_stands_on_one_end_of_a_crossover_may_bar_the_other(came_by, barred):
    track = r"""
drawing: |2
  north -NT-A>-1a+-----------|-T1-C>-T3- east
                  \
  south -ST-B>-----+1b-------D>-T4------ end
track: {circuits: all}
trains: {length: 120m}
lengths: {NT: 600m, ST: 600m}
"""
    shift = running(track, "at: 08:09, train: Y, from: north, to: east", auto=False)
    line = "north" if came_by == "A" else "south"
    work(shift, f"route {came_by} D; train X from {line}; wait 8m; wait until Y is stopped")
    work(shift, "wait 3m")
    check, train = shift.dispatcher.deadlock_check(), shift.field.mover("Y")
    assert can_finish(check.claims[train], check.yard, check.others(train)) != barred
    assert shift.execute("route A C").ok != barred


def passing_places(working="", automatic=True):
    """Two loops, with a block post in each piece of single line."""
    signals = 'devices: {"X*, Y*": {automatic: always}}' * automatic
    return rf"""
drawing: |2
                               /-<D-(L1)-F>-\
  west -T1-X1><Y1-T2-A>------1+--<C-(M1)-E>--+2-<B-T3-X2><Y2-T4- @a

                               /-<K-(L2)-M>-\
  @a -G>---------------------3+--<J-(M2)-L>--+4-<H-T5-X3><Y3-T6- east
track: {{circuits: all}}
lengths: {{T1: 700m, T2: 700m, T3: 700m, T4: 700m, T5: 700m, T6: 1km, L1: 200m, M1: 200m,
  L2: 200m, M2: 200m}}
working: {{direction-lock: yes, {working}}}
{signals}
"""


@pytest.mark.parametrize("working", ["", "overlap: 180m"])
def test_automatic_block_signals_let_trains_through_both_ways(working):
    shift = running(
        passing_places(working),
        "at: 08:00, train: Up, from: west, to: east",
        "at: 08:00, train: Down, from: east, to: west",
        "at: 08:01, train: Second, from: west, to: east",
    )
    assert_all_done(work(shift, "wait 40m"), 3)


def test_an_automatic_signal_does_not_clear_behind_a_train_that_is_leaving():
    shift = running(passing_places(), "at: 08:00, train: Up, from: west, to: east")
    assert_all_done(work(shift, "wait 10m"), 1)
    assert said(shift, "Y3") == []


def test_a_stream_of_trains_does_not_keep_one_outside_the_far_end():
    shift = running(
        passing_places(automatic=False),
        "at: 08:00, train: Up, from: west, to: east, every: 2m",
        "at: 08:08, train: Down, from: east, to: west",
    )
    work(shift, "wait 9m; wait until Down is gone within 20m")


def test_a_queue_outside_goes_behind_an_earlier_train_on_the_plan():
    stream = "at: 08:00, train: Up, from: west, call: P, to: west, every: 1m"
    shift = work(running(HALT, stream), "collar S on; wait 5m")
    order = list(shift.dispatcher.turns._waiting())
    assert [bool(train.ways) for train in order] == [True, False]


def test_no_train_comes_into_the_overlap_of_a_route_that_is_set_for_another():
    track = LOOP.replace("T1: 100m, T2: 100m", "T1: 50m, T2: 50m") + "working: {overlap: 180m}\n"
    shift = running(
        track,
        "at: 08:00, train: X, from: west, call: Main, to: east",
        "at: 08:00:30, train: Y, from: east, to: west",
    )
    assert_all_done(work(shift, "wait 20m"), 2)
    assert not [command for command in commands(shift) if command.startswith("cancel")]


def test_points_are_moved_for_an_automatic_signal_whose_overlap_needs_them():
    track = r"""
drawing: |2
  north >--NT--X>--T1--A>--\
  south >--ST--Y>--T2--B>---+1--|--ET--> east
track: {circuits: all}
lengths: {NT: 600m, ST: 600m, T1: 600m, T2: 600m}
working: {overlap: 50m}
devices: {X: {automatic: NT is occupied}}
"""
    assert_all_done(work(running(track, "at: 08:00, train: T, from: north"), "wait 10m"), 1)


def test_room_in_a_bay_is_promised_to_one_train_only():
    bay = r"""
drawing: |2
                               /--<R--(Q)--]
  west -AT-X>-BT-Z>-CT-A>-T1-1+---<S--(P)--]
lengths: {AT: 300m, BT: 300m, CT: 300m, P: 300m}
devices: {A: {shunt: yes}}
"""
    later = "from: west, moves: [{shunt: P}], to: west"
    shift = running(
        bay,
        "at: 08:00, train: First, from: west, call: P, depart: 09:00, to: west",
        f"at: 08:05, train: U, {later}",
        f"at: 08:05, train: V, {later}",
        auto=False,
    )
    work(shift, "route X P; wait 4m; route X Z; wait 3m")
    (room,) = occupied_bays(shift.field, shift.dispatcher.plans).values()
    crews = shift.field.traffic.crews
    assert [room.admits(crews[shift.field.mover(id)]) for id in "UV"] == [True, False]
    inside, outside = map(shift.field.mover, "UV")
    assert not room.would_be_taken_by(crews[outside])
    crews[inside] = crews.pop(inside)  # As if it had been offered later, and had come in first.
    assert room.would_be_taken_by(crews[outside])


def test_a_train_that_overhangs_its_platform_is_known_to_keep_its_flank_points():
    track = r"""
drawing: |2
                    /-|--(Q)--F>--\
  west >--AT--A>--1+--|--(P)--E>---+2--|--BT--> east
track: {circuits: all}
lengths: {P: 100m}
working: {flank: [train]}
"""
    shift = work(drawn(track), "route A E; train X from west length 120m; wait 5m; refused F clear")
    check, route = shift.dispatcher.deadlock_check(), shift.station.routes["F-east"]
    assert check.plans.barring([route]) & check.claims[shift.field.mover("X")].stand.covers


def test_a_train_that_would_shut_others_in_is_not_said_to_wait_for_its_empty_track():
    shift = running(
        RING.replace("T1-", "(Q)-").replace("T1:", "Q:"),
        "at: 08:00, train: X, from: P, moves: [{to: P}]",
        "at: 08:00, train: Y, from: Q, moves: [{to: Q}, {to: Q}, {to: Q}]",
    )
    assert said(work(shift, "wait 1s"), "Y") == ["Y cannot start until there is room on its way"]
