"""What the subcommands share: exit statuses, arguments and options, and output."""

from __future__ import annotations

import csv
import json
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, NoReturn

import typer

from stations.catalogue import library_paths
from stations.errors import printable
from tui.files import write_whole

FAILED, BAD_INPUT = 1, 2


def complete_station(incomplete: str) -> list[str]:
    return [name for name in library_paths() if name.startswith(incomplete)]


StationName = Annotated[
    str,
    typer.Argument(
        metavar="STATION",
        help="A name from the library, or a station file.",
        autocompletion=complete_station,
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
AsCsv = Annotated[bool, typer.Option("--csv", help="Print CSV.")]
Ascii = Annotated[bool, typer.Option("--ascii", help="Draw with 7-bit characters.")]
NoFlash = Annotated[bool, typer.Option("--no-flash", help="Keep lamps steady, for a slow link.")]
Bell = Annotated[bool, typer.Option("--bell", help="Ring the terminal bell for alarms and sirens.")]
Confined = Annotated[
    bool, typer.Option("--confined", help="For a guest's login: write no file, and end no shift.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")]
Seed = Annotated[int, typer.Option("--seed", min=0, help="The seed for all that is random.")]
NewName = Annotated[
    str | None,
    typer.Option("--name", metavar="N", help="The shift's name; by default, STATION-1 and so on."),
]
Unattended = Annotated[
    bool, typer.Option("--pause-unattended", help="Stop the clock while nobody is at the levers.")
]


def looks(
    context: typer.Context, ascii: bool, no_flash: bool = False, bell: bool = False
) -> tuple[bool, bool, bool]:
    """These options may stand before the subcommand or after it."""
    given = context.find_root().params
    return ascii or given["ascii"], no_flash or given["no_flash"], bell or given["bell"]


def give_up(message: str, status: int = BAD_INPUT) -> NoReturn:
    print(printable(message), file=sys.stderr)
    raise typer.Exit(status)


def spare(source: Path | str, output: Path | None, option: str) -> None:
    """Refuse an output file that is also the input."""
    if output and output.exists() and output.samefile(source):
        give_up(f"{output}: is the file being read. Give {option} another name.")


def write_new(path: Path, text: str | Iterable[str], force: bool) -> None:
    try:
        write_whole(path, text, overwrite=force)
    except FileExistsError:
        give_up(f"{path}: already exists. Choose another name, or add --force to replace it.")


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2))


def print_csv(rows: Iterable[Sequence[object]]) -> None:
    """A cell that starts with = + - or @ is quoted, or a spreadsheet would run it as a formula."""
    writer = csv.writer(sys.stdout, lineterminator="\n")
    for row in rows:
        cells = (printable(cell) if isinstance(cell, str) else cell for cell in row)
        writer.writerow(
            f"'{cell}"
            if isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@"))
            else cell
            for cell in cells
        )
