from dataclasses import replace

import pytest

from machines import replay
from machines.scenarios import export
from machines.scenarios.export import so_far, with_expectations
from machines.scenarios.moments import START
from machines.scenarios.timeline import Timeline
from stations.catalogue import library_paths
from stations.reading.station import parse_station
from tests.machines.scenarios.scenarios import ACCIDENT, MISHAP, busy, scenario
from tests.support.plants import BARRIER_CROSSING


def log_of(played):
    events = []
    assert replay(played, events.append).failure is None
    return events


def as_test(played):
    return replace(played, steps=tuple(with_expectations(played)))


@pytest.mark.parametrize("name", [name for name in library_paths() if name != "malmo"])
def test_a_shift_with_expectations_passes_and_logs_the_same(name):
    played = busy(name, 40)
    test = as_test(played)
    assert log_of(test) == log_of(played)
    assert sum(step.text.startswith("expect ") for step in test.steps) > 20


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("warning: 12s", "warning: 11.5s"),
        ("warning: 12s", "warning: 12.5s"),
        ("UX: 40m", "UX: 60m"),
        ("when: x is warning", "when: x is receding"),
        ("red-flashing: x", "red: x"),
    ],
)
def test_it_fails_when_behaviour_changes(old, new):
    text = BARRIER_CROSSING.read_text()
    test = as_test(scenario(parse_station(text), "train T from up-in; wait 10m"))
    assert replay(test).passed
    assert not replay(replace(test, station=parse_station(text.replace(old, new)))).passed


@pytest.mark.parametrize(
    ("station", "script"),
    [
        ("falsterbo", MISHAP),
        ("falsterbo", "route A falsterbo; lock unlock"),
        ("falsterbo", "refused 1 reverse"),
        ("falsterbo", "1 reverse; wait 2s; reset; 2 reverse; wait until 2 is normal within 9s"),
        ("demopolis", f"{ACCIDENT}; wait 1m"),
        ("demopolis", ACCIDENT.replace("until accident within ", "")),
        ("falsterbo", ""),
    ],
)
def test_any_moment_of_any_run_is_retold_as_one_that_passes(station, script):
    timeline = Timeline(scenario(station, script))
    for moment in [*timeline.moments()[::3], timeline.end]:
        timeline.seek(moment)
        told = so_far(timeline)
        result = replay(told)
        assert result.passed
        assert (result.shift.now, result.shift.state()) == (
            timeline.shift.now,
            timeline.shift.state(),
        )
    assert log_of(as_test(told)) == list(timeline.events_within(START, timeline.end))


def test_refusals_alarms_and_accidents_are_expected():
    def texts(station, script):
        return {step.text for step in with_expectations(scenario(station, script))}

    assert {"refused lock unlock", "expect alarm 1"} <= texts("falsterbo", MISHAP)
    assert "expect accident" in texts("demopolis", ACCIDENT)
    assert "expect no alarm" in texts("falsterbo", "wait 1s")


def test_a_long_shift_is_checked_most_closely_at_its_end(monkeypatch):
    played = scenario("wayside", "traffic on; auto on; wait 3h")
    whole = as_test(played)
    monkeypatch.setattr(export, "CLOSELY", 10)
    thinned = as_test(played)
    assert len(thinned.steps) < len(whole.steps) / 2
    assert thinned.steps[-30:] == whole.steps[-30:]
    assert log_of(thinned) == log_of(played)
