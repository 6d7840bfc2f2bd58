"""What calls each point, and what locks it."""

from __future__ import annotations

from machines.devices.point import Lie, Point
from machines.logic.guards import Is
from machines.routes.interlocking import Interlocking
from machines.routes.route import Route
from machines.sheets.conditions import clauses, parts
from machines.sheets.sheet import StationSheet, route_names, with_source
from stations.kinds import AnyPointSpec

_LIES: tuple[Lie, ...] = ("normal", "reverse")
_HEADINGS = (
    "Point",
    "Lever",
    "Locked by sections",
    "Called and locked normal by",
    "Called and locked reverse by",
    "To go normal",
    "To go reverse",
)


def points_sheet(plant: Interlocking, only: str = "") -> StationSheet:
    """Coupled points share a row, since whatever locks one locks them all."""
    station = plant.station
    sheet = StationSheet("Points", _HEADINGS, "The station has no points.")
    sheet.notes = [
        "A route locks a point until the train has passed it: see the control table. A-* is every "
        "route from A. A collar also holds it, and a/b is either state."
    ]
    for group in dict.fromkeys(station.coupled.values()):
        if only and only not in group:
            continue
        points = [plant.get(id, Point) for id in group]
        track = [part for point in points for part in parts(point.track_clear())]
        sections = list(dict.fromkeys(each.id for part in track for each in part.reads()))
        calls: dict[str, list[str]] = {}
        also: dict[str, list[str]] = {}
        for lie in _LIES:
            asked = dict.fromkeys(part for point in points for part in parts(point.free(lie)))
            # A route that needs it this way lets it move while that route is being set.
            routes = [p for p in asked if isinstance(p, Is) and isinstance(p.device, Route)]
            calls[lie] = list(dict.fromkeys(p.device.id for p in routes if "setting" in p.states))
            told = {*track, *routes}
            also[lie] = clauses(part for part in asked if part not in told)
        numbers = [n for n, lever in station.levers.items() if group[0] in lever.works]
        sheet.groups.append(
            [
                (
                    " ".join(group),
                    " ".join(map(str, numbers)),
                    " ".join(sections),
                    *(route_names(station, calls[lie]) for lie in _LIES),
                    *("; ".join(also[lie]) for lie in _LIES),
                )
            ]
        )
        facts = {"levers": numbers, "locked_by": sections, "called_by": calls, "also_needs": also}
        for id in group:
            record = {"id": id, "section": station.track.points[id].stretch.section}
            record = with_source(record, station.spec(id, AnyPointSpec).source_id)
            sheet.records.append(record | {"coupled": group} | facts)
    return sheet
