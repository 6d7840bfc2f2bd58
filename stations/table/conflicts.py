"""Which routes exclude each other, and until when."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable

from stations import limits
from stations.graph import opposite
from stations.table.route import RouteSpec


def _runs_on(route: RouteSpec, other: RouteSpec) -> bool:
    """Whether `other` carries the same train on through the overlap of `route`."""
    return other.ways[0] in route.overlap_ways


def _other_side(route: RouteSpec) -> list[tuple[int, str]]:
    """A lever stands one way at a time."""
    if route.lever is None:
        return []
    number, side = route.lever
    return [(number, "inward" if side == "outward" else "outward")]


def _track(route: RouteSpec) -> list[Hashable]:
    return [*route.sections, *(way.edge.stretch for way in route.ways)]


def derive_conflicts(routes: Iterable[RouteSpec]) -> dict[str, tuple[str, ...]]:
    order = {route: index for index, route in enumerate(routes)}
    by_id = {route.id: route for route in order}
    users: defaultdict[Hashable, set[RouteSpec]] = defaultdict(set)
    for route in order:
        for claim in (
            *_track(route),
            *route.settings.items(),
            route.entry,
            *route.via,
            route.lever,
        ):
            users[claim].add(route)
    found: dict[RouteSpec, set[RouteSpec]] = {route: set() for route in order}
    entries = limits.Allowance(limits.CONFLICTS, "more than {} pairs of routes exclude each other")
    for route in order:
        against = [(id, opposite(position)) for id, position in route.settings.items()]
        for claim in {*_track(route), *against, route.entry, *_other_side(route)}:
            found[route] |= users[claim]
        found[route].update(by_id[id] for id in route.opposed)
        one_sided = [other for id in route.flank_signals for other in users[id]]
        one_sided += [o for id in route.overlap for o in users[id] if not _runs_on(route, o)]
        for other in one_sided:
            found[route].add(other)
            found[other].add(route)
        entries.spend(len(found[route]))
    return {
        route.id: tuple(other.id for other in sorted(others - {route}, key=order.__getitem__))
        for route, others in found.items()
    }


def last_step_against(holder: RouteSpec, wanted: RouteSpec) -> int:
    """The last step of `holder` that stands in the way of `wanted`.

    A conflict with no cause in the table was written by hand, and lasts as long as the route.
    """
    if wanted.id in holder.opposed:
        return len(holder.sections)
    settings = wanted.settings
    needed = {*wanted.sections, *(() if _runs_on(wanted, holder) else wanted.overlap)}
    signals = {wanted.entry, *wanted.via}
    shared = [id for id in holder.sections if id in needed][-1:]
    shared += [id for id, lie in holder.settings.items() if settings.get(id, lie) != lie]
    shared += [id for id in holder.flank_signals if id in signals]
    shared += [id for id in holder.via if id in signals or id in wanted.flank_signals]
    steps = [holder.step_of(id) for id in shared]
    if not _runs_on(holder, wanted) and any(id in wanted.sections for id in holder.overlap):
        steps.append(len(holder.sections))
    if wanted.lever in _other_side(holder):
        steps.append(0)
    if not holder.undetected.isdisjoint(wanted.undetected):
        steps.append(len(holder.sections) - 1)
    return max(steps, default=len(holder.sections))
