"""Motion at a constant acceleration, and the choice of the next such phase. Nothing ticks."""

from __future__ import annotations

from math import ceil, inf, sqrt
from typing import NamedTuple

from stations.braking import EMERGENCY
from stations.units import SECOND

SHORT_OF = 3.0  # metres that a driver stops before a signal, a buffer stop or a vehicle
_STANDING_ROOM = 0.5  # metres that are not worth starting for
_SAME_SPEED = 0.01


class Target(NamedTuple):
    """Be at no more than `speed` after `distance`."""

    distance: float
    speed: float


class Phase(NamedTuple):
    """From `time` on, for `seconds`, after which the next phase is chosen."""

    time: int
    start: float
    speed: float = 0.0
    rate: float = 0.0
    seconds: float = inf

    @property
    def standing(self) -> bool:
        return self.speed == 0 and self.rate == 0

    def position(self, now: int) -> float:
        run = min((now - self.time) / SECOND, self.seconds)
        return self.start + run * (self.speed + self.rate * run / 2)

    def speed_at(self, now: int) -> float:
        speed = self.speed + self.rate * min((now - self.time) / SECOND, self.seconds)
        return speed if speed > 1e-6 else 0.0

    def time_to(self, distance: float) -> int | None:
        """Milliseconds until it has run this far, or until the phase ends if that is sooner."""
        if self.standing:
            return None
        square = self.speed**2 + 2 * self.rate * distance if distance < inf else -1.0
        seconds = 2 * distance / (self.speed + sqrt(square)) if square > 0 else inf
        return max(ceil(min(seconds, self.seconds, 1e7) * SECOND), 1)


def safe_speed(targets: list[Target], braking: float) -> float:
    """The highest speed from which the service brake meets every target."""
    squares = [speed**2 + 2 * braking * max(distance, 0) for distance, speed in targets]
    return sqrt(min(squares)) if squares else inf


def drive(
    speed: float,
    limit: float,
    targets: list[Target],
    acceleration: float,
    braking: float,
    margin: float,
) -> tuple[float, float]:
    """The rate of acceleration to use now, and for how many seconds. `margin` is the station's."""
    standing_room, same_speed = _STANDING_ROOM * margin, _SAME_SPEED * margin
    hardest, goal = 0.0, 0.0
    for distance, wanted in targets:
        if not speed and not wanted and distance < standing_room:
            return 0.0, inf
        if wanted < speed - (same_speed if wanted else 0):
            rate = (speed**2 - wanted**2) / (2 * distance) if distance > 0 else inf
            if rate > hardest:
                hardest, goal = rate, wanted
    if hardest >= braking * 0.999:
        rate = min(hardest, EMERGENCY * braking)
        return -rate, (speed - goal) / rate
    if speed > limit + (same_speed if limit else 0):
        return -braking, (speed - limit) / braking
    allowed = safe_speed(targets, braking) ** 2
    peak = sqrt((braking * speed**2 + acceleration * allowed) / (acceleration + braking))
    peak = min(peak, limit)
    if peak > speed + same_speed:
        return acceleration, (peak - speed) / acceleration
    if not speed:
        return 0.0, inf
    return 0.0, max((allowed - speed**2) / (2 * braking * speed), 0.002)
