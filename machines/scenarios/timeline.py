"""A scenario that has been run once, and can then be put at any of its moments."""

from __future__ import annotations

from bisect import bisect_left, bisect_right, insort_left
from collections.abc import Callable, Collection
from operator import attrgetter, itemgetter
from typing import NamedTuple

from machines.logic.journal import ACCIDENT, ALARM, REFUSAL, Event
from machines.scenarios.first_run import START, FirstRun, Moment, Progress
from machines.scenarios.replay import replay
from machines.scenarios.scenario import Scenario
from machines.scenarios.times import read_time
from machines.shift.reply import FAILED
from stations.units import duration, show_clock, show_duration

DEDUCTION = "deduction"
MARKS = (REFUSAL, ALARM, ACCIDENT, DEDUCTION, FAILED)


class Mark(NamedTuple):
    moment: Moment
    kind: str
    id: str
    text: str


class Timeline:
    """It ends where a plain replay does: after the last step, or the first that fails.

    `shift` stands at `moment`, and may be looked at but not worked.
    """

    def __init__(self, scenario: Scenario, progress: Progress | None = None) -> None:
        """Raises `InputError` for a mistyped step. `progress` is told the part that is done."""
        self.scenario = scenario
        self.shift = run = FirstRun(scenario, progress)
        self.failure = replay(scenario, shift=run).failure
        self.notes = notes = run.finish()
        self.steps, self.events, self.moments = notes.steps, notes.events, notes.moments
        self.moment = self.end = Moment(self.steps[-1].end if self.steps else 0, len(self.steps))
        self.marks = [
            Mark(moment, event.kind, event.id, event.text)
            for moment, event in zip(self.moments, self.events, strict=True)
            if event.kind in MARKS
        ]
        if failure := self.failure:
            where = f"Line {failure.place.line}, '{failure.step}'"
            text = f"{where}: expected {failure.expected}, but found {failure.found}"
            self.marks.append(Mark(self.end, FAILED, "", text))
        self.seek(START)

    def mark_deduction(self, time: int, text: str) -> None:
        insort_left(self.marks, Mark(self.at(time), DEDUCTION, "", text), key=attrgetter("moment"))

    def at(self, time: int) -> Moment:
        """The end of an instant, or the nearer end of the timeline."""
        if time < 0:
            return START
        time = min(time, self.end.time)
        return Moment(time, bisect_right(self.steps, time, key=attrgetter("end")))

    def seek(self, moment: Moment) -> None:
        snapshots, shift = self.notes.snapshots, self.shift
        taken, snapshot = snapshots[bisect_right(snapshots, moment, key=itemgetter(0)) - 1]
        if not taken <= self.moment <= moment:
            snapshot.restore()
            self.moment = taken
        for step in self.steps[self.moment.done : moment.done]:
            if step.waits:
                shift.advance(step.end - step.origin)
            elif step.acts:
                shift.execute(step.text, step.by)
        shift.advance(moment.time - self._origin(moment))
        self.moment = moment

    def _origin(self, moment: Moment) -> int:
        return self.steps[moment.done - 1].origin if moment.done else 0

    def logged(self, moment: Moment) -> range:
        """Which of `events` the log holds at a moment. `reset` empties it."""
        first = self.steps[moment.done - 1].first_event if moment.done else 0
        return range(first, bisect_right(self.moments, moment))

    def events_within(self, since: Moment, until: Moment) -> list[Event]:
        return self.events[bisect_right(self.moments, since) : bisect_right(self.moments, until)]

    def after(self, moment: Moment) -> Moment:
        """When the log next grows; failing that, the end."""
        index = bisect_right(self.moments, moment)
        return self.moments[index] if index < len(self.moments) else self.end

    def before(self, moment: Moment) -> Moment:
        index = bisect_left(self.moments, moment)
        return self.moments[index - 1] if index else START

    def find(self, kinds: Collection[str], forward: bool) -> Mark | None:
        """The nearest mark of one of these kinds, not counting those of the present moment."""
        marks = (mark for mark in self.marks[:: 1 if forward else -1] if mark.kind in kinds)
        beyond: Callable[[Moment], bool] = self.moment.__lt__ if forward else self.moment.__gt__
        return next((mark for mark in marks if beyond(mark.moment)), None)

    def clock(self, moment: Moment) -> str:
        """What the station's clock shows."""
        start = self.scenario.station.options.start
        return show_clock(start + moment.time - self._origin(moment))

    def read_time(self, text: str) -> Moment:
        """A time as `read_time` takes it, or a duration from now with + or - in front.

        Raises ValueError, also for a time beyond the end.
        """
        text = text.strip()
        if text[:1] in ("+", "-"):
            return self.at(self.moment.time + duration(text[1:]) * (-1 if text[0] == "-" else 1))
        time = read_time(text, self.scenario.station.options.start)
        if time > self.end.time:
            span = f"{show_duration(self.end.time)}, {self.clock(START)} to {self.clock(self.end)}"
            raise ValueError(f"'{text}' is outside the replay, which lasts {span}")
        return self.at(time) if time else START
