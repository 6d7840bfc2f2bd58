"""One comparison of what a station gives with what it needs."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from math import ceil, floor
from typing import Literal

from stations.errors import Place

_ROUNDING = 1e-6


class Rule(Enum):
    TIME_RELEASE = "time release"
    SIGHTING = "sighting"
    DISTANT = "distant"
    OVERLAP = "overlap"
    OVERLAP_RELEASE = "overlap release"
    LOSS_OF_SHUNT = "loss of shunt"
    SHORTEST_PASSAGE = "shortest passage"
    ROAD_WARNING = "road warning"
    BARRIER_TIME = "barrier time"
    DRIVER_LIGHT = "driver's light"
    UNDETECTED_GAP = "undetected gap"
    SINGLE_FAULT = "single fault"
    SPAN_RELEASE = "span release"
    SPAN_DESCENT = "span descent"
    SPAN_WARNING = "span warning"
    BEAM_HEIGHT = "beam height"
    FLOOD = "flood"


@dataclass(frozen=True)
class DesignCheck:
    """`subject` is a device's id, or the section `working`. `given` must be at least `needed`, or
    with `at_most` no more. `template` words a failure, with {given} and {needed} filled in, and
    `why` says what the need is for. With `safety`, a station that fails is not proved."""

    rule: Rule
    subject: str
    given: float
    needed: float
    unit: Literal["s", "m", "faults"]
    why: str
    template: str
    fix: str
    place: Place
    safety: bool = True
    at_most: bool = False
    # For a scenario that shows the failure: the devices whose single faults do the harm.
    faults: tuple[str, ...] = ()

    @property
    def shortfall(self) -> float:
        return self.given - self.needed if self.at_most else self.needed - self.given

    @property
    def met(self) -> bool:
        return self.shortfall <= _ROUNDING

    @property
    def given_text(self) -> str:
        """Both figures are rounded to the cautious side, so a failure never looks like a pass."""
        return self._shown(self.given, up=self.at_most)

    @property
    def needed_text(self) -> str:
        return self._shown(self.needed, up=not self.at_most)

    @property
    def text(self) -> str:
        filled = self.template.replace("{given}", self.given_text)
        return filled.replace("{needed}", self.needed_text)

    def _shown(self, value: float, up: bool) -> str:
        scale = 10 if max(self.given, self.needed) < 20 or abs(self.shortfall) < 1 else 1
        value = ceil(value * scale - _ROUNDING) if up else floor(value * scale + _ROUNDING)
        return f"{value / scale:.10g} {self.unit}".removesuffix(" faults")
