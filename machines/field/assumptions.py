"""What a proved station takes on trust. The field notes each breach by these ids."""

from __future__ import annotations

from typing import Literal

from stations.kinds import CrossingSpec, SpanControlSpec, SupplySpec, WaterwaySpec
from stations.model import Station

Assumption = Literal[
    "emergency-release",
    "authority",
    "hand-lowering",
    "vehicles-left",
    "unlocked-points",
    "false-detection",
    "vessel-limits",
    "water-level",
    "two-faults",
    "flat-battery",
    "route-end",
    "brakes",
]

ASSUMPTIONS: dict[Assumption, str] = {
    "emergency-release": "No route is released by its seal with a train in it or running to it.",
    "authority": "An authority to pass at stop, or to move with no signal, is given only over "
    "track that is safe.",
    "hand-lowering": "Whoever lowers an automatic span by its button or its engine first sees that "
    "no vessel is past the stop mark.",
    "vehicles-left": "Nothing is signalled, and nothing is worked, where vehicles have been left "
    "on track with no circuit.",
    "unlocked-points": "A point with neither a circuit nor a signal is not thrown under or just "
    "in front of a train.",
    "false-detection": "No circuit reads clear under a train, but for a single flicker during "
    "which no train enters it and nothing is worked. None is falsely shunted just ahead of a "
    "train that is running up to a signal, to a road, or over undetected track.",
    "vessel-limits": "Vessels keep within the waterway's limits.",
    "water-level": "The water stays within its limit, and any beam is adjusted to it. It does not "
    "rise so fast as to take the headroom of a vessel that is past the stop mark.",
    "two-faults": "The separate warnings at an automatic crossing do not all fail at once, nor do "
    "the separate supplies of one of its barriers.",
    "flat-battery": "A battery that feeds a road's warning is never left to run down.",
    "route-end": "A driver who is signalled into a track with no signal at its far end stops in "
    "that track.",
    "brakes": "Brakes hold: no train slides past a signal, and no vehicles run away.",
}


def assumptions_of(station: Station) -> dict[Assumption, str]:
    """Those that can be broken at this station, with its own figures."""
    track, waters = station.track, station.specs(WaterwaySpec)
    unseen = [stretch for stretch in track.stretches if not stretch.detected]
    applies: dict[Assumption, object] = {
        "emergency-release": station.routes,
        "hand-lowering": waters and station.specs(SpanControlSpec),
        "vehicles-left": unseen,
        "unlocked-points": unlocked_points(station),
        "false-detection": len(unseen) < len(track.stretches),
        "vessel-limits": waters,
        "water-level": waters,
        "route-end": station.with_open_ends,
        "two-faults": any(road.automatic for road in station.specs(CrossingSpec)),
        "flat-battery": any(
            isinstance(feed := station.devices[id], SupplySpec) and feed.charged_by
            for road in station.specs(CrossingSpec)
            for warning in filter(None, (road.lights, road.bell, *road.barriers))
            for id in station.supplies_of(warning)
        ),
    }
    found = {id: sentence for id, sentence in ASSUMPTIONS.items() if applies.get(id, True)}
    for water in waters:
        found["vessel-limits"] += (
            f" On {water.id} none is taller than {water.tallest:.1f} m, longer than "
            f"{water.longest:.0f} m or slower than {water.slowest * 3.6:.1f} km/h."
        )
        found["water-level"] += (
            f" {water.id} rises no more than {water.highest_water:.1f} m above its usual level."
        )
    return found


def unlocked_points(station: Station) -> list[str]:
    """Points with no circuit, which a train can reach without passing a signal."""
    ends = (end for ends in station.track.lines.values() for end in ends if end.arrivals)
    reached = dict.fromkeys(end.ways[0] for end in ends)
    ways = list(reached)
    for way in ways:
        if not station.stop_signals(way):
            fresh = [after for after, _ in way.exits() if after not in reached]
            ways += fresh
            reached.update(dict.fromkeys(fresh))
    routed = {way.edge.stretch for route in station.routes.values() for way in route.ways}
    open_nodes = {way.end for way in ways if not station.stop_signals(way)}
    return [
        id
        for id, node in station.track.points.items()
        if not node.stretch.detected and (node in open_nodes or node.stretch not in routed)
    ]
