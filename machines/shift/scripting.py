"""A script's commands: they let time pass, and ask questions."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from machines.shift.expectations import Expectation, read_expectation
from machines.shift.reply import FAILED, Reply
from machines.shift.words import Invalid, Words
from stations import units
from stations.units import DAY, MINUTE, show_duration

if TYPE_CHECKING:
    from machines.shift.shift import Shift

PATIENCE = 30 * MINUTE
LONGEST_WAIT = 400 * DAY
_WITHIN = re.compile(r"(.*?\S)\s+within\s+(?!is\b)(.*)", re.IGNORECASE)


def _duration(words: Words) -> int:
    time = words.quantity(units.duration, "a duration, such as 90s")
    words.finish()
    if time > LONGEST_WAIT:
        raise Invalid(f"a wait lasts at most {LONGEST_WAIT // DAY} days")
    return time


def _failure(expectation: Expectation, suffix: str = "") -> Reply:
    wanted, found = expectation.text + suffix, expectation.found()
    reason = f"expected {wanted}, but found {found}"
    return Reply(error=FAILED, reason=reason, details={"expected": wanted, "found": found})


def _wait(shift: Shift, words: Words) -> Reply:
    if not words.skip("until"):
        shift.run_until(shift.now + _duration(words))
        return Reply()
    text, limit = words.rest(), PATIENCE
    if match := _WITHIN.fullmatch(text):
        text, limit = match[1], _duration(Words(match[2], shift.station))
    expectation = read_expectation(shift, text)
    if shift.run_until(shift.now + limit, expectation.holds):
        return Reply()
    return _failure(expectation, f" within {show_duration(limit)}")


def _expect(shift: Shift, words: Words) -> Reply:
    expectation = read_expectation(shift, words.rest())
    return Reply() if expectation.holds() else _failure(expectation)


def _refused(shift: Shift, words: Words) -> Reply:
    """A command that would be accepted is not carried out."""
    text = words.rest()
    refusal = shift.order(text).refusal()
    if refusal is None:
        details = {"expected": f"'{text}' to be refused", "found": "that it is allowed"}
        return Reply(
            error=FAILED,
            reason="expected {}, but found {}".format(*details.values()),
            details=details,
        )
    shift.log_command(text, refusal)
    return Reply(reason=refusal.reason, blocked_by=refusal.blocked_by)


def _why(shift: Shift, words: Words) -> Reply:
    refusal = shift.order(words.rest()).refusal()
    if refusal is None:
        return Reply(reason="Nothing stands in its way", blocked_by=())
    return Reply(reason=refusal.reason, blocked_by=refusal.blocked_by)


def _state(shift: Shift, words: Words) -> Reply:
    words.finish()
    plant = shift.plant
    details = {
        "state": shift.state(),
        "accidents": [str(accident) for accident in shift.accidents],
        "alarms": [alarm.text for alarm in plant.alarms.active.values()],
        "routes": {id: route.shown for id, route in plant.routes.items() if route.state != "free"},
        "emergency_releases": shift.manager.emergency_releases,
    }
    return Reply(details=details)


def _reset(shift: Shift, words: Words) -> Reply:
    words.finish()
    shift.reset()
    return Reply()


VERBS: dict[str, Callable[[Shift, Words], Reply]] = {
    "wait": _wait,
    "expect": _expect,
    "refused": _refused,
    "why": _why,
    "state": _state,
    "reset": _reset,
}
