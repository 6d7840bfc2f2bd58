"""Trains that start their working standing in a track."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from machines.field.booking import Booking
from machines.field.coupling import CARS
from machines.field.crew import Crew
from machines.field.lookout import SHORT_OF
from machines.field.motion import Phase
from machines.field.train import STOPPED, Train
from machines.logic.checkpoint import Data
from machines.logic.clock import Call, saved
from machines.logic.journal import NOTE
from machines.routes.enquiry import Enquiry
from stations.journeys import Ways
from stations.timetable import COUPLE, DIVIDE, UNCOUPLE, Move, Service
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
        moves = [move for service in traffic.services for move in service.working]
        self._fetched_from = {id for move in moves if COUPLE in move.then for id in move.places}
        self._rear_names = {move.rear_name for move in moves if move.rear_name}

    def offer(self, start: Start) -> None:
        self.waiting.append(start)
        self._bring_out()
        if start in self.waiting:
            front = self._still_to_divide(start)
            until = f"{front.id} has divided" if front else f"{start.service.origin} is free"
            if not front and self._has_its_track(start):
                until = "there is room on its way"
            text = f"{start.name} cannot start until {until}"
            self._railway.journal.write(NOTE, start.name, text)

    def waits_for(self, name: str) -> str:
        """What keeps a train from starting, if it is due."""
        for start in (start for start in self.waiting if start.name == name):
            front = self._still_to_divide(start)
            if not front and self._has_its_track(start):
                return "room on its way"
            return f"{front.id} to divide" if front else f"{start.service.origin} to be free"
        return ""

    def _bring_out(self) -> None:
        if self._retry:
            self._retry.cancel()
        waiting, self.waiting = self.waiting, []
        for start in waiting:
            if self._take_over(start) or (not self._still_to_divide(start) and self._place(start)):
                continue
            if self.traffic.overdue(start.booking):
                cause = f"{start.service.origin} is not free"
                cause = "there is no room on its way" if self._has_its_track(start) else cause
                self.traffic.cancel(start.name, "train", cause)
            else:
                self.waiting.append(start)
        if self.waiting:
            self._retry = self._railway.clock.after(_TRY_AGAIN, self._bring_out)

    def _take_over(self, start: Start) -> bool:
        """A train whose working has ended in the track, or the rear part of one, forms it."""
        traffic, railway = self.traffic, self._railway
        stretch = traffic.journeys.stretches[start.service.origin]
        if rear := self.rear_part(start.name):
            self._work_on(rear, start)
            return True
        for train in (train for edge in stretch.edges for train in railway.on.get(edge, ())):
            crew = traffic.crews.get(train)
            idle = crew is not None and crew.finished and train not in traffic.working
            if idle and train.phase.standing and train.engine and not train.wrecked:
                traffic.rename(train, start.name)
                traffic.sign_on(train, start.booking).arrive()
                return True
            left = not train.engine and CARS in train.id and train.phase.standing
            if left and not train.wrecked and self._takes_vehicles(start):
                self._work_on(train, start)
                return True
        return False

    def rear_part(self, name: str) -> Train | None:
        """The vehicles that were given this name when a train divided."""
        train = self._railway.trains.get(name)
        named = any(name.startswith(stem) for stem in self._rear_names)
        return train if named and train and not train.engine and not train.wrecked else None

    def _takes_vehicles(self, start: Start) -> bool:
        """Not where the timetable has an engine come for them."""
        return start.service.engine and start.service.origin not in self._fetched_from

    def _still_to_divide(self, start: Start) -> Train | None:
        """The train that is to leave its rear part for this entry."""
        for train, crew in self.traffic.crews.items():
            for move in crew.moves[crew.stage :]:
                if move.rear_name:
                    mine = move.rear_name + crew.booking.suffix == start.name
                else:
                    parts = not {UNCOUPLE, DIVIDE}.isdisjoint(move.then)
                    mine = parts and start.service.origin in move.places
                    mine = mine and self._takes_vehicles(start)
                if mine:
                    return train
        return None

    def _work_on(self, vehicles: Train, start: Start) -> None:
        vehicles.engine = "head"
        vehicles.top_speed = start.service.speed or vehicles.top_speed
        vehicles.line = start.service.origin
        self.traffic.rename(vehicles, start.name)
        self.traffic.sign_on(vehicles, start.booking).arrive()
        vehicles.driver.start_afresh()
        vehicles.wake()

    def _has_its_track(self, start: Start) -> bool:
        """If so, it is kept back only because trains would shut each other in."""
        return self.free(self._standing(start)[0])

    def _standing(self, start: Start) -> tuple[Ways, float]:
        """Where it is put, and its length there."""
        service, moves = start.service, start.booking.moves
        length = service.length or self._railway.station.options.trains.length
        facing = Move((service.facing,)) if service.facing else next(iter(moves[1:]), None)
        ways = self.traffic.journeys.standing(service.origin, length, facing)
        return ways, min(length, self.room(ways))

    def _place(self, start: Start) -> bool:
        traffic, service, railway = self.traffic, start.service, self._railway
        ways, length = self._standing(start)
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
        """Nothing stands on them or is too near to stop, no route holds them for a movement, and
        any span among them is fit for a train."""
        railway = self._railway
        stretches = [way.edge.stretch for way in ways]
        routes = [route for each in stretches for route in railway.routes_over.get(each, ())]
        names = {each.name for each in stretches}
        routes += [r for r in railway.station.routes.values() if not names.isdisjoint(r.overlap)]
        taken = any(railway.on.get(edge) for stretch in stretches for edge in stretch.edges)
        taken = taken or any(room < 0 for _, room in self._running_toward(ways))
        spans = {edge.span for stretch in stretches for edge in stretch.edges if edge.span}
        borne = all(map(railway.spans.can_bear, spans))
        return borne and not taken and all(map(self._enquiry.awaits_nothing, routes))

    def _running_toward(self, ways: Ways) -> Iterator[tuple[Train, float]]:
        """Each train that no signal keeps from them, with the room that it has to spare."""
        railway, edges = self._railway, {way.edge for way in ways}
        for train in railway.trains.values():
            if not train.ways or train.phase.standing:
                continue
            way, start = train.ways[-1]
            room = start - train.head - train.speed**2 / (2 * railway.braking)
            for _ in railway.station.track.edges:
                room += way.edge.length
                if railway.stop_signals[way] or (onward := railway.onward(way)) is None:
                    break
                way = onward
                if way.edge in edges:
                    yield train, room - SHORT_OF * railway.station.margin
                    break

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
        railway.note_if_left(train, put_down=True)
        for other, _ in self._running_toward(ways):
            other.wake()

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
