"""Putting things back after a movement: dwarfs, unused routes, scotch blocks and gates."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from machines.dispatch.routes_ahead import look_ahead
from machines.dispatch.saved_trains import loaded_train, saved_train
from machines.field.train import Train
from machines.logic.checkpoint import Data
from machines.logic.guards import NEVER
from machines.routes.interlocking import Interlocking
from machines.routes.route import CANCELLABLE, Route
from stations.kinds import CrossingSpec
from stations.table.route import RouteSpec
from stations.units import MINUTE

if TYPE_CHECKING:
    from machines.dispatch.dispatcher import Dispatcher

_PROTECTING = ("safety-point", "scotch-block")
_POINT_REST = 3 * MINUTE


def spent_dwarfs(plant: Interlocking, trains: Iterable[Train]) -> list[str]:
    """Those that are at proceed behind a movement, with no other coming up to them."""
    off = (route for route in plant.routes.values() if route.stays_off and route.state == "locked")
    used = [route for route in off if route.used().holds()]
    return [route.row.entry for route in _unwanted(plant, used, trains)]


def _unwanted(plant: Interlocking, routes: list[Route], trains: Iterable[Train]) -> list[Route]:
    if not routes:
        return []
    ahead = {route for train in trains if train.ways for route in look_ahead(plant, train).routes}
    return [route for route in routes if route not in ahead]


class PuttingBack:
    def __init__(self, dispatcher: Dispatcher) -> None:
        self.dispatcher, self.plant = dispatcher, dispatcher.plant
        station = self.plant.station
        self.routes: dict[Route, Train] = {}
        self._points: dict[str, None] = {}
        self._gates = {
            barrier: crossing
            for crossing in station.specs(CrossingSpec)
            for barrier in (() if crossing.automatic else crossing.barriers)
        }
        self._shut: dict[str, None] = {}

    def save(self) -> Data:
        return {
            "routes": [[route.id, saved_train(train)] for route, train in self.routes.items()],
            "points": list(self._points),
            "gates": list(self._shut),
        }

    def load(self, data: Data) -> None:
        plant, railway = self.plant, self.dispatcher.field.railway
        self.routes = {plant.routes[id]: loaded_train(railway, by) for id, by in data["routes"]}
        self._points = {plant.station.track.points[id].name: None for id in data["points"]}
        self._shut = {id: None for id in data["gates"] if id in self._gates}

    def adopt(self, route: Route, train: Train) -> None:
        """Note a route that is set for this train, and what must be put back after it."""
        if route in self.routes:
            return
        self.routes[route] = train
        station = self.plant.station
        for id, position in route.row.points.items():
            if position == "reverse" and station.kind_of(id) in _PROTECTING:
                self._points[id] = None
        gates = (id for id, crossing in self._gates.items() if crossing.id in route.row.crossings)
        self._shut.update(dict.fromkeys(gates))

    def try_points(self, rows: Iterable[RouteSpec]) -> None:
        """A point whose motor has cut out may since have been freed: throw it again."""
        now = self.plant.clock.now
        for id, position in (setting for row in rows for setting in row.settings.items()):
            point = self.plant.devices[id]
            if point.shown == "undetected" and now - point.since >= _POINT_REST:
                self.dispatcher.command(f"{id} {position}")

    def put_back(self) -> bool:
        """Each dwarf as its movement passes, and any route whose train will not come."""
        command, ahead = self.dispatcher.command, {}
        for route, train in list(self.routes.items()):
            if route.state not in CANCELLABLE or not self.dispatcher.works(train):
                del self.routes[route]
                continue
            if train not in ahead:
                ahead[train] = look_ahead(self.plant, train).routes if train.ways else []
            if route in ahead[train]:
                continue
            on_it = any(way in route.row.ways for way, _ in train.ways)
            if not on_it or (route.stays_off and route.used().holds()):
                entry = route.row.entry
                if command(f"{entry} stop" if route.stays_off else f"cancel {route.id}"):
                    del self.routes[route]
        return any(route.stays_off or route.state != "locked" for route in self.routes)

    def put_back_spent(self) -> None:
        """Dwarfs that a person left at proceed behind a movement, and routes whose signal has
        gone back with no train coming, as when one has set back out."""
        plant, trains = self.plant, self.dispatcher.traffic.working
        for id in spent_dwarfs(plant, trains):
            self.dispatcher.command(f"{id} stop")
        held = (route for route in plant.routes.values() if route.state == "held")
        sound = [route for route in held if route.called() is NEVER and route.safe().holds()]
        for route in _unwanted(plant, sound, trains):
            self.dispatcher.command(f"cancel {route.id}")

    def restore(self, wanted: set[str]) -> bool:
        """Protect the line and open the road again, unless a train or a ship is waiting."""
        dispatcher, devices = self.dispatcher, self.plant.devices
        for id in list(self._points):
            if devices[id].satisfied("normal") or dispatcher.command(f"{id} normal"):
                del self._points[id]
        if dispatcher.on:
            self._shut.update({id: None for id in self._gates if devices[id].state != "up"})
        busy = wanted | {bridge.span.id for bridge in dispatcher.bridges if bridge.for_ships}
        for id in list(self._shut):
            needed = self._gates[id].id in busy or self._gates[id].on in busy
            if devices[id].satisfied("up") or (not needed and dispatcher.command(f"{id} up")):
                del self._shut[id]
        return bool(self._points or self._shut)
