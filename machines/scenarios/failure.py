"""Why a replay failed, and where."""

from __future__ import annotations

from dataclasses import dataclass

from machines.logic.journal import ACCIDENT
from machines.scenarios.moments import verb
from machines.scenarios.scenario import Scenario, Step
from machines.shift.reply import FAILED, INVALID, REFUSED, Reply
from stations.errors import InputError, Place, Problem
from stations.units import show_duration

# These may name a train or a vessel, which need not be there any more.
_NAMING_TRAFFIC = ("train", "vessel", "auto", "fail", "repair")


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


def mistake(step: Step, reason: str) -> Problem:
    cause, _, fix = reason.partition(". ")
    return Problem(step.place, cause.rstrip("."), fix)


def judge(
    step: Step, reply: Reply, accident_expected: bool, recorded: bool = False
) -> Failure | None:
    """Raises `InputError` for a mistyped step. One that was `recorded` made sense at the time."""
    if reply.error == INVALID:
        if not (recorded and verb(step.text.removeprefix("refused ")) in _NAMING_TRAFFIC):
            raise InputError([mistake(step, reply.reason)])
        found = f"that {mistake(step, reply.reason).cause}"
        return Failure(step.place, reply.time, step.text, "it to be understood", found)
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


def judge_step(scenario: Scenario, index: int, reply: Reply) -> Failure | None:
    steps = scenario.steps[index : index + 2]
    expected = any(map(_expects_accident, steps))
    return judge(steps[0], reply, expected, scenario.recorded)


def _expects_accident(step: Step) -> bool:
    words = step.text.lower().split()
    return words[:2] == ["expect", "accident"] or words[:3] == ["wait", "until", "accident"]
