"""Every lesson of the library."""

from functools import cache

import pytest

from machines.scenarios.replay import replay
from machines.training.attempt import Attempt
from machines.training.demonstration import Demonstration, unattended
from machines.training.lesson import course, course_paths, find_lesson, load_lesson
from stations.catalogue import library_paths

NAMES = list(course_paths())


@cache
def lesson(name):
    return load_lesson(find_lesson(name))


def test_the_course_is_numbered_and_visits_every_station():
    listed = course()
    assert len(listed) >= 14
    assert [int(each.name[:2]) for each in listed] == list(range(1, len(listed) + 1))
    assert {each.station for each in listed} == set(library_paths())
    assert (listed[0].station, listed[-1].station) == ("wayside", "malmo")
    assert all(each.title and each.about for each in listed)


@pytest.mark.parametrize("name", NAMES)
def test_it_passes_by_its_solution_which_replays(name):
    model = Demonstration(lesson(name))
    debrief = model.debrief()
    assert (debrief.passed, debrief.score, debrief.deductions) == (True, 100, ())
    again = replay(debrief.recording)
    assert again.passed, again.failure
    assert (again.shift.now, again.shift.state()) == (model.shift.now, model.shift.state())


@pytest.mark.parametrize("name", NAMES)
def test_it_fails_when_nothing_is_done(name):
    debrief = unattended(lesson(name)).debrief()
    assert not debrief.passed
    assert debrief.score <= 50


@pytest.mark.parametrize("name", NAMES)
def test_hints_keys_and_skipping_alone_lead_through_it(name):
    attempt = Attempt(lesson(name))
    for _ in range(60):
        if attempt.outcome:
            break
        if attempt.idle():
            attempt.skip()
        elif (advice := attempt.hint()).lever:
            attempt.execute(f"throw {advice.lever} {advice.position}")
        else:
            attempt.execute(advice.command)
    debrief = attempt.debrief()
    assert debrief.passed, debrief.verdict
    assert {each.rule for each in debrief.deductions} == {"hint"}


@pytest.mark.parametrize("name", ["1", "01", "First-Train", "wayside/01-first-train"])
def test_a_lesson_has_several_names(name):
    assert find_lesson(name).stem == "01-first-train"
