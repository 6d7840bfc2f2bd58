"""Watches a shift, and notes all that the rules charge for."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

from machines.dispatch.routes_ahead import signals_ahead
from machines.field.punctuality import Mover
from machines.field.train import RUNNING
from machines.logic.alarms import Alarm
from machines.shift.shift import Shift
from machines.training import scoring
from machines.training.scoring import RULES, Deduction
from stations.kinds import PROCEED, CrossingSpec
from stations.units import MINUTE, SECOND, show_duration


class Delay(NamedTuple):
    """`kind` is train, ship or road. `time` is when it was at its worst."""

    id: str
    kind: str
    delay: int
    time: int


@dataclass
class _Period:
    """An alarm that nobody has answered, or a queue that has not cleared."""

    id: str
    since: int
    longest: int = 0


def roughly(time: int) -> str:
    return show_duration(time // SECOND * SECOND)


class Assessor:
    """Collects deductions and delays, from the moment at which it is created."""

    def __init__(self, shift: Shift, grace: int = 0) -> None:
        self.shift, self.grace, self.began = shift, grace, shift.now
        self.acts: list[Deduction] = []
        self._delays: list[Delay] = []
        self._worst: dict[str, Delay] = {}
        self._alarms: list[_Period] = []
        self._ringing: list[tuple[Alarm, _Period]] = []
        self._queues: list[_Period] = []
        self._queuing: dict[str, tuple[_Period, int]] = {}
        journeys = shift.field.traffic.punctuality.journeys
        self._last_journey = journeys[-1] if journeys else None
        self.watch()

    def copy(self) -> Assessor:
        """One that stays as this is now, until it is told to `carry_on`."""
        twin = copy(self)
        twin.acts, twin._delays, twin._worst = [*self.acts], [*self._delays], {**self._worst}
        periods = {id(each): copy(each) for each in (*self._alarms, *self._queues)}
        twin._alarms = [periods[id(each)] for each in self._alarms]
        twin._queues = [periods[id(each)] for each in self._queues]
        twin._ringing = [(alarm, periods[id(each)]) for alarm, each in self._ringing]
        twin._queuing = {road: (periods[id(p)], at) for road, (p, at) in self._queuing.items()}
        return twin

    def carry_on(self) -> None:
        """The shift has been loaded as it was when this was copied."""
        active = self.shift.plant.alarms.active.values()
        ringing = (alarm for alarm in active if not alarm.acknowledged)
        self._ringing = [(new, old[1]) for new, old in zip(ringing, self._ringing, strict=True)]
        journeys = self.shift.field.traffic.punctuality.journeys
        self._last_journey = journeys[-1] if journeys else None

    def charge(self, rule: str, text: str) -> None:
        self.acts.append(Deduction(self.shift.now, rule, RULES[rule].points, text))

    def relied_on(self) -> dict[str, str]:
        """The signals that running trains have been shown at proceed, each with its train."""
        found = {}
        for train in self.shift.field.railway.trains.values():
            if train.state == RUNNING:
                for id in (*next(signals_ahead(train), ()), train.driver.promised):
                    if id and self.shift.plant.devices[id].state in PROCEED:
                        found[id] = train.id
        return found

    def watch(self) -> None:
        """Call it after everything that happens."""
        self._watch_alarms()
        self._watch_roads()
        self._watch_journeys()

    def _watch_alarms(self) -> None:
        now, active = self.shift.now, self.shift.plant.alarms.active.values()
        for _, period in self._ringing:
            period.longest = now - period.since
        known, self._ringing = self._ringing, []
        for alarm in (alarm for alarm in active if not alarm.acknowledged):
            found = next((period for each, period in known if each is alarm), None)
            if found is None:
                self._alarms.append(found := _Period(alarm.text, now))
            self._ringing.append((alarm, found))

    def _watch_roads(self) -> None:
        now = self.shift.now
        for id, crossing in self.shift.field.road.crossings.items():
            period, first = self._queuing.pop(id, (None, now))
            if period:
                period.longest = max(period.longest, now - max(first, self.began))
            if crossing.queue:
                if period is None:
                    self._queues.append(period := _Period(id, now))
                self._queuing[id] = period, crossing.queue[0]

    def _movers(self) -> list[Mover]:
        return [*self.shift.field.traffic.working, *self.shift.field.vessels.values()]

    def _watch_journeys(self) -> None:
        traffic, now = self.shift.field.traffic, self.shift.now
        for mover in self._movers():
            delay, worst = traffic.delay(mover), self._worst.get(mover.id)
            if worst is None or delay > worst.delay:
                kind = "train" if mover in traffic.working else "ship"
                self._worst[mover.id] = Delay(mover.id, kind, delay, now)
        fresh = []
        for journey in reversed(traffic.punctuality.journeys):
            if journey is self._last_journey:
                break
            fresh.append(journey)
        for journey in reversed(fresh):
            self._last_journey = journey
            kind = "train" if journey.kind == "train" else "ship"
            worst = self._worst.pop(journey.id, None)
            self._delays.append(
                Delay(journey.id, kind, journey.delay, worst.time if worst else now)
            )
            if not journey.as_booked:
                self.charge("astray", f"{journey.id} did not go where it was booked")

    def delays(self) -> list[Delay]:
        """Of each journey, over or not, and of each queue on a road."""
        traffic, found = self.shift.field.traffic, list(self._delays)
        for mover in self._movers():
            if worst := self._worst.get(mover.id):
                found.append(worst._replace(delay=traffic.delay(mover)))
        return found + [Delay(q.id, "road", q.longest, q.since + q.longest) for q in self._queues]

    def deductions(self) -> Iterator[Deduction]:
        self.watch()
        yield from self.acts
        for id, kind, delay, time in self.delays():
            rule, over = f"{kind}-delay", delay - self._allowance(id, kind) - self.grace
            if over >= MINUTE:
                who = f"Traffic on {id}" if kind == "road" else id
                text = f"{who} was delayed by {roughly(delay)}"
                # Its replay opens where the allowance ran out.
                moment = max(time - over, self.began)
                yield Deduction(moment, rule, over // MINUTE * RULES[rule].points, text)
        for alarm in self._alarms:
            steps = ceil((alarm.longest - scoring.ALARM_GRACE) / scoring.ALARM_STEP)
            if steps > 0:
                points = min(steps * RULES["alarm"].points, scoring.MOST_FOR_AN_ALARM)
                text = f"Alarm unanswered for {roughly(alarm.longest)}: {alarm.id}"
                yield Deduction(alarm.since, "alarm", points, text)
        for accident in self.shift.accidents[:1]:
            yield Deduction(accident.time, "accident", scoring.FULL_MARKS, f"Accident: {accident}")

    def _allowance(self, id: str, kind: str) -> int:
        if kind == "road":
            on_span = self.shift.station.spec(id, CrossingSpec).on
            return scoring.BRIDGE_ROAD_GRACE if on_span else scoring.ROAD_GRACE
        return scoring.TRAIN_GRACE if kind == "train" else scoring.SHIP_GRACE
