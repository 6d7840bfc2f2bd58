"""Watches a shift, and notes all that the rules charge for."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import astuple, dataclass
from math import ceil
from typing import NamedTuple

from machines.dispatch.routes_ahead import signals_ahead
from machines.field.punctuality import Mover
from machines.field.train import RUNNING
from machines.logic.alarms import Alarm
from machines.logic.checkpoint import Data
from machines.shift.shift import Shift
from machines.training import scoring
from machines.training.scoring import RULES, Deduction
from stations.kinds import PROCEED, CrossingSpec
from stations.units import MINUTE, SECOND, show_duration


class Delay(NamedTuple):
    """`kind` is train, ship or road. `time` is when it was at its worst.

    `excused` is the part that the trainee could not have prevented.
    """

    id: str
    kind: str
    delay: int
    time: int
    excused: int = 0


@dataclass
class _Period:
    """An alarm that nobody has answered, or a queue that has not cleared."""

    id: str
    since: int
    longest: int = 0
    excused: int = 0


def roughly(time: int) -> str:
    return show_duration(time // SECOND * SECOND)


class Assessor:
    """Collects deductions and delays, from the moment at which it is created.

    While the trainee is `hindered` and no alarm is ringing, a wait is excused, except that of
    whatever is `neglected`. The roads are named there as "".
    """

    def __init__(
        self, shift: Shift, grace: int = 0, hindered: Callable[[], bool] = lambda: False
    ) -> None:
        self.shift, self.grace, self.began = shift, grace, shift.now
        self.acts: list[Deduction] = []
        self._delays: list[Delay] = []
        self._worst: dict[str, Delay] = {}
        self._alarms: list[_Period] = []
        self._ringing: list[tuple[Alarm, _Period]] = []
        self._queues: list[_Period] = []
        self._queuing: dict[str, tuple[_Period, int]] = {}
        self._hindered, self._excusing, self._watched = hindered, False, shift.now
        self.neglected: list[str] = []
        # For each mover, how long it had waited at the last look, and how much of that is excused.
        self._waits: dict[Mover, tuple[int, int]] = {}
        self._misrouted: list[Mover] = []
        journeys = shift.field.traffic.punctuality.journeys
        self._last_journey = journeys[-1] if journeys else None
        self.watch()

    def save(self) -> Data:
        self.watch()
        movers = self._movers()

        def place(periods: list[_Period], period: _Period) -> int:
            return next(index for index, each in enumerate(periods) if each is period)

        return {
            "began": self.began,
            "acts": [list(each) for each in self.acts],
            "delays": [list(each) for each in self._delays],
            "worst": [list(each) for each in self._worst.values()],
            "alarms": [list(astuple(each)) for each in self._alarms],
            "ringing": [place(self._alarms, period) for _, period in self._ringing],
            "queues": [list(astuple(each)) for each in self._queues],
            "queuing": [[place(self._queues, each), at] for each, at in self._queuing.values()],
            "waits": {each.id: list(self._waits[each]) for each in movers},
            "misrouted": [each.id for each in movers if each in self._misrouted],
            "neglected": list(self.neglected),
        }

    def load(self, data: Data) -> None:
        """It has just been created, on the shift as that was when the data was saved."""
        self.began, self.acts = data["began"], [Deduction(*each) for each in data["acts"]]
        self._delays = [Delay(*each) for each in data["delays"]]
        self._worst = {each[0]: Delay(*each) for each in data["worst"]}
        self._alarms = [_Period(*each) for each in data["alarms"]]
        ringing = zip(self._ringing, data["ringing"], strict=True)
        self._ringing = [(alarm, self._alarms[index]) for (alarm, _), index in ringing]
        self._queues = queues = [_Period(*each) for each in data["queues"]]
        self._queuing = {queues[i].id: (queues[i], first) for i, first in data["queuing"]}
        self._waits = {each: tuple(data["waits"][each.id]) for each in self._movers()}
        self._misrouted = [each for each in self._movers() if each.id in data["misrouted"]]
        self.neglected = list(data.get("neglected", ()))

    def longest_unanswered(self) -> int | None:
        """Of all the alarms so far; None if there has been none."""
        self.watch()
        return max((alarm.longest for alarm in self._alarms), default=None)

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
        self._excusing, self._watched = self._hindered() and not self._ringing, self.shift.now

    def _excuses(self, id: str) -> bool:
        return self._excusing and id not in self.neglected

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
                period.excused += now - self._watched if self._excuses("") else 0
            if crossing.queue:
                if period is None:
                    self._queues.append(period := _Period(id, now))
                self._queuing[id] = period, crossing.queue[0]

    def _movers(self) -> list[Mover]:
        return [*self.shift.field.traffic.working, *self.shift.field.vessels.values()]

    def _watch_journeys(self) -> None:
        traffic, now = self.shift.field.traffic, self.shift.now
        waits, self._waits = self._waits, {}
        for mover in self._movers():
            waited = traffic.punctuality.waited(mover)
            before, excused = waits.get(mover, (waited, 0))
            excused += waited - before if self._excuses(mover.id) else 0
            self._waits[mover] = waited, excused
            delay, worst = traffic.delay(mover), self._worst.get(mover.id)
            if worst is None or delay > worst.delay:
                kind = "train" if mover in traffic.working else "ship"
                self._worst[mover.id] = Delay(mover.id, kind, delay, now)
        for train, crew in traffic.crews.items():
            wrong = crew.wrong_track and crew.arrived and train in self._waits
            if wrong and train not in self._misrouted:
                self._misrouted.append(train)
                self.charge("wrong-track", f"{train.id} was put into the wrong platform")
        fresh = []
        for journey in reversed(traffic.punctuality.journeys):
            if journey is self._last_journey:
                break
            fresh.append(journey)
        for journey in reversed(fresh):
            self._last_journey = journey
            kind = "train" if journey.kind == "train" else "ship"
            worst = self._worst.pop(journey.id, None)
            excused = next((each[1] for mover, each in waits.items() if mover.id == journey.id), 0)
            time = worst.time if worst else now
            self._delays.append(Delay(journey.id, kind, journey.delay, time, excused))
            if not journey.as_booked:
                self.charge("astray", f"{journey.id} did not go where it was booked")
            elif journey.wrong_track and all(each.id != journey.id for each in self._misrouted):
                self.charge("wrong-track", f"{journey.id} missed the platform it was booked for")
        self._misrouted = [each for each in self._misrouted if each in self._waits]

    def delays(self) -> list[Delay]:
        """Of each journey, over or not, and of each queue on a road."""
        traffic, found = self.shift.field.traffic, list(self._delays)
        for mover in self._movers():
            if worst := self._worst.get(mover.id):
                found.append(
                    worst._replace(delay=traffic.delay(mover), excused=self._waits[mover][1])
                )
        roads = (
            Delay(q.id, "road", q.longest, q.since + q.longest, q.excused) for q in self._queues
        )
        return [*found, *roads]

    def deductions(self) -> Iterator[Deduction]:
        self.watch()
        yield from self.acts
        for id, kind, delay, time, excused in self.delays():
            rule, over = f"{kind}-delay", delay - excused - self._allowance(id, kind) - self.grace
            if over >= MINUTE:
                who = f"Traffic on {id}" if kind == "road" else id
                text = f"{who} was delayed by {roughly(delay)}"
                if excused >= SECOND:
                    text += f", of which {roughly(excused)} is excused"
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
