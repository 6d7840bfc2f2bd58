"""What lies between one checkpoint and the next: the unit of reading, seeking and comparing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from machines.logic.journal import ACCIDENT, Event
from machines.scenarios.entries import Checkpoint, Remark
from machines.scenarios.moments import MARKED, Mark, Moment, ShiftTime, acts, verb
from machines.scenarios.scenario import Step
from machines.shift.reply import REFUSED
from machines.shift.shift import Shift
from machines.shift.waiting import LONGEST_WAIT
from stations.errors import Place, Problem
from stations.units import duration, show_duration

# A checkpoint is due after this many events. A seek or a resume runs through no more than that.
SPACING = 500
_NOWHERE = Place("recording")
ACCIDENT_EXPECTED = Step("expect accident", _NOWHERE)


class Taken(NamedTuple):
    """A step as it turned out, and where it ended. A long wait may be in several segments."""

    step: Step
    end: ShiftTime
    error: str = ""

    @property
    def acts(self) -> bool:
        return acts(self.step.text) and self.error in ("", REFUSED)


class Logged(NamedTuple):
    """`place` is where a recording stores the event. A `remark` is not the plant's own."""

    moment: Moment
    event: Event
    place: Place = _NOWHERE
    remark: bool = False


@dataclass
class Segment:
    """With no `checkpoint` it begins a new shift. It is `closed` if a checkpoint follows it.

    `unreadable` lists damaged lines that may have been steps.
    """

    checkpoint: Checkpoint | None = None
    steps: list[Taken] = field(default_factory=list)
    log: list[Logged] = field(default_factory=list)
    closed: bool = False
    unreadable: list[Problem] = field(default_factory=list)

    @property
    def start(self) -> ShiftTime:
        return self.checkpoint.position if self.checkpoint else ShiftTime()

    @property
    def end(self) -> ShiftTime:
        return self.steps[-1].end if self.steps else self.start

    def position(self, moment: Moment) -> ShiftTime:
        done = (taken.end for taken in reversed(self.steps) if taken.end.moment <= moment)
        return ShiftTime(moment, next(done, self.start).reset)

    def marks(self) -> list[Mark]:
        marked = (each for each in self.log if each.event.kind in MARKED)
        return [Mark(at, event.kind, event.id, event.text) for at, event, *_ in marked]

    def restore(self, shift: Shift) -> None:
        """Put a shift at the start. Raises `CheckpointError`."""
        if self.checkpoint:
            shift.load(self.checkpoint.data())
        else:
            shift.reset()

    def run(self, shift: Shift, since: Moment, until: Moment) -> None:
        """Take a shift that stands at `since` on to `until`."""
        before = self.start
        for taken in self.steps:
            if taken.acts and since < taken.end.moment <= until:
                shift.advance(before.clock)
                shift.execute(taken.step.text, taken.step.by)
            before = taken.end
        shift.advance(self.position(until).clock)

    def entries(self, since: Moment, until: Moment) -> Iterator[Step | Event | Remark]:
        """The commands after `since` and up to `until`, with waits between them and their log."""
        log = [each for each in reversed(self.log) if since < each.moment <= until]

        def with_log(step: Step, end: Moment) -> Iterator[Step | Event | Remark]:
            yield step
            accident = False
            while log and log[-1].moment <= end:
                _, event, _, remark = log.pop()
                accident |= event.kind == ACCIDENT
                yield Remark(event) if remark else event
            if accident:
                yield ACCIDENT_EXPECTED

        def waits(time: int, end: int) -> Iterator[Step | Event | Remark]:
            while time < end:
                length = min(end - time, LONGEST_WAIT)
                time += length
                yield from with_log(wait_step(length), Moment(time, 0))

        time = max(since, self.start.moment).time
        for taken in self.steps:
            if taken.acts and since < (moment := taken.end.moment) <= until:
                yield from waits(time, moment.time)
                text = taken.step.text
                text = f"refused {text}" if taken.error == REFUSED else text
                yield from with_log(Step(text, taken.step.place, taken.step.by), moment)
                time = moment.time
        yield from waits(time, min(until, self.end.moment).time)


def wait_step(length: int) -> Step:
    return Step(f"wait {show_duration(length)}", _NOWHERE)


def waited(step: Step) -> int | None:
    """How long, if it is a wait such as a recorder writes."""
    if verb(step.text) != "wait":
        return None
    try:
        length = duration(step.text.strip()[len("wait") :].strip())
    except ValueError:
        return None
    return length if length <= LONGEST_WAIT else None


def joined(steps: Iterable[Step]) -> list[Step]:
    """With waits that follow one another made one."""
    found, before = list[Step](), 0
    for step in steps:
        length = waited(step) or 0
        if before and length and before + length <= LONGEST_WAIT:
            before += length
            found[-1] = Step(wait_step(before).text, found[-1].place)
        else:
            found.append(step)
            before = length
    return found
