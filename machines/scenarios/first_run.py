"""The first run of a scenario, which cuts it into segments as if it had been recorded."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

from machines.logic.journal import without_levers
from machines.scenarios.comparison import Difference
from machines.scenarios.entries import Checkpoint
from machines.scenarios.failure import judge_step
from machines.scenarios.moments import Progress, verb
from machines.scenarios.scenario import Scenario, Step
from machines.scenarios.segment import SPACING, Logged, Segment, Taken
from machines.shift.reply import INVALID, Reply
from machines.shift.shift import Shift
from machines.shift.waiting import read_wait
from machines.shift.words import Invalid, Words
from stations.units import SECOND, duration


class FirstRun:
    """It ends where `replay` does. `failures` has each step that failed, with its moment."""

    def __init__(
        self, scenario: Scenario, progress: Progress | None = None, shift: Shift | None = None
    ) -> None:
        self.scenario, self.shift = scenario, shift or Shift(scenario.station, scenario.seed)
        self.failures: list[Difference] = []
        self._progress, self._segment = progress, Segment()
        self._shares = [0, *accumulate(_share(step.text) for step in scenario.steps)]

    def segments(self) -> Iterator[Segment]:
        """Raises `InputError` for a mistyped step."""
        for index, step in enumerate(self.scenario.steps):
            began, failure = self.shift.now, None
            for reply in self._replies(step):
                self._note(step, reply)
                failure = failure or judge_step(self.scenario, index, reply)
                if len(self._segment.log) >= SPACING:
                    self._tell_progress(index, self.shift.now - began)
                    yield self._close()
            if failure:
                self.failures.append(Difference(self._segment.end.moment, failure))
                if not self.scenario.recorded:
                    break
        yield self._segment

    def _close(self) -> Segment:
        closed = self._segment
        closed.closed = True
        self._segment = Segment(self.checkpoint())
        return closed

    def checkpoint(self) -> Checkpoint:
        segment = self._segment
        return Checkpoint.of(self.shift, segment.end, segment.start.moment, segment.marks())

    def _replies(self, step: Step) -> Iterator[Reply]:
        """A wait is taken a little at a time, so that there can be checkpoints within it."""
        shift = self.shift
        if verb(step.text) != "wait":
            yield shift.execute(step.text, step.by)
            return
        try:
            words = Words(step.text, shift.station)
            words.skip("wait")
            wait = read_wait(shift, words)
        except Invalid as error:
            yield Reply(shift.now, error=INVALID, reason=str(error))
            return
        journal, over = shift.plant.journal, False
        while not over:
            wait.run(lambda: len(self._segment.log) + len(journal.fresh) >= SPACING)
            over = wait.over
            reply = wait.reply() if over else Reply()
            reply.time, reply.events = shift.now, shift.advance(shift.now)
            yield reply

    def _note(self, step: Step, reply: Reply) -> None:
        segment = self._segment
        before = segment.end
        if Taken(step, before, reply.error).acts:
            before = before.after(step.text)
        segment.steps.append(Taken(step, before.at_clock(reply.time), reply.error))
        events = without_levers(reply.events) if self.scenario.recorded else reply.events
        segment.log += (Logged(before.of(event), event) for event in events)

    def _tell_progress(self, index: int, waited: int) -> None:
        if self._progress:
            before, after = self._shares[index : index + 2]
            self._progress(min(before + max(waited, 0), after) / self._shares[-1])


def _share(command: str) -> int:
    """A guess at how much of the work a step is."""
    try:
        return max(duration(command.lower().removeprefix("wait")), SECOND)
    except ValueError:
        return SECOND
