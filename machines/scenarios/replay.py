"""Run a scenario at full speed, and say where it first went wrong."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from machines.logic.journal import ACCIDENT, Event
from machines.scenarios.scenario import Scenario, Step, load_scenario
from machines.scenarios.step_check import mistake
from machines.shift.reply import FAILED, INVALID, REFUSED, Reply
from machines.shift.shift import Shift
from stations.errors import InputError, Place
from stations.units import show_duration


@dataclass(frozen=True)
class Failure:
    place: Place
    time: int
    step: str
    expected: str
    found: str

    def __str__(self) -> str:
        where = f"{self.place.file}:{self.place.line}: at {show_duration(self.time)}"
        return f"{where}, '{self.step}': expected {self.expected}, but found {self.found}"


@dataclass(frozen=True)
class Result:
    scenario: Scenario
    shift: Shift
    failure: Failure | None = None

    @property
    def passed(self) -> bool:
        return self.failure is None


def replay(
    scenario: Scenario | Path | str,
    on_event: Callable[[Event], None] | None = None,
    shift: Shift | None = None,
) -> Result:
    """Raises `InputError` for a file that cannot be read or a step that is mistyped."""
    if not isinstance(scenario, Scenario):
        scenario = load_scenario(Path(scenario))
    result = Result(scenario, shift or Shift(scenario.station, scenario.seed))
    steps = scenario.steps
    for index, step in enumerate(steps):
        reply = result.shift.execute(step.text, step.by)
        if on_event:
            for event in reply.events:
                on_event(event)
        if failure := judge(step, reply, any(map(_expects_accident, steps[index : index + 2]))):
            return replace(result, failure=failure)
    return result


def _expects_accident(step: Step) -> bool:
    words = step.text.lower().split()
    return words[:2] == ["expect", "accident"] or words[:3] == ["wait", "until", "accident"]


def judge(step: Step, reply: Reply, accident_expected: bool) -> Failure | None:
    if reply.error == INVALID:
        raise InputError([mistake(step, reply.reason)])
    accident = next((event for event in reply.events if event.kind == ACCIDENT), None)
    if accident and not accident_expected:
        return Failure(step.place, accident.time, step.text, "no accident", accident.text)
    if reply.error == REFUSED:
        found = f"it refused: {reply.reason.removeprefix('Refused: ')}"
        return Failure(step.place, reply.time, step.text, "it to be accepted", found)
    if reply.error == FAILED:
        details = reply.details
        return Failure(step.place, reply.time, step.text, details["expected"], details["found"])
    return None
