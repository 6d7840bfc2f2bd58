"""The motors of points, barriers, spans and span locks, and the contacts that detect them."""

from __future__ import annotations

from math import ceil
from typing import TYPE_CHECKING

from machines.devices.barrier import Barrier
from machines.devices.detector import BETWEEN
from machines.devices.point import Point
from machines.devices.span import Span
from machines.devices.span_lock import SpanLock
from machines.logic.clock import Call

if TYPE_CHECKING:
    from machines.field.outside import Field

Driven = Point | Barrier | Span | SpanLock
_ENDS = {
    Point: ("normal", "reverse"),
    Barrier: ("up", "down"),
    Span: ("seated", "raised"),
    SpanLock: ("locked", "unlocked"),
}


class Motor:
    """Its travel runs from 0, at the first of its `ends`, to 1 at the second."""

    def __init__(self, field: Field, device: Driven) -> None:
        self.field, self.device, self.id = field, device, device.id
        self.ends = _ENDS[type(device)]
        self.stuck = self.undetected = False
        # Travel gained each millisecond since `_time`.
        self.rate = 0.0
        self._travel = float(self.ends.index(device.position.state))
        self._time = 0
        self._arrival: Call | None = None

    @property
    def travel(self) -> float:
        return min(max(self._travel + self.rate * (self.field.clock.now - self._time), 0.0), 1.0)

    @property
    def lie(self) -> str:
        """Where it really is, whatever its detection says."""
        if self.rate or self._travel not in (0.0, 1.0):
            return BETWEEN
        return self.ends[int(self._travel)]

    def follow(self) -> None:
        """Run or stop, as the drive, the power and any fault now have it."""
        device, travel, rate = self.device, self.travel, 0.0
        if (drive := device.drive) and not self.stuck and travel != (drive > 0):
            if isinstance(device, Span):
                rate = drive / device.running_time  # Its own logic cuts the motor without power.
            elif device.plant.powered(self.id).holds():
                rate = drive / device.option("time")
        if rate != self.rate:
            self._run(travel, rate)
        device.plant.detect(device.position.id, BETWEEN if self.undetected else self.lie)

    def _run(self, travel: float, rate: float) -> None:
        clock = self.field.clock
        self._travel, self._time, self.rate = travel, clock.now, rate
        if self._arrival:
            self._arrival.cancel()
        if rate:
            self._arrival = clock.after(ceil(((rate > 0) - travel) / rate - 1e-6), self._arrive)
        self.field.motor_moved(self)

    def _arrive(self) -> None:
        self._run(float(self.rate > 0), 0.0)
        self.follow()
