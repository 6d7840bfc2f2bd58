"""A script's commands: they let time pass, and ask questions."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from machines.routes import levers
from machines.shift.expectations import read_expectation
from machines.shift.reply import Details, Reply, unexpected
from machines.shift.report import report
from machines.shift.timetable import timetable
from machines.shift.waiting import failure, read_wait
from machines.shift.words import Words
from stations.model import Station

if TYPE_CHECKING:
    from machines.shift.shift import Shift


def _wait(shift: Shift, words: Words) -> Reply:
    wait = read_wait(shift, words)
    wait.run()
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
        "causes": [accident.cause for accident in shift.accidents],
        "alarms": [alarm.text for alarm in plant.alarms.active.values()],
        "routes": {id: route.shown for id, route in plant.routes.items() if route.state != "free"},
        "levers": {
            str(number): levers.position(shift.manager, lever)
            for number, lever in shift.station.levers.items()
        },
        "emergency_releases": shift.manager.emergency_releases,
    }
    return Reply(details=details)


def _timetable(shift: Shift, words: Words) -> Reply:
    words.finish()
    rows = timetable(shift)
    begun = sum(row["status"] != "due" for row in rows)
    reason = f"Trains here or offered: {begun}. Coming within a day: {len(rows) - begun}."
    off = "" if shift.field.traffic.on else " Traffic is off."
    return Reply(reason=reason + off, details={"timetable": rows})


def _report(shift: Shift, words: Words) -> Reply:
    words.finish()
    found = report(shift)
    reason = (
        f"Trains due: {found['due']}. Finished: {found['finished']}. "
        f"Cancelled: {found['cancelled']}. On a wrong track: {found['wrong_track']}. "
        f"Mean delay: {found['mean_delay']:.0f} s. Alarms: {found['alarms']}."
    )
    return Reply(reason=reason, details={"report": found})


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
    "timetable": _timetable,
    "report": _report,
    "reset": _reset,
}


def is_verb(station: Station, word: str) -> bool:
    """A station's own id wins over a word that came later than its format."""
    return word in VERBS and not station.find(word)
