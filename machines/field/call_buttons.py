"""A crew that finds an automatic span up, and nothing happening, walks to the button."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.field.train import Train
from machines.logic.clock import Call
from machines.logic.journal import NOTE
from stations.units import MINUTE

if TYPE_CHECKING:
    from machines.field.outside import Field

_PATIENCE = 3 * MINUTE


class CallButtons:
    def __init__(self, field: Field) -> None:
        self.field = field
        # For each home signal, its button and the machine that remembers its calls.
        self._posts = {
            signal: (approach["button"], f"{control.id}/{signal}")
            for control in field.station.of_kind("span-control")
            for signal, approach in control["approaches"].items()
            if approach["button"]
        }
        self._call: Call | None = None

    def _waiting(self) -> list[Train]:
        """With the traffic off, a train sent by hand does only what it is told."""
        traffic = self.field.traffic
        return [
            train
            for train in self.field.railway.trains.values()
            if (traffic.on or train in traffic.crews)
            and train.phase.standing
            and train.driver.signal_ahead in self._posts
        ]

    def watch(self) -> None:
        if self._posts and not (self._call and self._call.action) and self._waiting():
            self._call = self.field.clock.after(_PATIENCE, self._walk)

    def _walk(self) -> None:
        plant = self.field.plant
        for train in self._waiting():
            button, memory = self._posts[train.driver.signal_ahead]
            if not train.driver.held and plant.devices[memory].state.startswith("0"):
                plant.journal.write(NOTE, train.id, f"The crew of {train.id} press {button}")
                plant.devices[button].fire("press")
                plant.settle()
        self.watch()
