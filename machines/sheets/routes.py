"""The control table: what each route needs, what it shows, and how it is released."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from machines.devices.signal import Signal
from machines.logic.guards import NEVER, Guard
from machines.routes.interlocking import Interlocking
from machines.routes.route import Route
from machines.sheets.conditions import clauses, in_one, parts
from machines.sheets.sheet import Cells, Record, StationSheet, route_names, with_source
from stations.kinds import PROCEED
from stations.model import Station
from stations.table.route import TRAIN, RouteSpec
from stations.units import SECOND, show_duration

_HEADINGS = (
    "Route",
    "To",
    "Shows",
    "Points",
    "Flank",
    "Sections clear, and what each frees",
    "Overlap",
    "Also needs",
    "Approach locking",
    "Locks out",
)
# Scripts read these by name. New columns come after them.
_CSV = ("Route", "Kind", "Entry", "Exit", "Points normal", "Points reverse", "Flank")
_CSV_AFTER = ("Sections clear", "Overlap", "Also proved", "Approach locking", "Locks out")
_CSV_NEW = ("Aspects", "Also needs", "Time release", "Releases", "Opposes", "Needs clear")


class ReleasedPart(NamedTuple):
    """What is freed at one time. `time` is 0 for a part that is freed by the train's passing."""

    sections: tuple[str, ...]
    frees: tuple[str, ...]
    when: str
    time: int = 0


class RouteFacts(NamedTuple):
    """`opposes` are the conflicting routes that need no point the other way. `approach` is None
    if the route always counts as approached."""

    route: Route
    aspects: list[str]
    needs_clear: list[str]
    approach: list[str] | None
    also: list[str]
    releases: list[ReleasedPart]
    opposes: list[str]


def routes_sheet(plant: Interlocking, only: str = "", all_conflicts: bool = False) -> StationSheet:
    """`only` names one route, or a signal whose routes are wanted."""
    station = plant.station
    wanted = (r for r in plant.routes.values() if only in ("", r.id, r.row.entry, *r.row.via))
    shown = _aspects(plant)
    found = [_facts(route, shown.get(route, [])) for route in wanted]
    empty = (
        f"No route starts at {only} or passes it."
        if only
        else "The station has no signalled routes."
    )
    notes = _notes(station, found, all_conflicts)
    sheet = StationSheet("Control table", _HEADINGS, empty, notes=notes)
    sheet.records = [_record(facts) for facts in found]
    sheet.csv = [(*_CSV, *_CSV_AFTER, *_CSV_NEW), *map(_csv_row, found)]
    place = {id: index for index, id in enumerate(station.routes_from)}

    def group(facts: RouteFacts) -> tuple[bool, int]:
        return facts.route.row.kind != TRAIN, place[facts.route.row.entry]

    for _, members in groupby(sorted(found, key=group), group):
        sheet.groups.append([_row(station, facts, all_conflicts) for facts in members])
    return sheet


def _facts(route: Route, aspects: list[str]) -> RouteFacts:
    unapproached = route.approach_clear()
    return RouteFacts(
        route,
        aspects,
        [section.id for section in route.track_clear(0).reads()],
        None if unapproached is NEVER else [section.id for section in unapproached.reads()],
        _also(route),
        _releases(route),
        _opposes(route.plant.station, route.row),
    )


def _notes(station: Station, found: list[RouteFacts], all_conflicts: bool) -> list[str]:
    delay = show_duration(station.working.loss_of_shunt)
    notes = [
        "N is normal and R reverse. Train routes come first.",
        f"A section frees what stands in brackets after it once the train has passed it and it "
        f"has stayed clear for {delay}, or for its own loss-of-shunt time. Sections joined "
        "by + are freed together. A train may stand in one marked = with the route free.",
    ]
    if any(id not in facts.needs_clear for facts in found for id in facts.route.row.sections):
        notes.append("A section marked ? need not be clear for the route to be set.")
    if any(facts.route.stays_off for facts in found):
        notes.append("A signal that shows proceed until put back frees nothing before then.")
    notes += [
        "A route that is put back is held for its time if a train is in its approach sections, or "
        "has been admitted toward it by the route before.",
        "Every route also needs its signals lit and powered, no collar on them, no key out, and "
        "none of its points handed over.",
    ]
    if not all_conflicts:
        notes.append(
            "Locks out omits the routes that need a point the other way; --all-conflicts lists "
            "them. A-* is every route from A."
        )
    return notes


def _aspects(plant: Interlocking) -> dict[Route, list[str]]:
    """For each route, the aspects whose guards at its entry signal read it."""
    found: dict[Route, list[str]] = {}
    for entry in plant.station.routes_from:
        signal = plant.get(entry, Signal)
        for aspect in PROCEED:
            read = set(signal.shows(aspect).reads())
            for route in plant.routes_from(entry):
                if route in read:
                    found.setdefault(route, []).append(aspect)
    return found


def _also(route: Route) -> list[str]:
    """Whatever its guards ask that has no column of its own, such as a span, a road or a rule."""
    signals = (route.plant.get(id, Signal) for id in (route.row.entry, *route.row.via))
    columns: list[Guard] = [route.points_lie(0), route.track_clear(0), route.flank_at_stop(0)]
    columns += [route.central(), route.points_sound()]
    columns += [signal.in_order() for signal in signals]
    told = {part for guard in columns for part in parts(guard)}
    # This is `may_lock` without the conflicting routes, which cost the most to build.
    guards = (route.safe(), route.in_order(), route.none_running_in(), route.direction_free())
    found = clauses(part for guard in guards for part in parts(guard) if part not in told)
    if route.called() is not NEVER:
        when = in_one(route.called())
        found.append(f"sets itself when {when}" if when else "sets itself")
    return found


def _releases(route: Route) -> list[ReleasedPart]:
    row = route.row
    held = dict.fromkeys(
        (*row.points, *row.settings, *row.flank_signals, *row.spans, *row.crossings)
    )

    def step_of(id: str) -> int:
        """Coupled points are held until the last of them is freed."""
        group = route.plant.station.coupled.get(id, (id,))
        return max(row.step_of(each) for each in group if each in held)

    def frees(first: int, end: int) -> tuple[str, ...]:
        return tuple(id for id in held if first <= step_of(id) < end)

    # What lies beyond the last stage is freed with it.
    ends = (*route.stages[1:], len(row.sections))
    found = []
    for (first, stop), end in zip(pairwise((*route.stages, route.steps)), ends, strict=True):
        when = "entered" if route.stays_in_first else "passed"
        found.append(ReleasedPart(row.sections[first:stop], frees(first, end), when))
    if row.overlap:
        count = len(row.sections)
        part = ReleasedPart(
            row.overlap, frees(count, count + 1), "arrived", route.overlap_release()
        )
        found.append(part)
    return found


def _opposes(station: Station, row: RouteSpec) -> list[str]:
    own = row.settings

    def parted(other: RouteSpec) -> bool:
        return any(own.get(id, lie) != lie for id, lie in other.settings.items())

    return [id for id in row.conflicts if not parted(station.routes[id])]


def _marked(points: Mapping[str, str]) -> list[str]:
    return [f"{id}:{lie[0].upper()}" for id, lie in points.items()]


def _by_lie(devices: Mapping[str, str]) -> str:
    marks = {"normal": "N", "reverse": "R", "stop": "stop"}
    groups = (
        (mark, [id for id, at in devices.items() if at == lie]) for lie, mark in marks.items()
    )
    return " ".join(f"{mark}: {' '.join(ids)}" for mark, ids in groups if ids)


def _flank(row: RouteSpec) -> str:
    return " ".join([*_marked(row.flank), *(f"{id}:stop" for id in row.flank_signals)])


def _exit(row: RouteSpec) -> str:
    return row.exit + (f" ({row.destination})" if row.destination not in ("", row.exit) else "")


def _approach(facts: RouteFacts) -> str:
    return "always" if facts.approach is None else " ".join(facts.approach)


def _section(facts: RouteFacts, id: str) -> str:
    return id if id in facts.needs_clear else f"{id}?"


def _release_words(facts: RouteFacts, parts: Iterable[ReleasedPart]) -> list[str]:
    words = []
    for part in parts:
        text = "+".join(_section(facts, id) for id in part.sections)
        text += "=" if part.when == "entered" else ""
        text += f"({' '.join(part.frees)})" if part.frees else ""
        words.append(
            f"{text} {show_duration(part.time)} after arrival" if part.when == "arrived" else text
        )
    return words


def _row(station: Station, facts: RouteFacts, all_conflicts: bool) -> Cells:
    route, row = facts.route, facts.route.row
    passed = [part for part in facts.releases if part.when != "arrived"]
    rest = (f"{_section(facts, id)}=" for id in row.sections[route.steps :])
    shows = " or ".join(facts.aspects) + (" until put back" if route.stays_off else "")
    overlap = [*(_section(facts, id) for id in row.overlap), _by_lie(row.overlap_points)]
    if row.overlap:
        overlap.append(f"for {show_duration(route.overlap_release())}")
    return (
        row.id,
        _exit(row),
        shows + (f", with {' '.join(row.via)}" if row.via else ""),
        _by_lie(row.points),
        _by_lie(row.flank | dict.fromkeys(row.flank_signals, "stop")),
        " ".join([*_release_words(facts, passed), *rest]),
        " ".join(filter(None, overlap)),
        "; ".join(facts.also),
        f"{_approach(facts)}: {show_duration(route.time_release())}",
        " ".join(row.conflicts)
        if all_conflicts
        else route_names(station, facts.opposes, row.conflicts),
    )


def _csv_row(facts: RouteFacts) -> Cells:
    row = facts.route.row
    proved = [*(f"{id}:locked" for id in row.spans), *(f"{id}:shut" for id in row.crossings)]
    lying: Sequence[str] = [
        " ".join(id for id, lie in row.points.items() if lie == at) for at in ("normal", "reverse")
    ]
    return (
        row.id,
        row.kind,
        row.entry,
        _exit(row),
        *lying,
        _flank(row),
        " ".join(row.sections),
        " ".join([*row.overlap, *_marked(row.overlap_points)]),
        " ".join([*proved, *(f"{id}:off" for id in row.via)]),
        _approach(facts),
        " ".join(row.conflicts),
        " ".join(facts.aspects),
        "; ".join(facts.also),
        show_duration(facts.route.time_release()),
        "; ".join(_release_words(facts, facts.releases)),
        " ".join(facts.opposes),
        " ".join(facts.needs_clear),
    )


def _record(facts: RouteFacts) -> Record:
    row = facts.route.row
    columns = "id kind entry exit sections points flank overlap conflicts origin destination via"
    record = {name: getattr(row, name) for name in columns.split()}
    # `flank` holds every point that the route needs and does not run over.
    record["flank"] = row.overlap_points | row.flank
    record |= {
        "flank_signals": row.flank_signals,
        "overlap_points": row.overlap_points,
        "aspects": facts.aspects,
        "until_put_back": facts.route.stays_off,
        "needs_clear": facts.needs_clear,
        "also_needs": facts.also,
        "approach": facts.approach,
        "time_release": facts.route.time_release() / SECOND,
        "releases": [part._asdict() | {"time": part.time / SECOND} for part in facts.releases],
        "opposes": facts.opposes,
    }
    return with_source(record, row.source_id)
