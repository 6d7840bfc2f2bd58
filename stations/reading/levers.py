"""The frame of levers: as the file numbers it, or else one for everything that can be worked."""

from __future__ import annotations

import re

from stations.errors import Place
from stations.kinds import KINDS, POINTS, STOP_SIGNALS, SignalSpec, SpanControlSpec
from stations.model import Lever, Station
from stations.reading.fields import Reading, entries
from stations.schema import LEVER, LEVER_NUMBER


def read_levers(station: Station, reading: Reading) -> dict[int, Lever]:
    value = station.options.levers
    if value is None:
        return _derived_levers(station)
    levers: dict[int, Lever] = {}
    for key, item in entries(value, reading):
        number = LEVER_NUMBER.read(key, reading)
        options = LEVER.read(item, reading) if item.shape == "mapping" else LEVER.blank(item.place)
        if item.shape != "mapping" and item.text.strip().lower() != "spare":
            options.works = LEVER.fields["works"].read(item, reading)
        both = {"inward": options.inward, "outward": options.outward}
        sides = {side: signals for side, signals in both.items() if signals}
        named = [*options.works, *options.inward, *options.outward]
        works = tuple(dict.fromkeys(p for id in named for p in station.coupled.get(id, (id,))))
        lever = Lever(number or 0, options.label, works, sides, options.key)
        _check(station, lever, levers, item.place, reading)
        if number in levers:
            reading.report(key.place, f"lever {number} is given twice", "Keep one of them.")
        elif number:
            levers[number] = lever
    return dict(sorted(levers.items()))


def _check(
    station: Station, lever: Lever, earlier: dict[int, Lever], place: Place, reading: Reading
) -> None:
    kinds = [station.devices[id].kind for id in lever.works]
    for id, kind in zip(lever.works, kinds, strict=True):
        if not KINDS[kind].actions:
            reading.report(place, f"'{id}' is a {kind}, which no lever can work")
    families = {"point" if k in POINTS else "signal" if k in STOP_SIGNALS else k for k in kinds}
    if len(families) > 1:
        cause = f"one lever cannot work a {' and a '.join(sorted(families))}"
        reading.report(place, cause, "Give each its own lever.")
    elif families == {"point"} and len({station.coupled[id] for id in lever.works}) > 1:
        cause = f"points {', '.join(lever.works)} share a lever but are not coupled"
        reading.report(place, cause, "Name them as 1a and 1b, or declare 'coupled-with'.")
    if len(lever.key) > 1:
        reading.report(place, f"a lever's key is one character, not '{lever.key}'")
    elif lever.key and any(other.key == lever.key for other in earlier.values()):
        reading.report(place, f"key '{lever.key}' already works another lever", "Choose another.")


def _derived_levers(station: Station) -> dict[int, Lever]:
    """Points keep their own numbers where they can; the rest fill the gaps."""
    levers: dict[int, Lever] = {}
    rest: list[tuple[str, ...]] = []
    for group in dict.fromkeys(station.coupled.values()):
        match = re.fullmatch(r"([1-9][0-9]{0,3})[a-zA-Z]?", group[0])
        if match and int(match[1]) not in levers:
            levers[int(match[1])] = Lever(int(match[1]), "", group)
        else:
            rest.append(group)
    controlled = {id for spec in station.specs(SpanControlSpec) for id in spec.approaches}
    for spec in station.devices.values():
        by_itself = isinstance(spec, SignalSpec) and bool(
            spec.automatic or spec.intermediate or (spec.fixed and not spec.shunt)
        )
        by_itself = by_itself or spec.id in controlled
        if KINDS[spec.kind].actions and spec.kind not in POINTS and not by_itself:
            rest.append((spec.id,))
    number = 1
    for works in rest:
        while number in levers:
            number += 1
        levers[number] = Lever(number, "", works)
    return dict(sorted(levers.items()))
