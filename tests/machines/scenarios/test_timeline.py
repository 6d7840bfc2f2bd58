from random import Random

import pytest

from machines import Shift
from machines.scenarios import first_run
from machines.scenarios.moments import START, Moment
from machines.scenarios.timeline import MARKS, Timeline
from machines.views.signaller_view import SignallerView
from stations import InputError
from stations.catalogue import library_paths
from stations.units import HOUR, MINUTE, SECOND
from tests.machines.scenarios.scenarios import ACCIDENT, MISHAP, busy, scenario


def picture(desk):
    return desk.view(), desk.shift.state(), list(map(str, desk.shift.accidents))


@pytest.mark.parametrize("name", library_paths())
def test_a_seek_in_any_order_finds_what_a_straight_run_does(name, monkeypatch):
    monkeypatch.setattr(first_run, "SPACING", 80 if name == "malmo" else 15)
    played, random = busy(name, 30), Random(1)
    timeline = Timeline(played)
    assert timeline.failure is None
    segments = list(timeline.segments(START, timeline.end))
    assert len(segments) > 2
    times = sorted(random.sample(range(timeline.end.time), 5))
    logged = random.sample(timeline.moments(), 4)
    moments = sorted({*map(timeline.at, times), *logged, timeline.end})

    straight, log, wanted = SignallerView(Shift(played.station, played.seed)), [], {}
    commands = [taken for segment in segments for taken in segment.steps if taken.acts]
    for moment in moments:
        while commands and commands[0].end.moment <= moment:
            step, end, _ = commands.pop(0)
            log += straight.shift.advance(end.clock) + straight.shift.execute(step.text).events
        log += straight.shift.advance(moment.time)
        wanted[moment] = picture(straight)
        assert timeline.log(moment, 10**6) == log

    desk = SignallerView(timeline.shift)
    for moment in [*moments[::-1], *random.sample(moments, len(moments))]:
        timeline.seek(moment)
        assert picture(desk) == wanted[moment], moment


def test_a_seek_runs_on_only_from_the_last_checkpoint(monkeypatch):
    monkeypatch.setattr(first_run, "SPACING", 50)
    parts = []
    timeline = Timeline(scenario("wayside", "traffic on; auto on; wait 8h"), parts.append)
    assert parts == sorted(parts)
    assert 0.8 < parts[-1] <= 1
    assert len(timeline.log(timeline.end, 10**6)) > 500
    for hour in (7, 2, 8, 5):
        timeline.seek(timeline.at(hour * HOUR))
        assert len(timeline.shift.log) < 60


def test_marks_are_found_either_way_and_the_failure_ends_it():
    timeline = Timeline(scenario("falsterbo", MISHAP))
    assert [(mark.kind, mark.moment.time) for mark in timeline.marks] == [
        ("refusal", 20 * SECOND),
        ("alarm", MINUTE),
        ("refusal", 3 * MINUTE),
        ("failed", 3 * MINUTE),
    ]
    assert timeline.end.time == 3 * MINUTE
    assert "Line 9" in timeline.marks[-1].text
    assert timeline.find(MARKS, False) is None
    timeline.seek(timeline.find(["alarm"], True).moment)
    assert timeline.shift.state()["1"] == "undetected"
    assert timeline.find(["alarm"], True) is None
    assert timeline.find(MARKS, False) == timeline.marks[0]
    assert timeline.find(["refusal"], True) == timeline.marks[2]


def test_an_accident_is_marked_whether_or_not_it_is_expected():
    expected = Timeline(scenario("demopolis", ACCIDENT))
    sudden = Timeline(scenario("demopolis", ACCIDENT.replace("until accident within ", "")))
    assert (expected.failure, sudden.failure.expected) == (None, "no accident")
    assert expected.find(["accident"], True) == sudden.find(["accident"], True) is not None


def test_commands_of_one_instant_are_stepped_through_one_by_one():
    timeline = Timeline(scenario("falsterbo", "1 reverse; expect 1 is moving; 2 reverse; wait 9s"))
    seen = []
    while timeline.moment != timeline.end:
        timeline.seek(timeline.after(timeline.moment))
        seen.append((timeline.moment.time, *map(timeline.shift.state().get, "12")))
    assert seen == [
        (0, "moving", "normal"),
        (0, "moving", "moving"),
        (4000, "reverse", "reverse"),
        (9000, "reverse", "reverse"),
    ]
    assert timeline.before(Moment(0, 2)) == Moment(0, 1)
    assert timeline.before(Moment(0, 1)) == timeline.before(START) == START


def test_time_runs_on_through_a_reset():
    timeline = Timeline(scenario("falsterbo", "1 reverse; wait 10s; reset; 2 reverse; wait 10s"))
    for seconds, states, clock in ((15, "normal reverse", "05"), (9, "reverse normal", "09")):
        timeline.seek(moment := timeline.at(seconds * SECOND))
        assert " ".join(map(timeline.shift.state().get, "12")) == states
        assert timeline.clock(moment) == f"08:00:{clock}"
        assert len(timeline.log(moment, 9)) == 3


def test_times_are_durations_or_by_the_clock():
    timeline = Timeline(scenario("falsterbo", "wait 20h"))
    timeline.seek(timeline.at(HOUR))
    minutes = {"90m": 90, "09:30": 90, "01:00": 17 * 60, "25:00": 17 * 60, "+5m": 65, "-9h": 0}
    assert {text: timeline.read_time(text).time // MINUTE for text in minutes} == minutes
    for text, words in (("07:00", "outside"), ("21h", "lasts 20h"), ("soon", "neither")):
        with pytest.raises(ValueError, match=words):
            timeline.read_time(text)


def test_a_mistyped_step_is_an_error():
    with pytest.raises(InputError, match=r"s\.yaml:2"):
        Timeline(scenario("falsterbo", "wait 1s; A cleer"))
