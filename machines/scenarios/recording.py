"""Turn what happens in a shift into steps that repeat it, and into the entries of a recording."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

from machines.logic.journal import ACCIDENT, Event
from machines.scenarios.entries import Checkpoint, Entry, Remark
from machines.scenarios.moments import MARKED, Mark, acts
from machines.scenarios.scenario import Step
from machines.scenarios.segment import ACCIDENT_EXPECTED, SPACING, Segment, wait_step
from machines.shift.reply import Reply
from machines.shift.shift import SCRIPT, Shift
from machines.shift.waiting import LONGEST_WAIT
from machines.shift.words import Invalid, Words
from stations.errors import Place, printable
from stations.units import DAY, HOUR

_NOWHERE = Place("recording")


class Recorder:
    """Work a new shift through `execute` and `advance`, and `steps` will repeat it.

    Steps are only added, except that a `wait` at the end grows as time passes. Questions, and
    commands that are mistyped, change nothing and are left out.
    """

    def __init__(self, shift: Shift) -> None:
        self.shift = shift
        self.steps: list[Step] = []
        self._noted = shift.now
        self._waited = 0  # the length of the last step, if that is a wait

    def execute(self, command: str, by: str = "") -> Reply:
        self._note_time()
        step = self.foresee(command, by)
        reply = self.shift.execute(unicodedata.normalize("NFC", command), signature(by))
        if step:
            self._add(step)
            self._noted = self.shift.now
        self._note(reply.events)
        return reply

    def advance(self, time: int) -> list[Event]:
        events = self.shift.advance(time)
        self._note(events)
        return events

    def take(self) -> list[Step]:
        """The steps so far, for someone who keeps them elsewhere. They are forgotten here."""
        steps, self.steps, self._waited = self.steps, [], 0
        return steps

    def repeat(self, steps: Iterable[Step]) -> None:
        """Go through steps again, whatever they expect, to carry on from where they end."""
        for step in steps:
            self.execute(step.text, step.by)

    def foresee(self, command: str, by: str = "") -> Step | None:
        """The step that a command would add, so that it can be kept before it is carried out."""
        shift = self.shift
        try:
            words = Words(command, shift.station)
            insisted = words.skip("refused")
            text = words.rest()
            if not insisted and shift.who_may(text) == SCRIPT:
                return Step("reset", _NOWHERE, signature(by)) if text.lower() == "reset" else None
            if shift.order(text).refusal():
                return Step(f"refused {text}", _NOWHERE, signature(by))
        except Invalid:
            return None
        return None if insisted else Step(text, _NOWHERE, signature(by))

    def _note(self, events: list[Event]) -> None:
        self._note_time()
        if any(event.kind == ACCIDENT for event in events):
            self._add(ACCIDENT_EXPECTED)

    def _note_time(self) -> None:
        while passed := min(self.shift.now - self._noted, LONGEST_WAIT):
            self._noted += passed
            if self._waited and self._waited + passed <= LONGEST_WAIT:
                passed += self._waited
                self.steps.pop()
            self._add(wait_step(passed))
            self._waited = passed

    def _add(self, step: Step) -> None:
        self.steps.append(step)
        self._waited = 0


class LogRecorder:
    """A recorder that also keeps the log, and checkpoints as they fall due.

    Each step is followed by its events. Checkpoints come only between calls, so a long wait
    should be taken a little at a time.
    """

    def __init__(self, shift: Shift, last: Segment | None = None) -> None:
        """`shift` is new, or stands at the end of the `last` segment of a recording."""
        last = last or Segment()
        self.shift, self.position = shift, last.end
        self.entries: list[Entry] = []
        self._marks = last.marks()
        self._recorder = Recorder(shift)
        self._saved, self._logged = last.start.moment, len(last.log)

    @property
    def unsaved(self) -> bool:
        """Whether the shift has moved on since the last checkpoint."""
        return self._saved != self.position.moment

    def foresee(self, command: str, by: str = "") -> Step | None:
        return self._recorder.foresee(command, by)

    def execute(self, command: str, by: str = "") -> Reply:
        reply = self._recorder.execute(command, by)
        self._note(reply.events)
        return reply

    def advance(self, time: int) -> list[Event]:
        events = self._recorder.advance(time)
        self._note(events)
        return events

    def remark(self, event: Event) -> None:
        self.entries.append(Remark(event))
        self._mark([event])

    def as_checkpoint(self) -> Checkpoint:
        """One that could follow the entries so far. It is not added to them."""
        return Checkpoint.of(self.shift, self.position, self._saved, self._marks)

    def checkpoint(self) -> None:
        self.entries.append(self.as_checkpoint())
        self._marks, self._saved, self._logged = [], self.position.moment, 0

    def take(self) -> list[Entry]:
        """The entries so far, for someone who keeps them elsewhere. They are forgotten here."""
        entries, self.entries = self.entries, []
        return entries

    def _note(self, events: list[Event]) -> None:
        steps = self._recorder.take()
        accident = steps[-1:] == [ACCIDENT_EXPECTED]
        self.entries += [*steps[: len(steps) - accident], *events, *steps[len(steps) - accident :]]
        commands = [step.text for step in steps if acts(step.text)]
        for command in commands:
            self.position = self.position.after(command)
        self._mark(events)
        self.position = self.position.at_clock(self.shift.now)
        self._logged += len(events) or len(commands)
        passed = self.position.moment.time - self._saved.time
        if self._logged >= SPACING or passed >= (HOUR if self._logged else DAY):
            self.checkpoint()

    def _mark(self, events: list[Event]) -> None:
        marked = (event for event in events if event.kind in MARKED)
        self._marks += (Mark(self.position.of(e), e.kind, e.id, e.text) for e in marked)


def signature(by: str) -> str:
    """A name as a file can hold it."""
    return printable(" ".join(unicodedata.normalize("NFC", by).split()))
