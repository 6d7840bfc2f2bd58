"""Drills: a station's timetable, with extra traffic and faults drawn from a seed."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from itertools import count
from random import Random
from typing import NamedTuple

from machines.field.traffic import next_run
from machines.logic.orders import Order
from machines.training.exercise import LOST, PASSED, Exercise
from machines.training.permits import Permits
from machines.views.enquiries import sources
from stations.errors import InputError, Place, Problem
from stations.kinds import AnyPointSpec, SectionSpec, StopSignalSpec
from stations.model import Station
from stations.timetable import starts_standing
from stations.units import HOUR, MINUTE, SECOND

PASS_MARK = 70
SHORTEST = 10 * MINUTE  # A drill that is left sooner shows too little to be judged.
_LEAD = 10 * SECOND  # from the start to the first train


class Difficulty(NamedTuple):
    """Mean minutes between extra arrivals, between faults, and to mend one. 0 is never."""

    extras: int
    faults: int
    mending: int


DIFFICULTIES = {
    "easy": Difficulty(0, 40, 2),
    "normal": Difficulty(25, 15, 3),
    "hard": Difficulty(10, 6, 4),
}
Cue = tuple[int, str]


def _about(random: Random, minutes: int) -> int:
    return round(minutes * 60 * random.uniform(0.5, 1.5)) * SECOND


def _breakable(station: Station) -> list[str]:
    """Faults that fall to the safe side, in equipment that trains use."""
    rows = [row for row in station.routes.values() if row.kind == "train"]
    used = {id for row in rows for id in (row.entry, *row.sections, *row.points)}
    found = []
    for id, spec in station.devices.items():
        if isinstance(spec, AnyPointSpec) and id in used:
            found += [f"{id} undetected", f"{id} stuck"]
        elif isinstance(spec, StopSignalSpec) and id in used:
            found.append(f"{id} lamp")
        elif isinstance(spec, SectionSpec) and (id in used or not rows):
            detected = any(each.name == id and each.detected for each in station.track.stretches)
            if detected:
                found.append(f"{id} occupied")
        elif spec.kind == "supply":
            found.append(f"{id} off")
    return found


def _faults(station: Station, random: Random, level: Difficulty) -> Iterator[Cue]:
    """One at a time, so that two never combine to take away a warning."""
    choices, time = _breakable(station), -level.faults * MINUTE // 3
    while choices:
        fault = random.choice(choices)
        yield (time := time + _about(random, level.faults)), f"fail {fault}"
        yield (time := time + _about(random, level.mending)), f"repair {fault.split()[0]}"


def _extras(station: Station, random: Random, level: Difficulty) -> Iterator[Cue]:
    booked = {service.origin for service in station.options.timetable}
    places = [(what, place) for what, place in sources(station) if place in booked]
    time = 0
    for number in count(1) if level.extras and places else ():
        what, place = random.choice(places)
        name = f"{'Special' if what == 'train' else 'Barge'}-{number}"
        yield (time := time + _about(random, level.extras)), f"{what} {name} from {place}"


def programme(station: Station, seed: int, difficulty: str) -> Iterator[Cue]:
    """An endless series of timed instructor's commands, which depends on the seed alone."""
    level = DIFFICULTIES[difficulty]
    faults = _faults(station, Random(f"{seed}/faults"), level)
    return heapq.merge(faults, _extras(station, Random(f"{seed}/extras"), level))


def _start_offset(station: Station, seed: int) -> int:
    """How long after the station's usual start the drill begins: just before some arrival."""
    start = station.options.start
    after = start + Random(f"{seed}/start").randrange(8 * 60) * MINUTE
    coming = [s for s in station.options.timetable if not starts_standing(station, s)]
    runs = (next_run(service, after) for service in coming)
    first = min((run[0] for run in runs if run), default=start)
    return int(max(first - _LEAD - start, 0))


class Drill(Exercise):
    """With no `length` it goes on until `finish`. Raises `InputError` with no timetable."""

    kind = "drill"

    def __init__(
        self, station: Station, seed: int, difficulty: str = "normal", length: int | None = None
    ) -> None:
        if not station.options.timetable:
            fix = "Add a 'timetable' to the station's file."
            raise InputError([Problem(Place(station.name), "has no timetable to drill", fix)])
        self.difficulty, self.length = difficulty, length
        # A special has no booked working, so at a terminus its driver must be told to go back.
        permits = Permits(station, allow=["train * reverse"])
        title = f"{station.title}: {difficulty} drill {seed}"
        super().__init__(f"{station.name}/{difficulty}/{seed}", title, station, seed, permits)

    @property
    def elapsed(self) -> int:
        return self.shift.now - self.assessor.began

    def _prepare(self) -> None:
        station, seed = self.shift.station, self.shift.seed
        self.shift.advance(_start_offset(station, seed))
        self.instruct("traffic on")
        self._cues = programme(station, seed, self.difficulty)
        self._cue = next(self._cues, None)
        self._moved = False

    def _heed(self, command: str, order: Order, accepted: bool) -> None:
        self._moved = self._moved or (accepted and bool(order.steps))

    def next_due(self) -> int | None:
        times = [time for time in (self._cue and self._cue[0], self.length) if time is not None]
        return self.assessor.began + min(times) if times else None

    def _attend(self) -> None:
        while self._cue and self._cue[0] <= self.elapsed:
            self.instruct(self._cue[1])
            self.assessor.watch()
            self._cue = next(self._cues, None)
        if self.length is not None and self.elapsed >= self.length:
            self.finish()

    def _hours(self) -> int:
        return max((self.elapsed + HOUR // 2) // HOUR, 1)

    def finish(self) -> None:
        if self.outcome:
            return
        worked = f"You worked {self.elapsed // MINUTE} min"
        if self.elapsed < SHORTEST:
            self.end(LOST, f"{worked}, and a drill counts from {SHORTEST // MINUTE}.")
        elif not self._moved and self.advice().command:
            self.end(LOST, "Traffic was waiting for you, and no move was made.")
        else:
            outcome = PASSED if self.debrief().score >= PASS_MARK else LOST
            self.end(outcome, f"{worked} with no accident. The pass mark is {PASS_MARK}.")
