from pathlib import Path
from random import Random

import pytest
import yaml

from machines import Shift
from machines.scenarios.recording import Recorder
from machines.scenarios.replay import replay
from machines.scenarios.scenario import parse_scenario
from machines.scenarios.scenario_text import scenario_text
from stations import InputError, load_station
from stations.catalogue import library_paths
from stations.reading.station import parse_station
from tests.support.chance import Chance
from tests.support.plants import library


def text_of(recorder):
    return scenario_text(recorder.shift.station, recorder.shift.seed, recorder.steps)


def assert_repeats(recorder):
    result = replay(parse_scenario(text_of(recorder), Path("nowhere/recording.yaml")))
    assert result.failure is None
    again, shift = result.shift, recorder.shift
    assert (again.now, again.state(), list(again.log)) == (
        shift.now,
        shift.state(),
        list(shift.log),
    )


def recorded(station, *commands, by=""):
    recorder = Recorder(Shift(library(station) if isinstance(station, str) else station))
    for command in commands:
        recorder.execute(command, by)
    return recorder


class Crew(Chance):
    """Several people, between whose commands time passes in odd amounts."""

    def __init__(self, recorder, random):
        super().__init__(recorder.shift, random)
        self.recorder = recorder

    def send(self, command):
        for _ in range(self.random.randrange(3)):
            self.recorder.advance(self.shift.now + self.random.randrange(2000))
        return self.recorder.execute(command, self.random.choice(("", "anna", "Åke # by: x")))


@pytest.mark.parametrize("name", library_paths())
def test_a_random_shift_replays_to_the_same_log(name):
    recorder = Recorder(Shift(library(name), seed=5))
    recorder.execute("traffic on")
    recorder.execute("auto on")
    Crew(recorder, Random(name)).run(100)
    assert len(recorder.steps) > 100
    assert_repeats(recorder)


def test_only_what_changes_the_plant_or_its_log_is_written():
    recorder = recorded(
        "falsterbo",
        *("route  A\tfalsterbo", "state", "why A stop", "nonsense", "wait 1s", "expect A is stop"),
        *("wait 1.5s", "lock unlock", "refused lock unlock", "refused A stop", "RESET", "wait 0s"),
    )
    assert [step.text for step in recorder.steps] == [
        *("route A falsterbo", "wait 2.5s", "refused lock unlock", "refused lock unlock", "reset")
    ]
    assert_repeats(recorder)


def test_an_accident_is_expected():
    steps = "1 reverse", "train T from mainland", "authorise A", "wait 5m", "wait 1m"
    recorder = recorded("falsterbo", *steps)
    assert [step.text for step in recorder.steps[3:]] == ["wait 5m", "expect accident", "wait 1m"]
    assert_repeats(recorder)


def test_waits_stay_within_what_a_scenario_may_ask():
    recorder = recorded("wayside", "wait 9000h", "wait 9000h")
    assert len(recorder.steps) == 2
    assert_repeats(recorder)


@pytest.mark.parametrize("remark", ["", "# \t tab", "# line \u2028# separator", "#\n\n   \n"])
def test_the_station_is_held_in_the_file(tmp_path, remark):
    path = tmp_path / "my: station.yaml"
    path.write_text(f"   # indented\n{library('wayside').source}{remark}")
    recorder = recorded(load_station(path), "traffic on", "wait 10m", by="anna")
    path.unlink()
    assert_repeats(recorder)
    assert yaml.safe_load(text_of(recorder))["steps"] == ["traffic on", "wait 10m"]


def test_a_shift_in_which_nothing_happened_replays():
    assert_repeats(recorded("wayside"))


def test_a_fault_in_the_station_within_is_placed_in_the_recording():
    station = parse_station(library("wayside").source + "about-face: 1\n".replace("about", "#"))
    text = text_of(recorded(station)).replace("#-face", "about-face")
    with pytest.raises(InputError) as caught:
        parse_scenario(text, Path("r.yaml"))
    place = caught.value.problems[0].place
    assert text.split("\n")[place.line - 1][place.column - 1 :] == "about-face: 1"
