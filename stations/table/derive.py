"""Fill in a route from its path: sections, approach, and what it passes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from stations import limits
from stations.graph import FOULING, NORMAL, Way, is_plain
from stations.kinds import CrossingSpec, StopSignalSpec
from stations.model import Station
from stations.table.paths import Path, find_paths, route_kinds
from stations.table.protection import add_flank, add_overlap
from stations.table.route import SHUNT, TRAIN, RouteSpec

_JUNCTIONS = ("point", "scotch", "diamond")


def derived_paths(station: Station) -> Iterator[tuple[str, str, Path]]:
    """Each route's signal, kind and path."""
    cause = "the search for routes passes more than {} pieces of track"
    search = limits.Allowance(limits.SEARCHED_PIECES, cause)
    for signal in station.track.posts:
        kinds = route_kinds(station, signal)
        for kind in kinds:
            # `to` says where a signal's main aspect reads; its shunt aspect goes anywhere.
            wanted = station.spec(signal, StopSignalSpec).to if kind == kinds[0] else ()
            paths = [
                path
                for path in find_paths(station, signal, kind, search)
                if not wanted or path.exit in wanted or _destination(path) in wanted
            ]
            whole = [path for path in paths if not path.ends_open]
            for path in (*whole, *_open_ended(station, paths, whole, wanted)):
                yield signal, kind, path


def _open_ended(
    station: Station, paths: list[Path], whole: list[Path], wanted: tuple[str, ...]
) -> Iterator[Path]:
    """Those that end in a bracketed track with no signal at its far end.

    If a longer route runs on, a train that cannot be signalled back out has no use for one.
    """
    served = {_destination(path) for path in whole}
    passed = {way for path in whole if not path.other for way in path.ways}
    for path in (path for path in paths if path.ends_open and path.exit not in served):
        ways = (way.back for way in path.ways if way.edge.stretch.name == path.exit)
        if path.ways[-1] not in passed:
            yield path
        elif path.exit in wanted or any(map(station.stop_signals, ways)):
            yield replace(path, cut_short=True)


def route_id(station: Station, signal: str, kind: str, path: Path) -> str:
    via = ["via", *(path.turnouts or [NORMAL])] if path.other else []
    suffix = ["shunt"] if kind == SHUNT and station.devices[signal].kind == "signal" else []
    return "-".join((signal, path.exit, *via, *suffix))


def route_along(station: Station, signal: str, kind: str, path: Path) -> RouteSpec:
    route = RouteSpec(
        id=route_id(station, signal, kind, path),
        kind=kind,
        entry=signal,
        exit=path.exit,
        origin=_origin(station, signal),
        destination=_destination(path),
        ways=_signalled_part(path.ways),
        points=dict(path.points),
        cut_short=path.cut_short,
        lever=_only_lever(station, signal),
    )
    _add_sections(route)
    _add_devices(station, route)
    _add_approach(station, route)
    if kind == TRAIN and station.working.overlap and path.ways[-1].end.kind == "joint":
        add_overlap(station, route, path.ways[-1])
    for id, position in route.points.items():
        # Coupled points lie where their partner puts them, and are locked with it.
        for partner in station.coupled[id]:
            if partner not in route.points:
                route.flank[partner] = position
                route.held_with[partner] = route.held_with.get(id, "")
    if kind in station.working.flank:
        add_flank(station, route)
    return route


def _only_lever(station: Station, signal: str) -> tuple[int, str] | None:
    found = station.lever_sides.get(signal, [])
    return found[0] if len(found) == 1 else None


def _signalled_part(ways: tuple[Way, ...]) -> tuple[Way, ...]:
    """A route to a line ends where the detection does; circuits further out are not its own."""
    if ways[-1].end.kind != "end":
        return ways
    cut = len(ways)
    for index in reversed(range(len(ways))):
        way = ways[index]
        if way.edge.span or way.end.kind in _JUNCTIONS or way.start.kind in _JUNCTIONS:
            break
        if not way.edge.stretch.detected and index and ways[index - 1].edge.stretch.detected:
            cut = index
    return ways[:cut]


def _destination(path: Path) -> str:
    last = path.ways[-1]
    if last.end.kind == "end":
        return last.end.name
    return last.edge.stretch.name if last.edge.stretch.berth else ""


def _rear(station: Station, signal: str) -> Iterator[Way]:
    """The track behind a signal, back to the signal before, a junction or the end."""
    for way in station.track.posts[signal].back.plain_run():
        yield way
        facing = [other for onward, _ in way.exits() for other in station.stop_signals(onward.back)]
        if facing:
            return


def _origin(station: Station, signal: str) -> str:
    stretch = station.track.posts[signal].edge.stretch
    if stretch.berth or station.is_siding(stretch):
        return stretch.name
    *_, last = _rear(station, signal)
    return last.end.name if last.end.kind == "end" else ""


def _add_sections(route: RouteSpec) -> None:
    stretches = [stretch for stretch, _ in groupby(way.edge.stretch for way in route.ways)]
    detected = [index for index, stretch in enumerate(stretches) if stretch.detected]
    route.sections = tuple(dict.fromkeys(stretches[index].name for index in detected))
    route.gaps = tuple(stretches[i].name for i in detected[:-1] if not stretches[i + 1].detected)
    last, onward = stretches[-1], route.ways[-1].exits()
    # After undetected track, a train's head in the last section says nothing of its tail.
    seen_whole = all(stretch.detected for stretch in stretches[-2:])
    route.ends_plain = seen_whole and (last.berth or is_plain(last))
    if last.detected and onward and route.ways[-1].end.kind == "joint":
        route.beyond = onward[0][0].edge.stretch.section
    # A berth that holds points of the route cannot be released under the train standing on them.
    if any(way.end.kind in FOULING for way in route.ways if way.edge.stretch is last):
        route.ends_plain = False


def _add_devices(station: Station, route: RouteSpec) -> None:
    on_span = {spec.on: spec.id for spec in station.specs(CrossingSpec)}
    post = station.track.posts[route.entry]
    spans: dict[str, None] = {}
    crossings: dict[str, None] = {}
    via = {id: None for id in station.stop_signals(post) if id != route.entry}
    if route.kind == SHUNT:
        via = {}  # A dwarf alone takes a shunting movement past the main signal beside it.
    route.held_with.update(dict.fromkeys(via, route.sections[0] if route.sections else ""))
    section = ""
    # Walk backwards, so that undetected track belongs to the section that follows it.
    for way in reversed(route.ways):
        if way is not route.ways[-1]:
            route.held_with.update(dict.fromkeys(station.stop_signals(way), section))
        section = way.edge.stretch.section or section
        found = [way.end.name] if way.end.kind in FOULING else []
        if way.end.kind == "crossing":
            crossings[way.end.name] = None
        if way.edge.span:
            spans[way.edge.span] = None
            found.append(way.edge.span)
            if road := on_span.get(way.edge.span):
                crossings[road] = None
                found.append(road)
        for id in filter(None, found):
            route.held_with.setdefault(id, section)
    route.via = (*via, *(id for way in route.ways[:-1] for id in station.stop_signals(way)))
    route.spans, route.crossings = tuple(spans)[::-1], tuple(crossings)[::-1]


def _add_approach(station: Station, route: RouteSpec) -> None:
    stretches = list(dict.fromkeys(way.edge.stretch for way in _rear(station, route.entry)))
    route.approach_detected = all(stretch.detected for stretch in stretches)
    if stretches[0].detected:
        route.approach = tuple(stretch.name for stretch in stretches if stretch.detected)
