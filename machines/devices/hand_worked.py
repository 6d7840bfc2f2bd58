"""What a hand works directly: a button, a key, a reminder collar."""

from __future__ import annotations

from machines.logic.device import SPRING, Device
from machines.logic.guards import Guard, all_of
from machines.logic.table import Table, auto, command

# A button springs back last of all, so whatever reads it has seen the press.
BUTTON = Table("off", command("press", "off", "on", "may_press"), auto("spring", "on", "off"))
KEY = Table("in", command("out", "in", "out", "may_take"), command("in", "out", "in", "may_return"))
COLLAR = Table("off", command("on", "off", "on"), command("off", "on", "off"))


class Button(Device):
    table = BUTTON
    rank = SPRING

    def when_may_press(self) -> Guard:
        controls = self.plant.station.of_kind("span-control")
        own = (self.plant.devices[spec.id].guard(f"accepts:{self.id}") for spec in controls)
        return self.permits("press") & all_of(own)


class Key(Device):
    """While any key is out, every signal stays at stop. It needs no power."""

    table = KEY

    def when_may_take(self) -> Guard:
        return self.plant.uncollared(self.id) & self.plant.rule(self.id, "out")

    def when_may_return(self) -> Guard:
        clutches = (spec for spec in self.plant.station.of_kind("clutch") if spec["key"] == self.id)
        freed = all_of(self.plant.devices[spec.id].at("disengaged") for spec in clutches)
        return freed & self.plant.uncollared(self.id) & self.plant.rule(self.id, "in")


class Collar(Device):
    table = COLLAR

    def __init__(self, device: Device) -> None:
        super().__init__(device.plant, f"{device.id}/collar", device)

    def describe(self) -> str:
        return f"{self.title} has {'a' if self.state == 'on' else 'no'} collar on"
