"""Routes that have lost sight of their train, and that need the emergency release."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.field.train import Train
from machines.routes.route import Route

if TYPE_CHECKING:
    from machines.shift.shift import Shift


def stranded_routes(shift: Shift) -> list[Route]:
    """Only those that a signaller who looked along the track could safely release."""
    trains = shift.field.railway.trains.values()
    return [
        route
        for route in shift.plant.routes.values()
        if route.state != "free"
        and route.passage.alarm()
        and not any(_needs_it(train, route) for train in trains)
    ]


def _needs_it(train: Train, route: Route) -> bool:
    """One that stands at the far end does not, provided that the last circuit shows it there."""
    track = [way.edge.stretch for way in route.row.ways]
    under = [stretch for stretch in track if stretch in train.stretches]
    if train.speed:
        return bool(under) or train.driver.signal_ahead == route.row.entry
    last = route.last_section
    names = [stretch.name for stretch in track]
    if not under or last.id not in names:
        return bool(under)
    unseen = under[0].name == last.id and last.shown != "occupied"
    return unseen or track.index(under[0]) < names.index(last.id)
