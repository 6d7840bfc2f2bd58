"""What moving a lever asks of the devices that it works, in any style of panel."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from machines.devices.plant import Apparatus, Plant
from machines.logic.device import Device
from machines.logic.guards import Guard
from machines.logic.orders import Order
from machines.routes.lever_machines import DeviceLever, FrameLever, SignalLever, holders
from machines.routes.route import CANCELLABLE, Route
from stations.kinds import ACTION_SYNONYMS, PROCEED
from stations.lever_positions import UPRIGHT, family, positions
from stations.model import Lever
from stations.table.route import SHUNT

if TYPE_CHECKING:
    from machines.routes.manager import RouteManager


def position(manager: RouteManager, lever: Lever) -> str:
    """Where its handle stands."""
    own = manager.frame.levers.get(lever.number)
    return own.shown if own else asked(manager, lever)


def asked(manager: RouteManager, lever: Lever) -> str:
    """What its devices are now being asked for, which is all that a button or a switch shows."""
    if family(manager.station, lever) == "signal":
        return _signal_position(manager, lever)
    return device_position(manager.plant, lever) if lever.works else "spare"


def device_position(plant: Plant, lever: Lever) -> str:
    device = plant.get(lever.works[0], Apparatus)
    return next(name for name, states in device.lever_positions.items() if device.state in states)


def _signal_position(manager: RouteManager, lever: Lever) -> str:
    choices = positions(manager.station, lever)
    for id in lever.works:
        if route := _pulled_for(manager, id):
            side = next((side for side, ids in lever.sides.items() if id in ids), None)
            return side or choices[-1 if route.row.kind == SHUNT else 1]
    return choices[0]


def detected(manager: RouteManager, lever: Lever) -> tuple[Device, bool]:
    """The device that its lamp repeats, and whether that has done what the handle asks."""
    plant, handle = manager.plant, position(manager, lever)
    if family(manager.station, lever) != "signal":
        devices = [plant.get(id, Apparatus) for id in lever.works]
        for device in devices:
            complete = device.table.shown[device.lever_positions[handle][0]]
            if len(device.lever_positions) > 1 and device.shown != complete:
                return device, False
        return devices[0], True
    if handle not in (UPRIGHT, "stop"):
        own = manager.frame.levers.get(lever.number)
        route = plant.routes[own.route] if isinstance(own, SignalLever) else None
        route = route or next(filter(None, (_pulled_for(manager, id) for id in lever.works)))
        return route.signal, route.signal.state in PROCEED
    # An outer signal that many levers share says nothing of this one.
    ids = [id for id in lever.works if plant.routes_from(id)] or lever.works
    signal = min((plant.devices[id] for id in ids), key=lambda each: each.state == "stop")
    return signal, signal.state != "dark"


def move(manager: RouteManager, lever: Lever, wanted: str) -> Order:
    """`wanted` is one of its positions, or an action of its devices. Spent signal levers that
    are in the way are put back first."""
    failure = f"lever {lever.number} is locked"
    if not lever.works:
        return Order(f"lever {lever.number} does not move", impossible="it is spare")
    signals = family(manager.station, lever) == "signal"
    if signals and wanted in (*lever.sides, "clear", "shunt"):
        now = _signal_position(manager, lever)
        if lever.sides and now not in (UPRIGHT, wanted):
            return Order(failure, impossible=f"it stands {now}, and must go upright first")
        order = manager.clear(*_asks(lever, wanted))
        order.failure = f"{failure}: {order.failure}"
        if manager.frame.levers and order.lever_moves:
            chain = [route for route in [manager.lying(*_asks(lever, wanted))] if route]
            order.lever_moves = [partial(manager.frame.pull, chain, by=lever.number)]
        return order
    order = Order(failure)
    back = signals and wanted in (UPRIGHT, "stop")
    for id in lever.works:
        if back and not _pulled_for(manager, id):
            continue
        part = manager.work(id, "stop" if wanted == UPRIGHT else wanted)
        order.steps += [step for step in part.steps if step not in order.steps]
        order.lever_moves += part.lever_moves
        order.effects += part.effects
        order.impossible = order.impossible or part.impossible
    if back and (own := manager.frame.levers.get(lever.number)):
        order.lever_moves.append(partial(manager.frame.move, own, "put-back"))
    return order


def _asks(lever: Lever, wanted: str) -> tuple[tuple[str, ...], str | None]:
    """The signals among which a pull chooses, and the kind of route if it says."""
    return lever.sides.get(wanted, lever.works), SHUNT if wanted == SHUNT else None


def throw(manager: RouteManager, lever: Lever, wanted: str) -> Order:
    """Move one lever and nothing else, if the other levers let it."""
    order, own = move(manager, lever, wanted), manager.frame.levers.get(lever.number)
    wanted = ACTION_SYNONYMS.get(wanted, wanted)
    if own is None or wanted not in positions(manager.station, lever):
        return order
    failure = f"lever {lever.number} is locked"
    if isinstance(own, SignalLever) and own.route and wanted != own.table.initial:
        if wanted == own.shown:
            return Order(failure)
        return Order(failure, impossible=f"it stands at {own.shown}, and must be put back first")
    trigger, locking = lever_move(manager, lever, wanted)
    order.lever_moves = [partial(manager.frame.move, own, trigger)] if trigger else []
    if locking is not None and (held := holders(locking)):
        order.failure = failure
        order.impossible = _held_by(lever, held)
        order.blocked_by = tuple(dict.fromkeys(id for each in held for id in each.blames()))
    return order


def _held_by(lever: Lever, held: Sequence[FrameLever]) -> str:
    return f"{lever.number} is held by " + ", and by ".join(each.describe() for each in held)


def name_holders(manager: RouteManager, lever: Lever, wanted: str, order: Order) -> None:
    """Open the refusal of a `move` with the signal levers that hold it, but for spent ones."""
    wanted = ACTION_SYNONYMS.get(wanted, wanted)
    if wanted not in positions(manager.station, lever):
        return
    _, locking = lever_move(manager, lever, wanted)
    held = holders(locking) if locking is not None else ()
    if pulled := [e for e in held if isinstance(e, SignalLever) and not manager.frame.spent(e)]:
        order.failure = f"lever {lever.number} is locked: {_held_by(lever, pulled)}"


def lever_move(manager: RouteManager, lever: Lever, wanted: str) -> tuple[str, Guard | None]:
    """The trigger that takes a lever's own machine to a position, and the locking on that."""
    own = manager.frame.levers.get(lever.number)
    if isinstance(own, DeviceLever) and wanted != own.state:
        return wanted, own.free(wanted)
    if isinstance(own, SignalLever) and wanted == own.table.initial:
        return "put-back", None
    if isinstance(own, SignalLever) and (route := manager.lying(*_asks(lever, wanted))):
        return f"pull/{route.id}", own.released(route.id)
    return "", None


def _pulled_for(manager: RouteManager, id: str) -> Route | None:
    """The route for which a signal's lever is over. It stays over for automatic working.

    A dwarf that a train route has cleared answers to that route's lever, not to its own.
    """
    for route in manager.plant.routes_from(id):
        if route.state in CANCELLABLE:
            return route
    return manager.fleeted.get(id)


def in_the_way(manager: RouteManager, lever: Lever, wanted: str) -> int:
    """The number of a spent lever that must be put back before this throw, or 0."""
    frame, own = manager.frame, manager.frame.levers.get(lever.number)
    if own is None or wanted not in positions(manager.station, lever):
        return 0
    if frame.spent(own) and wanted != own.table.initial:
        return own.number
    _, locking = lever_move(manager, lever, wanted)
    held = holders(locking) if locking is not None else ()
    return next((each.number for each in held if frame.spent(each)), 0)
