"""Put the control table together: what is derived, with what the file writes laid over it."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from stations import limits
from stations.errors import Problem, suggest
from stations.model import Station
from stations.reading.fields import Options, Reading
from stations.table.conflicts import TooManyConflictsError, derive_conflicts
from stations.table.derive import derived_paths, derived_routes, route_along
from stations.table.paths import route_kinds, trace
from stations.table.route import TRAIN, Route
from stations.units import fold

_COLUMNS = ("sections", "points", "flank", "overlap")


def assemble_table(station: Station, reading: Reading) -> None:
    drawing = station.options.place_of("drawing")
    paths = list(islice(derived_paths(station), limits.ROUTES + 1))
    if max(len(paths), len(station.options["routes"])) > limits.ROUTES:
        reading.report(drawing, f"the drawing gives more than {limits.ROUTES:,} routes")
        return
    derived = {fold(route.id): route for route in (route_along(station, *each) for each in paths)}
    routes = dict(derived) if station.working["derive-routes"] else {}
    written: dict[Route, Options] = {}
    for id, options in station.options["routes"].items():
        route = _written_route(station, id, options, derived.get(fold(id)), reading)
        if route is None:
            continue
        # A written route takes the place of the derived one between the same ends.
        if (twin := routes.get(fold(route.id))) and twin not in written:
            del routes[fold(route.id)]
        if not options["omit"]:
            route.id = id if options["entry"] else route.id
            routes[fold(route.id)] = route
            written[route] = options
    station.routes = {route.id: route for route in routes.values()}
    try:
        excluded = derive_conflicts(routes.values())
    except TooManyConflictsError:
        reading.report(
            drawing, f"more than {limits.CONFLICTS:,} pairs of routes exclude each other"
        )
        return
    for id, conflicts in excluded.items():
        station.routes[id].conflicts = conflicts
    for route, options in written.items():
        _overwrite(station, route, options, routes, reading)
    for route in routes.values():
        place = (written.get(route) or station.devices[route.entry].options).place
        if not route.sections:
            cause = f"route {route.id} has no track circuit, so no train could put its signal back"
            reading.report(place, cause, f"Name a section beyond {route.entry}.")
        if fold(route.id) in reading.ids:
            reading.report(place, f"'{route.id}' names both a route and a device", "Rename one.")


def _written_route(
    station: Station, id: str, options: Options, derived: Route | None, reading: Reading
) -> Route | None:
    entry = options["entry"] or (derived and derived.entry)
    exit = options["exit"] or (derived and derived.exit)
    if not entry or not exit:
        fix = suggest(id, (route.id for route in derived_routes(station)))
        cause = f"no route '{id}' is derived, and it has no 'entry' and 'exit' of its own"
        reading.report(options.place, cause, fix)
        return None
    kind = options["kind"] or (
        derived.kind if derived else (*route_kinds(station, entry), TRAIN)[0]
    )
    lie = options["points"] if "points" in options.written or not derived else derived.points
    if path := trace(station, entry, exit, lie):
        return route_along(station, entry, kind, path)
    # Points that lead elsewhere are kept as written, for `check` and the proof to show up.
    for route in derived_routes(station):
        if (route.entry, route.exit, route.kind) == (entry, exit, kind):
            return route
    cause = f"no track leads from {entry} to {exit} with the points as written"
    reading.report(options.place, cause, "List each facing point that must lie reverse.")
    return None


def _overwrite(
    station: Station, route: Route, options: Options, routes: dict[str, Route], reading: Reading
) -> None:
    route.source_id = options["source-id"]
    given = {column: options[column] for column in _COLUMNS if column in options.written}
    if "conflicts" in options.written:
        for name in options["conflicts"]:
            if fold(name) not in routes:
                fix = suggest(name, station.routes)
                reading.report(options.place_of("conflicts"), f"there is no route '{name}'", fix)
        names = map(fold, options["conflicts"])
        given["conflicts"] = tuple(routes[name].id for name in names if name in routes)
    for column, value in given.items():
        ours, theirs = _entries(getattr(route, column)), _entries(value)
        changes = [f"leaves out {each}" for each in ours if each not in theirs]
        changes += [f"adds {each}" for each in theirs if each not in ours]
        if column == "sections" and not changes and ours != theirs:
            changes = ["has another order"]
        if changes:
            cause = f"route {route.id} differs from the derived table: {column} "
            station.warnings.append(Problem(options.place_of(column), cause + ", ".join(changes)))
        setattr(route, column, value)


def _entries(column: Iterable[str]) -> list[str]:
    if isinstance(column, dict):
        return [f"{id} {position}" for id, position in column.items()]
    return list(column)
