"""A storage battery: it runs down while the supply that charges it is off."""

from __future__ import annotations

from machines.logic.checkpoint import Data
from machines.logic.clock import Call, Clock, saved
from machines.routes.boundary import Boundary
from stations.kinds import SupplySpec


class Battery:
    """Its charge is the time that it would last, and comes back as fast as it went."""

    def __init__(self, spec: SupplySpec, clock: Clock, boundary: Boundary) -> None:
        self.spec, self._clock, self._boundary = spec, clock, boundary
        self.broken = False
        self._charge, self._time, self._charging = spec.lasts, 0, True
        self._call: Call | None = None

    @property
    def flat(self) -> bool:
        return not self._charging and not self._charge

    def follow(self) -> None:
        spec, now = self.spec, self._clock.now
        gain = now - self._time if self._charging else self._time - now
        self._charge, self._time = min(max(self._charge + gain, 0), spec.lasts), now
        self._charging = self._boundary.live(spec.charged_by)
        if self._call:
            self._call.cancel()
        to_alarm = self._charge - spec.warning
        if not self._charging and self._charge:
            self._call = self._clock.after(to_alarm if to_alarm > 0 else self._charge, self.follow)
        low = not self._charging and to_alarm <= 0
        self._boundary.report_charge(spec.id, "flat" if self.flat else "low" if low else "charged")
        self._boundary.report_supply(spec.id, live=not self.broken and not self.flat)

    def save(self) -> Data:
        return {
            "broken": self.broken,
            "charge": self._charge,
            "time": self._time,
            "charging": self._charging,
            "call": saved(self._call),
        }

    def load(self, data: Data) -> None:
        self.broken, self._charging = data["broken"], data["charging"]
        self._charge, self._time = data["charge"], data["time"]
        self._call = self._clock.resume(data["call"], self.follow)
