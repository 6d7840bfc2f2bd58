"""A `wait`, read but not yet run, so that a live shift can run it a little at a time."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from machines.shift.expectations import Expectation, read_expectation
from machines.shift.reply import Reply, unexpected
from machines.shift.wait_next import WaitNext
from machines.shift.words import Invalid, Words
from stations import units
from stations.units import DAY, MINUTE, show_duration

if TYPE_CHECKING:
    from machines.shift.shift import Shift

_PATIENCE = 30 * MINUTE
LONGEST_WAIT = 400 * DAY
_WITHIN = re.compile(r"(.*?\S)\s+within\s+(?!is\b)(.*)", re.IGNORECASE)


@dataclass
class Wait:
    shift: Shift
    since: int
    limit: int
    until: Expectation | None = None
    met: bool = False

    @property
    def over(self) -> bool:
        return self.met or self.shift.now >= self.limit

    def run(self, enough: Callable[[], bool] | None = None) -> None:
        """To its end, or until `enough` says that it is another's turn."""
        if enough:
            self.shift.run_until(self.limit, lambda: self._watch() or enough())
        else:
            self.shift.run_until(self.limit, self._watch if self.until else None)

    def _watch(self) -> bool:
        self.met = self.met or (self.until is not None and self.until.holds())
        return self.met

    def reply(self) -> Reply:
        if self.until is None or self.met:
            return Reply()
        return failure(self.until, f" within {show_duration(self.limit - self.since)}")


def is_wait(text: str) -> bool:
    return text.lower().split()[:1] == ["wait"]


def read_wait(shift: Shift, words: Words) -> Wait | WaitNext:
    """`words` are those after `wait`."""
    if words.skip("next"):
        words.finish()
        return WaitNext(shift)
    if not words.skip("until"):
        return Wait(shift, shift.now, shift.now + read_duration(words))
    text, length = read_until(words)
    return Wait(shift, shift.now, shift.now + length, read_expectation(shift, text))


def read_until(words: Words) -> tuple[str, int]:
    """The condition after `wait until`, as typed, and how long to wait for it."""
    if match := _WITHIN.fullmatch(text := words.rest()):
        return match[1], read_duration(Words(match[2], words.station))
    return text, _PATIENCE


def failure(expectation: Expectation, suffix: str = "") -> Reply:
    return unexpected(expectation.text + suffix, expectation.found())


def read_duration(words: Words) -> int:
    time = words.quantity(units.duration, "a duration, such as 90s")
    words.finish()
    if time > LONGEST_WAIT:
        raise Invalid(f"a wait lasts at most {LONGEST_WAIT // DAY} days")
    return time
