"""Work the real plant, by ordinary commands, until a guard holds.

It reasons backward through the same tables as the proof. It may fail where there is a way, but
what it does reach has really happened.
"""

from __future__ import annotations

from collections.abc import Callable
from math import ceil, inf
from random import Random

from machines.devices.detector import BETWEEN, Detector
from machines.devices.hand_worked import Collar
from machines.devices.plant import Apparatus
from machines.devices.section import Section
from machines.logic.device import Device
from machines.logic.guards import NEVER, All, Compound, Guard, Is, all_of, any_of
from machines.logic.table import AUTO, COMMAND, TIMER, Row
from machines.routes.interlocking import Interlocking
from machines.routes.route import Route
from machines.shift.shift import Shift
from stations.kinds import KINDS
from stations.units import HOUR, SECOND

_TRIES = 400  # rows, for one goal
_PASSES = 3  # over the parts of a goal, as reaching one may undo another
_CHOICES = 4
_REPORTS = {
    "shunted": "occupy {}",
    "shaded": "occupy {}",
    "lit": "vacate {}",
    "failed": "fail {}",
    "whole": "repair {}",
    BETWEEN: "fail {} undetected",
}


def moved_to(plant: Interlocking, guard: Guard) -> Guard:
    """The same guard over another plant of the same station."""
    if isinstance(guard, Is):
        return plant.devices[guard.device.id].among(guard.states)
    assert isinstance(guard, Compound)
    return (all_of if isinstance(guard, All) else any_of)(moved_to(plant, p) for p in guard.parts)


def command_for(device: Device, trigger: str) -> str | None:
    """The command that fires a trigger. The emergency release has none: it rests on a person."""
    if not isinstance(device, Apparatus):
        return None
    station, id = device.plant.station, (device.owner or device).id
    if isinstance(device, Route):
        if trigger == "authorise":
            return f"authorise {device.row.entry}"
        verb = {"set": "route", "clear": "route", "cancel": "cancel"}.get(trigger)
        return verb and f"{verb} {device.id}"
    if isinstance(device, Collar):
        return f"collar {id} {trigger}"
    known = id in station.devices and trigger in KINDS[station.kind_of(id)].actions
    return f"{id} {trigger}" if known else None


class Planner:
    """Works a shift toward a goal and keeps the steps. With no `random`, the nearest way first.
    With `authorises`, it may give an authority to pass at stop."""

    def __init__(
        self, shift: Shift, random: Random | None = None, authorises: bool = False
    ) -> None:
        self.shift, self.random = shift, random
        # Waiting does what vouching does, and with trains about too.
        self._barred = {"vouch"} if authorises else {"vouch", "authorise"}
        self.steps: list[str] = []
        self._working: list[Device] = []
        self._tries = 0

    def send(self, command: str) -> bool:
        done = self.shift.execute(command).ok
        if done:
            self.steps.append(command)
        return done

    def wait_for(self, done: Callable[[], bool], limit: int = HOUR) -> None:
        """Wait until `done`, rounded up to whole seconds as a person would write it."""
        shift, start = self.shift, self.shift.now
        shift.run_until(start + limit, done)
        if seconds := ceil((shift.now - start) / SECOND):
            shift.advance(start + seconds * SECOND)
            self.steps.append(f"wait {seconds}s")

    def reach(self, *goals: Guard) -> bool:
        self._tries = _TRIES
        return self._all(list(goals))

    def _all(self, goals: list[Guard]) -> bool:
        for _ in range(_PASSES):
            before = len(self.steps)
            for goal in goals:
                self._achieve(goal)
            if all(goal.holds() for goal in goals):
                return True
            if len(self.steps) == before:
                break
        return False

    def _achieve(self, goal: Guard) -> bool:
        if goal.holds() or self._tries <= 0:
            return goal.holds()
        if isinstance(goal, Is):
            if goal.device in self._working:
                return False
            self._working.append(goal.device)
            self._move(goal)
            self._working.pop()
            return goal.holds()
        assert isinstance(goal, Compound)
        parts = list(goal.parts)
        if self.random:
            self.random.shuffle(parts)
        if isinstance(goal, All):
            return self._all(parts)
        parts.sort(key=lambda part: sum(1 for _ in part.unmet()))
        return any(self._achieve(part) or goal.holds() for part in parts[:_CHOICES])

    def _move(self, goal: Is) -> None:
        device = goal.device
        distance = _distances(goal, self._usable)
        tried: set[tuple[str, Row]] = set()
        while not goal.holds() and self._tries > 0:
            state = device.state
            rows = [
                row
                for row in device.table.rows
                if state in row.sources and row.dest in distance and (state, row) not in tried
                if distance[row.dest] <= distance.get(state, inf) and self._usable(device, row)
            ]
            if not rows:
                return
            if self.random:
                self.random.shuffle(rows)
            row = min(rows, key=lambda row: distance[row.dest])
            tried.add((state, row))
            self._tries -= 1
            self.take(device, row)

    def take(self, device: Device, row: Row) -> None:
        state = device.state
        if row.cause == COMMAND:
            if row.trigger == "authorise":
                # It is never refused, and locks whichever route the points lie for.
                self._achieve(device.guard_of(row))
            if (command := command_for(device, row.trigger)) and not self.send(command):
                for each, trigger in self.shift.order(command).steps:
                    rows = each.table.choices.get((trigger, each.state), [])
                    self._achieve(any_of(each.guard_of(choice) for choice in rows))
                self.send(command)
        elif row.cause == AUTO:
            self._achieve(device.guard_of(row) | ~device.among([state]))
        elif row.cause == TIMER:
            self.wait_for(lambda: device.state != state, device.delay(row.trigger))
        else:
            self._report(device, row)

    def _report(self, device: Device, row: Row) -> None:
        field, id = self.shift.field, (device.owner or device).id
        if isinstance(device, Detector) and isinstance(device.owner, Section):
            return  # Only a real train gives a circuit a direction.
        if command := _REPORTS.get(row.trigger):
            self.send(command.format(id))
            return
        if id in field.faults.present:
            self.send(f"repair {id}")
        if (circuit := field.circuits.get(id)) and circuit.forced:
            self.send(f"vacate {id}")
        if (motor := field.motors.get(id)) and motor.rate:
            self.wait_for(lambda: not motor.rate)

    def _usable(self, device: Device, row: Row) -> bool:
        if row.cause == COMMAND and command_for(device, row.trigger) is None:
            return False
        return row.trigger not in self._barred and device.guard_of(row) is not NEVER


def _distances(goal: Is, usable: Callable[[Device, Row], bool]) -> dict[str, int]:
    """How many rows lie between each state and the goal."""
    table = goal.device.table
    distance = {state: 0 for state in table.states if state in goal.states}
    queue = list(distance)
    for state in queue:
        for row in table.rows:
            if row.dest == state and usable(goal.device, row):
                fresh = [source for source in row.sources if source not in distance]
                distance.update(dict.fromkeys(fresh, distance[state] + 1))
                queue += fresh
    return distance
