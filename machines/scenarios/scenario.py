"""Scenario files: a station and a list of commands."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, replace
from pathlib import Path

from machines.scenarios.recording_files import has_earlier_part, is_recording
from stations.catalogue import LIBRARY, library_paths, load_station
from stations.errors import InputError, Place, Problem, suggest
from stations.model import Station
from stations.reading.document import Value, parse_document, read_text
from stations.reading.fields import (
    ListOf,
    Number,
    Options,
    Raw,
    Reading,
    Record,
    Text,
    option,
    optional,
    require_format,
)
from stations.units import fold

# Library scenarios that have been renamed, with the names that scripts may still use.
_FORMER_NAMES = {
    "14-train-stops-short": "07-train-stops-short",
    "15-maintainer-does-not-look": "09-maintainer-does-not-look",
    "16-opposing-train": "13-opposing-train",
    "15-emergency-release": "08-emergency-release",
    "10-far-section-stays-occupied": "09-far-section-stays-occupied",
    "12-goods-and-sidings": "01-goods-and-sidings",
}


class ScenarioFile(Options):
    format: str | None = optional(Text())
    station: str = option(Text(required=True))
    station_file: Value | None = optional(Raw())
    title: str = option(Text(default=""))
    about: str = option(Text(default=""))
    seed: int = option(Number(default=0))
    steps: tuple[Value, ...] = option(ListOf(Raw(), required=True))


SCENARIO = Record(ScenarioFile)
_SIGNED = re.compile(r"\s# by: (.*\S)")
_ASSERTING = re.compile(r"(?i)\s*(wait\s+until\b|expect\s+(?!accident\s*$))")


@dataclass(frozen=True)
class Step:
    text: str
    place: Place
    by: str = ""  # who gave it, for the log


@dataclass(frozen=True)
class Scenario:
    """`recorded` is true of a recording of format 1: it holds its station and tests nothing."""

    path: Path
    title: str
    station: Station
    seed: int
    steps: tuple[Step, ...]
    recorded: bool = False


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


def held_as(name: str, source: str) -> object:
    """The key among `stations` of one whose text a recording holds."""
    return "within", name, source.rstrip("\n")


def _station_within(value: Value, name: str) -> Station:
    """A recording holds the text of its station, as that then was."""
    from stations.reading.station import parse_station  # Late: a cached station needs no reader.

    try:
        return parse_station(value.text, value.file, name)
    except InputError as error:
        raise InputError(
            replace(each, place=_within(value, each.place)) for each in error.problems
        ) from None


def _within(value: Value, place: Place) -> Place:
    if value.literal and place.line:
        return Place(place.file, value.line + place.line, place.column + 2)
    return value.place


def _signed(steps: tuple[Step, ...], text: str) -> tuple[Step, ...]:
    """Who gave a step changes nothing but the log, so it is a remark: `# by: NAME`."""
    lines = dict(enumerate(text.split("\n"), 1))
    found = ((step, _SIGNED.search(lines.get(step.place.line, ""))) for step in steps)
    return tuple(Step(step.text, step.place, by[1]) if by else step for step, by in found)


def load_scenario(path: Path, stations: dict[object, Station] | None = None) -> Scenario:
    """`stations` keeps those that have been read, for the next scenario that names one."""
    return parse_scenario(read_text(path), path, stations)


def parse_scenario(
    text: str, path: Path, stations: dict[object, Station] | None = None
) -> Scenario:
    document = parse_document(text, str(path))
    require_format(document)
    reading = Reading()
    options = SCENARIO.read(document, reading)
    steps = _signed(read_steps(options.steps, reading), text)
    reading.stop_if_wrong()
    station = station_of(options, path, stations)
    held = options.station_file is not None
    recorded = held and not any(_ASSERTING.match(step.text) for step in steps)
    return Scenario(path, options.title or path.stem, station, options.seed, steps, recorded)


def station_of(
    options: ScenarioFile, path: Path, stations: dict[object, Station] | None = None
) -> Station:
    name, known = options.station, {} if stations is None else stations
    if options.station_file is None:
        key = fold(name) if fold(name) in library_paths() else (os.path.abspath(path.parent), name)
        if key not in known:
            known[key] = station_named(name, options.place_of("station"), path.parent)
        return known[key]
    within = options.station_file
    return known.get(held_as(name, within.text)) or _station_within(within, name)


def _names_of(path: Path) -> list[str]:
    """A library scenario's name; and after its station's, that name, its number or its words."""
    number, _, words = path.stem.partition("-")
    short = (number, number.lstrip("0"), words) if number.isdigit() else ()
    stems = (path.stem, *filter(None, [_FORMER_NAMES.get(path.stem)]))
    return [*stems, *(f"{path.parts[-3]}/{own}" for own in (*stems, *short))]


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
        found = [p for key, p in sorted(named.items()) if fold(name) in _names_of(p)]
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
    if is_recording(path):
        return not has_earlier_part(path)
    try:
        document = parse_document(read_text(path), str(path))
    except InputError:
        return True
    return file_kind(document) == "scenario"
