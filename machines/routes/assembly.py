"""Build a station's interlocking: a machine for each device and each route."""

from __future__ import annotations

from collections.abc import Callable

from machines.devices.barrier import Barrier
from machines.devices.beam import Beam
from machines.devices.canal_signal import CanalSignal
from machines.devices.crossing import Crossing
from machines.devices.hand_worked import Button, Collar, Key
from machines.devices.indication import Distant, Light, Repeater, Sounder, StationAlarm
from machines.devices.plunger import Plunger
from machines.devices.point import Point
from machines.devices.section import Section
from machines.devices.signal import Signal
from machines.devices.span import Span
from machines.devices.span_control import SpanControl
from machines.devices.span_lock import Clutch, SpanLock
from machines.devices.supply import Generator, Supply
from machines.logic.clock import Clock
from machines.logic.device import Device
from machines.routes.interlocking import Interlocking
from machines.routes.route import Route
from stations.kinds import KINDS, POINTS, STOP_SIGNALS
from stations.model import Station

MACHINES: dict[str, Callable[[Interlocking, str], Device]] = {
    "section": Section,
    **dict.fromkeys(POINTS, Point),
    **dict.fromkeys(STOP_SIGNALS, Signal),
    "distant": Distant,
    "repeater": Repeater,
    "canal-signal": CanalSignal,
    "light": Light,
    "sounder": Sounder,
    "alarm": StationAlarm,
    "barrier": Barrier,
    "crossing": Crossing,
    "plunger": Plunger,
    "span": Span,
    "span-lock": SpanLock,
    "span-control": SpanControl,
    "beam": Beam,
    "button": Button,
    "key": Key,
    "clutch": Clutch,
    "supply": Supply,
    "generator": Generator,
}


def assemble(station: Station, clock: Clock) -> Interlocking:
    """The machines are not started, so a test may still replace a guard."""
    plant = Interlocking(station, clock)
    for spec in station.devices.values():
        if spec.kind in MACHINES and spec.options.get("detected", True):
            device = MACHINES[spec.kind](plant, spec.id)
            if KINDS[spec.kind].actions:
                Collar(device)
    for row in station.routes.values():
        Route(plant, row)
    return plant
