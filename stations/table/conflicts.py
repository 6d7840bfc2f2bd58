"""Which routes exclude each other, and until when."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import compress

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


class Needs:
    """What a route must have before it can be set."""

    def __init__(self, route: RouteSpec) -> None:
        self.route = route
        self.without_overlap: set[Hashable] = {
            *route.sections,
            *route.undetected,
            *route.settings.items(),
            *((id, "proceed") for id in (route.entry, *route.via)),
            *((id, "stop") for id in route.flank_signals),
            route.lever,
        }
        self.with_overlap = self.without_overlap.union(route.overlap)


class Denials:
    """What a route keeps from others, in the terms of `Needs`, and until which of its steps."""

    def __init__(self, route: RouteSpec) -> None:
        self.route, step = route, route.step_of
        steps: dict[Hashable, int] = {
            **{id: step(id) for id in route.sections},
            **dict.fromkeys(route.undetected, len(route.sections) - 1),
            **{(id, opposite(lie)): step(id) for id, lie in route.settings.items()},
            **{(id, "proceed"): step(id) for id in (*route.flank_signals, *route.via)},
            **{(id, "stop"): step(id) for id in route.via},
            **dict.fromkeys(_other_side(route), 0),
        }
        # What is held longest comes first, so the first that is needed gives the answer.
        self._denied = tuple(sorted(steps, key=steps.__getitem__, reverse=True))
        self._steps = tuple(steps[each] for each in self._denied)

    def last_step_against(self, needs: Needs) -> int:
        """The last step of this route that stands in the way of another.

        A conflict with no cause in the table was written by hand, and lasts as long as the route.
        """
        holder, wanted = self.route, needs.route
        end = len(holder.sections)
        if wanted.id in holder.opposed:
            return end
        if not needs.without_overlap.isdisjoint(holder.overlap) and not _runs_on(holder, wanted):
            return end
        needed = needs.without_overlap if _runs_on(wanted, holder) else needs.with_overlap
        return next(compress(self._steps, map(needed.__contains__, self._denied)), end)
