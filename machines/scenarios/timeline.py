"""A scenario or a recording that can be put at any of its moments."""

from __future__ import annotations

from bisect import bisect_right, insort_left
from collections.abc import Callable, Collection, Iterator
from functools import lru_cache
from itertools import islice, pairwise, takewhile
from operator import attrgetter

from machines.logic.checkpoint import CheckpointError
from machines.logic.journal import Event
from machines.scenarios.comparison import Difference, compare
from machines.scenarios.entries import Checkpoint, entry_line
from machines.scenarios.failure import Failure
from machines.scenarios.first_run import FirstRun
from machines.scenarios.moments import MARKED, START, Mark, Moment, Progress, ShiftTime
from machines.scenarios.recording_reader import Recording
from machines.scenarios.scenario import Scenario, Step
from machines.scenarios.segment import Logged, Segment
from machines.scenarios.times import read_time
from machines.shift.reply import FAILED
from machines.shift.shift import Shift
from stations.errors import InputError, Place
from stations.units import duration, show_clock, show_duration

DEDUCTION, DIFFERENCE = "deduction", "difference"
MARKS = (*MARKED, DEDUCTION, DIFFERENCE, FAILED)
_SEGMENTS_KEPT = 16


class Timeline:
    """A scenario is run once, and ends where `replay` does. A recording is only indexed, and each
    segment is compared with its stored log when it is first needed.

    `shift` stands at `moment`, and may be looked at but not worked. It never stands between a
    difference and the next checkpoint, since what it showed there would not be what happened.
    """

    def __init__(self, source: Scenario | Recording, progress: Progress | None = None) -> None:
        """Raises `InputError` for a mistyped step. `progress` is told the part that is done."""
        self.source, self.station = source, source.station
        self.failure: Failure | None = None  # the earliest that is known
        self.marks: list[Mark] = []
        self._segment: Callable[[int], Segment]
        self._starts: list[Moment]
        # For each segment that has been compared, the last moment in it that can be shown.
        self._limits: dict[int, Moment] = {}
        self._checker: Shift | None = None
        # One shift serves throughout, since a new one would have to build its guards again.
        self.shift = Shift(self.station, source.seed)
        self._new_shift = self.shift.save()
        if isinstance(source, Recording):
            self._index(source)
        else:
            self._run(source, progress)
        self.end = self._segment(len(self._starts) - 1).end.moment
        self.moment, self._within = START, 0
        self.seek(START)

    def _run(self, scenario: Scenario, progress: Progress | None) -> None:
        run = FirstRun(scenario, progress, self.shift)
        segments = list(run.segments())
        self.shift.load(self._new_shift)
        self._segment, self._starts = segments.__getitem__, [s.start.moment for s in segments]
        self._limits = {index: segment.end.moment for index, segment in enumerate(segments)}
        self.marks = [mark for segment in segments for mark in segment.marks()]
        for difference in run.failures:
            self._mark_failure(difference, DIFFERENCE if scenario.recorded else FAILED)

    def _index(self, recording: Recording) -> None:
        starts = [start for part in recording.parts for start in recording.starts(part)]
        self._starts = [start.moment for start in starts]
        self._segment = lru_cache(_SEGMENTS_KEPT)(lambda i: next(recording.segments(starts[i])))
        # The last is read now and kept, since a shift that is running goes on adding to it.
        last, read = next(recording.segments(starts[-1])), self._segment
        self._segment = lambda index: last if index == len(starts) - 1 else read(index)
        for index, (start, following) in enumerate(pairwise(starts)):
            # Otherwise a checkpoint between them is damaged, and its marks with it.
            whole = following.since == start.moment
            self.marks += following.marks if whole else self._segment(index).marks()
        self.marks += last.marks()

    # Comparing

    @property
    def checked(self) -> float:
        """How much of it has been compared with what is stored."""
        return len(self._limits) / len(self._starts)

    def check(self) -> Iterator[None]:
        """Compare what is left, a segment at each turn."""
        for index in range(len(self._starts)):
            if index not in self._limits:
                self._limit(index)
                yield

    def _limit(self, index: int) -> Moment:
        if index not in self._limits:
            segment = self._segment(index)
            difference = self._compare(segment)
            self._limits[index] = difference.moment if difference else segment.end.moment
            if difference:
                self._mark_failure(difference, DIFFERENCE)
                if not segment.closed:
                    self.end = difference.moment
                    self.marks = [mark for mark in self.marks if mark.moment <= self.end]
        return self._limits[index]

    def _compare(self, segment: Segment) -> Difference | None:
        shift = self._checker = self._checker or Shift(self.station, self.source.seed)
        try:
            segment.restore(shift)
            difference, _, unwritten = compare(shift, segment)
        except CheckpointError as error:
            place, found = Place(str(self.source.path)), f"that it cannot be used: {error}"
        except InputError as error:
            place, found = error.problems[0].place, f"that {error.problems[0].cause}"
        else:
            segment.log += unwritten
            return difference
        failure = Failure(place, segment.start.clock, "", "a sound recording", found)
        return Difference(segment.start.moment, failure)

    def _mark_failure(self, difference: Difference, kind: str) -> None:
        moment, failure = difference
        if not any(m.kind == kind and m.moment <= moment for m in self.marks):
            self.failure = failure
        where = f"Line {failure.place.line}" + (f", '{failure.step}'" if failure.step else "")
        text = f"{where}: expected {failure.expected}, but found {failure.found}"
        index = bisect_right(self.marks, moment, key=attrgetter("moment"))
        self.marks.insert(index, Mark(moment, kind, "", text))

    def mark_deduction(self, time: int, text: str) -> None:
        insort_left(self.marks, Mark(self.at(time), DEDUCTION, "", text), key=attrgetter("moment"))

    # Moving

    def _index_of(self, moment: Moment) -> int:
        return max(bisect_right(self._starts, moment) - 1, 0)

    def at(self, time: int) -> Moment:
        """The end of an instant, or the nearer end of the timeline."""
        if time < 0:
            return START
        segment = self._segment(self._index_of(Moment(time + 1, -1)))
        ends = (segment.start, *(taken.end for taken in segment.steps))
        done = max((end.moment.done for end in ends if end.moment.time == time), default=0)
        return min(Moment(time, done), self.end)

    def seek(self, moment: Moment) -> None:
        """Beyond a difference it goes on to the next checkpoint; or, coming back, to before it."""
        index = self._index_of(moment)
        if moment > self._starts[index] and moment > (limit := self._limit(index)):
            onward = moment > self.moment and index + 1 < len(self._starts)
            return self.seek(self._starts[index + 1] if onward else limit)
        segment = self._segment(index)
        if index != self._within or moment < self.moment:
            try:
                self.shift.load(
                    segment.checkpoint.data() if segment.checkpoint else self._new_shift
                )
            except CheckpointError:
                return self._pass_by(index, moment)
            self.moment, self._within = segment.start.moment, index
        segment.run(self.shift, self.moment, moment)
        self.moment = moment
        return None

    def _pass_by(self, index: int, moment: Moment) -> None:
        """A checkpoint that this version cannot load is marked, and leaves the shift as it was."""
        self._limit(index)
        if moment > self.moment and index + 1 < len(self._starts):
            self.seek(self._starts[index + 1])
        elif moment < self.moment:
            self.seek(self.at(self._starts[index].time - 1))
        else:
            self.end = self.moment

    # The log

    def _logged(self, since: Moment, forward: bool) -> Iterator[Logged]:
        """What came after a moment, in order; or at and before it, backwards."""
        index = self._index_of(since)
        if forward:
            for later in range(index, len(self._starts)):
                yield from (each for each in self._segment(later).log if each.moment > since)
        else:
            for earlier in range(index, -1, -1):
                yield from (e for e in reversed(self._segment(earlier).log) if e.moment <= since)

    def position(self, moment: Moment) -> ShiftTime:
        return self._segment(self._index_of(moment)).position(moment)

    def log(self, moment: Moment, most: int) -> list[Event]:
        """The last lines that the log holds at a moment. `reset` empties it."""
        reset = self.position(moment).reset
        since_reset = takewhile(lambda each: each.moment > reset, self._logged(moment, False))
        return [each.event for each in islice(since_reset, most)][::-1]

    def events_within(self, since: Moment, until: Moment) -> Iterator[Event]:
        within = takewhile(lambda each: each.moment <= until, self._logged(since, True))
        return (each.event for each in within)

    def moments(self) -> list[Moment]:
        """Each at which the log grows."""
        return list(dict.fromkeys(each.moment for each in self._logged(START, True)))

    def after(self, moment: Moment) -> Moment:
        """When the log next grows; failing that, the end."""
        return min(next((each.moment for each in self._logged(moment, True)), self.end), self.end)

    def before(self, moment: Moment) -> Moment:
        earlier = (each.moment for each in self._logged(moment, False) if each.moment < moment)
        return next(earlier, START)

    def find(self, kinds: Collection[str], forward: bool) -> Mark | None:
        """The gravest mark of these kinds at the nearest moment that has one, this one aside."""
        beyond: Callable[[Moment], bool] = self.moment.__lt__ if forward else self.moment.__gt__
        marks = [mark for mark in self.marks if mark.kind in kinds and beyond(mark.moment)]
        there = [mark for mark in marks if mark.moment == marks[0 if forward else -1].moment]
        return max(there, key=lambda mark: MARKS.index(mark.kind), default=None)

    # The steps

    def step_at(self, moment: Moment) -> Step | None:
        """A command takes no time, so it is the step until the clock moves on."""
        for segment in self.segments(moment, self.end):
            for taken in segment.steps:
                if taken.end.moment > moment or (taken.end.moment == moment and taken.acts):
                    return taken.step
        return None

    def segments(self, since: Moment, until: Moment) -> Iterator[Segment]:
        return map(self._segment, range(self._index_of(since), self._index_of(until) + 1))

    def lines_so_far(self) -> Iterator[str]:
        """A recording up to the present moment, without its heading, to carry on from."""
        moment, within = self.moment, self._segment(self._within)
        marks = (mark for mark in within.marks() if mark.moment <= moment)
        last = Checkpoint.of(self.shift, self.position(moment), within.start.moment, marks)

        def lines() -> Iterator[str]:
            for segment in self.segments(START, moment):
                if segment.checkpoint:
                    yield entry_line(segment.checkpoint)
                yield from map(entry_line, segment.entries(START, moment))
            yield entry_line(last)

        return lines()

    # Times

    def clock(self, moment: Moment) -> str:
        """What the station's clock shows."""
        return show_clock(self.station.options.start + self.position(moment).clock)

    def read_time(self, text: str) -> Moment:
        """A time as `read_time` takes it, or a duration from now with + or - in front.

        Raises ValueError, also for a time beyond the end.
        """
        text = text.strip()
        if text[:1] in ("+", "-"):
            return self.at(self.moment.time + duration(text[1:]) * (-1 if text[0] == "-" else 1))
        time = read_time(text, self.station.options.start)
        if time > self.end.time:
            span = f"{show_duration(self.end.time)}, {self.clock(START)} to {self.clock(self.end)}"
            raise ValueError(f"'{text}' is outside the replay, which lasts {span}")
        return self.at(time) if time else START
