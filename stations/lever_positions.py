"""The positions of a lever, which follow from what it works."""

from __future__ import annotations

from stations.kinds import KINDS, POINTS, STOP_SIGNALS, SignalSpec
from stations.model import Lever, Station

UPRIGHT = "upright"


def family(station: Station, lever: Lever) -> str:
    """What it works: point, signal, spare, or another kind of device."""
    kind = station.devices[lever.works[0]].kind if lever.works else "spare"
    return "point" if kind in POINTS else "signal" if kind in STOP_SIGNALS else kind


def positions(station: Station, lever: Lever) -> tuple[str, ...]:
    """Where it can stand: the normal position first, then the usual other one."""
    kind = family(station, lever)
    if lever.sides:
        return (UPRIGHT, *lever.sides)
    if kind == "signal":
        spec = station.devices[lever.works[0]]
        if isinstance(spec, SignalSpec):
            return ("stop", "clear", "shunt") if spec.shunt else ("stop", "clear")
        return ("stop", "shunt" if spec.kind == "shunt-signal" else "clear")
    return KINDS[kind].positions if lever.works else ()


def travel(station: Station, lever: Lever) -> list[str]:
    """A lever's positions along its quadrant, from the top."""
    stops = list(positions(station, lever))
    if "inward" in stops:
        return ["inward", *(each for each in stops if each != "inward")]
    if "halt" in stops:
        return ["raise", "halt", "lower"]
    return stops
