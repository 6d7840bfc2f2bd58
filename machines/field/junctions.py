"""How a driver takes points, gates and diamond crossings that no signal protects."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.field.motion import SHORT_OF, Target
from machines.field.track_hazards import point_title
from stations.graph import Way
from stations.units import SECOND

if TYPE_CHECKING:
    from machines.field.lookout import Lookout
    from machines.field.train import Train

_AT_IT = SHORT_OF + 0.6  # metres from a diamond, within which he has drawn up to it
_AT_THE_BLADES = 0.3


def come_to_point(view: Lookout, way: Way, distance: float, joint: float | None) -> bool:
    """True if he must stop. `joint` is how far off its stretch begins, unless he is in that."""
    node = way.end
    view.driver.watching.add(node.name)
    if not view.railway.lies_for(way):
        reason = point_title(node)
        if len(exits := way.exits()) == 1:
            view.driver.point_ahead, view.driver.lie_wanted = node.name, exits[0][1] or ""
        if joint is not None and node.stretch.detected:
            view.stop(joint, reason)  # On its circuit he would lock it against himself.
        return view.stop(distance, reason)
    _keep_able_to_stop(view, way, distance, joint)
    return False


def come_to_gates(view: Lookout, way: Way, distance: float, joint: float | None) -> bool:
    """Nothing but his own eyes says that the road is shut. True if he must stop."""
    road = view.railway.road.crossings[way.end.name]
    view.driver.watching.update(road.spec.barriers)
    if road.open_barriers:
        return view.stop(distance, f"{road.open_barriers[0]} to come down")
    _keep_able_to_stop(view, way, distance, joint)
    return False


def _keep_able_to_stop(view: Lookout, way: Way, distance: float, joint: float | None) -> None:
    """Until he is on its circuit, or at it, what ends this way may yet be moved."""
    safe_from = joint if way.end.stretch.detected else distance - way.edge.length
    if (
        safe_from is not None
        and 0 < safe_from < distance - view.station.margin
        and not _held(view, way)
    ):
        view.targets.append(Target(distance - _AT_THE_BLADES * view.station.margin, 0.0))


def come_to_diamond(view: Lookout, way: Way, distance: float) -> bool:
    """He draws up to it, and crosses when nobody else is doing so. True if he must stop."""
    if _held(view, way):
        return False
    railway, driver = view.railway, view.driver
    own = (way.back, way.exits()[0][0])
    across = [each.back for each in way.end.ways if each not in own]
    routes = [r for r in railway.routes_over.get(way.edge.stretch, ()) if set(across) & {*r.ways}]
    driver.watching.update(route.id for route in routes)
    if route := next((each for each in routes if not railway.enquiry.is_free(each)), None):
        return view.stop(distance, f"route {route.id}, which crosses in front")
    if distance > _AT_IT * view.station.margin:
        return view.stop(distance, "a look at the crossing")
    for other in railway.occupancy.trains_on(each.edge for each in across):
        if not other.phase.standing and _is_at(other, across):
            view.wait = SECOND
            return view.stop(distance, f"{other.id} to cross")
    return False


def _is_at(train: Train, approaches: list[Way]) -> bool:
    way, start = train.ways[-1]
    return (
        way in approaches
        and start + way.edge.length - train.head <= _AT_IT * train.railway.station.margin
    )


def _held(view: Lookout, way: Way) -> bool:
    """His own route still locks it."""
    return view.driver.route_holds(way.edge.stretch)
