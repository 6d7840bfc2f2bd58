"""Drawings that are legal, but lock or run otherwise than they look."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice

from stations.conditions import tests
from stations.drawing.hyphens import hyphenated_signals
from stations.errors import Problem, listing
from stations.graph import Cell, Node, Stretch, Way
from stations.model import Station
from stations.table.direction import automatic_on_two_way_track, opposed_routes
from stations.table.route import TRAIN, RouteSpec
from stations.units import show_length

_MOST_PAIRS = 6


def drawing_warnings(station: Station) -> Iterator[Problem]:
    yield from _shared_circuits(station)
    yield from _points_in_platforms(station)
    yield from _unprotected_points(station)
    yield from _ways_left_out(station)
    yield from _unlocked_single_lines(station)
    yield from _routes_always_set(station)
    yield from _own_overlaps(station)
    yield from (problem for problem, _ in hyphenated_signals(station.drawing))
    yield from _doubled_routes(station)


def _cells(route: RouteSpec) -> set[Cell]:
    return {way.end.cell for way in route.ways if way.end.kind != "joint"} | {
        cell for way in route.ways for cell in way.edge.cells
    }


def _shared_circuits(station: Station) -> Iterator[Problem]:
    """Two train routes that touch nowhere, and would run together but for one circuit."""
    users: dict[Stretch, dict[tuple[Way, ...], RouteSpec]] = {}
    for route in (route for route in station.routes.values() if route.kind == TRAIN):
        inside: dict[Stretch, list[Way]] = {}
        for way in route.ways:
            inside.setdefault(way.edge.stretch, []).append(way)
        for stretch, ways in inside.items():
            users.setdefault(stretch, {}).setdefault(tuple(ways), route)
    for stretch, routes in users.items():
        pairs = (pair for pair in combinations(routes.values(), 2) if _independent(*pair))
        named = [" and ".join(sorted(r.id for r in pair)) for pair in islice(pairs, _MOST_PAIRS)]
        if stretch.detected and named:
            cause = f"section {stretch.name} takes in separate lines, so routes that share no rail"
            cause += f" exclude each other: {'; '.join(named)}"
            fix = "Part them with a joint, '|'. A slope between two junctions is parted only if"
            fix += " the track at both its ends is named, or at neither."
            yield Problem(station.devices[stretch.name].place, cause, fix)


def _independent(first: RouteSpec, second: RouteSpec) -> bool:
    settings = second.settings
    agree = all(settings.get(id, lie) == lie for id, lie in first.settings.items())
    return first.entry != second.entry and agree and _cells(first).isdisjoint(_cells(second))


def _points_in_platforms(station: Station) -> Iterator[Problem]:
    held: dict[Stretch, list[str]] = {}
    for id, node in station.track.points.items():
        if node.stretch.berth and node.stretch.detected and node.kind == "point":
            held.setdefault(node.stretch, []).append(id)
    for stretch, ids in held.items():
        points = f"point{'s' if ids[1:] else ''} {', '.join(ids)}"
        cause = f"{stretch.name} takes in {points}, so a train that stands there shuts every way"
        cause += f" over {'them' if ids[1:] else 'it'}"
        fix = f"Put a joint, '|', between {stretch.name} and {points}."
        yield Problem(station.devices[stretch.name].place, cause, fix)


def _first_junction(station: Station, first: Way) -> Node | None:
    """The point or diamond that a train comes to by this way before any stop signal."""
    for way in first.plain_run():
        if station.stop_signals(way) or way.end.kind == "scotch":
            return None
        if way.end.kind in ("point", "diamond"):
            return way.end
    return None


def _unprotected_points(station: Station) -> Iterator[Problem]:
    track = station.track
    starts = [(id, end.ways[0]) for id, ends in track.lines.items() for end in ends if end.arrivals]
    # A train that has run up to a buffer stop has to come out again.
    lasts = (route.ways[-1] for route in station.routes.values() if route.kind == TRAIN)
    starts += [(way.edge.stretch.name, way.back) for way in lasts if way.end.kind == "buffer"]
    for name, way in dict.fromkeys(starts):
        if node := _first_junction(station, way):
            what = f"point {node.name}" if node.name else "this diamond"
            place = station.drawing.sheet.place(node.cell)
            place = station.devices[node.name].place if node.name else place
            fix = "Put a signal before it."
            if way.start.kind == "end":
                fix += f" If trains only leave by {name}, end its track in an arrow, '<' or '>'."
            yield Problem(place, f"trains from {name} reach {what} with no signal", fix)


def _ways_left_out(station: Station) -> Iterator[Problem]:
    if "other-ways" in station.working.written or not station.working.derive_routes:
        return
    found: dict[RouteSpec, str] = {}
    for signal, exit, ways in station.other_ways:
        routes = [route for route in station.routes_from.get(signal, ()) if route.exit == exit]
        if routes and not any(route.ways == ways[: len(route.ways)] for route in routes):
            parting = next(way for way in ways if way not in routes[0].ways).start.name
            found.setdefault(routes[0], f"{routes[0].id} at point {parting}")
    if found:
        listed = listing(list(found.values()))
        cause = f"a second way to the same exit leaves {listed}, and is left out of the table"
        fix = "Add 'other-ways: yes' under 'working', or 'no' if that is meant."
        yield Problem(station.devices[next(iter(found)).entry].place, cause, fix)


def _unlocked_single_lines(station: Station) -> Iterator[Problem]:
    if "direction-lock" in station.working.written:
        return
    told: set[str] = set()
    for route, others in opposed_routes(station.routes.values(), blocks=1).items():
        for other in (other for other in others if other.id not in route.conflicts):
            if told.isdisjoint(sections := (*route.sections, *other.sections)):
                cause = f"{route.id} and {other.id} can be set together, and bring two trains face"
                cause += " to face on a single line"
                fix = "Add 'direction-lock: yes' under 'working', or 'no' if that is meant."
                yield Problem(station.devices[route.entry].place, cause, fix)
            told.update(sections)


def _routes_always_set(station: Station) -> Iterator[Problem]:
    """An automatic signal sets its route again at once, so what that excludes gets no turn."""
    two_way = set(automatic_on_two_way_track(station))
    loops = any(stretch.berth for stretch in station.track.stretches)
    locked, exits = station.working.direction_lock, {r.exit for r in station.routes.values()}
    following = {r.entry for r in two_way if locked and (r.approach_detected or r.entry in exits)}
    following |= {route.exit for route in station.routes.values() if route.opposed}
    for id, condition in station.automatic_signals.items():
        if id in following or not all(t.wanted and t.state == "clear" for t in tests(condition)):
            continue
        for route in filter(_is_whole, station.routes_from.get(id, ())):
            others = (station.routes[other] for other in route.conflicts)
            shut = [other.id for other in others if _is_whole(other)]
            if route in two_way and route.exit in station.track.lines and loops:
                shut.append(f"trains from {route.exit}")
            if not shut:
                continue
            cause = f"{id} clears by itself, so {route.id} is always set and shuts out"
            fix = f"Take 'automatic' off {id}"
            if not route.approach_detected:
                fix += ", or give the track before it a circuit"
            elif route in two_way:
                fix += ", or add 'direction-lock: yes' under 'working'"
            else:
                fix += f", or make it '{route.approach[0]} is occupied'"
            yield Problem(station.devices[id].place, f"{cause} {listing(shut)}", f"{fix}.")
            break


def _is_whole(route: RouteSpec) -> bool:
    return route.kind == TRAIN and not route.cut_short


def _own_overlaps(station: Station) -> Iterator[Problem]:
    """On a ring or a reversing loop, the overlap may come round to the train itself."""
    lengths = (service.length or 0.0 for service in station.options.timetable if service.train)
    longest = max((station.options.trains.length, *lengths))
    for route in (route for route in station.routes.values() if route.overlap):
        room = 0.0
        for way in station.track.posts[route.entry].back.plain_run():
            if room >= longest:
                break
            if (name := way.edge.stretch.name) in route.overlap:
                train = f"a train of {show_length(longest)}" if room else "a train"
                cause = f"{train} that waits at {route.entry} stands in {name}, the overlap of"
                cause += f" {route.id}, so the signal can never clear for it"
                fix = f"Add a joint or a signal beyond {route.exit}, or shorten 'overlap'."
                yield Problem(station.devices[route.entry].place, cause, fix)
                break
            room += way.edge.length


def _doubled_routes(station: Station) -> Iterator[Problem]:
    first: dict[object, RouteSpec] = {}
    written = station.options.routes
    for route in station.routes.values():
        twin = first.setdefault((route.entry, route.kind, route.ways), route)
        if twin.id in written and route.id not in written:
            cause = f"route {twin.id} runs over the same track as the derived {route.id}"
            fix = f"To have it alone, add '{route.id}: {{omit: yes}}'."
            yield Problem(written[twin.id].place, cause, fix)
