"""Lesson files, and the course that the library's lessons make."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from machines.scenarios.scenario import Step, read_steps, station_named
from machines.training.lesson_check import LessonChecker
from machines.training.permits import Permits
from machines.training.scoring import EXCUSABLE
from stations.catalogue import LIBRARY
from stations.errors import InputError, Place, Problem, printable, suggest
from stations.model import Station
from stations.reading.document import Value, parse_document, read_text
from stations.reading.fields import (
    Choice,
    ListOf,
    Number,
    Options,
    Raw,
    Reading,
    Record,
    Text,
    duration,
    require_format,
)
from stations.units import fold


class Prose(Text):
    """Text that keeps its paragraphs."""

    def convert(self, text: str, reading: Reading) -> str:
        rows = (" ".join(row.split()) for row in text.split("\n"))
        return "\n".join(printable(row) for row in rows if row)


TASK = Record(
    {
        "say": Text(required=True, default=""),
        "hint": Text(default=""),
        "look": Text(default=""),
        "meanwhile": ListOf(Raw()),
        "try": ListOf(Raw()),
        "done": ListOf(Raw()),
        "never": ListOf(Raw()),
        "otherwise": Text(default=""),
        "within": duration("20m"),
        "excuse": ListOf(Choice(EXCUSABLE)),
        "guide": Choice(("solution", "traffic"), default="solution"),
        "solution": ListOf(Raw()),
    }
)
LESSON = Record(
    {
        "format": Text(),
        "station": Text(required=True, default=""),
        "title": Text(default=""),
        "about": Text(default=""),
        "briefing": Prose(default=""),
        "closing": Text(default=""),
        "seed": Number(default=0),
        "without": ListOf(Raw()),
        "allow": ListOf(Raw()),
        "grace": duration("0s"),
        "setup": ListOf(Raw()),
        "tasks": ListOf(TASK, required=True),
    }
)
_STEPS = ("meanwhile", "try", "done", "never", "solution")


@dataclass(frozen=True)
class Task:
    place: Place
    say: str
    hint: str
    look: str
    otherwise: str
    within: int
    excuse: tuple[str, ...]
    guide: str
    meanwhile: tuple[Step, ...]
    tries: tuple[Step, ...]
    done: tuple[Step, ...]
    never: tuple[Step, ...]
    solution: tuple[Step, ...]


@dataclass(frozen=True)
class Lesson:
    """`name` is its name in the course, or else its file's."""

    name: str
    path: Path
    title: str
    about: str
    briefing: str
    closing: str
    station: Station
    seed: int
    permits: Permits
    grace: int
    setup: tuple[Step, ...]
    tasks: tuple[Task, ...]


class CourseEntry(NamedTuple):
    name: str
    station: str
    title: str
    about: str
    path: Path


def course_paths() -> dict[str, Path]:
    """The library's lessons. Their names start with their numbers, which give the order."""
    return dict(sorted((path.stem, path) for path in LIBRARY.glob("*/lessons/*.yaml")))


def course() -> list[CourseEntry]:
    found = []
    for name, path in course_paths().items():
        document = parse_document(read_text(path), str(path))
        values = (document.get(key) for key in ("station", "title", "about"))
        station, title, about = (" ".join(each.text.split()) if each else "" for each in values)
        found.append(CourseEntry(name, station, title, about, path))
    return found


def find_lesson(name: str) -> Path:
    """A file; or a lesson of the course, by its name, its number or its name less the number."""
    try:
        if Path(name).is_file():
            return Path(name)
    except (OSError, ValueError):
        pass
    paths = course_paths()
    for own, path in paths.items():
        number, _, words = own.partition("-")
        if fold(name) in (own, number, number.lstrip("0"), words, f"{path.parts[-3]}/{own}"):
            return path
    cause = "is neither a lesson of the course nor a file"
    raise InputError([Problem(Place(name), cause, suggest(name, paths))])


def _task(options: Options, reading: Reading) -> Task:
    meanwhile, tries, done, never, solution = (read_steps(options[key], reading) for key in _STEPS)
    if not done and not tries:
        fix = "Add 'done: CONDITION' or 'try: COMMAND'."
        reading.report(options.place, "nothing says when this task is done", fix)
    if not options["within"]:
        reading.report(options.place_of("within"), "a task needs some time")
    plain = (options[k] for k in ("say", "hint", "look", "otherwise", "within", "excuse", "guide"))
    say, hint, look, otherwise, within, excuse, guide = plain
    steps = meanwhile, tries, done, never, solution
    return Task(options.place, say, hint, look, otherwise, within, excuse, guide, *steps)


def load_lesson(path: Path) -> Lesson:
    """Raises `InputError`, with all that is wrong in the file."""
    document: Value = parse_document(read_text(path), str(path))
    require_format(document)
    if document.get("steps") and not document.get("tasks"):
        fix = "Run it with 'leverframe replay', or give it 'tasks' in place of 'steps'."
        raise InputError([Problem(Place(str(path)), "is a scenario, not a lesson", fix)])
    reading = Reading()
    options = LESSON.read(document, reading)
    setup, without, allow = (read_steps(options[k], reading) for k in ("setup", "without", "allow"))
    tasks = tuple(_task(each, reading) for each in options["tasks"])
    if not tasks and "tasks" in options.written:
        reading.report(options.place_of("tasks"), "a lesson needs at least one task")
    if not options["station"]:
        reading.stop_if_wrong()
    try:
        station = station_named(options["station"], options.place_of("station"), path.parent)
    except InputError as error:
        raise InputError([*reading.problems, *error.problems]) from None
    for each in options["tasks"]:
        if each["look"] and not station.find(each["look"]):
            cause, fix = (
                f"there is no device '{each['look']}'",
                suggest(each["look"], station.devices),
            )
            reading.report(each.place_of("look"), cause, fix)
    permits = Permits(station, [step.text for step in without], [step.text for step in allow])
    reading.problems += LessonChecker(station).problems(setup, tasks, (*without, *allow), permits)
    reading.stop_if_wrong()
    ours = course_paths().get(path.stem)
    name = path.stem if ours and ours.resolve() == path.resolve() else path.name
    title, about, briefing, closing = (
        options[k] for k in ("title", "about", "briefing", "closing")
    )
    words = title or path.stem, about, briefing or about, closing
    return Lesson(
        name, path, *words, station, options["seed"], permits, options["grace"], setup, tasks
    )
