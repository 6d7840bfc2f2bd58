"""The signaller's commands. Each reads its words and gives an order, not yet carried out."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from machines.field.train import Train
from machines.logic.journal import NOTE
from machines.logic.orders import Order
from machines.routes import levers
from machines.shift import remarks
from machines.shift.words import Invalid, Words
from stations.errors import suggest
from stations.kinds import DESTINATIONS, KINDS, POINTS, STOP_SIGNALS
from stations.lever_positions import positions
from stations.model import Lever, Station

if TYPE_CHECKING:
    from machines.shift.shift import Shift

WORKED = tuple(name for name, kind in KINDS.items() if kind.actions)
PASSED = ("section", *POINTS, *STOP_SIGNALS, "crossing", "span")


def work(shift: Shift, id: str, words: Words) -> Order:
    """`ID ACTION`."""
    kind = shift.station.kind_of(id)
    actions = KINDS[kind].actions if kind in KINDS else ()
    if not actions:
        raise Invalid(f"'{id}' is a {kind}, which takes no action")
    action = "-".join(words.rest().lower().split())
    if action not in actions:
        cause = f"{id} cannot be told '{action}'" if action else f"say what {id} is to do"
        raise Invalid(cause, suggest(action, actions))
    order = shift.manager.work(id, action)
    order.needless = "" if order.steps else remarks.as_it_is(shift, id, action)
    return _withdrawing(shift, id, order) if action == "stop" else order


def _route(shift: Shift, words: Words) -> Order:
    first = words.id("signal, line, track or route", (*DESTINATIONS, "route"))
    if first in shift.station.routes:
        order = shift.manager.set_chain([shift.plant.routes[first]])
    else:
        end = words.id("signal, line or track", DESTINATIONS)
        shunt = words.skip("shunt")
        via: list[str] = []
        while words.skip("via") or (via and words and words.peek() != "shunt"):
            via.append(words.id("track, point or signal", PASSED))
        order = shift.manager.set_route(first, end, shunt or words.skip("shunt"), tuple(via))
    order.needless = "that route is already set"
    return order


def _cancel(shift: Shift, words: Words) -> Order:
    id = words.id("signal, line, track or route", (*DESTINATIONS, "route"))
    order = shift.manager.cancel(id)
    order.needless = "" if order.steps else remarks.nothing_to_cancel(shift, id)
    return _withdrawing(shift, id, order)


def _withdrawing(shift: Shift, id: str, order: Order) -> Order:
    """Putting a signal back also takes back an authority to pass it."""
    order.effects.append(partial(shift.field.railway.withdraw_authority, id))
    return order


def _lever(shift: Shift, words: Words) -> Order:
    lever, wanted = _lever_and_position(shift.station, words)
    order = levers.move(shift.manager, lever, wanted)
    levers.name_holders(shift.manager, lever, wanted, order)
    order.needless = f"lever {lever.number} is already at {wanted}"
    return order


def _throw(shift: Shift, words: Words) -> Order:
    lever, wanted = _lever_and_position(shift.station, words)
    order, frame = levers.throw(shift.manager, lever, wanted), shift.manager.frame
    order.needless = f"lever {lever.number} is already at {wanted}"
    own = frame.levers.get(lever.number)
    if own and own.shown == wanted and (frame.spent(own) or frame.put_to_stop(own)):
        text = f"Lever {lever.number} is still pulled: put it back, and pull it again"
        order.effects.append(partial(shift.plant.journal.write, NOTE, own.blames()[0], text))
    return order


def _lever_and_position(station: Station, words: Words) -> tuple[Lever, str]:
    number = words.take("a lever's number")
    known = number.isascii() and number.isdigit() and len(number) < 10
    lever = station.levers.get(int(number)) if known else None
    if lever is None:
        fix = (
            f"The frame runs from {min(station.levers)} to {max(station.levers)}."
            if station.levers
            else ""
        )
        raise Invalid(f"there is no lever '{number}'", fix)
    wanted = "-".join(words.rest().lower().split())
    choices = positions(station, lever)
    if not lever.works:
        return lever, wanted
    kinds = [station.devices[id].kind for id in lever.works]
    actions = [a for a in KINDS[kinds[0]].actions if all(a in KINDS[k].actions for k in kinds)]
    if kinds[0] not in POINTS and wanted in ("normal", "plus"):
        wanted = choices[0]
    elif kinds[0] not in POINTS and wanted in ("reverse", "minus") and not lever.sides:
        wanted = choices[:2][-1]
    if wanted not in choices and (lever.sides or wanted not in actions):
        raise Invalid(f"lever {lever.number} has no position '{wanted}'", suggest(wanted, choices))
    return lever, wanted


def _release(shift: Shift, words: Words) -> Order:
    route = shift.plant.routes[words.id("route", ("route",))]
    order = shift.manager.release(route.id)
    running = f"the emergency release of {route.title} is already running"
    order.needless = route.describe() if route.state == "free" else running
    return order


def _authorise(shift: Shift, words: Words) -> Order:
    name = words.name("a signal or a train")
    if isinstance(train := shift.field.mover(name), Train):
        return Order("", effects=[partial(_authorise_train, shift, train)])
    order, signals = shift.manager.authorise(words.look_up(name, "signal", STOP_SIGNALS))
    order.effects.append(partial(shift.field.railway.give_authority, signals))
    return order


def _authorise_train(shift: Shift, train: Train) -> None:
    text = f"Authority given to {train.id} to move at caution as far as the next signal"
    shift.plant.journal.write(NOTE, train.id, text)
    train.driver.authorise()


def _collar(shift: Shift, words: Words) -> Order:
    station = shift.station
    id, state = words.id("device with a lever", WORKED), words.choice(("on", "off"))
    order = Order(f"{id} cannot take a collar")
    order.needless = f"{id} {'has a collar on already' if state == 'on' else 'has no collar on'}"
    for each in station.coupled.get(id, (id,)):
        order.add(shift.plant.devices[f"{each}/collar"], state)
    if order.steps:
        order.effects.append(partial(shift.plant.journal.write, NOTE, id, f"Collar {state} {id}"))
    return order


def _acknowledge(shift: Shift, words: Words) -> Order:
    return Order("", effects=[shift.plant.alarms.acknowledge], needless="no alarm is ringing")


def _auto(shift: Shift, words: Words) -> Order:
    on = words.choice(("on", "off")) == "on"
    name = words.name("a train") if words else ""
    train = shift.field.mover(name) if name else None
    if train is not None and isinstance(train, Train):
        return Order("", effects=[partial(shift.dispatcher.switch, on, train)])
    if name:
        raise Invalid(f"there is no train '{name}'", suggest(name, shift.field.railway.trains))
    return Order("", effects=[partial(shift.dispatcher.switch, on)])


VERBS: dict[str, Callable[[Shift, Words], Order]] = {
    "route": _route,
    "cancel": _cancel,
    "lever": _lever,
    "throw": _throw,
    "release": _release,
    "authorise": _authorise,
    "authorize": _authorise,
    "collar": _collar,
    "acknowledge": _acknowledge,
    "auto": _auto,
}
