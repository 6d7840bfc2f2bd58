"""`leverframe replay`. Textual is imported only for `--watch`."""

import gc
import sys
from pathlib import Path
from typing import Annotated

import typer

from machines.scenarios.times import read_time
from stations.errors import printable
from tui.cli.common import BAD_INPUT, FAILED, AsJson, Confined, give_up, looks, print_json
from tui.files import write_whole
from tui.review import reports
from tui.review.runner import Outcome, run_all

_PATHS = "Files, folders, names of shifts, or from the library STATION or STATION/SCENARIO."
_FROM = "With --watch or --log, start at a time: 1h30m from the start, or 07:45 by the clock."


def replay(
    context: typer.Context,
    paths: Annotated[list[str], typer.Argument(metavar="PATH...", help=_PATHS)],
    as_json: AsJson = False,
    junit: Annotated[
        Path | None, typer.Option("--junit", metavar="FILE", help="Write a JUnit report.")
    ] = None,
    log: Annotated[bool, typer.Option("--log", help="Print the event log.")] = False,
    watch: Annotated[bool, typer.Option("--watch", help="Open one in the console.")] = False,
    since: Annotated[str | None, typer.Option("--from", metavar="TIME", help=_FROM)] = None,
    confined: Confined = False,
    ascii: Annotated[bool, typer.Option("--ascii", help="Watch in 7-bit characters.")] = False,
    no_flash: Annotated[bool, typer.Option("--no-flash", help="Watch with steady lamps.")] = False,
    bell: Annotated[bool, typer.Option("--bell", help="Watch with the terminal bell.")] = False,
) -> None:
    """Run scenarios or recordings at full speed, or watch one."""
    # A plant is many objects and little garbage.
    gc.set_threshold(100_000)
    if since is not None:
        _check_time(since, watch or log)
    if confined and junit:
        give_up("--confined writes no file, so it does not go with --junit.")
    if not watch:
        raise typer.Exit(_run(paths, as_json, junit, (since or "0") if log else None))
    if as_json or junit or log:
        give_up("--watch opens the console, so it does not go with --json, --junit or --log.")
    if paths[1:]:
        give_up("--watch shows one scenario at a time.")
    from tui.cli import replay_watch

    replay_watch.watch(paths[0], since, *looks(context, ascii, no_flash, bell), confined)


def _check_time(since: str, of_use: bool) -> None:
    try:
        read_time(since, 0)
    except ValueError as error:
        give_up(f"--from: {error}.")
    if not of_use:
        give_up("--from says where to start watching or logging. Add --watch or --log.")


def _run(names: list[str], as_json: bool, junit: Path | None, log_from: str | None) -> int:
    if junit and junit.suffix.lower() in (".yaml", ".yml"):
        give_up(f"{junit}: is named like a scenario. Give --junit a name such as report.xml.")
    outcomes: list[Outcome] = []
    for outcome in run_all(names, log_from):
        outcomes.append(outcome)
        if not as_json:
            print(*map(reports.log_line, outcome.log), reports.verdict(outcome), sep="\n")
        for trouble in filter(None, (*map(printable, outcome.notices), reports.trouble(outcome))):
            sys.stdout.flush()
            print(trouble, file=sys.stderr)
    if as_json:
        print_json(reports.as_json(outcomes, log_from is not None))
    else:
        print(*reports.summary(outcomes), sep="\n")
    if junit:
        write_whole(junit, reports.as_junit(outcomes))
    if any(each.error for each in outcomes):
        return BAD_INPUT
    return FAILED if any(each.failure for each in outcomes) else 0
