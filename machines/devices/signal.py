"""A railway stop signal: main, shunting or dwarf. It shows what a locked route allows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from machines.devices.detector import Detector, LampState, lamp_proving
from machines.devices.plant import Apparatus, Plant, RouteLocking
from machines.logic.device import DWARF, SIGNAL
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, any_of, guard
from machines.logic.table import Table, auto, command, unless, when
from stations.kinds import PROCEED, SignalSpec, StopSignalSpec
from stations.table.route import SHUNT

Aspect = Literal["stop", "clear", "clear-two", "preliminary-caution", "caution", "shunt", "dark"]


def signal_table() -> Table:
    """The commands serve a signal inside a route that a train has entered: no other route state
    would put it back or clear it again."""
    return Table(
        "stop",
        auto("go-dark", ("stop", *PROCEED), "dark", unless(Signal.lit)),
        auto("light-up", "dark", "stop", Signal.lit),
        auto("drop", PROCEED, "stop", unless(Signal.proceed)),
        *(auto("open", "stop", aspect, when(Signal.opens, aspect)) for aspect in PROCEED),
        *(auto("change", PROCEED, aspect, when(Signal.shows, aspect)) for aspect in PROCEED),
        command("stop", PROCEED, "stop"),
        *(command("reopen", "stop", aspect, when(Signal.reopens, aspect)) for aspect in PROCEED),
        met={"stop": "dark"},
        states=Aspect,
    )


class Signal(Apparatus[Aspect]):
    spec: StopSignalSpec

    def __init__(self, plant: Plant, id: str) -> None:
        super().__init__(plant, id)
        self.kind = self.spec.kind
        self.rank = DWARF if self.kind == "dwarf" else SIGNAL
        self.lamp = lamp_proving(self)
        if isinstance(self.spec, SignalSpec) and self.spec.two_reds:
            # Only for the alarm: with one red left it is as safe as any other signal.
            says: dict[LampState, str] = {
                "whole": "has both reds",
                "failed": "has lost one red lamp",
            }
            Detector(self, "red", says, ("failed",))

    @property
    def routes(self) -> Sequence[RouteLocking]:
        """Those that start at it or pass it."""
        return self.plant.routes_using(self.id)

    @property
    def proceeding(self) -> Guard:
        return self.among(PROCEED)

    @property
    def proceeding_for_trains(self) -> Guard:
        return self.at("clear", "clear-two", "preliminary-caution", "caution")

    @guard
    def lit(self) -> Guard:
        """Its lamps are whole and it has power."""
        return self.lamp.at("whole") & self.plant.powered(self.id)

    @guard
    def in_order(self) -> Guard:
        """It is lit, and nothing holds all signals at stop."""
        return self.lit() & self.plant.signals_released

    @guard
    def proceed(self) -> Guard:
        """A route admits a movement past it."""
        return any_of(route.admits(self.id) for route in self.plant.routes_using(self.id))

    @guard
    def opens(self, aspect: str) -> Guard:
        """A route is locked and safe, and calls for that aspect."""
        return any_of(
            all_of((route.locked(), self._aspect(route, aspect), route.safe()))
            for route in self.plant.routes_using(self.id)
        )

    @guard
    def shows(self, aspect: str) -> Guard:
        """A route that admits a movement past it calls for that aspect."""
        return any_of(
            route.admits(self.id) & self._aspect(route, aspect)
            for route in self.plant.routes_using(self.id)
        )

    @guard
    def reopens(self, aspect: str) -> Guard:
        """It has no collar, and a route that admits a movement past it calls for that aspect."""
        return self.plant.uncollared(self.id) & self.shows(aspect)

    def _aspect(self, route: RouteLocking, aspect: str) -> Guard:
        """When a route that admits a movement calls for this aspect."""
        row = route.row
        if self.kind == "dwarf":
            full, good = "clear", route.clear_ahead(self.id)
        elif row.kind == SHUNT or self.kind == "shunt-signal":
            full, good = "shunt", ALWAYS
        else:
            assert isinstance(self.spec, SignalSpec)
            two = {row.exit, row.destination} & set(self.spec.two_greens)
            full, good = "clear-two" if two else "clear", ALWAYS
            warns = self.spec.three_aspect or self.spec.four_aspect
            if warns and row.exit not in self.plant.station.track.lines:
                ahead = self.plant.devices.get(row.exit)
                good = ahead.proceeding_for_trains if isinstance(ahead, Signal) else NEVER
                if self.spec.four_aspect and isinstance(ahead, Signal):
                    if aspect == "preliminary-caution":
                        return ahead.at("caution")
                    if aspect == full:
                        return good & ~ahead.at("caution")
        return good if aspect == full else ~good if aspect == "caution" else NEVER


Signal.table = signal_table()
