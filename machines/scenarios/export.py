"""Export a timeline as steps: its commands alone, or with expectations, as a test."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import ceil

from machines.logic.journal import ALARM, CHANGE
from machines.scenarios.moments import START, Moment, Progress
from machines.scenarios.scenario import Scenario, Step
from machines.scenarios.segment import joined
from machines.scenarios.timeline import Timeline
from machines.shift.expectations import read_expectation
from machines.shift.shift import Shift
from machines.shift.words import Invalid
from stations.errors import Place

# A change is expected not to have come this many milliseconds before it did.
MARGIN = 100
# A mishap comes last, so this many of the last moments are all checked, and as many of the rest.
CLOSELY = 300
_LINE = 84


def so_far(timeline: Timeline) -> Scenario:
    """What has happened up to the present moment. It passes, whatever went wrong in it."""
    source, steps = timeline.source, _between(timeline, START, timeline.moment)
    return Scenario(source.path, source.title, source.station, source.seed, tuple(steps))


def with_expectations(scenario: Scenario, progress: Progress = lambda part: None) -> list[Step]:
    """The scenario's commands, with expectations of all that follows from them, and when."""
    timeline = Timeline(scenario, lambda part: progress(part / 2))
    shift, steps, last = timeline.shift, list[Step](), START
    known = _states(shift)
    for stop in _stops(timeline):
        early, before = timeline.at(stop.time - MARGIN), {}
        if early > last and not stop.done:
            timeline.seek(early)
            states = _states(shift)
            changing = (e.id for e in timeline.events_within(early, stop) if e.kind == CHANGE)
            before = _expressible(shift, {id: states[id] for id in changing if id in states})
        timeline.seek(stop)
        now = _states(shift)
        if unchanged := list(_expect({id: s for id, s in before.items() if now.get(id, s) != s})):
            steps += (*_between(timeline, last, early), *unchanged)
            last = early
        steps += _between(timeline, last, stop)
        steps += _expect(
            _expressible(shift, {id: s for id, s in now.items() if known.get(id) != s})
        )
        alarms = (event.id for event in timeline.events_within(last, stop) if event.kind == ALARM)
        steps += _alarms(shift, alarms)
        known, last = now, stop
        progress((1 + stop.time / (timeline.end.time or 1)) / 2)
    timeline.seek(timeline.end)
    steps += _between(timeline, last, timeline.end)
    steps += _expect(_expressible(shift, shift.state()))
    if alarms_on := shift.plant.alarms.active.values():
        return [*steps, *_alarms(shift, (alarm.id for alarm in alarms_on))]
    return [*steps, _step("expect no alarm")]


def _stops(timeline: Timeline) -> list[Moment]:
    moments = timeline.moments()
    earlier = moments[:-CLOSELY]
    return earlier[:: ceil(len(earlier) / CLOSELY) or 1] + moments[-CLOSELY:]


def _between(timeline: Timeline, since: Moment, until: Moment) -> list[Step]:
    segments = timeline.segments(since, until)
    entries = (entry for segment in segments for entry in segment.entries(since, until))
    return joined(entry for entry in entries if isinstance(entry, Step))


def _states(shift: Shift) -> dict[str, str]:
    return shift.state() | {id: route.shown for id, route in shift.plant.routes.items()}


def _holds(shift: Shift, condition: str) -> bool:
    """False also if the condition cannot be parsed, as when a train's name has brackets."""
    try:
        return read_expectation(shift, condition).holds()
    except Invalid:
        return False


def _expressible(shift: Shift, states: dict[str, str]) -> dict[str, str]:
    return {id: state for id, state in states.items() if _holds(shift, f"{id} is {state}")}


def _expect(states: dict[str, str]) -> Iterator[Step]:
    line = ""
    for id, state in states.items():
        if line and len(f"{line} and {id} is {state}") > _LINE:
            yield _step(line)
            line = ""
        line += f"{' and' if line else 'expect'} {id} is {state}"
    if line:
        yield _step(line)


def _alarms(shift: Shift, ids: Iterable[str]) -> Iterator[Step]:
    named = (f"alarm {id}" if shift.station.find(id) else "alarm" for id in ids)
    return (_step(f"expect {each}") for each in dict.fromkeys(named) if _holds(shift, each))


def _step(text: str) -> Step:
    return Step(text, Place("replay"))
