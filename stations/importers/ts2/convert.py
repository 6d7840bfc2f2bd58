"""From a TS2 file to the text of a station file, which is read back before it is handed over."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from stations.errors import InputError
from stations.importers import source_network as net
from stations.importers import station_text
from stations.importers.draw import draw
from stations.importers.readback import MisdrawnError, match, measure
from stations.importers.station_text import Entry, metres, pace
from stations.importers.sweep import TooLargeError
from stations.importers.ts2 import route_conversion as routing
from stations.importers.ts2.archive import refuse, unpack
from stations.importers.ts2.services import ServiceConversion, some
from stations.importers.ts2.simulation import LINE, SIGNAL, Simulation, read_simulation
from stations.importers.ts2.track_conversion import TrackConversion
from stations.model import Station
from stations.reading.station import parse_station
from stations.units import show_clock

_SHORTEST = 10.0  # TS2's points have no length, and a section must have some.
_SCENERY = {"PlatformItem": "Platform outlines", "TextItem": "Text labels"}


@dataclass
class Imported:
    text: str
    station: Station
    # What could not be carried over.
    notes: list[str]
    links: int


def import_ts2(data: bytes, file: str) -> Imported:
    sim = read_simulation(unpack(data, file), file)
    try:
        return _Import(sim).run()
    except TooLargeError:
        refuse(file, "the layout is too large for a station's drawing")
    except MisdrawnError as error:
        refuse(file, f"the track at item {error} could not be drawn as it is linked")


class _Import:
    def __init__(self, sim: Simulation) -> None:
        self.sim, self.track = sim, TrackConversion(sim)
        self.notes: list[str] = []
        self.routes = routing.source_routes(self.track, self.notes)
        self.plan = draw(self.track.network)
        self.devices: dict[str, Entry] = {}
        self.lengths: dict[str, str] = {}
        self.timetable: list[Entry] = []

    def run(self) -> Imported:
        self._declare()
        self._measure(self._read(self._text([])))
        station = self._read(self._text(self.routes))
        table = {id: list(route.conflicts) for id, route in station.routes.items()}
        routing.add_conflicts(self.track, self.routes, table)
        self.timetable = ServiceConversion(self.track, station, self.notes).entries()
        arrivals = {entry["from"] for entry in self.timetable}
        for route in self.routes:
            if not route.source and route.exit not in arrivals and _one_way(station, route.id):
                self.devices[route.entry]["automatic"] = "always"
        self._note_the_rest()
        text = self._text(self.routes)
        return Imported(text, self._read(text), self.notes, self.plan.links)

    def _read(self, text: str) -> Station:
        try:
            return parse_station(text)
        except InputError as error:
            refuse(self.sim.file, f"it makes no usable station: {error.problems[0].cause}")

    def _declare(self) -> None:
        entries = {route.entry for route in self.routes}
        passed = routing.passed_signals(self.track, self.routes)
        paired = routing.paired_points(self.track, self.routes, self.notes)
        self.routes += routing.block_routes(self.track, entries | passed)
        exits = {route.exit for route in self.routes}
        turnouts = set(self.plan.turnouts)
        for element in sorted(self.track.elements.values(), key=lambda each: (each.kind, each.at)):
            name = element.name
            if element.kind == net.BUFFER:
                continue
            options = self.devices[name] = {"source-id": element.source}
            if name in turnouts:
                options["normal"] = "turnout"
            if name in paired:
                options["coupled-with"] = paired[name]
            if name in passed and name not in entries and name not in exits:
                options["intermediate"] = "yes"
            if (
                element.kind == net.SIGNAL
                and "2_ASPECT" not in self.sim.items[element.source].signal_type
            ):
                options["three-aspect"] = "yes"

    def _measure(self, bare: Station) -> None:
        ways = match(self.track.network, bare.track)
        for name, (length, speed) in measure(ways).items():
            self.lengths[name] = metres(max(length, _SHORTEST))
            if speed and pace(speed) != pace(self.sim.speed):
                self.devices[name] = {"speed": pace(speed)}
        for name, (end,) in bare.track.lines.items():
            self.devices[name] |= self.devices.get(end.stretch.name, {})

    def _note_the_rest(self) -> None:
        sim, track, notes = self.sim, self.track, self.notes
        if preset := [route.id for route in sim.routes if route.preset]:
            notes.append(
                f"Routes that TS2 sets at the start begin free: {some(preset)}."
                " 'SIGNAL auto' keeps one set, and 'auto on' sets all as trains need them."
            )
        types = {item.signal_type for item in sim.items.values() if item.kind == SIGNAL}
        if types := types - {"BUFFER", "UK_3_ASPECTS", ""}:
            notes.append(f"The aspects of {some(sorted(types))}: these are plain main signals.")
        if unused := [
            i.id for i in sim.items.values() if i.kind == LINE and i.id not in track.laid
        ]:
            notes.append(f"Lines that no train can reach: items {some(unused)}.")
        for item in sim.items.values():
            if item.crosses and item.crosses not in sim.items:
                notes.append(f"Item {item.id} crosses item {item.crosses}, which is no track.")
        for kind, items in sim.scenery.items():
            if kind != "Place":
                what = _SCENERY.get(kind, f"Items of the unknown type '{kind[:40]}'")
                notes.append(f"{what}: items {some([item.id for item in items])}.")
        if len({(stock.acceleration, stock.braking) for stock in sim.stock.values()}) > 1:
            notes.append("Each train type's acceleration and braking: all have the commonest.")
        if sim.trains:
            notes.append("Random delays and stop times, speeds at entry, and TS2's scoring.")

    def _trains(self) -> Entry:
        used = Counter(
            self.sim.stock[t.stock] for t in self.sim.trains if t.stock in self.sim.stock
        )
        found = {}
        for stock, _ in used.most_common(1):
            rates = {"acceleration": stock.acceleration, "braking": stock.braking}
            found = {key: f"{rate:.2f}m/s" for key, rate in rates.items() if rate >= 0.05}
        return found

    def _text(self, routes: list[routing.RouteEntry]) -> str:
        sim = self.sim
        lines = station_text.comment("Imported from a TS2 simulation, whose licence still applies.")
        lines += station_text.comment("Not carried over:") if self.notes else []
        lines += [line for note in self.notes for line in station_text.comment(f"- {note}", "  ")]
        lines.append("format: 1")
        head = {"title": sim.title, "about": sim.about, "start": show_clock(sim.start)}
        lines += [f"{key}: {station_text.flow(value)}" for key, value in head.items() if value]
        lines += station_text.drawing(self.plan.rows)
        lines += station_text.block("track", {"circuits": "all", "speed": pace(sim.speed)})
        lines += station_text.block("trains", self._trains())
        lines += station_text.block("working", {"derive-routes": "no"})
        lines += station_text.block("devices", self.devices)
        lines += station_text.block("lengths", self.lengths)
        lines += station_text.block("routes", {route.id: _route_entry(route) for route in routes})
        lines += station_text.timetable(self.timetable)
        return "\n".join(lines) + "\n"


def _one_way(station: Station, id: str) -> bool:
    """Whether a route may stay set for ever, because nothing is signalled against it."""
    route = station.routes[id]
    for way in route.ways[-1].back.plain_run():
        if way.signals:
            return False
        if way.end.kind == "point":
            break
    return not route.conflicts and route.ways[-1].end.kind != "buffer"


def _route_entry(route: routing.RouteEntry) -> Entry:
    entry = {"entry": route.entry, "exit": route.exit, "source-id": route.source}
    columns: Entry = {**entry, "points": route.points, "conflicts": route.conflicts}
    return {key: value for key, value in columns.items() if value}
