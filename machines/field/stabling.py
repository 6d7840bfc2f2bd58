"""Trains that start their working standing in a track."""

from __future__ import annotations

from collections import deque
from typing import TYPE_CHECKING, NamedTuple

from machines.field.booking import Booking
from machines.field.crew import Crew
from machines.field.lookout import SHORT_OF
from machines.field.motion import Phase
from machines.field.train import STOPPED, Train
from machines.logic.checkpoint import Data
from machines.logic.clock import Call, saved
from machines.logic.journal import NOTE
from machines.routes.enquiry import Enquiry
from stations.journeys import Ways
from stations.timetable import Move, Service
from stations.units import SECOND

if TYPE_CHECKING:
    from machines.field.traffic import Traffic

_TRY_AGAIN = 15 * SECOND


class Start(NamedTuple):
    name: str
    service: Service
    booking: Booking


class Stabling:
    def __init__(self, traffic: Traffic, enquiry: Enquiry) -> None:
        self.traffic, self._railway, self._enquiry = traffic, traffic.railway, enquiry
        self.waiting: list[Start] = []
        self._retry: Call | None = None

    def offer(self, start: Start) -> None:
        self.waiting.append(start)
        self._bring_out()
        if start in self.waiting:
            text = f"{start.name} cannot start until {start.service.origin} is free"
            self._railway.journal.write(NOTE, start.name, text)

    def waits_for(self, name: str) -> str:
        """What keeps a train from starting, if it is due."""
        tracks = (start.service.origin for start in self.waiting if start.name == name)
        return next((f"{track} to be free" for track in tracks), "")

    def _bring_out(self) -> None:
        if self._retry:
            self._retry.cancel()
        waiting, self.waiting = self.waiting, []
        for start in waiting:
            if self._take_over(start) or self._place(start):
                continue
            if self.traffic.overdue(start.booking):
                self.traffic.cancel(start.name, "train", f"{start.service.origin} is not free")
            else:
                self.waiting.append(start)
        if self.waiting:
            self._retry = self._railway.clock.after(_TRY_AGAIN, self._bring_out)

    def _take_over(self, start: Start) -> bool:
        """A train whose working has ended in the track forms the new one."""
        traffic, railway = self.traffic, self._railway
        stretch = traffic.journeys.stretches[start.service.origin]
        for train in (train for edge in stretch.edges for train in railway.on.get(edge, ())):
            crew = traffic.crews.get(train)
            idle = crew is not None and crew.finished and train not in traffic.working
            if idle and train.phase.standing and train.engine and not train.wrecked:
                traffic.rename(train, start.name)
                traffic.sign_on(train, start.booking).arrive()
                return True
        return False

    def _place(self, start: Start) -> bool:
        traffic, service = self.traffic, start.service
        railway, moves = self._railway, start.booking.moves
        length = service.length or railway.station.options.trains.length
        facing = Move((service.facing,)) if service.facing else next(iter(moves[1:]), None)
        ways = traffic.journeys.standing(service.origin, length, facing)
        length = min(length, self.room(ways))
        if not self.free(ways):
            return False
        speed = service.speed or railway.top_speed
        train = Train(railway, railway.roster.free_name(start.name), service.origin, length, speed)
        train.engine = "head" if service.engine else ""
        if traffic.gate and not traffic.gate(train, Crew(traffic, train, start.booking), ways):
            return False
        railway.trains[train.id] = train
        self._stand(train, ways)
        if train.engine:
            traffic.sign_on(train, start.booking).arrive()
        train.become(STOPPED, f"stands in {service.origin}")
        train.wake()
        return True

    def room(self, ways: Ways) -> float:
        """The longest train that can stand on them."""
        margin = self._railway.station.margin
        return sum(way.edge.length for way in ways) - SHORT_OF * margin - 0.5 * margin

    def free(self, ways: Ways) -> bool:
        """Nothing stands on them, and no route holds them for a movement."""
        railway = self._railway
        stretches = [way.edge.stretch for way in ways]
        routes = [route for each in stretches for route in railway.routes_over.get(each, ())]
        names = {each.name for each in stretches}
        routes += [r for r in railway.station.routes.values() if not names.isdisjoint(r.overlap)]
        taken = any(railway.on.get(edge) for stretch in stretches for edge in stretch.edges)
        return not taken and all(map(self._enquiry.awaits_nothing, routes))

    def put_down(self, train: Train, ways: Ways) -> None:
        """A train that is placed by hand, with no working."""
        self._railway.trains[train.id] = train
        self._stand(train, ways)
        train.become(STOPPED, f"stands in {train.line}")
        train.wake()

    def _stand(self, train: Train, ways: Ways) -> None:
        railway, start = self._railway, 0.0
        short_of = SHORT_OF * railway.station.margin
        head = sum(way.edge.length for way in ways) - short_of
        if not train.engine and ways[-1].end.kind != "buffer":
            # Room is left at each end for the engine that will fetch them.
            head -= max(head - train.length - short_of, 0.0) / 2
        train.ways, train.phase = deque(), Phase(train.clock.now, head)
        for way in ways:
            if head - train.length <= start + way.edge.length and start < head:
                if train.ways:
                    railway.occupancy.covering[way.start] = train
                train.ways.append((way, start))
                railway.occupy(train, way)
            start += way.edge.length
        train.driver.start_afresh()

    def save(self) -> Data:
        services = self.traffic.services
        waiting = [
            {"name": name, "service": services.index(service), "booking": booking.save()}
            for name, service, booking in self.waiting
        ]
        return {"waiting": waiting, "retry": saved(self._retry)}

    def load(self, data: Data) -> None:
        services = self.traffic.services
        self.waiting = [
            Start(each["name"], services[each["service"]], Booking.loaded(each["booking"]))
            for each in data["waiting"]
        ]
        self._retry = self._railway.clock.resume(data["retry"], self._bring_out)
