"""The trains on the track: who is where, and what each meets as it runs."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from typing import TYPE_CHECKING

from machines.field.lookout import SETTING_BACK, SIGNALLED
from machines.field.train import GONE, Train
from machines.routes.route import Route
from stations.graph import NORMAL, REVERSE, Edge, Node, Stretch, Way, is_plain
from stations.surroundings import open_line

if TYPE_CHECKING:
    from machines.field.outside import Field


class Railway:
    def __init__(self, field: Field) -> None:
        self.field = field
        station, track = field.station, field.station.track
        self.acceleration: float = station.options["trains"]["acceleration"]
        self.braking: float = station.options["trains"]["braking"]
        self.trains: dict[str, Train] = {}
        self.on: dict[Edge, list[Train]] = {}
        self.covering: dict[Node, Train] = {}
        # Signals that the next movement may pass at stop, each with the one it was given at.
        self.authorities: dict[str, str] = {}
        self.stop_signals = {w: station.stop_signals(w) for edge in track.edges for w in edge.ways}
        self.speeds = {stretch: self._speed(stretch) for stretch in track.stretches}
        self.top_speed = max(self.speeds.values())
        self.plain = {stretch for stretch in track.stretches if is_plain(stretch)}
        self.routes_over: dict[Stretch, list[Route]] = {}
        for route in field.plant.routes.values():
            for stretch in dict.fromkeys(way.edge.stretch for way in route.row.ways):
                self.routes_over.setdefault(stretch, []).append(route)
        unsignalled = (edge for edge in track.edges if edge.stretch not in self.routes_over)
        self.open_line = {*open_line(station), *unsignalled}

    def _speed(self, stretch: Stretch) -> float:
        station = self.field.station
        own = station.devices[stretch.name]["speed"] if stretch.name else None
        return float(own or station.options["track"]["speed"])

    def onward(self, way: Way) -> Way | None:
        """The next way, as the points really lie."""
        exits = way.exits()
        if len(exits) == 2:
            return exits[self.field.motors[way.end.name].travel > 0.5][0]
        return exits[0][0] if exits else None

    def nearest(self, train: Train, way: Way, head: float) -> tuple[Train | None, float]:
        """The first other train on a way beyond `head` metres along it, and the gap to it."""
        found, least = None, inf
        for other in self.on.get(way.edge, ()):
            if other is not train:
                near, far = other.extent(way)
                if far > head - 1.0 and near - head < least:
                    found, least = other, near - head
        return found, least

    def pass_node(self, train: Train, way: Way) -> Way | None:
        """The head comes to the end of a way. None if it goes no further on the plan."""
        node, field = way.end, self.field
        if node.kind == "end":
            return None
        if (other := self.covering.get(node)) and other is not train:
            self.collide(train, other)
        elif node.kind == "buffer":
            field.accidents.report("collision", f"{train.id} hit a buffer stop", trains=[train])
        elif node.kind in ("point", "scotch"):
            lie = field.motors[node.name].lie
            if all(position != lie for _, position in way.exits()):
                how = f"lying {lie}" if lie in (NORMAL, REVERSE) else "standing open"
                text = f"{train.id} was derailed at {field.plant.devices[node.name].title}, {how}"
                field.accidents.report("derailment", text, node.name, [train])
        elif node.kind == "crossing":
            field.road.crossings[node.name].train_reaches(train)
        if train.wrecked:
            return None
        if way.signals:
            train.driver.pass_post(way)
        self.covering[node] = train
        return self.onward(way)

    def occupy(self, train: Train, way: Way) -> None:
        self.on.setdefault(way.edge, []).append(train)
        before = train.ways[-2][0].edge if len(train.ways) > 1 else None
        if before is None or before.stretch is not way.edge.stretch:
            self.report_circuits([way.edge.stretch])
        if way.edge.span and (before is None or before.span != way.edge.span):
            self.field.spans.train_reaches(way.edge.span, train)
        self.field.traffic.entered(train, way)

    def vacate(self, train: Train, way: Way) -> None:
        self.on[way.edge].remove(train)
        if not self.on[way.edge]:
            del self.on[way.edge]
        if self.covering.get(way.end) is train:
            del self.covering[way.end]
        if not train.ways or train.ways[0][0].edge.stretch is not way.edge.stretch:
            self.report_circuits([way.edge.stretch])

    def report_circuits(self, stretches: Iterable[Stretch]) -> None:
        for stretch in stretches:
            if stretch.detected:
                self.field.circuits[stretch.name].report()

    def collide(self, train: Train, other: Train) -> None:
        place = train.ways[-1][0].edge.stretch.name
        text = f"{train.id} ran into {other.id}" + (f" in {place}" if place else "")
        self.field.accidents.report("collision", text, place, [train, other])

    def point_moved(self, id: str) -> None:
        train = self.covering.get(self.field.station.track.points[id])
        if train and not train.wrecked and self.field.motors[id].rate:
            text = f"{self.field.plant.devices[id].title} moved under {train.id}"
            self.field.accidents.report("derailment", text, id, [train])

    def retire(self, train: Train, remark: str) -> None:
        """Take a train off the plant, wherever it is."""
        while train.ways:
            self.vacate(train, train.ways.popleft()[0])
        del self.trains[train.id]
        self.field.remember_gone(train.id)
        train.become(GONE, remark)

    def give_authority(self, signals: tuple[str, ...]) -> None:
        for id in signals:
            self.authorities[id] = signals[0]
            self.notice(id)

    def withdraw_authority(self, signal: str) -> None:
        for id in [id for id, given_at in self.authorities.items() if signal in (id, given_at)]:
            del self.authorities[id]
            self.notice(id)

    def wake_lookouts(self, moved: Train) -> None:
        """A train has started, stopped or gone: those who drive on sight look again."""
        unsignalled = moved.driver.manner == SETTING_BACK and not moved.driver.berthed
        for train in self.trains.values():
            if train is not moved and train.ways:
                on_sight = unsignalled or train.driver.manner != SIGNALLED
                if train.driver.obstacle is moved or (on_sight and not train.phase.standing):
                    train.wake()

    def notice(self, id: str) -> None:
        """Something that a driver may be watching has changed."""
        for train in self.trains.values():
            if id in train.driver.watching:
                train.wake()
