"""The route manager: turns what a signaller asks for into orders to the machines.

It holds no safety state. Whatever it asks, each machine's own guard decides.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from machines.devices.point import Point
from machines.devices.signal import Signal
from machines.logic.checkpoint import Data
from machines.logic.clock import Call, saved
from machines.logic.journal import NOTE
from machines.logic.orders import Order
from machines.routes.chains import ends_at, find_chains, starts_at
from machines.routes.frame import Frame
from machines.routes.interlocking import Interlocking
from machines.routes.route import CANCELLABLE, Route
from stations.kinds import ACTION_SYNONYMS, PROCEED, CrossingSpec
from stations.table.paths import is_fixed
from stations.table.route import SHUNT, TRAIN
from stations.units import SECOND, show_duration

_VERBS = {
    "down": "come down",
    "up": "rise",
    "raise": "rise",
    "lower": "come down",
    "press": "be pressed",
    "cancel": "be cancelled",
    "out": "come out",
    "in": "go back in",
    "normal": "go normal",
    "reverse": "go reverse",
    "local": "be handed over",
    "central": "be taken back",
    "foot": "be worked by foot",
}


def _obstructed(chain: Sequence[Route]) -> bool:
    on_the_way = [section for route in chain for section in route.sections][:-1]
    return not all(section.clear.holds() for section in on_the_way)


class RouteManager:
    def __init__(self, plant: Interlocking) -> None:
        self.plant, self.station = plant, plant.station
        self.frame = Frame(plant)
        self.emergency_releases = 0
        # For a route that was set across several signals, the next one of that request.
        self._onward: dict[str, str] = {}
        self._chains: dict[tuple[str, str, str, tuple[str, ...]], list[list[Route]]] = {}
        # Signals that work automatically, each with the route that it sets again.
        self.fleeted: dict[str, Route] = {}
        # Requests of several routes that are still being set: all their routes, and those not set.
        self._in_hand: dict[Call, tuple[list[Route], list[Route]]] = {}

    def save(self) -> Data:
        return {
            "emergency-releases": self.emergency_releases,
            "levers": self.frame.save(),
            "onward": dict(self._onward),
            "automatic": {signal: route.id for signal, route in self.fleeted.items()},
            "in-hand": [
                [saved(call), *([route.id for route in routes] for routes in request)]
                for call, request in self._in_hand.items()
                if call.action
            ],
        }

    def load(self, data: Data) -> None:
        routes = self.plant.routes
        self.emergency_releases = int(data["emergency-releases"])
        self.frame.restore(data.get("levers"))
        self._onward = dict(data["onward"])
        self.fleeted = {signal: routes[id] for signal, id in data["automatic"].items()}
        self._in_hand = {}
        for due, *request in data["in-hand"]:
            fresh, waiting = ([routes[id] for id in ids] for ids in request)
            if call := self.plant.clock.resume(due, partial(self._see_through, fresh, waiting)):
                self._in_hand[call] = fresh, waiting

    def work(self, id: str, action: str) -> Order:
        """One action of one device."""
        device = self.plant.devices[id]
        action = ACTION_SYNONYMS.get(action, action)
        if isinstance(device, Signal):
            return self._work_signal(device, action)
        canal = self.station.devices[id].kind == "canal-signal"
        verb = f"show {action}" if canal else _VERBS.get(action, action)
        order = Order(f"{device.title} cannot {verb}")
        # A span that is not moving has nothing to halt, so its lever stays too.
        if action != "halt" or not device.satisfied(action):
            order.lever_moves.append(partial(self.frame.follow, id, action))
        if not isinstance(device, Point):
            return order.add(device, action)
        for point in (self.plant.get(each, Point) for each in self.station.coupled[id]):
            if action in ("normal", "reverse"):
                order.add(point, action)
            elif point.working is None:
                order.impossible = "" if action == "central" else "it has no local switch"
            else:
                order.add(point if action == "foot" else point.working, action)
        return order

    def _work_signal(self, signal: Signal, action: str) -> Order:
        if action == "stop":
            return self.put_back(signal.id)
        if action in ("auto", "manual"):
            return self._fleet(signal, action == "auto")
        return self.clear([signal.id], SHUNT if action == "shunt" else None)

    def lying(self, signals: Sequence[str], kind: str | None) -> Route | None:
        """The route from one of these signals that the points lie for, or come nearest to."""

        def distance(route: Route) -> tuple[int, bool]:
            wrong = [sent.holds() for sent in route.own_points_sent].count(False)
            return wrong, route.state not in ("setting", "locked")

        routes: list[Route] = []
        for signal in (self.plant.get(id, Signal) for id in signals):
            wanted = kind or (TRAIN if signal.kind == "signal" else SHUNT)
            routes += [
                route
                for route in self.plant.routes_from(signal.id)
                # One that stops short of where the points lead has to be asked for.
                if route.row.kind == wanted and not (route.row.cut_short and route.state == "free")
            ]
        return min(routes, key=distance, default=None)

    def clear(self, signals: Sequence[str], kind: str | None = None) -> Order:
        """Clear a signal over the points as they lie. Nothing is moved for it."""
        route = self.lying(signals, kind)
        signal = route.signal if route else self.plant.get(signals[0], Signal)
        order = Order(f"{signal.id} cannot {'show shunt' if kind == SHUNT else 'clear'}")
        using = self.plant.routes_using(signal.id)
        passing = [r for r in using if r.state != "free" and r.row.entry != signal.id]
        ahead = [r for r in passing if r.passage.before(r.row.step_of(signal.id)).holds()]
        if signal.state in PROCEED and passing:
            return order
        if ahead and ahead[0].shown == "occupied":
            return order.add(signal, "reopen")
        if route is None:
            through = "it clears with a route that passes it" if using else ""
            if kind is None and is_fixed(self.station, signal.id):
                through = "it is fixed at stop"
            order.impossible = through if kind is None and through else "it has no such route"
        elif route.state != "setting":
            order.add(route, "clear")
            order.lever_moves.append(partial(self._pull, [route]))
            order.effects.append(partial(self._link, [route]))
        return order

    def set_route(
        self, start: str, end: str, shunt: bool = False, via: tuple[str, ...] = ()
    ) -> Order:
        """Of the ways between two places, the first that can be had."""
        failure = f"no {'shunting route' if shunt else 'route'} can be set from {start} to {end}"
        chains = self.chains(start, end, shunt, via)
        if not chains and self.chains(start, end, shunt):
            return Order(failure, impossible=f"none goes via {' and '.join(via)}")
        if not chains:
            return Order(failure, impossible=self._no_way(start, end, shunt))
        # Shunting may be signalled up to vehicles, but a way that is clear throughout comes first.
        chains = sorted(chains, key=_obstructed)
        in_hand = [c for c in chains if all(r.state in ("setting", "locked") for r in c)]
        orders = (self.set_chain(chain, failure) for chain in in_hand or chains)
        possible = next((order for order in orders if order.allowed()), None)
        return possible or self.set_chain(chains[0], failure)

    def _no_way(self, start: str, end: str, shunt: bool) -> str:
        if not shunt and self.chains(start, end, True):
            return f"only a shunting route leads there: route {start} {end} shunt"
        for row in (route.row for id in (start, end) for route in self.plant.routes_using(id)):
            outer = start if ends_at(row, end) else end if starts_at(row, start) else ""
            if outer in row.via:
                whole = f"route {row.entry} {row.destination or row.exit}"
                return f"{outer} clears with a route that passes it, such as {whole}"
        return "the station has none"

    def chains(
        self, start: str, end: str, shunt: bool = False, via: tuple[str, ...] = ()
    ) -> list[list[Route]]:
        only_shunts = self.station.devices[start].kind in ("shunt-signal", "dwarf")
        key = start, end, SHUNT if shunt or only_shunts else TRAIN, via
        if key not in self._chains:
            found = find_chains(self.station, *key)
            self._chains[key] = [[self.plant.routes[row.id] for row in chain] for chain in found]
        return self._chains[key]

    def set_chain(self, chain: Sequence[Route], failure: str = "") -> Order:
        """Claim the routes first, so that nothing else can take them while their points run."""
        order = Order(failure or f"route {chain[0].id} cannot be set")
        for route in chain:
            if route.state not in ("setting", "locked"):
                order.add(route, "set" if route.state == "free" else "clear")
        fresh = [route for route in chain if route.state == "free"]
        for route in fresh:
            for id in route.row.crossings:
                crossing = self.station.spec(id, CrossingSpec)
                for barrier in () if crossing.automatic else crossing.barriers:
                    order.add(self.plant.devices[barrier], "down")
            for id, position in route.row.settings.items():
                order.add(self.plant.devices[id], position)
        order.lever_moves.append(partial(self._pull, chain))
        order.effects.append(partial(self._link, chain))
        if fresh[1:]:
            order.effects.append(partial(self._see_through, fresh))
        return order

    def _pull(self, chain: Sequence[Route]) -> None:
        self.frame.pull(chain, held_over=self.fleeted.values())

    def _see_through(self, fresh: list[Route], waiting: Sequence[Route] = ()) -> None:
        """If one part of a request gives up while it is being set, the rest is withdrawn too."""
        if any(self._onward.get(a.id) is None for a in fresh[:-1]):
            return  # The signaller has since dealt with the parts one by one.
        failed = next((route for route in waiting if route.state == "free"), None)
        if failed is None:
            if waiting := [route for route in fresh if route.state == "setting"]:
                call = self.plant.clock.after(SECOND, partial(self._see_through, fresh, waiting))
                self._in_hand = {c: request for c, request in self._in_hand.items() if c.action}
                self._in_hand[call] = fresh, waiting
            return
        for route in fresh:
            # No signal is put back in the face of a driver for this.
            unseen = route.state == "locked" and route.unapproached().holds()
            if unseen or route.state == "setting":
                text = f"Route {route.id} is withdrawn, as {failed.title} could not be set"
                self.plant.journal.write(NOTE, route.id, text)
                Order("").add(route, "cancel").carry_out()

    def _link(self, chain: Sequence[Route]) -> None:
        ids = [route.id for route in chain]
        self._unlink(ids)
        self._onward.update(pairwise(ids))

    def _unlink(self, ids: Sequence[str]) -> None:
        if self._onward:
            self._onward = {k: v for k, v in self._onward.items() if k not in ids and v not in ids}

    def put_back(self, signal: str) -> Order:
        """Put one signal to stop. That is never refused."""
        device = self.plant.get(signal, Signal)
        order = Order(f"{signal} cannot be put back")
        for route in self.plant.routes_using(signal):
            authorised = route.row.entry == signal and route.state == "occupied-0"
            if route.state in CANCELLABLE or (authorised and route.unentered().holds()):
                self._cancel(route, order)
        order.lever_moves.append(partial(self.frame.put_back, self.plant.routes_from(signal)))
        order.effects.append(partial(self._unfleet, signal))
        return self._work_automatic(signal, "manual", order).add(device, "stop")

    def _work_automatic(self, signal: str, action: str, order: Order) -> Order:
        """If the signal works by itself, take it in hand or give it back."""
        working = self.plant.automatic.get(signal)
        if working and (working, action) not in order.steps:
            order.add(working, action)
        return order

    def cancel(self, start: str) -> Order:
        """Cancel what was set from a signal, line or track, or one route by its id."""
        if isinstance(self.plant.devices.get(start), Signal):
            order, routes = self.put_back(start), self.plant.routes_using(start)
        elif start in self.plant.routes:
            order, routes = Order(f"{start} cannot be cancelled"), [self.plant.routes[start]]
        else:
            order = Order(f"nothing can be cancelled from {start}")
            routes = [route for route in self.plant.routes.values() if starts_at(route.row, start)]
        for first in routes:
            route: Route | None = first
            if first.state in CANCELLABLE:
                self._work_automatic(first.row.entry, "manual", order)
            while route is not None and route.state in CANCELLABLE:
                self._cancel(route, order)
                route = self.plant.routes.get(self._onward.get(route.id, ""))
            if self.fleeted.get(first.row.entry) is first:
                order.effects.append(partial(self._unfleet, first.row.entry))
            if first.shown == "occupied" and start not in first.row.via:
                for id in first.row.via:
                    if first.admits(id).holds():
                        order.add(self.plant.devices[id], "stop")
        return order

    def _cancel(self, route: Route, order: Order) -> None:
        if (route, "cancel") not in order.steps:
            order.steps.append((route, "cancel"))
            order.lever_moves.append(partial(self.frame.put_back, [route]))
            order.effects.append(partial(self._unfleet, route.row.entry))
            order.effects.append(partial(self._unlink, [route.id]))

    def release(self, id: str) -> Order:
        """The sealed emergency release."""
        route = self.plant.routes[id]
        order = Order(f"route {id} cannot be released")
        if route.state in ("setting", "locked"):
            order.impossible = f"put {route.row.entry} back to stop first"
        elif route.state != "free" and order.add(route.passage, "release").steps:
            order.effects.append(partial(self._break_seal, route))
        return order

    def _break_seal(self, route: Route) -> None:
        self.emergency_releases += 1
        self._unfleet(route.row.entry)
        time = show_duration(route.passage.delay("emergency-release"))
        count = self.emergency_releases
        text = f"Seal broken: emergency release {count} frees {route.title} in {time}"
        self.plant.journal.write(NOTE, route.id, text)

    def authorise(self, signal: str) -> tuple[Order, tuple[str, ...]]:
        """Lock what can be locked for a movement past a signal at stop; and the signals covered.

        The authority rests on the signaller, so it is given even where nothing can be locked.
        """
        order = Order(f"no authority can be given at {signal}")
        passing = [r for r in self.plant.routes_using(signal) if signal in r.row.via]
        held = next((route for route in passing if route.state != "free"), None)
        route = held or self.lying([signal], None)
        if self.plant.devices[signal].state in PROCEED:
            order.impossible = "it shows proceed"
        elif not self.plant.uncollared(signal).holds():
            order.impossible = "it has a collar on"
        # What is held for a train that has already passed may be released in front of this one.
        step = held.row.step_of(signal) if held else 0
        holds = route is not None and (held is not None or route.shown == "occupied")
        locked = route is not None and holds and route.passage.before(step).holds()
        if route is not None and not locked and not route.obstacles("authorise"):
            order.add(route, "authorise")
            locked = True
        order.effects.append(partial(self._log_authority, signal, route, locked))
        ahead = (route.row.entry, *route.row.via) if route and locked else (signal,)
        return order, ahead[ahead.index(signal) :]

    def _log_authority(self, signal: str, route: Route | None, locked: bool) -> None:
        text = f"Authority given to pass {signal} at stop, at caution. "
        text += f"It locks {route.title}" if route and locked else "No route is locked for it"
        unmet = route.safe().unmet() if route else ()
        if risks := "; ".join(dict.fromkeys(leaf.device.describe() for leaf in unmet)):
            text += f". On your own responsibility: {risks}"
        self.plant.journal.write(NOTE, signal, text)

    def _fleet(self, signal: Signal, on: bool) -> Order:
        order = Order(f"{signal.id} cannot work automatically")
        if signal.id in self.plant.automatic:
            self._work_automatic(signal.id, "auto" if on else "manual", order)
        elif not on:
            order.effects.append(partial(self._unfleet, signal.id))
        elif route := self.lying([signal.id], TRAIN):
            if route.state in ("free", "held", "cancelling"):
                order.add(route, "clear")
                order.lever_moves.append(partial(self._pull, [route]))
            order.effects.append(partial(self.fleeted.__setitem__, signal.id, route))
        else:
            order.impossible = "no train route starts at it"
        return order

    def _unfleet(self, signal: str) -> None:
        self.fleeted.pop(signal, None)

    def refleet(self) -> None:
        """Ask again for the routes of signals that work automatically."""
        for route in list(self.fleeted.values()):
            if route.state in ("free", "held"):
                self.set_chain([route]).carry_out()
