"""Follow a map's cells from each point, diamond, signal and end to the next."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from stations.importers import source_network as net
from stations.importers.railos import tags
from stations.importers.railos.map_file import Cell, RailwayMap, TrackCell, cell_name
from stations.importers.source_network import Element, End, Spot

# How a run may be taken in one direction.
PREFERRED, UNMARKED, AGAINST = 0, 1, 2
_PIXELS = 16.0
_KINDS = {
    tags.POINT: net.POINT,
    tags.DIAMOND: net.DIAMOND,
    tags.SIGNAL: net.SIGNAL,
    tags.BUFFER: net.BUFFER,
    tags.LINE_END: net.LINE,
}


class CellRun(NamedTuple):
    """The track in one cell; of a point, a diamond or a signal, that from its middle to one side.

    `marks` say whether going forward, and going back, is a preferred direction.
    """

    cell: TrackCell
    length: float
    speed: float
    marks: tuple[bool, bool] | None

    @property
    def in_junction(self) -> bool:
        return self.cell.kind in (tags.POINT, tags.DIAMOND)

    def turned(self) -> CellRun:
        return self._replace(marks=self.marks and (self.marks[1], self.marks[0]))


@dataclass(eq=False)
class Run:
    """Plain track between two elements."""

    ends: tuple[End, End]
    cells: list[CellRun]
    # Those of its pieces that hold each of `cells`, once it has been divided.
    pieces: list[net.Piece] = field(default_factory=list)


class Leg(NamedTuple):
    """A run, taken in one direction."""

    run: Run
    forward: bool

    @property
    def start(self) -> End:
        return self.run.ends[not self.forward]

    @property
    def end(self) -> End:
        return self.run.ends[self.forward]

    @property
    def back(self) -> Leg:
        return Leg(self.run, not self.forward)

    @property
    def cells(self) -> list[CellRun]:
        cells = self.run.cells
        return cells if self.forward else [each.turned() for each in reversed(cells)]

    @property
    def length(self) -> float:
        return sum(each.length for each in self.run.cells)

    @property
    def standing(self) -> int:
        marks = [each.marks for each in self.run.cells if each.marks]
        ours = 0 if self.forward else 1
        if all(each[ours] for each in marks):
            return PREFERRED
        return AGAINST if any(each[1 - ours] and not each[ours] for each in marks) else UNMARKED


class RunGraph:
    """`loose_ends` are cells whose track leads nowhere. Each is given a buffer stop."""

    def __init__(self, railway: RailwayMap) -> None:
        self.railway = railway
        self.elements: list[Element] = []
        self.cells: dict[Element, TrackCell] = {}
        self.runs: list[Run] = []
        self.leaving: dict[End, Leg] = {}
        self.loose_ends: list[str] = []
        self._at = {cell.at: cell for cell in railway.cells}
        self.crossings = {c.at for c in railway.cells if c.kind == tags.PLAIN} & railway.crossings
        self._index = {cell: index for index, cell in enumerate(railway.cells)}
        self._ports: dict[tuple[TrackCell, int], End] = {}
        self._corners: dict[Cell, Element] = {}
        self._runs_in: dict[Cell, list[Run]] = {}
        self._upright = _mostly_upright(railway)
        for cell in railway.cells:
            if cell.kind in _KINDS:
                element = self._add(Element(_KINDS[cell.kind], self.spot(cell.at), "", cell.name))
                self.cells[element] = cell
                self._ports |= {(cell, link): (element, n) for n, link in enumerate(_ports(cell))}
        for (cell, link), start in self._ports.items():
            if start not in self.leaving:
                self._follow(start, cell, link)

    def spot(self, at: tuple[float, float]) -> Spot:
        """A map that runs from north to south is turned, since a plan runs from left to right."""
        x, y = at[0] * _PIXELS, at[1] * _PIXELS
        return (y, -x) if self._upright else (x, y)

    def onward(self, leg: Leg) -> list[Leg]:
        """Where a train can go at the end of a leg; at a facing point, the normal leg first."""
        element, port = leg.end
        ports = [port ^ 1] if element.kind in (net.SIGNAL, net.DIAMOND) else []
        if element.kind == net.POINT:
            ports = [net.NORMAL_LEG, net.REVERSE_LEG] if port == net.TOE else [net.TOE]
        return [self.leaving[element, each] for each in ports]

    def plain_ahead(self, leg: Leg) -> Iterator[Leg]:
        """This leg and those after it, up to a junction, an end or a signal that faces it."""
        seen = set()
        while leg not in seen:
            seen.add(leg)
            yield leg
            if leg.end[0].kind != net.SIGNAL or leg.end[1] == net.REAR:
                return
            (leg,) = self.onward(leg)

    def unguarded(self, leg: Leg, place: str = "") -> tuple[Leg, int] | None:
        """The leg and the cell before any junction or road that a train would meet before a
        signal, setting out from the start of a leg or from a place in it."""
        own = [n for n, each in enumerate(leg.cells) if place and each.cell.place == place]
        passed = max(own, default=0)
        for ahead in self.plain_ahead(leg):
            cells = ahead.cells
            for index in range(passed + 1 if ahead == leg else 1, len(cells)):
                if cells[index].cell.at in self.crossings:
                    return ahead, index - 1
            if ahead.end[0].junction:
                clear = (n for n, each in enumerate(cells) if not (n and each.in_junction))
                return ahead, max(clear, default=0)
        return None

    def legs_under(self, cells: tuple[Cell, ...]) -> list[Leg]:
        """Those in which a train has its head, given its rear cell and its front one."""
        if not self._runs_in:
            for run in self.runs:
                for each in run.cells:
                    self._runs_in.setdefault(each.cell.at, []).append(run)
        found = []
        for run in self._runs_in.get(cells[-1], ()):
            for leg in (Leg(run, True), Leg(run, False)):
                own = [each.cell.at for each in leg.cells]
                at = own.index(cells[-1])
                if cells[0] in own[: at + (len(cells) == 1 and leg.start[0].kind == net.LINE)]:
                    found.append(leg)
        return found

    def add_signal(self, leg: Leg, last: int) -> Element:
        """Put one after the `last` cell of a leg."""
        cells = leg.cells
        far_x, far_y = self.spot(cells[last + 1].cell.at) if cells[last + 1 :] else leg.end[0].at
        x, y = self.spot(cells[last].cell.at)
        signal = self._add(Element(net.SIGNAL, ((2 * x + far_x) / 3, (2 * y + far_y) / 3)))
        self.runs.remove(leg.run)
        self._runs_in = {}
        self._lay(leg.start, (signal, net.REAR), cells[: last + 1])
        self._lay((signal, net.FRONT), leg.end, cells[last + 1 :])
        return signal

    def _add(self, element: Element) -> Element:
        self.elements.append(element)
        return element

    def _lay(self, start: End, end: End, cells: list[CellRun]) -> None:
        self.runs.append(run := Run((start, end), cells))
        self.leaving[start], self.leaving[end] = Leg(run, True), Leg(run, False)

    def _follow(self, start: End, cell: TrackCell, link: int) -> None:
        cells = [self._half(cell, link)]
        while True:
            east, south = tags.toward(link)
            beyond = self._at.get((cell.at[0] + east, cell.at[1] + south))
            if beyond is None or 10 - link not in _open_links(beyond):
                self.loose_ends.append(cell.name)
                at = self.spot((cell.at[0] + east / 2, cell.at[1] + south / 2))
                return self._lay(start, (self._add(Element(net.BUFFER, at)), 0), cells)
            if diamond := self._corner(cell.at, east, south):
                port = (0 if east == south else 2) + (east < 0)
                self._lay(start, (diamond, port), cells)
                start, cells = (diamond, port ^ 1), []
            cell, link = beyond, 10 - link
            if end := self._ports.get((cell, link)):
                return self._lay(start, end, [*cells, self._half(cell, link).turned()])
            slot = cell.tag.links.index(link)
            cells.append(self._through(cell, slot, slot ^ 1))
            link = cell.tag.links[slot ^ 1]
            if cell.kind == tags.GAP:
                cell = self.railway.cells[cell.partner]
                cells.append(self._through(cell, 0, 1))
                link = cell.tag.links[1]

    def _corner(self, at: Cell, east: int, south: int) -> Element | None:
        """Two diagonal tracks can cross where four cells meet, with no element to say so."""
        beside, across = self._at.get((at[0] + east, at[1])), self._at.get((at[0], at[1] + south))
        link = 5 - east + 3 * south
        if not (east and south and beside and across):
            return None
        if link not in _open_links(beside) or 10 - link not in _open_links(across):
            return None
        key = min(at[0], at[0] + east), min(at[1], at[1] + south)
        if key not in self._corners:
            spot = self.spot((key[0] + 0.5, key[1] + 0.5))
            self._corners[key] = self._add(Element(net.DIAMOND, spot, "", cell_name(key)))
        return self._corners[key]

    def _through(self, cell: TrackCell, entry: int, exit: int) -> CellRun:
        """From one slot to another."""
        index, links, pair = self._index[cell], cell.tag.links, max(entry, exit) // 2
        forward = (index, links[entry], links[exit]) in self.railway.preferred
        back = (index, links[exit], links[entry]) in self.railway.preferred
        return CellRun(cell, cell.lengths[pair], cell.speeds[pair] / 3.6, (forward, back))

    def _half(self, cell: TrackCell, link: int) -> CellRun:
        """From an element out by one of its links."""
        slot = cell.tag.links.index(link)
        whole = self._through(cell, slot ^ 1, slot)
        if cell.kind in (tags.BUFFER, tags.LINE_END):
            return whole
        # A point's toe serves both legs, so it is they that say which way trains go.
        toe = cell.kind == tags.POINT and slot == 0
        return whole._replace(length=whole.length / 2, marks=None if toe else whole.marks)


def _open_links(cell: TrackCell) -> tuple[int, ...]:
    dead_end = cell.kind in (tags.BUFFER, tags.LINE_END, tags.GAP)
    return cell.tag.links[1:] if dead_end else cell.tag.links


def _ports(cell: TrackCell) -> tuple[int, ...]:
    """Its links, in the order of an element's ports."""
    if cell.kind == tags.SIGNAL:
        return 10 - cell.tag.leaves, cell.tag.leaves
    return tuple(dict.fromkeys(_open_links(cell)))


def _mostly_upright(railway: RailwayMap) -> bool:
    links = [link for cell in railway.cells for link in cell.tag.links]
    return links.count(2) + links.count(8) > links.count(4) + links.count(6)
