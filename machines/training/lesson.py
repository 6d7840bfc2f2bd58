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
    Duration,
    ListOf,
    Number,
    OneOf,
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


class Prose(Text):
    """Text that keeps its paragraphs."""

    def convert(self, text: str, reading: Reading) -> str:
        rows = (" ".join(row.split()) for row in text.split("\n"))
        return "\n".join(printable(row) for row in rows if row)


class TaskEntry(Options):
    say: str = option(Text(required=True, default=""))
    hint: str = option(Text(default=""))
    look: str = option(Text(default=""))
    meanwhile: tuple[Value, ...] = option(ListOf(Raw()))
    tries: tuple[Value, ...] = option(ListOf(Raw()), key="try")
    done: tuple[Value, ...] = option(ListOf(Raw()))
    never: tuple[Value, ...] = option(ListOf(Raw()))
    otherwise: str = option(Text(default=""))
    within: int = option(Duration("20m"))
    excuse: tuple[str, ...] = option(ListOf(OneOf(EXCUSABLE)))
    guide: str = option(OneOf(("solution", "traffic"), default="solution"))
    solution: tuple[Value, ...] = option(ListOf(Raw()))


class LessonFile(Options):
    format: str | None = optional(Text())
    station: str = option(Text(required=True, default=""))
    title: str = option(Text(default=""))
    about: str = option(Text(default=""))
    briefing: str = option(Prose(default=""))
    closing: str = option(Text(default=""))
    seed: int = option(Number(default=0))
    without: tuple[Value, ...] = option(ListOf(Raw()))
    allow: tuple[Value, ...] = option(ListOf(Raw()))
    grace: int = option(Duration("0s"))
    setup: tuple[Value, ...] = option(ListOf(Raw()))
    tasks: tuple[TaskEntry, ...] = option(ListOf(Record(TaskEntry), required=True))


LESSON = Record(LessonFile)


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
    briefing: str
    closing: str
    station: Station
    seed: int
    permits: Permits
    grace: int
    setup: tuple[Step, ...]
    tasks: tuple[Task, ...]
    source: str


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


def _task(entry: TaskEntry, reading: Reading) -> Task:
    task = Task(
        place=entry.place,
        say=entry.say,
        hint=entry.hint,
        look=entry.look,
        otherwise=entry.otherwise,
        within=entry.within,
        excuse=entry.excuse,
        guide=entry.guide,
        meanwhile=read_steps(entry.meanwhile, reading),
        tries=read_steps(entry.tries, reading),
        done=read_steps(entry.done, reading),
        never=read_steps(entry.never, reading),
        solution=read_steps(entry.solution, reading),
    )
    if not task.done and not task.tries:
        fix = "Add 'done: CONDITION' or 'try: COMMAND'."
        reading.report(entry.place, "nothing says when this task is done", fix)
    if not task.within:
        reading.report(entry.place_of("within"), "a task needs some time")
    return task


def load_lesson(path: Path) -> Lesson:
    """Raises `InputError`, with all that is wrong in the file."""
    ours = course_paths().get(path.stem)
    name = path.stem if ours and ours.resolve() == path.resolve() else path.name
    return parse_lesson(read_text(path), path, name)


def parse_lesson(text: str, path: Path, name: str, station: Station | None = None) -> Lesson:
    """`station` stands for the one that the text names."""
    document: Value = parse_document(text, str(path))
    require_format(document)
    if document.get("steps") and not document.get("tasks"):
        fix = "Run it with 'leverframe replay', or give it 'tasks' in place of 'steps'."
        raise InputError([Problem(Place(str(path)), "is a scenario, not a lesson", fix)])
    reading = Reading()
    options = LESSON.read(document, reading)
    setup = read_steps(options.setup, reading)
    without, allow = read_steps(options.without, reading), read_steps(options.allow, reading)
    tasks = tuple(_task(each, reading) for each in options.tasks)
    if not tasks and "tasks" in options.written:
        reading.report(options.place_of("tasks"), "a lesson needs at least one task")
    if not options.station:
        reading.stop_if_wrong()
    try:
        station = station or station_named(
            options.station, options.place_of("station"), path.parent
        )
    except InputError as error:
        raise InputError([*reading.problems, *error.problems]) from None
    for each in options.tasks:
        if each.look and not station.find(each.look):
            cause, fix = (
                f"there is no device '{each.look}'",
                suggest(each.look, station.devices),
            )
            reading.report(each.place_of("look"), cause, fix)
    permits = Permits(station, [step.text for step in without], [step.text for step in allow])
    reading.problems += LessonChecker(station).problems(setup, tasks, (*without, *allow), permits)
    reading.stop_if_wrong()
    return Lesson(
        name=name,
        path=path,
        title=options.title or path.stem,
        briefing=options.briefing or options.about,
        closing=options.closing,
        station=station,
        seed=options.seed,
        permits=permits,
        grace=options.grace,
        setup=setup,
        tasks=tasks,
        source=text,
    )
