"""Apply what is declared beside the drawing to its graph: lengths, detection, normal legs."""

from __future__ import annotations

import re
from collections.abc import Iterator

from stations.errors import suggest
from stations.graph import Stretch, longest_run
from stations.kinds import AnyPointSpec, PointSpec, WaterwaySpec
from stations.model import Station
from stations.reading.fields import Length, Reading, Ref, entries
from stations.schema import TrackOptions, TrainOptions

_LEAST_REAL_SCALE, _LEAST_REAL_TRAIN, _LEAST_REAL_TRACK = 1.0, 4.0, 50.0  # metres
_LETTERED = re.compile(r"(\d+)[abc]")


def shape_track(station: Station, reading: Reading) -> None:
    lengths = list(_read_lengths(station, reading))
    _scale_to_model(station, [metres for _, metres in lengths])
    track = station.track
    for edge in track.edges:
        edge.length *= station.options.track.scale
    for stretch in track.stretches:
        if section := station.section(stretch):
            stretch.detected = section.detected
    for spec in station.specs(PointSpec):
        if spec.normal == "turnout" and (node := track.points.get(spec.id)):
            toe, straight, turnout = node.ways
            node.ways = [toe, turnout, straight]
    for stretch, metres in lengths:
        factor = metres / longest_run(stretch)
        for edge in stretch.edges:
            edge.length *= factor
    _couple_points(station)


def _scale_to_model(station: Station, lengths: list[float]) -> None:
    """On a model railway every default length and speed shrinks alike, so times stay the same."""
    track, trains = station.options.track, station.options.trains
    given = [each.length for each in station.options.timetable if each.train and each.length]
    train = trains.length if "length" in trains.written else max(given, default=0.0)
    if track.scale < _LEAST_REAL_SCALE and max(train, *lengths, 0.0) < _LEAST_REAL_TRACK:
        station.margin = track.scale / TrackOptions.scale
    if 0 < train < _LEAST_REAL_TRAIN and ("length" in trains.written or station.margin < 1):
        station.margin = min(station.margin, train / TrainOptions.length)
    vessels = (spec.vessel for spec in station.specs(WaterwaySpec))
    for options in (track, trains, *station.devices.values(), *vessels):
        options.scale_defaults(station.margin)


def _read_lengths(station: Station, reading: Reading) -> Iterator[tuple[Stretch, float]]:
    stretches: dict[str, list[Stretch]] = {s.name: [s] for s in station.track.stretches if s.name}
    for name, ends in station.track.lines.items():
        stretches[name] = [end.stretch for end in ends]
    for name, edges in station.track.spans.items():
        stretches[name] = [edge.stretch for edge in edges]
    value = station.options.lengths
    for key, item in entries(value, reading) if value else ():
        id, metres = Ref().read(key, reading), Length().read(item, reading)
        if id and id not in stretches:
            cause = f"'{id}' is not a section, a line or a span, so it has no length"
            reading.report_unknown(key.place, cause, suggest(id, stretches))
        for stretch in stretches.get(id, ()) if metres else ():
            yield stretch, metres


def _couple_points(station: Station) -> None:
    """1a, 1b and 1c move together, and so do points declared `coupled-with` each other."""
    points = station.specs(AnyPointSpec)
    groups = {spec.id: [spec.id] for spec in points}
    first: dict[str, str] = {}
    for spec in points:
        partners = list(spec.coupled_with)
        if match := _LETTERED.fullmatch(spec.id.lower()):
            partners.append(first.setdefault(match[1], spec.id))
        for partner in partners:
            if groups[partner] is not groups[spec.id]:
                merged = groups[partner] + groups[spec.id]
                groups.update(dict.fromkeys(merged, merged))
    station.coupled = {id: tuple(sorted(group)) for id, group in groups.items()}
