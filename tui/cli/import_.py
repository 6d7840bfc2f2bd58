"""`leverframe import`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from stations.errors import printable
from stations.importers.ts2.archive import read_bytes
from stations.importers.ts2.convert import import_ts2
from tui.cli.common import Force, spare, write_new

Source = Annotated[Path, typer.Argument(metavar="FILE", help="A TS2 simulation, .json or .ts2.")]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="OUT", help="The station file. By default, NAME.yaml."),
]


def import_(file: Source, output: Output = None, force: Force = False) -> None:
    """Make a station file from a TS2 simulation."""
    data, output = read_bytes(file), output or Path(f"{file.stem}.yaml")
    spare(file, output, "--output")
    imported = import_ts2(data, str(file))
    write_new(output, imported.text, force)
    station, name = imported.station, printable(shlex.quote(str(output)))
    counts = {
        "signal": len(station.track.posts),
        "point": len(station.track.points),
        "section": len(station.track.stretches),
        "route": len(station.routes),
        "train": len(station.options.timetable),
    }
    held = ", ".join(
        f"{number} {noun}{'' if number == 1 else 's'}" for noun, number in counts.items()
    )
    print(f"Wrote {name}: {held}.")
    if imported.notes:
        print("Not carried over:", *(f"- {printable(note)}" for note in imported.notes), sep="\n")
    print(f"Work it with: leverframe operate {name}")
