"""What a teacher has set up: who is in the class, the work that it is given, and its shift."""

from __future__ import annotations

import json
from collections import Counter
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from platformdirs import user_data_path

from machines.training.lesson import course_paths
from stations.errors import InputError, Place, Problem, suggest
from stations.units import SECOND, fold
from tui.files import write_whole
from tui.host.messages import Request, Response
from tui.training.assignment import Assignment
from tui.training.exercise_folder import ExerciseFolder, Status, in_hand
from tui.training.exercise_link import teacher_s_client
from tui.training.results import StoredResult

FORMAT = 1
EVERYONE = "*"


def class_path() -> Path:
    return user_data_path("leverframe") / "class.json"


@dataclass
class Classroom:
    trainees: list[str] = field(default_factory=list)
    work: Assignment | None = None
    shift: str = "class"

    @classmethod
    def read(cls) -> Classroom:
        try:
            data = json.loads(class_path().read_bytes())
            if data["format"] == FORMAT:
                work = data["work"] and Assignment.from_data(data["work"])
                return cls(list(map(str, data["trainees"])), work or None, str(data["shift"]))
            cause = "is of another version of Leverframe"
        except (FileNotFoundError, NotADirectoryError):
            return cls()
        except (ValueError, TypeError, KeyError, RecursionError):
            cause = "is damaged"
        fix = "Delete it, and give the class its work again. No result is lost."
        raise InputError([Problem(Place(str(class_path())), cause, fix)])

    def write(self) -> None:
        class_path().parent.mkdir(parents=True, exist_ok=True)
        write_whole(class_path(), json.dumps({"format": FORMAT, **asdict(self)}, indent=2) + "\n")

    def enrol(self, name: str) -> None:
        if fold(name) not in map(fold, self.trainees):
            self.trainees.append(name)

    def counted(self, result: StoredResult) -> StoredResult:
        """A pass in a shorter go at the drill that the class has been given is no pass in that."""
        work = self.work
        short = work and work.name == result.name and result.seconds < work.length // SECOND
        return replace(result, passed=False, complete=False) if short and result.passed else result


def at_work() -> list[tuple[ExerciseFolder, Status]]:
    """By name. One who has only looked at a briefing and gone is left out."""
    found = (each for each in in_hand() if each[1].attached or each[1].begun)
    return sorted(found, key=lambda each: fold(each[1].trainee))


def exercises_of(trainee: str) -> list[ExerciseFolder]:
    """The one that a trainee is at, or was at last. For `*`, that of everyone who is attached."""
    everyone = at_work()
    if trainee == EVERYONE:
        found = [folder for folder, status in everyone if status.attached]
    else:
        found = [folder for folder, status in everyone if fold(status.trainee) == fold(trainee)][:1]
    if found:
        return found
    if trainee == EVERYONE:
        raise InputError([Problem(Place("class"), "nobody is at work")])
    fix = suggest(trainee, dict.fromkeys(status.trainee for _, status in everyone))
    raise InputError([Problem(Place(trainee[:100]), "has no lesson or drill in hand", fix)])


def send(folder: ExerciseFolder, request: Request) -> Response:
    """As the teacher."""
    with teacher_s_client(folder) as client:
        return client.request(request)


@dataclass(frozen=True)
class Grid:
    """Trainees against the course, and against any other work that they have done or been given.

    A cell holds the best pass, or failing that the latest result.
    """

    trainees: list[str]
    works: list[str]
    cells: dict[tuple[str, str], StoredResult]

    @classmethod
    def of(cls, results: list[StoredResult], classroom: Classroom) -> Grid:
        names = {fold(name): name for name in (*(r.trainee for r in results), *classroom.trainees)}
        cells: dict[tuple[str, str], StoredResult] = {}
        for each in map(classroom.counted, results):
            best = cells.get(key := (names[fold(each.trainee)], each.name))
            if not (best and best.passed) or (each.passed and each.score >= best.score):
                cells[key] = each
        # A drill is a column only if it compares people: one was given it, or several took it.
        takers = Counter(name for _, name in cells)
        shared = [name for name, count in takers.items() if count > 1]
        given = [classroom.work.name] if classroom.work else []
        works = list(dict.fromkeys((*course_paths(), *given, *shared)))
        return cls([names[key] for key in sorted(names)], works, cells)

    def heading(self, work: str) -> str:
        return work.partition("-")[0].lstrip("0") if work in course_paths() else work

    def mark(self, trainee: str, work: str) -> str:
        """A pass is its score. `x` is a failure, and `-` was cut short."""
        result = self.cells.get((trainee, work))
        if result is None:
            return "."
        return str(result.score) if result.passed else "x" if result.complete else "-"
