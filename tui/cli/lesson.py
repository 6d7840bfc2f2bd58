"""`leverframe lesson`."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import Annotated

import typer

from machines.training.demonstration import Demonstration, watchable
from machines.training.lesson import Lesson, course, course_paths, find_lesson, load_lesson
from stations.errors import InputError
from stations.units import SECOND
from tui.cli.common import (
    FAILED,
    Ascii,
    AsJson,
    Bell,
    Confined,
    NoFlash,
    give_up,
    looks,
    print_json,
)
from tui.cli.drill import run_exercise
from tui.cli.operate import run_console
from tui.cli.results import Trainee, report_left_out
from tui.cli.tables import print_columns
from tui.training import results
from tui.training.assignment import LESSON, Assignment
from tui.training.exercise_folder import in_hand


def _complete(incomplete: str) -> list[str]:
    return [name for name in course_paths() if name.startswith(incomplete)]


def _list(trainee: str, as_json: bool) -> None:
    past, problems = results.load(trainee)
    report_left_out(problems)
    best = results.best_scores(past)
    if as_json:
        print_json(
            [
                {"name": e.name, "station": e.station, "title": e.title, "best": best.get(e.name)}
                for e in course()
            ]
        )
        return
    passed = {name: f"passed, {score}" for name, score in best.items()}
    print_columns((e.name, e.station, e.title, passed.get(e.name, "")) for e in course())


def _score(lesson: Lesson) -> None:
    model = Demonstration(lesson)
    debrief = model.debrief()
    print_json(
        {
            "name": lesson.name,
            "passed": debrief.passed,
            "score": debrief.score,
            "verdict": debrief.verdict,
            "seconds": (debrief.ended - debrief.began) / SECOND,
            "deductions": [
                each._asdict() | {"time": each.time / SECOND} for each in debrief.deductions
            ],
        }
    )
    _say_if_failed(model)


def _say_if_failed(model: Demonstration) -> None:
    if not model.debrief().passed:
        give_up(f"{model.place}: the model solution fails. {model.verdict}", FAILED)


def _left_unfinished(trainee: str) -> Assignment | None:
    for folder, status in in_hand(trainee):
        if status.kind == LESSON and status.begun:
            with suppress(OSError, InputError):
                return folder.read()[1]
    return None


def lesson(
    context: typer.Context,
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[NAME]",
            help="A lesson's name or number, or a file. With none, the one in hand or the next.",
            autocompletion=_complete,
        ),
    ] = None,
    listing: Annotated[bool, typer.Option("--list", help="List the course.")] = False,
    demo: Annotated[
        bool, typer.Option("--demo", help="Show the model solution; with --json, score it.")
    ] = False,
    as_json: AsJson = False,
    trainee: Trainee = None,
    confined: Confined = False,
    ascii: Ascii = False,
    no_flash: NoFlash = False,
    bell: Bell = False,
) -> None:
    """Take a lesson."""
    who = results.trainee_name(trainee)
    if listing:
        if name is not None or demo:
            give_up("--list takes neither a lesson nor --demo.")
        _list(who, as_json)
        return
    if as_json and not demo:
        give_up("--json goes with --list or --demo.")
    if name is None and demo:
        give_up("Say which lesson to show. 'leverframe lesson --list' names them.")
    wanted = looks(context, ascii, no_flash, bell)
    if name is None and (work := _left_unfinished(who)):
        run_exercise(work, who, wanted, confined)
        return
    if name is None:
        passed = results.best_scores(results.load(who)[0])
        name = next((each for each in course_paths() if each not in passed), None)
    loaded = None if name is None else load_lesson(find_lesson(name))
    if loaded and as_json:
        _score(loaded)
        return
    if loaded and not demo:
        run_exercise(Assignment.of_lesson(loaded), who, wanted, confined)
        return
    from tui.training.exercise_flow import course_screen
    from tui.training.replays import solution_screen

    if loaded is None:
        run_console(partial(course_screen, trainee=who), *wanted, confined=confined)
    else:
        model = watchable(loaded)
        run_console(partial(solution_screen, model=model), *wanted, confined=confined)
        _say_if_failed(model)
