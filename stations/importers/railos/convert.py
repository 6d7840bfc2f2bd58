"""From a RailOS map and timetable to the text of a station file, and of its timetable."""

from __future__ import annotations

from collections import Counter
from pathlib import PurePath
from typing import NamedTuple

from stations import limits
from stations.importers import source_network as net
from stations.importers import station_text
from stations.importers.omissions import Omissions, some
from stations.importers.railos.bookings import WorkingConversion
from stations.importers.railos.cut_out import cut_map, places_meant, runs_around
from stations.importers.railos.map_file import read_map
from stations.importers.railos.route_search import RouteSearch
from stations.importers.railos.runs import RunGraph
from stations.importers.railos.timetable_file import read_timetable
from stations.importers.railos.track_conversion import MapConversion
from stations.importers.railos.visits import visits
from stations.importers.railos.workings import TrainWorking, workings
from stations.importers.source_file import refuse
from stations.importers.station_writer import Imported, RouteEntry, StationWriter, is_one_way
from stations.model import Station
from stations.table.route import SHUNT
from stations.units import show_clock

_MOST_BYTES = 16 * 1024 * 1024
_TRACK_CHOICE = "RailOS has no track circuits, names or routes, so all of these are made here."
_UNMARKED_CHOICE = "The map has no preferred directions, so routes lead wherever the track does."
_TRAIN_CHOICES = (
    "A call names a place and no platform, so it lists each track there that the train can use.",
    "Trains have no length. Each has 0.5 m a tonne, up to 240 m, or less if it would not fit.",
    "A train that ends its day on the map is stabled, and so taken off the plan, after 5 minutes.",
)


class SourceFile(NamedTuple):
    data: bytes
    name: str


def import_railos(
    map: SourceFile, timetable: SourceFile | None = None, around: str | None = None, csv: str = ""
) -> Imported:
    """With `csv`, the station names that file, which is to hold the timetable."""
    for each in filter(None, (map, timetable)):
        if len(each.data) > _MOST_BYTES:
            refuse(each.name, f"it is larger than the limit of {_MOST_BYTES >> 20} MiB")
    graph, missed = RunGraph(read_map(*map)), Omissions()
    booked = read_timetable(*timetable) if timetable else None
    trains = workings(booked, graph.railway, missed) if booked else []
    title = ""
    if around is not None:
        places = places_meant(graph.railway, around)
        calls = (call for train in trains for call in train.calls)
        kept = runs_around(graph, places, {c.place for c in calls if c.couples or c.parts} - {""})
        trains = visits(graph, kept, trains, missed)
        graph, title = RunGraph(cut_map(graph, kept)), around if len(places) > 1 else min(places)
    if not graph.runs:
        refuse(map.name, "the map has no track that a train could use")
    try:
        return _MapImport(graph, trains, missed).run(title, booked.start if booked else None, csv)
    except limits.PastLimitError as error:
        refuse(map.name, str(error))


class _MapImport:
    def __init__(self, graph: RunGraph, trains: list[TrainWorking], missed: Omissions) -> None:
        self.trains, self.missed = trains, missed
        self.track = track = MapConversion(graph, trains)
        self.routes = RouteSearch(track).routes()
        speeds = Counter(piece.speed for run in track.network.runs for piece in run.pieces)
        speed = max((each for each in speeds if each), key=speeds.__getitem__)
        self.writer = StationWriter(graph.railway.file, "a RailOS map", track.network, speed)

    def run(self, title: str, start: int | None, csv: str) -> Imported:
        writer, track = self.writer, self.track
        writer.head["title"] = title or track.main_place or PurePath(writer.file).stem
        writer.head["start"] = "" if start is None else show_clock(start)
        writer.working |= {"other-ways": "no", "direction-lock": "yes"}
        self._declare_signals()
        self._declare_roads()
        sections = writer.measure()
        station = writer.read(writer.text(self.routes))
        self._make_automatic(station)
        entries = WorkingConversion(track, station, sections, self.missed).entries(
            self.trains, start or 0
        )
        writer.choices[:0] = [_TRACK_CHOICE, *(_TRAIN_CHOICES if entries else ())]
        writer.choices += [] if track.railway.preferred else [_UNMARKED_CHOICE]
        writer.notes = self._notes()
        text = writer.text(self.routes, entries)
        imported = Imported(text, writer.read(text), writer.notes, writer.choices)
        if csv and entries:
            imported.text = writer.text(self.routes, csv)
            imported.timetable = station_text.spreadsheet(entries)
        return imported

    def _declare_signals(self) -> None:
        track, devices = self.track, self.writer.devices
        routes: dict[str, list[RouteEntry]] = {}
        for route in self.routes:
            routes.setdefault(route.entry, []).append(route)
        for signal in (each for each in track.network.elements if each.kind == net.SIGNAL):
            options, own = devices[signal.name], routes.get(signal.name, [])
            cell = track.graph.cells.get(signal)
            if signal in track.ground:
                options["kind"] = "shunt-signal"
            elif cell and cell.aspects != "2":
                options["three-aspect" if cell.aspects == "3" else "four-aspect"] = "yes"
            if any(route.kind == SHUNT for route in own):
                options["shunt"] = "yes"
            if signal not in track.ground and all(route.kind == SHUNT for route in own):
                options["fixed"] = "yes"
            if not own:
                self.missed.add("Signals from which no route leads", signal.name)
        shunted_to = {r.exit for r in self.routes if r.kind == SHUNT or "kind" in devices[r.entry]}
        for line in (each for each in track.network.elements if each.kind == net.LINE):
            devices[line.name] |= {"shunt": "yes"} if line.name in shunted_to else {}
        if track.added:
            added = some(signal.name for signal in track.added)
            self.writer.choices.append(f"Signals are added where trains need them: {added}.")

    def _declare_roads(self) -> None:
        laid = (piece.roads for run in self.track.network.runs for piece in run.pieces)
        for road in sorted({road for roads in laid for road in roads}):
            barrier = self.track.names.take_whole(f"{road}-barriers")
            self.writer.devices |= {road: {"barriers": barrier}, barrier: {"kind": "barrier"}}

    def _make_automatic(self, station: Station) -> None:
        """A signal with one route, over plain line that is used one way, sets that by itself."""
        counts = Counter(route.entry for route in station.routes.values())
        for route in station.routes.values():
            plain = counts[route.entry] == 1 and not (route.points or route.crossings or route.via)
            lines = station.track.lines.get(route.exit, ())
            plain = plain and route.kind != SHUNT and not any(end.arrivals for end in lines)
            if plain and is_one_way(station, route.id):
                self.writer.devices[route.entry]["automatic"] = "always"

    def _notes(self) -> list[str]:
        railway, graph = self.track.railway, self.track.graph
        laid = {each.cell for run in graph.runs for each in run.cells}
        self.missed.add("Track that leads nowhere ends in a buffer stop at", *graph.loose_ends)
        self.missed.add(
            "Track that no train can reach", *(c.name for c in railway.cells if c not in laid)
        )
        notes = self.missed.notes()
        pictures = "pictures, " if railway.pictures else ""
        notes.append(f"Scenery, {pictures}and text that names no place.")
        if self.trains:
            notes.append(
                "Descriptions, power and brake force, speeds at entry, and random failures."
            )
        return notes
