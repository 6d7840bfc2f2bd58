"""No one supply or lamp may take every warning from a road that no signal protects.

Lights can follow each other and stand in series, so each fault is tried on the real plant.
"""

from __future__ import annotations

from collections.abc import Iterator

from machines.proof.design_rules.check import DesignCheck, Rule
from machines.proof.design_rules.roads import unprotected_ways
from machines.shift.shift import Shift
from stations.kinds import BarrierSpec, CrossingSpec, SupplySpec
from stations.model import Station
from stations.units import MINUTE, show_duration

_FAILING = ("supply", "light", "sounder")
# A battery that is flat sooner than this is no second supply: nobody could act on its alarm.
_LEAST_RESERVE = 5 * MINUTE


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
        what = "takes every warning"
        fix = "Give it both 'lights' and a 'bell', each with a 'supply' of its own."
        if spec.barriers:
            what, fix = "leaves its barriers up", "Give the barriers a second 'supply'."
        for battery in station.specs(SupplySpec):
            if battery.lasts <= _LEAST_RESERVE and not set(faults).isdisjoint(battery.charged_by):
                fix = f"Give {battery.id} a 'lasts' of more than {show_duration(_LEAST_RESERVE)}."
        yield DesignCheck(
            Rule.SINGLE_FAULT,
            spec.id,
            1 if faults else 2,
            2,
            "faults",
            "the number of faults that it takes to leave the road unwarned",
            f"at {spec.id}, the loss of {' or '.join(faults)} alone {what}",
            fix,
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
    found = {spec.id for spec in crossings if roads[spec.id].warned_since is None}
    for time in (closing + 1, _LEAST_RESERVE):
        shift.execute(f"wait {show_duration(time)}")
        for road in (roads[spec.id] for spec in crossings):
            unfed = not all(shift.field.motors[id].powered for id in road.spec.barriers)
            if road.warned_since is None or road.open_barriers or unfed:
                found.add(road.id)
    return found
