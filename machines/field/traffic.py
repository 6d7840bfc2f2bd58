"""The station's own traffic: the trains and vessels of its timetable, and cars on its roads."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from machines.field.booking import Booking
from machines.field.call_buttons import CallButtons
from machines.field.crew import Crew
from machines.field.neighbours import Neighbours
from machines.field.punctuality import Journey, Mover, Punctuality
from machines.field.railway import Railway
from machines.field.stabling import Stabling, Start
from machines.field.train import GONE, Train
from machines.field.water import Waterway
from machines.logic.checkpoint import Data
from machines.logic.clock import Call, saved
from machines.logic.journal import NOTE
from machines.routes.enquiry import Enquiry
from stations.graph import Way
from stations.journeys import Journeys, Ways
from stations.timetable import DAYS, Move, Service, starts_standing
from stations.units import DAY, HOUR

_MOST_WAITING = 40  # An unattended plant does not collect traffic without end.
_LONGEST_HOLD = 3 * HOUR


def next_run(service: Service, now: int) -> tuple[int, int] | None:
    """Its first time from `now` on, and which of that day's runs that is. Day 0 is a Monday."""
    first, every, until = service.at, service.every, service.until
    last = first if not every else DAY - 1 if until is None else until
    if last < first:
        last += DAY
    for day in range(now // DAY - 2, now // DAY + len(DAYS) + 1):
        run = max(-((day * DAY + first - now) // every), 0) if every else 0
        time = day * DAY + first + run * (every or 0)
        runs_today = not service.days or DAYS[day % len(DAYS)] in service.days
        if now <= time <= day * DAY + last and runs_today:
            return time, run + 1
    return None


class Traffic:
    def __init__(
        self,
        railway: Railway,
        enquiry: Enquiry,
        neighbours: Neighbours,
        sides: Mapping[str, Waterway],
        buttons: CallButtons,
    ) -> None:
        self.railway, self._neighbours, self._sides = railway, neighbours, sides
        self._station, self._clock, self._journal = railway.station, railway.clock, railway.journal
        self._roster = railway.roster
        self.on = False
        self.services = self._station.options.timetable
        # For each service, by its place in the timetable, the call that brings it.
        self.due: dict[int, Call] = {}
        self.next_runs: dict[int, tuple[int, int]] = {}
        self.buttons = buttons
        self.journeys = Journeys(self._station)
        self.punctuality = Punctuality(self._clock)
        self.stabling = Stabling(self, enquiry)
        self.crews: dict[Train, Crew] = {}
        # The trains whose journey is not over; vehicles and stabled trains are not among them.
        self.working: dict[Train, None] = {}
        # Whether the station can take a train that would come to stand on these ways.
        self.gate: Callable[[Train, Crew | None, Ways], bool] | None = None
        # Called when a train or a vessel may have come to want something.
        self.listener: Callable[[], None] | None = None
        # Only from the offer of a train until its crew signs on, in the same instant.
        self._offered: dict[str, Booking] = {}
        self._resting: set[Train] = set()
        self._started = False

    @property
    def time_of_day(self) -> int:
        return self._station.options.start + self._clock.now

    def switch(self, on: bool) -> None:
        if on == self.on:
            return
        self.on = on
        for crossing in self.railway.road.crossings.values():
            crossing.set_traffic(on)
        for call in self.due.values():
            call.cancel()
        self.due.clear()
        for index in range(len(self.services)) if on else ():
            self._book(index, self.time_of_day - self._head_start(self.services[index]))
        self._started = self._started or on
        self.buttons.watch()

    def _head_start(self, service: Service) -> int:
        """A train that was put in its track before the traffic began is there until it leaves."""
        standing = not self._started and starts_standing(self._station, service)
        return (service.working[0].depart or 0) if standing else 0

    def _book(self, index: int, earliest: int) -> None:
        if found := next_run(self.services[index], earliest):
            self.next_runs[index], bring = found, partial(self._bring, index)
            self.due[index] = self._clock.after(found[0] - self.time_of_day, bring)

    def _bring(self, index: int) -> None:
        service, (time, run) = self.services[index], self.next_runs[index]
        self._book(index, time + 1)
        suffix = f"-{run}" if service.every else ""
        name = service.name + suffix
        if not (starts_standing(self._station, service) and self.stabling.rear_part(name)):
            name = self._roster.free_name(name)
        booking = Booking(service.working, time - self._station.options.start, suffix)
        waiting = self._neighbours.waiting if service.train else self._roster.vessels
        if starts_standing(self._station, service):
            self.stabling.offer(Start(name, service, booking))
        elif len(waiting) >= _MOST_WAITING:
            self.cancel(name, "train" if service.train else "vessel", "too much is waiting")
        elif service.train:
            self._offered[name] = booking
            self._neighbours.offer(name, service.origin, service.length, service.speed)
        else:
            self._sides[service.origin].arrive(
                name, service.origin, service.length, service.speed, service.height
            )

    def overdue(self, booking: Booking) -> bool:
        return self._clock.now - max(booking.origin, 0) > _LONGEST_HOLD

    def cancel(self, name: str, kind: str, cause: str) -> None:
        self._journal.write(NOTE, name, f"{name} is cancelled: {cause}")
        self.punctuality.record(Journey(name, kind, self._clock.now, 0, 0, False, finished=False))

    def withdraw(self, train: Train, remark: str) -> None:
        """Take a train off the plant before its journey is over."""
        self._end_journey(train, as_booked=False, finished=False)
        self.railway.retire(train, remark)

    def _end_journey(self, train: Train, as_booked: bool, finished: bool = True) -> None:
        if train in self.working:
            del self.working[train]
            wrong = self.on_wrong_track(train)
            self.punctuality.close(train, self.delay(train), as_booked, finished, wrong)

    def on_wrong_track(self, train: Train) -> bool:
        return train in self.crews and self.crews[train].wrong_track

    def send(self, name: str, line: str, moves: tuple[Move, ...], **size: float | None) -> None:
        """An extra train, with a working of its own."""
        self._offered[name] = Booking(moves, self._clock.now)
        self._neighbours.offer(name, line, size["length"], size["speed"])

    # Crews

    def crewed_trains(self) -> list[Train]:
        """With the traffic off, a train sent by hand does only what it is told."""
        return [train for train in self._roster.trains.values() if self.on or train in self.crews]

    def delay(self, mover: Mover) -> int:
        """How late a train or a vessel is now, in milliseconds."""
        crew = self.crews.get(mover) if isinstance(mover, Train) else None
        return crew.delay if crew else self.punctuality.waited(mover)

    def sign_on(self, train: Train, booking: Booking) -> Crew:
        if old := self.crews.get(train):
            old.dismiss()
        if train in self._resting:
            self._resting.remove(train)
            train.driver.held = False
        crew = self.crews[train] = Crew(self, train, booking)
        self.working[train] = None
        if not booking.moves:
            crew.improvise()
        return crew

    def sign_off(self, train: Train) -> None:
        self.crews.pop(train).dismiss()
        if train.ways:
            train.wake()

    def finish(self, crew: Crew, stable: bool) -> None:
        """Its working has ended in a track."""
        train = crew.train
        self._end_journey(train, as_booked=True)
        crew.dismiss()
        if stable:
            train.railway.retire(train, "is stabled")
        else:
            # It stays put, though the signal ahead may clear for another movement.
            train.driver.held = True
            self._resting.add(train)
            train.wake()

    def rename(self, train: Train, name: str) -> None:
        old = train.id
        if name == old:
            return
        train.id = self._roster.free_name(name)
        self._roster.trains[train.id] = self._roster.trains.pop(old)
        self._roster.remember_gone(old)
        self._journal.change(old, train.state, GONE, f"{old} goes on as {train.id}")
        self._journal.change(train.id, "due", train.state, f"{train.id} is formed of {old}")

    def tell(self) -> None:
        if self.listener:
            self.listener()

    def _crew_of(self, train: Train) -> Crew | None:
        if booking := self._offered.pop(train.id, None):
            return self.sign_on(train, booking)
        return self.crews.get(train)

    # What the field reports

    def noticed(self, mover: Mover) -> None:
        """A train or a vessel has started, stopped or gone."""
        if isinstance(mover, Train):
            self._train_noticed(mover)
        elif mover.state == GONE:
            self.punctuality.close(mover, None, as_booked=not mover.wrecked)
        else:
            self.punctuality.note(mover)
        self.tell()

    def _train_noticed(self, train: Train) -> None:
        if crew := self._crew_of(train):
            crew.noticed()
        elif train.engine and train not in self._resting and train.state != GONE:
            self.working[train] = None
        if train.state != GONE:
            if train in self.working:
                self.punctuality.note(train)
            self.buttons.watch()
            return
        self._end_journey(train, as_booked=crew is None or crew.left_as_booked)
        self.punctuality.forget(train)
        self.crews.pop(train, None)
        self._resting.discard(train)

    def entered(self, train: Train, way: Way) -> None:
        """A train's head has come onto a way."""
        if crew := self.crews.get(train):
            crew.entered(way)

    def accepts(self, train: Train, way: Way) -> bool:
        """Whether the station will have a train that is offered by this way."""
        crew = self._crew_of(train)
        return self.gate is None or self.gate(train, crew, (way,))

    # Checkpoints

    def _movers(self) -> dict[str, Mover]:
        return {**self._roster.trains, **self._roster.vessels}

    def save(self) -> Data:
        return {
            "on": self.on,
            "started": self._started,
            "due": [[i, *self.next_runs[i], saved(call)] for i, call in self.due.items()],
            "crews": [crew.save() for crew in self.crews.values()],
            "working": [train.id for train in self.working],
            "resting": sorted(train.id for train in self._resting),
            "stabling": self.stabling.save(),
            "punctuality": self.punctuality.save(self._movers()),
            "buttons": self.buttons.save(),
        }

    def load(self, data: Data) -> None:
        """After the trains and vessels."""
        trains = self._roster.trains
        self.on, self._started = data["on"], data["started"]
        self.due = {}
        for index, time, run, at in data["due"]:
            if call := self._clock.resume(at, partial(self._bring, index)):
                self.due[index], self.next_runs[index] = call, (time, run)
        self.crews = {trains[each["train"]]: Crew.loaded(self, each) for each in data["crews"]}
        self.working = {trains[id]: None for id in data["working"]}
        self._resting = {trains[id] for id in data["resting"]}
        self.stabling.load(data["stabling"])
        self.punctuality.load(data["punctuality"], self._movers())
        self.buttons.load(data["buttons"])
