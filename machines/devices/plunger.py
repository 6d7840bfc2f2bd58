"""A plunger that starts a crossing's warning early, for a train about to leave."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from machines.devices.plant import Apparatus
from machines.devices.section import Section
from machines.logic.device import CONTROL
from machines.logic.guards import Guard, any_of, guard
from machines.logic.table import Table, auto, command, timer
from stations.kinds import CrossingSpec, PlungerSpec

if TYPE_CHECKING:
    from machines.devices.crossing import Crossing

PlungerState = Literal["off", "on-waiting", "on", "cancelling"]


def plunger_table() -> Table:
    """Pressed while the section holds another train, it is `on-waiting` for the next one."""
    return Table(
        "off",
        command("press", "off cancelling", "on-waiting", Plunger.may_press),
        command("cancel", "on-waiting on", "cancelling", Plunger.may_cancel),
        auto("arm", "on-waiting", "on", Plunger.section_clear),
        auto("hand-over", "on cancelling", "off", Plunger.train_entered),
        timer("time-release", "cancelling", "off", after=Plunger.release_time),
        shown={"on-waiting": "on"},
        met={"press": "on", "cancel": "off"},
        states=PlungerState,
    )


class Plunger(Apparatus[PlungerState]):
    spec: PlungerSpec
    lever_positions = {"cancel": ("off", "cancelling"), "press": ("on-waiting", "on")}
    rank = CONTROL

    @property
    def section(self) -> Section:
        return self.plant.get(self.spec.until, Section)

    def release_time(self) -> int:
        return self.spec.time_release

    @guard
    def may_press(self) -> Guard:
        """It has power and no collar, and the station's rules let it be pressed."""
        return self.permits("press")

    @guard
    def may_cancel(self) -> Guard:
        """It is free to be worked, and the section that the train would enter is clear."""
        return self.permits("cancel") & self.section.clear

    @guard
    def section_clear(self) -> Guard:
        """The section that the train will enter reads clear."""
        return self.section.reads_clear

    @guard
    def train_entered(self) -> Guard:
        """A train has entered that section on its way to the road.

        A train that runs through the section away from the road is not the one announced."""
        spec = self.plant.station.owner_of(self.id, CrossingSpec)
        assert spec is not None
        sides = cast("Crossing", self.plant.devices[spec.id]).approaches
        own = (side for side in sides if self.section in side.sections)
        return self.section.shunted & any_of(side.at("approach", "over") for side in own)


Plunger.table = plunger_table()
