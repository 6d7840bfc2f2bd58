"""The ways into training: one exercise from briefing to debrief, and the start screen's section."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import randrange

from textual.screen import Screen

from machines.training.attempt import Attempt
from machines.training.drill import DIFFICULTIES, Drill
from machines.training.exercise import PASSED, Exercise
from machines.training.lesson import CourseEntry, course, course_paths, load_lesson
from stations import list_stations, load_station
from tui.console.screens.start import MenuEntry, MenuSection, StartScreen
from tui.console.settings import Settings
from tui.training import charts, results
from tui.training.briefing import Briefing
from tui.training.debrief import AGAIN, NEXT, DebriefScreen
from tui.training.training_pacer import TrainingPacer
from tui.training.training_screen import TrainingScreen


class ExerciseScreen(Briefing):
    """The briefing lies under the console and the debrief, and comes back for the next lesson."""

    def __init__(
        self,
        settings: Settings,
        make: Callable[[], Exercise],
        trainee: str,
        wall: Callable[[], float] = time.monotonic,
    ) -> None:
        super().__init__(make(), settings, trainee, "begin")
        self.settings, self._make, self.trainee, self._wall = settings, make, trainee, wall

    def close(self) -> None:
        if not self.accepted:
            self.dismiss()
            return
        pacer = TrainingPacer(self.sheet.exercise, self._wall)
        console = TrainingScreen(pacer, self.settings, self.trainee)
        self.app.push_screen(console, partial(self._worked, console))

    def _following(self) -> Path | None:
        exercise, paths = self.sheet.exercise, course_paths()
        if exercise.outcome != PASSED or exercise.name not in paths:
            return None
        return next((path for name, path in paths.items() if name > exercise.name), None)

    def _worked(self, console: TrainingScreen, result: None) -> None:
        if not console.debriefing:
            self.dismiss()
            return
        debrief, more = console.exercise.debrief(), self._following() is not None
        screen = DebriefScreen(debrief, self.settings, self.trainee, console.trouble, more)
        self.app.push_screen(screen, partial(self._debriefed, screen))

    def _debriefed(self, screen: DebriefScreen, result: None) -> None:
        if screen.wish == NEXT and (path := self._following()):
            self._make = partial(Attempt, load_lesson(path))
        elif screen.wish != AGAIN:
            self.dismiss()
            return
        self.sheet.exercise, self.sheet.top = self._make(), 0
        self.sheet.redraw()


def lesson_screen(settings: Settings, path: Path, trainee: str) -> Screen[None]:
    return ExerciseScreen(settings, partial(Attempt, load_lesson(path)), trainee)


def _drill_screen(settings: Settings, name: str, difficulty: str, trainee: str) -> Screen[None]:
    make = partial(Drill, load_station(name), randrange(1, 10_000), difficulty)
    return ExerciseScreen(settings, make, trainee)


def _entry(settings: Settings, trainee: str, lesson: CourseEntry, title: str) -> MenuEntry:
    opens = partial(lesson_screen, settings, lesson.path, trainee)
    return MenuEntry(lesson.station, title, lesson.about, opens)


def _lessons(settings: Settings, trainee: str) -> list[MenuEntry]:
    best = results.best_scores(results.load(trainee)[0])
    tick, lessons, entries = settings.appearance.pick("✓", "*"), course(), []
    width = max(len(each.title) for each in lessons)
    for number, each in enumerate(lessons, 1):
        score = f" {tick} {best[each.name]}" if each.name in best else ""
        entry = _entry(settings, trainee, each, f"{each.title:{width}}{score}".rstrip())
        entries.append(entry._replace(name=f"lesson {number:2}, {each.station}"))
    return entries


def course_screen(settings: Settings, trainee: str) -> Screen[None]:
    """It opens at the first lesson that has not been passed."""
    screen = StartScreen(
        settings, [MenuSection("The course", partial(_lessons, settings, trainee))]
    )
    best = results.best_scores(results.load(trainee)[0])
    screen.first = next((i for i, name in enumerate(course_paths()) if name not in best), 0)
    return screen


def _drills(settings: Settings, trainee: str, difficulty: str) -> list[MenuEntry]:
    """In the order in which the course comes to the stations."""
    place = {each.station: number for number, each in enumerate(course())}
    return [
        MenuEntry(
            each["name"],
            each["title"],
            each["about"],
            partial(_drill_screen, settings, each["name"], difficulty, trainee),
        )
        for each in sorted(list_stations(), key=lambda each: place.get(each["name"], 0))
    ]


def _drills_screen(settings: Settings, trainee: str) -> Screen[None]:
    sections = [
        MenuSection(f"{level.title()} drills", partial(_drills, settings, trainee, level))
        for level in DIFFICULTIES
    ]
    return StartScreen(settings, sections)


def training_entries(settings: Settings, trainee: str | None = None) -> list[MenuEntry]:
    """The next lesson, the whole course with progress in it, and drills."""
    trainee = trainee or results.trainee_name()
    (past, problems), lessons = results.load(trainee), course()
    best = results.best_scores(past)
    left = [each for each in lessons if each.name not in best]
    done = len(lessons) - len(left)
    meter = charts.meter(done, len(lessons), len(lessons), settings.appearance.ascii)
    about = f"Every lesson, from one point to a rush hour, with the best scores of {trainee}."
    entries = [
        _entry(settings, trainee, each, f"Lesson {lessons.index(each) + 1}: {each.title}")
        for each in left[:1]
    ]
    return [
        *entries,
        MenuEntry(
            "",
            f"The course  {meter}  {done} of {len(lessons)} passed",
            next(map(str, problems), about),
            partial(course_screen, settings, trainee),
        ),
        MenuEntry(
            "",
            "A drill",
            "A station's own timetable, with extra traffic and faults, and a score at the end.",
            partial(_drills_screen, settings, trainee),
        ),
    ]


def training_section(settings: Settings, trainee: str | None = None) -> MenuSection:
    return MenuSection("Learn", partial(training_entries, settings, trainee))
