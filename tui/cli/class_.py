"""`leverframe class`: the teacher's desk, and the trainee's login."""

from __future__ import annotations

import os
import shutil
import sys
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from machines.training.lesson import find_lesson, load_lesson
from stations import load_station
from stations.errors import printable
from tui.cli.common import (
    BAD_INPUT,
    FAILED,
    Ascii,
    AsCsv,
    AsJson,
    Bell,
    NoFlash,
    StationName,
    looks,
    print_csv,
    print_json,
)
from tui.cli.display_options import FOR_CONSOLE, with_options
from tui.cli.drill import Difficulty, Length, drill_length
from tui.cli.operate import require_terminal, run_console
from tui.cli.results import From, report_left_out
from tui.cli.tables import print_columns
from tui.host.folder import checked_name
from tui.host.messages import Request
from tui.training import classroom, results
from tui.training.assignment import Assignment
from tui.training.classroom import Classroom, Grid
from tui.training.exercise_folder import HEADINGS
from tui.training.logins import login_line

app = typer.Typer()
assign = typer.Typer(help="Give the class its work.", no_args_is_help=True)
app.add_typer(assign, name="assign")

Trainee = Annotated[str, typer.Argument(metavar="TRAINEE")]
Trainees = Annotated[str, typer.Argument(metavar="TRAINEE", help="A name, or * for all attached.")]


def desk(
    context: typer.Context,
    as_json: AsJson = False,
    ascii: Ascii = False,
    no_flash: NoFlash = False,
    bell: Bell = False,
) -> None:
    """The teacher's desk: who is at work, and how they are getting on."""
    if context.invoked_subcommand:
        return
    statuses = [status for _, status in classroom.at_work()]
    if as_json:
        print_json([status.for_scripts() for status in statuses])
    elif all(map(os.isatty, (0, 1, 2))):
        from tui.training.class_screen import ClassScreen

        run_console(ClassScreen, *looks(context, ascii, no_flash, bell))
    elif statuses:
        print_columns([HEADINGS, *(status.cells() for status in statuses)])
    else:
        print("Nobody is at work.")


def watch(
    context: typer.Context,
    trainee: Trainee,
    ascii: Ascii = False,
    no_flash: NoFlash = False,
    bell: Bell = False,
) -> None:
    """Watch a trainee's console, live."""
    folder = classroom.exercises_of(trainee)[0]
    require_terminal()
    from tui.training.training_screen import watch_screen

    run_console(partial(watch_screen, folder=folder), *looks(context, ascii, no_flash, bell))


def login(
    context: typer.Context,
    trainee: Trainee,
    ascii: Ascii = False,
    no_flash: NoFlash = False,
    bell: Bell = False,
) -> None:
    """Open a trainee's own start screen, confined. It is what an enrolled key runs."""
    who = results.trainee_name(trainee)
    require_terminal()
    from tui.cli.console_app import trainee_s_screen

    first = partial(trainee_s_screen, trainee=who)
    run_console(first, *looks(context, ascii, no_flash, bell), confined=True)


app.callback(invoke_without_command=True)(with_options(desk, FOR_CONSOLE))
app.command()(with_options(watch, FOR_CONSOLE))
app.command()(with_options(login, FOR_CONSOLE))


@app.command()
def enrol(
    name: Trainee,
    key: Annotated[str, typer.Argument(metavar="KEY", help="A public key, or its file.")],
) -> None:
    """Add a trainee, and print their line for authorized_keys."""
    who, room = name.strip() and results.trainee_name(name), Classroom.read()
    program = Path(shutil.which(sys.argv[0]) or sys.executable).absolute().with_name("leverframe")
    line = login_line(who, key, program)
    room.enrol(who)
    room.write()
    print(line)


def _send(trainee: str, request: Request) -> None:
    """A refusal for one of several does not keep it from the rest."""
    status = 0
    for folder in classroom.exercises_of(trainee):
        who, reply = folder.read()[0], classroom.send(folder, request)
        if not reply["ok"]:
            print(printable(f"{who}: {reply['reason']}"), file=sys.stderr)
            status = max(status, BAD_INPUT if reply["error"] == "invalid" else FAILED)
        elif result := reply.get("result"):
            print(printable(f"{who}: {result['score']}. {reply.get('reason', result['verdict'])}"))
    raise typer.Exit(status)


@app.command()
def note(trainee: Trainees, words: Annotated[list[str], typer.Argument(metavar="TEXT")]) -> None:
    """Put a note on a trainee's console."""
    _send(trainee, {"op": "note", "text": " ".join(words)})


@app.command()
def send(trainee: Trainees, words: Annotated[list[str], typer.Argument(metavar="COMMAND")]) -> None:
    """Break or mend equipment in a drill, with 'fail ID' or 'repair ID'."""
    _send(trainee, {"op": "command", "text": " ".join(words)})


@app.command()
def end(trainee: Trainees) -> None:
    """End an exercise. A drill is judged as it stands; an unfinished lesson has no result."""
    _send(trainee, {"op": "finish"})


@app.command()
def grid(as_csv: AsCsv = False, folder: From = None) -> None:
    """Trainees against lessons. A mark is the best pass, x if failed, or - if cut short."""
    found, problems = results.load(folder=folder)
    report_left_out(problems)
    marks = Grid.of(found, Classroom.read())
    rows = [[who, *(marks.mark(who, work) for work in marks.works)] for who in marks.trainees]
    if as_csv:
        words = {".": "", "x": "failed", "-": "cut short"}
        spelt = ([who, *(words.get(each, each) for each in row)] for who, *row in rows)
        print_csv([["trainee", *marks.works], *spelt])
    else:
        print_columns([["Trainee", *map(marks.heading, marks.works)], *rows])


def _give(work: Assignment | None) -> None:
    room = Classroom.read()
    room.work = work
    room.write()
    print(printable(f"The class has been given {work.title if work else 'nothing'}."))


@assign.command()
def lesson(name: Annotated[str, typer.Argument(metavar="NAME")]) -> None:
    """A lesson, by its name, its number or its file."""
    work = Assignment.of_lesson(load_lesson(find_lesson(name)))
    work.exercise()  # A setup that fails is the teacher's to hear of.
    _give(work)


@assign.command()
def drill(
    station: StationName,
    seed: Annotated[int | None, typer.Option("--seed", min=0, help="Default: any.")] = None,
    difficulty: Difficulty = "normal",
    length: Length = "30m",
) -> None:
    """One drill, which is the same for everyone."""
    _give(Assignment.of_drill(load_station(station), seed, difficulty, drill_length(length)))


@assign.command()
def nothing() -> None:
    """Take back the lesson or the drill."""
    _give(None)


@assign.command()
def shift(name: Annotated[str, typer.Argument(metavar="N")]) -> None:
    """The shift that the class shares while it runs. At first it is the one named 'class'."""
    room = Classroom.read()
    room.shift = checked_name(name)
    room.write()
    print(f"The class's shift is {room.shift}.")
