"""A script's waits, for scripts that run beside a trainee and so cannot move the clock."""

from __future__ import annotations

from machines.logic.checkpoint import Data
from machines.shift.expectations import Expectation, read_expectation
from machines.shift.shift import Shift
from machines.shift.waiting import read_duration, read_until
from machines.shift.words import Invalid, Words


class WatchedCondition:
    """A condition. It may name a train that has yet to come, and until then it does not hold."""

    def __init__(self, shift: Shift, text: str) -> None:
        self.shift, self.text = shift, text
        self._read: Expectation | None = None

    def holds(self) -> bool:
        if self._read is None:
            try:
                self._read = read_expectation(self.shift, self.text)
            except Invalid:
                return False
        return self._read.holds()

    def found(self) -> str:
        return self._read.found() if self._read else "no such train or vessel"


class ScriptWait:
    """`wait DURATION`, or `wait until CONDITION [within DURATION]`, from now."""

    def __init__(self, shift: Shift, text: str) -> None:
        self.shift, self.text, self.watch = shift, text, None
        words = Words(text, shift.station)
        words.skip("wait")
        if words.skip("until"):
            condition, length = read_until(words)
            self.watch = WatchedCondition(shift, condition)
        else:
            length = read_duration(words)
        self.due = shift.now + length
        self._met = False

    def save(self) -> Data:
        return {"text": self.text, "due": self.due, "met": self._met}

    @classmethod
    def loaded(cls, shift: Shift, data: Data | None) -> ScriptWait | None:
        if data is None:
            return None
        wait = cls(shift, data["text"])
        wait.due, wait._met = data["due"], data["met"]
        return wait

    def over(self) -> bool:
        """A condition that has held once is remembered."""
        if self.watch is None:
            return self.shift.now >= self.due
        self._met = self._met or self.watch.holds()
        return self._met
