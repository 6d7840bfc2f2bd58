"""What protects a route from the side and beyond its end: flank devices and the overlap."""

from __future__ import annotations

from stations.graph import NORMAL, Way, opposite
from stations.model import Station
from stations.table.route import RouteSpec


def _agrees(station: Station, route: RouteSpec, id: str, position: str) -> bool:
    settings = route.settings
    return all(settings.get(other, position) == position for other in station.coupled[id])


def add_overlap(station: Station, route: RouteSpec, last: Way) -> None:
    """Track beyond the exit signal, to the set length or to a facing point, which stays free."""
    ways: list[Way] = []
    distance = 0.0
    for way in last.exits()[0][0].plain_run() if last.exits() else ():
        stretch = way.edge.stretch
        if not stretch.detected or stretch.name in route.sections:
            break
        ways.append(way)
        distance += way.edge.length
        exits = way.exits()
        if len(exits) != 1 or way.end.kind == "scotch":
            break
        if position := exits[0][1]:
            if not _agrees(station, route, way.end.name, position):
                break
            for id in station.coupled[way.end.name]:
                if id not in route.points:
                    route.overlap_points[id] = position
        if way.end.kind == "joint" and distance >= (station.working.overlap or 0.0):
            break
    route.overlap_ways = tuple(ways)
    route.overlap = tuple(dict.fromkeys(way.edge.stretch.name for way in ways))


def add_flank(station: Station, route: RouteSpec) -> None:
    """From each side entry, search outward for the nearest thing that can keep a vehicle out."""
    own = {way.edge for way in route.ways}
    signals: dict[str, None] = {}
    for way in route.ways:
        section = route.held_with.get(way.end.name) or way.edge.stretch.name
        junction = way.end.kind in ("point", "diamond")
        outward = [side for side in way.end.ways if junction and side.edge not in own]
        for side in outward:
            for id in _protect(station, route, side, signals):
                if id not in route.points or route.step_of(id) < route.step_of(section):
                    route.held_with[id] = section
            if _open_ended(station, route, side):
                onward = [after for after, _ in side.exits()]
                outward += [w for w in onward if w.edge not in own and w not in outward]
    route.flank_signals = tuple(id for id in signals if id not in (route.entry, *route.via))


def _facing_inward(station: Station, side: Way) -> list[str]:
    exits = side.exits()
    return station.stop_signals(exits[0][0].back) if len(exits) == 1 else []


def _turning_away(station: Station, route: RouteSpec, side: Way) -> str | None:
    """The position in which the point or scotch block at the end of a way protects, if any."""
    exits = side.exits()
    if len(exits) != 1 or exits[0][1] is None or side.inside_junction:
        return None
    position = NORMAL if side.end.kind == "scotch" else opposite(exits[0][1])
    # Reversing a crossover would only open another way in, and shut the track beside it.
    crossover = len(station.coupled[side.end.name]) > 1
    if crossover and position != NORMAL and side.end.name not in route.settings:
        return None
    return position if _agrees(station, route, side.end.name, position) else None


def _open_ended(station: Station, route: RouteSpec, side: Way) -> bool:
    return not _facing_inward(station, side) and not _turning_away(station, route, side)


def _protect(station: Station, route: RouteSpec, side: Way, signals: dict[str, None]) -> list[str]:
    if facing := _facing_inward(station, side):
        signals.update(dict.fromkeys(facing))
        return [id for id in facing if id not in route.via]
    if position := _turning_away(station, route, side):
        ids = [id for id in station.coupled[side.end.name] if id not in route.points]
        route.flank.update(dict.fromkeys(ids, position))
        # One of the route's own points may also guard a flank further on.
        return list(dict.fromkeys([*ids, side.end.name]))
    return []
