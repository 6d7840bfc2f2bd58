"""The machine that each kind of device in a station file gets."""

from __future__ import annotations

from typing import Any

from machines.devices.barrier import Barrier
from machines.devices.beam import Beam
from machines.devices.canal_signal import CanalSignal
from machines.devices.crossing import Crossing
from machines.devices.hand_worked import Button, Key
from machines.devices.indication import Distant, Light, Repeater, Sounder, StationAlarm
from machines.devices.plant import Apparatus
from machines.devices.plunger import Plunger
from machines.devices.point import Point
from machines.devices.section import Section
from machines.devices.signal import Signal
from machines.devices.span import Span
from machines.devices.span_control import SpanControl
from machines.devices.span_lock import Clutch, SpanLock
from machines.devices.supply import Generator, Supply
from stations.kinds import POINTS, STOP_SIGNALS

MACHINES: dict[str, type[Apparatus[Any]]] = {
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
