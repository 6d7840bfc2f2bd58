"""Track circuits as they lie in the ballast: what is on them, and what is wrong with them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.logic.clock import Call
from stations.graph import Stretch
from stations.units import SECOND

if TYPE_CHECKING:
    from machines.field.outside import Field

FLICKER = SECOND


class Circuit:
    def __init__(self, field: Field, stretch: Stretch) -> None:
        self.field, self.stretch, self.id = field, stretch, stretch.name
        self.forced = False
        # "occupied", "clear" (it does not shunt), "flicker" or "".
        self.fault = ""
        self._heading = f"{self.id}/heading" if f"{self.id}/heading" in field.plant.devices else ""
        self._recovery: Call | None = None

    def set_fault(self, fault: str) -> None:
        self.fault = fault
        if self._recovery:
            self._recovery.cancel()
        if fault == "flicker":
            self._recovery = self.field.clock.after(FLICKER, self._recover)
        self.report()

    def force(self, on: bool) -> None:
        """With no train about, a person who forces a circuit is playing the part of one, however
        briefly. Among trains it is a false reading, and must pass the same tests as any other."""
        self.forced = on
        self.report()
        railway = self.field.railway
        if on and not railway.trains:
            for route in railway.routes_over.get(self.stretch, ()):
                self.field.plant.detect(route.passage.id, "vouch")

    def _recover(self) -> None:
        self.set_fault("")

    def report(self) -> None:
        plant, railway = self.field.plant, self.field.railway
        ways = [t.way_on(edge) for edge in self.stretch.edges for t in railway.on.get(edge, ())]
        shunted = bool(ways) != (self.fault == "flicker") and self.fault != "clear"
        if not plant.powered(self.id).holds():
            report = "dead"
        elif self.fault == "occupied":
            report = "failed"
        else:
            report = "shunted" if shunted or self.forced else "picked-up"
        if self._heading and report != "picked-up":
            headings = {"east" if way.forward else "west" for way in ways}
            sure = len(headings) == 1 and report == "shunted" and not self.forced
            plant.detect(self._heading, headings.pop() if sure else "unknown")
        plant.detect(self.id, report)
