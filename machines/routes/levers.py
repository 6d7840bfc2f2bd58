"""Levers. A lever has no state of its own: it stands where its devices were last sent, and it is
locked exactly when their guards would refuse the move."""

from __future__ import annotations

from machines.devices.catalogue import MACHINES
from machines.devices.plant import Apparatus
from machines.logic.orders import Order
from machines.routes.manager import RouteManager
from machines.routes.route import CANCELLABLE, Route
from stations.kinds import POINTS, STOP_SIGNALS, SignalSpec
from stations.model import Lever, Station
from stations.table.route import SHUNT

UPRIGHT = "upright"


def family(station: Station, lever: Lever) -> str:
    """What it works: point, signal, spare, or another kind of device."""
    kind = station.devices[lever.works[0]].kind if lever.works else "spare"
    return "point" if kind in POINTS else "signal" if kind in STOP_SIGNALS else kind


def positions(station: Station, lever: Lever) -> tuple[str, ...]:
    """Where it can stand: the normal position first, then the usual other one."""
    kind = family(station, lever)
    if lever.sides:
        return (UPRIGHT, *lever.sides)
    if kind == "signal":
        spec = station.devices[lever.works[0]]
        if isinstance(spec, SignalSpec):
            return ("stop", "clear", "shunt") if spec.shunt else ("stop", "clear")
        return ("stop", "shunt" if spec.kind == "shunt-signal" else "clear")
    return tuple(MACHINES[kind].lever_positions) if lever.works else ()


def position(manager: RouteManager, lever: Lever) -> str:
    station, choices = manager.station, positions(manager.station, lever)
    if family(station, lever) == "signal":
        for id in lever.works:
            if route := _pulled_for(manager, id):
                side = next((side for side, ids in lever.sides.items() if id in ids), None)
                return side or choices[-1 if route.row.kind == SHUNT else 1]
        return choices[0]
    if not lever.works:
        return "spare"
    device = manager.plant.get(lever.works[0], Apparatus)
    return next(name for name, states in device.lever_positions.items() if device.state in states)


def move(manager: RouteManager, lever: Lever, wanted: str) -> Order:
    """`wanted` is one of its positions, or an action of its devices."""
    failure = f"lever {lever.number} is locked"
    if not lever.works:
        return Order(f"lever {lever.number} does not move", impossible="it is spare")
    signals = family(manager.station, lever) == "signal"
    if signals and wanted in (*lever.sides, "clear", "shunt"):
        now = position(manager, lever)
        if lever.sides and now not in (UPRIGHT, wanted):
            return Order(failure, impossible=f"it stands {now}, and must go upright first")
        order = manager.clear(
            lever.sides.get(wanted, lever.works), SHUNT if wanted == SHUNT else None
        )
        order.failure = f"{failure}: {order.failure}"
        return order
    order = Order(failure)
    for id in lever.works:
        if signals and wanted in (UPRIGHT, "stop") and not _pulled_for(manager, id):
            continue
        part = manager.work(id, "stop" if wanted == UPRIGHT else wanted)
        order.steps += [step for step in part.steps if step not in order.steps]
        order.effects += part.effects
        order.impossible = order.impossible or part.impossible
    return order


def _pulled_for(manager: RouteManager, id: str) -> Route | None:
    """The route for which a signal's lever is over. It stays over for automatic working.

    A dwarf that a train route has cleared answers to that route's lever, not to its own.
    """
    for route in manager.plant.routes_from(id):
        if route.state in CANCELLABLE:
            return route
    return manager.fleeted.get(id)
