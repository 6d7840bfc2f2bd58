"""What is said of a command that is accepted, but does nothing or is likely to be a mistake."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING

from machines.dispatch.routes_ahead import look_ahead
from machines.logic.orders import Order
from machines.routes.chains import starts_at
from machines.routes.route import Route
from machines.shift.timetable import either

if TYPE_CHECKING:
    from machines.shift.shift import Shift


def as_it_is(shift: Shift, id: str, action: str) -> str:
    if action == "auto":
        return f"{id} already works automatically"
    if action == "manual":
        return f"{id} was not set to work automatically"
    if action in ("local", "central"):
        return f"{id} is already worked {'locally' if action == 'local' else 'from the cabin'}"
    return shift.plant.devices[id].describe()


def nothing_to_cancel(shift: Shift, place: str) -> str:
    routes = shift.plant.routes.values()
    named = (r for r in routes if place in (r.id, *r.row.via) or starts_at(r.row, place))
    route = next((route for route in named if route.state != "free"), None)
    if route is None:
        is_route = place in shift.plant.routes
        return f"route {place} is free" if is_route else f"no route is set from {place}"
    if route.shown != "occupied":
        return f"{route.describe()}, and will free itself"
    tracks = {way.edge.stretch for way in route.row.ways}
    for train in shift.field.railway.trains.values():
        if not tracks.isdisjoint(train.stretches):
            return f"{train.id} has entered {route.title}, which is released behind it"
    return f"{route.describe()} that it did not see leave. 'release {route.id}' frees it"


def misrouting(shift: Shift, order: Order) -> str:
    """If the routes that it has just set lead a train away from where it is booked."""
    if not (crews := shift.field.traffic.crews):
        return ""
    routes = {d for d, trigger in order.steps if isinstance(d, Route) and trigger != "cancel"}
    for train, crew in crews.items() if routes else ():
        moves = crew.moves[crew.stage + crew.arrived :]
        if not train.ways or not moves or crew.arrived or not crew.booking.timetabled:
            continue
        ahead = look_ahead(shift.plant, train)
        move = next((move for move in moves if move.stops), moves[-1])
        if not routes.isdisjoint(ahead.routes) and crew.journeys.cost(ahead.ways, move) == inf:
            return f"{train.id} is booked for {either(move.places)}, and this does not lead there."
    return ""
