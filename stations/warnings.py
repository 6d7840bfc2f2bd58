"""What is legal in a station but probably not what its author meant."""

from __future__ import annotations

from collections.abc import Iterator

from stations.drawing_warnings import drawing_warnings
from stations.errors import Place, Problem
from stations.graph import Edge
from stations.kinds import POINTS, STOP_SIGNALS, PointSpec
from stations.model import Station
from stations.surroundings import open_line
from stations.table.paths import is_fixed
from stations.table.route import TRAIN
from stations.timetable_warnings import timetable_warnings


def find_warnings(station: Station) -> list[Problem]:
    """Every warning about a station, those from reading it included."""
    found = [
        *station.warnings,
        *drawing_warnings(station),
        *timetable_warnings(station),
        *_unreached(station),
        *_idle_devices(station),
        *_gaps_before_berths(station),
        *_gaps_at_signals(station),
    ]
    return sorted(set(found))


def _place(station: Station, edge: Edge) -> Place:
    cells = edge.cells or (edge.ways[0].start.cell,)
    return station.drawing.sheet.place(cells[len(cells) // 2])


def _trap_roads(station: Station) -> Iterator[Edge]:
    """Where a point turns a runaway off to a buffer stop. No route is meant to go there."""
    for spec in station.specs(PointSpec):
        run = list(station.track.points[spec.id].ways[1].plain_run())
        bare = all(way.edge.stretch is run[0].edge.stretch for way in run)
        if spec.normal == "turnout" and run[-1].end.kind == "buffer" and bare:
            yield from (way.edge for way in run)


def _unreached(station: Station) -> Iterator[Problem]:
    if not station.routes:
        return
    used = {way.edge for route in station.routes.values() for way in route.ways}
    used |= {*open_line(station), *_trap_roads(station)}
    # The way that was left out has a warning of its own, with the right mend.
    if "other-ways" not in station.working.written and station.working.derive_routes:
        used |= {way.edge for _, _, ways in station.other_ways for way in ways}
    told = set()
    for edge in sorted(station.track.edges, key=lambda each: -len(each.cells)):
        if edge not in used and edge.cells and edge.stretch not in told:
            told.add(edge.stretch)
            whole = edge.stretch.name and used.isdisjoint(edge.stretch.edges)
            what = edge.stretch.name if whole else "this track"
            fix = "Give a signal 'shunt: yes', or name a track for trains in brackets, as (II)."
            yield Problem(_place(station, edge), f"no route reaches {what}", fix)


def _idle_devices(station: Station) -> Iterator[Problem]:
    cleared = {id for route in station.routes.values() for id in (route.entry, *route.via)}
    for spec in station.of_kind(*STOP_SIGNALS):
        if spec.id not in cleared and not is_fixed(station, spec.id):
            fix = "A train route ends at a signal, a line, or a track in brackets."
            if spec.kind == "signal":
                if any(not end.departures for ends in station.track.lines.values() for end in ends):
                    fix += " None leaves by a line against its arrow."
                fix += " If it is to stay at stop, give it 'fixed: yes'."
            yield Problem(spec.place, f"signal {spec.id} has no route", fix)
    for spec in station.of_kind(*POINTS):
        if not station.track.points[spec.id].stretch.detected:
            cause = f"{spec.kind} {spec.id} lies in no section, so it can move under a train"
            fix = "Name its track, or set 'circuits: all' under 'track'."
            yield Problem(spec.place, cause, fix)


def _gaps_at_signals(station: Station) -> Iterator[Problem]:
    """A train route that ends on undetected track is freed with its train unseen in it."""
    for route in (route for route in station.routes.values() if route.kind == TRAIN):
        last = route.ways[-1]
        if route.exit in last.signals and not last.edge.stretch.detected:
            cause = f"the track before {route.exit} has no circuit, so a train that waits there"
            fix = "Name that track, or take out a joint."
            yield Problem(_place(station, last.edge), f"{cause} is not seen", fix)


def _gaps_before_berths(station: Station) -> Iterator[Problem]:
    """A train that ends its run just after undetected track is never seen to have left that."""
    for route in station.routes.values():
        last = route.ways[-1].edge.stretch
        if last.berth and route.gaps and route.gaps[-1:] == route.sections[-2:-1]:
            cause = f"undetected track lies before {last.name}, so a train there holds its route"
            fix = "Name that track, or take out a joint."
            yield Problem(station.devices[last.name].place, cause, fix)
