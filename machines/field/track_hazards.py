"""Collisions and derailments, judged from where trains and blades really are."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from machines.field.accidents import Accidents
from machines.field.assumptions import unlocked_points
from machines.field.breaches import Breach
from machines.field.motors import Motor
from machines.field.occupancy import Occupancy
from stations.graph import Node, Way
from stations.model import Station

if TYPE_CHECKING:
    from machines.field.train import Train


def point_title(node: Node) -> str:
    return f"{'scotch block' if node.kind == 'scotch' else 'point'} {node.name}"


class TrackHazards:
    def __init__(
        self,
        station: Station,
        occupancy: Occupancy,
        motors: Mapping[str, Motor],
        accidents: Accidents,
    ) -> None:
        self._station, self._occupancy = station, occupancy
        self._motors, self._accidents = motors, accidents

    def train_reaches(self, train: Train, way: Way) -> None:
        """Its head has come to the end of a way."""
        node = way.end
        if (other := self._occupancy.covering.get(node)) and other is not train:
            self.collide(train, other)
        elif node.kind == "buffer":
            text = f"{train.id} hit a buffer stop"
            self._accidents.report("collision", text, trains=[train], ahead=True)
        elif node.kind in ("point", "scotch"):
            lie = self._motors[node.name].lie
            if all(position != lie for _, position in way.exits()):
                how = f"lying {lie}" if lie else "standing open"
                text = f"{train.id} was derailed at {point_title(node)}, {how}"
                self._accidents.report("derailment", text, node.name, [train], ahead=True)

    def runs_out(self, vehicles: Train, end: Node) -> None:
        text = f"{vehicles.id} rolled out on to the line to {end.name}"
        self._accidents.report("runaway", text, end.name, [vehicles])

    def collide(self, train: Train, other: Train) -> None:
        place = train.ways[-1][0].edge.stretch.name
        text = f"{train.id} ran into {other.id}" + (f" in {place}" if place else "")
        self._accidents.report("collision", text, place, [train, other], ahead=True)

    @cached_property
    def _unlocked(self) -> set[str]:
        return set(unlocked_points(self._station))

    def _is_past_stopping(self, train: Train, node: Node) -> bool:
        way, start = train.ways[-1]
        needed = train.speed**2 / (2 * self._station.options.trains.braking)
        coming = way.end is node and start + way.edge.length - train.head <= needed
        return coming or self._occupancy.covering.get(node) is train

    def point_moved(self, id: str) -> None:
        node = self._station.track.points[id]
        if self._motors[id].rate and not node.stretch.detected and id in self._unlocked:
            beside = self._occupancy.trains_on(way.edge for way in node.ways)
            for near in (train for train in beside if self._is_past_stopping(train, node)):
                act = f"{point_title(node)} was thrown with no circuit or signal to protect it"
                near.breaches.note(Breach("unlocked-points", act))
        train = self._occupancy.covering.get(node)
        if train and not train.wrecked and self._motors[id].rate:
            text = f"{point_title(node)} moved under {train.id}"
            self._accidents.report("derailment", text, id, [train])
