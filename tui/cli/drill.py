"""`leverframe drill`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from random import randrange
from typing import Annotated, Literal

import typer

from machines.training.drill import SHORTEST, Drill
from machines.training.exercise import LOST, Exercise
from stations import load_station, units
from tui.cli.common import FAILED, Ascii, Bell, NoFlash, StationName, give_up, looks
from tui.cli.operate import run_console
from tui.cli.results import Trainee
from tui.training import results


def run_exercise(
    make: Callable[[], Exercise], trainee: str, ascii: bool, no_flash: bool, bell: bool
) -> None:
    """Exits with 1 if the last lesson that was taken ended in failure."""
    # The first is made now, so that a fault in it is reported before the screen is taken.
    ready = [make()]
    from tui.console.settings import Settings
    from tui.training.exercise_flow import ExerciseScreen

    screens: list[ExerciseScreen] = []

    def first(settings: Settings) -> ExerciseScreen:
        screens.append(ExerciseScreen(settings, lambda: ready.pop() if ready else make(), trainee))
        return screens[0]

    run_console(first, ascii, no_flash, bell)
    for last in (screen.sheet.exercise for screen in screens):
        if last.kind == "lesson" and last.outcome == LOST:
            raise typer.Exit(FAILED)


def _length(text: str) -> int:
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
    difficulty: Annotated[
        Literal["easy", "normal", "hard"],
        typer.Option("--difficulty", help="How much extra traffic, and how many faults."),
    ] = "normal",
    length: Annotated[
        str | None, typer.Option("--length", help="End after this much plant time, such as 30m.")
    ] = None,
    trainee: Trainee = None,
    ascii: Ascii = False,
    no_flash: NoFlash = False,
    bell: Bell = False,
) -> None:
    """Work a station's timetable with extra traffic and faults, for a score."""
    who, ends = results.trainee_name(trainee), None if length is None else _length(length)
    seed = randrange(1, 10_000) if seed is None else seed
    make = partial(Drill, load_station(station), seed, difficulty, ends)
    run_exercise(make, who, *looks(context, ascii, no_flash, bell))
