"""The track: a graph whose nodes and edges know their cells on the plan.

Nothing here assumes that track runs left to right, so links and imported layouts fit too.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

Cell = tuple[int, int]  # column, row
NORMAL, REVERSE = "normal", "reverse"
# The nodes on which a standing vehicle is in something's way.
FOULING = ("point", "scotch", "diamond", "crossing")


def opposite(position: str) -> str:
    return REVERSE if position == NORMAL else NORMAL


@dataclass(eq=False, repr=False)
class Node:
    """`kind` is joint, mark, point, scotch, diamond, crossing, buffer or end.

    `name` is the id of the point, scotch block, crossing or line. `ways` lead away from the node:
    for a point the toe, normal and reverse legs; for a diamond, the two lines in pairs.
    """

    kind: str
    cell: Cell
    name: str = ""
    ways: list[Way] = field(default_factory=list)
    arrivals: bool = True
    departures: bool = True

    @property
    def stretch(self) -> Stretch:
        """The stretch that it lies in; a joint lies between two, and gives either."""
        return self.ways[0].edge.stretch


@dataclass(eq=False, repr=False)
class Stretch:
    """The track between joints. With a track circuit it is a section."""

    name: str = ""
    detected: bool = False
    berth: bool = False
    edges: list[Edge] = field(default_factory=list)

    @property
    def section(self) -> str | None:
        return self.name if self.detected else None


@dataclass(eq=False, repr=False)
class Edge:
    """Plain track between two nodes. `cells` lie between them, in the order of `ways[0]`."""

    index: int
    cells: tuple[Cell, ...]
    length: float
    span: str = ""
    stretch: Stretch = field(default_factory=Stretch)
    ways: tuple[Way, ...] = ()


@dataclass(eq=False, repr=False)
class Way:
    """An edge taken in one direction. `signals` stand at its end and face whoever comes by it."""

    edge: Edge
    start: Node
    end: Node
    signals: tuple[str, ...] = ()

    @property
    def forward(self) -> bool:
        return self is self.edge.ways[0]

    @cached_property
    def back(self) -> Way:
        return self.edge.ways[1 if self.forward else 0]

    @property
    def inside_junction(self) -> bool:
        """It joins two parts of one slip or three-way point."""
        return self.start.cell == self.end.cell and not self.edge.cells

    @property
    def cells(self) -> tuple[Cell, ...]:
        return self.edge.cells if self.forward else self.edge.cells[::-1]

    def exits(self) -> list[tuple[Way, str | None]]:
        """Where a train can go next, each with the position that the node must have for it."""
        return self._exits

    @cached_property
    def _exits(self) -> list[tuple[Way, str | None]]:
        node, ways = self.end, self.end.ways
        if len(ways) == 1:
            return []
        port = ways.index(self.back)
        if node.kind != "point":
            return [(ways[port ^ 1], REVERSE if node.kind == "scotch" else None)]
        if port == 0:
            return [(ways[1], NORMAL), (ways[2], REVERSE)]
        return [(ways[0], NORMAL if port == 1 else REVERSE)]

    def plain_run(self) -> Iterator[Way]:
        """This way and those after it, up to a facing point or the end of the track."""
        way, seen = self, set()
        while way not in seen:
            seen.add(way)
            yield way
            exits = way.exits()
            if len(exits) != 1:
                return
            way = exits[0][0]


@dataclass(eq=False, repr=False)
class Track:
    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    stretches: list[Stretch] = field(default_factory=list)
    # Points and scotch blocks.
    points: dict[str, Node] = field(default_factory=dict)
    # A road that crosses several tracks has a node on each.
    crossings: dict[str, list[Node]] = field(default_factory=dict)
    # Each signal, with the way that leads up to it.
    posts: dict[str, Way] = field(default_factory=dict)
    lines: dict[str, list[Node]] = field(default_factory=dict)
    spans: dict[str, list[Edge]] = field(default_factory=dict)

    def add_node(self, kind: str, cell: Cell, name: str = "") -> Node:
        node = Node(kind, cell, name)
        self.nodes.append(node)
        if kind == "end":
            self.lines.setdefault(name, []).append(node)
        elif kind == "crossing":
            self.crossings.setdefault(name, []).append(node)
        elif name:
            self.points[name] = node
        return node

    def join(self, start: Node, end: Node, cells: tuple[Cell, ...], length: float) -> Edge:
        edge = Edge(len(self.edges), cells, length)
        edge.ways = (Way(edge, start, end), Way(edge, end, start))
        start.ways.append(edge.ways[0])
        end.ways.append(edge.ways[1])
        self.edges.append(edge)
        return edge

    def place_signal(self, id: str, way: Way) -> None:
        way.signals += (id,)
        self.posts[id] = way

    def divide(self) -> None:
        """Gather the edges into stretches, parted at the joints."""
        for first in self.edges:
            stretch = first.stretch
            if stretch.edges:
                continue
            self.stretches.append(stretch)
            stretch.edges.append(first)
            for edge in stretch.edges:
                for node in (way.end for way in edge.ways if way.end.kind != "joint"):
                    for way in node.ways:
                        if way.edge.stretch is not stretch:
                            way.edge.stretch = stretch
                            stretch.edges.append(way.edge)


def is_plain(stretch: Stretch) -> bool:
    ends = (way.end.kind for edge in stretch.edges for way in edge.ways)
    return not any(edge.span for edge in stretch.edges) and not any(k in FOULING for k in ends)


def longest_run(stretch: Stretch) -> float:
    """The length of the longest way through a stretch."""
    best: dict[Way, float] = {}
    for first in (way for edge in stretch.edges for way in edge.ways):
        stack, opened = [first], {first}
        while stack:
            way = stack[-1]
            onward = [] if way.end.kind == "joint" else [after for after, _ in way.exits()]
            fresh = next((w for w in onward if w not in best and w not in opened), None)
            if fresh is None:
                rest = max((best.get(after, 0.0) for after in onward), default=0.0)
                best[stack.pop()] = way.edge.length + rest
            else:
                opened.add(fresh)
                stack.append(fresh)
    return max(best.values())
