"""A lesson or a drill to be taken, with the text of every file that it needs.

So an exercise that is rejoined, or given to a class, does not change when those files do.
"""

from __future__ import annotations

from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from random import randrange

from machines.logic.checkpoint import Data
from machines.training.attempt import Attempt
from machines.training.drill import Drill, drill_name, drill_permits, drill_title
from machines.training.exercise import Exercise
from machines.training.lesson import Lesson, course_paths, parse_lesson
from machines.training.permits import Permits
from stations.model import Station
from stations.reading.station import parse_station

LESSON, DRILL = "lesson", "drill"


@dataclass(frozen=True)
class Assignment:
    """`name` is the one that its result will have. A drill with a `length` of 0 has no set end."""

    kind: str
    name: str
    title: str
    station_name: str
    station_text: str
    lesson_text: str = ""
    seed: int = 0
    difficulty: str = ""
    length: int = 0

    @classmethod
    def of_lesson(cls, lesson: Lesson) -> Assignment:
        station = lesson.station
        work = cls(LESSON, lesson.name, lesson.title, station.name, station.source, lesson.source)
        vars(work).update(station=station, lesson=lesson)  # They need not be read again.
        return work

    @classmethod
    def of_drill(
        cls, station: Station, seed: int | None, difficulty: str, length: int | None = None
    ) -> Assignment:
        """With no seed, one is drawn. Raises `InputError` if the station cannot be drilled."""
        seed = randrange(1, 10_000) if seed is None else seed
        name, title = drill_name(station, seed, difficulty), drill_title(station, seed, difficulty)
        drill_permits(station)
        text = station.source
        work = cls(DRILL, name, title, station.name, text, "", seed, difficulty, length or 0)
        vars(work).update(station=station)
        return work

    @classmethod
    def from_data(cls, data: Data) -> Assignment:
        """Raises TypeError if it is damaged."""
        work = cls(**data)
        for name, value in asdict(work).items():
            if type(value) is not (int if name in ("seed", "length") else str):
                raise TypeError(name)
        return work

    @cached_property
    def station(self) -> Station:
        return parse_station(self.station_text, self.station_name, self.station_name)

    @cached_property
    def lesson(self) -> Lesson | None:
        if self.kind != LESSON:
            return None
        return parse_lesson(self.lesson_text, Path(self.name), self.name, self.station)

    @cached_property
    def permits(self) -> Permits:
        return self.lesson.permits if self.lesson else drill_permits(self.station)

    def same_as(self, other: Assignment) -> bool:
        """A lesson of the course is itself through an upgrade; an edited file is another."""
        if self.kind == other.kind == LESSON and self.name in course_paths():
            return self.name == other.name
        return self == other

    def exercise(self, saved: Data | None = None) -> Exercise:
        if self.lesson:
            return Attempt(self.lesson, saved)
        return Drill(self.station, self.seed, self.difficulty, self.length or None, saved)
