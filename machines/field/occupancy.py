"""Which vehicles really stand on each piece of track, whatever the circuits say."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import inf
from typing import TYPE_CHECKING

from machines.field.way_names import WayNames
from machines.logic.checkpoint import Data
from stations.graph import Edge, Node, Way

if TYPE_CHECKING:
    from machines.field.train import Train


class Occupancy:
    def __init__(self) -> None:
        self.on: dict[Edge, list[Train]] = {}
        # The points, joints and crossings that lie under a train.
        self.covering: dict[Node, Train] = {}

    def trains_on(self, edges: Iterable[Edge]) -> list[Train]:
        return list(dict.fromkeys(train for edge in edges for train in self.on.get(edge, ())))

    def nearest(self, train: Train, way: Way, head: float) -> tuple[Train | None, float]:
        """The first other train on a way beyond `head` metres along it, and the gap to it."""
        found, least = None, inf
        for other in self.on.get(way.edge, ()):
            if other is not train:
                near, far = other.extent(way)
                if far > head - train.railway.station.margin and near - head < least:
                    found, least = other, near - head
        return found, least

    def enter(self, train: Train, way: Way) -> None:
        self.on.setdefault(way.edge, []).append(train)

    def leave(self, train: Train, way: Way) -> None:
        self.on[way.edge].remove(train)
        if not self.on[way.edge]:
            del self.on[way.edge]
        if self.covering.get(way.end) is train:
            del self.covering[way.end]

    def add(self, train: Train) -> None:
        """A whole train at once, as when it has been coupled or divided."""
        for way, _ in train.ways:
            self.enter(train, way)
        for way, _ in list(train.ways)[:-1]:
            self.covering[way.end] = train

    def remove(self, train: Train) -> None:
        for way, _ in train.ways:
            self.leave(train, way)

    def save(self, names: WayNames) -> Data:
        """A node is named by a way that leaves it."""
        on, covering = self.on.items(), self.covering.items()
        return {
            "on": [[names.name(edge.ways[0]), [t.id for t in trains]] for edge, trains in on],
            "covering": [[names.name(node.ways[0]), t.id] for node, t in covering if t.ways],
        }

    def load(self, data: Data, names: WayNames, trains: Mapping[str, Train]) -> None:
        self.on.clear()
        self.on.update((names.way(way).edge, [trains[id] for id in ids]) for way, ids in data["on"])
        self.covering = {names.way(way).start: trains[id] for way, id in data["covering"]}
