"""Cut one place and its approaches out of a map."""

from __future__ import annotations

import heapq
from dataclasses import replace
from itertools import count, islice

from stations.errors import suggest
from stations.importers import source_network as net
from stations.importers.omissions import some
from stations.importers.railos import tags
from stations.importers.railos.map_file import RailwayMap, TrackCell
from stations.importers.railos.runs import AGAINST, Leg, Run, RunGraph
from stations.importers.railos.tags import Tag
from stations.importers.source_file import refuse
from stations.units import fold

_APPROACH = 500.0  # metres of track from the place, within which all is kept
_MOST_LISTED = 200
_LOOK_BEYOND = 200  # runs, for the next place along a line


def places_meant(railway: RailwayMap, name: str) -> set[str]:
    """The place of that name; failing that, each whose name holds it, as platforms' may."""
    places = sorted({cell.place for cell in railway.cells if cell.place})
    wanted = fold(" ".join(name.split()))
    found = {place for place in places if fold(place) == wanted}
    found = found or {place for place in places if wanted and f" {wanted} " in f" {fold(place)} "}
    if not found:
        guess = suggest(name, places)
        listed = f"Its places are: {some(places, _MOST_LISTED)}." if places else "It names none."
        fix = guess if guess.startswith("Did you mean") else listed
        refuse(railway.file, f"it has no place called '{name}'", fix)
    return found


def runs_around(graph: RunGraph, places: set[str], whole: set[str]) -> set[Run]:
    """A place in `whole` is kept with its own approaches if any of it is: trains that join or
    divide there need the track at both its ends."""
    while True:
        kept = _runs_near(graph, places)
        touched = whole.intersection(each.cell.place for run in kept for each in run.cells)
        if touched <= places:
            return kept
        places = places | touched


def _runs_near(graph: RunGraph, places: set[str]) -> set[Run]:
    """It is cut only at signals, and far enough out that each train coming in meets one."""
    order, kept = count(), set[Run]()
    own = (run for run in graph.runs if any(each.cell.place in places for each in run.cells))
    queue = [(0.0, next(order), run) for run in own]
    if not queue:
        refuse(graph.railway.file, f"no train can reach {min(places)}")
    while queue:
        while queue:
            far, _, run = heapq.heappop(queue)
            if run not in kept:
                kept.add(run)
                beyond = far + (Leg(run, True).length if far else 1.0)
                ends = (end for end, _ in run.ends if end.junction or beyond <= _APPROACH)
                for other in (other for end in ends for other in _runs_at(graph, end)):
                    heapq.heappush(queue, (beyond, next(order), other))
        unsignalled = [leg for leg in _inward(graph, kept) if not _meets_signal(graph, leg, kept)]
        outer = [_approach_to(graph, leg) for leg in unsignalled]
        queue = [(_APPROACH, next(order), run) for run in outer]
    return kept


def _approach_to(graph: RunGraph, inward: Leg) -> Run:
    """The track outside a cut. If the signal there is a home signal, no junction need come too."""
    signal, port = inward.start
    outward = graph.leaving[signal, port ^ 1]
    plain = [index for index, each in enumerate(outward.cells) if each.cell.kind == tags.PLAIN]
    if port == net.FRONT and outward.end[0].junction and plain:
        graph.cells[graph.add_signal(outward, plain[-1])] = outward.cells[plain[-1]].cell
    return graph.leaving[signal, port ^ 1].run


def _runs_at(graph: RunGraph, element: net.Element) -> list[Run]:
    return [
        graph.leaving[element, port].run for port in range(4) if (element, port) in graph.leaving
    ]


def _inward(graph: RunGraph, kept: set[Run]) -> list[Leg]:
    """The legs that lead in from the signals at which the map is cut."""
    legs = (Leg(run, way) for run in graph.runs if run in kept for way in (True, False))
    return [leg for leg in legs if not kept.issuperset(_runs_at(graph, leg.start[0]))]


def _meets_signal(graph: RunGraph, leg: Leg, kept: set[Run]) -> bool:
    *_, last = graph.plain_ahead(leg)
    if graph.cells[leg.start[0]].kind != tags.SIGNAL:
        return True
    if leg.standing == AGAINST:
        return not leg.end[0].junction or len(leg.run.cells) > 2
    return not last.end[0].junction and kept.issuperset(_runs_at(graph, last.end[0]))


def cut_map(graph: RunGraph, kept: set[Run]) -> RailwayMap:
    """Each signal at which it is cut becomes the end of a line, named after the next place."""
    railway = graph.railway
    held = {each.cell for run in kept for each in run.cells}
    cells = {cell: replace(cell) for cell in railway.cells if cell in held}
    for leg in _inward(graph, kept):
        cell = graph.cells[leg.start[0]]
        links = sorted(cell.tag.links, key=_live_link(cell, leg).__eq__)
        tag, place = Tag(tags.LINE_END, tuple(links)), _next_place(graph, leg.back, kept)
        cells[cell] = replace(cell, tag=tag, aspects="", place=f"To {place}")
    index = {cell: number for number, cell in enumerate(cells)}
    for cell in cells.values():
        cell.partner = index[railway.cells[cell.partner]] if cell.kind == tags.GAP else -1
    marks = ((railway.cells[number], a, b) for number, a, b in railway.preferred)
    preferred = {(index[cell], entry, exit) for cell, entry, exit in marks if cell in index}
    ends = {cell.at for cell in cells.values() if cell.kind == tags.LINE_END}
    return replace(
        railway, cells=[*cells.values()], preferred=preferred, platforms=railway.platforms - ends
    )


def _live_link(cell: TrackCell, inward: Leg) -> int:
    """That by which the leg leaves the cell at the cut, which is a signal or plain track."""
    if cell.kind == tags.SIGNAL:
        return cell.tag.leaves if inward.start[1] == net.FRONT else 10 - cell.tag.leaves
    x, y = inward.cells[1].cell.at
    return max(cell.tag.links, key=lambda k: tags.toward(k) == (x - cell.at[0], y - cell.at[1]))


def _next_place(graph: RunGraph, leg: Leg, kept: set[Run]) -> str:
    inside = {each.cell.place for run in kept for each in run.cells}
    legs = [leg]
    for each in islice(legs, _LOOK_BEYOND):
        if place := next((c.cell.place for c in each.cells if c.cell.place not in inside), ""):
            return place
        legs += graph.onward(each)[:1]
    return "line"
