"""The track itself: what is occupied, what the routes hold, and how the points lie."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache, partial

from machines.views.types import PlantView
from stations.graph import NORMAL, REVERSE, Cell, Edge, Node, Stretch, Way
from stations.model import Station
from stations.table import route as table
from tui.panel.appearance import Appearance
from tui.panel.cells import Cells, Glyph
from tui.panel.joins import ACROSS
from tui.panel.layout import Layout
from tui.panel.theme import (
    CLEAR,
    HELD,
    LEVEL,
    LOCKED,
    OCCUPIED,
    PREVIEW,
    SETTING,
    SHUNT,
    UNDETECTED,
    Theme,
)

JOINT = ("┼", "|")
_ROUTE_STATES = {"setting": SETTING, "held": HELD, "cancelling": HELD, "overlap": HELD}
_RANKS = (UNDETECTED, CLEAR, SETTING, HELD, SHUNT, LOCKED, PREVIEW, OCCUPIED)


def held_ways(route: table.RouteSpec, released: int) -> Iterator[Way]:
    """Undetected track is held with the section that follows it."""
    step = 0
    for way in route.ways:
        section = way.edge.stretch.section
        if section in route.sections:
            step = route.sections.index(section)
        if min(step if section else step + 1, len(route.sections) - 1) >= released:
            yield way


def _live_edges(stretch: Stretch, states: dict[str, str]) -> list[Edge]:
    """An occupied section lights only the way that its points are set."""
    dead: set[Edge] = set()
    for node in (way.end for edge in stretch.edges for way in edge.ways):
        if node.kind == "point" and states.get(node.name) in (NORMAL, REVERSE):
            for way in node.ways[2 if states[node.name] == NORMAL else 1].plain_run():
                dead.add(way.edge)
                if way.end.kind in ("joint", "point"):
                    break
    return [edge for edge in stretch.edges if edge not in dead] or stretch.edges


def lit_edges(station: Station, view: PlantView, preview: Iterable[str] = ()) -> dict[Edge, str]:
    """The state of every edge that is not simply clear."""
    lit: dict[Edge, str] = {}
    for id, now in view["routes"].items():
        route = station.routes[id]
        state = _ROUTE_STATES.get(now["state"], SHUNT if route.kind == table.SHUNT else LOCKED)
        lit.update((way.edge, HELD) for way in route.overlap_ways if way.edge not in lit)
        lit.update((way.edge, state) for way in held_ways(route, now["released"]))
    for id in preview:
        lit.update((way.edge, PREVIEW) for way in station.routes[id].ways)
    states = view["devices"]
    for stretch in station.track.stretches:
        if stretch.detected and states.get(stretch.name) == OCCUPIED:
            lit.update((edge, OCCUPIED) for edge in _live_edges(stretch, states))
    return lit


def by_rank(lit: dict[Edge, str]) -> list[tuple[Edge, str]]:
    """In the order of painting, so that where two states meet the graver shows."""
    return sorted(lit.items(), key=lambda each: _RANKS.index(each[1]))


def point_mark(state: str, theme: Theme, appearance: Appearance) -> Glyph:
    """A point that lies neither way, or a scotch block in any state."""
    if state == "undetected":
        return Glyph("?", theme.track[OCCUPIED], bold=True, reverse=True, off="?")
    if state == "moving":
        return Glyph(appearance.pick("◆", "o"), theme.track[SETTING], off=appearance.pick("◇", "."))
    if state == NORMAL:
        return Glyph(appearance.pick("▲", "A"), theme.track[OCCUPIED], bold=True)
    return Glyph(appearance.pick("▿", "_"), theme.track[CLEAR])


class Rails:
    def __init__(
        self, station: Station, layout: Layout, theme: Theme, appearance: Appearance
    ) -> None:
        self.station, self.layout, self.theme, self.appearance = station, layout, theme, appearance
        self._nodes = [node for node in station.track.nodes if node.ways]
        self._rail = cache(partial(theme.rail, appearance=appearance))
        self._edges: dict[tuple[Edge, str], Cells] = {}
        # By cell, since a slip or a three-way point is several nodes in one.
        self._junctions: dict[Cell, list[Node]] = {}
        for node in (n for n in self._nodes if n.kind in ("point", "diamond", "scotch")):
            self._junctions.setdefault(node.cell, []).append(node)
        self._drawn: dict[Cell, tuple[object, Cells]] = {}

    def at_rest(self) -> Cells:
        cells: Cells = {}
        for edge in self.station.track.edges:
            cells |= self._edge(edge, _resting(edge))
        return cells

    def paint(self, lit: dict[Edge, str], states: dict[str, str]) -> Cells:
        cells: Cells = {}
        for edge, state in by_rank(lit):
            cells |= self._edge(edge, state)
        for cell, parts in self._junctions.items():
            facts = [(states.get(n.name), [lit.get(way.edge) for way in n.ways]) for n in parts]
            if cell not in self._drawn or self._drawn[cell][0] != facts:
                self._drawn[cell] = facts, {}
                self._junction(parts, lit, states, self._drawn[cell][1])
            cells |= self._drawn[cell][1]
        return cells

    def _edge(self, edge: Edge, state: str) -> Cells:
        if (edge, state) not in self._edges:
            layout, theme, appearance = self.layout, self.theme, self.appearance
            path, sides = layout.paths[edge.index], dict(layout.lines[edge.index])
            if state in (CLEAR, UNDETECTED):
                cells = {cell: self._rail(state, layout.shapes.get(cell, LEVEL)) for cell in path}
            else:
                for node in (way.end for way in edge.ways if path and len(way.end.ways) == 2):
                    sides[layout.at(node.cell)] = layout.sides_at(node, *node.ways)
                cells = {cell: theme.line(state, each, appearance) for cell, each in sides.items()}
            for way in edge.ways if path else ():
                cell = layout.at(way.end.cell)
                if char := self._end(way, state, layout.shapes.get(cell) == LEVEL):
                    cells[cell] = cells[cell]._replace(char=char)
            self._edges[edge, state] = cells
        return self._edges[edge, state]

    def _end(self, way: Way, state: str, level: bool) -> str:
        node, pick = way.end, self.appearance.pick
        if node.kind == "buffer":
            return pick("┨", "]") if way.forward else pick("┠", "[")
        if node.kind == "end" and node.arrivals != node.departures:
            return pick("▸", ">") if node.departures == way.forward else pick("◂", "<")
        # A joint between two slopes would leave too little of the line to follow.
        roomy = level and any(self._runs_level(each) for each in node.ways)
        if node.kind == "joint" and roomy and state in (CLEAR, UNDETECTED):
            return pick(*JOINT)
        return ""

    def _runs_level(self, way: Way) -> bool:
        return len(way.cells) > 2 or way.start.cell[1] == way.end.cell[1]

    def _junction(
        self, parts: list[Node], lit: dict[Edge, str], states: dict[str, str], cells: Cells
    ) -> None:
        theme, appearance, layout, node = self.theme, self.appearance, self.layout, parts[0]
        cell = layout.at(node.cell)
        points = [part for part in parts if part.kind != "diamond"]
        lies = [states.get(point.name, NORMAL) for point in points]
        unsure = next((state for state in ("undetected", "moving") if state in lies), "")
        legs = [way for part in parts for way in part.ways if not way.inside_junction]
        crossed, blades = parts[-1].kind == "diamond", list[Way]()
        if unsure or node.kind == "scotch":
            cells[cell] = point_mark(unsure or lies[0], theme, appearance)
            through = [leg for leg in legs if leg is leg.start.ways[0] or node.kind == "scotch"]
        elif crossed and REVERSE not in lies:
            through = legs
            cells[cell] = Glyph(appearance.pick("╳", "X"), theme.track[CLEAR])
            for pair in (parts[-1].ways[2:], parts[-1].ways[:2]):
                if state := lit.get(pair[0].edge) and lit.get(pair[1].edge):
                    sides = layout.sides_at(node, *(_outward(way, states) for way in pair))
                    cells[cell] = theme.line(state, sides, appearance)
        else:
            point = points[lies.index(REVERSE)] if crossed else node
            set_leg = point.ways[2 if states.get(point.name) == REVERSE else 1]
            through = [_outward(point.ways[0], states), _outward(set_leg, states)]
            blades = [leg for leg in through if leg is not leg.start.ways[0]]
            sides, shape = layout.sides_at(node, *through), layout.through(node, *through)
            cells[cell] = theme.blade(lit.get(point.ways[0].edge), sides, shape, appearance)
        for leg in (leg for leg in legs if leg in blades or leg not in through):
            self._beside_point(leg, leg in blades, lit.get(leg.edge), cells)

    def _beside_point(self, leg: Way, closed: bool, state: str | None, cells: Cells) -> None:
        """The blade runs on into the leg that is set. The other is dark, and if level has a gap."""
        path, theme = self.layout.path(leg), self.theme
        if state in (PREVIEW, SETTING) or (closed and state):
            return
        for cell in path[1:-1][: self.layout.zoom]:
            shape = self.layout.shapes[cell]
            level = shape == LEVEL and cell[1] == path[0][1]
            glyph = theme.rail(UNDETECTED, shape, self.appearance)
            if closed and level:
                glyph = theme.blade(None, ACROSS, LEVEL, self.appearance)
            elif closed:
                glyph = glyph._replace(fg=theme.mark, bold=True)
            cells[cell] = Glyph(" ") if level and not closed else glyph


def _outward(way: Way, states: dict[str, str]) -> Way:
    """The leg by which a way inside a junction leaves its cell, as the points lie."""
    while way.inside_junction:
        lie = states.get(way.end.name, NORMAL)
        way = next((after for after, needs in way.exits() if needs == lie), way.exits()[0][0])
    return way


def _resting(edge: Edge) -> str:
    return CLEAR if edge.stretch.detected else UNDETECTED
