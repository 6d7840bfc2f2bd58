"""The interlocking: all of a station's machines, and the loop that brings them to rest.

Its boundary is narrow. The outside tells it things through `detect`, and learns from
`take_changes` which machines' outputs to look at. It never sees a train.
"""

from __future__ import annotations

import heapq
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from machines.logic.alarms import AlarmBoard
from machines.logic.clock import Clock
from machines.logic.device import Device
from machines.logic.guards import ALWAYS, Guard, all_of, any_of
from machines.logic.journal import Journal
from stations.conditions import Condition, Test
from stations.model import Station

if TYPE_CHECKING:
    from machines.routes.route import Route

D = TypeVar("D", bound=Device)
# No machine moves more than a few times for one input; this many means a loop.
MOVES_PER_DEVICE = 50
WATCHDOG = "interlocking"


class Interlocking:
    """Empty at first: `assembly.assemble` fills it from the station."""

    def __init__(self, station: Station, clock: Clock) -> None:
        self.station, self.clock = station, clock
        self.journal = Journal(clock)
        self.alarms = AlarmBoard(clock, self.journal)
        self.devices: dict[str, Device] = {}
        self.routes: dict[str, Route] = {}
        self.ordered: list[Device] = []
        self._waiting: list[int] = []
        self._queued: set[int] = set()
        self._before: dict[Device, str] = {}
        self._changes: list[Device] = []
        # For each machine, when a timer of no length last ran out, and how often it did then.
        # A person may repeat a move without end, so each command clears this.
        self.instant_timers: dict[Device, tuple[int, int]] = {}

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

    def watch_afresh(self) -> None:
        """For a plant that has been put back to an earlier moment. Nothing moves."""
        for device in self.ordered:
            device.watchers.clear()
        for device in self.ordered:
            device.enabled()

    def detect(self, id: str, report: str) -> None:
        """An input from the field."""
        if self.devices[id].fire(report):
            self.settle()

    def take_changes(self) -> list[Device]:
        changes, self._changes = self._changes, []
        return changes

    def moved(self, device: Device, before: str) -> None:
        self._before.setdefault(device, before)
        self._wake(device.order)
        for leaf in [leaf for leaf in device.watchers if device.state in leaf.states]:
            for order in device.watchers.pop(leaf):
                self._wake(order)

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
                elif self.devices[f"{WATCHDOG}/watchdog"].fire("tripped"):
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
            self.devices[f"{WATCHDOG}/watchdog"].fire("tripped")

    def _publish(self) -> None:
        """Only where each machine came to rest is news, not the steps on the way."""
        before, self._before = self._before, {}
        for device, state in before.items():
            if device.state == state:
                continue
            self._changes.append(device)
            old = device.table.shown[state]
            if device.owner is None and old != device.shown:
                self.journal.change(device.id, old, device.shown, f"{device.title} {device.shown}")
            self.alarms.review(device)

    # Conditions that many kinds of device share.

    def powered(self, id: str) -> Guard:
        supplies = self.station.devices[id]["supply"] or self.station.options["power"]
        return any_of(self.devices[supply].at("on") for supply in supplies) if supplies else ALWAYS

    def uncollared(self, id: str) -> Guard:
        return self.devices[f"{id}/collar"].at("off")

    @cached_property
    def signals_released(self) -> Guard:
        """No key is out, and the logic has always come to rest."""
        keys = all_of(self.devices[spec.id].at("in") for spec in self.station.of_kind("key"))
        return keys & self.devices[f"{WATCHDOG}/watchdog"].at("sound")

    def rule(self, id: str, action: str) -> Guard:
        condition = self.station.rules.get((id, action))
        return ALWAYS if condition is None else self.condition(condition)

    def condition(self, condition: Condition) -> Guard:
        if isinstance(condition, Test):
            guard = self.devices[condition.id].showing(condition.state)
            return guard if condition.wanted else ~guard
        join = all_of if condition.word == "and" else any_of
        return join(self.condition(part) for part in condition.parts)

    @cached_property
    def users(self) -> dict[str, list[Route]]:
        """For each point, span, crossing and signal, the routes that lock or clear it."""
        users: dict[str, list[Route]] = {}
        for route in self.routes.values():
            row = route.row
            for id in (*row.settings, *row.spans, *row.crossings, row.entry, *row.via):
                users.setdefault(id, []).append(route)
        return users

    @cached_property
    def arrivals(self) -> dict[str, list[Route]]:
        """For each signal, the routes that end at its post."""
        arrivals: dict[str, list[Route]] = {}
        for route in self.routes.values():
            for id in route.row.ways[-1].signals:
                arrivals.setdefault(id, []).append(route)
        return arrivals

    def unrouted(self, id: str) -> Guard:
        """No route holds this point, span or crossing."""
        return all_of(route.past(route.row.step_of(id)) for route in self.users.get(id, ()))
