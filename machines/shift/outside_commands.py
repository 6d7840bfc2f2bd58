"""Commands from outside the cabin: traffic, drivers, faults and the weather."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import inf
from typing import TYPE_CHECKING

from machines.dispatch.routes_ahead import waits_for
from machines.field import coupling
from machines.field.faults import FAULTS, SYNONYMS
from machines.field.train import STOPPED, Train
from machines.field.vessel import Vessel
from machines.logic.orders import Order
from machines.shift.brake_commands import fail_brakes, repair_brakes
from machines.shift.words import Invalid, Words
from stations import units
from stations.errors import suggest
from stations.journeys import WRONG_KIND
from stations.kinds import DESTINATIONS, LineSpec
from stations.model import Station
from stations.reading.declarations import AFTER_A_NAME, is_name
from stations.reading.timetable import can_stand_in
from stations.timetable import USUAL_DWELL, Move

if TYPE_CHECKING:
    from machines.shift.shift import Shift

DRIVING = ("hold", "go", "reverse", "couple", "uncouple", "remove")
WATER_ACTIONS = {"waterway": ("rise", "fall"), "beam": ("adjust", "auto", "manual")}
# For each measure, how it is read and the least and most that make sense.
_MEASURES: dict[str, tuple[Callable[[str], float], float, float, str]] = {
    "length": (units.length, 2.0, 10_000.0, "between {:.3g}m and 10km"),
    "speed": (units.speed, 0.25, 140.0, "between {:.3g}m/s and 500km/h"),
    "height": (units.length, 0.1, 200.0, "between {:.3g}m and 200m"),
}
_MOST_MOVERS = 500


def is_outside(station: Station, first: str) -> bool:
    """Whether a command that starts with this word, in lower case, is one of these."""
    id = station.find(first)
    return first in VERBS or (id is not None and station.kind_of(id) in WATER_ACTIONS)


def _do(effect: Callable[..., object], *arguments: object) -> Order:
    return Order("", effects=[partial(effect, *arguments)])


def _measures(words: Words, allowed: tuple[str, ...]) -> dict[str, float | None]:
    found: dict[str, float | None] = dict.fromkeys(allowed)
    while words:
        name = words.choice(allowed)
        parse, least, most, bounds = _MEASURES[name]
        found[name] = value = words.quantity(parse, f"a {name}")
        if not (least := least * words.station.margin) <= value <= most:
            raise Invalid(f"the {name} must be {bounds.format(least)}")
    return found


def _check_new_name(shift: Shift, name: str) -> None:
    if not is_name(name) or len(name) > 40:
        raise Invalid(
            f"'{name}' cannot be a name", "Use up to 40 letters, digits, spaces and hyphens."
        )
    if shift.station.find(units.name_key(name)) or shift.field.mover(name):
        raise Invalid(f"the name '{name}' is in use", "Choose another.")
    if len(shift.field.railway.trains) + len(shift.field.vessels) >= _MOST_MOVERS:
        raise Invalid(f"there are already {_MOST_MOVERS} trains and vessels")


def _train(shift: Shift, words: Words) -> Order:
    field, name = shift.field, words.name("a name for the train", ("from", *DRIVING))
    action = words.choice(("from", *DRIVING))
    if action == "from":
        _check_new_name(shift, name)
        line = words.id("line or track", ("line", "section"))
        if line not in shift.station.track.lines:
            return _place(shift, name, line, words)
        to = words.id("line", ("line",)) if words.skip("to") else ""
        size = _measures(words, ("length", "speed"))
        if not field.neighbours.lines[line]:
            raise Invalid(f"trains only leave by {line}")
        if to:
            return _extra(shift, name, line, to, size)
        return _do(field.neighbours.offer, name, line, size["length"], size["speed"])
    train = field.mover(name)
    if not isinstance(train, Train):
        cause = (
            f"{name} has gone" if field.state_of(name) == "gone" else f"there is no train '{name}'"
        )
        raise Invalid(cause, suggest(name, field.railway.trains))
    if action == "remove":
        return _do(field.traffic.withdraw, train, "has been taken away")
    return _drive(train, action)


def _place(shift: Shift, name: str, track: str, words: Words) -> Order:
    """Unless told otherwise, it faces a signal at which a route starts, eastward if it can."""
    station, railway, traffic = shift.station, shift.field.railway, shift.field.traffic
    journeys, stabling = traffic.journeys, traffic.stabling
    if not can_stand_in(journeys.stretches[track]):
        raise Invalid(f"a train cannot be put down in {track}", "Choose a track with no points.")
    ends = sorted(journeys.ends((track,)), key=lambda way: (not way.forward, way.edge.index))
    facing = next((id for way in ends for id in way.signals if id in station.routes_from), "")
    if words.skip("facing"):
        facing = words.id("signal, line or track", DESTINATIONS)
        if all(journeys.cost(journeys.run_on(way), Move((facing,))) == inf for way in ends):
            raise Invalid(f"no routes lead from {track} to {facing}")
    size = _measures(words, ("length", "speed"))
    length = size["length"] or station.options.trains.length
    ways = journeys.standing(track, length, Move((facing,)) if facing else None)
    order = Order(f"{name} cannot be put down in {track}")
    if length > stabling.room(ways):
        order.impossible = f"there is room for {units.show_length(stabling.room(ways))}"
    elif not stabling.free(ways):
        order.impossible = (
            "the track that it needs is occupied, held by a route, just ahead of a train, "
            "or on a span that is not ready for trains"
        )
    train = Train(railway, name, track, length, size["speed"] or railway.top_speed)
    order.effects.append(partial(stabling.put_down, train, ways))
    return order


def _extra(shift: Shift, name: str, line: str, to: str, size: dict[str, float | None]) -> Order:
    """Through if it can, or else to a platform and back."""
    station, traffic = shift.station, shift.field.traffic
    journeys, leave = traffic.journeys, Move((to,), stops=False)
    ahead = journeys.run_on(shift.field.neighbours.lines[line][0].end.ways[0])
    length = size["length"] or station.spec(line, LineSpec).train_length
    moves: tuple[Move, ...] = (leave,)
    cost = journeys.cost(ahead, leave)
    if cost >= WRONG_KIND:
        if platforms := journeys.platforms(ahead, length or station.options.trains.length, leave):
            moves = Move(platforms, dwell=4 * USUAL_DWELL), leave
        elif cost == inf:
            raise Invalid(f"no routes lead a train of that length from {line} to {to}")
    return Order("", effects=[partial(traffic.send, name, line, moves, **size)])


def _drive(train: Train, action: str) -> Order:
    order = Order(f"{train.id} cannot {action}")
    if train.wrecked:
        order.impossible = f"it is wrecked, until 'train {train.id} remove'"
    elif action == "couple":
        order.impossible = coupling.why_not_couple(train)
        order.effects.append(partial(coupling.couple, train))
    elif action == "uncouple":
        order.impossible = coupling.why_not_uncouple(train)
        order.effects.append(partial(coupling.uncouple, train))
    elif not train.engine and action != "hold":
        order.impossible = "it has no engine"
    elif action == "reverse" and not train.ways:
        order.impossible = "it has not come in yet"
    else:
        order.effects.append(partial(train.driver.obey, action))
        if action == "go" and not train.driver.held:
            cause = waits_for(train) if train.state == STOPPED else ""
            order.needless = f"{train.id} is not held" + (cause and f"; it waits for {cause}")
        elif action == "hold" and train.driver.held:
            order.needless = f"{train.id} is already held"
    return order


def _vessel(shift: Shift, words: Words) -> Order:
    field, name = shift.field, words.name("a name for the vessel", ("from", "remove"))
    if words.choice(("from", "remove")) == "remove":
        if not isinstance(vessel := field.mover(name), Vessel):
            raise Invalid(f"there is no vessel '{name}'", suggest(name, field.vessels))
        return _do(vessel.water.salvage, vessel)
    if not field.sides:
        raise Invalid("this station has no waterway")
    _check_new_name(shift, name)
    typed = words.take(f"one of: {', '.join(field.sides)}")
    side = next((side for side in field.sides if units.fold(side) == units.fold(typed)), None)
    if side is None:
        raise Invalid(f"the waterway has no side '{typed}'", suggest(typed, field.sides))
    size = _measures(words, tuple(_MEASURES))
    return _do(field.sides[side].arrive, name, side, size["length"], size["speed"], size["height"])


def _car(shift: Shift, words: Words) -> Order:
    crossings = shift.field.road.crossings
    id = next(iter(crossings)) if len(crossings) == 1 and not words else None
    return _do(crossings[id or words.id("crossing", ("crossing",))].car_arrives)


def _traffic(shift: Shift, words: Words) -> Order:
    traffic, wanted = shift.field.traffic, words.choice(("on", "off"))
    if traffic.on == (wanted == "on"):
        return Order("", needless=f"the traffic is already {wanted}")
    return _do(traffic.switch, wanted == "on")


def _force(on: bool, shift: Shift, words: Words) -> Order:
    field, id = shift.field, words.id("section or beam", ("section", "beam"))
    if circuit := field.circuits.get(id):
        return _do(circuit.force, on)
    if water := next((water for water in field.waterways.values() if water.beam == id), None):
        return _do(water.force_beam, on)
    if shift.station.kind_of(id) == "beam":
        return _do(shift.plant.detect, f"{id}/cell", "shaded" if on else "lit")
    raise Invalid(f"{id} has no track circuit")


def _breakable(shift: Shift, words: Words) -> str:
    id = words.id("device that can fail", FAULTS)
    if id not in shift.plant.devices:
        raise Invalid(f"{id} has no track circuit")
    return id


def _train_named_next(shift: Shift, words: Words) -> Train | None:
    if isinstance(train := shift.field.mover(words.peek_name(AFTER_A_NAME)), Train):
        words.name("a train", AFTER_A_NAME)
        return train
    return None


def _fail(shift: Shift, words: Words) -> Order:
    if train := _train_named_next(shift, words):
        return fail_brakes(shift, train, words)
    id = _breakable(shift, words)
    faults = FAULTS[shift.station.kind_of(id)]
    typed = words.take("a kind of fault").lower() if words else faults[0]
    if (fault := SYNONYMS.get(typed, typed)) not in faults:
        raise Invalid(f"{id} cannot fail as '{typed}'", suggest(typed, faults))
    return _do(shift.field.faults.fail, id, fault)


def _repair(shift: Shift, words: Words) -> Order:
    if train := _train_named_next(shift, words):
        return repair_brakes(train)
    faults, id = shift.field.faults, _breakable(shift, words)
    order = _do(faults.repair, id)
    order.needless = "" if id in faults.present else f"{id} has not failed"
    return order


def work_water(shift: Shift, id: str, words: Words) -> Order:
    """`river rise 2m`, `river fall 2m`, `beam adjust`, and `beam auto` for its electrodes."""
    action = words.choice(WATER_ACTIONS[shift.station.kind_of(id)])
    water = next((w for w in shift.field.waterways.values() if id in (w.id, w.beam)), None)
    if water is None:
        raise Invalid(f"{id} lies across no waterway")
    if action == "adjust":
        return _do(water.adjust_beam)
    if action in ("auto", "manual"):
        return _do(water.switch_electrodes, action == "auto")
    metres = words.quantity(units.length, "a height")
    return _do(water.change_level, metres if action == "rise" else -metres)


VERBS: dict[str, Callable[[Shift, Words], Order]] = {
    "train": _train,
    "vessel": _vessel,
    "car": _car,
    "traffic": _traffic,
    "occupy": partial(_force, True),
    "vacate": partial(_force, False),
    "fail": _fail,
    "repair": _repair,
}
