"""A script's commands: they let time pass, and ask questions."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from machines.routes import levers
from machines.shift.expectations import read_expectation
from machines.shift.reply import Details, Reply, unexpected
from machines.shift.waiting import failure, read_wait
from machines.shift.words import Words

if TYPE_CHECKING:
    from machines.shift.shift import Shift


def _wait(shift: Shift, words: Words) -> Reply:
    wait = read_wait(shift, words)
    shift.run_until(wait.limit, wait.watch if wait.until else None)
    return wait.reply()


def _expect(shift: Shift, words: Words) -> Reply:
    expectation = read_expectation(shift, words.rest())
    return Reply() if expectation.holds() else failure(expectation)


def _refused(shift: Shift, words: Words) -> Reply:
    """A command that would be accepted is not carried out."""
    text = words.rest()
    refusal = shift.order(text).refusal()
    if refusal is None:
        return unexpected(f"'{text}' to be refused", "that it is allowed")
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
    details: Details = {
        "state": shift.state(),
        "accidents": [str(accident) for accident in shift.accidents],
        "alarms": [alarm.text for alarm in plant.alarms.active.values()],
        "routes": {id: route.shown for id, route in plant.routes.items() if route.state != "free"},
        "levers": {
            str(number): levers.position(shift.manager, lever)
            for number, lever in shift.station.levers.items()
        },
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
