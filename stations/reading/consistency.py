"""Checks across the parts of a station, which no single value can make."""

from __future__ import annotations

from stations.conditions import tests
from stations.kinds import SUPPLIES
from stations.model import Spec, Station
from stations.reading.fields import Options, Reading
from stations.reading.timetable import check_service

# Devices that mean nothing until another names them: kind -> (owner's kind, owner's option).
_OWNERS = {
    "barrier": ("crossing", "barriers"),
    "span-lock": ("span", "lock"),
    "clutch": ("span", "clutch"),
    "canal-signal": ("waterway", "sides"),
    "beam": ("span-control", "beam"),
    "plunger": ("crossing", "plunger"),
}


def check_consistency(station: Station, reading: Reading) -> None:
    for spec in station.devices.values():
        if (owner := _OWNERS.get(spec.kind)) and not station.owner(spec.id, *owner):
            cause = f"{spec.kind} '{spec.id}' belongs to no {owner[0]}"
            reading.report(spec.options.place, cause, f"Name it in a {owner[0]}'s '{owner[1]}'.")
        if spec.kind in SUPPLIES and spec["supply"]:
            reading.report(spec.options.place_of("supply"), "a supply is not fed by another")
        for key in (key for key in ("time", "engine-time") if spec.options.get(key) == 0):
            reading.report(spec.options.place_of(key), f"'{key}' must be more than zero")
        _check_sections(station, spec.options, reading)
    for options in station.options["routes"].values():
        _check_sections(station, options, reading)
    for spec in station.of_kind("crossing"):
        _check_crossing(station, spec, reading)
    for spec in station.of_kind("distant"):
        _find_main_signal(station, spec, reading)
    for spec in station.of_kind("span-control"):
        _check_span_control(station, spec, reading)
    for spec in station.of_kind("light", "sounder", "alarm"):
        _check_loop(station, spec, reading)
    for name, options in station.options["properties"].items():
        if not {"always", "never"} & set(options.written):
            fix = "Add 'always: CONDITION' or 'never: CONDITION'."
            reading.report(options.place, f"property '{name}' states nothing", fix)
    for service in station.options["timetable"]:
        check_service(station, service, reading)


def _check_sections(station: Station, options: Options, reading: Reading) -> None:
    for option in ("locked-by", "approaches", "until", "sections", "overlap"):
        value = options.get(option) or ()
        if isinstance(value, dict):
            value = [each["circuit"] for each in value.values() if each["circuit"]]
        for id in [value] if isinstance(value, str) else value:
            if not station.devices[id]["detected"]:
                reading.report(options.place_of(option), f"'{id}' has no track circuit")


def _check_crossing(station: Station, spec: Spec, reading: Reading) -> None:
    place = spec.options.place
    drawn = station.track.crossings.get(spec.id, [])
    if bool(drawn) == bool(spec["on"]):
        cause = f"crossing '{spec.id}' must be either in the track or on a span"
        reading.report(place, cause, f"Draw it as {spec.id}#, or give 'on: SPAN'.")
    elif spec["automatic"] and not (drawn and all(node.stretch.detected for node in drawn)):
        cause = f"automatic crossing '{spec.id}' lies in no section"
        reading.report(place, cause, "Name the track at the road, between joints.")
    elif spec["automatic"] and not spec["approaches"]:
        cause = f"automatic crossing '{spec.id}' has no approach"
        reading.report(place, cause, "List the sections that start the warning in 'approaches'.")
    elif not spec["automatic"] and not spec["barriers"]:
        cause = f"nothing guards crossing '{spec.id}'"
        reading.report(place, cause, "Give it 'barriers', or 'automatic: yes' and 'approaches'.")


def _find_main_signal(station: Station, spec: Spec, reading: Reading) -> None:
    post = station.track.posts.get(spec.id)
    if spec["of"] or spec["fixed"] or post is None:
        return
    ahead = (id for way in post.plain_run() for id in way.signals)
    spec.options["of"] = next((id for id in ahead if station.devices[id].kind == "signal"), None)
    if spec["of"] is None:
        cause = f"no main signal lies ahead of distant '{spec.id}'"
        reading.report(spec.options.place, cause, "Give 'of: SIGNAL', or 'fixed: yes'.")


def _check_span_control(station: Station, spec: Spec, reading: Reading) -> None:
    for signal, approach in spec["approaches"].items():
        circuit, post = approach["circuit"], station.track.posts.get(signal)
        if not circuit or post is None:
            continue
        if not station.devices[circuit]["direction-sensing"]:
            cause = f"'{circuit}' cannot tell which way a train is heading"
            reading.report(approach.place, cause, "Declare it with 'direction-sensing: yes'.")
        if all(way.edge.stretch.name != circuit for way in post.back.plain_run()):
            reading.report(approach.place, f"'{circuit}' does not lie in rear of {signal}")
    if spec["span"] and station.devices[spec["span"]]["lock"]:
        reading.report(spec.options.place_of("span"), "an automatic span cannot have a 'lock'")


def _check_loop(station: Station, start: Spec, reading: Reading) -> None:
    """An indication that depends on itself would never come to rest."""
    chain = [start]
    for spec in chain:
        conditions = [*spec.options.get("shows", {}).values(), spec.options.get("when")]
        sources = [test.id for each in conditions if each for test in tests(each)]
        sources += filter(None, (spec.options.get("repeats"), spec.options.get("in-series")))
        if start.id in sources:
            cause = f"what '{start.id}' shows depends on itself"
            reading.report(start.options.place, cause, "Base it on the device that it reports.")
            return
        found = (station.devices[id] for id in dict.fromkeys(sources))
        chain += [s for s in found if s.kind in ("light", "sounder", "alarm") and s not in chain]
