"""Lessons and drills, taken by key presses at 80x24."""

import re
from functools import partial

import pytest

from machines.training.lesson import course_paths, load_lesson
from tests.support.console import in_loop, screen_text
from tests.support.plants import library
from tests.tui.training.trainee import lesson, trainee
from tui.console.handles import Handles
from tui.console.keymap import Keymap
from tui.console.settings import Settings
from tui.console.widgets.lines import Pen
from tui.panel.appearance import Appearance
from tui.training import results
from tui.training.assignment import Assignment
from tui.training.exercise_flow import course_screen, training_entries
from tui.training.key_markup import SCOPES, paragraph, unmarked, with_keys


@in_loop
async def test_the_first_lesson_from_briefing_to_the_next():
    async with trainee(lesson("01")) as ada:
        assert "Welcome to the signal box" in ada.text
        await ada.press("enter")
        await ada.wait(600)
        assert "08:00:00" in ada.text
        assert "Press 1 to pull its lever" in ada.text
        await ada.press("r")
        assert "'route' is switched off" in ada.text
        await ada.press("1")
        assert "Nothing to do but wait. n skips" in ada.text
        await ada.wait(60)
        assert "08:00:04" in ada.text
        assert "Task 2 of 3" in ada.text
        await ada.press("8")
        assert "A train goes where the points lie" in ada.text
        await ada.press("i")
        assert ada.app.screen.frame.selected.number == 6
        await ada.press("enter", "n")
        assert "Well done" in ada.text
        assert [each.score for each in results.load("Ada")[0]] == [96]
        await ada.press("enter")
        assert "PASSED 96 out of 100" in ada.text
        assert "1 of 22" in ada.text
        await ada.press("enter")
        await ada.until_screen("ReplayScreen")
        assert ada.app.screen.link.view["clock"]["now"] == 4000
        assert "-2 Refused: lever 8 is locked" in ada.text
        await ada.press("q")
        await ada.until_screen("DebriefScreen")
        await ada.press("n")
        assert "Lesson 2 of 22" in ada.text
    assert len(results.load("Ada")[0]) == 1
    titles = [entry.title for entry in training_entries(Settings(), "Ada")]
    assert titles[0].startswith("Lesson 2:")
    assert "1 of 22 passed" in titles[1]
    assert course_screen(Settings(), "Ada").first == 1


@in_loop
async def test_a_failure_is_watched_and_retried():
    async with trainee(lesson("07")) as ada:
        await ada.press("enter", "n", " ")
        await ada.wait(20)
        assert "The driver saw orange" in ada.text
        await ada.press("W")
        await ada.until_screen("ReplayScreen")
        assert "Solution of task 2 of 4" in ada.text
        assert "q return" in ada.text
        await ada.press("q")
        await ada.until_screen("TrainingScreen")
        await ada.press("R")
        assert "Task 2 of 4" in ada.text
        await ada.press("1", "n", "1", "n")
        assert "Well done" in ada.text
    (result,), _ = results.load("Ada")
    assert (result.passed, result.lost) == (True, {"solution": 5, "retry": 3})


@in_loop
async def test_a_stray_lever_is_pointed_out():
    async with trainee(lesson("01")) as ada:
        await ada.press("enter", "6")
        assert "Your move." in ada.text
        await ada.press("i")
        assert "in the way. Lever 6, West home, to stop: press 6." in ada.text
        await ada.press("6", "1", "n", "1")
        await ada.wait(10)
        await ada.press("6")
        await ada.wait(53)
        assert "cannot go on from here. R goes back" in ada.text


@in_loop
async def test_a_lesson_that_is_over_offers_only_what_works():
    async with trainee(lesson("01")) as ada:
        await ada.press("enter", "1", "n", "6", "n", "n")
        assert "The lesson is over. Enter opens your debrief." in ada.text
        assert not re.search("Enter throw|n skip|i hint|R retry", ada.text)


@in_loop
async def test_the_panes_stand_still_from_task_to_task():
    async with trainee(lesson("09")) as ada:
        await ada.press("enter")
        first = ada.app.screen.plan.region, ada.app.screen.task_pane.region
        await ada.press("3", "4", "n")
        assert "Task 2 of 5" in ada.text
        assert (ada.app.screen.plan.region, ada.app.screen.task_pane.region) == first


@in_loop
async def test_the_instructors_buttons_are_not_shown():
    async with trainee(lesson("07")) as ada:
        await ada.press("enter")
        assert "Train from" not in ada.text
        assert ada.app.screen.frame.selected.works == ("plunger",)


@in_loop
async def test_each_deduction_is_a_mark_in_the_replay():
    async with trainee(lesson("01")) as ada:
        await ada.press("enter", "7", "1", "n", "i", "6", "n", "enter", "enter")
        await ada.until_screen("ReplayScreen")
        assert "Refused: lever 7" in ada.text and "throw 1" not in ada.text
        await ada.press("tab")
        assert ada.text.startswith("08:00:04")
        assert "-2 Hint: lever 6 clear" in ada.text


@in_loop
async def test_a_drill_slows_for_an_alarm_and_is_debriefed_in_ascii():
    make = Assignment.of_drill(library("wayside"), 3, "hard")
    async with trainee(make, appearance=Appearance.detect(True, True)) as ada:
        await ada.press("enter", " ", "+", "+")
        await ada.wait(600)
        view = ada.app.screen.link.view
        (alarm,) = view["alarms"].values()
        assert (view["pace"]["speed"], view["clock"]["now"]) == (1, alarm["time"])
        await ada.press("a")
        await ada.wait(600)
        await ada.wait(600)
        await ada.press("q", "enter")
        assert screen_text(ada.app).isascii()
        assert re.search(r"Railcar-4 \d+m\w* #+", ada.text)
    assert [each.name for each in results.load("Ada")[0]] == ["wayside/hard/3"]


@in_loop
async def test_a_result_that_cannot_be_saved_is_reported():
    results.results_folder().parent.mkdir(parents=True)
    results.results_folder().write_text("in the way")
    async with trainee(lesson("01")) as ada:
        await ada.press("enter", "1", "n", "6", "n", "enter")
        assert "could not be saved" in ada.text


@pytest.mark.parametrize("path", course_paths().values(), ids=lambda path: path.stem)
def test_its_words_fit_80x24_and_name_real_keys(path):
    loaded, keymap, pen = load_lesson(path), Keymap(), Pen(Appearance())
    handles = Handles(loaded.station, partial(keymap.action, scopes=SCOPES))
    for text in (*(task.say for task in loaded.tasks), loaded.closing):
        assert "{" not in (keyed := with_keys(text, keymap, handles))
        assert len(paragraph(pen, keyed, 80)) <= 2
    briefing = with_keys(loaded.briefing, keymap, handles)
    assert "{" not in briefing
    assert (
        sum(len(paragraph(pen, part, 79, indent="  ")) + 1 for part in briefing.split("\n")) <= 17
    )
    for task in loaded.tasks:
        works = {handle.number: handle.works for handle in handles}
        solution = " ".join(step.text for step in task.solution).split()
        for name in re.findall(r"\{lever (\S+)\}", task.say):
            assert {name, *works.get(int(name) if name.isdigit() else 0, ())} & set(solution)


def test_the_drills_start_at_the_beginners_station():
    drills = training_entries(Settings(), "Ada")[2].opens()
    assert [each.entries()[0].name for each in drills.sections] == ["wayside"] * 3


def test_the_words_follow_the_key_map():
    assert unmarked(with_keys("Press {skip}.", Keymap({"skip": ["N"]}))) == "Press N."
