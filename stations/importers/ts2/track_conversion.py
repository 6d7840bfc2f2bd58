"""Turn TS2's linked items into a network, with sections and names."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import groupby

from stations.importers import source_network as net
from stations.importers.source_file import refuse
from stations.importers.source_network import (
    Connection,
    Element,
    End,
    Names,
    Piece,
    SourceNetwork,
    Spot,
)
from stations.importers.ts2.simulation import END, LINE, POINTS, SIGNAL, Port, Simulation, Ts2Item

# Plain track this long has a section of its own, beside one junction and between two.
_OWN_BESIDE, _OWN_BETWEEN = 60.0, 150.0
_SHORTEST, _OPEN_LINE = 5.0, 300.0
_KINDS = {POINTS: net.POINT, SIGNAL: net.SIGNAL, END: net.LINE}
Stop = tuple[str, str]  # A place's code, and a track's.


@dataclass
class _Part:
    """A line, or as much of it as lies on one side of a diamond; entered by `port`."""

    item: Ts2Item
    port: int
    length: float


class TrackConversion:
    def __init__(self, sim: Simulation) -> None:
        self.sim, self.network, self.names = sim, SourceNetwork(), Names()
        self.elements: dict[str, Element] = {}
        self.tracks: dict[Stop, list[Piece]] = {}
        # Where a train is that has come into a line by a port: the piece, and the end behind it.
        self.entered: dict[Port, tuple[Piece, End]] = {}
        # The lines that are on the plan.
        self.laid: dict[str, Ts2Item] = {}
        self._diamonds: dict[str, list[tuple[float, Element, int]]] = {}
        self._parts: dict[Connection, list[_Part]] = {}
        self._ports: dict[Port, End] = {}
        self._speeds = {place.place: place.speed for place in sim.scenery.get("Place", ())}
        calls = [call for service in sim.services.values() for call in service.calls]
        self._stops = {(call.place, call.track) for call in calls if call.stops}
        self._stops |= {(each.place, each.track) for each in sim.scenery.get("PlatformItem", ())}
        self._starts = {train.item for train in sim.trains}
        self._place_elements()
        self._place_diamonds()
        self._lay_runs()
        self._name_elements()
        for run in self.network.runs:
            self._divide(run)
        self._join_slips()
        for element in self.network.elements:
            if element.kind == net.LINE:
                element.name = self._line_name(element)
        self.network.captions = [(p.name or p.place, p.at) for p in sim.scenery.get("Place", ())]
        if not self.network.runs:
            refuse(sim.file, "the simulation has no track with a signal or a point on it")

    def _beyond(self, port: Port) -> Ts2Item:
        """The first item that is no line, on leaving by a port."""
        id, number = self.sim.joined[port]
        while self.sim.items[id].kind == LINE:
            id, number = self.sim.joined[id, 1 - number]
        return self.sim.items[id]

    def _place_elements(self) -> None:
        entries = {route.entry for route in self.sim.routes}
        hidden = set()
        for item in self.sim.items.values():
            if item.kind not in (POINTS, SIGNAL):
                continue
            element = self.elements[item.id] = Element(_KINDS[item.kind], item.at, source=item.id)
            stop = "BUFFER" in item.signal_type.upper() and item.id not in entries
            if stop and item.kind == SIGNAL and (end := self._beyond((item.id, 1))).kind == END:
                element.kind = net.BUFFER
                hidden.add(end.id)
        for item in self.sim.items.values():
            # Lines between two bare ends are only there to be looked at.
            live = item.kind == END and item.links[0] and item.id not in hidden
            if live and self._beyond((item.id, 0)).kind != END:
                self.elements[item.id] = Element(net.LINE, item.at, source=item.id)
        for id, element in self.elements.items():
            ports = 1 if element.kind == net.BUFFER else len(self.sim.items[id].links)
            self._ports.update({(id, port): (element, port) for port in range(ports)})
        self.network.elements += self.elements.values()

    def _place_diamonds(self) -> None:
        lines = self.laid
        for port in self._ports:
            id, number = self.sim.joined[port]
            while self.sim.items[id].kind == LINE:
                lines[id] = self.sim.items[id]
                id, number = self.sim.joined[id, 1 - number]
        pairs = (sorted((id, line.crosses)) for id, line in lines.items() if line.crosses in lines)
        for first, second in dict.fromkeys((a, b) for a, b in pairs if a != b):
            if shares := _meeting(lines[first], lines[second]):
                element = Element(net.DIAMOND, _along(lines[first], shares[0]), source=first)
                self.network.elements.append(element)
                self._diamonds.setdefault(first, []).append((shares[0], element, 0))
                self._diamonds.setdefault(second, []).append((shares[1], element, 2))
        for crossings in self._diamonds.values():
            crossings.sort(key=lambda each: each[0])

    def _lay_runs(self) -> None:
        for port, start in self._ports.items():
            if start[1] in start[0].runs:
                continue
            shape = [start[0].at, self.sim.items[port[0]].tips[port[1]]]
            parts: list[_Part] = []
            while (port := self.sim.joined[port]) not in self._ports:
                item, side = self.sim.items[port[0]], port[1]
                shape.append(item.tips[side])
                share = float(side)
                for cut, diamond, line in self._diamonds.get(item.id, [])[:: -1 if side else 1]:
                    parts.append(_Part(item, side, item.length * abs(cut - share)))
                    run = self.network.join(start, (diamond, line + side), [*shape, diamond.at])
                    self._parts[run] = parts
                    start, shape, parts, share = (diamond, line + 1 - side), [diamond.at], [], cut
                parts.append(_Part(item, side, item.length * abs(1 - side - share)))
                shape.append(item.tips[1 - side])
                port = item.id, 1 - side
            end = self._ports[port]
            shape += [self.sim.items[port[0]].tips[port[1]], end[0].at]
            self._parts[self.network.join(start, end, shape)] = parts

    def _name_elements(self) -> None:
        items = self.sim.items
        elements = [t for t in self.elements.values() if t.kind in (net.SIGNAL, net.POINT)]
        # Signals keep their own names before points, and both before those that have none.
        for element in sorted(
            elements, key=lambda t: (not items[t.source].name, t.kind == net.POINT)
        ):
            name = items[element.source].name
            # As they stand, 1a and 1b would be coupled.
            lettered = r"[\W_]*\d+[abc][\W_]*"
            wishes = [name, element.source]
            if element.kind == net.POINT:
                wishes = [f"P{w}" if re.fullmatch(lettered, w.lower()) else w for w in wishes]
            element.name = self.names.take(*wishes, prefix="P" if element.kind == net.POINT else "")

    def _speed(self, parts: list[_Part]) -> float:
        # TS2 layouts are patched together with lines of a metre, whose speed nobody has set.
        items = [part.item for part in parts if part.item.length > 1]
        speeds = (each.speed or self._speeds.get(each.place) or self.sim.speed for each in items)
        return min(speeds, default=0.0)

    def _divide(self, run: Connection) -> None:
        parts = self._parts[run]
        length, speed = sum(part.length for part in parts), self._speed(parts)
        junctions = [element.junction for element, _ in run.ends]
        marked = any(p.item.id in self._starts or _stop_of(p.item) for p in parts)
        marked = marked and length > _SHORTEST
        buffer = any(element.kind in (net.BUFFER, net.LINE) for element, _ in run.ends)
        enough = (0.0, _OWN_BESIDE, _OWN_BETWEEN)[sum(junctions)]
        own = marked or buffer or length >= enough
        stub = Piece(min(_SHORTEST, length / 10), speed)
        net.divide(
            run, self._sections(run, parts) if own else [], Piece(length, speed), (stub, stub)
        )

    def _sections(self, run: Connection, parts: list[_Part]) -> list[Piece]:
        """One for each place's track in a run, or one for the whole of it."""
        stop = next(filter(None, (_stop_of(part.item) for part in parts)), None)
        stops: list[Stop | None] = [stop := _stop_of(part.item) or stop for part in parts]
        for index, part in enumerate(parts):
            # The open line before a platform is no part of it.
            if stops[index] in self._stops and not part.item.place and part.length >= _OPEN_LINE:
                stops[index] = None
        groups = groupby(zip(stops, parts, strict=True), key=lambda pair: pair[0])
        pieces, shares = [], [(key, [part for _, part in group]) for key, group in groups]
        for index, (stop, own) in enumerate(shares or [(None, [])]):
            ends = [run.ends[0]] if index == 0 else []
            if index >= len(shares) - 1:
                ends.append(run.ends[1])
            length = max(sum(part.length for part in own), _SHORTEST)
            piece = Piece(length, self._speed(own), self._section_name(run, stop))
            piece.berth = stop in self._stops or any(t.kind == net.BUFFER for t, _ in ends)
            piece.middle = _along(own[len(own) // 2].item, 0.5) if own else None
            if stop:
                piece.berth = piece.berth or (stop[0], "") in self._stops
                self.tracks.setdefault(stop, []).append(piece)
            for part in own:
                self.entered[part.item.id, part.port] = piece, run.ends[0]
                self.entered[part.item.id, 1 - part.port] = piece, run.ends[1]
            pieces.append(piece)
        return pieces

    def _section_name(self, run: Connection, stop: Stop | None) -> str:
        """After its place, or the signal that it leads up to, or else what it lies beyond."""
        if stop:
            return self.names.take(("" if stop[1].isdigit() else " ").join(stop))
        for element, port in run.ends:
            if element.kind == net.SIGNAL and port == net.REAR:
                return self.names.take_whole(f"{element.name}A")
        name = next((element.name for element, _ in run.ends if element.name), "X")
        return self.names.take_whole(f"{name}B")

    def _line_name(self, end: Element) -> str:
        run, name = end.runs[0], self.sim.items[end.source].name
        if any(map(str.isalpha, name)):
            return self.names.take(name)
        piece = run.pieces[0 if run.ends[0][0] is end else -1]
        return self.names.take_whole(f"{piece.name}.end")

    def _join_slips(self) -> None:
        """The two curves of a double slip exclude each other without crossing: one section."""
        runs = {part.item.id: run for run, parts in self._parts.items() for part in parts}
        for id, line in self.laid.items():
            if line.crosses not in runs or id in self._diamonds:
                continue
            one, other = (
                [element for element, _ in runs[each].ends] for each in (id, line.crosses)
            )
            near = [{t for each in side for t in _neighbours(each)} for side in (one, other)]
            slip = {*one, *other} | near[0] & near[1]
            touching = dict.fromkeys(run for element in slip for run in element.runs.values())
            inside = [run for run in touching if all(end in slip for end, _ in run.ends)]
            named = any(piece.name for run in inside for piece in run.pieces)
            if named or not near[0] & near[1] or not all(element.junction for element in slip):
                continue
            for run in touching:
                length, speed = sum(piece.length for piece in run.pieces), run.pieces[0].speed
                if run in inside:
                    run.pieces = [Piece(length, speed)]
                elif len(run.pieces) == 1 and all(end.junction for end, _ in run.ends):
                    # Movements through a slip share no one spot, so nothing else may join it.
                    run.pieces = [Piece(length / 2, speed), Piece(length / 2, speed)]


def _neighbours(element: Element) -> list[Element]:
    return [end for run in element.runs.values() for end, _ in run.ends]


def _stop_of(item: Ts2Item) -> Stop | None:
    return (item.place, item.track) if item.place else None


def _along(line: Ts2Item, share: float) -> Spot:
    (x, y), (far_x, far_y) = line.tips
    return x + share * (far_x - x), y + share * (far_y - y)


def _meeting(first: Ts2Item, second: Ts2Item) -> tuple[float, float] | None:
    """How far along each of two lines they cross, if they do or nearly do."""
    ((ax, ay), (bx, by)), ((cx, cy), (dx, dy)) = first.tips, second.tips
    area = (bx - ax) * (dy - cy) - (by - ay) * (dx - cx)
    if abs(area) < 1e-6:
        return None
    one = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / area
    two = ((cx - ax) * (by - ay) - (cy - ay) * (bx - ax)) / area
    if abs(one - 0.5) > 1 or abs(two - 0.5) > 1:
        return None
    return min(max(one, 0.05), 0.95), min(max(two, 0.05), 0.95)
