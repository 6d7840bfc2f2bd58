"""The ways into training: one exercise from briefing to debrief, and the start screen's section."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from textual.screen import Screen

from machines.scenarios.scenario import parse_scenario
from machines.training.drill import DIFFICULTIES
from machines.training.exercise import LOST
from machines.training.lesson import CourseEntry, course, course_paths, load_lesson
from stations import list_stations, load_station
from tui.console.screens.start import MenuEntry, MenuSection, StartScreen
from tui.console.settings import Settings
from tui.training import charts, results
from tui.training.assignment import Assignment
from tui.training.briefing import Briefing
from tui.training.classroom import Classroom
from tui.training.debrief import AGAIN, NEXT, DebriefScreen
from tui.training.exercise_folder import ExerciseFolder, in_hand
from tui.training.exercise_link import TraineeLink, drill_for, take
from tui.training.results import StoredResult
from tui.training.training_screen import TrainingScreen

_RESULTS = "Open the debrief of any lesson or drill again, with its replay."


class ExerciseScreen(Briefing):
    """The briefing lies under the console and the debrief, and comes back for the next lesson.

    `again` gives the link for another exercise. `failed` says whether the last was a failed lesson.
    """

    def __init__(
        self,
        settings: Settings,
        link: TraineeLink,
        again: Callable[[Assignment], TraineeLink] | None = None,
    ) -> None:
        super().__init__(link.work, settings, link.trainee, "begin")
        self.settings, self.link, self.failed = settings, link, False
        self._again = again or partial(take, link.trainee, confined=settings.confined)

    def on_mount(self) -> None:
        self._arrive()

    def _arrive(self) -> None:
        if self.link.begun:
            self._begin()
        else:  # So that the teacher's desk shows who is reading.
            self.run_worker(self.link.open(), name="link")

    def on_unmount(self) -> None:
        self.link.close()

    def close(self) -> None:
        self.workers.cancel_node(self)
        if self.accepted:
            self._begin()
        else:
            self.dismiss()

    def _begin(self) -> None:
        console = TrainingScreen(self.link, self.settings)
        self.app.push_screen(console, partial(self._worked, console))

    def _following(self, result: StoredResult) -> Path | None:
        paths = course_paths()
        if not result.passed or result.name not in paths:
            return None
        return next((path for name, path in paths.items() if name > result.name), None)

    def _worked(self, console: TrainingScreen, _: None) -> None:
        reply = console.finished or {}
        self.failed = bool(console.lesson) and console.outcome == LOST
        if "result" not in reply:
            self.dismiss()
            return
        result, text = StoredResult(**reply["result"]), reply.get("text")
        wishes = [AGAIN, *([NEXT] if self._following(result) else [])]
        unsaved = parse_scenario(text, Path(result.title)) if text else None
        screen = DebriefScreen(result, self.settings, wishes, reply.get("reason", ""), unsaved)
        self.app.push_screen(screen, partial(self._debriefed, screen))

    def _debriefed(self, screen: DebriefScreen, _: None) -> None:
        work = self.link.work
        if screen.wish == NEXT and (path := self._following(screen.result)):
            work = Assignment.of_lesson(load_lesson(path))
        elif screen.wish != AGAIN:
            self.dismiss()
            return
        self.link, self.failed = self._again(work), False
        self.sheet.work, self.sheet.top = work, 0
        self.sheet.redraw()
        self._arrive()


def exercise_screen(settings: Settings, trainee: str, work: Assignment) -> Screen[None]:
    return ExerciseScreen(settings, take(trainee, work, settings.confined))


def lesson_screen(settings: Settings, path: Path, trainee: str) -> Screen[None]:
    return exercise_screen(settings, trainee, Assignment.of_lesson(load_lesson(path)))


def _drill_screen(settings: Settings, name: str, difficulty: str, trainee: str) -> Screen[None]:
    return exercise_screen(settings, trainee, drill_for(trainee, load_station(name), difficulty))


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
    place = {each.station: number for number, each in reversed(list(enumerate(course())))}
    return [
        MenuEntry(
            each["name"],
            each["title"],
            each["about"],
            partial(_drill_screen, settings, each["name"], difficulty, trainee),
        )
        for each in sorted(list_stations(), key=lambda each: place.get(each["name"], 999))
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
    results_of = partial(results_screen, settings, trainee)
    entries = [
        _entry(settings, trainee, each, f"Lesson {lessons.index(each) + 1}: {each.title}")
        for each in left[:1]
    ]
    return [
        *entries,
        MenuEntry(
            "",
            f"The course  {meter}  {done} of {len(lessons)} passed",
            about if settings.confined else next(map(str, problems), about),
            partial(course_screen, settings, trainee),
        ),
        MenuEntry(
            "",
            "A drill",
            "A station's own timetable, with extra traffic and faults, and a score at the end.",
            partial(_drills_screen, settings, trainee),
        ),
        *([MenuEntry("", "Your results", _RESULTS, results_of)] if past else []),
    ]


def training_section(settings: Settings, trainee: str | None = None) -> MenuSection:
    return MenuSection("Learn", partial(training_entries, settings, trainee))


def _in_hand(settings: Settings, trainee: str | None) -> list[MenuEntry]:
    trainee, entries = trainee or results.trainee_name(), []

    def opens(folder: ExerciseFolder) -> Screen[None]:
        return exercise_screen(settings, trainee, folder.read()[1])

    for folder, status in (each for each in in_hand(trainee) if each[1].begun):
        where = f"task {status.task} of {status.tasks}" if status.task else "drill"
        about = f"The clock has stood since you left it. Your score so far is {status.score}."
        if status.attached:
            about = "It is open on another console, or on a link that has dropped."
        entries.append(MenuEntry(where, status.title, about, partial(opens, folder)))
    return entries


def _given(settings: Settings, trainee: str | None) -> list[MenuEntry]:
    trainee, room = trainee or results.trainee_name(), Classroom.read()
    if (work := room.work) is None:
        return []
    own = map(room.counted, results.load(trainee)[0])
    passes = [each.score for each in own if each.name == work.name and each.passed]
    tick = f" {settings.appearance.pick('✓', '*')} {max(passes)}" if passes else ""
    about = f"The {work.kind} that your teacher has given the class."
    opens = partial(exercise_screen, settings, trainee, work)
    return [MenuEntry(work.station_name, work.title + tick, about, opens)]


def waiting_sections(settings: Settings, trainee: str | None = None) -> list[MenuSection]:
    """What has been left unfinished, and what the teacher has given."""
    return [
        MenuSection("Carry on", partial(_in_hand, settings, trainee), comes_and_goes=True),
        MenuSection("From your teacher", partial(_given, settings, trainee), comes_and_goes=True),
    ]


def results_screen(
    settings: Settings, trainee: str | None, folder: Path | None = None
) -> Screen[None]:
    """One trainee's results or everyone's, the latest first. Each opens its debrief."""

    def entries() -> list[MenuEntry]:
        return [
            MenuEntry(
                f"{each.word} {each.score:3}",
                each.title if trainee else f"{each.trainee}: {each.title}",
                f"Finished {each.finished[:16].replace('T', ' at ')} UTC. {each.verdict}",
                partial(DebriefScreen, each, settings),
            )
            for each in reversed(results.load(trainee, folder)[0])
        ]

    return StartScreen(settings, [MenuSection("Results", entries)])
