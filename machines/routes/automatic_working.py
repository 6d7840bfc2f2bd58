"""Whether a signal that works by itself has been taken in hand."""

from __future__ import annotations

from typing import Literal

from machines.devices.plant import Apparatus, Plant
from machines.logic.table import Table, command
from stations.kinds import SignalSpec, SpanControlSpec

AutomaticState = Literal["automatic", "manual"]


def automatic_table() -> Table:
    return Table(
        "automatic",
        command("manual", "automatic", "manual"),
        command("auto", "manual", "automatic"),
        states=AutomaticState,
    )


class AutomaticWorking(Apparatus[AutomaticState]):
    """A signal that sets its own route would clear again as soon as it was put back. So putting it
    back also takes it in hand, until the signaller gives it back with `auto`."""

    def describe(self) -> str:
        return (
            f"{self.title} {'works by itself' if self.state == 'automatic' else 'is held at stop'}"
        )


def taken_in_hand(plant: Plant, signal: str) -> bool:
    """Whether it would work by itself, but has been put back."""
    working = plant.devices.get(f"{signal}/automatic")
    return working is not None and working.state == "manual"


def add_automatic_working(plant: Plant) -> dict[str, AutomaticWorking]:
    station = plant.station
    ids = [spec.id for spec in station.specs(SignalSpec) if spec.automatic]
    ids += [id for spec in station.specs(SpanControlSpec) for id in spec.approaches]
    signals = (plant.devices[id] for id in dict.fromkeys(ids))
    return {each.id: AutomaticWorking(plant, f"{each.id}/automatic", each) for each in signals}


AutomaticWorking.table = automatic_table()
