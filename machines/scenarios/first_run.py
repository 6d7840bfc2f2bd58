"""The first run of a scenario, which notes when each step and event came, and takes snapshots."""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate
from typing import NamedTuple

from machines.logic.journal import Event
from machines.scenarios.scenario import Scenario
from machines.scenarios.snapshot import Snapshot
from machines.shift.reply import FAILED, Reply
from machines.shift.shift import Shift
from stations.units import SECOND, duration

Progress = Callable[[float], None]
# A seek runs on from the snapshot before it, through at most this many instants and steps.
SPACING = 100
_MOST_SNAPSHOTS = 1500
_ASKING = ("expect", "why", "state")


class Moment(NamedTuple):
    """Several steps may share an instant, so a moment also says how many are `done`.

    Unlike the plant's clock, `time` runs on through a `reset`.
    """

    time: int
    done: int


START = Moment(0, 0)


class Taken(NamedTuple):
    """A step as it turned out. `origin` and `first_event` tell where the last `reset` was."""

    text: str
    by: str
    error: str
    end: int
    origin: int
    first_event: int

    @property
    def waits(self) -> bool:
        return _verb(self.text) == "wait"

    @property
    def acts(self) -> bool:
        return not self.waits and _verb(self.text) not in _ASKING and self.error != FAILED


class Notes:
    def __init__(self, scenario: Scenario, progress: Progress | None) -> None:
        self.steps: list[Taken] = []
        self.events: list[Event] = []
        self.moments: list[Moment] = []
        self.snapshots: list[tuple[Moment, Snapshot]] = []
        self.origin = self.first_event = 0
        self._progress, self._spacing, self._work = progress, SPACING, 0
        self._shares = [0, *accumulate(_share(step.text) for step in scenario.steps)]

    def log(self, events: list[Event], done: int) -> None:
        self.events += events
        self.moments += (Moment(self.origin + event.time, done) for event in events)

    def due(self) -> bool:
        self._work += 1
        return self._work % self._spacing == 0

    def keep(self, shift: Shift, part: float = 0.0) -> None:
        """`part` is how much of the present step is over."""
        done, snapshots = len(self.steps), self.snapshots
        # The notes have the log already.
        shift.log.clear()
        snapshot = Snapshot(shift, snapshots[-1][1] if snapshots else None)
        snapshots.append((Moment(self.origin + shift.now, done), snapshot))
        if len(snapshots) > _MOST_SNAPSHOTS:
            del snapshots[1::2]
            self._spacing *= 2
        if self._progress and done + 1 < len(self._shares):
            before, after = self._shares[done : done + 2]
            self._progress((before + part * (after - before)) / self._shares[-1])


class FirstRun(Shift):
    """After `finish` it is a shift like any other."""

    _notes: Notes | None = None

    def __init__(self, scenario: Scenario, progress: Progress | None) -> None:
        super().__init__(scenario.station, scenario.seed)
        self._notes = Notes(scenario, progress)
        self._keep()

    def finish(self) -> Notes:
        notes, self._notes = self._notes, None
        assert notes is not None
        return notes

    def _keep(self, part: float = 0.0) -> None:
        # Put aside meanwhile, so that a shift that is put back takes no notes.
        notes = self.finish()
        notes.keep(self, part)
        self._notes = notes

    def execute(self, command: str, by: str = "") -> Reply:
        if (notes := self._notes) is None:
            return super().execute(command, by)
        plant, before, logged = self.plant, self.now, len(notes.events)
        waits = _verb(command) == "wait"
        reply = super().execute(command, by)
        if self.plant is not plant:
            notes.origin, notes.first_event = notes.origin + before, len(notes.events)
        notes.log(reply.events, len(notes.steps) + (not waits))
        reply.events = notes.events[logged:]
        end = notes.origin + self.now
        notes.steps.append(Taken(command, by, reply.error, end, notes.origin, notes.first_event))
        if notes.due():
            self._keep()
        return reply

    def run_until(self, limit: int, done: Callable[[], bool] | None = None) -> bool:
        """A wait is taken an instant at a time, so that snapshots can be had within it."""
        notes, start = self._notes, self.now
        if notes is None:
            return super().run_until(limit, done)
        due: int | None = start
        while due is not None and due < limit:
            if super().run_until(due, done):
                return True
            if due > start and notes.due():
                notes.log(self.plant.journal.take(), len(notes.steps))
                self._keep((due - start) / (limit - start))
            due = self.clock.next_time()
        return super().run_until(limit, done)


def _verb(command: str) -> str:
    return next(iter(command.lower().split()), "")


def _share(command: str) -> int:
    """A guess at how much of the work a step is."""
    try:
        return max(duration(command.lower().removeprefix("wait")), SECOND)
    except ValueError:
        return SECOND
