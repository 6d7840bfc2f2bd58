"""Make a timetable entry of each working: choose its tracks and its length."""

from __future__ import annotations

from dataclasses import dataclass, field

from stations.graph import Stretch, Way, is_plain, longest_run
from stations.importers import source_network as net
from stations.importers.omissions import Omissions
from stations.importers.railos.runs import Leg
from stations.importers.railos.track_conversion import MapConversion
from stations.importers.railos.workings import PlaceCall, TrainWorking
from stations.importers.station_text import Entry, metres
from stations.journeys import Journeys, WaysAhead
from stations.model import Station
from stations.timetable import COUPLE, DIVIDE, REVERSE, STABLE, Move
from stations.units import DAY, HOUR, MINUTE, fold, show_clock, show_duration

# A coach of 20 m weighs about 40 tonnes.
_METRES_A_TONNE, _SHORTEST, _LONGEST, _SPARE = 0.5, 20.0, 240.0, 15.0
_BEFORE_STABLING = 5 * MINUTE
_FARTHEST_BACK = 30  # runs
# For each track that a train may be in, what may lie ahead of it there.
Choice = dict[str, WaysAhead]


@dataclass
class _Booked:
    """`stops` are its calls that can be made. `lines` are those by which it may leave."""

    origin: str
    facing: str
    stops: list[tuple[PlaceCall, Choice]] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)


class WorkingConversion:
    def __init__(
        self,
        track: MapConversion,
        station: Station,
        sections: dict[net.Piece, Stretch],
        missed: Omissions,
    ) -> None:
        self.track, self.station, self.missed = track, station, missed
        self.journeys, self._sections = Journeys(station), sections
        track.names.taken.update(map(fold, [*station.devices, *station.routes]))
        self._berths = {place: [p.name for p in own] for place, own in track.tracks.items()}
        self._passed: dict[str, dict[str, None]] = {}
        for run in track.graph.runs:
            for each, piece in zip(run.cells, run.pieces, strict=True):
                self._passed.setdefault(each.cell.place, {})[sections[piece].name] = None
        cells = track.graph.cells
        self._lines = {cell.at: end.name for end, cell in cells.items() if end.kind == net.LINE}
        self._edges = {end.stretch.name for (end,) in station.track.lines.values()}
        self._views: dict[tuple[WaysAhead, str, bool], WaysAhead] = {}
        self._booked: dict[TrainWorking, _Booked] = {}
        # The trains that are split off, and those that wait to be coupled to, each with the other.
        self._parts: dict[TrainWorking, TrainWorking] = {}
        self._awaiting: dict[TrainWorking, TrainWorking] = {}
        self._names: dict[TrainWorking, str] = {}
        self._last_names: dict[TrainWorking, str] = {}

    def entries(self, trains: list[TrainWorking], start: int) -> list[Entry]:
        booked: dict[TrainWorking, _Booked] = {}
        for train in trains:
            if not start <= train.at < start + DAY:
                self.missed.add("Trains outside the timetable's first 24 hours", train.name)
            elif (found := self._book(train)) is None:
                self.missed.add("Trains that start where none can stand", train.name)
            else:
                booked[train] = found
        self._booked = booked
        self._pair_up()
        for train in (train for train in booked if not train.cells and train not in self._parts):
            self.missed.add("Trains from a split that cannot be made", train.name)
        running = [train for train in booked if train.cells or train in self._parts]
        entries = [self._entry(train) for train in sorted(running, key=lambda train: train.at)]
        for move in (move for entry in entries for move in entry.get("moves", ())):
            if "with" in move:
                move["with"] = self._last_names[move["with"]]
        return entries

    def _pair_up(self) -> None:
        """Trains that divide or join must be in a track that serves both."""
        for train, booked in self._booked.items():
            for call, choice in booked.stops:
                if call.parts and (part := self._booked.get(call.parts[0][0])):
                    self._parts[call.parts[0][0]] = train
                    _keep_common(choice, part.stops[0][1])
                if call.couples is None:
                    continue
                first = self._booked.get(call.couples)
                there = first.stops[-1][1] if first and first.stops and not first.lines else {}
                if call.arrive is not None and _keep_common(choice, there):
                    self._awaiting[call.couples] = train
                else:
                    self.missed.add("Joins that cannot be made", train.name)
                    call.couples = None

    # Tracks

    def _book(self, train: TrainWorking) -> _Booked | None:
        if (origin := self._origin(train)) is None:
            return None
        booked, choice = origin
        calls = list(train.calls)
        if train.stands and booked.origin not in self.station.track.lines:
            booked.stops.append((calls.pop(0), choice))
        elif train.stands and calls[0].place not in self._berths:
            calls.pop(0)
        for call in calls:
            if reached := self._reach(choice, self._tracks(call), call.stops):
                booked.stops.append((call, choice := reached))
            else:
                what = "Stops" if call.stops else "Passing times"
                edge = not call.stops and self._edges.intersection(self._tracks(call))
                why = "at the edge of the plan" if edge else "to which no route leads"
                self.missed.add(f"{what} at {call.place}, {why}", train.name)
        lines = [self._lines[at] for at in train.exits if at in self._lines]
        booked.lines = list(self._reach(choice, lines, False))
        if train.exits and not booked.lines:
            self.missed.add("Ways out to which no route leads", train.name)
            booked.lines = list(self._reach(choice, list(self.station.track.lines), False))
        onward, stops = booked.lines, False
        for call, choice in reversed(booked.stops):
            for name in list(choice) if onward else ():
                if not self._reach({name: choice[name]}, onward, stops):
                    del choice[name]
            onward, stops = list(choice), call.stops
        return booked

    def _tracks(self, call: PlaceCall) -> list[str]:
        passed = list(self._passed.get(call.place, ())) if call.place else []
        return (self._berths.get(call.place) if call.stops and call.place else None) or passed

    def _origin(self, train: TrainWorking) -> tuple[_Booked, Choice] | None:
        graph = self.track.graph
        if not train.cells:
            choice = {name: self._either_way(name) for name in self._tracks(train.calls[0])}
            return (_Booked(next(iter(choice)), ""), choice) if choice else None
        for leg in graph.legs_under(train.cells)[:1]:
            cells = [each.cell.at for each in leg.run.cells]
            piece = leg.run.pieces[cells.index(train.cells[-1])]
            if train.stands and piece.berth:
                name = self._sections[piece].name
                *_, last = graph.plain_ahead(leg)
                # Only in dividing does it matter which end is the front.
                facing = last.end[0].name if train.calls[0].parts else ""
                facing = facing if last.end[0].kind == net.SIGNAL else ""
                return _Booked(name, facing), {name: self._either_way(name)}
            return self._under_way(leg, piece)
        return None

    def _under_way(self, leg: Leg, piece: net.Piece | None) -> tuple[_Booked, Choice] | None:
        """One with no signal between it and points or a road starts further back."""
        graph = self.track.graph
        for _ in range(_FARTHEST_BACK):
            if leg.start[0].kind == net.LINE and leg.start[0].arrivals:
                (end,) = self.station.track.lines[name := leg.start[0].name]
                return _Booked(name, ""), {name: (self.journeys.run_on(end.ways[0]),)}
            *_, last = graph.plain_ahead(leg)
            stretch = self._sections[piece or self.track.connections[leg.run].pieces[-leg.forward]]
            if is_plain(stretch) and not graph.unguarded(leg):
                views = self._either_way(stretch.name)
                return _Booked(stretch.name, net.exit_name(last.end[0])), {stretch.name: views}
            if not (behind := [each.back for each in graph.onward(leg.back)]):
                break
            leg, piece = min(behind, key=lambda each: each.standing), None
        return None

    def _either_way(self, track: str) -> WaysAhead:
        ends = sorted(self.journeys.ends((track,)), key=lambda way: (way.edge.index, way.forward))
        return tuple(self.journeys.run_on(end) for end in ends if self._may_set_out(end))

    def _may_set_out(self, way: Way) -> bool:
        """Not towards a junction or a road with no signal before it."""
        ahead = self.journeys.run_on(way)
        return all(each.end.kind not in ("point", "diamond", "crossing") for each in ahead)

    def _reach(self, choice: Choice, tracks: list[str], stops: bool) -> Choice:
        """Those of the tracks to which routes lead."""
        views = tuple(dict.fromkeys(view for own in choice.values() for view in own))
        return {name: after for name in tracks if (after := self._after(views, name, stops))}

    def _after(self, views: WaysAhead, track: str, stops: bool) -> WaysAhead:
        if (key := (views, track, stops)) not in self._views:
            onward = self.journeys.after(views, Move((track,), stops=False))
            behind = dict.fromkeys(view[0].back for view in onward if stops)
            turned = (self.journeys.run_on(way) for way in behind if self._may_set_out(way))
            self._views[key] = (*onward, *turned)
        return self._views[key]

    # Entries

    def _length(self, train: TrainWorking) -> float:
        """By its weight, but no longer than any track in which it may have to stand clear."""
        length = min(max(train.tonnes * _METRES_A_TONNE, _SHORTEST), _LONGEST)
        whole = self._awaiting.get(train, train)
        sharing = 1 + sum(other is whole for other in self._awaiting.values())
        stops = [*self._booked[train].stops, *self._booked[whole].stops]
        tracks = {name for call, choice in stops if call.stops for name in choice}
        tracks |= {self._booked[train].origin} & self.journeys.stretches.keys()
        rooms = (longest_run(self.journeys.stretches[name]) / sharing - _SPARE for name in tracks)
        return min([length, *(max(room, _SHORTEST) for room in rooms)])

    def _name(self, headcode: str) -> str:
        return self.track.names.take(headcode, "train", prefix="T")

    def _first_name(self, train: TrainWorking) -> str:
        if train not in self._names:
            self._names[train] = self._name(train.name)
        return self._names[train]

    def _entry(self, train: TrainWorking) -> Entry:
        booked, name = self._booked[train], self._first_name(train)
        origin = booked.origin if train.cells else next(iter(booked.stops[0][1]))
        entry: Entry = {"at": _clock(train.at), "train": name, "from": origin}
        entry |= {"length": metres(self._length(train))} if train.cells else {}
        entry |= {"speed": f"{train.speed:.0f}km/h"} if train.speed >= 1 else {}
        entry |= {"facing": booked.facing} if booked.facing not in ("", origin) else {}
        moves, latest = list[Entry](), train.at
        for index, (call, choice) in enumerate(booked.stops):
            move = entry
            if index or not train.stands or origin not in choice:
                moves.append(move := {"to" if call.stops else "via": list(choice)})
            for key, time in (("arrive", call.arrive), ("depart", call.depart)):
                if time is not None:
                    move[key] = _clock(latest := max(latest, time))
            move |= self._duties(call)
            name = move.get("as", name)
        self._last_names[train] = name
        last = moves[-1] if moves else entry
        if "via" in last and not booked.lines:
            last["to"] = last.pop("via")
        if booked.lines:
            entry["to"] = booked.lines
        elif train not in self._awaiting and (moves or origin not in self.station.track.lines):
            last |= {
                "dwell": show_duration(_BEFORE_STABLING),
                "then": [*last.get("then", ()), STABLE],
            }
        return entry | ({"moves": moves} if moves else {})

    def _duties(self, call: PlaceCall) -> Entry:
        found: Entry = {} if call.dwell is None else {"dwell": show_duration(call.dwell)}
        then = []
        if call.couples:
            then.append(COUPLE)
            found["with"] = call.couples
        for part, in_front in (each for each in call.parts[:1] if each[0] in self._parts):
            then += [REVERSE, DIVIDE] if in_front else [DIVIDE]
            found["rear-as"] = self._first_name(part)
        found |= {"then": then} if then else {}
        if call.name and call.couples and call.name == call.couples.name:
            found["as"] = self._first_name(call.couples)
        elif call.name:
            found["as"] = self._name(call.name)
        return found


def _keep_common(one: Choice, other: Choice) -> bool:
    """Leave each with the tracks that both have, if there are any."""
    common = one.keys() & other.keys()
    for choice in (one, other) if common else ():
        for name in choice.keys() - common:
            del choice[name]
    return bool(common)


def _clock(time: int) -> str:
    """The hours go on past midnight, as 24:15."""
    hours = time // HOUR if time < 2 * DAY else time // HOUR % 24
    return f"{hours:02}{show_clock(time)[2:]}"[: None if time % MINUTE else -3]
