"""Gather an imported station, write it as text, and read that back as any station is read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import ceil

from stations.braking import Braking
from stations.errors import InputError
from stations.graph import Stretch
from stations.importers import source_network as net
from stations.importers import station_text
from stations.importers.draw import draw
from stations.importers.readback import MisdrawnError, match, measure, stretches
from stations.importers.source_file import refuse
from stations.importers.station_text import Entry, metres, pace
from stations.importers.sweep import TooLargeError
from stations.model import Station
from stations.reading.station import parse_station
from stations.units import SECOND

_SHORTEST = 10.0  # A source's points may have no length, and a section must have some.
_RELEASE_STEP = 30  # seconds


@dataclass
class Imported:
    """`notes` say what could not be carried over, and `choices` what the source left open.

    `timetable` is the text of the CSV file that the station names, if it names one.
    """

    text: str
    station: Station
    notes: list[str]
    choices: list[str] = field(default_factory=list)
    timetable: str = ""


@dataclass(eq=False)
class RouteEntry:
    """An entry of `routes`."""

    id: str
    entry: str
    exit: str
    source: str = ""
    points: dict[str, str] = field(default_factory=dict)
    conflicts: list[str] = field(default_factory=list)
    kind: str = ""


class StationWriter:
    """`origin` says what kind of file it came from. `speed` is that of most of its track."""

    def __init__(self, file: str, origin: str, network: net.SourceNetwork, speed: float) -> None:
        self.file, self.origin, self.network, self.speed = file, origin, network, speed
        try:
            self.plan = draw(network)
        except TooLargeError:
            refuse(file, "the layout is too large for a station's drawing")
        self.notes: list[str] = []
        self.choices: list[str] = []
        self.head: dict[str, str] = {}
        self.trains: Entry = {}
        self.working: Entry = {"derive-routes": "no"}
        self.devices: dict[str, Entry] = {}
        self.lengths: dict[str, str] = {}
        turnouts = set(self.plan.turnouts)
        for element in sorted(network.elements, key=lambda each: (each.kind, each.at)):
            if element.kind in (net.POINT, net.SIGNAL, net.LINE):
                options = self.devices[element.name] = {}
                options |= {"source-id": element.source} if element.source else {}
                options |= {"normal": "turnout"} if element.name in turnouts else {}

    def measure(self) -> dict[net.Piece, Stretch]:
        """Check the plan against the network, and note lengths and speeds. Gives each section."""
        bare = self.read(self.text())
        try:
            ways = match(self.network, bare.track)
        except MisdrawnError as error:
            refuse(self.file, f"the track at {error} could not be drawn as it is linked")
        sections = measure(ways)
        for name, (length, speed) in sections.items():
            self.lengths[name] = metres(max(length, _SHORTEST))
            if speed and pace(speed) != pace(self.speed):
                self.devices[name] = {"speed": pace(speed)}
        for name, (end,) in bare.track.lines.items():
            self.devices[name] |= self.devices.get(end.stretch.name, {})
        # Neither source has approach locking, so it is made long enough for the fastest train.
        fastest = max(self.speed, *(speed for _, speed in sections.values()))
        needed = ceil(fastest / Braking(bare).emergency / _RELEASE_STEP) * _RELEASE_STEP
        if needed * SECOND > bare.working.time_release:
            self.working["time-release"] = f"{needed}s"
        return stretches(ways)

    def read(self, text: str) -> Station:
        try:
            return parse_station(text)
        except InputError as error:
            refuse(self.file, f"it makes no usable station: {error.problems[0].cause}")

    def text(self, routes: Sequence[RouteEntry] = (), timetable: list[Entry] | str = "") -> str:
        """`timetable` is its entries, or the name of the file that has them."""
        lines = station_text.comment(f"Imported from {self.origin}, whose licence still applies.")
        for heading, notes in (("Chosen here:", self.choices), ("Not carried over:", self.notes)):
            lines += station_text.comment(heading) if notes else []
            lines += [line for note in notes for line in station_text.comment(f"- {note}", "  ")]
        lines.append("format: 1")
        lines += [f"{key}: {station_text.flow(text)}" for key, text in self.head.items() if text]
        if timetable and isinstance(timetable, str):
            lines.append(f"timetable: {station_text.flow(timetable)}")
        lines += station_text.drawing(self.plan.rows)
        lines += station_text.block("track", {"circuits": "all", "speed": pace(self.speed)})
        lines += station_text.block("trains", self.trains)
        lines += station_text.block("working", self.working)
        lines += station_text.block("devices", {id: d for id, d in self.devices.items() if d})
        lines += station_text.block("lengths", self.lengths)
        lines += station_text.block("routes", {route.id: _route_entry(route) for route in routes})
        lines += [] if isinstance(timetable, str) else station_text.timetable(timetable)
        return "\n".join(lines) + "\n"


def is_one_way(station: Station, id: str) -> bool:
    """Whether a route may stay set for ever, because nothing is signalled against it."""
    route = station.routes[id]
    for way in route.ways[-1].back.plain_run():
        if way.signals:
            return False
        if way.end.kind == "point":
            break
    return not route.conflicts and route.ways[-1].end.kind != "buffer"


def _route_entry(route: RouteEntry) -> Entry:
    entry = {"entry": route.entry, "exit": route.exit, "kind": route.kind}
    columns: Entry = {"source-id": route.source, "points": route.points}
    columns["conflicts"] = route.conflicts
    return {key: value for key, value in (entry | columns).items() if value}
