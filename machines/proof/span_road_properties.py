"""What is to be proved of spans, roads and waterways, and what a station states for itself."""

from __future__ import annotations

from collections.abc import Callable

from machines.devices.barrier import Barrier
from machines.devices.beam import Beam
from machines.devices.canal_signal import FREE, CanalSignal
from machines.devices.crossing import Approach, Crossing
from machines.devices.indication import Light, Sounder
from machines.devices.section import Section
from machines.devices.span import DOWN, UP, Span
from machines.devices.span_control import SpanControl
from machines.devices.span_lock import SpanLock
from machines.field.lights import driver_trusts, master_passes, master_passes_in_flood, road_stops
from machines.logic.device import Device
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, any_of
from machines.logic.table import AUTO
from machines.proof.claims import Claims, Demand
from machines.proof.properties import (
    ROADS,
    SHIPS,
    SPANS,
    WARNING,
    Admissions,
    reads_clear,
    road_shut,
    span_secured,
)
from machines.routes.interlocking import Interlocking
from machines.routes.route import Route
from stations.kinds import CrossingSpec, Flood, SpanControlSpec, SpanSpec, WaterwaySpec
from stations.surroundings import RoadApproach, road_approaches, unsignalled


def _showing(device: Device, meaning: Callable[[str], bool]) -> Guard:
    """It shows an aspect that has this meaning for whoever obeys it in the field."""
    return device.among(filter(meaning, device.table.states))


def _no_train(admitted: Admissions, id: str, what: str) -> list[Demand]:
    return [
        Demand(~needed, f"{what} while {route.title} admits a movement")
        for route, needed in admitted.over(id)
    ]


def claim_spans(admitted: Admissions, claims: Claims) -> None:
    plant, station = admitted.plant, admitted.plant.station
    for spec in station.specs(SpanSpec):
        span = plant.get(spec.id, Span)
        roads = [road for road in station.specs(CrossingSpec) if road.on == spec.id]
        moves = [(span.at(*UP), NEVER, f"{spec.id} rises")]
        if spec.lock:
            lock = plant.get(spec.lock, SpanLock)
            moves.append((lock.at("unlocking"), lock.at("unlocked"), f"{spec.id} is unlocked"))
        sections = dict.fromkeys(edge.stretch.section for edge in station.track.spans[spec.id])
        for entering, unless_from, what in moves:
            demands = _no_train(admitted, spec.id, what)
            demands += [
                Demand(plant.get(id, Section).at("clear"), f"{what} with {id} occupied")
                for id in filter(None, sections)
            ]
            claims.before(SPANS, entering, demands, unless_from)
            for road in roads:
                shut = Demand(road_shut(plant, road.id), f"{what} with {road.id} still open")
                claims.before(ROADS, entering, [shut], unless_from)
        for line in dict.fromkeys(n for n, way in unsignalled(station) if way.edge.span == spec.id):
            text = f"{spec.id} is open, and no signal stands between it and trains from {line}"
            claims.react(SPANS, [~span.at("seated")], [Demand(NEVER, text)], span)


def claim_roads(admitted: Admissions, claims: Claims) -> None:
    plant, station = admitted.plant, admitted.plant.station
    for spec in station.specs(CrossingSpec):
        crossing = plant.get(spec.id, Crossing)
        nodes = station.track.crossings.get(spec.id, ())
        islands = [node.stretch.name for node in nodes if node.stretch.detected]
        for id in spec.barriers:
            demands = _no_train(admitted, spec.id, f"{id} rises")
            demands += [
                Demand(reads_clear(plant, each), f"{id} rises with {each} occupied")
                for each in islands
            ]
            if span := spec.on:
                demands.append(Demand(span_secured(plant, span), f"{id} rises with {span} open"))
            barrier = plant.get(id, Barrier)
            claims.before(ROADS, barrier.at("raising"), demands, barrier.at("up"))
        warnings: list[tuple[Light | Sounder, Guard]] = []
        if spec.lights:
            lights = plant.get(spec.lights, Light)
            warnings.append((lights, _showing(lights, road_stops)))
        if spec.bell and spec.automatic:
            bell = plant.get(spec.bell, Sounder)
            warnings.append((bell, bell.at("on")))
        for device, warns in warnings:
            premises = [crossing.at("warning"), device.lit()]
            silent = Demand(warns, f"{device.id} gives no warning when {spec.id} does")
            property = WARNING if spec.automatic else ROADS
            claims.react(property, premises, [silent], *reacting([device]))
        if spec.driver_light:
            _claim_driver_light(plant, spec, plant.get(spec.driver_light, Light), claims)
        if spec.automatic:
            _claim_warning(plant, spec, islands, claims)
            continue
        on_road = (n for n, w in unsignalled(station) if w.end in nodes or w.edge.span == spec.on)
        for line in dict.fromkeys(on_road):
            text = f"{spec.id} is open, and no signal stands between it and trains from {line}"
            claims.react(ROADS, [crossing.at("open")], [Demand(NEVER, text)], crossing)


def _claim_driver_light(
    plant: Interlocking, spec: CrossingSpec, light: Light, claims: Claims
) -> None:
    """A driver who sees white keeps his speed, so something must really be warning the road."""
    warnings = [plant.get(id, Barrier).at("warning", "lowering", "down") for id in spec.barriers]
    if spec.lights:
        warnings.append(_showing(plant.devices[spec.lights], road_stops))
    if spec.bell:
        warnings.append(plant.get(spec.bell, Sounder).at("on"))
    warned = any_of(warnings) if warnings else plant.get(spec.id, Crossing).at("warning")
    demand = Demand(warned, f"{light.id} tells drivers that {spec.id} is warned when it is not")
    property = WARNING if spec.automatic else ROADS
    resting = reacting([light, *warned.reads()])
    claims.react(property, [_showing(light, driver_trusts)], [demand], *resting)


def _claim_warning(
    plant: Interlocking, spec: CrossingSpec, islands: list[str], claims: Claims
) -> None:
    crossing = plant.get(spec.id, Crossing)
    barriers = [plant.get(id, Barrier) for id in spec.barriers]
    side_on = {side.side.sections[0]: side for side in crossing.approaches}
    warned = crossing.at("warning")
    for barrier in barriers:
        warned &= ~barrier.at("up", "raising")
    resting = reacting([crossing, *barriers])

    def warns(cause: Guard, what: str) -> None:
        text = f"{spec.id} gives no warning with {what}"
        claims.react(WARNING, [cause], [Demand(warned, text)], *resting)

    for id in islands:
        warns(~plant.get(id, Section).steady, f"{id} occupied, or only just clear")
    for pair in road_approaches(plant.station, spec.id):
        sides = [side_on[s.sections[0]] if s.sections else None for s in pair]
        for approach, side, opposite in zip(pair, sides, sides[::-1], strict=True):
            if side is None:
                continue
            for section in (plant.get(id, Section) for id in approach.sections):
                warns(~section.reads_clear & ~side.at("receding"), f"{section.id} occupied")
                # A failed circuit would hide the next train, whichever way the last one went.
                warns(section.faulty, f"{section.id} failed")
            warns(side.at("approach", "unseen"), f"a train coming by {approach.sections[0]}")
            _claim_direction(plant, spec.id, approach, side, opposite, claims)


def _claim_direction(
    plant: Interlocking,
    road: str,
    approach: RoadApproach,
    side: Approach,
    opposite: Approach | None,
    claims: Claims,
) -> None:
    """A side remembers a coming train until that is on the road, and a going one no longer than
    it is there."""
    island, first = plant.get(approach.island, Section), approach.sections[0]
    sections = [plant.get(id, Section) for id in approach.sections]
    # Where the approach forks, one train may be coming while another goes away.
    across = opposite.at("over") if opposite and not approach.forks else NEVER
    text = f"{road} takes a train on {first} to be going away, unproved"
    claims.before(WARNING, side.at("receding"), [Demand(across & island.shunted, text)])
    there = any_of(~section.reads_clear for section in sections)
    text = f"{road} would take the next train on {first} to be going away"
    claims.react(WARNING, [side.at("receding")], [Demand(there, text)], side)
    text = f"{road} takes a train from {first} to be on the road, unproved"
    claims.react(WARNING, [side.at("over")], [Demand(~island.steady, text)], side)
    text = f"{road} forgets a train on {first} for a flicker of its circuit"
    gone = Demand(all_of(section.steady for section in sections), text)
    claims.before(WARNING, side.at("clear", "unseen"), [gone], ~side.at("approach"))
    text = f"{road} forgets a train that is between its circuits"
    waits = Demand(NEVER if approach.gap else ALWAYS, text)
    claims.before(WARNING, side.at("clear"), [waits], ~side.at("approach"))


def claim_waterways(plant: Interlocking, claims: Claims) -> None:
    station, devices = plant.station, plant.devices
    for water in station.specs(WaterwaySpec):
        span = plant.get(water.span, Span)
        signals = [devices[id] for id in dict.fromkeys(water.sides.values())]
        canal = [each for each in signals if isinstance(each, CanalSignal)]
        for each in signals:
            free = _showing(each, master_passes)
            if isinstance(each, CanalSignal):
                free |= each.at(*FREE)
            raised = Demand(span.at("raised"), f"{each.id} lets ships by with {span.id} not raised")
            claims.react(SHIPS, [free], [raised], *reacting([each]))
        if water.flood:
            _claim_flood_light(plant, claims, water, water.flood)
        claims.exclude(SHIPS, [signal.at(*FREE) for signal in canal], _both_free)
        for signal in canal:
            lock = signal.lock
            text = f"{span.id} comes down while {signal.id} admits a ship"
            demands = [Demand(~signal.at(*FREE), text), Demand(lock.at("released"), text)]
            claims.before(SHIPS, span.at(*DOWN), demands)
            held = Demand(lock.at("held"), f"free passage at {signal.id} does not hold {span.id}")
            claims.react(SHIPS, [signal.at(*FREE)], [held], lock)
    for spec in station.specs(SpanControlSpec):
        span, control = plant.get(spec.span, Span), plant.get(spec.id, SpanControl)
        due = control.at("down") | control.maintenance.at("on")
        demands = [Demand(due, f"{span.id} comes down before ships have had their warning")]
        if beam := spec.beam:
            boat = plant.get(beam, Beam).at("broken")
            demands.append(Demand(~boat, f"{span.id} comes down on a boat"))
            goes_on = Demand(~span.at("lowering"), f"{span.id} goes on down with {beam} broken")
            claims.react(SHIPS, [boat], [goes_on], span)
        claims.before(SHIPS, span.at(*DOWN), demands, only=lambda row: row.cause == AUTO)
        early = Demand(span.at("seated"), f"{spec.id} cuts short the warning to ships")
        claims.before(SHIPS, control.at("down"), [early], only=lambda row: row.cause == AUTO)


def _claim_flood_light(
    plant: Interlocking, claims: Claims, water: WaterwaySpec, flood: Flood
) -> None:
    """A vessel that passes it cannot stop, so it must have the whole warning still to come."""
    light = plant.devices[flood.light or water.sides[flood.side]]
    text = f"{light.id} lets ships by in a flood with {water.span} not staying raised"
    demands = [Demand(plant.get(water.span, Span).at("raised"), text)]
    if control := plant.station.owner_of(water.span, SpanControlSpec):
        warned = plant.get(control.id, SpanControl).at("warning", "pending", "down")
        demands.append(Demand(~warned, text))
    claims.react(SHIPS, [_showing(light, master_passes_in_flood)], demands, *reacting([light]))


def _both_free(first: Device, second: Device) -> str:
    return f"{first.id} and {second.id} both show free passage"


def claim_own(plant: Interlocking, claims: Claims) -> None:
    """The station's own properties. They speak of the plant at rest."""
    for name, options in plant.station.options.properties.items():
        premises = [plant.condition(options.during)] if options.during else []
        when = f" while {options.during}" if premises else ""
        demands = []
        if always := options.always:
            demands.append(Demand(plant.condition(always), f"it is not so that {always}{when}"))
        if never := options.never:
            demands.append(Demand(~plant.condition(never), f"{never}{when}"))
        guards = (*premises, *(demand.guard for demand in demands))
        read = [device for guard in guards for device in guard.reads()]
        claims.react(name, premises, demands, *reacting(read))


def reacting(devices: list[Device]) -> list[Device]:
    """These machines and all that their automatic transitions depend on, except the routes."""
    found = dict.fromkeys(devices)
    queue = list(found)
    for device in queue:
        guards = (device.guard_of(row) for row in device.table.rows if row.cause == AUTO)
        for other in (other for guard in guards for other in guard.reads()):
            if other not in found and not isinstance(other.owner or other, Route):
                found[other] = None
                queue.append(other)
    return queue
