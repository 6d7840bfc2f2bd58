"""A console's way to an exercise, whose host is started whenever it is needed."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress

from stations.errors import InputError
from stations.model import Station
from tui.host.client import Client
from tui.host.errors import ShiftError
from tui.host.launch import Launch
from tui.host.progress import POLL
from tui.host.shift_settings import INSTRUCTOR, OPERATOR
from tui.host.wire import Address
from tui.link.local import LocalLink
from tui.link.remote import ENDED, RemoteLink
from tui.training.assignment import Assignment
from tui.training.exercise_folder import ExerciseFolder, unfinished
from tui.training.results import new_id
from tui.training.training_pacer import TrainingPacer

_MOST_STARTS = 3  # in a row, of a host that fails
_PATIENCE = 30.0  # seconds


def start(folder: ExerciseFolder, fork: bool = False) -> Launch:
    """See `Launch` for when to `fork`."""

    def run() -> int:
        from tui.training.exercise_host import run

        return run(folder.name)

    return Launch(folder, run if fork else ["tui.training", folder.name])


def address_of(folder: ExerciseFolder, trainee: str, work: Assignment) -> Address:
    return Address.own(f"{work.name} of {trainee}", folder.socket)


class ExerciseLink(RemoteLink):
    """The trainee's; or, as an instructor, the teacher's."""

    def __init__(self, folder: ExerciseFolder, role: str, confined: bool, fork: bool) -> None:
        self.folder, (self.trainee, self.work) = folder, folder.read()
        status = folder.status()
        self.begun, self._starts = bool(status and status.begun), 0
        launch = None if folder.pid() else start(folder, fork)
        address = address_of(folder, self.trainee, self.work)
        super().__init__(self.work.station, address, role, None, launch, confined)

    def without_host(self) -> bool:
        if not self.folder.path.exists():
            self._lose(ENDED, self.why if self.absent == ENDED else "It has been ended.")
            return True
        if self.folder.pid() is None and self._starts < _MOST_STARTS:
            self.launch, self._starts = start(self.folder), self._starts + 1
        return self.launch is not None

    def connected(self) -> None:
        self._starts = 0


class UnkeptLink(LocalLink):
    """A state folder that is full or read-only is no reason to keep anyone from a lesson."""

    pacer: TrainingPacer

    def __init__(
        self,
        trainee: str,
        work: Assignment,
        why: str = "",
        wall: Callable[[], float] = time.monotonic,
    ) -> None:
        pacer = TrainingPacer(work.exercise(), trainee, new_id(), wall)
        pacer.unsaved = why
        super().__init__(pacer)
        self.trainee, self.work, self.begun = trainee, work, False

    def close(self) -> None:
        """Nobody can come back to it."""
        if not self.pacer.done_with:
            self.pacer.answer({"op": "finish"})


TraineeLink = ExerciseLink | UnkeptLink


def take(trainee: str, work: Assignment, confined: bool, fork: bool = False) -> TraineeLink:
    """Rejoin the trainee's exercise of this work, or else begin one. It returns at once."""
    if folder := unfinished(trainee, work.same_as):
        with suppress(FileNotFoundError):  # It has ended this moment.
            return ExerciseLink(folder, OPERATOR, confined, fork)
    try:
        (folder := ExerciseFolder()).begin(trainee, work)
    except OSError as error:
        why = f"This {work.kind} ends with its console. {error.filename}: {error.strerror}."
        return UnkeptLink(trainee, work, why)
    return ExerciseLink(folder, OPERATOR, confined, fork)


def drill_for(
    trainee: str, station: Station, difficulty: str, length: int | None = None
) -> Assignment:
    """For one who names no seed: a drill like it that they have not finished, or else any."""

    def alike(work: Assignment) -> bool:
        return work == Assignment.of_drill(station, work.seed, difficulty, length)

    with suppress(FileNotFoundError):
        if folder := unfinished(trainee, alike):
            return folder.read()[1]
    return Assignment.of_drill(station, None, difficulty, length)


def teacher_s_client(folder: ExerciseFolder) -> Client:
    """For one request. A host is started if there is none."""
    address, limit = address_of(folder, *folder.read()), time.monotonic() + _PATIENCE
    while True:
        if folder.pid() is None:
            with suppress(ShiftError):  # Someone else may have started one meanwhile.
                start(folder).wait()
        try:
            return Client(address, INSTRUCTOR)
        except InputError:
            if time.monotonic() > limit or not folder.path.exists():
                raise
            time.sleep(POLL)
