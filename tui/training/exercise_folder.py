"""Where an exercise in hand is kept. The folder goes once its result has been stored."""

from __future__ import annotations

import json
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from stations.errors import InputError, Place, Problem
from stations.units import fold
from tui.host.folder import HostFolder, shifts_path
from tui.training.assignment import Assignment
from tui.training.results import new_id

FORMAT = 1
# Refusals in a row, and seconds with no move while one is wanted, that mark a trainee as stuck.
STUCK_REFUSALS, STUCK_SECONDS = 3, 120
HEADINGS = ("Trainee", "Work", "Task", "Time", "Score", "Now", "Last refusal")


@dataclass
class Status:
    """What the teacher's desk shows. `task` counts from 1, and is None in a drill.

    `seconds` were spent on the task until the wall time `written`. Of those, the last `waiting`
    were spent without a move although one was wanted; that is None while none is.
    """

    trainee: str
    kind: str
    name: str
    title: str
    written: float
    attached: bool = False
    begun: bool = False
    task: int | None = None
    tasks: int | None = None
    outcome: str = ""
    score: int = 100
    seconds: float = 0.0
    waiting: float | None = None
    refusal: str = ""
    refusals: int = 0
    lost: bool = False
    failed: list[str] = field(default_factory=list)  # the equipment that is out of order

    def brought_to(self, now: float) -> None:
        passed = max(now - self.written, 0) if self.attached else 0
        self.seconds += passed
        self.waiting = None if self.waiting is None else self.waiting + passed
        self.written = now

    @property
    def stuck(self) -> str:
        """Why the trainee may need help, or ""."""
        if self.outcome:
            return "has failed" if self.outcome == "failed" and self.task else ""
        if self.lost:
            return "cannot go on"
        if self.refusals >= STUCK_REFUSALS:
            return f"{self.refusals} refusals"
        waiting = self.waiting or 0
        return f"no move for {waiting // 60:.0f} min" if waiting >= STUCK_SECONDS else ""

    def cells(self) -> list[str]:
        """Under `HEADINGS`."""
        now = self.outcome or ("working" if self.begun else "no move yet")
        if self.stuck:
            now = f"! {self.stuck}"
        if not self.attached:
            now = f"away, {self.outcome}" if self.outcome else "away"
        task = f"{self.task}/{self.tasks}" if self.task else ""
        minutes, seconds = divmod(int(self.seconds), 60)
        time = f"{minutes}:{seconds:02}"
        return [self.trainee, self.name[:22], task, time, str(self.score), now, self.refusal]

    def for_scripts(self) -> dict[str, object]:
        names = "trainee kind name title attached task tasks outcome score refusal"
        found = {name: getattr(self, name) for name in names.split()}
        return found | {"seconds": int(self.seconds), "stuck": self.stuck}


def exercises_path() -> Path:
    return shifts_path().with_name("exercises")


class ExerciseFolder(HostFolder):
    """Its name is the exercise's id, which begins with the time at which it was begun."""

    def __init__(self, id: str | None = None) -> None:
        super().__init__(exercises_path() / (id or new_id()))
        self.work_file, self.state = self.path / "work.json", self.path / "state.json"
        self.status_file = self.path / "status.json"

    def begin(self, trainee: str, work: Assignment) -> None:
        about = {"format": FORMAT, "trainee": trainee, "work": asdict(work)}
        status = Status(trainee, work.kind, work.name, work.title, time.time())
        files = {self.work_file: about, self.status_file: asdict(status)}
        self.create({path: json.dumps(data) for path, data in files.items()})

    def read(self) -> tuple[str, Assignment]:
        """The trainee and the work. Raises FileNotFoundError if the exercise is over."""
        try:
            about = json.loads(self.work_file.read_bytes())
            if about["format"] == FORMAT:
                return str(about["trainee"]), Assignment.from_data(about["work"])
            cause = "is of another version of Leverframe"
        except (ValueError, TypeError, KeyError):
            cause = "is damaged"
        raise InputError([Problem(Place(str(self.work_file)), cause, "Delete its folder.")])

    def status(self, as_host: bool = False) -> Status | None:
        """As it is now. None if the exercise is over, or cannot be read."""
        try:
            status = Status(**json.loads(self.status_file.read_bytes()))
            status.attached = status.attached and not as_host and self.pid() is not None
            written = status.written
            status.brought_to(time.time())
        except (OSError, ValueError, TypeError):
            return self._status_without_file()
        status.written = status.written if status.attached else written
        return status

    def _status_without_file(self) -> Status | None:
        """That file is not synced, so a power cut may take it."""
        with suppress(OSError, InputError):
            (trainee, work), written = self.read(), self.work_file.stat().st_mtime
            return Status(trainee, work.kind, work.name, work.title, written, begun=True)
        return None


def in_hand(trainee: str | None = None) -> list[tuple[ExerciseFolder, Status]]:
    """Everyone's exercises, or one trainee's. Those attached come first, and then the latest."""
    folders = (ExerciseFolder(path.name) for path in exercises_path().glob("[0-9]*"))
    found = [(folder, status) for folder in folders if (status := folder.status())]
    own = [each for each in found if trainee is None or fold(each[1].trainee) == fold(trainee)]
    return sorted(own, key=lambda each: (each[1].attached, each[1].written), reverse=True)


def unfinished(trainee: str, wanted: Callable[[Assignment], bool]) -> ExerciseFolder | None:
    """The trainee's latest exercise whose work is `wanted`."""
    for folder, _ in in_hand(trainee):
        with suppress(OSError, InputError):
            if wanted(folder.read()[1]):
                return folder
    return None
