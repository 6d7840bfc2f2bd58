"""Make a timetable entry of each TS2 train, with all the services that it goes on to work."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from stations.importers import network as net
from stations.importers.ts2.archive import refuse
from stations.importers.ts2.simulation import Call, Train
from stations.importers.ts2.track import Conversion
from stations.importers.writing import Entry, metres, pace
from stations.journeys import Journeys, Ways
from stations.model import Station
from stations.timetable import Move
from stations.units import DAY, HOUR, fold, show_clock

_MOST_MOVES = 100_000


class Workings:
    def __init__(self, track: Conversion, station: Station, notes: list[str]) -> None:
        self.track, self.sim, self.notes = track, track.sim, notes
        self.station, self.journeys = station, Journeys(station)
        track.names.taken.update(map(fold, station.devices))
        self.worked: set[str] = set()
        # What could not be booked, with the services that asked for it.
        self.missed: dict[str, dict[str, None]] = {}
        self._after: dict[tuple[tuple[Ways, ...], tuple[str, ...], bool], tuple[Ways, ...]] = {}
        self._calls = 0

    def entries(self) -> list[Entry]:
        start = self.sim.start
        trains = sorted(self.sim.trains, key=lambda train: self._appears(train) - start)
        entries = [entry for train in trains if (entry := self._entry(train))]
        for code, service in self.sim.services.items():
            if code not in self.worked:
                self._miss("Services that no train works", code)
            elif service.other_actions:
                self._miss("Splitting and joining at the end of a service", code)
        self.notes += [f"{what}: {some(list(codes))}." for what, codes in self.missed.items()]
        return entries

    def _miss(self, what: str, code: str) -> None:
        self.missed.setdefault(what, {})[code or "(no service)"] = None

    def _appears(self, train: Train) -> int:
        return max(train.appears or 0, self.sim.start)

    def _origin(self, train: Train) -> tuple[Entry, tuple[Ways, ...]] | None:
        """Where it starts, and what may lie ahead of it there."""
        item, track = self.sim.items.get(train.item), self.station.track
        for _ in range(3):
            # A head on a signal or a point has its train on the track behind.
            if item is None or train.behind not in item.links:
                return None
            if found := self.track.entered.get((item.id, item.links.index(train.behind))):
                break
            behind = self.sim.items.get(train.behind)
            if behind and (end := self.track.things.get(behind.id)) and end.kind == net.LINE:
                return {"from": end.name}, (self.journeys.run_on(track.lines[end.name][0].ways[0]),)
            if behind is None or len(behind.links) != 2:
                return None
            further = behind.links[behind.links[0] == item.id]
            item, train = behind, Train(train.service, train.stock, None, behind.id, further)
        else:
            return None
        piece, (thing, port) = found
        while thing.kind == net.SIGNAL and port == net.REAR:
            thing, port = thing.runs[net.FRONT].other((thing, net.FRONT))
        if thing.kind == net.LINE and not (piece.berth and self._appears(train) == self.sim.start):
            return {"from": thing.name}, (self.journeys.run_on(track.lines[thing.name][0].ways[0]),)
        ends = sorted(self.journeys.ends((piece.name,)), key=lambda w: (w.edge.index, w.forward))
        return {"from": piece.name}, tuple(self.journeys.run_on(way) for way in ends)

    def _calls_of(self, train: Train) -> Iterator[tuple[str, Call]]:
        code, seen = train.service, set()
        while code in self.sim.services and code not in seen:
            seen.add(code)
            self.worked.add(code)
            self._calls += len(self.sim.services[code].calls) + 1
            if self._calls > _MOST_MOVES:
                refuse(self.sim.file, f"the trains make more than {_MOST_MOVES:,} calls in all")
            yield from ((code, call) for call in self.sim.services[code].calls)
            code = self.sim.services[code].next
        if code:
            self._miss("Services that are missing, or that come round a second time", code)

    def _reached(
        self, views: tuple[Ways, ...], places: tuple[str, ...], stops: bool
    ) -> tuple[Ways, ...]:
        """What may lie ahead of a train that has gone on to one of these places."""
        if (key := (views, places, stops)) not in self._after:
            journeys, found = self.journeys, []
            for place in places:
                able = [view for view in views if journeys.cost(view, Move((place,))) < inf]
                for end in sorted(journeys.ends((place,)), key=lambda w: (w.edge.index, w.forward)):
                    if any(journeys.leads_to(view[0], end) for view in able):
                        found += [journeys.run_on(way) for way in (end, end.back)[: 1 + stops]]
            self._after[key] = tuple(found)
        return self._after[key]

    def _places(self, views: tuple[Ways, ...], code: str, call: Call) -> tuple[str, ...]:
        """The booked track; for a stop, failing that, any other of the place."""
        tracks = self.track.tracks
        booked = tracks.get((call.place, call.track), [])
        others = (p for (place, _), pieces in tracks.items() if place == call.place for p in pieces)
        for pieces in (booked, others if call.stops or not call.track else ()):
            if found := tuple(p.name for p in pieces if self._reached(views, (p.name,), False)):
                if call.track and pieces is not booked:
                    self._miss(f"Calls moved from {call.place} {call.track}, {_why(booked)}", code)
                return found
        self._miss(f"Times at {call.place} {call.track}".strip() + f", {_why(booked)}", code)
        return ()

    def _entry(self, train: Train) -> Entry | None:
        if (origin := self._origin(train)) is None:
            self._miss("Trains that start among points or off the track", train.service)
            return None
        start, views = origin
        at = latest = self._appears(train)
        name = self.track.names.take(train.service, "train")
        entry: Entry = {"at": show_clock(at), "train": name, **start}
        if stock := self.sim.stock.get(train.stock):
            entry |= {"length": metres(stock.length)} if stock.length > 0 else {}
            entry |= {"speed": pace(stock.speed)} if stock.speed > 0 else {}
        moves: list[Entry] = []
        # The move at which it last stood, while it has not gone on; and where that is.
        standing = None if entry["from"] in self.station.track.lines else entry
        here, working, stop = {entry["from"]}, train.service, standing
        for code, call in self._calls_of(train):
            if code != working and stop is not None and "as" not in stop:
                stop["as"], working = self.track.names.take(code, "train"), code
            own = [
                p.name
                for (place, _), ps in self.track.tracks.items()
                if place == call.place
                for p in ps
            ]
            if standing is not None and here.intersection(own):
                move = standing
            elif places := self._places(views, code, call):
                move = {"to" if call.stops else "via": list(places)}
                moves.append(move)
                views, here = self._reached(views, places, call.stops), set(places)
                standing = move if call.stops else None
                stop = standing
            else:
                continue
            times = {"arrive": call.arrive, "depart": call.depart}
            if standing is None:
                times = {"arrive": call.arrive if call.depart is None else call.depart}
            elif "depart" in move or "arrive" in move or move is entry:
                del times["arrive"]
            for key, time in times.items():
                if time is not None:
                    # As the reader does, take a time long before the last for tomorrow's.
                    latest += max((time - latest + 6 * HOUR) % DAY - 6 * HOUR, 0)
                    move[key] = show_clock(latest)
        if moves:
            entry["moves"] = moves
        # After its last stop it runs on the way that it came, if the line goes on.
        ahead = views[::2] if moves and standing else views
        if moves or standing is None:
            lines = [id for id in self.station.track.lines if self._reached(ahead, (id,), False)]
            if lines:
                entry["to"] = sorted(lines, key=lambda id: self._cost(ahead, id))[:1]
        return entry

    def _cost(self, views: tuple[Ways, ...], line: str) -> float:
        return min(self.journeys.cost(view, Move((line,))) for view in views)


def _why(booked: list[net.Piece]) -> str:
    return "to which no route leads" if booked else "which is not on the plan"


def some(names: list[str], most: int = 6) -> str:
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest
