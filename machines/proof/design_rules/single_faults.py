"""No one supply or lamp may take every warning from a road that no signal protects.

Lights can follow each other and stand in series, so each fault is tried on the real plant.
"""

from __future__ import annotations

from collections.abc import Iterator

from machines.proof.design_rules.check import DesignCheck, Rule
from machines.proof.design_rules.roads import unprotected_ways
from machines.shift.shift import Shift
from stations.kinds import BarrierSpec, CrossingSpec
from stations.model import Station
from stations.units import show_duration

_FAILING = ("supply", "light", "sounder")


def single_fault_checks(station: Station) -> Iterator[DesignCheck]:
    open_roads = {way.end.name for way in unprotected_ways(station)}
    crossings = [
        spec
        for spec in station.specs(CrossingSpec)
        # A signal stays at stop until the barriers are down.
        if spec.automatic and (not spec.barriers or spec.id in open_roads)
    ]
    if not crossings:
        return
    shift = Shift(station)
    sound = _unwarned(shift, crossings, "")
    lost = {spec.id: _unwarned(shift, crossings, spec.id) for spec in station.of_kind(*_FAILING)}
    # A road that gets no warning even with nothing broken is for the logical proof to show.
    for spec in (spec for spec in crossings if spec.id not in sound):
        faults = tuple(id for id, roads in lost.items() if spec.id in roads)
        what = "leaves its barriers up" if spec.barriers else "takes every warning"
        yield DesignCheck(
            Rule.SINGLE_FAULT,
            spec.id,
            1 if faults else 2,
            2,
            "faults",
            "the number of faults that it takes to leave the road unwarned",
            f"at {spec.id}, the loss of {' or '.join(faults)} alone {what}",
            "Give the barriers a second 'supply'."
            if spec.barriers
            else "Give it both 'lights' and a 'bell', each with a 'supply' of its own.",
            spec.place,
            faults=faults,
        )


def _unwarned(shift: Shift, crossings: list[CrossingSpec], fault: str) -> set[str]:
    """The roads that are not warned and shut in time, if a train comes as this device fails."""
    station = shift.station
    shift.reset()
    roads = shift.field.road.crossings
    if fault:
        shift.execute(f"fail {fault}")
    for spec in crossings:
        shift.execute(f"occupy {station.track.crossings[spec.id][0].stretch.name}")
    barriers = (station.spec(id, BarrierSpec) for spec in crossings for id in spec.barriers)
    closing = max((each.warning + each.time for each in barriers), default=0)
    dark = {spec.id for spec in crossings if roads[spec.id].warned_since is None}
    shift.execute(f"wait {show_duration(closing + 1)}")
    return dark | {spec.id for spec in crossings if roads[spec.id].open_barriers}
