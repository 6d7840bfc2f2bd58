"""Track circuits: what is on them, and what is wrong with them."""

from __future__ import annotations

from collections.abc import Callable

from machines.field.occupancy import Occupancy
from machines.field.roster import Roster
from machines.field.train import Train
from machines.logic.checkpoint import Data
from machines.logic.clock import Call, Clock, saved
from machines.routes.boundary import Boundary, CircuitReading, Heading
from stations.graph import Stretch
from stations.kinds import SectionSpec
from stations.model import Station
from stations.units import SECOND

FLICKER = SECOND


class Circuit:
    """`on_tamper` hears when it is broken, forced or put right."""

    def __init__(
        self,
        station: Station,
        stretch: Stretch,
        clock: Clock,
        boundary: Boundary,
        occupancy: Occupancy,
        roster: Roster,
        on_tamper: Callable[[Circuit], None],
    ) -> None:
        self.stretch, self.id = stretch, stretch.name
        self._station, self._clock, self._boundary = station, clock, boundary
        self._occupancy, self._roster, self._on_tamper = occupancy, roster, on_tamper
        self.forced = False
        # "occupied", "clear" (it does not shunt), "flicker" or "".
        self.fault = ""
        self.flickered_again = False
        self._senses_direction = station.spec(self.id, SectionSpec).direction_sensing
        self._recovery: Call | None = None

    @property
    def trains(self) -> list[Train]:
        return self._occupancy.trains_on(self.stretch.edges)

    @property
    def misreads(self) -> bool:
        """It may say what is not so, and with no sign of a failure."""
        return self.forced or self.fault in ("flicker", "clear")

    def set_fault(self, fault: str) -> None:
        self.flickered_again = fault == self.fault == "flicker"
        self.fault = fault
        if self._recovery:
            self._recovery.cancel()
        if fault == "flicker":
            self._recovery = self._clock.after(FLICKER, self._recover)
        self._on_tamper(self)
        self.report()

    def force(self, on: bool) -> None:
        """With no train about, a person who forces a circuit is playing the part of one, however
        briefly. Among trains it is a false reading, and must pass the same tests as any other."""
        self.forced = on
        self._on_tamper(self)
        self.report()
        if on and not self._roster.trains:
            for route in self._station.routes.values():
                if any(way.edge.stretch is self.stretch for way in route.ways):
                    self._boundary.confirm_passage(route.id)

    def _recover(self) -> None:
        self.set_fault("")

    def report(self) -> None:
        on = self._occupancy.on
        ways = [train.way_on(edge) for edge in self.stretch.edges for train in on.get(edge, ())]
        reading = self._reading(bool(ways))
        if self._senses_direction and reading != "picked-up":
            headings: set[Heading] = {"east" if way.forward else "west" for way in ways}
            sure = len(headings) == 1 and reading == "shunted" and not self.forced
            self._boundary.report_heading(self.id, headings.pop() if sure else "unknown")
        self._boundary.report_circuit(self.id, reading)

    def reading(self) -> CircuitReading:
        return self._reading(bool(self.trains))

    def _reading(self, occupied: bool) -> CircuitReading:
        if not self._boundary.powered(self.id):
            return "dead"
        if self.fault == "occupied":
            return "failed"
        if self.fault == "flicker":
            occupied = not occupied
        elif self.fault == "clear":
            occupied = False
        return "shunted" if occupied or self.forced else "picked-up"

    def save(self) -> Data:
        return {"forced": self.forced, "fault": self.fault, "recovery": saved(self._recovery)}

    def load(self, data: Data) -> None:
        self.forced, self.fault = data["forced"], data["fault"]
        self._recovery = self._clock.resume(data["recovery"], self._recover)
