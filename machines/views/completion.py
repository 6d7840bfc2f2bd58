"""What may come next in a command that is half typed."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from machines.field.faults import FAULTS
from machines.shift import operator_commands, outside_commands
from machines.shift.brake_commands import BRAKE_FAULTS
from machines.shift.expectations import states_of
from machines.views.routing import entries, exits
from stations.kinds import KINDS, STOP_SIGNALS
from stations.lever_positions import positions
from stations.units import fold

if TYPE_CHECKING:
    from machines.shift.shift import Shift

# Each word, with a few words about it.
Offers = dict[str, str]
ON_OFF = {"on": "", "off": ""}
SUMMARIES = {
    "route": "FROM TO [shunt]: set everything that a movement needs",
    "cancel": "FROM: put a signal back and release its route",
    "lever": "N POSITION: work a lever by its number",
    "throw": "N POSITION: move one lever and nothing else, as its key does",
    "release": "ROUTE: the sealed emergency release",
    "authorise": "SIGNAL: let a train pass it at stop",
    "collar": "ID on|off: a reminder that holds a lever",
    "acknowledge": "the alarms",
    "auto": "on|off [TRAIN]: automatic route setting",
    "why": "COMMAND: what stands in its way",
    "traffic": "on|off: the station's own traffic",
    "train": "NAME from LINE, or NAME hold|go|reverse|couple|uncouple",
    "vessel": "NAME from SIDE: a ship arrives",
    "car": "a car comes to the crossing",
    "fail": "ID [KIND]: break a device, or a train's brakes",
    "repair": "ID: mend it",
    "occupy": "ID: force a detector",
    "vacate": "ID: let it go",
    "wait": "DURATION, next, or until CONDITION: let time pass",
    "timetable": "the trains that are here or coming",
    "report": "how the shift has gone so far",
    "expect": "ID is STATE",
    "reset": "return to the start of the shift",
}


def complete(shift: Shift, text: str) -> list[tuple[str, str]]:
    """The words that could finish the last one of `text`, or follow it after a space."""
    words = text.split()
    begun = fold(words.pop()) if words and not text[-1].isspace() else ""
    found = [each for each in _offers(shift, words).items() if fold(each[0]).startswith(begun)]
    return sorted(found, key=lambda each: fold(each[0]) != begun)


def _offers(shift: Shift, words: list[str]) -> Offers:
    if not words:
        verbs = SUMMARIES | {
            v: "" for v in operator_commands.VERBS if v not in (*SUMMARIES, "authorize")
        }
        return verbs | _devices(shift, (*operator_commands.WORKED, *outside_commands.WATER_ACTIONS))
    verb, rest = words[0].lower(), words[1:]
    if verb in ("why", "refused"):
        return _offers(shift, rest)
    if verb in _AFTER:
        return _AFTER[verb](shift, rest)
    id = shift.station.find(verb)
    if id not in shift.station.devices or id is None or rest:
        return {}
    kind = shift.station.kind_of(id)
    return _plain(outside_commands.WATER_ACTIONS.get(kind) or KINDS[kind].actions)


def _plain(words: Iterable[str]) -> Offers:
    return dict.fromkeys(words, "")


def _devices(shift: Shift, kinds: Iterable[str]) -> Offers:
    devices = shift.plant.devices
    return {
        spec.id: f"{spec.kind}, {devices[spec.id].shown}" if spec.id in devices else spec.kind
        for spec in shift.station.of_kind(*kinds)
    }


def _first(*kinds: str) -> Callable[[Shift, list[str]], Offers]:
    return lambda shift, rest: {} if rest else _devices(shift, kinds)


def _route(shift: Shift, rest: list[str]) -> Offers:
    if not rest:
        return {each["id"]: each["about"] for each in entries(shift)}
    start = shift.station.find(rest[0])
    found = exits(shift, start) if start and start in shift.station.devices else []
    if len(rest) == 1:
        offered: Offers = {}
        for each in found:
            offered.setdefault(each["id"], each["about"])
        return offered
    shunts = any(each["shunt"] and fold(each["id"]) == fold(rest[1]) for each in found)
    if rest[-1].lower() == "via":
        return _devices(shift, operator_commands.PASSED)
    end = shift.station.find(rest[1])
    several = start and found and end and shift.manager.chains(start, end)[1:]
    offers = {"shunt": shunts, "via": several}
    return {word: "" for word in offers if offers[word] and len(rest) == 2}


def _lever(shift: Shift, rest: list[str]) -> Offers:
    frame = {str(number): lever for number, lever in shift.station.levers.items() if lever.works}
    if not rest:
        return {number: lever.label or " ".join(lever.works) for number, lever in frame.items()}
    known = len(rest) == 1 and rest[0] in frame
    return _plain(positions(shift.station, frame[rest[0]])) if known else {}


def _release(shift: Shift, rest: list[str]) -> Offers:
    routes = () if rest else shift.plant.routes.values()
    return {route.id: route.shown for route in routes if route.state != "free"}


def _collar(shift: Shift, rest: list[str]) -> Offers:
    if not rest:
        return _devices(shift, operator_commands.WORKED)
    return ON_OFF if len(rest) == 1 else {}


def _auto(shift: Shift, rest: list[str]) -> Offers:
    if not rest:
        return ON_OFF
    return _trains(shift) if len(rest) == 1 else {}


def _trains(shift: Shift) -> Offers:
    """A hyphen may be typed for a space in a name, which keeps it one word."""
    trains = shift.field.railway.trains.items()
    return {id.replace(" ", "-"): f"train, {train.state}" for id, train in trains}


def _train(shift: Shift, rest: list[str]) -> Offers:
    if not rest:
        return _trains(shift)
    if len(rest) == 1:
        return _plain(outside_commands.DRIVING if shift.field.mover(rest[0]) else ("from",))
    if rest[1].lower() != "from":
        return {}
    if len(rest) == 2:
        tracks = (each.name for each in shift.station.track.stretches if each.berth)
        return _plain([*(id for id, ends in shift.field.neighbours.lines.items() if ends), *tracks])
    if rest[-1].lower() == "facing":
        return _plain(shift.station.routes_from)
    if rest[-1].lower() == "to":
        return _plain(shift.station.track.lines)
    where = "to" if shift.station.find(rest[2]) in shift.station.track.lines else "facing"
    words = (where, "length", "speed") if len(rest) == 3 else ("length", "speed")
    return _plain(words if len(rest) % 2 else ())


def _vessel(shift: Shift, rest: list[str]) -> Offers:
    if not rest:
        return _plain(shift.field.vessels)
    if len(rest) == 1:
        return _plain(("remove" if shift.field.mover(rest[0]) else "from",))
    if len(rest) == 2:
        return _plain(shift.field.sides)
    return _plain(("length", "speed", "height") if len(rest) % 2 else ())


def _fail(shift: Shift, rest: list[str]) -> Offers:
    trains = shift.field.railway.trains
    if not rest:
        devices = _devices(shift, FAULTS).items()
        return {k: v for k, v in devices if k in shift.plant.devices} | _plain(trains)
    if len(rest) == 1 and shift.field.mover(rest[0]) in trains.values():
        return _plain(BRAKE_FAULTS)
    id = shift.station.find(rest[0])
    return _plain(FAULTS.get(shift.station.kind_of(id), ())) if id and len(rest) == 1 else {}


def _condition(shift: Shift, rest: list[str]) -> Offers:
    while "and" in rest:
        rest = rest[rest.index("and") + 1 :]
    if not rest:
        return shift.state()
    if len(rest) == 1:
        return {"is": ""}
    if rest[-1] not in ("is", "not"):
        return {"and": ""}
    return _plain(states_of(shift.station, rest[0]))


def _wait(shift: Shift, rest: list[str]) -> Offers:
    if not rest:
        return _plain(("next", "until", "10s", "1m", "5m"))
    return _condition(shift, rest[1:]) if rest[0].lower() == "until" else {}


_AFTER: dict[str, Callable[[Shift, list[str]], Offers]] = {
    "route": _route,
    "cancel": _first(*STOP_SIGNALS),
    "lever": _lever,
    "throw": _lever,
    "release": _release,
    "authorise": lambda shift, rest: {} if rest else _devices(shift, STOP_SIGNALS) | _trains(shift),
    "collar": _collar,
    "auto": _auto,
    "traffic": lambda shift, rest: {} if rest else ON_OFF,
    "train": _train,
    "vessel": _vessel,
    "car": _first("crossing"),
    "fail": _fail,
    "repair": lambda shift, rest: (
        {} if rest else {id: ", ".join(how) for id, how in shift.field.faults.present.items()}
    ),
    "occupy": _first("section", "beam"),
    "vacate": _first("section", "beam"),
    "wait": _wait,
    "expect": _condition,
}
