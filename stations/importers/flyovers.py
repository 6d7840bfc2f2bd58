"""Find the runs that pass over others. A drawing shows each as a pair of links."""

from __future__ import annotations

from itertools import pairwise

from stations.importers.source_network import Connection, SourceNetwork, Spot

_MOST_STEPS = 2_000_000  # Past this many comparisons, the rest is left for the sweep to cut.


def _side(start: Spot, end: Spot, spot: Spot) -> float:
    return (end[0] - start[0]) * (spot[1] - start[1]) - (end[1] - start[1]) * (spot[0] - start[0])


def _crossings(network: SourceNetwork) -> dict[Connection, dict[Connection, float]]:
    """For each run, those that it crosses, and how steep it is there."""
    straight: list[tuple[Spot, Spot, Connection]] = [
        (min(a, b), max(a, b), run)
        for run in network.runs
        for a, b in pairwise(run.shape)
        if a != b
    ]
    straight.sort(key=lambda line: line[0])
    found: dict[Connection, dict[Connection, float]] = {}
    abreast: list[tuple[Spot, Spot, Connection]] = []
    steps_taken = 0
    for a, b, run in straight:
        abreast = [line for line in abreast if line[1][0] >= a[0]]
        if (steps_taken := steps_taken + len(abreast)) > _MOST_STEPS:
            break
        for c, d, other in abreast:
            if _side(a, b, c) * _side(a, b, d) >= 0 or _side(c, d, a) * _side(c, d, b) >= 0:
                continue
            if not any(one is two for one, _ in run.ends for two, _ in other.ends):
                found.setdefault(run, {})[other] = abs(b[1] - a[1]) / (b[0] - a[0] + 1)
                found.setdefault(other, {})[run] = abs(d[1] - c[1]) / (d[0] - c[0] + 1)
        abreast.append((a, b, run))
    return found


def flyovers(network: SourceNetwork) -> set[Connection]:
    """Few enough: first those that cross the most, and of two the steeper."""
    found, cut = _crossings(network), set[Connection]()
    for run in sorted(found, key=lambda r: (len(found[r]), max(found[r].values())), reverse=True):
        if not cut.issuperset(found[run]):
            cut.add(run)
    return cut
