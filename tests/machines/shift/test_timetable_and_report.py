"""`timetable`, `report` and the platform chart."""

import json

import pytest

from machines import Shift
from machines.views.enquiries import enquire
from machines.views.signaller_view import SignallerView
from stations.units import MINUTE
from tests.machines.dispatch.yards import HALT, LOOP, assert_all_done, running
from tests.support.plants import drawn, work

CALLS = "at: 08:01, train: X, from: west, call: Main, arrive: 08:03, depart: 08:10, to: east"


def ask(shift, command):
    return json.loads(json.dumps(shift.execute(command).to_json()))[command]


def test_a_train_is_listed_before_it_comes_and_until_it_has_gone():
    shift = running(LOOP, f"{CALLS}, days: [mon]", auto=False)
    (row,) = ask(shift, "timetable")
    booked = {"train": "X", "from": "west", "to": "east", "tracks": ["Main"]}
    assert row == row | booked | {"arrive": 180, "depart": 600, "status": "due", "delay": 0}
    (row,) = ask(work(shift, "wait 5m"), "timetable")
    assert row == row | booked | {"status": "stopped", "delay": 120, "waits_for": "signal A"}
    assert ask(work(shift, "auto on; wait 15m"), "timetable") == []


def test_each_run_of_a_repeating_entry_is_listed_in_order():
    shift = running(LOOP, "at: 08:01, train: Up, from: west, every: 1h, until: 10:30", CALLS)
    assert [row["train"] for row in ask(shift, "timetable")] == ["Up-1", "X", "Up-2", "Up-3"]
    assert list(SignallerView(shift).view()["timetable"]) == ["Up-1", "X", "Up-2", "Up-3"]


def test_a_train_that_is_on_time_grows_no_later_as_it_dwells():
    service = "at: 08:00, train: X, from: west, call: Main, arrive: 08:04, dwell: 20m, to: east"
    (row, *_) = ask(work(running(LOOP, service), "wait 15m"), "timetable")
    assert (row["waits_for"], row["delay"]) == ("station duties", 0)


def test_the_report_counts_what_became_of_each_train():
    shift = running(LOOP, CALLS, "at: 08:30, train: Y, from: east", auto=False)
    work(shift, "wait 2m; route A Loop; wait 10m; route F east; wait 19m; train Y remove")
    work(shift, "fail 1; train Z from west; wait 1m")
    report = ask(shift, "report")
    counts = {"due": 3, "finished": 1, "cancelled": 1, "present": 1, "wrong_track": 1, "alarms": 1}
    assert report == report | counts | {"misrouted": ["X"]}
    assert 60 <= report["mean_delay"] < 80 and report["late"][0]["train"] == "X"
    loaded = Shift(shift.station)
    loaded.load(json.loads(json.dumps(shift.save())))
    assert ask(loaded, "report") == report


def test_a_stations_own_id_wins_over_the_new_words():
    shift = work(drawn(HALT.replace("-A>", "-Report>")), "report clear")
    assert shift.who_may("report stop") == "operator"
    assert shift.execute("timetable").ok


@pytest.mark.parametrize(("call", "clash"), [("Main", True), ("[Main, Loop]", False)])
def test_the_chart_shows_a_clash_ahead_unless_there_is_another_track(call, clash):
    other = f"at: 08:05, train: Y, from: east, call: {call}, arrive: 08:07, depart: 08:12, to: west"
    first, second = sorted(
        enquire(running(LOOP, CALLS, other), "platforms"), key=lambda s: s["train"]
    )
    assert first == {
        "track": "Main",
        "train": "X",
        "start": 3 * MINUTE,
        "end": 10 * MINUTE,
        "clash": clash,
    }
    assert (second["track"], second["clash"]) == ("Main" if clash else "Loop", clash)


@pytest.mark.parametrize("call", ["Main", "[Main, Loop]"])
def test_the_chart_has_a_train_where_its_route_leads(call):
    shift = running(LOOP, f"at: 08:00, train: X, from: west, call: {call}, to: east", auto=False)
    assert [stay["track"] for stay in enquire(work(shift, "wait 5s"), "platforms")] == ["Main"]
    work(shift, "route A Loop")
    assert [stay["track"] for stay in enquire(shift, "platforms")] == ["Loop"]


def test_a_train_that_is_kept_past_its_time_clashes_with_the_next():
    other = "at: 08:10, train: Y, from: east, call: Main, arrive: 08:12, depart: 08:20, to: west"
    shift = running(LOOP, CALLS, other, auto=False)
    assert not any(stay["clash"] for stay in enquire(shift, "platforms"))
    work(shift, "route A Main; wait 13m")
    assert {stay["train"] for stay in enquire(shift, "platforms") if stay["clash"]} == {"X", "Y"}


@pytest.mark.parametrize(("track", "to"), [(LOOP, "east"), (LOOP, "west"), (HALT, "west")])
def test_an_extra_train_can_be_given_a_line_to_leave_by(track, to):
    shift = work(drawn(track), f"train T from west to {to} length 50m")
    assert ask(shift, "timetable")[0]["to"] == to
    assert_all_done(work(shift, "auto on; wait 20m"), 1)
