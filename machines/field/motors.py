"""The motors of points, barriers, spans and span locks, and the contacts that detect them."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil

from machines.logic.checkpoint import Data
from machines.logic.clock import Call, Clock, saved
from machines.routes.boundary import Boundary, MotorWiring
from stations.kinds import SpanSpec
from stations.model import Station


class Motor:
    """Its travel runs from 0, at the first of its `ends`, to 1 at the second."""

    def __init__(
        self,
        wiring: MotorWiring,
        station: Station,
        clock: Clock,
        boundary: Boundary,
        on_move: Callable[[Motor], None],
    ) -> None:
        self.id, self.ends, self._running_time = wiring.id, wiring.ends, wiring.running_time
        spec, is_point = station.devices[self.id], self.id in station.track.points
        self._detection_feed = station.options.supplies.detection if is_point else ()
        self._span = spec if isinstance(spec, SpanSpec) else None
        self._clock, self._boundary, self._on_move = clock, boundary, on_move
        self.stuck = self.undetected = False
        # Travel gained each millisecond since `_time`.
        self.rate = 0.0
        self._travel = float(wiring.ends.index(wiring.starts_at))
        self._time = 0
        self._arrival: Call | None = None

    @property
    def travel(self) -> float:
        return min(max(self._travel + self.rate * (self._clock.now - self._time), 0.0), 1.0)

    @property
    def lie(self) -> str | None:
        """The end at which it really is, if either, whatever its detection says."""
        if self.rate or self._travel not in (0.0, 1.0):
            return None
        return self.ends[int(self._travel)]

    @property
    def powered(self) -> bool:
        return self._boundary.powered(self.id)

    def follow(self) -> None:
        """Run or stop, as the drive, the power and any fault now have it."""
        travel, rate = self.travel, 0.0
        direction, by_engine = self._boundary.drive(self.id)
        goal = 1.0 if direction > 0 else 0.0
        if direction and not self.stuck and travel != goal:
            if self._span and by_engine:
                rate = direction / self._span.engine_time
            elif self._span or self.powered:
                # A span's own logic cuts its motor when the power fails.
                rate = direction / self._running_time
        if rate != self.rate:
            self._run(travel, rate)
        detected = not self.undetected and self._boundary.live(self._detection_feed)
        self._boundary.report_position(self.id, self.lie if detected else None)

    def _run(self, travel: float, rate: float) -> None:
        clock = self._clock
        self._travel, self._time, self.rate = travel, clock.now, rate
        if self._arrival:
            self._arrival.cancel()
        if rate:
            goal = 1.0 if rate > 0 else 0.0
            self._arrival = clock.after(ceil((goal - travel) / rate - 1e-6), self._arrive)
        self._on_move(self)

    def _arrive(self) -> None:
        self._run(1.0 if self.rate > 0 else 0.0, 0.0)
        self.follow()

    def save(self) -> Data:
        return {
            "travel": self._travel,
            "time": self._time,
            "rate": self.rate,
            "stuck": self.stuck,
            "undetected": self.undetected,
            "arrival": saved(self._arrival),
        }

    def load(self, data: Data) -> None:
        self._travel, self._time, self.rate = data["travel"], data["time"], data["rate"]
        self.stuck, self.undetected = data["stuck"], data["undetected"]
        self._arrival = self._clock.resume(data["arrival"], self._arrive)
