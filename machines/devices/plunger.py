"""A plunger that starts a crossing's warning early, for a train about to leave."""

from __future__ import annotations

from machines.devices.crossing import Crossing
from machines.devices.section import Section
from machines.logic.device import CONTROL, Device
from machines.logic.guards import Guard, any_of
from machines.logic.table import Table, auto, command, timer

# Pressed while the section holds another train, it is `waiting` for the next one.
PLUNGER = Table(
    "off",
    command("press", "off cancelling", "waiting", "may_press"),
    command("cancel", "waiting on", "cancelling", "may_cancel"),
    auto("arm", "waiting", "on", "section_clear"),
    auto("hand-over", "on cancelling", "off", "train_entered"),
    timer("time-release", "cancelling", "off"),
    shown={"waiting": "on"},
    met={"press": "on", "cancel": "off"},
)


class Plunger(Device):
    table = PLUNGER
    rank = CONTROL

    @property
    def section(self) -> Section:
        return self.plant.get(self.option("until"), Section)

    def when_may_press(self) -> Guard:
        return self.permits("press")

    def when_may_cancel(self) -> Guard:
        return self.permits("cancel") & self.section.clear

    def when_section_clear(self) -> Guard:
        return self.section.reads_clear

    def when_train_entered(self) -> Guard:
        """A train that runs through the section away from the road is not the one announced."""
        spec = self.plant.station.owner(self.id, "crossing", "plunger")
        assert spec is not None
        sides = self.plant.get(spec.id, Crossing).approaches
        own = (side for side in sides if self.section in side.sections)
        return self.section.shunted & any_of(side.at("approach", "over") for side in own)
