"""Find the routes, one after another, that lead between two places."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterator

from stations.graph import REVERSE
from stations.model import Station
from stations.table.route import SHUNT, RouteSpec

Chain = tuple[RouteSpec, ...]
_CHOICES = 12  # ways followed through any one route, and ways offered in the end
_SHUNTING_DETOUR = 2  # routes more than the fewest


def starts_at(route: RouteSpec, place: str) -> bool:
    """A shunting movement may stand in any section, such as a neck, and not only in a berth."""
    stands_in = route.approach[:1] if route.kind == SHUNT else ()
    return place in (route.entry, route.origin, *stands_in)


def ends_at(route: RouteSpec, place: str) -> bool:
    stands_in = route.sections[-1:] if route.kind == SHUNT else ()
    return place in (route.exit, route.destination, *route.ways[-1].signals, *stands_in)


def goes_via(chain: Chain, id: str) -> bool:
    """Whether it runs over a section, point, road or span, or past a signal."""
    return any(
        id in (way.edge.stretch.name, way.edge.span, way.end.name, *way.signals)
        for route in chain
        for way in route.ways
    )


def chains_from(
    station: Station, start: str, kind: str, via: tuple[str, ...] = ()
) -> Iterator[Chain]:
    """Chains whose routes can all be set together, shortest first.

    Those that go by any of `via` are never crowded out by those that do not.
    """
    firsts = station.routes_from.get(start) or station.routes.values()
    queue: deque[Chain] = deque((r,) for r in firsts if r.kind == kind and starts_at(r, start))
    visits: Counter[tuple[RouteSpec, tuple[bool, ...]]] = Counter()
    while queue:
        chain = queue.popleft()
        yield chain
        passed = tuple(goes_via(chain, id) for id in via)
        for signal in chain[-1].ways[-1].signals:
            for route in station.routes_from.get(signal, ()):
                if route.kind != kind or visits[route, passed] >= _CHOICES or route in chain:
                    continue
                if not any(route.id in earlier.conflicts for earlier in chain):
                    visits[route, passed] += 1
                    queue.append((*chain, route))


def find_chains(
    station: Station, start: str, end: str, kind: str, via: tuple[str, ...] = ()
) -> list[Chain]:
    """The best ways from a signal, line or track to another: fewest routes, then turnouts."""
    found: list[Chain] = []
    for chain in chains_from(station, start, kind, via):
        if found and len(chain) > len(found[0]) + _SHUNTING_DETOUR * (kind == SHUNT):
            break
        arrives = ends_at(chain[-1], end) and not any(ends_at(each, end) for each in chain[:-1])
        if arrives and all(goes_via(chain, id) for id in via):
            found.append(chain)
    for id in via:
        # Every way may pass a point. To name it is to ask for one that turns off there.
        turning = [c for c in found if any(route.points.get(id) == REVERSE for route in c)]
        found = turning or found
    found.sort(key=lambda chain: (len(chain), sum(_turnouts(route) for route in chain)))
    return found[:_CHOICES]


def _turnouts(route: RouteSpec) -> int:
    return list(route.points.values()).count(REVERSE)
