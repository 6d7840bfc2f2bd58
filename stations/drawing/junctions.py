"""The points and diamonds that make up the junction in one cell of a drawing."""

from __future__ import annotations

from stations.drawing.links import Links
from stations.graph import Cell, Node, Track, Way

# Each node's legs, in the order that `Node` states: the neighbouring cell that a leg leads to,
# or a way of no length to another node in the same cell.
Junction = dict[Node, list[Cell | Way]]


def make_junction(
    track: Track, cell: Cell, symbol: str, links: Links, names: list[str]
) -> Junction:
    """`names` are those of its points. A point's straight leg is its normal one."""
    west, east = links.west, links.east
    points = [track.add_node("point", cell, name) for name in names]

    def join(left: Node, right: Node) -> tuple[Way, ...]:
        return track.join(left, right, (), 0.0).ways

    def level_first(cells: list[Cell]) -> list[Cell]:
        return sorted(cells, key=lambda other: other[1] != cell[1])

    if not points:
        return {track.add_node("diamond", cell): [west[0], east[1], west[1], east[0]]}
    if len(points) == 1:
        (toe,), legs = sorted((west, east), key=len)
        straight = 2 * cell[1] - toe[1]
        return {points[0]: [toe, *sorted(level_first(legs), key=lambda c: c[1] != straight)]}
    first, second = points
    if symbol == "+":
        # A three-way point is two in tandem: the first turns off upward, the second downward.
        (toe,), (upper, middle, lower) = sorted((west, east), key=len)
        onward, back = join(first, second)
        if toe in east:
            first, second, onward, back = second, first, back, onward
        return {first: [toe, onward, upper], second: [back, middle, lower]}
    eastward, westward = join(first, second)
    if symbol == "*":
        # A double slip is two points toe to toe.
        return {first: [eastward, *level_first(west)], second: [westward, *level_first(east[::-1])]}
    # A single slip is a diamond with a road between its two upper legs, or its two lower.
    side = 0 if symbol == "^" else 1
    diamond = track.add_node("diamond", cell)
    inward, outward = join(first, diamond), join(diamond, second)
    return {
        first: [west[side], inward[0], eastward],
        second: [east[side], outward[1], westward],
        diamond: [inward[1], east[1 - side], west[1 - side], outward[0]],
    }
