"""`leverframe import`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from stations.errors import printable
from stations.importers.railos.convert import SourceFile, import_railos
from stations.importers.railos.map_file import is_map
from stations.importers.source_file import read_bytes
from stations.importers.station_writer import Imported
from stations.importers.ts2.convert import import_ts2
from tui.cli.common import Force, give_up, spare, write_new

Source = Annotated[
    Path,
    typer.Argument(metavar="FILE", help="A RailOS map, .rly, or a TS2 simulation, .json or .ts2."),
]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="OUT", help="The station file. By default, NAME.yaml."),
]
Timetable = Annotated[
    Path | None,
    typer.Option("--timetable", metavar="FILE.ttb", help="A RailOS timetable for the map."),
]
Around = Annotated[
    str | None,
    typer.Option("--around", metavar="PLACE", help="Only this place of a RailOS map."),
]


def import_(
    file: Source,
    output: Output = None,
    force: Force = False,
    timetable: Timetable = None,
    around: Around = None,
) -> None:
    """Make a station file from a RailOS map or a TS2 simulation."""
    data, output = read_bytes(file), output or Path(f"{file.stem}.yaml")
    if output.suffix.lower() == ".csv":
        give_up(f"{output}: is named like a timetable. Give --output a name such as mine.yaml.")
    sheet = output.parent / f"{output.stem}.csv"
    for source in filter(None, (file, timetable)):
        spare(source, output, "--output")
        spare(source, sheet if timetable else None, "--output")
    if file.suffix.lower() == ".ttb":
        give_up(f"{file}: is a RailOS timetable. Import its map, and give this with --timetable.")
    if file.suffix.lower() == ".rly" or is_map(data):
        booked = SourceFile(read_bytes(timetable), str(timetable)) if timetable else None
        imported = import_railos(SourceFile(data, str(file)), booked, around, sheet.name)
    elif timetable or around is not None:
        give_up(f"{file}: is no RailOS map, and --timetable and --around are only for those.")
    else:
        imported = import_ts2(data, str(file))
    if imported.timetable:
        if output.exists() and not force:  # So that neither is written.
            write_new(output, imported.text, force)
        write_new(sheet, imported.timetable, force)
    write_new(output, imported.text, force)
    _report(imported, output, sheet)


def _report(imported: Imported, output: Path, sheet: Path) -> None:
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
    beside = f" and {printable(shlex.quote(str(sheet)))}" if imported.timetable else ""
    print(f"Wrote {name}{beside}: {held}.")
    for title, notes in (("Chosen here:", imported.choices), ("Not carried over:", imported.notes)):
        if notes:
            print(title, *(f"- {printable(note)}" for note in notes), sep="\n")
    print(f"Work it with: leverframe operate {name}")
