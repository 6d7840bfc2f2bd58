"""Single lines with block signals both ways: which routes would bring two trains face to face."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from stations import limits
from stations.graph import Way
from stations.model import Station
from stations.table.route import TRAIN, RouteSpec


def opposed_routes(
    routes: Iterable[RouteSpec], blocks: int = limits.ROUTES
) -> dict[RouteSpec, list[RouteSpec]]:
    """Two routes are opposed if each leaves its train on track that the other's cannot avoid.

    The search goes this many signals beyond each route's end.
    """
    trains = [route for route in routes if route.kind == TRAIN and not route.cut_short]
    onward: dict[str, list[RouteSpec]] = {}
    ending: dict[Way, list[RouteSpec]] = {}
    for route in trains:
        onward.setdefault(route.entry, []).append(route)
        ending.setdefault(route.ways[-1], []).append(route)
    search = limits.Allowance(limits.SEARCHED_PIECES, "single lines have more than {} pieces")
    facing: dict[Way, dict[Way, None]] = {}
    for last, (route, *_) in ending.items():
        ahead = list(_unavoidable(route, onward, blocks))
        search.spend(len(ahead))
        facing[last] = {way.back: None for way in ahead if way.back in ending}
    return {
        route: [
            other
            for last in facing[route.ways[-1]]
            if route.ways[-1] in facing[last]
            for other in ending[last]
        ]
        for route in trains
    }


def _unavoidable(route: RouteSpec, onward: dict[str, list[RouteSpec]], most: int) -> Iterator[Way]:
    """The track beyond a route's end, as far as the first choice of way."""
    seen = {route.ways[-1].edge}
    for _ in range(most):
        choices = [each for id in route.ways[-1].signals for each in onward.get(id, ())]
        for way, *others in zip(*(each.ways for each in choices), strict=False):
            if way.edge in seen or any(other is not way for other in others):
                return
            seen.add(way.edge)
            yield way
        if not choices or any(each.ways != choices[0].ways for each in choices):
            return
        route = choices[0]


def automatic_on_two_way_track(station: Station) -> list[RouteSpec]:
    """The routes of automatic signals over track on which trains also run the other way."""
    trains = [route for route in station.routes.values() if route.kind == TRAIN]
    used = {way for route in trains for way in route.ways}
    for end in (end for ends in station.track.lines.values() for end in ends if end.arrivals):
        for way in end.ways[0].plain_run():
            used.add(way)
            if station.stop_signals(way):
                break
    return [
        route
        for route in trains
        if route.entry in station.automatic_signals and any(way.back in used for way in route.ways)
    ]
