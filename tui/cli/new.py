"""`leverframe new`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from stations import load_station
from stations.catalogue import TEMPLATE, example_paths
from stations.errors import printable
from tui.cli.common import Force, complete_station, write_new


def _complete(incomplete: str) -> list[str]:
    examples = [name for name in example_paths() if name.startswith(incomplete)]
    return [*examples, *complete_station(incomplete)]


Like = Annotated[
    str | None,
    typer.Option(
        "--like",
        metavar="STATION",
        help="Start from a copy of this station instead, or of the example junction or oval.",
        autocompletion=_complete,
    ),
]


def new(
    file: Annotated[Path, typer.Argument(metavar="FILE")], like: Like = None, force: Force = False
) -> None:
    """Start a station file: a working passing loop, with comments."""
    # A user's own file of that name wins.
    example = example_paths().get(like.lower()) if like and not Path(like).exists() else None
    write_new(file, load_station(example or like or TEMPLATE).source, force)
    name = printable(shlex.quote(str(file)))
    print(f"Wrote {name}. Watch it as you draw with: leverframe preview {name}")
