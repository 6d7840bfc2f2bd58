"""The joint in the middle of a crossover, which a slope leaves no room to draw."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from stations.drawing.links import JUNCTIONS, Links
from stations.graph import Cell, Edge, Node, Track


def crossover_middles(symbols: dict[Cell, str], links: dict[Cell, Links]) -> Iterator[Cell]:
    """The middle of each slope that runs from a leg of one junction to a leg of another."""
    for start, symbol in symbols.items():
        legs = links[start].east
        for cell in legs if symbol in JUNCTIONS and len(legs) > 1 else ():
            slope = []
            while symbols[cell] in "/\\" and links[cell].east:
                slope.append(cell)
                cell = links[cell].east[0]
            if slope and symbols[cell] in JUNCTIONS and len(links[cell].west) > 1:
                yield slope[len(slope) // 2]


def drop_idle_joints(track: Track, implied: list[Node], named: Iterable[Edge]) -> None:
    """A crossover is not parted if its ends are one section anyway, or only one end is named."""
    leader = {edge: edge for edge in track.edges}

    def find(edge: Edge) -> Edge:
        while leader[edge] is not edge:
            leader[edge] = leader[leader[edge]]
            edge = leader[edge]
        return edge

    for node in track.nodes:
        for way in node.ways[1:] if node.kind != "joint" else ():
            leader[find(way.edge)] = find(node.ways[0].edge)
    has_name = {find(edge) for edge in named}
    dropped = True
    while dropped:
        dropped = False
        for node in (node for node in implied if node.kind == "joint"):
            plain, other = sorted((find(way.edge) for way in node.ways), key=has_name.__contains__)
            if plain is other or (other in has_name and plain not in has_name):
                node.kind, leader[plain], dropped = "mark", other, True
