"""`leverframe replay`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from machines.interlocking.journal import Event
from machines.shift.replay import replay as run
from machines.shift.scenario import find_scenarios
from stations import InputError
from stations.errors import printable
from stations.units import SECOND, show_duration
from tui.cli.common import BAD_INPUT, FAILED


def _print_event(event: Event) -> None:
    print(printable(f"{event.time / SECOND:10.3f}  {event.text}"))


def _replay_one(path: Path, log: bool) -> int:
    try:
        result = run(path, _print_event if log else None)
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    verdict = "pass" if result.passed else "FAIL"
    print(printable(f"{verdict}  {result.scenario.title} ({show_duration(result.shift.now)})"))
    if result.failure:
        print(printable(str(result.failure)), file=sys.stderr)
    return 0 if result.passed else FAILED


def replay(
    paths: Annotated[list[str], typer.Argument(metavar="PATH...")],
    log: Annotated[bool, typer.Option("--log", help="Print the event log.")] = False,
) -> None:
    """Run scenarios at full speed: files, folders, or names from the library."""
    files = [path for name in paths for path in find_scenarios(name)]
    statuses = [_replay_one(path, log) for path in files]
    print(f"{statuses.count(0)} of {len(files)} passed")
    raise typer.Exit(max(statuses))
