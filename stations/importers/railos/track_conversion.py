"""Turn a map's runs into a network, with sections, names and any signals that it lacks."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import groupby, islice

from stations.importers import source_network as net
from stations.importers.railos import naming, tags
from stations.importers.railos.map_file import Cell
from stations.importers.railos.runs import AGAINST, CellRun, Leg, Run, RunGraph
from stations.importers.railos.workings import TrainWorking
from stations.importers.source_network import Connection, Element, Names, Piece, SourceNetwork

# Plain track this long has a section of its own, beside one junction and between two.
_OWN_BESIDE, _OWN_BETWEEN = 120.0, 400.0
_OPEN_LINE = 300.0  # metres of track beside a platform that are no longer part of it
_SHORTEST = 5.0


class MapConversion:
    def __init__(self, graph: RunGraph, trains: Collection[TrainWorking] = ()) -> None:
        stops = {call.place for train in trains for call in train.calls if call.stops}
        self.joins = {call.place for train in trains for call in train.calls if call.couples}
        starts = {at for train in trains for at in train.cells}
        self.graph, self.railway, self.names = graph, graph.railway, Names()
        platforms = {cell.place for cell in self.railway.cells if cell.at in self.railway.platforms}
        self._stops, self._starts = (platforms | stops) - {""}, starts
        # The tracks of each place where trains can stop, from the top.
        self.tracks: dict[str, list[Piece]] = {}
        self.platforms = platforms
        self.connections: dict[Run, Connection] = {}
        self._cells: dict[Piece, list[Cell]] = {}
        self.ground = {e for e, cell in graph.cells.items() if cell.aspects == "G"}
        self.added: list[Element] = []
        self._set_line_directions({at for train in trains for at in train.exits})
        self._add_signals(trains)
        self.main_place = self._main_place()
        naming.name_signals(graph, self.names, naming.initial(self.main_place))
        naming.name_points(graph, self.names)
        naming.name_lines(graph, self.names)
        self.roads = self._name_roads()
        self.network = SourceNetwork(graph.elements)
        for run in graph.runs:
            self._lay(run)
        self._name_tracks()
        self.network.captions = self._captions()

    def _main_place(self) -> str:
        cells = [cell for cell in self.railway.cells if cell.place]
        platforms = (cell.place for cell in cells if cell.at in self.railway.platforms)
        sizes = Counter(map(naming.station_of, platforms))
        largest = (sizes or Counter(cell.place for cell in cells)).most_common(1)
        return largest[0][0] if largest else ""

    def _set_line_directions(self, ends: Collection[Cell]) -> None:
        for line, cell in self.graph.cells.items():
            if line.kind == net.LINE:
                inward = self.graph.leaving[line, 0]
                line.arrivals = inward.standing != AGAINST or cell.at in self._starts
                line.departures = inward.back.standing != AGAINST or cell.at in ends
                line.arrivals |= not line.departures

    def _add_signals(self, trains: Collection[TrainWorking]) -> None:
        """RailOS lets a train set out towards points or a road with no signal. We cannot."""
        graph = self.graph
        for end in [each for each in graph.elements if each.kind in (net.LINE, net.BUFFER)]:
            leg = graph.leaving[end, 0]
            if end.arrivals if end.kind == net.LINE else leg.back.standing != AGAINST:
                self._add_signal(graph.unguarded(leg), ground=end.kind == net.BUFFER)
        # A train that is stabled partway along a route would hold the rest of it for ever.
        for place in sorted({t.calls[-1].place for t in trains if t.calls and not t.exits}):
            for leg in self._legs_in(place):
                if leg.standing != AGAINST and leg.start[0].kind != net.BUFFER:
                    self._end_routes_at(place, leg)
        for place in sorted({call.place for t in trains for call in t.calls if call.turns}):
            both_ways = ((leg, leg.back) for leg in self._legs_in(place))
            if all(any(graph.unguarded(leg, place) for leg in own) for own in both_ways):
                for leg in self._legs_in(place):
                    self._add_signal(graph.unguarded(leg, place))
        for train in (train for train in trains if train.stands and train.cells):
            place, goes_on = train.calls[0].place, train.exits or train.calls[1:]
            if place and goes_on and not train.calls[0].turns:
                for leg in graph.legs_under(train.cells)[:1]:
                    self._add_signal(graph.unguarded(leg, place))

    def _legs_in(self, place: str) -> Iterator[Leg]:
        """Each is looked up as it is asked for, since an added signal cuts a run in two."""
        graph = self.graph

        def holds(leg: Leg) -> bool:
            inner = (each for each in leg.run.cells if each.cell.kind != tags.SIGNAL)
            return bool(place) and place in map(self._stop_of, inner)

        for start in [end for run in graph.runs if holds(Leg(run, True)) for end in run.ends]:
            yield from islice(filter(holds, graph.plain_ahead(graph.leaving[start])), 1)

    def _end_routes_at(self, place: str, leg: Leg) -> None:
        cells = leg.cells
        last = max(n for n, each in enumerate(cells) if self._stop_of(each) == place)
        beyond, (element, port) = cells[last + 1 :], leg.end
        ended = element.kind == net.BUFFER or (element.kind, port) == (net.SIGNAL, net.REAR)
        if not (ended and self._slight(beyond)):
            self._add_signal((leg, last))

    def _add_signal(self, spot: tuple[Leg, int] | None, ground: bool = True) -> None:
        if spot and spot[0].run.cells:
            self.added.append(signal := self.graph.add_signal(*spot))
            if ground:
                self.ground.add(signal)

    def _name_roads(self) -> dict[Cell, str]:
        """Neighbouring cells of level crossing make one road."""
        roads: dict[Cell, str] = {}
        count = 0
        for x, y in sorted(self.graph.crossings):
            if not (name := roads.get((x - 1, y)) or roads.get((x, y - 1))):
                name = self.names.take_whole(f"LC{(count := count + 1)}")
            roads[x, y] = name
        return roads

    def _stop_of(self, each: CellRun) -> str:
        return each.cell.place if each.cell.place in self._stops and not each.in_junction else ""

    def _lay(self, run: Run) -> None:
        (first, _), (last, _) = run.ends
        spots = [self.graph.spot(each.cell.at) for each in run.cells]
        connection = self.network.join(*run.ends, list(dict.fromkeys([first.at, *spots, last.at])))
        connection.shape += [last.at] if connection.shape[-1] != last.at else []
        self.connections[run] = connection
        plain = [each for each in run.cells if not each.in_junction]
        groups = self._groups(plain) if self._has_own_section(run, plain) else []
        own = [self._section(run, place, cells) for place, cells in groups]
        stubs = [
            self._piece([c for c in end if c.in_junction])
            for end in (run.cells[:1], run.cells[-1:])
        ]
        net.divide(connection, own, self._piece(run.cells), (stubs[0], stubs[1]))
        pieces = connection.pieces
        if own:
            held = {c: piece for piece, (_, cells) in zip(own, groups, strict=True) for c in cells}
            run.pieces = [held.get(each, pieces[n and -1]) for n, each in enumerate(run.cells)]
        else:
            run.pieces = [pieces[2 * n >= len(run.cells) and -1] for n in range(len(run.cells))]

    def _has_own_section(self, run: Run, plain: list[CellRun]) -> bool:
        elements = [element for element, _ in run.ends]
        if any(element.kind in (net.BUFFER, net.LINE) for element in elements):
            return True
        # Half of a signal's cell is too little for a train to stand on.
        inner = [each for each in plain if each.cell.kind != tags.SIGNAL]
        if any(self._stop_of(c) or c.cell.at in self._starts for c in inner):
            return True
        junctions = sum(element.junction for element in elements)
        enough = (0.0, _OWN_BESIDE, _OWN_BETWEEN)[junctions]
        crossed = any(each.cell.at in self.roads for each in inner)
        return crossed or not junctions or (len(inner) > 1 and _length(plain) >= enough)

    def _groups(self, plain: list[CellRun]) -> list[tuple[str, list[CellRun]]]:
        """The cells of each section, with its place, which takes in a little track beside it."""

        def place_of(each: CellRun) -> str:
            return "" if each.cell.kind == tags.SIGNAL else self._stop_of(each)

        groups: list[tuple[str, list[CellRun]]] = []
        for place, group in groupby(plain, key=place_of):
            cells = list(group)
            if groups and not place and self._slight(cells):
                groups[-1][1].extend(cells)
            elif groups and (
                groups[-1][0] == place or (not groups[-1][0] and self._slight(groups[-1][1]))
            ):
                groups[-1] = place, groups[-1][1] + cells
            else:
                groups.append((place, cells))
        # A train stops at a joint, so there must be one between a place and the edge of the map.
        for side in (0, -1):
            place, cells = groups[side] if groups else ("", [])
            if place and cells[side].cell.kind == tags.LINE_END:
                edge = cells.pop(side) if cells[1:] else cells[side]
                groups.insert(side and len(groups), ("", [edge]))
        return groups or [("", [])]

    def _slight(self, cells: list[CellRun]) -> bool:
        crossed = any(each.cell.at in self.graph.crossings for each in cells)
        return _length(cells) < _OPEN_LINE and not crossed

    def _piece(self, cells: list[CellRun]) -> Piece:
        speed = min((each.speed for each in cells), default=0.0)
        roads = (self.roads.get(each.cell.at) for each in cells)
        return Piece(
            max(_length(cells), _SHORTEST), speed, roads=tuple(dict.fromkeys(filter(None, roads)))
        )

    def _section(self, run: Run, place: str, cells: list[CellRun]) -> Piece:
        piece = self._piece(cells)
        at_buffer = any(
            end[0].kind == net.BUFFER and run.cells[index] in cells
            for end, index in zip(run.ends, (0, -1), strict=True)
            if run.cells
        ) or (not cells and any(element.kind == net.BUFFER for element, _ in run.ends))
        if place or at_buffer:
            piece.berth = True
            spots = [
                self.graph.spot(c.cell.at) for c in cells if c.cell.place == place or not place
            ]
            piece.middle = spots[len(spots) // 2] if spots else None
            place = place or next(filter(None, (each.cell.place for each in cells)), "")
            self.tracks.setdefault(place, []).append(piece)
            self._cells[piece] = [each.cell.at for each in cells or run.cells]
        return piece

    def _name_tracks(self) -> None:
        """From the top, unless the map numbers every track of the place."""
        codes, platforms = naming.PlaceCodes(), self.railway.platforms
        beside = {piece: own for piece, own in self._cells.items() if platforms.intersection(own)}
        captioned = naming.platform_numbers(self.railway, beside)
        for place in sorted(self.tracks, key=lambda each: each not in self.platforms):
            pieces = self.tracks[place]
            pieces.sort(key=lambda piece: self.graph.spot(min(self._cells[piece]))[::-1])
            code, number = codes.of(place or "Siding")
            numbers = [captioned.get(piece, "") for piece in pieces]
            if "" in numbers or len(set(numbers)) < len(pieces):
                numbers = re.findall(r"\b[0-9]{1,2}[a-z]?\b", place)
            if len(set(numbers)) != len(numbers) or len(numbers) != len(pieces):
                numbers = [str(n + 1) if pieces[1:] else "" for n in range(len(pieces))]
            for piece, counted in zip(pieces, numbers, strict=True):
                piece.name = self.names.take_whole(code + (number or counted))

    def _captions(self) -> list[tuple[str, net.Spot]]:
        """One for each place, at its top. Lines carry their own names."""
        spots: dict[str, list[net.Spot]] = {}
        for cell in self.railway.cells:
            if cell.place and (cell.kind != tags.LINE_END or cell.place in self._stops):
                spots.setdefault(cell.place, []).append(self.graph.spot(cell.at))
        for place, pieces in self.tracks.items():
            if place in spots:
                spots[place] = [p.middle for p in pieces if p.middle] or spots[place]
        stations: dict[str, list[net.Spot]] = {}
        for place, own in spots.items():
            stations.setdefault(naming.station_of(place), []).extend(own)
        return [
            (place, min(own, key=lambda spot: spot[::-1]))
            for place, own in sorted(stations.items(), key=lambda each: -len(each[1]))
        ]


def _length(cells: list[CellRun]) -> float:
    return sum(each.length for each in cells)
