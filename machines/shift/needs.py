"""Work out the commands that a waiting train or vessel needs from the signaller.

Nothing is scripted. A goal is a command; each unmet condition of its guards names a device, and
that device's table says which command would put it right, which is a goal in its turn.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from machines.devices.signal import Signal
from machines.logic.device import Device
from machines.logic.guards import Guard, Is
from machines.logic.orders import guards_of
from machines.routes.route import CANCELLABLE, Route
from machines.shift.words import Invalid
from stations.kinds import KINDS

if TYPE_CHECKING:
    from machines.shift.shift import Shift

_DEEPEST = 8


@dataclass(eq=False)
class Need:
    """`commands` are all that it still takes; of those, `ready` would be accepted now."""

    text: str
    # The train or vessel that has it, and the time against which its urgency is judged.
    subject: str = ""
    due: int = 0
    commands: list[str] = field(default_factory=list)
    ready: list[str] = field(default_factory=list)
    waits: list[str] = field(default_factory=list)
    # Serving it would take from another what it has been given.
    queued: bool = False
    # What its commands move, and the guards that they must pass.
    moves: set[Device] = field(default_factory=set)
    guards: list[Guard] = field(default_factory=list)

    @property
    def command(self) -> str:
        """The step to take now, if there is one. A repair takes nothing from anyone, and what
        seems to be in the way may be the fault itself, as with a dead track circuit."""
        steps = (each for each in self.ready if not self.queued or each.startswith("repair "))
        return next(steps, "")

    def upsets(self, other: Need) -> bool:
        """Whether serving it would move anything that the other rests on."""
        read = (device for guard in other.guards for device in guard.reads())
        return not self.moves.isdisjoint(other.moves) or not self.moves.isdisjoint(read)


class Steps:
    """`promised` are the signals that something is relying on, which no step may put back."""

    def __init__(self, shift: Shift, promised: set[str]) -> None:
        self.shift, self.promised = shift, promised

    def pursue(self, need: Need, command: str, depth: int = 0) -> None:
        """Add a command to a need, with all that must be done before it."""
        if command in need.commands or depth > _DEEPEST:
            return
        try:
            order = self.shift.order(command)
        except Invalid:
            return
        need.commands.append(command)
        blocked = bool(order.impossible)
        for device, trigger in order.steps:
            guards = guards_of(device, trigger)
            need.moves.add(device)
            need.guards += guards
            if not guards:
                blocked = need.queued = True
                need.waits.append(device.describe())
            elif not any(guard.holds() for guard in guards):
                blocked = True
                for leaf in guards[-1].unmet():
                    self.remedy(need, leaf, depth + 1)
        if not blocked:
            need.ready.append(command)

    def remedy(self, need: Need, leaf: Is, depth: int = 0) -> None:
        """Add what would make a condition true."""
        device = leaf.device
        if (id := device.blames()[0]) in self.shift.field.faults.present:
            if f"repair {id}" not in need.commands:
                need.text += f" {id} has failed."
            self.pursue(need, f"repair {id}", depth)
            return
        command, relied_on = self._command_for(leaf)
        if relied_on:
            need.queued = True
        if command and not relied_on:
            self.pursue(need, command, depth)
        else:
            need.waits.append(device.describe())

    def _command_for(self, leaf: Is) -> tuple[str, bool]:
        """What would bring a device to a wanted state; and whether another needs it as it is."""
        device = leaf.device
        if isinstance(device, Route):
            if device.state in CANCELLABLE:
                return f"cancel {device.row.entry}", device.row.entry in self.promised
            return "", device.shown == "occupied"
        spec = self.shift.station.devices.get(device.id)
        if spec is None:
            # A collar is somebody's reminder, and only they know when it may come off.
            return "", device.id.endswith("/collar")
        if spec.kind == "section":
            return "", True
        for action in KINDS[spec.kind].actions:
            if not leaf.states.isdisjoint(device.table.met.get(action, ())):
                is_signal = isinstance(device, Signal) or spec.kind == "canal-signal"
                command = "" if device.satisfied(action) else f"{device.id} {action}"
                return command, is_signal and device.id in self.promised
        return "", False
