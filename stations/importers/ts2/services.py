"""Make a timetable entry of each TS2 train, with all the services that it goes on to work."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from stations.importers import source_network as net
from stations.importers.omissions import Omissions
from stations.importers.source_file import refuse
from stations.importers.station_text import Entry, metres, pace
from stations.importers.ts2.simulation import SIGNAL, Ts2Call, Ts2Train
from stations.importers.ts2.track_conversion import TrackConversion
from stations.journeys import Journeys, WaysAhead
from stations.model import Station
from stations.timetable import Move
from stations.units import DAY, HOUR, fold, show_clock

_MOST_MOVES, _MOST_POSTS = 100_000, 4


class ServiceConversion:
    def __init__(self, track: TrackConversion, station: Station, notes: list[str]) -> None:
        self.track, self.sim, self.notes = track, track.sim, notes
        self.station, self.journeys = station, Journeys(station)
        track.names.taken.update(map(fold, station.devices))
        self.worked: set[str] = set()
        self.missed = Omissions()
        self.places: dict[str, dict[str, list[str]]] = {}
        for (place, code), pieces in track.tracks.items():
            self.places.setdefault(place, {})[code] = [piece.name for piece in pieces]
        self.edges: dict[str, list[str]] = {}
        for line, (end,) in station.track.lines.items():
            self.edges.setdefault(end.stretch.name, []).append(line)
        self._calls = 0

    def entries(self) -> list[Entry]:
        trains = sorted(self.sim.trains, key=self._appears)
        entries = [entry for train in trains if (entry := self._entry(train))]
        for code, service in self.sim.services.items():
            if code not in self.worked:
                self._miss("Services that no train works", code)
            elif service.other_actions:
                self._miss("Splitting and joining at the end of a service", code)
        self.notes += self.missed.notes()
        return entries

    def _miss(self, what: str, code: str) -> None:
        self.missed.add(what, code or "(no service)")

    def _appears(self, train: Ts2Train) -> int:
        return max(train.appears or 0, self.sim.start)

    def _origin(self, train: Ts2Train) -> tuple[str, WaysAhead] | None:
        """The line or track where it starts, and what may lie ahead of it there."""
        items, id, behind = self.sim.items, train.item, train.behind
        for _ in range(_MOST_POSTS):
            if id not in items or behind not in items[id].links:
                break
            if found := self.track.entered.get((id, items[id].links.index(behind))):
                return self._start(*found, self._appears(train) == self.sim.start)
            if (element := self.track.elements.get(behind)) and element.kind == net.LINE:
                return self._from_line(element.name)
            if behind not in items or items[behind].kind != SIGNAL:
                break
            # A head at a signal has its train on the track behind.
            id, behind = behind, items[behind].links[items[behind].links[0] == id]
        return None

    def _start(self, piece: net.Piece, behind: net.End, at_once: bool) -> tuple[str, WaysAhead]:
        element, port = behind
        while element.kind == net.SIGNAL and port == net.REAR:
            element, port = element.runs[net.FRONT].other((element, net.FRONT))
            if element is behind[0]:
                break
        if element.kind == net.LINE and not (piece.berth and at_once):
            return self._from_line(element.name)
        ends = sorted(self.journeys.ends((piece.name,)), key=lambda w: (w.edge.index, w.forward))
        return piece.name, tuple(map(self.journeys.run_on, ends))

    def _from_line(self, line: str) -> tuple[str, WaysAhead]:
        return line, (self.journeys.run_on(self.station.track.lines[line][0].ways[0]),)

    def _calls_of(self, train: Ts2Train) -> Iterator[tuple[str, Ts2Call]]:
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

    def _places(self, views: WaysAhead, code: str, call: Ts2Call) -> tuple[str, ...]:
        """The booked track; for a stop, failing that, a platform of the place, or any track."""
        tracks = self.places.get(call.place, {})
        booked = tracks.get(call.track, [])
        others = [name for names in tracks.values() for name in names]
        platforms = [name for name in others if self.journeys.stretches[name].berth]
        why = "to which no route leads" if booked else "which is not on the plan"
        instead = [platforms, others] if call.stops else [] if call.track else [others]
        for names in (booked, *instead):
            found = [name for name in names if self.journeys.after(views, Move((name,)))]
            # The track at the edge of the plan is the way out by its line.
            found = found or [
                line
                for name in names
                for line in self.edges.get(name, ())
                if self.journeys.after(views, Move((line,)))
            ]
            if found:
                if call.track and names is not booked:
                    self._miss(f"Calls moved from {call.place} {call.track}, {why}", code)
                return tuple(found)
        self._miss(f"Times at {call.place} {call.track}".strip() + f", {why}", code)
        return ()

    def _entry(self, train: Ts2Train) -> Entry | None:
        if (origin := self._origin(train)) is None:
            self._miss("Trains that start among points or off the track", train.service)
            return None
        start, views = origin
        name = self.track.names.take(train.service, "train")
        entry: Entry = {"at": show_clock(self._appears(train)), "train": name, "from": start}
        if stock := self.sim.stock.get(train.stock):
            entry |= {"length": metres(stock.length)} if stock.length > 0 else {}
            entry |= {"speed": pace(stock.speed)} if stock.speed > 0 else {}
        moves, lines = self._moves(train, entry, views), self.station.track.lines
        if moves:
            entry["moves"] = [move for move, _ in moves]
            last, views = moves[-1]
            places = last.get("to") or last["via"]
            if places[0] in lines:
                return entry
            # After its last stop it runs on the way that it came, if the line goes on.
            before = moves[-2][1] if moves[1:] else origin[1]
            views = self.journeys.after(before, Move(tuple(places), stops=False))
        if moves or start in lines:
            costs = {id: min(self.journeys.cost(v, Move((id,))) for v in views) for id in lines}
            if costs and costs[best := min(costs, key=costs.__getitem__)] < inf:
                entry["to"] = best
        return entry

    def _moves(
        self, train: Ts2Train, entry: Entry, views: WaysAhead
    ) -> list[tuple[Entry, WaysAhead]]:
        """Each move, with what may lie ahead after it."""
        moves: list[tuple[Entry, WaysAhead]] = []
        lines, latest = self.station.track.lines, self._appears(train)
        # The move at which it stands, if it does, and the tracks that it may be in.
        stop, here = None if entry["from"] in lines else entry, {entry["from"]}
        working, gone = train.service, False
        for code, call in self._calls_of(train):
            if gone:
                self._miss("Calls after a train has left the plan", code)
                continue
            if code != working and stop is not None:
                stop["as"], working = self.track.names.take(code, "train"), code
            tracks = self.places.get(call.place, {}).values()
            times = {"arrive": call.arrive, "depart": call.depart}
            if stop is not None and any(map(here.intersection, tracks)):
                move = stop
                del times["arrive"]
            elif places := self._places(views, code, call):
                gone = places[0] in lines
                stops = call.stops and not gone
                move = {"to" if stops or gone else "via": list(places)}
                views, here = self.journeys.after(views, Move(places, stops=stops)), set(places)
                moves.append((move, views))
                stop = move if stops else None
                if not stops:
                    times = {"arrive": call.arrive if call.depart is None else call.depart}
            else:
                continue
            for key, time in times.items():
                if time is not None:
                    # As the reader does, take a time long before the last for tomorrow's.
                    latest += max((time - latest + 6 * HOUR) % DAY - 6 * HOUR, 0)
                    move[key] = show_clock(latest)
        return moves
