"""The neighbouring stations: they hold a train back until the line is free for it."""

from __future__ import annotations

from collections.abc import Callable

from machines.field.railway import Railway
from machines.field.train import GONE, STOPPED, Train
from machines.logic.checkpoint import Data
from machines.routes.enquiry import Enquiry
from stations.graph import Node, Way
from stations.kinds import LineSpec
from stations.table.route import RouteSpec


class Line:
    """One end of the plan by which trains arrive."""

    def __init__(self, railway: Railway, enquiry: Enquiry, end: Node) -> None:
        self._railway, self._enquiry, self.end = railway, enquiry, end
        station = railway.station
        # A following train waits until the one before has passed the first circuit or signal.
        self.block: list[Way] = []
        for way in end.ways[0].plain_run():
            self.block.append(way)
            circuit_ends = way.end.kind == "joint" and way.edge.stretch.detected
            if circuit_ends or station.stop_signals(way):
                break
        # With nowhere for two trains to pass, the single line runs right through the plant.
        self.through = end.departures and not any(s.berth for s in station.track.stretches)
        single = list(end.ways[0].plain_run()) if end.departures else []
        for way in single if self.through else ():
            single += [after for after, _ in way.exits() if after not in single]
        self.outward = {way.back for way in single}
        # A route that ends short of the line counts too, if no signal could keep a train from it.
        unprotected: set[Way] = set()
        for way in single:
            unprotected.add(way.back)
            if any(station.devices[id].kind == "signal" for id in way.signals):
                break
        self.departures = [
            route
            for route in station.routes.values()
            if (last := route.ways[-1]) in unprotected
            or (last in self.outward and route.destination == end.name)
        ]

    def is_free(self) -> bool:
        railway, enquiry = self._railway, self._enquiry
        for way in self.block:
            section = way.edge.stretch.section
            if railway.on.get(way.edge) or (section and enquiry.only_just_cleared(section)):
                return False
        trains = (train for train in railway.trains.values() if train.ways and train.engine)
        if any(train.ways[-1][0] in self.outward for train in trains):
            return False
        return not self.routes_against()

    def routes_against(self) -> list[RouteSpec]:
        """Those that are set toward the line, and so keep a train from coming by it."""
        routes = () if self.through else self.departures
        return [route for route in routes if not self._enquiry.is_free(route)]


class Neighbours:
    def __init__(
        self, railway: Railway, enquiry: Enquiry, accepts: Callable[[Train, Way], bool]
    ) -> None:
        """`accepts` asks whether the station will have a train that is offered by a way."""
        self._railway, self._accepts = railway, accepts
        self.lines = {
            name: [Line(railway, enquiry, end) for end in ends if end.arrivals]
            for name, ends in railway.station.track.lines.items()
        }
        self.waiting: list[Train] = []

    def offer(self, id: str, line: str, length: float | None, speed: float | None) -> Train:
        station, railway = self._railway.station, self._railway
        spec = station.spec(line, LineSpec)
        length = length or spec.train_length or station.options.trains.length
        speed = speed or spec.speed or railway.top_speed
        train = railway.trains[id] = Train(railway, id, line, length, speed)
        self.waiting.append(train)
        self.send()
        if not train.ways:
            train.driver.waits_for = train.driver.waits_for or f"the line from {line}"
            train.become(STOPPED)
        return train

    def send(self) -> None:
        """Let in those that can come, in the order in which they were offered."""
        queued: set[str] = set()
        for train in list(self.waiting):
            lines = self.lines[train.line]
            queue = "" if any(line.through for line in lines) else train.line
            if train.id not in self._railway.trains:
                self.waiting.remove(train)
            elif queue not in queued and not train.driver.held:
                if line := next((line for line in lines if line.is_free()), None):
                    if self._accepts(train, line.end.ways[0]):
                        self.waiting.remove(train)
                        train.enter(line.end.ways[0])
                else:
                    queued.add(queue)

    def save(self) -> Data:
        return {"waiting": [train.id for train in self.waiting if train.state != GONE]}

    def load(self, data: Data) -> None:
        self.waiting = [self._railway.trains[id] for id in data["waiting"]]
