"""Roads: how long they are warned of a train. Every way toward the road is taken from the track."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf

from machines.field.motion import SHORT_OF
from machines.proof.design_rules.check import DesignCheck, Rule
from stations.braking import (
    Braking,
    km_h,
    length_of,
    nearest_first,
    time_over,
)
from stations.graph import Way
from stations.kinds import BarrierSpec, CrossingSpec, LightSpec
from stations.model import Station
from stations.surroundings import unsignalled
from stations.units import SECOND

_USUAL_WARNING = 20.0  # seconds asked of an automatic crossing that states no minimum


def road_checks(station: Station) -> Iterator[DesignCheck]:
    for spec in station.specs(CrossingSpec):
        yield from _RoadRules(station, spec).checks()


def _onward(starts: Iterable[Way], station: Station | None = None) -> set[Way]:
    """All that lies ahead of these ways; with a station, only as far as its stop signals."""
    queue = list(starts)
    seen = set(queue)
    for way in queue:
        if station is None or not station.stop_signals(way):
            fresh = [after for after, _ in way.exits() if after not in seen]
            seen.update(fresh)
            queue += fresh
    return seen


def unprotected_ways(station: Station) -> set[Way]:
    """Where a train can run with no route: in from a line, or on past a route's end."""
    ends = [route.ways[-1] for route in station.routes.values()]
    beyond = (after for way in ends if not station.stop_signals(way) for after, _ in way.exits())
    return {way for _, way in unsignalled(station)} | _onward(beyond, station)


class _RoadRules:
    def __init__(self, station: Station, spec: CrossingSpec) -> None:
        self.station, self.spec = station, spec
        self.barriers = [station.spec(id, BarrierSpec) for id in spec.barriers]
        # Seconds from the start of the warning until the last barrier is down.
        self.closing = max((each.warning + each.time for each in self.barriers), default=0) / SECOND

    def checks(self) -> Iterator[DesignCheck]:
        spec = self.spec
        if self.barriers:
            yield self._barrier_time()
        if spec.automatic:
            yield from self._automatic()
        elif spec.minimum_warning and (given := self._after_signal(None)) < inf:
            yield self._warning(given, "the barriers", spec.minimum_warning / SECOND, "is stated")

    def _barrier_time(self) -> DesignCheck:
        slowest = max(self.barriers, key=lambda each: each.warning + each.time)
        why = "a car to get across"
        return DesignCheck(
            Rule.BARRIER_TIME,
            self.spec.id,
            self.closing,
            self.spec.time_to_cross / SECOND,
            "s",
            why,
            f"{self.spec.id} is shut {{given}} after its warning starts, and it needs {{needed}} "
            f"for {why}",
            f"Lengthen the 'warning' of {slowest.id}.",
            slowest.place_of("warning"),
        )

    def _after_signal(self, last: Way | None) -> float:
        """The least warning of a train that a signal has kept back until the barriers were down."""
        spec, least = self.spec, inf
        for route in (r for r in self.station.routes.values() if spec.id in r.crossings):
            run: list[Way] = []
            for way in route.ways:
                if spec.on and way.edge.span == spec.on:
                    break
                run.append(way)
                if way.end.kind == "crossing" and way.end.name == spec.id:
                    break
                if self.station.stop_signals(way):
                    run = []
            if last is None or run[-1:] == [last]:
                least = min(least, self.closing + time_over(self.station, run))
        return least

    def _automatic(self) -> Iterator[DesignCheck]:
        station, spec, track = self.station, self.spec, self.station.track
        # A driver who has turned round or stood makes sure of the warning himself, until he has
        # crossed a road. So only trains from a line, another road or a lap of a ring come unawares.
        starts = [end.ways[0] for ends in track.lines.values() for end in ends if end.arrivals]
        roads = (node for nodes in track.crossings.values() for node in nodes)
        used = _onward([*starts, *(way for node in roads for way in node.ways)])
        unprotected = unprotected_ways(station)
        for outward in (way for node in track.crossings[spec.id] for way in node.ways):
            if outward.back not in used:
                continue
            given, start = self._approach_time(outward, used)
            needs = [
                (spec.minimum_warning / SECOND, "is stated"),
                (spec.time_to_cross / SECOND, "a car takes to get across"),
            ]
            interlocked = self.barriers and outward.back not in unprotected
            if interlocked:
                given = max(given, self._after_signal(outward.back))
            else:
                needs.append((self.closing, "the barriers take to come down"))
            needed, why = max(needs, key=lambda need: need[0])
            if given == inf:
                continue
            yield self._warning(given, start, needed, why)
            if not interlocked and not spec.minimum_warning and needed <= given < _USUAL_WARNING:
                yield self._warning(given, start, _USUAL_WARNING, "is usual", safety=False)
            yield from self._gap(outward)
            yield from self._driver_light(outward)

    def _warning(
        self, given: float, start: str, needed: float, why: str, safety: bool = True
    ) -> DesignCheck:
        spec = self.spec
        fix = "Lengthen the barriers' 'warning'."
        if spec.automatic:
            fix = "List more 'approaches', lengthen them under 'lengths', or lower the speed."
        return DesignCheck(
            Rule.ROAD_WARNING,
            spec.id,
            given,
            needed,
            "s",
            f"what {why}, from {start}",
            f"a train at line speed gives {spec.id} only {{given}} of warning from {start}, "
            f"and it needs {{needed}}, which {why}",
            fix,
            spec.place_of("approaches" if spec.automatic else "minimum-warning"),
            safety,
        )

    def _warned(self, outward: Way, way: Way) -> bool:
        """Whether a train on this way is on a circuit that starts the warning."""
        stretch = way.edge.stretch
        return stretch is outward.edge.stretch or stretch.name in self.spec.approaches

    def _inside(self, outward: Way, way: Way) -> bool:
        return self._warned(outward, way) or not way.edge.stretch.detected

    def _strike_ins(self, outward: Way, used: set[Way]) -> list[Way]:
        """The ways, pointing outward, at whose far end a train can start the warning."""
        ways = [w for w, _ in nearest_first(outward, length_of, lambda w: self._inside(outward, w))]

        def unwarned(first: Way) -> bool:
            """Whether a train can come by this way without having started the warning."""
            beyond = nearest_first(first, length_of, lambda way: not way.edge.stretch.detected)
            return any(
                way.back in used
                and not self._warned(outward, way)
                and (way.edge.stretch.detected or not way.exits())
                for way, _ in beyond
            )

        return [
            way
            for way in ways
            if self._warned(outward, way) and way.back in used
            if not way.exits() or any(unwarned(after) for after, _ in way.exits())
        ]

    def _approach_time(self, outward: Way, used: set[Way]) -> tuple[float, str]:
        """The least time from the start of the warning to the road, and where it starts."""
        station, spec = self.station, self.spec
        light = self._light_on(outward)
        slowed = set(light or ())

        def times(top: float) -> dict[Way, float]:
            def cost(way: Way) -> float:
                return time_over(station, [way], top if way in slowed else inf)

            found = nearest_first(outward, cost, lambda way: self._inside(outward, way))
            return {way: time + cost(way) for way, time in found}

        at_speed, at_slow = times(inf), times(spec.slow_speed)
        cases = []
        for way in self._strike_ins(outward, used):
            time = at_speed[way]
            if light and all(each in at_speed and at_speed[each] <= time for each in light):
                # He passes the light slowly, unless it has shown white since he first saw it.
                time = min(at_slow[way], max(time, self._since_sighted(light)))
            cases.append((time, way.edge.stretch.name))
        return min(cases, default=(inf, ""))

    def _light_on(self, outward: Way) -> list[Way] | None:
        """The track from the road back to the driver's light, if every train here passes that."""
        run: list[Way] = []
        for way in outward.plain_run():
            if self.spec.driver_light in way.back.signals:
                return run
            run.append(way)
        return None

    def _since_sighted(self, light: list[Way]) -> float:
        """The least time from a driver's first sight of his light until he is on the road."""
        station = self.station
        assert self.spec.driver_light is not None
        post = station.track.posts[self.spec.driver_light]
        top = max(map(station.speed_limit, station.track.stretches))
        # He looks no further ahead than two braking distances, nor past a signal at stop.
        sighting = station.spec(self.spec.driver_light, LightSpec).sighting
        room, time = min(sighting, top**2 / station.options.trains.braking), 0.0
        for way in post.back.plain_run():
            if station.stop_signals(way.back):
                break
            run = min(way.edge.length, room)
            room, time = room - run, time + run / station.speed_limit(way.edge.stretch)
        return time + time_over(station, light)

    def _driver_light(self, outward: Way) -> Iterator[DesignCheck]:
        """A white that goes out as he comes to it must leave him room to stop."""
        id, light = self.spec.driver_light, self._light_on(outward)
        if id and light is not None:
            braking = Braking(self.station)
            speed = braking.line_speed(self.station.track.posts[id])
            why = f"a train at {km_h(speed)} to stop"
            yield DesignCheck(
                Rule.DRIVER_LIGHT,
                id,
                sum(map(length_of, light)),
                braking.emergency_distance(speed) + SHORT_OF * self.station.margin,
                "m",
                why,
                f"{id} stands {{given}} before {self.spec.id}, and it needs {{needed}} for {why} "
                "if its white goes out",
                "Lengthen the track between them under 'lengths', or lower the speed.",
                self.station.devices[id].place,
            )

    def _gap(self, outward: Way) -> Iterator[DesignCheck]:
        """A train on undetected track is remembered only for the recede limit."""
        station, spec = self.station, self.spec

        def unseen(way: Way) -> float:
            return 0.0 if way.edge.stretch.detected else way.edge.length

        ways = nearest_first(outward, unseen, lambda way: self._inside(outward, way))
        gaps = [length for way, length in ways if way.edge.stretch.name in spec.approaches]
        if gap := max(gaps, default=0.0):
            stated = (service.speed for service in station.options.timetable if service.train)
            limits = map(station.speed_limit, station.track.stretches)
            speed = min(station.options.track.caution_speed, *limits, *filter(None, stated))
            why = f"a train at {km_h(speed)} to cross {gap:.0f} m of undetected track"
            yield DesignCheck(
                Rule.UNDETECTED_GAP,
                spec.id,
                spec.recede_limit / SECOND,
                gap / speed,
                "s",
                why,
                f"{spec.id} remembers a train for {{given}}, and it needs {{needed}} for {why}",
                "Lengthen 'recede-limit', or give that track a circuit.",
                spec.place_of("recede-limit"),
                # Just before the road, a slow driver makes sure of the warning himself.
                safety=min(gaps) < gap,
            )
