"""Hints for a trainee who has left the model solution's path."""

from random import Random

import pytest

from machines.training.demonstration import Demonstration
from machines.training.lesson import find_lesson, load_lesson
from stations import InputError
from stations.catalogue import LIBRARY
from stations.lever_positions import positions
from tests.machines.training.test_attempt import take


@pytest.mark.parametrize(
    ("lesson", "script", "step"),
    [
        # The next step is locked; would not be refused; would send the train astray.
        ("01", "lever 6 clear", "lever 6 stop"),
        ("02", "lever 1 normal; wait 10s", "lever 1 reverse"),
        ("12", "5 minus; 4 minus; wait 10s", "lever 5 normal"),
        # It does no harm yet, but would in a later task.
        ("03", "lever 1 reverse; wait 10s", "lever 1 normal"),
        # It does no harm at all.
        ("01", "gates down", "lever 1 reverse"),
        # A step that was taken early, and taken back.
        (
            "10",
            "acknowledge; wait 1m; barrier-a down; barrier-b down; wait 30s; lock unlock;"
            "key out; wait 30s; key in",
            "key out",
        ),
    ],
)
def test_the_hint_takes_back_only_what_is_in_the_way(lesson, script, step):
    attempt = take(lesson, script)
    assert not attempt.idle()
    assert attempt.advice().command == step


def test_a_hint_to_wait_says_what_for():
    attempt = take("01", "1 reverse; wait 5s; 1 normal; wait 5s; A clear; wait 1s; A stop")
    assert attempt.idle()
    assert attempt.advice().text.startswith("Not yet: lever 1 is locked")


def test_retry_goes_back_to_where_the_lesson_can_still_be_passed():
    attempt = take("15", "5 minus; 2a minus; wait 10s; A clear; wait 5m; 2a plus")
    assert attempt.stage == 2
    assert attempt.advice().lost
    assert not attempt.idle()
    attempt.retry()
    assert (attempt.stage, attempt.advice().lost) == (0, False)


def free_moves(shift):
    station = shift.station
    for lever in station.levers.values():
        for move in (f"lever {lever.number} {each}" for each in positions(station, lever)):
            if (order := shift.order(move)).steps and not order.refusal():
                yield move


@pytest.mark.parametrize("name", ["01", "02", "03", "05", "06", "08", "09", "10", "15"])
def test_hints_lead_through_after_any_slips(name):
    attempt, random, slips = take(name), Random(name), 3
    for _ in range(100):
        if attempt.outcome:
            break
        if attempt.advice().lost:
            attempt.retry()
        elif slips and random.random() < 0.8 and (moves := list(free_moves(attempt.shift))):
            attempt.execute(random.choice(moves))
            slips -= 1
        elif attempt.idle():
            attempt.skip()
        else:
            attempt.execute(attempt.hint().command)
    assert (attempt.outcome, slips) == ("passed", 0), attempt.verdict


def test_the_model_does_not_pull_a_lever_twice():
    model = Demonstration(load_lesson(find_lesson("01")))
    assert [each.command for each in model.given] == ["lever 1 reverse", "lever 6 clear"]


def test_a_scenario_is_not_taken_for_a_broken_lesson():
    with pytest.raises(InputError, match="is a scenario, not a lesson"):
        load_lesson(LIBRARY / "wayside" / "scenarios" / "02-crossing.yaml")
