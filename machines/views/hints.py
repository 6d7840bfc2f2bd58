"""What is waiting, and the next step toward serving it.

Nothing is scripted. A goal is a command; each unmet condition of its guards names a device, and
that device's table says which command would put it right, which is a goal in its turn.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from machines.devices.signal import Signal
from machines.dispatch.deadlock_check import DeadlockCheck
from machines.dispatch.routes_ahead import look_ahead
from machines.field.train import STOPPED, Train
from machines.field.water import COMING, LEAVING, WAITING, Vessel
from machines.logic.guards import NEVER, Is
from machines.routes.route import CANCELLABLE, Route
from machines.shift.words import Invalid
from machines.views.frame import by_hand, guards_of
from machines.views.routing import signal_against, signals_ahead
from machines.views.types import HintView
from stations.kinds import KINDS, CrossingSpec
from stations.table.route import SHUNT
from stations.units import SECOND, show_clock

if TYPE_CHECKING:
    from machines.shift.shift import Shift

_NOTICE = 45 * SECOND  # before its time, from which a train needs its route
_SOON = 90 * SECOND  # within which a train is worth keeping a route for
_DEEPEST = 8


@dataclass
class Need:
    """`commands` are all that it still takes; of those, `ready` would be accepted now."""

    text: str
    commands: list[str] = field(default_factory=list)
    ready: list[str] = field(default_factory=list)
    waits: list[str] = field(default_factory=list)
    # Serving it would take from another what it has been given.
    queued: bool = False


def hint(shift: Shift) -> HintView:
    adviser = _Adviser(shift)
    needs = [need for need in adviser.needs() if need]
    pressing = [need for need in needs if need.commands and not need.queued]
    if not needs:
        pressing = list(adviser.roads())
    # The nearest to being served comes first, so that two needs never undo each other's work.
    need = min(pressing, key=_effort, default=None)
    need = need or min(needs, key=lambda need: need.queued, default=None) or adviser.quiet()
    command = next(iter(need.ready), "") if not need.queued else ""
    text, command, lever, position = by_hand(shift, need.text, command)
    wait = "" if command else next(iter(need.waits), "")
    return {
        "text": text,
        "command": command,
        "lever": lever,
        "position": position,
        "wait": wait,
    }


def _effort(need: Need) -> tuple[int, bool]:
    return len(need.commands), not need.ready


class _Adviser:
    def __init__(self, shift: Shift) -> None:
        self.shift, self.station, self.plant = shift, shift.station, shift.plant
        self.trains = [train for train in shift.field.railway.trains.values() if train.ways]
        self.vessels = [each for each in shift.field.vessels.values() if each.stage != LEAVING]
        # Signals that something is relying on, which no hint may put back.
        self.promised = {vessel.water.spec.sides[vessel.side] for vessel in self.vessels}
        for train in self.trains:
            for post in signals_ahead(shift, train):
                self.promised.update(post)
                # What lies beyond a signal at stop has not been given to this train.
                if not self._set_at(post):
                    break

    def _set_at(self, post: Iterable[str]) -> bool:
        routes = (route for id in post for route in self.plant.routes_using(id))
        return any(route.state != "free" for route in routes)

    def needs(self) -> Iterator[Need | None]:
        yield from (self._vessel(vessel) for vessel in self.vessels)
        yield from (self._train(train) for train in self.trains)

    def roads(self) -> Iterator[Need]:
        for spec in self.station.specs(CrossingSpec):
            need = Need("The road is still shut.")
            for id in () if spec.automatic else spec.barriers:
                if not self.plant.devices[id].satisfied("up"):
                    self._pursue(need, f"{id} up")
            in_readiness = self._train_soon and any(c.startswith("cancel") for c in need.commands)
            if need.commands and not self.shift.dispatcher.on and not in_readiness:
                yield need

    @cached_property
    def _train_soon(self) -> bool:
        traffic, limit = self.shift.field.traffic, self.shift.now + _SOON
        due = traffic.due.items()
        return any(traffic.services[each].train and call.time <= limit for each, call in due)

    def quiet(self) -> Need:
        traffic = self.shift.field.traffic
        due = min(traffic.due.items(), key=lambda each: each[1].time, default=None)
        if due is None:
            return Need(
                "Nothing is waiting." if traffic.on else "Nothing is waiting. Traffic is off."
            )
        service, time = traffic.services[due[0]], self.station.options.start + due[1].time
        what = "train" if service.train else "vessel"
        return Need(f"A {what} is due from {service.origin} at {show_clock(time)}.")

    def _vessel(self, vessel: Vessel) -> Need | None:
        signal = self.plant.devices[vessel.water.spec.sides[vessel.side]]
        if vessel.wrecked:
            return self._wreck("vessel", vessel.id)
        if self.station.kind_of(signal.id) != "canal-signal":
            return None
        if vessel.stage not in (COMING, WAITING) or signal.state == "free":
            return Need(f"{vessel.id} has free passage.")
        if vessel.height < vessel.water.span.clearance_seated - vessel.water.level:
            return None
        need = Need(f"{vessel.id} {_nearing(vessel.state)} {signal.id}.")
        if not self.shift.dispatcher.on:
            self._pursue(need, f"{signal.id} free")
        return need

    def _train(self, train: Train) -> Need | None:
        crew, driver = self.shift.field.traffic.crews.get(train), train.driver
        if train.wrecked:
            return self._wreck("train", train.id)
        if not train.engine or (crew and crew.finished and train.state == STOPPED):
            return None
        ahead = look_ahead(self.plant, train)
        if unlocked := next((route for route in ahead.routes if route.state != "locked"), None):
            return self._finish_setting(train, unlocked)
        last = ahead.ways[-1]
        signals = self.shift.field.railway.stop_signals[last]
        calling = not driver.calls_at.isdisjoint(ahead.ways)
        early = crew and (crew.arrived or crew.leaves_at > self.shift.now + _NOTICE)
        if not signals or calling or early or driver.held or ahead.queued:
            if train.state != STOPPED:
                return Need(f"{train.id} is on its way.")
            return Need(f"{train.id} is waiting for {driver.waits_for}.", queued=True)
        signal = signal_against(self.shift, train) or signals[0]
        text = f"{train.id} {_nearing(train.state)} {signal}"
        text += f", booked {crew.describe()}." if crew and crew.booking.moves else "."
        routes = self.plant.routes_from(signal)
        if any(route.called() is not NEVER for route in routes):
            return Need(f"{text} The plant will clear it by itself.")
        if self.shift.dispatcher.works(train):
            return Need(f"{text} Its routes are set automatically.")
        options = []
        for command in self._routes_for(train):
            options.append(need := Need(text))
            self._pursue(need, command)
            if need.ready == [command]:
                return need
        stuck = Need(text, waits=["there is no room for it yet"], queued=True)
        return min(options, key=lambda need: (need.queued, *_effort(need)), default=stuck)

    def _finish_setting(self, train: Train, route: Route) -> Need:
        need = Need(f"The route for {train.id} from {route.row.entry} is being set.")
        if route.state == "held":
            need.text = f"{route.row.entry} has gone back to stop in front of {train.id}."
            self._pursue(
                need, f"{route.row.entry} {'shunt' if route.row.kind == SHUNT else 'clear'}"
            )
        for leaf in route.safe().unmet():
            self._remedy(need, leaf, 0)
        return need

    @cached_property
    def _check(self) -> DeadlockCheck:
        return DeadlockCheck(self.plant, self.shift.field, self.shift.dispatcher.plans, {})

    def _routes_for(self, train: Train) -> Iterator[str]:
        """Those that keep to its working and lead to no deadlock, best first."""
        for hop in self._check.open_hops(train):
            if hop.routes and self._check.is_safe(train, hop):
                first, last = hop.routes[0], hop.routes[-1]
                last = last if all(row.kind == first.kind for row in hop.routes) else first
                shunt = " shunt" if first.kind == SHUNT else ""
                yield f"route {first.entry} {last.destination or last.exit}{shunt}"

    def _wreck(self, kind: str, id: str) -> Need:
        command = f"{kind} {id} remove"
        return Need(f"{id} is wrecked.", [command], [command])

    def _pursue(self, need: Need, command: str, depth: int = 0) -> None:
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
            if not guards:
                blocked = need.queued = True
                need.waits.append(device.describe())
            elif not any(guard.holds() for guard in guards):
                blocked = True
                for leaf in guards[-1].unmet():
                    self._remedy(need, leaf, depth + 1)
        if not blocked:
            need.ready.append(command)

    def _remedy(self, need: Need, leaf: Is, depth: int) -> None:
        device = leaf.device
        if (id := device.blames()[0]) in self.shift.field.faults.present:
            need.text = (
                need.text if f"repair {id}" in need.commands else f"{need.text} {id} has failed."
            )
            self._pursue(need, f"repair {id}", depth)
            return
        command, relied_on = self._command_for(leaf)
        if relied_on:
            need.queued = True
        if command and not relied_on:
            self._pursue(need, command, depth)
        else:
            need.waits.append(device.describe())

    def _command_for(self, leaf: Is) -> tuple[str, bool]:
        """What would bring a device to a wanted state; and whether another needs it as it is."""
        device = leaf.device
        if isinstance(device, Route):
            if device.state in CANCELLABLE:
                return f"cancel {device.row.entry}", device.row.entry in self.promised
            return "", device.shown == "occupied"
        spec = self.station.devices.get(device.id)
        if spec is None:
            return "", False
        if spec.kind == "section":
            return "", True
        for action in KINDS[spec.kind].actions:
            if not leaf.states.isdisjoint(device.table.met.get(action, ())):
                is_signal = isinstance(device, Signal) or spec.kind == "canal-signal"
                command = "" if device.satisfied(action) else f"{device.id} {action}"
                return command, is_signal and device.id in self.promised
        return "", False


def _nearing(state: str) -> str:
    return "is waiting at" if state == STOPPED else "is coming up to"
