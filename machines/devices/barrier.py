"""A road barrier or gate."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Literal, cast

from machines.devices.driven import Driven
from machines.devices.plant import Plant
from machines.logic.guards import Guard, guard
from machines.logic.table import Table, auto, command, timer, unless, when
from stations.kinds import BarrierSpec, CrossingSpec

if TYPE_CHECKING:
    from machines.devices.crossing import Crossing

BarrierState = Literal["up", "warning", "lowering", "down", "raising"]


def barrier_table() -> Table:
    return Table(
        "up",
        command("down", "up raising", "warning", Barrier.may_lower),
        command("up", "warning lowering down", "raising", Barrier.may_raise),
        auto("called-down", "up raising", "warning", Barrier.called_down),
        auto("called-up", "warning lowering down", "raising", Barrier.called_up),
        timer("warning", "warning", "lowering", after=Barrier.warning_time),
        auto("detected", "lowering", "down", when(Barrier.lies, "down")),
        auto("detected", "raising", "up", when(Barrier.lies, "up")),
        auto("lost", "down", "lowering", unless(Barrier.lies, "down")),
        auto("lost", "up", "raising", unless(Barrier.lies, "up")),
        met={"down": "lowering down", "up": "up"},
        states=BarrierState,
    )


# One device often stands for a pair, and is then named for both.
_PLURAL = re.compile(r"(gates|barriers|booms)$", re.IGNORECASE)


class Barrier(Driven[BarrierState, Literal["up", "down"]]):
    spec: BarrierSpec
    lever_positions = {"up": ("up", "raising"), "down": ("down", "warning", "lowering")}
    ends = ("up", "down")
    drives = (("raising",), ("lowering",))

    def __init__(self, plant: Plant, id: str) -> None:
        super().__init__(plant, id)
        crossing = plant.station.owner_of(id, CrossingSpec)
        assert crossing is not None
        self._crossing = crossing.id

    @property
    def crossing(self) -> Crossing:
        return cast("Crossing", self.plant.devices[self._crossing])

    @guard
    def may_lower(self) -> Guard:
        """It has power and no collar, and the station's rules let it go down."""
        return self.permits("down")

    @guard
    def may_raise(self) -> Guard:
        """It is free to be worked, and the road may be opened."""
        return self.permits("up") & self.crossing.may_open()

    @guard
    def called_down(self) -> Guard:
        """A train is coming to its automatic crossing."""
        return self.crossing.train_coming()

    @guard
    def called_up(self) -> Guard:
        """Its crossing is automatic, and it may be raised."""
        return self.crossing.automatic() & self.may_raise()

    def warning_time(self) -> int:
        return self.spec.warning

    def describe(self) -> str:
        return f"{self.id} {'are' if _PLURAL.search(self.id) else 'is'} {self.shown}"

    def alarm(self) -> tuple[int, str] | None:
        text = f"{self.id} {'have' if _PLURAL.search(self.id) else 'has'} not finished {self.state}"
        return (2 * self.running_time, text) if self.drive else None


Barrier.table = barrier_table()
