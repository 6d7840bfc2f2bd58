"""From a TS2 file to the text of a station file, which is read back before it is handed over."""

from __future__ import annotations

from collections import Counter

from stations.importers import source_network as net
from stations.importers.omissions import some
from stations.importers.station_text import Entry
from stations.importers.station_writer import Imported, StationWriter, is_one_way
from stations.importers.ts2 import route_conversion as routing
from stations.importers.ts2.archive import unpack
from stations.importers.ts2.services import ServiceConversion
from stations.importers.ts2.simulation import LINE, SIGNAL, Simulation, read_simulation
from stations.importers.ts2.track_conversion import TrackConversion
from stations.units import show_clock

_SCENERY = {"PlatformItem": "Platform outlines", "TextItem": "Text labels"}


def import_ts2(data: bytes, file: str) -> Imported:
    return _Import(read_simulation(unpack(data, file), file)).run()


class _Import:
    def __init__(self, sim: Simulation) -> None:
        self.sim, self.track = sim, TrackConversion(sim)
        self.notes: list[str] = []
        self.routes = routing.source_routes(self.track, self.notes)
        self.writer = StationWriter(sim.file, "a TS2 simulation", self.track.network, sim.speed)
        self.writer.head = {"title": sim.title, "about": sim.about, "start": show_clock(sim.start)}
        self.writer.notes, self.writer.trains = self.notes, self._trains()

    def run(self) -> Imported:
        writer = self.writer
        self._declare()
        writer.measure()
        station = writer.read(writer.text(self.routes))
        table = {id: list(route.conflicts) for id, route in station.routes.items()}
        routing.add_conflicts(self.track, self.routes, table)
        timetable = ServiceConversion(self.track, station, self.notes).entries()
        arrivals = {entry["from"] for entry in timetable}
        for route in self.routes:
            if not route.source and route.exit not in arrivals and is_one_way(station, route.id):
                writer.devices[route.entry]["automatic"] = "always"
        self._note_the_rest()
        text = writer.text(self.routes, timetable)
        return Imported(text, writer.read(text), self.notes)

    def _declare(self) -> None:
        entries = {route.entry for route in self.routes}
        passed = routing.passed_signals(self.track, self.routes)
        paired = routing.paired_points(self.track, self.routes, self.notes)
        self.routes += routing.block_routes(self.track, entries | passed)
        exits = {route.exit for route in self.routes}
        for element in self.track.elements.values():
            name = element.name
            if element.kind == net.BUFFER:
                continue
            options = self.writer.devices[name]
            if name in paired:
                options["coupled-with"] = paired[name]
            if name in passed and name not in entries and name not in exits:
                options["intermediate"] = "yes"
            if (
                element.kind == net.SIGNAL
                and "2_ASPECT" not in self.sim.items[element.source].signal_type
            ):
                options["three-aspect"] = "yes"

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
