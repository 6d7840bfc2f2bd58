"""Builds the view of the plant that the track plan and the boards draw."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.devices.point import Point
from machines.devices.section import Section
from machines.devices.span_calls import Calls
from machines.devices.span_control import SpanControl
from machines.devices.timer import Timer
from machines.dispatch.routes_ahead import signal_against, waits_for
from machines.field.train import Train
from machines.field.vessel import Vessel
from machines.logic.device import Device
from machines.routes.route import Route
from machines.views.types import (
    InstrumentsView,
    InterlockingView,
    PlantView,
    RouteView,
    TimerView,
    TrainView,
    VesselView,
)
from stations.kinds import SectionSpec

if TYPE_CHECKING:
    from machines.shift.shift import Shift

SUPERVISORY_VOLTS = 24
POINT_AMPERES, STALLED_AMPERES = 3, 5
_KMH = 3.6
# Timers that only steady a reading or watch a motor would flicker on a board and say nothing.
_UNSHOWN = ("shortest-passage", "cut-off", "setting-limit", "latest-call")
_TIMER_WORDS = {
    "time": "starts",
    "recede-limit": "warns again",
    "patience": "gives up",
    "down-limit": "down too long",
}


def interlocking_view(shift: Shift) -> InterlockingView:
    devices, routes = shift.plant.devices, shift.plant.routes
    return {
        "clock": {"now": shift.now, "time-of-day": shift.field.traffic.time_of_day},
        "devices": {id: devices[id].shown for id in shift.station.devices if id in devices},
        "routes": {id: _route(route) for id, route in routes.items() if route.state != "free"},
    }


def plant_view(shift: Shift) -> PlantView:
    plant, field = shift.plant, shift.field
    devices = plant.devices
    marked = [each for each in devices.values() if each.due or each.state in ("on", "local")]
    parts = [each.id for each in marked if each.state in ("on", "local")]
    return {
        **interlocking_view(shift),
        "travel": {
            id: round(motor.travel, 3)
            for id, motor in field.motors.items()
            if id not in shift.station.track.points
        },
        "trains": {id: _train(train) for id, train in field.railway.trains.items()},
        "vessels": {id: _vessel(vessel) for id, vessel in field.vessels.items()},
        "waters": {
            id: {"level": water.level, "beam": water.beam_level}
            for id, water in field.waterways.items()
        },
        "roads": {
            id: {"queue": len(road.queue), "cars": [*road.cars], "warned_since": road.warned_since}
            for id, road in field.road.crossings.items()
        },
        "timers": {each.id: timer for each in marked if each.due and (timer := _timer(each))},
        "alarms": {
            key: {"id": a.id, "text": a.text, "time": a.time, "acknowledged": a.acknowledged}
            for key, a in plant.alarms.active.items()
        },
        "collars": {id.removesuffix("/collar"): True for id in parts if id.endswith("/collar")},
        "local": {id.removesuffix("/working"): True for id in parts if id.endswith("/working")},
        "one_red": {id: True for id, faults in field.faults.present.items() if "red" in faults},
        "instruments": _instruments(shift),
    }


def _route(route: Route) -> RouteView:
    sections = route.row.sections
    released = route.sections_released
    if route.shown == "overlap":
        released = len(sections)
    holds = [*sections[released:], *route.row.overlap]
    return {"state": route.shown, "released": released, "holds": holds}


def _train(train: Train) -> TrainView:
    on = []
    for way, _ in train.ways:
        ends = (metres / (way.edge.length or 1.0) for metres in train.extent(way))
        parts = (min(max(part, 0.0), 1.0) for part in ends)
        on.append([way.edge.index, *(round(p if way.forward else 1 - p, 3) for p in parts)])
    return {
        "cells": [list(cell) for cell in train.cells()],
        "on": on,
        "eastward": bool(train.ways) and train.ways[-1][0].forward,
        "state": train.state,
        "waits_for": waits_for(train),
        "speed": round(train.speed * _KMH),
        "line": train.line,
        "signal": train.driver.signal_ahead and signal_against(train),
        "engine": train.engine,
        "wrecked": train.wrecked,
    }


def _vessel(vessel: Vessel) -> VesselView:
    return {
        "water": vessel.water.id,
        "side": vessel.side,
        "bow": round(vessel.bow, 1),
        "length": vessel.length,
        "height": vessel.height,
        "moored": vessel.moored,
        "state": vessel.state,
        "waits_for": vessel.waits_for,
        "wrecked": vessel.wrecked,
    }


def _timer(device: Device) -> TimerView | None:
    assert device.due is not None
    name = device.part if isinstance(device, Timer) else device.table.timed[device.state]
    if name in _UNSHOWN:
        return None
    if (
        isinstance(device, Section)
        and not device.plant.station.spec(device.id, SectionSpec).loss_of_shunt
    ):
        return None
    id = _subject(device)
    words = _TIMER_WORDS.get(name, name.replace("-", " "))
    if isinstance(device, SpanControl):
        words = "starts down"
    return {"id": id, "label": f"{id} {words}", "since": device.since, "due": device.due.time}


def _subject(device: Device) -> str:
    """What a person would say that a timer belongs to."""
    if isinstance(device, Calls):
        return device.signal
    if isinstance(device, SpanControl):
        return device.span.id
    return _subject(device.owner) if device.owner else device.id


def _instruments(shift: Shift) -> InstrumentsView:
    plant, options = shift.plant, shift.station.options
    devices, alive = plant.devices, plant.live(options.supplies.detection or options.power).holds()
    amperes = 0
    for motor in shift.field.motors.values():
        if isinstance(point := devices[motor.id], Point) and point.drive:
            if motor.rate:
                amperes += POINT_AMPERES
            elif motor.stuck and plant.powered(motor.id).holds():
                amperes += STALLED_AMPERES
    return {"volts": SUPERVISORY_VOLTS if alive else 0, "amperes": amperes}
