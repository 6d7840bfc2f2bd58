"""A beam of light across the water under a span, to find boats."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from machines.devices.detector import Detector, lamp_proving
from machines.devices.plant import Apparatus, Plant
from machines.logic.guards import Guard, guard
from machines.logic.table import Table, auto, unless
from stations.kinds import SpanControlSpec

if TYPE_CHECKING:
    from machines.devices.span_control import SpanControl

BeamState = Literal["off", "clear", "broken"]


def beam_table() -> Table:
    return Table(
        "off",
        auto("switch-off", "clear broken", "off", unless(Beam.wanted)),
        auto("break", "off clear", "broken", Beam.dark),
        auto("restore", "off broken", "clear", Beam.seen),
        states=BeamState,
    )


class Beam(Apparatus[BeamState]):
    def __init__(self, plant: Plant, id: str) -> None:
        super().__init__(plant, id)
        self.lamp = lamp_proving(self, "has lost its lamp")
        self.cell: Detector[Literal["lit", "shaded"]] = Detector(
            self, "cell", {"lit": "is clear", "shaded": "is broken"}
        )

    @guard
    def wanted(self) -> Guard:
        """The span is about to come down for a train, or is down for one."""
        control = self.plant.station.owner_of(self.id, SpanControlSpec)
        assert control is not None
        return cast("SpanControl", self.plant.devices[control.id]).at("warning", "pending", "down")

    @guard
    def seen(self) -> Guard:
        """It is switched on, and its light reaches the photocell."""
        light = self.lamp.at("whole") & self.plant.powered(self.id)
        return self.wanted() & light & self.cell.at("lit")

    @guard
    def dark(self) -> Guard:
        """It is switched on, and its light does not reach the photocell."""
        return self.wanted() & ~self.seen()


Beam.table = beam_table()
