"""Signals and track circuits: time releases, sighting and overlaps."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from math import sqrt

from machines.field.circuits import FLICKER
from machines.proof.design_rules.check import DesignCheck, Rule
from stations.braking import Braking, km_h, length_of, nearest_first
from stations.errors import Place
from stations.graph import Way
from stations.kinds import DistantSpec, SectionSpec, StopSignalSpec
from stations.model import Station
from stations.table.route import SHUNT, RouteSpec
from stations.units import SECOND

# A time must outlast a flicker, not merely equal it.
_OUTLASTS_FLICKER = FLICKER / SECOND + 0.1


def signal_checks(station: Station) -> Iterator[DesignCheck]:
    braking = Braking(station)
    arrivals: defaultdict[Way, list[RouteSpec]] = defaultdict(list)
    for route in station.routes.values():
        arrivals[route.ways[-1]].append(route)
    for routes in station.routes_from.values():
        for kind in dict.fromkeys(route.kind for route in routes):
            alike = (route for route in routes if route.kind == kind)
            yield _time_release(braking, max(alike, key=braking.passing_speed))
    for signal in station.specs(StopSignalSpec):
        yield from _sighting(braking, signal)
    for distant in station.specs(DistantSpec):
        yield from _distant(braking, distant)
    for post, routes in arrivals.items():
        if overlapped := [route for route in routes if route.overlap]:
            yield from _overlap(braking, post, overlapped)


def _working(station: Station, key: str) -> Place:
    return station.working.written.get(key) or station.options.place_of("working")


def _time_release(braking: Braking, route: RouteSpec) -> DesignCheck:
    """Within this time a train has stopped short of the signal, or has entered the route."""
    station, speed = braking.station, braking.unstoppable_speed(route)
    signal, shunt = station.spec(route.entry, StopSignalSpec), route.kind == SHUNT
    key = "shunt-time-release" if shunt else "time-release"
    given = station.working.shunt_time_release if shunt else station.working.time_release
    place = _working(station, key)
    if signal.time_release is not None:
        key, given, place = "time-release", signal.time_release, signal.place_of("time-release")
    why = f"a {'shunting movement' if shunt else 'train'} at {km_h(speed)} to stop"
    return DesignCheck(
        Rule.TIME_RELEASE,
        signal.id,
        given / SECOND,
        speed / braking.emergency,
        "s",
        why,
        f"the time release of {signal.id} is {{given}}, and it needs {{needed}} for {why}",
        f"Lengthen '{key}', or lower the speed.",
        place,
    )


def _sighting(braking: Braking, signal: StopSignalSpec) -> Iterator[DesignCheck]:
    """Where a distant has promised a signal, he comes on at line speed until he can read it.
    Elsewhere a short view only slows him, which is worth a word if the author chose it."""
    post = braking.station.track.posts[signal.id]
    announced = signal.id in braking.announced
    if not announced and "sighting" not in signal.written:
        return
    speed = braking.line_speed(post)
    why = f"a train at {km_h(speed)} to stop"
    outcome = "if it is put back" if announced else "so every train slows for it"
    yield DesignCheck(
        Rule.SIGHTING,
        signal.id,
        braking.sighting(post),
        braking.emergency_distance(speed) if announced else braking.service_distance(speed),
        "m",
        why,
        f"{signal.id} is read from {{given}}, and it needs {{needed}} for {why}, {outcome}",
        "Lengthen its 'sighting', or lower the speed.",
        signal.place_of("sighting"),
        safety=announced,
    )


def _distant(braking: Braking, distant: DistantSpec) -> Iterator[DesignCheck]:
    posts = braking.station.track.posts
    if distant.id not in posts or distant.of not in posts:
        return
    main, own = posts[distant.of], posts[distant.id]
    behind = nearest_first(main.back, length_of, lambda way: way is not own.back)
    given = next((distance for way, distance in behind if way is own.back), None)
    if given is not None:
        speed = braking.line_speed(main)
        why = f"a train at {km_h(speed)} to stop with the service brake"
        yield DesignCheck(
            Rule.DISTANT,
            distant.id,
            given,
            braking.service_distance(speed),
            "m",
            why,
            f"{distant.id} stands {{given}} before {distant.of}, and it needs {{needed}} for {why}",
            "Move it out, lengthen the track under 'lengths', or lower the speed.",
            distant.place,
            safety=False,
        )


def _overlap(braking: Braking, post: Way, routes: list[RouteSpec]) -> Iterator[DesignCheck]:
    """An overlap catches a train whose brakes are poor, which the proof assumes none are."""
    station, signal = braking.station, routes[0].exit
    shortest = min(routes, key=lambda route: sum(map(length_of, route.overlap_ways)))
    # Where it ends at a facing point or a block, no figure in the file could lengthen it.
    if shortest.overlap_ways and shortest.overlap_ways[-1].end.kind == "joint":
        why = "a train that overruns the signal to stop"
        yield DesignCheck(
            Rule.OVERLAP,
            signal,
            sum(map(length_of, shortest.overlap_ways)),
            station.options.trains.overrun,
            "m",
            why,
            f"the overlap of {signal} is {{given}}, and it needs {{needed}} for {why}",
            "Lengthen 'overlap', or the track beyond the signal under 'lengths'.",
            _working(station, "overlap"),
            safety=False,
        )
    speed = station.speed_limit(post.edge.stretch)
    room = max(
        sum(way.edge.length for way in route.ways if way.edge.stretch is post.edge.stretch)
        for route in routes
    )
    room = max(room - station.options.trains.length, 0.0)
    slowing = min(room, speed**2 / (2 * braking.service))
    why = f"the usual train to draw up at {signal}"
    yield DesignCheck(
        Rule.OVERLAP_RELEASE,
        signal,
        station.working.overlap_release / SECOND,
        (room - slowing) / speed + sqrt(2 * slowing / braking.service),
        "s",
        why,
        f"the overlap of {signal} is held for {{given}}, and it needs {{needed}} for {why}",
        "Lengthen 'overlap-release'.",
        _working(station, "overlap-release"),
        safety=False,
    )


def circuit_checks(station: Station) -> Iterator[DesignCheck]:
    working = station.working
    sections = [spec for spec in station.specs(SectionSpec) if spec.detected]
    times = [
        (Rule.LOSS_OF_SHUNT, spec.id, spec.loss_of_shunt, spec.place_of("loss-of-shunt"))
        for spec in sections
        if spec.loss_of_shunt is not None
    ]
    if len(times) < len(sections):
        place = _working(station, "loss-of-shunt")
        times.append((Rule.LOSS_OF_SHUNT, "working", working.loss_of_shunt, place))
    if station.routes:
        place = _working(station, "shortest-passage")
        times.append((Rule.SHORTEST_PASSAGE, "working", working.shortest_passage, place))
    for rule, subject, given, place in times:
        why = "it to outlast a flicker of a track circuit"
        whose = "" if subject == "working" else f" of {subject}"
        yield DesignCheck(
            rule,
            subject,
            given / SECOND,
            _OUTLASTS_FLICKER,
            "s",
            why,
            f"the {rule.value} time{whose} is {{given}}, and it needs {{needed}} for {why}",
            f"Lengthen '{rule.value.replace(' ', '-')}'.",
            place,
        )
