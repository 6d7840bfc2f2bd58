"""Scenario files: a station and a list of commands."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from stations.catalogue import LIBRARY, library_paths, load_station
from stations.errors import InputError, Place, Problem, suggest
from stations.model import Station
from stations.reading.document import Value, parse_document, read_text
from stations.reading.fields import ListOf, Number, Raw, Reading, Record, Text, require_format
from stations.units import fold

SCENARIO = Record(
    {
        "format": Text(),
        "station": Text(required=True),
        "title": Text(default=""),
        "about": Text(default=""),
        "seed": Number(default=0),
        "steps": ListOf(Raw(), required=True),
    }
)


@dataclass(frozen=True)
class Step:
    text: str
    place: Place


@dataclass(frozen=True)
class Scenario:
    path: Path
    title: str
    station: Station
    seed: int
    steps: tuple[Step, ...]


def read_steps(values: tuple[Value, ...], reading: Reading) -> tuple[Step, ...]:
    texts = ((Text().read(value, reading), value.place) for value in values)
    return tuple(Step(text, place) for text, place in texts if text)


def station_named(name: str, place: Place, beside: Path) -> Station:
    """A station that cannot be found is the fault of the line that names it."""
    try:
        return load_station(name, beside)
    except InputError as error:
        if (first := error.problems[0]).place != Place(name):
            raise
        raise InputError([Problem(place, f"'{name}' {first.cause}", first.fix)]) from None


def load_scenario(path: Path) -> Scenario:
    document = parse_document(read_text(path), str(path))
    require_format(document)
    reading = Reading()
    options = SCENARIO.read(document, reading)
    steps = read_steps(options["steps"], reading)
    reading.stop_if_wrong()
    station = station_named(options["station"], options.place_of("station"), path.parent)
    return Scenario(path, options["title"] or path.stem, station, options["seed"], steps)


def find_scenarios(name: str) -> list[Path]:
    """A file; every scenario under a folder; a library station's; or `STATION/SCENARIO`."""
    path, library = Path(name), library_paths()
    station, _, own = fold(name).partition("/")
    try:
        if path.is_file():
            return [path]
        folder = path if path.is_dir() else None
    except OSError:
        folder = None
    named = {
        p.relative_to(LIBRARY).parts[0] + "/" + p.stem: p
        for p in LIBRARY.glob("*/scenarios/*.yaml")
    }
    if folder:
        files = sorted(p for p in folder.rglob("*") if p.suffix.lower() in (".yaml", ".yml"))
        found = [file for file in files if _may_be_scenario(file)]
    elif station in library and not own:
        found = [p for key, p in sorted(named.items()) if key.startswith(f"{station}/")]
    else:
        found = [p for key, p in sorted(named.items()) if fold(name) in (key, p.stem)]
    if found:
        return found
    cause = "holds no scenario" if folder else "is not a file, a folder or a name in the library"
    raise InputError(
        [Problem(Place(name), cause, "" if folder else suggest(name, (*library, *sorted(named))))]
    )


def file_kind(document: Value) -> str:
    """Whether a document is a station, a lesson or a scenario."""
    if document.get("tasks"):
        return "lesson"
    return "scenario" if document.get("steps") or document.get("station") else "station"


def _may_be_scenario(path: Path) -> bool:
    """Stations and lessons may lie among scenarios. A broken file is kept, to be reported."""
    try:
        document = parse_document(read_text(path), str(path))
    except InputError:
        return True
    return file_kind(document) == "scenario"
