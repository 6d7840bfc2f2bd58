import pytest

from machines.field.traffic import next_run
from stations.errors import InputError
from stations.timetable import Move
from stations.units import HOUR, MINUTE, SECOND
from tests.machines.dispatch.yards import LOOP, TERMINUS, running, station
from tests.support.plants import work


def working(track, service):
    return station(track, service).options["timetable"][0]["working"]


def test_the_short_form_is_the_long_one():
    head = "at: 08:00, train: X, from: west"
    short = working(LOOP, f"{head}, call: [main, loop], arrive: 08:02, depart: +5m, to: east")
    long = "moves: [{to: [Main, Loop], arrive: +2m, depart: 08:05}, {to: east}]"
    assert short == working(LOOP, f"{head}, {long}")
    call = Move(("Main", "Loop"), arrive=2 * MINUTE, depart=5 * MINUTE, dwell=30 * SECOND)
    assert short == (call, Move(("east",), stops=False))


def test_a_time_after_midnight_is_the_next_day():
    call, _ = working(LOOP, "at: 23:30, train: X, from: west, call: Main, depart: 00:30, to: east")
    assert call.depart == HOUR


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("from: west, to: wset", "there is no section or line or signal 'wset'"),
        ("from: T1", "X cannot come from 'T1'"),
        ("from: west, depart: 08:05", "'depart' needs a 'call'"),
        ("from: west, call: Main, depart: soon", "Or write +5m"),
        ("from: west, call: Main, arrive: 08:05, depart: 08:04", "earlier than the time before it"),
        ("from: west, call: Main, arrive: 07:59", "earlier than the time before it, 08:00:00"),
        ("from: west, call: Main, as: A", "'A' cannot name a train"),
        ("from: west, moves: [{dwell: 1m}]", "a move has one of"),
        ("from: west, moves: [{to: Main, shunt: Loop}]", "a move has one of"),
        ("from: west, moves: [{to: east}, {to: Main}]", "no move can follow"),
        ("from: west, moves: [{to: Main, then: stable}], to: east", "no move can follow"),
        ("from: west, moves: [{via: Main, dwell: 1m}]", "'dwell' needs a stop"),
        ("from: west, to: [east, Main]", "among lines or among tracks"),
        ("from: west, facing: E", "is for a train that starts standing"),
        ("from: Main, engine: no, to: east", "no engine cannot make a move"),
    ],
)
def test_a_wrong_working_is_refused_with_its_line(keys, cause):
    with pytest.raises(InputError) as error:
        station(LOOP, f"at: 08:00, train: X, {keys}")
    assert cause in str(error.value)
    assert str(error.value).startswith("station.yaml:7:")


def test_a_move_that_no_routes_make_draws_a_warning():
    head = "at: 08:00, train: X, from: west"
    wrong = station(TERMINUS, f"{head}, moves: [{{to: P1}}, {{shunt: yard}}]")
    (warning,) = wrong.warnings
    assert warning.cause == "no routes take X on to yard, so that move is left out"
    assert [move.places for move in wrong.options["timetable"][0]["working"]] == [("P1",)]
    right = station(TERMINUS, f"{head}, moves: [{{to: P1}}, {{shunt: NA}}, {{shunt: yard}}]")
    assert not right.warnings


def test_a_train_cannot_turn_back_where_it_does_not_stop():
    wrong = station(LOOP, "at: 08:00, train: X, from: west, via: Main, to: west")
    assert "leaves by another line" in wrong.warnings[0].cause
    assert wrong.options["timetable"][0]["working"][-1].places == ("east",)


@pytest.mark.parametrize("midnight", ["00:00", "24:00"])
def test_a_service_that_repeats_until_midnight_has_its_last_run_then(midnight):
    entry = f"at: 22:00, train: X, from: west, every: 1h, until: {midnight}"
    (service,) = station(LOOP, entry).options["timetable"]
    assert next_run(service, 23 * HOUR + 1) == (24 * HOUR, 3)


def test_a_script_may_wait_for_a_train_by_the_name_that_it_will_take():
    shift = running(LOOP, "at: 08:01, train: X, from: west, call: Main, as: Y, to: east")
    work(shift, "wait until Y is gone")
    assert shift.execute("expect Z is gone").error == "invalid"
