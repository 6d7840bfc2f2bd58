"""`leverframe new`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from stations import load_station
from stations.catalogue import TEMPLATE
from stations.errors import printable
from tui.cli.common import Force, complete_station, write_new

Like = Annotated[
    str | None,
    typer.Option(
        "--like",
        metavar="STATION",
        help="Start from a copy of this station instead.",
        autocompletion=complete_station,
    ),
]


def new(
    file: Annotated[Path, typer.Argument(metavar="FILE")], like: Like = None, force: Force = False
) -> None:
    """Start a station file: a working passing loop, with comments."""
    write_new(file, load_station(like or TEMPLATE).source, force)
    name = printable(shlex.quote(str(file)))
    print(f"Wrote {name}. Watch it as you draw with: leverframe preview {name}")
