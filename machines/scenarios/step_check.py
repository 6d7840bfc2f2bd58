"""Find every mistyped step of a scenario at once."""

from __future__ import annotations

from collections.abc import Iterable

from machines.scenarios.failure import mistake
from machines.scenarios.scenario import Scenario, Step
from machines.shift.reply import INVALID
from machines.shift.shift import Shift
from stations.errors import InputError, Problem


def mistyped(shift: Shift, steps: Iterable[Step]) -> list[Problem]:
    """The steps are run, because whether a train's name is known depends on those before."""
    replies = ((step, shift.execute(step.text)) for step in steps)
    return [mistake(step, reply.reason) for step, reply in replies if reply.error == INVALID]


def check_scenario(scenario: Scenario) -> None:
    if problems := mistyped(Shift(scenario.station, scenario.seed), scenario.steps):
        raise InputError(problems)
