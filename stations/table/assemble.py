"""Put the control table together: what is derived, with what the file writes laid over it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from stations import limits
from stations.errors import Problem, suggest
from stations.model import Station
from stations.reading.declarations import check_id
from stations.reading.fields import Reading
from stations.schema import RouteOptions
from stations.table.conflicts import derive_conflicts
from stations.table.derive import derived_paths, route_along, route_id
from stations.table.direction import opposed_routes
from stations.table.paths import Path, route_kinds, trace
from stations.table.route import TRAIN, RouteSpec
from stations.units import fold

# The signal, kind and path of each derived route, by its folded id.
Derived = dict[str, tuple[str, str, Path]]


def assemble_table(station: Station, reading: Reading) -> None:
    try:
        _assemble(station, reading)
    except limits.PastLimitError as error:
        fix = "Set 'other-ways: no', and write those that are wanted under 'routes'."
        place = station.options.place_of("drawing")
        reading.report(place, str(error), fix if station.working.other_ways else "")


def _paths(station: Station, pieces: limits.Allowance) -> Derived:
    if len(station.options.routes) > limits.ROUTES:
        raise limits.PastLimitError(f"more than {limits.ROUTES:,} routes are written")
    found, routes = {}, limits.Allowance(limits.ROUTES, "the drawing gives more than {} routes")
    left_out = {}
    for signal, kind, path in derived_paths(station):
        if path.other and not station.working.other_ways:
            left_out[signal, path.ways] = signal, kind, path
            continue
        routes.spend()
        pieces.spend(len(path.ways))
        found[fold(route_id(station, signal, kind, path))] = signal, kind, path
    station.other_ways = [(signal, path.exit, path.ways) for signal, _, path in left_out.values()]
    return found


def _assemble(station: Station, reading: Reading) -> None:
    cause = "the routes pass more than {} pieces of track in all"
    pieces = limits.Allowance(limits.ROUTE_PIECES, cause)
    derived = _paths(station, pieces)
    wanted = derived if station.working.derive_routes else {}
    routes = {id: route_along(station, *each) for id, each in wanted.items()}
    # Version 0.1 had none of these routes. A file that knows nothing of them must still open,
    # and its written conflicts must still be safe.
    later = {route for route in routes.values() if route.ends_open}
    written: dict[RouteSpec, RouteOptions] = {}
    for id, options in station.options.routes.items():
        route = _written_route(station, id, options, derived, pieces, reading)
        if route is None:
            continue
        twin = routes.get(fold(route.id))
        twin = None if twin in written else twin
        route.id = id if options.entry else route.id
        added = twin is not None and fold(twin.id) != fold(route.id) and not options.omit
        if twin and (not added or twin.ways == route.ways):
            del routes[fold(twin.id)]
        if not options.omit:
            routes[fold(route.id)] = route
            written[route] = options
        if twin and added:
            # Of two routes over the same track, the first is the one that a signal clears.
            routes[fold(twin.id)] = twin
            later.add(twin)
    unusable = {route for route in later if not route.sections or fold(route.id) in reading.ids}
    routes = {id: route for id, route in routes.items() if route not in unusable}
    if station.working.direction_lock:
        for route, others in opposed_routes(routes.values()).items():
            route.opposed = tuple(other.id for other in others)
    station.routes = {route.id: route for route in routes.values()}
    for id, conflicts in derive_conflicts(routes.values()).items():
        station.routes[id].conflicts = conflicts
    for route, options in written.items():
        kept = [id for id in route.conflicts if station.routes[id] in later]
        _overwrite(station, route, options, routes, kept, reading)
    for route in routes.values():
        place = (written.get(route) or station.devices[route.entry]).place
        if not route.sections:
            cause = f"route {route.id} has no track circuit, so no train could put its signal back"
            reading.report(place, cause, f"Name a section beyond {route.entry}.")
        if fold(route.id) in reading.ids:
            reading.report(place, f"'{route.id}' names both a route and a device", "Rename one.")


def _written_route(
    station: Station,
    id: str,
    options: RouteOptions,
    derived: Derived,
    pieces: limits.Allowance,
    reading: Reading,
) -> RouteSpec | None:
    entry, kind, twin = derived.get(fold(id), ("", "", None))
    entry, exit = options.entry or entry, options.exit or (twin and twin.exit)
    if not entry or not exit:
        ids = (route_id(station, *each) for each in derived.values())
        cause = f"no route '{id}' is derived, and it has no 'entry' and 'exit' of its own"
        reading.report(options.place, cause, suggest(id, ids))
        return None
    if options.entry:
        check_id(id, options.place, reading)
    kind = options.kind or kind or (*route_kinds(station, entry), TRAIN)[0]
    lie = options.points if "points" in options.written or not twin else twin.points
    if path := trace(station, entry, exit, lie, pieces):
        if twin and path.exit == twin.exit:
            path = replace(twin, ways=path.ways, points=path.points)
        return route_along(station, entry, kind, path)
    # Points that lead elsewhere are kept as written, for `check` and the proof to show up.
    found = derived.get(fold(route_id(station, entry, kind, Path((), {}, exit))))
    if found and found[:2] == (entry, kind):
        pieces.spend(len(found[2].ways))
        return route_along(station, *found)
    cause = f"no track leads from {entry} to {exit} with the points as written"
    reading.report(options.place, cause, "List how each of its points must lie.")
    return None


def _overwrite(
    station: Station,
    route: RouteSpec,
    options: RouteOptions,
    routes: dict[str, RouteSpec],
    kept_conflicts: list[str],
    reading: Reading,
) -> None:
    route.source_id = options.source_id
    columns: dict[str, Iterable[str]] = {
        "sections": options.sections,
        "points": options.points,
        "flank": options.flank,
        "overlap": options.overlap,
    }
    given = {column: value for column, value in columns.items() if column in options.written}
    if "conflicts" in options.written:
        for name in options.conflicts:
            if fold(name) not in routes:
                fix = suggest(name, station.routes)
                reading.report(options.place_of("conflicts"), f"there is no route '{name}'", fix)
        names = map(fold, options.conflicts)
        listed = [routes[name].id for name in names if name in routes]
        given["conflicts"] = (*listed, *(id for id in kept_conflicts if id not in listed))
    for column, value in given.items():
        ours, theirs = _entries(getattr(route, column)), _entries(value)
        differences = {
            "leaves out": [each for each in ours if each not in theirs],
            "adds": [each for each in theirs if each not in ours],
        }
        changes = [f"{verb} {', '.join(which)}" for verb, which in differences.items() if which]
        if column == "sections" and not changes and ours != theirs:
            changes = ["has another order"]
        if changes:
            cause = f"route {route.id} differs from the derived table: {column} "
            station.warnings.append(Problem(options.place_of(column), cause + "; ".join(changes)))
        setattr(route, column, value)


def _entries(column: Iterable[str]) -> list[str]:
    if isinstance(column, dict):
        return [f"{id} {position}" for id, position in column.items()]
    return list(column)
