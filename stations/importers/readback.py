"""Check that a drawn plan reads back as the network that it was drawn from, and measure it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, groupby

from stations.graph import Edge, Stretch, Track, Way, longest_run
from stations.importers.source_network import (
    BUFFER,
    DIAMOND,
    LINE,
    POINT,
    REVERSE_LEG,
    SIGNAL,
    Connection,
    Element,
    End,
    Piece,
    SourceNetwork,
    exit_name,
)


class MisdrawnError(Exception):
    """The plan does not read back as the network."""


def match(network: SourceNetwork, track: Track) -> dict[Connection, list[Way]]:
    """The ways of each run, from its first end."""
    leaving: dict[End, Way] = {}
    for element in network.elements:
        leaving.update(
            ((element, port), way) for port, way in enumerate(_ways_from(element, track))
        )
    posts = {way.end for way in track.posts.values()}
    found: dict[Connection, list[Way]] = {}
    pending = list(leaving)
    for end in pending:
        run, ways = end[0].runs[end[1]], [leaving[end]]
        while ways[-1].end.kind in ("joint", "mark", "crossing") and ways[-1].end not in posts:
            ways.append(ways[-1].exits()[0][0])
        far, last = run.other(end), ways[-1]
        # Diamonds and buffers have no names, and are known by what leads to them.
        if far not in leaving and far[0].kind == last.end.kind:
            leaving[far] = last.back
            if far[0].kind == DIAMOND:
                leaving[far[0], far[1] ^ 1] = last.exits()[0][0]
                pending.append((far[0], far[1] ^ 1))
        joints = sum(way.end.kind == "joint" for way in ways[:-1])
        # A crossover's joint is not read where both its ends are in one section anyway.
        crossover = len(run.pieces) == 2 and all(element.junction for element, _ in run.ends)
        idle = crossover and ways[0].edge.stretch is last.edge.stretch
        if leaving.get(far) is not last.back or (joints != len(run.pieces) - 1 and not idle):
            raise MisdrawnError(end[0].source)
        found[run] = ways if end == run.ends[0] else [way.back for way in reversed(ways)]
    for element in network.elements:
        if (
            len({leaving[element, p].start if (element, p) in leaving else p for p in element.runs})
            > 1
        ):
            raise MisdrawnError(element.source)
    if sum(map(len, found.values())) != len(track.edges):
        raise MisdrawnError(network.elements[0].source)
    return found


def _ways_from(element: Element, track: Track) -> list[Way]:
    if element.kind == BUFFER and _begins_lone_track(element):
        # Nothing leads to it, so it is known by its name.
        own = (edge for edge in track.edges if edge.stretch.name == exit_name(element))
        return [way for edge in own for way in edge.ways if way.start.kind == BUFFER][:1]
    if element.kind in (DIAMOND, BUFFER):
        return []
    if element.kind == POINT and element.name in track.points:
        return track.points[element.name].ways
    if element.kind == LINE and element.name in track.lines:
        return track.lines[element.name][0].ways
    if element.kind == SIGNAL and element.name in track.posts:
        return [track.posts[element.name].back, track.posts[element.name].exits()[0][0]]
    raise MisdrawnError(element.source)


def _begins_lone_track(buffer: Element) -> bool:
    (first, _), (last, _) = buffer.runs[0].ends
    return first is buffer and last.kind == BUFFER


def _by_piece(run: Connection, ways: list[Way]) -> Iterator[tuple[Piece, list[Edge]]]:
    joints = accumulate((way.end.kind == "joint" for way in ways[:-1]), initial=0)
    for number, group in groupby(zip(joints, ways, strict=True), key=lambda pair: pair[0]):
        yield run.pieces[number], [way.edge for _, way in group]


def stretches(ways: dict[Connection, list[Way]]) -> dict[Piece, Stretch]:
    found = {}
    for run, own in ways.items():
        found.update(dict.fromkeys(run.pieces, own[0].edge.stretch))
        found.update({piece: edges[0].stretch for piece, edges in _by_piece(run, own)})
    return found


def measure(ways: dict[Connection, list[Way]]) -> dict[str, tuple[float, float]]:
    """Each section's length and speed. The ways are left with the network's lengths."""
    speeds: dict[Stretch, list[tuple[bool, float]]] = {}
    for run, own in ways.items():
        turnout = any(element.kind == POINT and port == REVERSE_LEG for element, port in run.ends)
        for piece, edges in _by_piece(run, own):
            for edge in edges:
                edge.length = piece.length / len(edges)
            # A section has one speed, which is that of its straight road.
            known = speeds.setdefault(edges[0].stretch, [])
            known += [(turnout, piece.speed)] if piece.speed else []
    return {
        s.name: (longest_run(s), min(known, default=(0, 0.0))[1]) for s, known in speeds.items()
    }
