"""Run a scenario or a recording at full speed, and say where it first went wrong."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from machines.logic.checkpoint import CheckpointError
from machines.logic.journal import Event, without_levers
from machines.scenarios.comparison import compare
from machines.scenarios.failure import Failure, judge_step
from machines.scenarios.moments import ShiftTime
from machines.scenarios.recording_reader import Recording, load_replayable
from machines.scenarios.scenario import Scenario
from machines.shift.shift import Shift
from stations.errors import InputError, Place, Problem
from stations.units import show_duration


@dataclass(frozen=True)
class Result:
    """`notices` tell of damage to a recording that did not stop the replay."""

    source: Scenario | Recording
    shift: Shift
    failure: Failure | None = None
    notices: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return self.failure is None

    @property
    def scenario(self) -> Scenario:
        return self.source.scenario() if isinstance(self.source, Recording) else self.source


def replay(
    scenario: Scenario | Recording | Path | str,
    on_event: Callable[[Event], None] | None = None,
    shift: Shift | None = None,
) -> Result:
    """Raises `InputError` for a file that cannot be read or a step that is mistyped.

    A scenario stops at its first failure, and a recording at its first difference. A recording
    of format 1 has no log to differ from, and runs to its end.
    """
    if not isinstance(scenario, Scenario | Recording):
        scenario = load_replayable(Path(scenario))
    shift = shift or Shift(scenario.station, scenario.seed)
    if isinstance(scenario, Recording):
        return _replay_recording(scenario, shift, on_event)
    failure = None
    for index, step in enumerate(scenario.steps):
        reply = shift.execute(step.text, step.by)
        if on_event:
            for event in without_levers(reply.events) if scenario.recorded else reply.events:
                on_event(event)
        failure = failure or judge_step(scenario, index, reply)
        if failure and not scenario.recorded:
            break
    return Result(scenario, shift, failure)


def _replay_recording(
    recording: Recording, shift: Shift, on_event: Callable[[Event], None] | None
) -> Result:
    """Checkpoints are used only to get past files that are missing."""
    position, gaps, failure = ShiftTime(), [], None
    for segment in recording.segments():
        if segment.start != position:
            times = (show_duration(each.moment.time) for each in (position, segment.start))
            gaps.append(f"{recording.path}: nothing is here from {' to '.join(times)}")
            try:
                segment.restore(shift)
            except CheckpointError as error:
                cause = f"its checkpoint cannot be used: {error}"
                raise InputError([Problem(Place(str(recording.path)), cause)]) from None
        difference, computed, _ = compare(shift, segment)
        for each in computed if on_event else ():
            if on_event and not (difference and each.moment > difference.moment):
                on_event(each.event)
        if difference:
            failure = difference.failure
            break
        position = segment.end
    return Result(recording, shift, failure, (*recording.notices, *gaps))
