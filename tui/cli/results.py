"""`leverframe results`."""

from __future__ import annotations

import sys
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from machines.training.lesson import course_paths
from machines.training.scoring import FULL_MARKS, RULES
from stations.errors import Problem
from stations.units import fold
from tui.cli.common import Ascii, AsCsv, AsJson, Confined, give_up, looks, print_csv, print_json
from tui.cli.tables import print_columns
from tui.training import charts
from tui.training.results import StoredResult, best_scores, load, trainee_name

Trainee = Annotated[
    str | None, typer.Option("--trainee", metavar="NAME", help="Whose results these are.")
]
From = Annotated[
    Path | None,
    typer.Option(
        "--from",
        metavar="FOLDER",
        exists=True,
        file_okay=False,
        help="Gather the results under this folder.",
    ),
]
_COLUMNS = ("trainee", "finished", "kind", "name", "station", "passed", "score", "seconds")


def report_left_out(problems: list[Problem]) -> None:
    for problem in problems:
        print(f"warning: {problem}", file=sys.stderr)


def _row(result: StoredResult) -> list[object]:
    values = asdict(result) | {"passed": "yes" if result.passed else "no"}
    lost = (result.lost.get(rule, 0) for rule in RULES)
    return [*(values[name] for name in _COLUMNS), *lost, "yes" if result.complete else "no"]


def _print_one(own: list[StoredResult], ascii: bool) -> None:
    names = course_paths()
    done = sum(name in names for name in best_scores(own))
    meter = charts.meter(done, len(names), len(names), ascii)
    print(f"{own[-1].trainee}  {meter}  {done} of {len(names)} lessons passed")
    rows, words = [], max(len(each.word) for each in own)
    for each in own:
        when = each.finished[:16].replace("T", " ")
        chart = charts.bar(each.score, FULL_MARKS, 20, ascii)
        rows.append((when, each.name, f"{each.word:{words}} {each.score:3} {chart}"))
    print_columns(rows, indent=2)


def results(
    context: typer.Context,
    as_csv: AsCsv = False,
    as_json: AsJson = False,
    trainee: Trainee = None,
    folder: From = None,
    browse: Annotated[bool, typer.Option("--open", help="Pick one, and open its debrief.")] = False,
    confined: Confined = False,
    ascii: Ascii = False,
) -> None:
    """Past results of lessons and drills. Everyone's, or one trainee's."""
    if as_csv + as_json + browse > 1:
        give_up("Choose --csv, --json or --open." if browse else "Choose --csv or --json.")
    who = None if trainee is None else trainee_name(trainee)
    found, problems = load(who, folder)
    report_left_out(problems)
    if as_csv:
        print_csv([(*_COLUMNS, *(f"lost-{rule}" for rule in RULES), "complete"), *map(_row, found)])
    elif as_json:
        print_json([each.for_scripts() for each in found])
    elif not found:
        print("No results yet." + ("" if confined else " 'leverframe lesson' begins the course."))
    elif browse:
        from tui.cli.operate import run_console
        from tui.training.exercise_flow import results_screen

        first = partial(results_screen, trainee=who, folder=folder)
        run_console(first, *looks(context, ascii), confined=confined)
    else:
        from tui.panel.appearance import Appearance

        appearance = Appearance.detect(looks(context, ascii)[0])
        for who in sorted({fold(each.trainee) for each in found}):
            _print_one([each for each in found if fold(each.trainee) == who], appearance.ascii)
