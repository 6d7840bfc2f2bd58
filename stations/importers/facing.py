"""The first step of drawing a network: which side of each element, west or east, a port is on."""

from __future__ import annotations

from itertools import pairwise

from stations.importers.source_network import DIAMOND, POINT, TOE, Connection, End, SourceNetwork

_WOBBLE = 25.0  # pixels that a line may run back without being taken to turn round


def doubles_back(run: Connection) -> bool:
    steps = [after[0] - before[0] for before, after in pairwise(run.shape)]
    return min(sum(s for s in steps if s > 0), -sum(s for s in steps if s < 0)) > _WOBBLE


def _with(end: End, side: bool) -> dict[End, bool]:
    """A port's side, and those of the element's other ports that follow from it."""
    element, port = end
    ports = [port, port ^ 1] if element.kind == DIAMOND else element.runs
    legs = element.kind == POINT and port != TOE
    return {(element, p): side == (p == port or (legs and p != TOE)) for p in ports}


def eastward(network: SourceNetwork) -> dict[End, bool]:
    """Track that runs one way stays in one piece, and lies the way that most of it does."""
    east: dict[End, bool] = {}
    for first in (end for run in network.runs for end in run.ends):
        if first in east:
            continue
        group, found = [], [(first, True)]
        for end, side in found:
            if end in east:
                continue
            for each, its_side in _with(end, side).items():
                east[each] = its_side
                group.append(each)
                if not doubles_back(run := each[0].runs[each[1]]):
                    found.append((run.other(each), not its_side))
        if sum(_setting_out(end) * (1 if east[end] else -1) for end in group) < 0:
            east.update({end: not east[end] for end in group})
    return east


def _setting_out(end: End) -> float:
    """How far east its run goes before it first turns back."""
    run = end[0].runs[end[1]]
    xs = [x for x, _ in run.shape][:: 1 if run.ends[0] == end else -1]
    if doubles_back(run):
        return next((x - xs[0] for x in xs if abs(x - xs[0]) > _WOBBLE / 2), 0.0) / 100
    return xs[-1] - xs[0]
