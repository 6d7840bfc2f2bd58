"""What the track layout says about the surroundings of spans, crossings, points and lines."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from stations.graph import Edge, Way
from stations.kinds import AnyPointSpec, CrossingSpec
from stations.model import Station


def _spread(first: Way, onward: Callable[[Way], bool]) -> Iterator[Way]:
    """Every way reachable from `first`, going past those for which `onward` holds."""
    ways = [first]
    for way in ways:
        yield way
        if onward(way):
            ways += [after for after, _ in way.exits() if after not in ways]


def span_protectors(station: Station, span: str) -> list[str]:
    """The safety points and scotch blocks between a span and the signals that guard it."""

    def protects(way: Way) -> bool:
        spec = station.devices.get(way.end.name)
        return spec is not None and spec.kind in ("safety-point", "scotch-block")

    def open_beyond(way: Way) -> bool:
        guarded = any(station.stop_signals(after.back) for after, _ in way.exits())
        return not guarded and not protects(way)

    starts = [way for edge in station.track.spans[span] for way in edge.ways]
    found = (way for start in starts for way in _spread(start, open_beyond) if protects(way))
    return list(dict.fromkeys(way.end.name for way in found))


@dataclass(frozen=True)
class RoadApproach:
    """One track on one side of an automatic crossing."""

    island: str
    sections: tuple[str, ...]
    # Whether undetected track lies between the sections and the island.
    gap: bool
    # Whether they lie on more than one track, so that two trains can be on them.
    forks: bool


def road_approaches(station: Station, crossing: str) -> list[tuple[RoadApproach, RoadApproach]]:
    """For each track over a crossing, its two sides."""
    listed = station.spec(crossing, CrossingSpec).approaches

    def side(first: Way) -> RoadApproach:
        island = first.edge.stretch

        def inside(way: Way) -> bool:
            stretch = way.edge.stretch
            return stretch is island or not stretch.detected or stretch.name in listed

        stretches = list(dict.fromkeys(way.edge.stretch for way in _spread(first, inside)))[1:]
        places = [index for index, stretch in enumerate(stretches) if stretch.name in listed]
        gap = any(not stretch.detected for stretch in stretches[: max(places, default=0)])
        sections = tuple(stretches[index].name for index in places)
        in_line = {way.edge.stretch.name for way in first.plain_run()}
        forks = len(sections) > 1 and not in_line.issuperset(sections)
        return RoadApproach(island.name, sections, gap, forks)

    return [(side(node.ways[0]), side(node.ways[1])) for node in station.track.crossings[crossing]]


def locking_sections(station: Station, point: str) -> list[str]:
    """The sections in which a vehicle holds a point: its own, and any just in front of it."""
    node = station.track.points[point]
    found = [node.stretch.section, *station.spec(point, AnyPointSpec).locked_by]
    room = station.working.toe_guard or 0.0
    for way in node.ways[0].plain_run() if node.kind == "point" and room else ():
        found.append(way.edge.stretch.section)
        room -= way.edge.length
        # A vehicle that waits at a signal is not about to run onto the point.
        if room <= 0 or any(station.stop_signals(after.back) for after, _ in way.exits()):
            break
    return list(dict.fromkeys(filter(None, found)))


def open_line(station: Station) -> set[Edge]:
    """Track between each end of the plan and the first signal or junction."""
    edges = set()
    for end in (end for ends in station.track.lines.values() for end in ends):
        for way in end.ways[0].plain_run():
            edges.add(way.edge)
            if station.stop_signals(way) or way.end.kind in ("point", "diamond", "scotch"):
                break
    return edges


def unsignalled(station: Station) -> list[tuple[str, Way]]:
    """The track that a train from each line can reach before it meets a stop signal."""
    found = []
    for line, ends in station.track.lines.items():
        ways = [end.ways[0] for end in ends if end.arrivals]
        for way in ways:
            if not station.stop_signals(way):
                ways += [after for after, _ in way.exits() if after not in ways]
        found += [(line, way) for way in ways]
    return found
