"""An order: the triggers that one command fires, all of them or none."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from machines.logic.device import Device
from machines.logic.guards import Guard

_MOST_REASONS = 8


def guards_of(device: Device, trigger: str) -> list[Guard]:
    """A command is accepted if any of these holds."""
    rows = device.table.choices.get((trigger, device.state), ())
    return [device.guard_of(row) for row in rows]


@dataclass(frozen=True)
class Refusal:
    reason: str
    blocked_by: tuple[str, ...] = ()


@dataclass
class Order:
    """`failure` opens the refusal, as "A cannot clear". `impossible` refuses it outright,
    and `blocked_by` then names the devices to blame."""

    failure: str
    steps: list[tuple[Device, str]] = field(default_factory=list)
    impossible: str = ""
    blocked_by: tuple[str, ...] = ()
    # In a frame whose levers lock each other, the moves of those, which come before the steps.
    lever_moves: list[Callable[[], object]] = field(default_factory=list)
    # Bookkeeping that follows the steps. It never changes a machine's state.
    effects: list[Callable[[], object]] = field(default_factory=list)
    # For whoever gives it: why it changed nothing, should it not.
    needless: str = ""

    def add(self, device: Device, trigger: str) -> Order:
        if not device.satisfied(trigger) and (device, trigger) not in self.steps:
            self.steps.append((device, trigger))
        return self

    def allowed(self) -> bool:
        return not self.impossible and all(device.choose(trigger) for device, trigger in self.steps)

    def refusal(self) -> Refusal | None:
        if self.allowed():
            return None
        if self.impossible:
            return Refusal(f"Refused: {self.failure}: {self.impossible}", self.blocked_by)
        found = [each for device, trigger in self.steps for each in device.obstacles(trigger)]
        reasons = list(dict.fromkeys(device.describe() for device in found))
        if len(reasons) > _MOST_REASONS:
            reasons[_MOST_REASONS:] = [f"and {len(reasons) - _MOST_REASONS} more"]
        blocked_by = dict.fromkeys(id for device in found for id in device.blames())
        return Refusal(f"Refused: {self.failure}: {'; '.join(reasons)}", tuple(blocked_by))

    def carry_out(self) -> None:
        """Unless it is refused."""
        if self.allowed():
            self.fire()

    def fire(self) -> None:
        """For an order that has just met no refusal. Each trigger meets its own guard again as
        it is fired, so no safety rests on that."""
        for move in self.lever_moves:
            move()
        for device, trigger in self.steps:
            device.fire(trigger)
        for effect in self.effects:
            effect()
        if self.steps:
            self.steps[0][0].plant.settle()
