"""A train's crew: they do their part of its working, whoever sets the routes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from math import inf
from typing import TYPE_CHECKING

from machines.field import coupling
from machines.field.booking import Booking, load_moves, save_moves
from machines.field.lookout import SHORT_OF, SHUNTING
from machines.field.train import GONE, RUNNING, STOPPED, Train
from machines.logic.checkpoint import Data
from machines.logic.clock import Call, saved
from machines.logic.journal import NOTE
from stations.graph import Way
from stations.journeys import Ways
from stations.timetable import COUPLE, DIVIDE, REVERSE, STABLE, UNCOUPLE, Move
from stations.units import SECOND, show_clock

if TYPE_CHECKING:
    from machines.field.traffic import Traffic

_READY_EARLY = 20 * SECOND  # before the dwell ends, so that the route can be set meanwhile
_LOOK_AGAIN = 10 * SECOND


class Crew:
    """`moves[stage]` is the move being made, or the stop at which the train has `arrived`."""

    def __init__(self, traffic: Traffic, train: Train, booking: Booking) -> None:
        self.traffic, self.train, self.booking = traffic, train, booking
        self.journeys, self.clock = traffic.journeys, train.clock
        self.moves, self.stage, self.arrived = booking.moves, 0, False
        self.leaves_at = 0
        # Its move is a lap, and its head has yet to leave the track where that starts and ends.
        self.lapping = False
        # How late it was at its last booked time, if it has had one.
        self.late: int | None = None
        self.left_as_booked = self.wrong_track = False
        self.booked_away: int | None = None
        self._timer: Call | None = None
        self._look_ahead()

    @property
    def move(self) -> Move | None:
        return self.moves[self.stage] if self.stage < len(self.moves) else None

    @property
    def finished(self) -> bool:
        return self.stage >= len(self.moves)

    @property
    def next_time(self) -> int | None:
        """The next booked time that it has not met, in milliseconds from the start."""
        if self.booked_away is not None:
            return self.booked_away
        to_come = self.moves[self.stage + self.arrived :]
        times = (time for move in to_come for time in (move.arrive, move.depart))
        return next((self.booking.origin + time for time in times if time is not None), None)

    @property
    def delay(self) -> int:
        """How late it is; with no booked times, how long it has been kept standing."""
        due = self.next_time
        if due is None and self.late is None:
            return self.traffic.punctuality.waited(self.train)
        return max(self.late or 0, 0 if due is None else self.clock.now - due)

    def ahead(self) -> Ways:
        railway = self.train.railway
        if self.train.ways:
            return self.journeys.run_on(self.train.ways[-1][0], railway.onward)
        entrance = next(end for end in railway.station.track.lines[self.train.line] if end.arrivals)
        return self.journeys.run_on(entrance.ways[0])

    def behind(self) -> Ways:
        ways = self.train.ways
        return self.journeys.run_on(ways[0][0].back, self.train.railway.onward) if ways else ()

    def improvise(self) -> None:
        train = self.train
        moves = self.journeys.improvise(self.ahead(), self.behind(), train.line, train.length)
        self.moves = self.moves[: self.stage] + moves
        self._look_ahead()

    def divert(self, places: tuple[str, ...], index: int) -> None:
        """Make one of its moves to other places than those booked."""
        moves = list(self.moves)
        moves[index] = replace(moves[index], places=places)
        self.moves = tuple(moves)
        self._look_ahead()

    def dismiss(self) -> None:
        if self._timer:
            self._timer.cancel()
        self.train.driver.calls_at, self.train.driver.stands_for = frozenset(), ""

    def next_stop(self) -> int | None:
        later = range(self.stage, len(self.moves))
        return next((index for index in later if self.moves[index].stops), None)

    def _look_ahead(self) -> None:
        stop, ways = self.next_stop(), self.train.ways
        ends = frozenset() if stop is None else self.journeys.ends(self.moves[stop].places)
        # A stop that comes after other moves is not the place where the train stands now.
        if stop != self.stage and ways and ways[-1][0] in ends:
            ends = frozenset()
        if self.lapping or (stop is not None and self._runs_through(stop)):
            ends = frozenset()
        self.train.driver.calls_at = ends

    def _runs_through(self, stop: int) -> bool:
        """On a ring it may pass the place of a stop on its way to the places that come first."""
        journeys, call, vias = self.journeys, self.moves[stop], self.moves[self.stage : stop]
        if not vias or not any(journeys.is_lap(end, call) for end in journeys.ends(call.places)):
            return False
        ahead = self.ahead()
        return journeys.cost(ahead, call) <= journeys.cost(ahead, vias[0]) or any(
            journeys.beyond(end, call.places) <= journeys.beyond(end, then.places) < inf
            for via, then in pairwise(vias)
            for end in journeys.ends(via.places)
        )

    def _later(self, time: int, action: Callable[[], None]) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = self.clock.after(time - self.clock.now, action)

    def _clock_time(self, time: int) -> str:
        return show_clock(self.train.railway.station.options.start + time).removesuffix(":00")

    def note(self, text: str) -> None:
        self.train.railway.journal.write(NOTE, self.train.id, f"{self.train.id} {text}")

    def _note_lateness(self, booked: int | None) -> None:
        if booked is not None:
            self.late = max(self.clock.now - self.booking.origin - booked, 0)

    # On the move

    def entered(self, way: Way) -> None:
        journeys, last = self.journeys, len(self.moves) - 1
        if self.lapping and not self._in_same_track(way):
            self.lapping = False
            self._look_ahead()
        while self.stage < last and not (move := self.moves[self.stage]).stops and not self.lapping:
            if way in journeys.ends(move.places):
                self._note_lateness(move.arrive)
                self.lapping = journeys.is_lap(way, self.moves[self.stage + 1])
            elif journeys.leads(way, move.places):
                break
            self.stage += 1
            self._look_ahead()
        move_now, stretch = self.move, way.edge.stretch
        if way.end.kind == "end":
            booked = self.booking.moves[-1:] or self.moves[-1:]
            self.left_as_booked = any(way.end.name in each.places for each in booked)
            owed = move_now and move_now.stops and not journeys.leads(way, move_now.places)
            self.wrong_track |= self.booking.timetabled and bool(owed or not self.left_as_booked)
        if not (move_now and move_now.stops and stretch.berth) or COUPLE in move_now.then:
            return
        if not self.arrived and not journeys.leads(way, move_now.places):
            self.note(f"is booked for {move_now.places[0]}, and will call at {stretch.name}")
            self.divert((stretch.name,), self.stage)

    def _in_same_track(self, entered: Way) -> bool:
        ways = self.train.ways
        return len(ways) > 1 and ways[-2][0].edge.stretch is entered.edge.stretch

    def noticed(self) -> None:
        state = self.train.state
        if state == RUNNING and self.booked_away is not None:
            self.late, self.booked_away = max(self.clock.now - self.booked_away, 0), None
        elif state == STOPPED and self.train.ways and not self.train.driver.stands_for:
            self._later(self.clock.now, self.take_stock)
        elif state == GONE:
            self._note_lateness(self.move.arrive if self.move and not self.arrived else None)
            self.dismiss()

    def take_stock(self) -> None:
        """Standing with nothing to wait for: is this its stop, and can it go on?"""
        train = self.train
        if train.wrecked or not train.phase.standing or train.driver.stands_for or self.finished:
            return
        if (stop := self.next_stop()) is not None and self._at_stop(self.moves[stop]):
            self.stage = stop
            self.arrive()
        elif self._find_way():
            train.wake()
            self._later(self.clock.now, self.take_stock)
            self.traffic.tell()

    def _at_stop(self, move: Move) -> bool:
        """It is at the far end of the place or, if shunting, up against vehicles that are in it."""
        train = self.train
        distance, gap = train.ways[-1][1] - train.head, inf
        other: Train | None = None
        for way in self.ahead():
            if other is None:
                other, gap = train.railway.nearest(train, way, -distance)
            distance += way.edge.length
            if way in train.driver.calls_at:
                in_it = other and other.phase.standing and way.edge.stretch in other.stretches
                called_on = move.shunt or COUPLE in move.then or train.driver.manner == SHUNTING
                up_to = gap < coupling.reach(self.train) and called_on
                return distance < (SHORT_OF + 2.0) * self.journeys.station.margin or bool(
                    in_it and up_to
                )
        return False

    def _find_way(self) -> bool:
        """If its move does not lie ahead, change ends, or give the move up. True if it did."""
        journeys, move = self.journeys, self.move
        if move is None or journeys.cost(self.ahead(), move) < inf:
            return False
        if not journeys.can_turn([way for way, _ in self.train.ways]):
            return False
        if journeys.cost(self.behind(), move) < inf:
            self._turn()
            return True
        self.note(f"cannot reach {' or '.join(move.places)} from here")
        self.stage += 1
        self.wrong_track |= self.booking.timetabled
        if self.finished and not move.stops:
            self.improvise()
        self._look_ahead()
        return True

    # At a stop

    def arrive(self) -> None:
        move, now = self.moves[self.stage], self.clock.now
        self.arrived, self.train.driver.stands_for = True, "station duties"
        for booked in self.booking.moves[self.stage : self.stage + 1]:
            elsewhere = self.journeys.ends(booked.places).isdisjoint(self.ahead())
            self.wrong_track |= elsewhere and booked.places != move.places
        self._note_lateness(move.arrive)
        self.booked_away = None if move.depart is None else self.booking.origin + move.depart
        self.leaves_at = max(now + move.dwell, self.booked_away or 0)
        self._later(now + move.dwell - min(_READY_EARLY, move.dwell // 2), self._make_ready)
        self.traffic.punctuality.note(self.train)
        self.traffic.tell()

    def _make_ready(self) -> None:
        train, move = self.train, self.moves[self.stage]
        if train.wrecked:
            return
        for done, duty in enumerate(move.then, 1):
            self._carry_out(duty, move)
            if duty == COUPLE and len(train.stretches) > 1:
                # It has coupled at the mouth of the track, and must draw inside the signal.
                rest = replace(move, then=move.then[done:], arrive=None, dwell=0)
                self.moves = (*self.moves[: self.stage], rest, *self.moves[self.stage + 1 :])
                self.arrived, self.booked_away = False, None
                self._depart()
                return
        if move.name:
            self.traffic.rename(train, move.name + self.booking.suffix)
        self.stage, self.arrived = self.stage + 1, False
        if self.move and REVERSE not in move.then:
            ahead, behind = self.ahead(), self.behind()
            boxed_in = UNCOUPLE in move.then and self._in_the_way() is not None
            if self.journeys.must_turn(() if boxed_in else ahead, behind, self.move):
                self._turn()
        if self.move:
            self.lapping = self.journeys.is_lap(self._end_of_track(), self.move)
        self._look_ahead()
        if self.leaves_at > self.clock.now and self.booked_away == self.leaves_at:
            train.driver.stands_for = f"its time, {self._clock_time(self.leaves_at)}"
        self._later(self.leaves_at, self._depart)
        train.wake()
        self.traffic.tell()

    def _end_of_track(self) -> Way:
        track = self.train.ways[-1][0].edge.stretch
        return [way for way in self.ahead() if way.edge.stretch is track][-1]

    def _carry_out(self, duty: str, move: Move) -> None:
        train, rear = self.train, move.rear or self.train.length / 2
        if duty == REVERSE:
            self._turn()
        elif duty == COUPLE and not (cause := coupling.why_not_couple(train)):
            held = train.driver.held
            coupling.couple(train)
            train.driver.held = held
        elif duty == UNCOUPLE and not (cause := coupling.why_not_uncouple(train)):
            coupling.uncouple(train)
        elif duty == DIVIDE and not (cause := coupling.why_not_divide(train, rear)):
            coupling.divide(train, rear, move.rear_name and move.rear_name + self.booking.suffix)
        elif duty != STABLE:
            self.note(f"cannot {duty}: {cause}")

    def _turn(self) -> None:
        train = self.train
        train.turn()
        train.driver.start_afresh()
        self.note("has changed ends")
        train.railway.report_circuits(train.stretches)

    def _in_the_way(self) -> Train | None:
        """What stands ahead of it in its own track."""
        train = self.train
        head, start = train.ways[-1]
        for way in self.ahead():
            if way.edge.stretch is not head.edge.stretch:
                break
            other, _ = train.railway.nearest(train, way, train.head - start if way is head else 0)
            if other:
                return other
        return None

    def _depart(self) -> None:
        train, driver = self.train, self.train.driver
        if self.finished:
            self.booked_away = None
            self.traffic.finish(self, STABLE in self.moves[-1].then)
        elif (other := self._in_the_way()) and not driver.calls_at.intersection(self.ahead()):
            # The signal ahead will clear for the other movement first.
            if driver.stands_for != (reason := f"{other.id} to be drawn off"):
                driver.stands_for = reason
                train.wake()
            self._later(self.clock.now + _LOOK_AGAIN, self._depart)
            return
        else:
            driver.stands_for = ""
            train.wake()
            self._later(self.clock.now, self.take_stock)
            self.traffic.punctuality.note(train)
        self.traffic.tell()

    # Checkpoints

    def _steps(self) -> dict[str, Callable[[], None]]:
        """What its timer may be set for."""
        return {"take-stock": self.take_stock, "ready": self._make_ready, "depart": self._depart}

    def save(self) -> Data:
        action = self._timer.action if self._timer else None
        return {
            "train": self.train.id,
            "booking": self.booking.save(),
            "moves": save_moves(self.moves),
            "stage": self.stage,
            "arrived": self.arrived,
            "lapping": self.lapping,
            "leaves_at": self.leaves_at,
            "late": self.late,
            "left_as_booked": self.left_as_booked,
            "wrong_track": self.wrong_track,
            "booked_away": self.booked_away,
            "next_step": next((name for name, step in self._steps().items() if step == action), ""),
            "timer": saved(self._timer),
        }

    @classmethod
    def loaded(cls, traffic: Traffic, data: Data) -> Crew:
        train = traffic.railway.trains[data["train"]]
        calls_at = train.driver.calls_at
        crew = cls(traffic, train, Booking.loaded(data["booking"]))
        train.driver.calls_at = calls_at  # A new crew has given him its first stop.
        crew.moves, crew.stage = load_moves(data["moves"]), data["stage"]
        crew.arrived, crew.leaves_at, crew.late = data["arrived"], data["leaves_at"], data["late"]
        crew.left_as_booked, crew.booked_away = data["left_as_booked"], data["booked_away"]
        crew.wrong_track = data.get("wrong_track", False)
        crew.lapping = data.get("lapping", False)
        if data["next_step"]:
            crew._timer = crew.clock.resume(data["timer"], crew._steps()[data["next_step"]])
        return crew
