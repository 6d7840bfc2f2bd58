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


def chains_from(station: Station, start: str, kind: str) -> Iterator[Chain]:
    """Chains whose routes can all be set together, shortest first."""
    firsts = station.routes_from.get(start) or station.routes.values()
    queue: deque[Chain] = deque((r,) for r in firsts if r.kind == kind and starts_at(r, start))
    visits: Counter[RouteSpec] = Counter()
    while queue:
        chain = queue.popleft()
        yield chain
        for signal in chain[-1].ways[-1].signals:
            for route in station.routes_from.get(signal, ()):
                if route.kind != kind or visits[route] >= _CHOICES or route in chain:
                    continue
                if not any(route.id in earlier.conflicts for earlier in chain):
                    visits[route] += 1
                    queue.append((*chain, route))


def find_chains(station: Station, start: str, end: str, kind: str) -> list[Chain]:
    """The best ways from a signal, line or track to another: fewest routes, then turnouts."""
    found: list[Chain] = []
    for chain in chains_from(station, start, kind):
        if found and len(chain) > len(found[0]) + _SHUNTING_DETOUR * (kind == SHUNT):
            break
        if ends_at(chain[-1], end) and not any(ends_at(route, end) for route in chain[:-1]):
            found.append(chain)
    found.sort(key=lambda chain: (len(chain), sum(_turnouts(route) for route in chain)))
    return found[:_CHOICES]


def _turnouts(route: RouteSpec) -> int:
    return list(route.points.values()).count(REVERSE)
