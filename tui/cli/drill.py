"""`leverframe drill`."""

from __future__ import annotations

import gc
from typing import Annotated, Literal

import typer

from machines.training.drill import SHORTEST
from machines.training.lesson import course_paths
from stations import load_station, units
from tui.cli.common import FAILED, Ascii, Bell, Confined, NoFlash, StationName, give_up, looks
from tui.cli.operate import require_terminal, run_console
from tui.cli.results import Trainee
from tui.training import results
from tui.training.assignment import Assignment
from tui.training.exercise_link import drill_for, take

Difficulty = Annotated[
    Literal["easy", "normal", "hard"],
    typer.Option("--difficulty", help="How much extra traffic, and how many faults."),
]
Length = Annotated[
    str | None, typer.Option("--length", help="End after this much plant time, such as 30m.")
]


def run_exercise(
    work: Assignment, trainee: str, looks: tuple[bool, bool, bool], confined: bool
) -> None:
    """Exits with 1 if the last lesson that was taken ended in failure."""
    from tui.console.keymap import load_keymap

    # No host is started for a console that cannot open.
    if work.lesson and work.name not in course_paths():
        work.exercise()
    load_keymap()
    require_terminal()
    gc.freeze()  # The host then shares these pages, as its collector never writes on them.
    link = take(trainee, work, confined, fork=True)
    from tui.console.settings import Settings
    from tui.training.exercise_flow import ExerciseScreen

    screens: list[ExerciseScreen] = []

    def first(settings: Settings) -> ExerciseScreen:
        screens.append(ExerciseScreen(settings, link))
        return screens[0]

    run_console(first, *looks, confined=confined)
    if any(screen.failed for screen in screens):
        raise typer.Exit(FAILED)


def drill_length(text: str | None) -> int | None:
    if text is None:
        return None
    try:
        length = units.duration(text)
    except ValueError as error:
        give_up(f"--length: {error}.")
    if length < SHORTEST:
        give_up(f"--length: a drill lasts at least {units.show_duration(SHORTEST)}.")
    return length


def drill(
    context: typer.Context,
    station: StationName,
    seed: Annotated[
        int | None,
        typer.Option("--seed", min=0, help="The same seed gives the same drill. Default: any."),
    ] = None,
    difficulty: Difficulty = "normal",
    length: Length = None,
    trainee: Trainee = None,
    confined: Confined = False,
    ascii: Ascii = False,
    no_flash: NoFlash = False,
    bell: Bell = False,
) -> None:
    """Work a timetable with extra traffic and faults, for a score."""
    who, ends, loaded = results.trainee_name(trainee), drill_length(length), load_station(station)
    if seed is None:
        work = drill_for(who, loaded, difficulty, ends)
    else:
        work = Assignment.of_drill(loaded, seed, difficulty, ends)
    run_exercise(work, who, looks(context, ascii, no_flash, bell), confined)
