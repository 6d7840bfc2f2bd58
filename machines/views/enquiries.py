"""Questions that a console asks of a shift. JSON in, JSON out, and nothing is changed."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from machines.routes import levers
from machines.routes.route import CANCELLABLE
from machines.shift.report import report
from machines.shift.words import LONGEST_COMMAND, Invalid, Words
from machines.views.completion import complete
from machines.views.platforms import platforms
from machines.views.routing import booked_route, entries, exits
from machines.views.sources import sources
from machines.views.types import Answer, CancellableAnswer, ExitAnswer, HoldsAnswer
from stations.errors import suggest
from stations.kinds import DESTINATIONS
from stations.lever_positions import positions

if TYPE_CHECKING:
    from machines.shift.shift import Shift


def enquire(shift: Shift, about: str, subject: str = "", bookings: bool = True) -> Answer:
    """Raises `Invalid` for a question that makes no sense. Without `bookings`, the answer does
    not give away which route a train needs."""
    if about not in ENQUIRIES:
        raise Invalid(f"there is no enquiry '{about[:40]}'", suggest(about, ENQUIRIES))
    answers = ENQUIRIES if bookings else ENQUIRIES | _WITHOUT_BOOKINGS
    return answers[about](shift, subject[:LONGEST_COMMAND])


def _arrivals(shift: Shift, subject: str) -> list[str]:
    """For each of `sources`, a command that sends something from there under a fresh name."""

    def fresh(stem: str) -> str:
        number = 1
        while shift.field.state_of(f"{stem}-{number}") or shift.station.find(f"{stem}-{number}"):
            number += 1
        return f"{stem}-{number}"

    names = {"train": fresh("Extra"), "vessel": fresh("Boat")}
    return [
        f"{what} {names[what]} from {place}" if what in names else f"{what} {place}"
        for what, place in sources(shift.station)
    ]


def _holds(shift: Shift, subject: str) -> HoldsAnswer:
    """What holds a lever, for each position that it might go to."""
    lever = next((each for n, each in shift.station.levers.items() if str(n) == subject), None)
    if lever is None:
        raise Invalid(f"there is no lever '{subject}'")
    choices, now = positions(shift.station, lever), levers.position(shift.manager, lever)
    verdicts: dict[str, list[str]] = {}
    blocked_by: list[str] = []
    for wanted in (each for each in choices if each != now or len(choices) == 1):
        order = levers.throw(shift.manager, lever, wanted)
        if refusal := order.refusal():
            blocked_by += refusal.blocked_by
            reason = refusal.reason.removeprefix(f"Refused: {order.failure}: ")
            verdicts.setdefault(reason, []).append(wanted)
        elif order.steps or wanted != "halt":
            verdicts.setdefault("", []).append(wanted)
    parts = [
        f"cannot go to {_either(moves)}: {reason}"
        if reason
        else f"is free to go to {_either(moves)}"
        for reason, moves in verdicts.items()
    ]
    text = f"Lever {lever.number} {'. It '.join(parts) or 'is spare'}."
    return {"text": text, "blocked_by": list(dict.fromkeys(blocked_by))}


def _either(words: list[str]) -> str:
    return " or ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def _exits(shift: Shift, subject: str, bookings: bool = True) -> list[ExitAnswer]:
    return exits(shift, Words("", shift.station).look_up(subject, "signal", DESTINATIONS), bookings)


def _cancellable(shift: Shift, subject: str) -> list[CancellableAnswer]:
    """The routes that are set and not yet entered."""
    return [
        {"id": route.row.entry, "about": route.describe(), "routes": [route.id]}
        for route in shift.plant.routes.values()
        if route.state in CANCELLABLE
    ]


ENQUIRIES: dict[str, Callable[[Shift, str], Answer]] = {
    "completions": lambda shift, subject: [list(each) for each in complete(shift, subject)],
    "entries": lambda shift, subject: entries(shift),
    "exits": _exits,
    "cancellable": _cancellable,
    "holds": _holds,
    "arrivals": _arrivals,
    "booked": booked_route,
    "platforms": lambda shift, subject: platforms(shift),
    "report": lambda shift, subject: report(shift),
}
_WITHOUT_BOOKINGS: dict[str, Callable[[Shift, str], Answer]] = {
    "entries": lambda shift, subject: entries(shift, bookings=False),
    "exits": partial(_exits, bookings=False),
    "booked": lambda shift, subject: {"command": "", "text": "Its route is yours to find here."},
}
