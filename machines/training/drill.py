"""Drills: a station's timetable, with extra traffic and faults drawn from a seed."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from itertools import count
from math import ceil
from random import Random
from typing import NamedTuple

from machines.field.traffic import next_run
from machines.logic.checkpoint import Data
from machines.logic.orders import Order
from machines.shift.guidance import guidance
from machines.shift.stranded_routes import stranded_routes
from machines.training.assessor import Assessor, roughly
from machines.training.exercise import LOST, PASSED, Exercise
from machines.training.permits import Permits
from machines.training.scoring import FULL_MARKS, Deduction
from machines.views.sources import sources
from stations.errors import InputError, Place, Problem
from stations.kinds import AnyPointSpec, SectionSpec, StopSignalSpec
from stations.model import Station
from stations.timetable import starts_standing
from stations.units import HOUR, MINUTE, SECOND, fold

PASS_MARK = 70
SHORTEST = 10 * MINUTE  # A drill that is left sooner shows too little to be judged.
# At a plant that works itself, an alarm that is left so long fails the drill.
LONGEST_UNANSWERED = 3 * MINUTE
_LEAD = 10 * SECOND  # from the start to the first train
_LOOK = 15 * SECOND  # between looks at what the trainee could be doing in spite of a fault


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


def breakable(station: Station) -> list[str]:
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


def works_itself(station: Station) -> bool:
    return station.options.panel.style == "automatic"


def _faults(station: Station, random: Random, level: Difficulty) -> Iterator[Cue]:
    """One at a time, so that two never combine to take away a warning."""
    choices, time = breakable(station), -level.faults * MINUTE // 3
    # Faults are all the work that an automatic plant gives, so the first comes soon, and is heard.
    supplies = [each for each in choices if each.endswith(" off")]
    soon = (supplies or choices) if works_itself(station) else []
    while choices:
        fault = random.choice(soon or choices)
        time = _about(random, 2) if soon else time + _about(random, level.faults)
        soon = []
        yield time, f"fail {fault}"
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


def drill_name(station: Station, seed: int, difficulty: str) -> str:
    return f"{station.name}/{difficulty}/{seed}"


def drill_title(station: Station, seed: int, difficulty: str) -> str:
    return f"{station.title}: {difficulty} drill {seed}"


def drill_permits(station: Station) -> Permits:
    """Raises `InputError` for a station that has no timetable."""
    if not station.options.timetable:
        fix = "Add a 'timetable' to the station's file."
        raise InputError([Problem(Place(station.name), "has no timetable to drill", fix)])
    # A train that has been sent the wrong way may need to be told to go back.
    return Permits(station, allow=["train * reverse"])


class Drill(Exercise):
    """With no `length` it goes on until `finish`. Raises `InputError` with no timetable."""

    kind = "drill"

    def __init__(
        self,
        station: Station,
        seed: int,
        difficulty: str = "normal",
        length: int | None = None,
        saved: Data | None = None,
    ) -> None:
        self.difficulty, self.length = difficulty, length
        self._cues = programme(station, seed, difficulty)
        self._cue, self._cued = next(self._cues, None), 0
        self._moved, self._interventions = False, 0
        # At an automatic plant: a repair that waits for the lineman, and when he will have done it.
        self._owed = ""
        self._mended: int | None = None
        self._look: int | None = None  # when the next look is due
        self._teachers: list[str] = []  # what the teacher has broken, and not yet mended
        names = drill_name(station, seed, difficulty), drill_title(station, seed, difficulty)
        super().__init__(*names, station, seed, drill_permits(station), saved=saved)

    def _new_assessor(self) -> Assessor:
        return Assessor(self.shift, hindered=self._hindered)

    def _hindered(self) -> bool:
        """By a fault; or by a plant that takes its own time, and that has been left to do so."""
        unaided = works_itself(self.shift.station) and not self._moved
        return unaided or bool(self.shift.field.faults.present)

    def _state(self) -> Data:
        own = [self._cued, self._moved, self._interventions, self._owed, self._mended]
        return super()._state() | {"drill": own, "look": self._look, "broken": list(self._teachers)}

    def _restore(self, recording: list[str], state: Data) -> None:
        cued, self._moved, self._interventions, self._owed, self._mended = state["drill"]
        self._look, self._teachers = state.get("look"), list(state.get("broken", ()))
        super()._restore(recording, state)
        while self._cued < cued:
            self._next_cue()

    @property
    def elapsed(self) -> int:
        return self.shift.now - self.assessor.began

    def _prepare(self) -> None:
        station, seed = self.shift.station, self.shift.seed
        self.record.advance(_start_offset(station, seed))
        self.instruct("traffic on")

    def _before(self, order: Order) -> None:
        stranded = [route.passage for route in stranded_routes(self.shift)]
        self._must_release = any(device in stranded for device, _ in order.steps)

    def _excused(self, rule: str) -> bool:
        return rule == "release" and self._must_release

    def _heed(self, command: str, order: Order, accepted: bool) -> None:
        self._moved, self._look = self._moved or (accepted and bool(order.steps)), None

    def _heed_teacher(self, command: str) -> None:
        verb, *words = fold(command).split()
        if verb == "fail":
            self._interventions += 1
            self._teachers += [id for id in self.shift.field.faults.present if fold(id) == words[0]]
        self._look = None

    def next_due(self) -> int | None:
        due = (self._cue and self._cue[0], self.length, self._mended, self._look)
        times = [time for time in due if time is not None]
        return self.assessor.began + min(times) if times else None

    def _attend(self) -> None:
        self._teachers = [id for id in self._teachers if id in self.shift.field.faults.present]
        while self._cue and self._cue[0] <= self.elapsed:
            self._carry_out(self._cue[1])
            self._next_cue()
        if self._owed and self._mended is None and not self.ringing():
            self._mended = self.elapsed + DIFFICULTIES[self.difficulty].mending * MINUTE
        if self._mended is not None and self._mended <= self.elapsed:
            if self._owed.split()[1] not in self._teachers:
                self.instruct(self._owed)
            self._owed, self._mended = "", None
        self.assessor.watch()
        self._note_neglect()
        if self.length is not None and self.elapsed >= self.length:
            self.finish()

    def _note_neglect(self) -> None:
        """A fault is no excuse for keeping traffic that could go. It is looked at by the plant's
        clock, so that the score does not depend on how often a host asks for time."""
        if not self.shift.field.faults.present:
            self._look, self.assessor.neglected = None, []
        elif self._look is None or self._look <= self.elapsed:
            needs = (need for need in guidance(self.shift) if need.due >= 0 and need.command)
            own = (need.subject for need in needs if not self.permits.objection(need.command))
            self._look, self.assessor.neglected = self.elapsed + _LOOK, list(own)

    def _next_cue(self) -> None:
        self._cue, self._cued = next(self._cues, None), self._cued + 1

    def _carry_out(self, command: str) -> None:
        kind, id, *_ = command.split()
        if kind == "train":
            self._send_special(command)
        elif id in self._teachers or (kind == "fail" and self._teachers):
            pass  # A teacher's fault stays, and no other is added to it.
        elif kind == "repair" and works_itself(self.shift.station) and self.ringing():
            # Nobody else is there to call the lineman.
            self._owed = self._owed or command
        elif kind == "repair" and (self._owed or id not in self.shift.field.faults.present):
            pass  # Its fault was left out, or the teacher has mended it.
        elif kind != "fail" or not self._owed:  # Faults come one at a time.
            self.instruct(command)
        self.assessor.watch()

    def _send_special(self, command: str) -> None:
        """It is booked to where the timetable's trains from that line go, if it can be."""
        station, origin = self.shift.station, command.split()[-1]
        services = (each for each in station.options.timetable if each.origin == origin)
        usual = [place for each in services for move in each.working[-1:] for place in move.places]
        for line in dict.fromkeys((*usual, *station.track.lines)):
            if line in station.track.lines and self.instruct(f"{command} to {line}").ok:
                return

    def _hours(self) -> int:
        return max((self.elapsed + HOUR // 2) // HOUR, 1)

    def _complete(self) -> bool:
        ran_out = self.elapsed >= (self.length or SHORTEST)
        return bool(self.outcome) and (ran_out or bool(self.shift.accidents))

    def _own_deductions(self) -> list[Deduction]:
        due = self.length or SHORTEST
        if not self.outcome or self._complete():
            return []
        text = f"{ceil((due - self.elapsed) / MINUTE)} of {due // MINUTE} min not worked"
        points = FULL_MARKS - FULL_MARKS * self.elapsed // due
        return [Deduction(self.shift.now, "unfinished", points, text)]

    def finish(self) -> None:
        if not self.outcome:
            self.end(*self._judgement())

    def end(self, outcome: str, verdict: str) -> None:
        if count := self._interventions:
            verdict += f" The teacher added {count} fault{'s' if count > 1 else ''}."
        super().end(outcome, verdict)

    def _judgement(self) -> tuple[str, str]:
        worked, alarm = (
            f"You worked {self.elapsed // MINUTE} min",
            self.assessor.longest_unanswered(),
        )
        if self.length and self.elapsed < self.length:
            return (
                LOST,
                f"{worked} of {self.length // MINUTE}. A drill that is cut short is no pass.",
            )
        if self.elapsed < SHORTEST:
            return LOST, f"{worked}, and a drill counts from {SHORTEST // MINUTE}."
        if works_itself(self.shift.station):
            if alarm is None and not self._moved:
                return LOST, "Nothing needed you, so there is nothing to judge."
            if alarm is not None and alarm >= LONGEST_UNANSWERED:
                why = "Here nobody else calls the lineman."
                return LOST, f"An alarm went unanswered for {roughly(alarm)}. {why}"
        elif not self._moved and self.advice().command:
            return LOST, "Traffic was waiting for you, and no move was made."
        outcome = PASSED if self.score() >= PASS_MARK else LOST
        return outcome, f"{worked} with no accident. The pass mark is {PASS_MARK}."
