"""A frame whose levers lock each other, with its locking derived from the control table.

`throw` asks a lever's own guard. Every other command moves the levers that it implies, and first
puts back any spent signal lever that is in their way.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from machines.logic.checkpoint import Data
from machines.logic.guards import Guard, all_of
from machines.logic.journal import LEVER
from machines.logic.network import Network
from machines.routes import levers
from machines.routes.interlocking import Interlocking
from machines.routes.lever_machines import (
    DeviceLever,
    FrameLever,
    SignalLever,
    device_lever_table,
    holders,
)
from machines.routes.route import CANCELLABLE, Route
from stations.kinds import CrossingSpec, SpanSpec
from stations.lever_positions import family, positions
from stations.model import Lever
from stations.table.route import SHUNT

LOCKING_STYLES = ("mechanical", "power-frame")


class Frame(Network):
    """It has no levers in a panel of buttons or switches, unless `locking` asks for them."""

    def __init__(self, plant: Interlocking, locking: bool = False) -> None:
        super().__init__(plant.clock)
        self.interlocking, self.station = plant, plant.station
        self.levers: dict[int, FrameLever] = {}
        # The levers that work each device, and that can be pulled for each route.
        self._working: dict[str, list[DeviceLever]] = {}
        self._needs: dict[str, dict[int, str]] = {}
        self._setting: dict[str, list[SignalLever]] = {}
        if locking or self.station.options.panel.style in LOCKING_STYLES:
            for spec in self.station.levers.values():
                self._add_lever(spec)
        self.start()
        self._match_devices()

    def settle(self) -> None:
        super().settle()
        self.journal.take()  # Nobody reads it, and it would grow in memory and in every checkpoint.

    def _add_lever(self, spec: Lever) -> None:
        choices = positions(self.station, spec)
        if family(self.station, spec) == "signal":
            routes: dict[str, str] = {}
            for id in spec.works:
                side = next((side for side, ids in spec.sides.items() if id in ids), None)
                for row in self.station.routes_from.get(id, ()):
                    routes[row.id] = side or choices[-1 if row.kind == SHUNT else 1]
            if routes:
                self.levers[spec.number] = lever = SignalLever(self, spec, choices[0], routes)
                for id in routes:
                    self._setting.setdefault(id, []).append(lever)
        elif choices[1:]:  # A spare has no position, and a button springs back.
            self.levers[spec.number] = own = DeviceLever(self, spec, device_lever_table(choices))
            for id in spec.works:
                self._working.setdefault(id, []).append(own)

    def working(self, id: str) -> list[DeviceLever]:
        """The levers of a device other than a railway signal."""
        return self._working.get(id, [])

    # The locking

    def needs(self, route: str) -> dict[int, str]:
        """Where other levers must stand before one can be pulled for this route."""
        if route not in self._needs:
            self._needs[route] = self._derive_needs(route)
        return self._needs[route]

    def _derive_needs(self, route: str) -> dict[int, str]:
        station, row = self.station, self.station.routes[route]
        wanted = dict(row.settings)
        for crossing in (station.spec(id, CrossingSpec) for id in row.crossings):
            wanted |= dict.fromkeys(() if crossing.automatic else crossing.barriers, "down")
        for span in (station.spec(id, SpanSpec) for id in row.spans):
            wanted |= {span.id: "lower"} | ({span.lock: "lock"} if span.lock else {})
        found = {each.number: at for id, at in wanted.items() for each in self.working(id)}
        return dict(sorted(found.items()))

    @cached_property
    def needing(self) -> dict[int, dict[str, str]]:
        """For each lever, the routes that need it, and where."""
        found: dict[int, dict[str, str]] = {}
        for route in self._setting:
            for number, position in self.needs(route).items():
                found.setdefault(number, {})[route] = position
        return found

    def opposing(self, id: str) -> list[str]:
        """The dwarfs along a train route may be cleared before or with its main signal."""
        routes = self.interlocking.routes
        route, others = routes[id], (routes[other] for other in routes[id].row.conflicts)
        return [other.id for other in others if not (route.covers(other) or other.covers(route))]

    def none_pulled_for(self, routes: Iterable[str], but: SignalLever | None = None) -> Guard:
        by_lever: dict[SignalLever, list[str]] = {}
        for id in routes:
            for lever in self._setting.get(id, ()):
                by_lever.setdefault(lever, []).append(id)
        ordered = sorted(by_lever, key=lambda lever: lever.number)
        return all_of(~lever.pulled_for(by_lever[lever]) for lever in ordered if lever is not but)

    def spent(self, lever: FrameLever) -> bool:
        """It is pulled, but a train has taken its route, or the route has been given up."""
        if not isinstance(lever, SignalLever) or not lever.route:
            return False
        return self.interlocking.routes[lever.route].state not in CANCELLABLE

    def put_to_stop(self, lever: FrameLever) -> bool:
        """It is pulled, but a fault has put its signal back."""
        route = lever.route if isinstance(lever, SignalLever) else ""
        return bool(route) and self.interlocking.routes[route].state == "held"

    # Moving

    def move(self, lever: FrameLever, trigger: str) -> None:
        if lever.fire(trigger):
            self.settle()
            self.take_changes()

    def follow(self, id: str, action: str) -> None:
        """Move the levers of a device that is about to be worked."""
        for lever in self.working(id):
            if action in lever.table.state_set:
                self._bring(lever, action)

    def pull(self, chain: Sequence[Route], held_over: Collection[Route] = (), by: int = 0) -> None:
        """Set the frame for routes that are about to be set. A lever that is `held_over` for
        automatic working needs no fresh pull. Of several levers for a route, `by` is preferred."""
        if not self._setting and not self._working:
            return
        for route in chain:
            for lever in self._setting.get(route.id, ()):
                kept = lever.route == route.id and route in held_over
                # A shunting route that this one takes over is about to be spent.
                taken = lever.route and route.covers(self.interlocking.routes[lever.route])
                if taken or (self.spent(lever) and not kept):
                    self._put_back_spent(lever)
            for number, position in self.needs(route.id).items():
                self._bring(self.levers[number], position)
        for route in chain:
            own = self._setting.get(route.id, ())
            idle = min(
                (each for each in own if not each.route),
                key=lambda each: each.number != by,
                default=None,
            )
            if idle and not any(lever.route == route.id for lever in own):
                self._pull_one(idle, route.id)

    def _pull_one(self, lever: SignalLever, route: str) -> None:
        self._clear_the_way(lever.released(route))
        self.move(lever, f"pull/{route}")

    def put_back(self, routes: Iterable[Route]) -> None:
        """Whichever levers are pulled for these."""
        for route in routes:
            for lever in self._setting.get(route.id, ()):
                if lever.route == route.id:
                    self.move(lever, "put-back")

    def _bring(self, lever: FrameLever, position: str) -> None:
        if lever.state != position:
            assert isinstance(lever, DeviceLever)
            self._clear_the_way(lever.free(position))
            self.move(lever, position)

    def _clear_the_way(self, guard: Guard) -> None:
        for lever in holders(guard):
            if self.spent(lever):
                self._put_back_spent(lever)

    def _put_back_spent(self, lever: FrameLever) -> None:
        self.interlocking.journal.write(LEVER, lever.blames()[0], f"Lever {lever.number} put back")
        self.move(lever, "put-back")

    # Checkpoints

    def restore(self, data: Data | None) -> None:
        """With no data, the checkpoint was written before levers had a state."""
        self.load(data or self.save() | {"machines": {}})
        if data is None:
            self._match_devices()
            routes = self.interlocking.routes.values()
            self.pull([route for route in routes if route.state in CANCELLABLE])

    def _match_devices(self) -> None:
        for lever in self.levers.values():
            if isinstance(lever, DeviceLever):
                self.move(lever, levers.device_position(self.interlocking, lever.spec))
