"""Machines whose guards read one another, and the loop that brings them to rest."""

from __future__ import annotations

import heapq
from typing import Literal, TypeVar

from machines.logic.alarms import AlarmBoard
from machines.logic.checkpoint import CheckpointError, Data
from machines.logic.clock import Clock, saved
from machines.logic.device import DETECTION, Device, StateMachine
from machines.logic.journal import Event, Journal
from machines.logic.table import Table, reported

D = TypeVar("D", bound=Device)
# No machine moves more than a few times for one input; this many means a loop.
MOVES_PER_DEVICE = 50
WATCHDOG = "interlocking"
WatchdogState = Literal["sound", "tripped"]


class Watchdog(StateMachine[WatchdogState]):
    """Trips for good if the machines will not come to rest, which holds every signal at stop."""

    table = Table("sound", reported("tripped", "sound", "tripped"), states=WatchdogState)
    rank = DETECTION

    def __init__(self, plant: Network) -> None:
        super().__init__(plant, f"{WATCHDOG}/watchdog", self)

    @property
    def title(self) -> str:
        return WATCHDOG

    def describe(self) -> str:
        return "the logic did not come to rest, so all signals are held at stop"

    def blames(self) -> list[str]:
        return [WATCHDOG]

    def alarm(self) -> tuple[int, str] | None:
        return (0, self.describe()) if self.state == "tripped" else None


class Network:
    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.journal = Journal(clock)
        self.alarms = AlarmBoard(clock, self.journal)
        self.devices: dict[str, Device] = {}
        self.ordered: list[Device] = []
        # How often any machine has changed its state.
        self.moves = 0
        self._waiting: list[int] = []
        self._queued: set[int] = set()
        self._before: dict[Device, str] = {}
        self._changes: list[Device] = []
        # For each machine, when a timer of no length last ran out, and how often it did then.
        # A person may repeat a move without end, so each command clears this.
        self.instant_timers: dict[Device, tuple[int, int]] = {}
        self.watchdog = Watchdog(self)

    def add(self, device: Device) -> None:
        self.devices[device.id] = device

    def get(self, id: str, kind: type[D]) -> D:
        device = self.devices[id]
        assert isinstance(device, kind), id
        return device

    def start(self) -> None:
        """Let every machine find its first state. That is not news, so none of it is logged."""
        self.ordered = sorted(self.devices.values(), key=lambda device: device.rank)
        for order, device in enumerate(self.ordered):
            device.order = order
            self._wake(order)
        self.settle()
        self.journal.take()

    def save(self) -> Data:
        """Only the machines that have ever moved are listed."""
        moved = (d for d in self.ordered if d.since or d.due or d.state != d.table.initial)
        instant = self.instant_timers.items()
        return {
            "machines": {d.id: [d.state, d.since, saved(d.due)] for d in moved},
            "restless": [self.ordered[order].id for order in sorted(self._waiting)],
            "changes": [device.id for device in self._changes],
            "instant-timers": {d.id: n for d, (time, n) in instant if time == self.clock.now},
            "alarms": self.alarms.save(),
            "events": [list(event) for event in self.journal.fresh],
        }

    def load(self, data: Data) -> None:
        machines = data["machines"]
        if unknown := sorted(machines.keys() - self.devices.keys()):
            raise CheckpointError(f"the station has no {unknown[0]}")
        for device in self.ordered:
            device.load(*machines.get(device.id) or (device.table.initial, 0, None))
            device.watchers.clear()
        self._changes = [self.devices[id] for id in data["changes"]]
        instant = data["instant-timers"].items()
        self.instant_timers = {self.devices[id]: (self.clock.now, n) for id, n in instant}
        self.alarms.load(data["alarms"], self.devices)
        self.journal.fresh = [Event(*event) for event in data["events"]]
        self._waiting, self._queued, self._before = [], set(), {}
        restless = [self.devices[id] for id in data["restless"]]
        # A guard may have changed since the checkpoint was written. Its machine must not wait.
        for device in self.ordered:
            if device not in restless and device.enabled():
                self._wake(device.order)
        if self._waiting:
            self.settle()
        for device in restless:
            self._wake(device.order)

    def detect(self, id: str, report: str) -> None:
        """An input from the field."""
        if self.devices[id].fire(report):
            self.settle()

    def take_changes(self) -> list[Device]:
        changes, self._changes = self._changes, []
        return changes

    def moved(self, device: Device, before: str) -> None:
        self.moves += 1
        self._before.setdefault(device, before)
        self._wake(device.order)
        state, watchers = device.state, device.watchers
        for leaf in tuple(watchers):
            if state in leaf.states:
                for watcher in watchers.pop(leaf):
                    if leaf in watcher.awaited:
                        self._wake(watcher.order)

    def _wake(self, order: int) -> None:
        if order not in self._queued:
            self._queued.add(order)
            heapq.heappush(self._waiting, order)

    def settle(self) -> None:
        """Take automatic transitions, earliest in the fixed order first, until none is enabled."""
        moves: dict[Device, int] = {}
        while self._waiting:
            order = heapq.heappop(self._waiting)
            self._queued.remove(order)
            device = self.ordered[order]
            if row := device.enabled():
                moves[device] = moves.get(device, 0) + 1
                if moves[device] <= MOVES_PER_DEVICE:
                    device.fire(row.trigger)
                elif self.watchdog.fire("tripped"):
                    # The machine that loops may itself be a signal, which must now fall to stop.
                    moves.clear()
                    self._wake(order)
        # One that was passed over watches nothing, so it is looked at with the next input.
        for device, count in moves.items():
            if count > MOVES_PER_DEVICE:
                self._wake(device.order)
        self._publish()

    def timed_out_at_once(self, device: Device) -> None:
        """A loop through a timer of no length would stop the clock, unseen by `settle`."""
        time, count = self.instant_timers.get(device, (0, 0))
        count = count + 1 if time == self.clock.now else 1
        self.instant_timers[device] = self.clock.now, count
        if count > MOVES_PER_DEVICE:
            self.watchdog.fire("tripped")

    def _publish(self) -> None:
        """Only where each machine came to rest is news, not the steps on the way."""
        before, self._before = self._before, {}
        for device, state in before.items():
            if device.state == state:
                continue
            self._changes.append(device)
            if device.owner is None and (old := device.table.shown[state]) != (new := device.shown):
                self.journal.change(device.id, old, new, f"{device.title} {new}")
            self.alarms.review(device)
