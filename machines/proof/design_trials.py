"""Commands that may turn a failed design rule into an accident."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import ceil, floor

from machines.devices.canal_signal import CanalSignal
from machines.devices.span import DOWN, Span
from machines.proof.design_rules import DesignCheck
from machines.proof.design_rules.check import Rule
from machines.proof.planner import Planner
from machines.proof.progress import ProofProgress
from machines.proof.staging import fetch, train_names
from machines.proof.train_trials import flickers, upsets
from machines.shift.shift import Shift
from stations.kinds import BeamSpec, CrossingSpec, SpanControlSpec, SpanSpec, WaterwaySpec
from stations.model import Station
from stations.units import HOUR, SECOND, show_duration

_MOST = 4  # lines or routes that are tried
_JUST_BEFORE = 100  # milliseconds
_NEAR = 10 * SECOND
_OF_SIGNALS = (Rule.TIME_RELEASE, Rule.SIGHTING)
_OF_CIRCUITS = (Rule.LOSS_OF_SHUNT, Rule.SHORTEST_PASSAGE)
_OF_SPANS = (Rule.SPAN_RELEASE, Rule.SPAN_DESCENT, Rule.BEAM_HEIGHT)

Start = Callable[[], Shift]


def design_trials(start: Start, check: DesignCheck, progress: ProofProgress) -> Iterator[list[str]]:
    station = start().station
    if check.rule in _OF_SIGNALS:
        for row in station.routes_from.get(check.subject, [])[:_MOST]:
            yield from upsets(start, row, progress)
    elif check.rule in _OF_SPANS:
        for water in station.specs(WaterwaySpec):
            yield from _vessel_trials(start, station, water)
    elif check.rule in _OF_CIRCUITS:
        for row in list(station.routes.values())[:_MOST]:
            yield from flickers(start, row, progress)
        for road in station.specs(CrossingSpec):
            yield from _flickers_at_road(start, station, road)
    else:
        for road in station.specs(CrossingSpec):
            if check.subject in (road.id, road.driver_light):
                yield from _road_trials(start, station, road, check)


def _time_of(start: Start, steps: Sequence[str], done: Callable[[Shift], bool]) -> int | None:
    """How long after the steps something first holds."""
    shift = start()
    if not all(shift.execute(step).ok for step in steps):
        return None
    then = shift.now
    return shift.now - then if shift.run_until(then + HOUR, lambda: done(shift)) else None


def _wait(time: int) -> list[str]:
    return [f"wait {show_duration(time)}"] if time > 0 else []


def _trains(station: Station) -> list[str]:
    name = next(train_names(station))
    lines = (line for line, ends in station.track.lines.items() if any(e.arrivals for e in ends))
    # No line leads on to a ring, so there a train is put down.
    places = list(lines) or [each.name for each in station.track.stretches if each.berth]
    return [f"train {name} from {place}" for place in places[:_MOST]]


def _road_trials(
    start: Start, station: Station, road: CrossingSpec, check: DesignCheck
) -> Iterator[list[str]]:
    """A car drives on at the last instant before the warning."""
    car = f"car {road.id}"

    def warned(shift: Shift) -> bool:
        return shift.field.road.crossings[road.id].warned_since is not None

    if road.on:
        planner = Planner(start())
        for command in (car, *(f"{id} down" for id in road.barriers)):
            planner.send(command)
        planner.reach(planner.shift.plant.get(road.on, Span).at("raising"))
        yield planner.steps
    faults = [[f"fail {id}"] for id in check.faults] or [[]]
    for train in _trains(station):
        for fault in faults:
            yield [*fault, train]
        yield [f"{train} length 12m speed {station.options.track.caution_speed:.2f}m/s"]
        if (time := _time_of(start, [train], warned)) is not None:
            yield [train, *_wait(time - _JUST_BEFORE), car] if time else [car, train]
            for early in range(0, time, max(time // 8, SECOND)) if road.plunger else ():
                yield [train, *_wait(early), f"{road.plunger} press"]
    # A train that stands at the signal is on the road as soon as the barriers are down.
    for row in [row for row in station.routes.values() if road.id in row.crossings][:_MOST]:
        if journey := fetch(station, row.entry, next(train_names(station))):
            yield [*journey, car, f"route {row.id}"]


def _flickers_at_road(start: Start, station: Station, road: CrossingSpec) -> Iterator[list[str]]:
    """The warning stops for a moment, and starts afresh with the train already near."""

    def on_road(shift: Shift) -> bool:
        return bool(shift.field.road.crossings[road.id].trains)

    for train in _trains(station) if road.automatic else ():
        if (time := _time_of(start, [train], on_road)) is not None:
            for id in road.approaches[:_MOST]:
                yield [train, *_wait(time - _NEAR), f"fail {id} flicker"]


def _vessel_trials(start: Start, station: Station, water: WaterwaySpec) -> Iterator[list[str]]:
    """The slowest and longest vessel passes the stop mark at the last instant that it may."""
    span = station.spec(water.span, SpanSpec)
    control = station.owner_of(water.span, SpanControlSpec)
    heights = [min(water.tallest, span.clearance_raised - water.highest_water - 0.01)]
    rise = [f"{water.id} rise {water.highest_water:g}m"] if water.highest_water else []
    if control and control.beam:
        heights.append(min(heights[0], station.spec(control.beam, BeamSpec).height - 0.01))
        rise += [f"{control.beam} adjust"] if rise else []
    speed = ceil(water.slowest * 1000) / 1000
    run_in = ceil(SECOND * max(water.approach - water.width / 2 - water.stop_mark, 0) / speed)

    def lowering(shift: Shift) -> bool:
        return shift.plant.devices[span.id].state in DOWN

    for height in dict.fromkeys(heights):
        size = f"length {floor(water.longest)}m speed {speed}m/s"
        size += f" height {floor(height * 100) / 100}m"
        for side, signal in water.sides.items():
            vessel = f"vessel Ship from {side} {size}"
            if control is None:
                yield _lowered_by_hand(start(), span.id, signal, [*rise, vessel], run_in)
            for train in _trains(station) if control else ():
                if (time := _time_of(start, [train], lowering)) is None:
                    continue
                # Lights may let it by until the span moves, or only until the train calls.
                for lead in (time - run_in - _JUST_BEFORE, -run_in - _JUST_BEFORE):
                    first, second = (train, vessel) if lead > 0 else (vessel, train)
                    yield [*rise, first, *_wait(abs(lead)), second]


def _lowered_by_hand(
    shift: Shift, id: str, signal: str, arrival: list[str], run_in: int
) -> list[str]:
    planner, span, light = Planner(shift), shift.plant.get(id, Span), shift.plant.devices[signal]
    planner.reach(light.at("free") if isinstance(light, CanalSignal) else span.at("raised"))
    for command in (*arrival, *_wait(run_in + _JUST_BEFORE)):
        planner.send(command)
    planner.reach(span.at("lowering"))
    return planner.steps
