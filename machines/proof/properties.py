"""What is to be proved of routes, points and signals, taken from the layout."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial

from machines.devices.barrier import Barrier
from machines.devices.indication import Distant
from machines.devices.point import Point
from machines.devices.section import Section
from machines.devices.signal import Signal
from machines.devices.span import Span
from machines.devices.span_lock import SpanLock
from machines.logic.device import Device
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, any_of
from machines.logic.table import Row
from machines.proof.claims import Claims, Demand
from machines.proof.movement import HAND_OVER, TAKEOVER
from machines.proof.route_geometry import Feature, RouteGeometry
from machines.routes.interlocking import Interlocking
from machines.routes.passage import WAITING
from machines.routes.route import Route
from stations.approach_locking import ApproachLocking
from stations.graph import Stretch, Way
from stations.kinds import (
    AnyPointSpec,
    BarrierSpec,
    CrossingSpec,
    DistantSpec,
    SpanLockSpec,
    SpanSpec,
    StopSignalSpec,
)
from stations.surroundings import locking_sections
from stations.table.route import SHUNT

HELD = "A route is not released under or ahead of the movement that it admitted"
TRACK = "No two movements are admitted to the same track, permitted shunting aside"
POINTS = "No point moves under a vehicle or in a locked route"
PROCEEDS = "Proceed implies a route locked, detected, flank-protected and clear as the aspect needs"
SPANS = "No span unlocks or rises under or ahead of an admitted train"
ROADS = "Road and rail are never admitted together where a signal protects the road"
SHIPS = "Free passage implies a raised span, and one direction"
WARNING = "An occupied island, or an approach entered toward the road, commands the warning"
DESIGN = "Every time and distance on which safety rests is enough"
SETTLES = "After any input the machines come to rest"
FRAME = "The locking and the rules never lock the frame solid: every lever can go back"
USABLE = "Every route can be set and its signals cleared"
STANDARD = (
    TRACK,
    POINTS,
    PROCEEDS,
    HELD,
    SPANS,
    ROADS,
    SHIPS,
    WARNING,
    DESIGN,
    SETTLES,
    FRAME,
    USABLE,
)


class Admissions:
    """For each route and each stretch of it, when a movement is admitted to that stretch."""

    def __init__(self, plant: Interlocking) -> None:
        self.plant = plant
        self.geometries: dict[Route, RouteGeometry] = {}
        self.needs: dict[Route, list[set[str]]] = {}

    def to(self, route: Route, index: int) -> Guard:
        """The route admits a movement to this stretch. One that is taking over does not yet."""
        return route.among(self.needs[route][index] - {TAKEOVER})

    def needed(self, route: Route, index: int) -> Guard:
        return route.among(self.needs[route][index])

    def over(self, id: str) -> Iterator[tuple[Route, Guard]]:
        """The routes across a span or a road."""
        for route, geometry in self.geometries.items():
            for item in (*geometry.spans, *geometry.roads):
                if item.id == id:
                    yield route, self.needed(route, item.index)


def reads_clear(plant: Interlocking, id: str) -> Guard:
    return plant.get(id, Section).at("clear", "clearing")


def claim_track(admitted: Admissions, claims: Claims) -> None:
    users: defaultdict[Stretch, dict[Route, Guard]] = defaultdict(dict)
    for route, geometry in admitted.geometries.items():
        for index, stretch in enumerate(geometry.stretches):
            users[stretch][route] = admitted.to(route, index)
    for stretch, routes in users.items():
        says = partial(_both_admit, stretch.name or "the same undetected track")
        _keep_apart(claims, routes, says)
    for route, geometry in admitted.geometries.items():
        ways = geometry.overlap[0]
        for stretch in dict.fromkeys(way.edge.stretch for way in ways):
            for other, needed in users[stretch].items():
                # A route that starts in the overlap takes the same train on.
                if other.row.ways[0] not in ways:
                    says = partial(_in_overlap, route, other, stretch.name)
                    _keep_apart(claims, {route: admitted.to(route, -1), other: needed}, says)


def _keep_apart(
    claims: Claims, routes: dict[Route, Guard], says: Callable[[Device, Device], str]
) -> None:
    claims.exclude(TRACK, list(routes.values()), says)
    # Routes are kept apart when they are asked for, and not again when they lock.
    states = {route: next(guard.leaves()).states for route, guard in routes.items()}
    claims.exclude("", [route.among({"setting", *states[route]}) for route in routes], says)


def _in_overlap(route: Route, other: Route, place: str, *_: Device) -> str:
    return f"{other.title} admits a movement to {place}, which is the overlap of {route.title}"


def _both_admit(place: str, first: Device, second: Device) -> str:
    return f"{first.title} and {second.title} both admit a movement to {place}"


def _approach_clear(plant: Interlocking, geometry: RouteGeometry) -> Guard:
    return all_of(
        plant.get(each.name, Section).steady if each.detected else NEVER
        for each in geometry.approach
    )


def claim_hand_over(admitted: Admissions, claims: Claims) -> None:
    """A route may leave its movement only to one that holds all the same track for it."""
    takers: defaultdict[Way, list[Route]] = defaultdict(list)
    for route in (route for route in admitted.geometries if TAKEOVER in route.table.state_set):
        for way in route.row.ways:
            takers[way].append(route)
    for route, geometry in admitted.geometries.items():
        ways = route.row.ways
        nothing_coming = _approach_clear(admitted.plant, geometry)
        taken = any_of(
            taker.at(TAKEOVER) & (ALWAYS if taker.row.ways[0] is ways[0] else nothing_coming)
            for taker in takers[ways[0]]
            if all(way in admitted.geometries[taker].index for way in ways)
        )
        text = f"{route.title} is given up with no other route to take its place"
        demand = Demand(taken, text, fleeting=True)
        claims.before(HELD, route.at("free"), [demand], only=lambda row: row.trigger == HAND_OVER)


def claim_approach_locking(admitted: Admissions, claims: Claims) -> None:
    """The movement of `movement.py` comes from just behind the signal. One that is further back
    has either been admitted by another route, or is on the track that is watched besides."""
    plant, reach = admitted.plant, ApproachLocking(admitted.plant.station)
    arrivals: defaultdict[Way, list[Route]] = defaultdict(list)
    for route in admitted.geometries:
        arrivals[route.row.ways[-1]].append(route)
    for route, geometry in admitted.geometries.items():
        says = f"{route.title} comes free at once with a train"
        demands = [
            Demand(
                reads_clear(plant, each.name) if each.detected else NEVER,
                f"{says} on {each.name or 'undetected track'}, too near to stop",
            )
            for each in reach.further_track(route.row)
        ]
        for rear in arrivals[geometry.post]:
            inside = rear.running & ~rear.traversed()
            coming = rear.at(*WAITING) & ~_approach_clear(plant, admitted.geometries[rear])
            demands.append(Demand(~inside & ~coming, f"{says} coming by {rear.title}"))
        unlocked = ~route.at("locked", "held")
        claims.before(
            HELD, route.at("free"), demands, unlocked, lambda row: row.trigger == "cancel"
        )


def claim_points(admitted: Admissions, claims: Claims) -> None:
    plant, station = admitted.plant, admitted.plant.station
    for route, geometry in admitted.geometries.items():
        overlap = [Feature(-1, id, lie) for id, lie in geometry.overlap[1].items()]
        for items, purpose in (
            (geometry.points, "for the movement that it admits"),
            ([item for item in geometry.flank if item.lie], "to protect its flank"),
            (overlap, "in its overlap"),
        ):
            for item in items:
                point = plant.get(item.id, Point)
                says = partial(_not_held, route, point, f"{item.lie} {purpose}")
                astray = ~point.sent(item.lie)
                claims.exclude(POINTS, [admitted.needed(route, item.index), astray], says)
    for id, node in station.track.points.items():
        point = plant.get(id, Point)
        # A shunter at the foot switch can see what stands in front of the point.
        under = [*filter(None, (node.stretch.section, *station.spec(id, AnyPointSpec).locked_by))]
        for by_foot, sections in ((True, under), (False, locking_sections(station, id))):
            demands = [
                Demand(reads_clear(plant, each), f"{point.title} moves with {each} occupied")
                for each in sections
            ]
            chosen = partial(_is_by_foot, by_foot)
            claims.before(POINTS, point.at("moving-normal", "moving-reverse"), demands, only=chosen)


def _is_by_foot(wanted: bool, row: Row) -> bool:
    return (row.trigger == "foot") == wanted


def _not_held(route: Route, point: Point, how: str, *_: Device) -> str:
    return f"{route.title} does not hold {point.title} {how}"


def claim_signals(admitted: Admissions, claims: Claims) -> None:
    plant = admitted.plant
    passing: defaultdict[str, list[tuple[Route, int]]] = defaultdict(list)
    for route, geometry in admitted.geometries.items():
        for item in geometry.signals:
            passing[item.id].append((route, item.index))
    for spec in plant.station.specs(StopSignalSpec):
        signal = plant.get(spec.id, Signal)
        off = signal.proceeding
        some = any_of(admitted.to(route, index) for route, index in passing[spec.id])
        text = f"{spec.id} shows proceed with no route locked"
        claims.react(PROCEEDS, [off], [Demand(some, text)], signal)
        for route, index in passing[spec.id]:
            _claim_aspect(admitted, claims, signal, route, index)
    for distant in plant.station.specs(DistantSpec):
        if distant.of:
            shown, main = plant.get(distant.id, Distant), plant.get(distant.of, Signal)
            text = f"{distant.id} promises {main.id}, which does not show proceed"
            claims.react(PROCEEDS, [shown.at("clear")], [Demand(main.proceeding, text)], shown)


def _claim_aspect(
    admitted: Admissions, claims: Claims, signal: Signal, route: Route, start: int
) -> None:
    plant, geometry = admitted.plant, admitted.geometries[route]
    shunt = route.row.kind == SHUNT
    premises = [admitted.to(route, start), signal.proceeding]
    says = f"{signal.id} shows proceed for {route.title} with"
    overlap = list(dict.fromkeys(way.edge.stretch.name for way in geometry.overlap[0]))

    ahead = [item for item in (*geometry.points, *geometry.flank) if item.index >= start]
    lies = geometry.overlap[1] | {item.id: item.lie for item in ahead if item.lie}
    demands = []
    for id, lie in lies.items():
        point = plant.get(id, Point)
        demands.append(Demand(point.among([lie]), f"{says} {point.title} not detected {lie}"))
    for id in (item.id for item in ahead if not item.lie):
        at_stop = ~plant.get(id, Signal).proceeding
        demands.append(Demand(at_stop, f"{says} {id}, on its flank, at proceed"))
    if plant.station.working.prove_alight:
        guarding = [item.id for item in ahead if not item.lie]
        guarding += plant.station.stop_signals(route.row.ways[-1])
        demands += [Demand(plant.get(id, Signal).lit(), f"{says} {id} dark") for id in guarding]
    demands += [
        Demand(NEVER, f"{says} no signal between its end and {id}") for id in geometry.overrun
    ]

    def clear(ids: list[str]) -> list[Demand]:
        return [Demand(reads_clear(plant, id), f"{says} {id} occupied") for id in ids]

    # A shunting movement may be sent toward vehicles: past a dwarf at caution wherever they
    # stand, and past any other signal only if they stand clear in its last track.
    on_sight = shunt and plant.station.devices[route.row.entry].kind == "dwarf"
    end = geometry.needed_length if shunt else len(geometry.stretches)
    if not on_sight:
        demands += clear([*(s.name for s in geometry.stretches[start:end] if s.detected), *overlap])
    claims.react(PROCEEDS, premises, demands, signal)
    if on_sight and plant.station.devices[signal.id].kind == "dwarf":
        stop = min((item.index for item in geometry.signals if item.index > start), default=None)
        sections = [each.name for each in geometry.stretches[start:stop] if each.detected]
        claims.react(PROCEEDS, [premises[0], signal.at("clear")], clear(sections), signal)

    for item in (item for item in geometry.spans if item.index >= start):
        secured = Demand(span_secured(plant, item.id), f"{says} {item.id} not seated and locked")
        claims.react(SPANS, premises, [secured], signal)
    for item in (item for item in geometry.roads if item.index >= start):
        if plant.station.spec(item.id, CrossingSpec).barriers:
            shut = Demand(road_shut(plant, item.id), f"{says} {item.id} open to road traffic")
            claims.react(ROADS, premises, [shut], signal)


def span_secured(plant: Interlocking, id: str) -> Guard:
    seated, lock = plant.get(id, Span).at("seated"), plant.station.spec(id, SpanSpec).lock
    return seated & plant.get(lock, SpanLock).at("locked") if lock else seated


def road_shut(plant: Interlocking, id: str) -> Guard:
    barriers = plant.station.spec(id, CrossingSpec).barriers
    return all_of(plant.get(each, Barrier).at("down") for each in barriers)


def claim_detection(plant: Interlocking, claims: Claims) -> None:
    """The other claims speak of a machine's state. That must agree with its contacts."""

    def detected(property: str, device: Point | Barrier | Span | SpanLock, *ends: str) -> None:
        for end in ends:
            text = f"{device.title} counts as {end} without being detected so"
            demand = Demand(device.position.among([end]), text)
            claims.react(property, [device.among([end])], [demand], device)

    for id in plant.station.track.points:
        detected(PROCEEDS, plant.get(id, Point), "normal", "reverse")
    for barrier in plant.station.specs(BarrierSpec):
        detected(ROADS, plant.get(barrier.id, Barrier), "down")
    for span in plant.station.specs(SpanSpec):
        detected(SPANS, plant.get(span.id, Span), "seated", "raised")
    for lock in plant.station.specs(SpanLockSpec):
        detected(SPANS, plant.get(lock.id, SpanLock), "locked")
