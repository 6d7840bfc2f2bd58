"""Breaches of the assumptions, noted on the train or the vessel that each one puts in danger."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from machines.field.assumptions import Assumption
from machines.field.way_names import WayNames
from machines.logic.checkpoint import Data
from stations.graph import Way


class Breach(NamedTuple):
    """`act` says what was done, in words that can follow "after"."""

    assumption: Assumption
    act: str


class Breaches:
    """A train's. Each lapses once the interlocking answers for the train again: when all of it
    has passed a signal at proceed, or it stands safely where the circuits show it."""

    def __init__(self) -> None:
        # For each, the way up to such a signal, if the head has passed one since.
        self._lapses_after: dict[Breach, Way | None] = {}

    def __iter__(self) -> Iterator[Breach]:
        """The latest first."""
        return reversed(self._lapses_after)

    def ahead(self) -> list[Breach]:
        """Those noted since the head last passed a signal at proceed, the latest first."""
        return [breach for breach in self if self._lapses_after[breach] is None]

    def note(self, breach: Breach) -> None:
        self._lapses_after.pop(breach, None)
        self._lapses_after[breach] = None

    def take_over(self, other: Breaches) -> None:
        """The vehicles that those were noted on are now in this train."""
        for breach in other._lapses_after:
            self.note(breach)

    def head_passed_signal(self, way: Way) -> None:
        for breach, earlier in self._lapses_after.items():
            self._lapses_after[breach] = earlier or way

    def tail_left(self, way: Way) -> None:
        if self._lapses_after:
            self._lapses_after = {b: at for b, at in self._lapses_after.items() if at is not way}

    def lapse(self) -> None:
        self._lapses_after.clear()

    def turned(self) -> None:
        self._lapses_after = dict.fromkeys(self._lapses_after)

    def save(self, names: WayNames) -> list[Data]:
        return [
            breach._asdict() | {"lapses_after": way and names.name(way)}
            for breach, way in self._lapses_after.items()
        ]

    def load(self, data: list[Data], names: WayNames) -> None:
        self._lapses_after = {
            Breach(each["assumption"], each["act"]): (
                names.way(each["lapses_after"]) if each["lapses_after"] else None
            )
            for each in data
        }
