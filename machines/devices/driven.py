"""What points, barriers, spans and span locks share: a motor, and contacts at both ends."""

from __future__ import annotations

from typing import Generic, Literal, TypeVar

from machines.devices.detector import BETWEEN, Detector
from machines.devices.plant import Apparatus, Plant
from machines.logic.device import S
from machines.logic.guards import Guard, guard
from stations.kinds import DrivenSpec

E = TypeVar("E", bound=str)


class Driven(Apparatus[S], Generic[S, E]):
    """A device that a motor moves between two `ends`, which `E` lists. The field gives every
    such device a motor."""

    spec: DrivenSpec
    ends: tuple[E, E]
    # For each end, the states in which the motor runs toward it.
    drives: tuple[tuple[S, ...], tuple[S, ...]]

    def __init__(self, plant: Plant, id: str) -> None:
        super().__init__(plant, id)
        # A detector starts in the first state that it is given.
        ends = sorted(self.ends, key=lambda end: end != self.table.initial)
        says: dict[E | Literal["between"], str] = {end: f"is {end}" for end in ends}
        says[BETWEEN] = "is not detected"
        self.position = Detector(self, "position", says)

    @property
    def drive(self) -> int:
        """-1 toward the first end, 1 toward the second, or 0."""
        back, forward = self.drives
        return -1 if self.state in back else 1 if self.state in forward else 0

    @property
    def running_time(self) -> int:
        """From one end to the other."""
        return self.spec.time

    @guard
    def lies(self, position: E) -> Guard:
        """It is detected in that position."""
        return self.position.at(position)

    def alarm(self) -> tuple[int, str] | None:
        text = f"{self.id} has not finished {self.shown}"
        return (2 * self.running_time, text) if self.drive else None
