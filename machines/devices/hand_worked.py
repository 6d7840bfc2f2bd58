"""What a hand works directly: a button, a key, a reminder collar."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from machines.devices.plant import Apparatus, Plant
from machines.logic.device import SPRING, Device
from machines.logic.guards import Guard, all_of, guard
from machines.logic.table import Table, auto, command
from stations.kinds import ClutchSpec, SpanControlSpec

if TYPE_CHECKING:
    from machines.devices.span_control import SpanControl
    from machines.devices.span_lock import Clutch

OffOn = Literal["off", "on"]
KeyState = Literal["in", "out"]


def button_table() -> Table:
    return Table(
        "off",
        command("press", "off", "on", Button.may_press),
        auto("spring", "on", "off"),
        states=OffOn,
    )


def key_table() -> Table:
    return Table(
        "in",
        command("out", "in", "out", Key.may_take),
        command("in", "out", "in", Key.may_return),
        states=KeyState,
    )


def collar_table() -> Table:
    return Table("off", command("on", "off", "on"), command("off", "on", "off"), states=OffOn)


class Button(Apparatus[OffOn]):
    """A push button. It springs back once everything that reads it has seen the press."""

    rank = SPRING
    lever_positions = {"press": ("on", "off")}

    @guard
    def may_press(self) -> Guard:
        """It is free to be worked, and any span that it works can do what it asks."""
        controls = self.plant.station.specs(SpanControlSpec)
        own = (
            cast("SpanControl", self.plant.devices[spec.id]).accepts(self.id) for spec in controls
        )
        return self.permits("press") & all_of(own)


class Key(Apparatus[KeyState]):
    """While any key is out, every signal stays at stop. It needs no power."""

    lever_positions = {"in": ("in",), "out": ("out",)}

    @guard
    def may_take(self) -> Guard:
        """It has no collar, and the station's rules let it be taken out."""
        return self.plant.uncollared(self.id) & self.plant.rule(self.id, "out")

    @guard
    def may_return(self) -> Guard:
        """Its clutch is disengaged, it has no collar, and the station's rules let it go back."""
        clutches = (spec for spec in self.plant.station.specs(ClutchSpec) if spec.key == self.id)
        freed = all_of(
            cast("Clutch", self.plant.devices[spec.id]).at("disengaged") for spec in clutches
        )
        return freed & self.plant.uncollared(self.id) & self.plant.rule(self.id, "in")


class Collar(Apparatus[OffOn]):
    """A reminder on a lever, which keeps it from being worked."""

    def __init__(self, device: Device) -> None:
        super().__init__(cast(Plant, device.plant), f"{device.id}/collar", device)

    def describe(self) -> str:
        return f"{self.title} has {'a' if self.state == 'on' else 'no'} collar on"


Button.table = button_table()
Key.table = key_table()
Collar.table = collar_table()
