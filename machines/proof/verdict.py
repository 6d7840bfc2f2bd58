"""Put the parts of the proof together, and say what came of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import compress, islice
from operator import call

from machines.field.assumptions import Assumption, assumptions_of
from machines.proof import properties, span_road_properties
from machines.proof.arrivals import claim_arrivals
from machines.proof.claims import Claims, Doubt
from machines.proof.counterexample import Trace, TraceSearch
from machines.proof.design_rules import design_checks
from machines.proof.design_trials import design_trials
from machines.proof.encoding import Formula, SymbolicState
from machines.proof.frame_locking import SolidLock, solid_locks
from machines.proof.guessed_lemmas import with_guessed_lemmas
from machines.proof.induction import Induction
from machines.proof.movement import (
    RouteShape,
    circuits_of,
    explore,
    refined,
    shape_of,
)
from machines.proof.progress import OutOfTime, ProofProgress, Watch, Workers
from machines.proof.properties import DESIGN, HELD, SETTLES, STANDARD, USABLE, Admissions
from machines.proof.route_geometry import RouteGeometry
from machines.proof.settling import EndlessLoop, automatic_rows, groups
from machines.proof.usability import idle_signals, usability_checks
from machines.routes.frame import LOCKING_STYLES
from machines.routes.interlocking import Interlocking
from machines.routes.route import Route
from machines.shift.shift import Shift
from stations.kinds import (
    CanalSignalSpec,
    CrossingSpec,
    SpanControlSpec,
    StopSignalSpec,
    WaterwaySpec,
)
from stations.model import Station
from stations.surroundings import unsignalled

PROVED, UNSAFE, UNPROVED = "proved", "unsafe", "unproved"
_WORTH_SHARING = 80  # routes
_SEARCHED = 8  # doubts for which a scenario is sought in every way
_GLANCED = 16  # further doubts, for which only the nearest way is tried


@dataclass
class Verdict:
    """`properties` and `assumptions` are those that apply to the station, the latter by their ids.
    `left_to_driver` are the points that no signal protects, and `idle_signals` have no route.
    `stopped` is where time ran out."""

    properties: list[str] = field(default_factory=list)
    assumptions: dict[Assumption, str] = field(default_factory=dict)
    left_to_driver: list[str] = field(default_factory=list)
    idle_signals: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    trace: Trace | None = None
    stopped: str = ""
    # How the frame locks itself solid. That endangers nobody, so it makes nothing `unsafe`.
    jam: Trace | None = None

    @property
    def word(self) -> str:
        return UNSAFE if self.trace else UNPROVED if self.doubts or self.stopped else PROVED


def prove(
    station: Station,
    tamper: Callable[[Interlocking], None] | None = None,
    watch: Watch | None = None,
    workers: Workers | None = None,
) -> Verdict:
    """`tamper` is as for `Shift`. `watch` hears of progress, and may stop the proof.
    `workers` share the work, if the station is large enough to repay starting them."""
    workers = workers if len(station.routes) >= _WORTH_SHARING else None
    proof = _Proof(partial(Shift, station, tamper=tamper), ProofProgress(watch, workers))
    try:
        proof.run()
    except OutOfTime:
        proof.verdict.stopped = proof.progress.stage
    return proof.verdict


class _Proof:
    def __init__(self, start: Callable[[], Shift], progress: ProofProgress) -> None:
        self.start, self.progress, self.shift = start, progress, start()
        self.plant = self.shift.plant
        self.admitted = Admissions(self.plant)
        self.shapes: dict[RouteShape, list[Route]] = {}
        station = self.plant.station
        self.search = TraceSearch(station, start, progress)
        own = list(station.options.properties)
        self.verdict = Verdict(
            [*_applying(station), *own],
            assumptions_of(station),
            _left_to_driver(station),
            idle_signals(station),
        )

    def run(self) -> None:
        doubts = self.verdict.doubts
        doubts += self._follow_movements()
        induction = Induction(self._claims(), self.progress)
        found = induction.run()
        for claim in induction.claims.reactions:
            own = claim.property not in STANDARD
            doubted = own and any(doubt.property == claim.property for doubt in found)
            if doubted and not with_guessed_lemmas(claim, induction.standing, self.progress):
                found = [doubt for doubt in found if doubt.property != claim.property]
        doubts += found
        if doubts:
            self.verdict.trace = self._find_trace()
        if self.verdict.trace is None:
            self.verdict.trace = self._check_design()
        if self.verdict.trace is not None:
            return
        # The frame must be as it starts, so it is read before any route is set.
        framed = properties.FRAME in self.verdict.properties
        locks = list(solid_locks(self.shift.manager.frame)) if framed else []
        # In one stage, so that routes are set while the largest group is shown to settle.
        checks = [
            *self._settling_checks(induction.symbolic),
            *usability_checks(self.shift, self.start, self.progress),
        ]
        doubts += islice(self.progress.doubts("settling and use", checks, call), _SEARCHED)
        if restless := next((each for each in doubts if each.property == SETTLES), None):
            self.verdict.trace = self.search.trip_watchdog(restless)
        if self.verdict.trace is None:
            self._doubt_frame(locks)

    def _doubt_frame(self, locks: list[SolidLock]) -> None:
        for number, cause, steps in locks:
            self.verdict.doubts.append(doubt := Doubt(properties.FRAME, f"lever {number}", cause))
            if steps and self.verdict.jam is None:
                self.verdict.jam = self.search.replayed(doubt, list(steps))

    def _follow_movements(self) -> Iterator[Doubt]:
        station, geometries = self.plant.station, self.admitted.geometries
        for route in self.progress.through("routes", list(self.plant.routes.values())):
            geometries[route] = RouteGeometry(station, route.row)
            self.shapes.setdefault(shape_of(route, geometries[route]), []).append(route)
        found = self.progress.results(
            "movements", list(self.shapes), lambda shape: explore(shape, self.progress)
        )
        for (shape, routes), common in zip(self.shapes.items(), found, strict=True):
            for route in routes:
                needs = common
                if needs.early:
                    needs = explore(refined(shape, route, self.progress), self.progress)
                self.admitted.needs[route] = needs.states
                if needs.early:
                    entry = f"{route.id}: {', then '.join(needs.early)}"
                    text = f"{route.title} can become free with its movement still to pass"
                    yield Doubt(HELD, entry, text, routes=[route.id])

    def _claims(self) -> Claims:
        claims = Claims()
        for claim in (
            properties.claim_track,
            claim_arrivals,
            properties.claim_hand_over,
            properties.claim_approach_locking,
            properties.claim_points,
            properties.claim_signals,
            span_road_properties.claim_spans,
            span_road_properties.claim_roads,
        ):
            claim(self.admitted, claims)
        for other in (
            properties.claim_detection,
            span_road_properties.claim_waterways,
            span_road_properties.claim_own,
        ):
            other(self.plant, claims)
        return claims

    def _find_trace(self) -> Trace | None:
        # The properties take turns, as one fault gives many doubts that are much alike.
        seen: Counter[str] = Counter()
        turns = {}
        for doubt in self.verdict.doubts:
            turns[doubt] = seen[doubt.text], seen[doubt.property]
            if not seen[doubt.text]:
                seen[doubt.property] += 1
            seen[doubt.text] += 1
        ordered, search = sorted(turns, key=turns.__getitem__), self.search
        first = ordered[:_SEARCHED]
        rest = [doubt for doubt in ordered[_SEARCHED:] if not turns[doubt][0]][:_GLANCED]
        for attempt, doubts in (
            (search.reach, first),
            (partial(search.reach, orders=1), rest),
            (search.provoke, first),
            (search.strand, first),
            (partial(search.reach, plainly=False), first),
        ):
            for doubt in self.progress.through("a scenario", doubts):
                if trace := attempt(doubt):
                    return trace
        return None

    def _check_design(self) -> Trace | None:
        checks = design_checks(self.plant.station)
        failed = {
            Doubt(DESIGN, f"{check.subject}: {check.rule.value}", check.text): check
            for check in sorted(checks, key=lambda each: each.given / (each.needed or 1))
            if check.safety and not check.met
        }
        self.verdict.doubts += failed
        for doubt in self.progress.through("a scenario", list(failed)[:_SEARCHED]):
            trials = design_trials(self.start, failed[doubt], self.progress)
            if trace := self.search.first_crash(doubt, trials):
                return trace
        return None

    def _settling_checks(self, end: SymbolicState) -> list[Callable[[], Iterable[Doubt]]]:
        still = {device for device in self.plant.ordered if not automatic_rows(device)}

        def rests_alone(routes: list[Route]) -> bool:
            first = routes[0]
            circuits = still.intersection(circuits_of(first, self.admitted.geometries[first]))
            alone = SymbolicState(Formula(self.progress))
            return not EndlessLoop([first, first.passage], circuits, alone).rows(exact=False)

        # Most routes come to rest whatever the signals do, and all of one shape alike.
        alike = list(self.shapes.values())
        rest = self.progress.results("settling", alike, rests_alone)
        for routes in compress(alike, rest):
            still.update(part for route in routes for part in (route, route.passage))
        ordered = list(groups([device for device in self.plant.ordered if device not in still]))

        def restless(index: int) -> Iterator[Doubt]:
            group, settled = ordered[index], still.union(*ordered[:index])
            # A question to the solver costs with its size, and most groups need no lemma.
            bare = SymbolicState(Formula(self.progress))
            if not EndlessLoop(group, settled, bare).rows(exact=False):
                return
            rows = EndlessLoop(group, settled, end).rows(exact=False)
            if rows := rows and EndlessLoop(group, settled, end).rows(exact=True):
                entry = ", ".join(dict.fromkeys(f"{d.id}: '{row.trigger}'" for d, row in rows[:6]))
                titles = " and ".join(dict.fromkeys(device.title for device, _ in rows[:6]))
                yield Doubt(SETTLES, entry, f"{titles} might never stop changing")

        # The largest groups take longest, so the workers start on those.
        indexes = sorted(range(len(ordered)), key=lambda index: -len(ordered[index]))
        return [partial(restless, index) for index in indexes]


def _left_to_driver(station: Station) -> list[str]:
    """Those that a train reaches with no signal from a line, or that no route or signal keeps
    from one that starts in a bracketed track."""
    routed = {way.edge.stretch for route in station.routes.values() for way in route.ways}
    berths = (edge for edge in station.track.edges if edge.stretch.berth)
    ways = [way for edge in berths for way in edge.ways]
    seen = set(ways)
    for way in ways:
        for after, _ in () if station.stop_signals(way) else way.exits():
            if after not in seen and after.edge.stretch not in routed:
                seen.add(after)
                ways.append(after)
    ways = [way for _, way in unsignalled(station)] + [
        way for way in ways if way.edge.stretch not in routed
    ]
    ends = (way.end for way in ways if not station.stop_signals(way))
    return list(dict.fromkeys(node.name for node in ends if node.kind in ("point", "scotch")))


def _applying(station: Station) -> list[str]:
    roads = station.specs(CrossingSpec)
    present = {
        properties.POINTS: station.track.points,
        properties.SPANS: station.track.spans,
        properties.ROADS: [road for road in roads if road.barriers or not road.automatic],
        properties.SHIPS: [*station.specs(WaterwaySpec), *station.specs(SpanControlSpec)],
        properties.WARNING: [road for road in roads if road.automatic],
        DESIGN: True,
        SETTLES: True,
        properties.FRAME: station.levers and station.options.panel.style in LOCKING_STYLES,
        USABLE: [*station.specs(CanalSignalSpec), *station.specs(StopSignalSpec)],
    }
    return [property for property in STANDARD if present.get(property, station.routes)]
