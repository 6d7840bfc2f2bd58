"""What keeps a single line for one direction while a train is between its block signals."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING, Literal

from machines.devices.plant import Apparatus
from machines.logic.device import PASSAGE
from machines.logic.guards import Guard, any_of, guard
from machines.logic.table import Table, auto
from stations.graph import Way
from stations.table.direction import automatic_on_two_way_track
from stations.table.route import TRAIN

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking
    from machines.routes.route import Route

DirectionState = Literal["free", "held"]


def direction_table() -> Table:
    return Table(
        "free",
        auto("hold", "free", "held", DirectionLock.entered),
        auto("release", "held", "free", DirectionLock.left),
        states=DirectionState,
    )


class DirectionLock(Apparatus[DirectionState]):
    """A route is freed once its train is in its last block, and a track circuit cannot tell which
    way that train is going. This remembers it, and holds every route that would meet the train."""

    rank = PASSAGE

    def __init__(self, routes: list[Route]) -> None:
        self.routes, self.block = routes, routes[0].sections[-1]
        # The locks of the routes that end in the same block from the other side.
        self.contrary: list[DirectionLock] = []
        # The train routes that run through the block and end beyond it.
        self.passing: list[Route] = []
        super().__init__(routes[0].plant, f"{routes[0].id}/direction", routes[0].last_section)

    @guard
    def entered(self) -> Guard:
        """A train is in a route that ends in the block."""
        return any_of(route.running for route in self.routes)

    @guard
    def left(self) -> Guard:
        """No train is in such a route, and the block has become clear and stayed so."""
        return ~self.entered() & self.block.steady

    @guard
    def accounted_for(self) -> Guard:
        """The block is clear, or a train route has brought a train into it. One that was put down
        there may be going either way."""
        held = any_of(lock.at("held") for lock in (self, *self.contrary))
        return self.block.clear | held | any_of(route.running for route in self.passing)

    def describe(self) -> str:
        if self.state == "free":
            return f"no direction is set for {self.block.id}"
        return (
            f"the single line is held for a train in {self.block.id}, to {self.routes[0].row.exit}"
        )


def add_direction_locks(plant: Interlocking) -> None:
    if not plant.station.working.direction_lock:
        return
    # The routes whose trains must be remembered: for an opposed route, or for a signal ahead.
    telling = {route for route in plant.routes.values() if route.row.opposed}
    # For the track behind each automatic signal that no route leads to, that signal's routes.
    outermost: defaultdict[Way, list[Route]] = defaultdict(list)
    for row in automatic_on_two_way_track(plant.station):
        plant.routes[row.id].follows_direction = True
        telling.update(rears := plant.arrivals.get(row.entry, ()))
        if not rears:
            outermost[plant.station.track.posts[row.entry].back].append(plant.routes[row.id])
    leaving = (route for route in plant.routes.values() if outermost.keys() & route.row.ways)
    blocks = {route.row.sections[-1] for route in (*telling, *leaving)}
    # A route out of the line opposes none, but its lock tells its train from one that was put down.
    ending: defaultdict[Way, list[Route]] = defaultdict(list)
    for route in plant.routes.values():
        row = route.row
        if row.kind == TRAIN and not row.cut_short and blocks.intersection(row.sections[-1:]):
            ending[row.ways[-1]].append(route)
    in_block: defaultdict[str, list[DirectionLock]] = defaultdict(list)
    for routes in ending.values():
        lock = DirectionLock(routes)
        for other in in_block[lock.block.id]:
            lock.contrary.append(other)
            other.contrary.append(lock)
        in_block[lock.block.id].append(lock)
        for route in routes if routes[0] in telling else ():
            route.own_lock = lock
        for way in dict.fromkeys(way for route in routes for way in route.row.ways):
            for route in outermost.get(way, ()):
                route.leaving_locks.append(lock)
        for id in routes[0].row.opposed:
            plant.routes[id].opposing_locks.append(lock)
    for route in (route for route in plant.routes.values() if route.row.kind == TRAIN):
        for lock in (lock for id in route.row.sections[:-1] for lock in in_block.get(id, ())):
            lock.passing.append(route)


DirectionLock.table = direction_table()
