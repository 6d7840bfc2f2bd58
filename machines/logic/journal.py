"""What happened, in order."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from machines.logic.clock import Clock

CHANGE, NOTE, COMMAND, REFUSAL, ALARM, ACCIDENT = (
    "change",
    "note",
    "command",
    "refusal",
    "alarm",
    "accident",
)
# A spent signal lever is put back to make way for a command.
LEVER = "lever"


class Event(NamedTuple):
    """A change of state has `old` and `new`; every other kind has only its text."""

    time: int
    kind: str
    id: str
    text: str
    old: str = ""
    new: str = ""


def without_levers(events: Iterable[Event]) -> list[Event]:
    """The log as it was before levers stayed where they were put, and so had to be put back."""
    return [event for event in events if event.kind != LEVER]


class Journal:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.fresh: list[Event] = []

    def write(self, kind: str, id: str, text: str) -> None:
        self.fresh.append(Event(self._clock.now, kind, id, text))

    def change(self, id: str, old: str, new: str, text: str) -> None:
        self.fresh.append(Event(self._clock.now, CHANGE, id, text, old, new))

    def take(self) -> list[Event]:
        events, self.fresh = self.fresh, []
        return events
