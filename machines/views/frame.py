"""The frame as a signaller sees it: where each lever stands, and where it is free to go."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

from machines.devices.signal import Signal
from machines.logic.device import Device
from machines.logic.guards import Guard, Is
from machines.logic.orders import Order, guards_of
from machines.routes import levers
from machines.routes.lever_machines import SignalLever
from machines.routes.route import Route
from machines.shift.words import plain_words
from machines.views.types import LeverStanding, LeverView
from stations.lever_positions import UPRIGHT, positions, travel
from stations.model import Lever

if TYPE_CHECKING:
    from machines.shift.shift import Shift


def lever_for(shift: Shift, command: str) -> tuple[int, str]:
    """The lever and the position that give a command, or 0."""
    station, (first, *rest) = shift.station, plain_words(command) or [""]
    id, action = station.find(first), "-".join(rest)
    for number, lever in station.levers.items():
        if not id and first in ("lever", "throw") and rest[:1] == [str(number)]:
            return number, "-".join(rest[1:])
        if id in lever.works and action in positions(station, lever):
            return number, action
    return 0, ""


def by_hand(shift: Shift, text: str, command: str) -> tuple[str, str, int, str]:
    """Advice, its command, and that one's lever and position. A key moves only its own lever, so
    where a spent one is in the way, the advice is to put that back first."""
    number, position = lever_for(shift, command)
    if not number and command.endswith(" stop"):
        number, position = _putting_back(shift, command.removesuffix(" stop"))
    frame = shift.station.levers
    if number and (spent := levers.in_the_way(shift.manager, frame[number], position)):
        normal = positions(shift.station, frame[spent])[0]
        text = f"{text} Lever {spent} is still pulled: put it back first.".strip()
        return text, f"lever {spent} {normal}", spent, normal
    return text, command, number, position


def _putting_back(shift: Shift, signal: str) -> tuple[int, str]:
    """A lever with sides has no position called stop: it goes upright from the signal's side."""
    for number, lever in shift.station.levers.items():
        if lever.sides and signal in lever.sides.get(levers.position(shift.manager, lever), ()):
            return number, UPRIGHT
    return 0, ""


class LeverStates:
    """A lever is tried again only when a machine that its last answer rested on has moved."""

    def __init__(self, shift: Shift) -> None:
        self.shift = shift
        self._start()

    def _start(self) -> None:
        self._plant = self.shift.plant
        self._devices = [*self._plant.ordered, *self.shift.manager.frame.ordered]
        self._states: list[str] = []
        self._fleeted = dict(self.shift.manager.fleeted)
        self._view: dict[str, LeverView] = {}
        self._rests_on: dict[int, set[Device]] = {}
        self._reads: dict[Guard, list[Device]] = {}
        self._own = {n: set(self._steering(each)) for n, each in self.shift.station.levers.items()}

    def view(self) -> dict[str, LeverView]:
        """By lever number. The same object is returned for as long as no machine has moved."""
        if self._plant is not self.shift.plant:
            self._start()
        states = [device.state for device in self._devices]
        if self._fleeted != self.shift.manager.fleeted:
            self._fleeted, self._states, self._rests_on = dict(self.shift.manager.fleeted), [], {}
        if states != self._states:
            moved = self._moved()
            self._states, self._view = states, dict(self._view)
            for number, lever in self.shift.station.levers.items():
                if number not in self._rests_on or not moved.isdisjoint(self._rests_on[number]):
                    self._view[str(number)] = self._try(lever)
        return self._view

    def glance(self) -> dict[str, LeverView]:
        """Each lever where it now stands, but only as free as at the last `view`. It tries no
        guard. The plant must be the same."""
        moved, found = self._moved(), dict(self._view)
        for number, lever in self.shift.station.levers.items():
            if not moved.isdisjoint(self._own[number]):
                found[str(number)] = {**found[str(number)], **self._standing(lever)}
        return found

    def _moved(self) -> set[Device]:
        pairs = zip(self._devices, self._states, strict=False)
        return {device for device, state in pairs if device.state != state}

    def _standing(self, lever: Lever) -> LeverStanding:
        manager = self.shift.manager
        lamp, in_step = levers.detected(manager, lever) if lever.works else (None, True)
        return {
            "position": levers.position(manager, lever),
            "device": lamp.id if lamp else "",
            "detected": lamp.shown if lamp else "",
            "in_step": in_step,
            "collar": any(self._plant.devices[f"{id}/collar"].state == "on" for id in lever.works),
        }

    def _steering(self, lever: Lever) -> Iterator[Device]:
        """What decides where a lever stands, and which order a throw would give, but points."""
        devices = self._plant.devices
        if own := self.shift.manager.frame.levers.get(lever.number):
            yield own
        for id in lever.works:
            yield from (device := devices[id], devices[f"{id}/collar"])
            for route in self._plant.routes_using(id) if isinstance(device, Signal) else ():
                yield route
                yield route.passage

    def _choosing(self, lever: Lever, every: bool) -> Iterator[Device]:
        """The points that choose a signal lever's route. A route that they do not lie for cannot
        be had until the first wrong one moves, so the others need no watching."""
        for route in (route for id in lever.works for route in self._plant.routes_from(id)):
            sent = route.own_points_sent
            wrong = None if every else next((each for each in sent if not each.holds()), None)
            for guard in sent if wrong is None else (wrong,):
                yield from (leaf.device for leaf in guard.leaves())

    def _try(self, lever: Lever) -> LeverView:
        manager, standing = self.shift.manager, self._standing(lever)
        choices, now = positions(manager.station, lever), standing["position"]
        rests_on = self._rests_on[lever.number] = set(self._own[lever.number])
        # A button springs back, so its one position is always a move.
        moves = [each for each in choices if each != now or len(choices) == 1]
        free, every = [], False
        for wanted in moves:
            order = levers.move(manager, lever, wanted)
            # A signal that a passing route clears may be pulled for the nearest route.
            every |= not (order.steps or order.impossible or wanted == choices[0])
            idle = wanted == "halt" and not order.steps
            if self._allowed(order, rests_on) and not idle and self._unlocked(lever, wanted):
                free.append(wanted)
        rests_on.update(self._choosing(lever, every))
        if choices and now != choices[0] and now != "halt":
            usual = [choices[0]]
        else:
            usual = moves if lever.sides or now == "halt" or "shunt" in moves else moves[:1]
        order_met = travel(manager.station, lever)
        at = order_met.index(now) if now in order_met else 0
        above, below = order_met[:at][::-1], order_met[at + 1 :]
        return {
            **standing,
            "free": free,
            "throw": _first_free(usual, free),
            "up": _first_free(above if choices[1:] else moves, free),
            "down": _first_free(below if choices[1:] else moves, free),
        }

    def _unlocked(self, lever: Lever, wanted: str) -> bool:
        """Whether the other levers let it go there."""
        own = self.shift.manager.frame.levers.get(lever.number)
        if isinstance(own, SignalLever) and own.route:
            return wanted == own.table.initial
        _, locking = levers.lever_move(self.shift.manager, lever, wanted)
        return locking is None or self._holds([locking], self._rests_on[lever.number])

    def _allowed(self, order: Order, rests_on: set[Device]) -> bool:
        if order.impossible:
            return False
        for device, trigger in order.steps:
            rests_on.add(device)
            # No route clears unless it is safe, and that guard costs far less to build.
            clears = isinstance(device, Route) and trigger == "clear"
            if clears and not self._holds([cast(Route, device).safe()], rests_on):
                return False
            if not self._holds(guards_of(device, trigger), rests_on):
                return False
        return True

    def _holds(self, guards: list[Guard], rests_on: set[Device]) -> bool:
        """Whether any of them does. The machines that could change the answer are noted."""
        awaited: list[Is] = []
        holding = next((guard for guard in guards if guard.holds_or_awaits(awaited)), None)
        if holding is None:
            rests_on.update(leaf.device for leaf in awaited)
            return False
        if holding not in self._reads:
            self._reads[holding] = holding.reads()
        rests_on.update(self._reads[holding])
        return True


def _first_free(choices: list[str], free: list[str]) -> str:
    """With none free, the one whose refusal will say most."""
    found = [each for each in choices if each in free]
    return next(iter(found or [each for each in choices if each != "halt"]), "")
