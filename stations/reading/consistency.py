"""Checks across the parts of a station, which no single value can make."""

from __future__ import annotations

from collections.abc import Iterable

from stations.conditions import Condition, tests
from stations.errors import suggest
from stations.kinds import (
    KINDS,
    SUPPLIES,
    AlarmSpec,
    AnyPointSpec,
    CrossingSpec,
    DistantSpec,
    LightSpec,
    PlungerSpec,
    SectionSpec,
    SounderSpec,
    SpanControlSpec,
    SpanSpec,
    Spec,
    SupplySpec,
    WaterwaySpec,
)
from stations.model import Station
from stations.reading.fields import Options, Reading
from stations.reading.timetable import check_service


def check_consistency(station: Station, reading: Reading) -> None:
    for spec in station.devices.values():
        if (owner := spec.part_of) and not station.owner_of(spec.id, KINDS[owner[0]]):
            cause = f"{spec.kind} '{spec.id}' belongs to no {owner[0]}"
            reading.report(spec.place, cause, f"Name it in a {owner[0]}'s '{owner[1]}'.")
        if spec.kind in SUPPLIES and spec.supply:
            reading.report(
                spec.place_of("supply"),
                "a supply is not fed by another",
                "For a battery, write 'charged-by'.",
            )
        for key in ("time", "engine-time"):
            if key in spec.written and spec.value_of(key) == 0:
                reading.report(spec.place_of(key), f"'{key}' must be more than zero")
    _check_circuits(station, reading)
    for crossing in station.specs(CrossingSpec):
        _check_crossing(station, crossing, reading)
    for distant in station.specs(DistantSpec):
        _find_main_signal(station, distant, reading)
    for control in station.specs(SpanControlSpec):
        _check_span_control(station, control, reading)
    for spec in station.of_kind("light", "sounder", "alarm"):
        _check_loop(station, spec, reading)
    for name, options in station.options.properties.items():
        if not {"always", "never"} & set(options.written):
            fix = "Add 'always: CONDITION' or 'never: CONDITION'."
            reading.report(options.place, f"property '{name}' states nothing", fix)
    for service in station.options.timetable:
        check_service(station, service, reading)
    for water in station.specs(WaterwaySpec):
        _find_limits(station, water)
        _check_flood(water, reading)
    for supply in station.specs(SupplySpec):
        _check_battery(station, supply, reading)


def _check_battery(station: Station, spec: SupplySpec, reading: Reading) -> None:
    chargers = (station.devices[id] for id in spec.charged_by if id)
    if any(isinstance(each, SupplySpec) and each.charged_by for each in chargers):
        reading.report(spec.place_of("charged-by"), "a battery is not charged by a battery")
    elif not spec.charged_by and {"lasts", "warning"} & set(spec.written):
        cause = f"'{spec.id}' never runs down, since nothing charges it"
        reading.report(spec.place, cause, "Add 'charged-by: SUPPLY'.")
    elif spec.charged_by and not 0 < spec.warning <= spec.lasts:
        cause = "the 'warning' must be more than zero, and no longer than the battery 'lasts'"
        reading.report(spec.place_of("warning"), cause)


def _check_flood(water: WaterwaySpec, reading: Reading) -> None:
    flood = water.flood
    if flood and flood.side and water.sides and flood.side not in water.sides:
        cause = f"{water.id} has no side '{flood.side}'"
        reading.report(flood.place_of("from"), cause, suggest(flood.side, water.sides))
    if flood and flood.stop_mark and flood.stop_mark < water.stop_mark:
        cause = "in a flood the 'stop-mark' cannot be nearer than usual"
        reading.report(flood.place_of("stop-mark"), cause)


def _find_limits(station: Station, water: WaterwaySpec) -> None:
    usual, stated = water.vessel, water.limits
    booked = [s for s in station.options.timetable if s.vessel and s.origin in water.sides]
    water.tallest = max(usual.height, stated.tallest or 0, *(s.height or 0 for s in booked))
    water.longest = max(usual.length, stated.longest or 0, *(s.length or 0 for s in booked))
    water.slowest = min(filter(None, (usual.speed, stated.slowest, *(s.speed for s in booked))))
    water.highest_water = stated.highest_water or 0.0


def _check_circuits(station: Station, reading: Reading) -> None:
    """These options name sections for what their track circuits say."""

    def check(options: Options, key: str, ids: Iterable[str]) -> None:
        # An id is missing where the reader has already found fault with it.
        for id in filter(None, ids):
            if not station.spec(id, SectionSpec).detected:
                reading.report(options.place_of(key), f"'{id}' has no track circuit")

    for point in station.specs(AnyPointSpec):
        check(point, "locked-by", point.locked_by)
    for crossing in station.specs(CrossingSpec):
        check(crossing, "approaches", crossing.approaches)
    for control in station.specs(SpanControlSpec):
        check(control, "approaches", (each.circuit for each in control.approaches.values()))
    for plunger in station.specs(PlungerSpec):
        check(plunger, "until", [plunger.until])
    for route in station.options.routes.values():
        check(route, "sections", route.sections)
        check(route, "overlap", route.overlap)


def _check_crossing(station: Station, spec: CrossingSpec, reading: Reading) -> None:
    place = spec.place
    drawn = station.track.crossings.get(spec.id, [])
    if bool(drawn) == bool(spec.on):
        cause = f"crossing '{spec.id}' must be either in the track or on a span"
        reading.report(place, cause, f"Draw it as {spec.id}#, or give 'on: SPAN'.")
    elif spec.automatic and not (drawn and all(node.stretch.detected for node in drawn)):
        cause = f"automatic crossing '{spec.id}' lies in no section"
        reading.report(place, cause, "Name the track at the road, between joints.")
    elif spec.automatic and not spec.approaches:
        cause = f"automatic crossing '{spec.id}' has no approach"
        reading.report(place, cause, "List the sections that start the warning in 'approaches'.")
    elif not spec.automatic and not spec.barriers:
        cause = f"nothing guards crossing '{spec.id}'"
        reading.report(place, cause, "Give it 'barriers', or 'automatic: yes' and 'approaches'.")


def _find_main_signal(station: Station, spec: DistantSpec, reading: Reading) -> None:
    post = station.track.posts.get(spec.id)
    if spec.of or spec.fixed or post is None:
        return
    ahead = (id for way in post.plain_run() for id in way.signals)
    spec.of = next((id for id in ahead if station.devices[id].kind == "signal"), None)
    if spec.of is None:
        cause = f"no main signal lies ahead of distant '{spec.id}'"
        reading.report(spec.place, cause, "Give 'of: SIGNAL', or 'fixed: yes'.")


def _check_span_control(station: Station, spec: SpanControlSpec, reading: Reading) -> None:
    for signal, approach in spec.approaches.items():
        circuit, post = approach.circuit, station.track.posts.get(signal)
        if not circuit or post is None:
            continue
        if not station.spec(circuit, SectionSpec).direction_sensing:
            cause = f"'{circuit}' cannot tell which way a train is heading"
            reading.report(approach.place, cause, "Declare it with 'direction-sensing: yes'.")
        if all(way.edge.stretch.name != circuit for way in post.back.plain_run()):
            reading.report(approach.place, f"'{circuit}' does not lie in rear of {signal}")
    if spec.span and station.spec(spec.span, SpanSpec).lock:
        reading.report(spec.place_of("span"), "an automatic span cannot have a 'lock'")


def _sources(spec: Spec) -> list[str]:
    """The devices that decide what a light, a sounder or an alarm shows."""
    conditions: list[Condition] = []
    followed: list[str | None] = []
    if isinstance(spec, LightSpec):
        conditions, followed = list(spec.shows.values()), [spec.repeats, spec.in_series]
    elif isinstance(spec, SounderSpec):
        conditions, followed = [spec.when], [spec.in_series]
    elif isinstance(spec, AlarmSpec):
        conditions = [spec.when]
    tested = [test.id for each in conditions if each for test in tests(each)]
    return [*tested, *filter(None, followed)]


def _check_loop(station: Station, start: Spec, reading: Reading) -> None:
    """An indication that depends on itself would never come to rest."""
    chain = [start]
    for spec in chain:
        sources = _sources(spec)
        if start.id in sources:
            cause = f"what '{start.id}' shows depends on itself"
            reading.report(start.place, cause, "Base it on the device that it reports.")
            return
        found = (station.devices[id] for id in dict.fromkeys(sources))
        chain += [s for s in found if s.kind in ("light", "sounder", "alarm") and s not in chain]
