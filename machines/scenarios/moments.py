"""Where a shift has come to, and the events that a replay marks."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from machines.logic.journal import ACCIDENT, ALARM, REFUSAL, Event

# Told how much of a long job is done, from 0 to 1.
Progress = Callable[[float], None]
MARKED = (REFUSAL, ALARM, ACCIDENT)
_NOT_ACTING = ("wait", "expect", "why", "state")


class Moment(NamedTuple):
    """Several commands may share an instant, so a moment also says how many of them are `done`.

    Unlike the plant's clock, `time` runs on through a `reset`.
    """

    time: int
    done: int


START = Moment(0, 0)


class ShiftTime(NamedTuple):
    """A moment, and that of the last `reset` before it."""

    moment: Moment = START
    reset: Moment = START

    @property
    def clock(self) -> int:
        """What the plant's own clock shows."""
        return self.moment.time - self.reset.time

    def at_clock(self, clock: int) -> ShiftTime:
        if clock == self.clock:
            return self
        return ShiftTime(Moment(self.reset.time + clock, 0), self.reset)

    def after(self, command: str) -> ShiftTime:
        """When a command that `acts` has been given."""
        moment = Moment(self.moment.time, self.moment.done + 1)
        return ShiftTime(moment, moment if verb(command) == "reset" else self.reset)

    def of(self, event: Event) -> Moment:
        """The moment of an event that the last command caused, or that came later by itself."""
        return self.at_clock(event.time).moment


class Mark(NamedTuple):
    moment: Moment
    kind: str
    id: str
    text: str


def verb(command: str) -> str:
    return next(iter(command.lower().split()), "")


def acts(command: str) -> bool:
    """False for a wait or a question."""
    return verb(command) not in _NOT_ACTING
