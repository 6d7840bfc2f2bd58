"""Follow each TS2 route over the network, as TS2 does."""

from __future__ import annotations

from dataclasses import dataclass, field

from stations.graph import NORMAL, REVERSE
from stations.importers import source_network as net
from stations.importers.source_file import refuse
from stations.importers.station_writer import RouteEntry
from stations.importers.ts2.simulation import POINTS, SIGNAL, SourceRoute
from stations.importers.ts2.track_conversion import TrackConversion

_MOST_STEPS = 500_000


@dataclass(eq=False)
class Ts2RouteEntry(RouteEntry):
    """One with no source is for a signal that works by itself in TS2."""

    items: list[str] = field(default_factory=list)


def source_routes(track: TrackConversion, notes: list[str]) -> list[Ts2RouteEntry]:
    found, steps = [], 0
    for route in track.sim.routes:
        items: dict[str, None] = {}
        try:
            found.append(_follow(track, route, items))
        except ValueError as error:
            notes.append(f"Route {route.id} is left out: {error}.")
        if (steps := steps + len(items)) > _MOST_STEPS:
            refuse(track.sim.file, f"the routes pass more than {_MOST_STEPS:,} items in all")
    return found


def _follow(track: TrackConversion, route: SourceRoute, items: dict[str, None]) -> Ts2RouteEntry:
    sim, points = track.sim, {}
    for id in (route.entry, route.exit):
        if id not in sim.items or sim.items[id].kind != SIGNAL:
            raise ValueError(f"item {id or '(none)'} is not a signal")
    port = sim.joined[route.entry, 1]
    while port != (route.exit, 0):
        item, side = sim.items[port[0]], port[1]
        if item.id in items or len(item.links) == 1:
            raise ValueError(f"its points lead to item {item.id}, and not to signal {route.exit}")
        items[item.id] = None
        onward = 1 - side
        if item.kind == POINTS:
            reverse = route.directions.get(item.id, False) if side == 0 else side == 2
            points[track.elements[item.id].name] = REVERSE if reverse else NORMAL
            onward = 0 if side else 1 + reverse
        port = sim.joined[item.id, onward]
    entry, exit = track.elements[route.entry].name, net.exit_name(track.elements[route.exit])
    id = track.names.take_whole(f"{entry}-{exit}")
    return Ts2RouteEntry(id, entry, exit, route.id, points, items=list(items))


def passed_signals(track: TrackConversion, routes: list[Ts2RouteEntry]) -> set[str]:
    """The signals that routes run past, facing them."""
    found = set()
    for route in routes:
        for before, id in zip(["", *route.items], route.items, strict=False):
            item = track.sim.items[id]
            behind = track.elements.get(item.links[0])
            first = not before and behind is not None and behind.name == route.entry
            if item.kind == SIGNAL and (item.links[0] == before or first):
                found.add(track.elements[id].name)
    return found


def block_routes(track: TrackConversion, taken: set[str]) -> list[Ts2RouteEntry]:
    """For each signal not among `taken` that has plain line ahead, the route along it."""
    found = []
    for element in track.elements.values():
        stop = "BUFFER" in track.sim.items[element.source].signal_type.upper()
        if element.kind != net.SIGNAL or element.name in taken or stop:
            continue
        end = element.runs[net.FRONT].other((element, net.FRONT))
        while end[0].kind == net.DIAMOND or (end[0].kind == net.SIGNAL and end[1] == net.FRONT):
            end = end[0].runs[end[1] ^ 1].other((end[0], end[1] ^ 1))
        if end[0].kind != net.POINT and end[0] is not element:
            exit = net.exit_name(end[0])
            found.append(
                Ts2RouteEntry(track.names.take_whole(f"{element.name}-{exit}"), element.name, exit)
            )
    return found


def paired_points(
    track: TrackConversion, routes: list[Ts2RouteEntry], notes: list[str]
) -> dict[str, str]:
    """Each point's partner, unless a route needs points that would move together to lie apart."""
    pairs: dict[str, str] = {}
    groups: dict[str, list[str]] = {}
    users: dict[str, list[Ts2RouteEntry]] = {}
    for route in routes:
        for point in route.points:
            users.setdefault(point, []).append(route)
    for item in track.sim.items.values():
        if item.kind != POINTS or item.paired in ("", item.id):
            continue
        other, name = track.elements.get(item.paired), track.elements[item.id].name
        cause = "which is not a point"
        if other and other.kind == net.POINT:
            own, theirs = groups.get(name, [name]), groups.get(other.name, [other.name])
            if name in theirs:
                continue
            both = own + theirs
            over = (route for point in min(own, theirs, key=len) for route in users.get(point, ()))
            apart = next(
                (r for r in over if len({r.points.get(p) for p in both} - {None}) > 1), None
            )
            if apart is None:
                pairs[name] = other.name
                groups.update(dict.fromkeys(both, both))
                continue
            cause = f"as route {apart.source} needs them to lie differently"
        notes.append(f"Point {item.id} is not coupled with item {item.paired}, {cause}.")
    return pairs


def add_conflicts(
    track: TrackConversion, routes: list[Ts2RouteEntry], table: dict[str, list[str]]
) -> None:
    """Write out the conflicts of routes over items that exclude each other but make no diamond."""
    users: dict[str, list[Ts2RouteEntry]] = {}
    for route in routes:
        for id in route.items:
            users.setdefault(id, []).append(route)
    known = {id: dict.fromkeys(others) for id, others in table.items()}
    for id, own in users.items():
        crossing = users.get(track.sim.items[id].crosses, ())
        for one, other in ((a, b) for a in own for b in crossing if a is not b):
            if other.id not in known[one.id]:
                known[one.id][other.id] = known[other.id][one.id] = None
    for route in routes:
        if len(known[route.id]) > len(table[route.id]):
            route.conflicts = list(known[route.id])
