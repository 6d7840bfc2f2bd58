"""Run a segment of a recording again, and compare what comes with what is stored."""

from __future__ import annotations

from itertools import zip_longest
from typing import NamedTuple

from machines.logic.journal import LEVER, Event, without_levers
from machines.scenarios.failure import Failure, judge
from machines.scenarios.moments import Moment, verb
from machines.scenarios.segment import Logged, Segment
from machines.shift.shift import Shift
from stations.errors import InputError
from stations.units import show_duration


class Difference(NamedTuple):
    moment: Moment
    failure: Failure


class Comparison(NamedTuple):
    """`unwritten` are events of the very last step that its host did not live to store."""

    difference: Difference | None
    computed: list[Logged]
    unwritten: list[Logged]


def compare(shift: Shift, segment: Segment, trial: bool = True) -> Comparison:
    """Takes a shift from the start of a segment to its end. Raises `InputError` for a bad step.

    In a `trial` a command that was refused is given all the same, to show what it now does.
    """
    if segment.unreadable:
        raise InputError(segment.unreadable)
    computed, failed, last = list[Logged](), list[Difference](), 0
    before, stored = segment.start, [each for each in segment.log if not each.remark]
    # A past that was recomputed from format 1 tells of no lever.
    tells_of_levers = any(each.event.kind == LEVER for each in segment.log)
    for number, (step, end, _) in enumerate(segment.steps, 1):
        last = len(computed)
        if verb(step.text) == "wait":
            events = shift.advance(end.clock)
        else:
            before = end
            reply = shift.execute(step.text, step.by)
            if failure := judge(step, reply, accident_expected=True, recorded=True):
                failed.append(Difference(end.moment, failure))
                if trial and verb(step.text) == "refused":
                    reply = shift.execute(step.text.strip()[len("refused") :], step.by)
            events = reply.events
        # The segment's first lever may be among the lines that a killed host did not write.
        written = events[: max(len(stored) - last, 0)]
        cut_off = not segment.closed and number == len(segment.steps)
        if not (tells_of_levers or (cut_off and written == without_levers(written))):
            events = without_levers(events)
        computed += (Logged(before.of(event), event, step.place) for event in events)
        before = end
    unwritten = [] if segment.closed else computed[max(len(stored), last) :]
    for old, new in zip_longest(stored, computed[: len(computed) - len(unwritten)]):
        if not (old and new and old.event == new.event):
            failed.insert(0, _difference(segment, old, new))
            break
    first = min(failed, key=lambda each: each.moment, default=None)
    return Comparison(first, computed, [] if first else unwritten)


def _difference(segment: Segment, old: Logged | None, new: Logged | None) -> Difference:
    both = [each for each in (old, new) if each]
    first = min(both, key=lambda each: each.moment)
    steps = [each.step.text for each in segment.steps if each.end.moment >= first.moment]
    nothing = f"nothing more until {show_duration(segment.end.clock)}"
    alike = len({_told(each.event) for each in both}) < len(both)
    stored, found = (_told(each.event, alike) if each else nothing for each in (old, new))
    step = steps[0] if steps else ""
    failure = Failure(both[0].place, first.event.time, step, f"{stored}, as recorded", found)
    return Difference(first.moment, failure)


def _told(event: Event, in_full: bool = False) -> str:
    more = f" ({' '.join(filter(None, (event.kind, event.id, event.old, event.new)))})"
    return f"'{event.text}'{more if in_full else ''} at {show_duration(event.time)}"
