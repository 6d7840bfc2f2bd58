"""A station file as it stands while it is being written: usable or not, and what is wrong."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from stations.errors import InputError, Problem
from stations.graph import Stretch
from stations.model import Station
from stations.reading.document import read_text
from stations.reading.station import parse_station

TINTS = 6
_TIMETABLE_FILE = re.compile(r"timetable: +([^\s\[{#].*?)(?: +#.*| *)", re.IGNORECASE)


@dataclass
class Draft:
    """With a station, the problems are warnings; without one, errors."""

    lines: list[str] = field(default_factory=list)
    station: Station | None = None
    problems: tuple[Problem, ...] = ()

    @property
    def drawing_lines(self) -> range:
        """The numbers of the drawing's lines, found even where the file is not valid YAML."""
        starts = (n for n, line in enumerate(self.lines, 1) if line.lower().startswith("drawing:"))
        first = last = next(starts, len(self.lines))
        for number, line in enumerate(self.lines[first:], first + 1):
            if line[:1].strip():
                break
            last = number if line.strip() else last
        return range(first + 1, last + 1)

    @property
    def timetable_file(self) -> str:
        """The name of its CSV timetable, found even where the file has errors."""
        found = (_TIMETABLE_FILE.fullmatch(line) for line in self.lines)
        return next((match[1].strip("\"'") for match in found if match), "")

    @cached_property
    def tints(self) -> dict[Stretch, int]:
        """A small number for each section, which differs from those of its neighbours."""
        found: dict[Stretch, int] = {}
        stretches = self.station.track.stretches if self.station else []
        for index, stretch in enumerate(each for each in stretches if each.detected):
            near = _neighbours(stretch)
            beside = {found.get(each) for each in near}
            next_but_one = {found.get(other) for each in near for other in _neighbours(each)}
            tints = ((index + step) % TINTS for step in range(TINTS))
            found[stretch] = min(tints, key=lambda tint: (tint in beside, tint in next_but_one))
        return found

    @cached_property
    def tinted_cells(self) -> dict[tuple[int, int], int]:
        """By line and column in the file. A joint belongs to neither side."""
        found = {}
        for stretch, tint in self.tints.items():
            assert self.station
            for edge in stretch.edges:
                ends = (way.end.cell for way in edge.ways if way.end.kind != "joint")
                for place in map(self.station.drawing.sheet.place, (*edge.cells, *ends)):
                    found[place.line, place.column] = tint
        return found

    def devices_at(self, problems: Iterable[Problem]) -> list[str]:
        """The devices and tracks of the plan that these warnings point at."""
        if self.station is None:
            return []
        places, sheet = {problem.place for problem in problems}, self.station.drawing.sheet
        found = [id for id, spec in self.station.devices.items() if spec.place in places]
        edges = (e for e in self.station.track.edges if places & set(map(sheet.place, e.cells)))
        return found + [edge.stretch.name for edge in edges if edge.stretch.name]


def read_draft(path: Path, warnings: Callable[[Station], Iterable[Problem]]) -> Draft:
    draft = Draft()
    try:
        text = read_text(path)
        draft.lines = text.split("\n")
        draft.station = parse_station(text, str(path), path.stem)
        draft.problems = tuple(warnings(draft.station))
    except InputError as error:
        draft.problems = error.problems
    return draft


def _neighbours(stretch: Stretch) -> set[Stretch]:
    return {way.edge.stretch for edge in stretch.edges for end in edge.ways for way in end.end.ways}
