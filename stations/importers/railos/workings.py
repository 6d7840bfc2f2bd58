"""Follow each train of a timetable through its repeats and the services that it goes on to work."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from stations.importers.omissions import Omissions
from stations.importers.railos.map_file import Cell, RailwayMap, cell_name, read_cell
from stations.importers.railos.timetable_file import (
    ARRIVE_DEPART,
    ARRIVE_OR_DEPART,
    MOST_ACTIONS,
    NEW_TRAINS,
    RailosService,
    RailosTimetable,
    TimedAction,
)
from stations.importers.source_file import refuse
from stations.units import SECOND

# A service's reference, and which of its repeats it is.
Key = tuple[str, int]


@dataclass(eq=False)
class PlaceCall:
    """`name` is that under which the train goes on. `parts` are split off here, each with whether
    it is the front one. Here it `couples` to a train that has ended in the same place."""

    place: str
    arrive: int | None = None
    depart: int | None = None
    stops: bool = True
    turns: bool = False
    dwell: int | None = None
    name: str = ""
    parts: list[tuple[TrainWorking, bool]] = field(default_factory=list)
    couples: TrainWorking | None = None


@dataclass(eq=False)
class TrainWorking:
    """All that one train does. It appears on `cells`, rear first, unless it is split from another.

    If it `stands` at first, its first call is where it does so. With no `exits`, it ends at its
    last call.
    """

    name: str
    at: int
    speed: float
    tonnes: float
    cells: tuple[Cell, ...] = ()
    stands: bool = False
    calls: list[PlaceCall] = field(default_factory=list)
    exits: tuple[Cell, ...] = ()
    leaves: int | None = None

    def name_at(self, calls: int) -> str:
        """When it has made so many calls."""
        return next((call.name for call in self.calls[:calls][::-1] if call.name), self.name)

    def standing_at(self) -> PlaceCall | None:
        last = self.calls[-1] if self.calls else None
        return last if last and last.stops and last.depart is None else None


def workings(
    timetable: RailosTimetable, railway: RailwayMap, missed: Omissions
) -> list[TrainWorking]:
    """In order of time, but with each part after the train from which it is split."""
    return _Follower(timetable, railway, missed).run()


class _Follower:
    def __init__(self, timetable: RailosTimetable, railway: RailwayMap, missed: Omissions) -> None:
        self.timetable, self.missed = timetable, missed
        self.places = {cell.at: cell.place for cell in railway.cells}
        services = timetable.services
        self.linked = {each.reference: each for each in services if each.actions[0].word != "Snt"}
        self.worked: set[tuple[int, int]] = set()
        self.pending: list[tuple[TrainWorking, RailosService, int]] = []
        self.joining: dict[Key, TrainWorking] = {}
        self.joins: list[tuple[TrainWorking, PlaceCall, Key]] = []

    def run(self) -> list[TrainWorking]:
        services = [each for each in self.timetable.services if not each.hand_driven]
        by_hand = (each.reference for each in self.timetable.services if each.hand_driven)
        self.missed.add("Trains that the signaller drives, which have no working", *by_hand)
        if sum(len(each.actions) * (each.repeats + 1) for each in services) > MOST_ACTIONS:
            refuse(self.timetable.file, f"with its repeats it has over {MOST_ACTIONS:,} actions")
        for service in (each for each in services if each.actions[0].word in NEW_TRAINS):
            # The repeats of a shuttle are all worked by one train.
            shuttle = service.actions[0].word == "Snt-sh"
            for repeat in range(1 if shuttle else service.repeats + 1):
                self.pending.append((self._new_train(service, repeat), service, repeat))
        strays = [train for train, _, _ in self.pending if train.cells[-1] not in self.places]
        if len(strays) * 2 > len(self.pending):
            start = f"{strays[0].name} starts at {cell_name(strays[0].cells[-1])}"
            cause = f"most of its trains start where the map has no track: {start}"
            refuse(self.timetable.file, cause, "Give the timetable that was written for this map.")
        self.pending.sort(key=lambda each: each[0].at)
        for working, service, repeat in self.pending:
            following: tuple[RailosService, int] | None = service, repeat
            while following:
                following = self._work(working, *following)
        # From the last, so that what is handed on to another train has its own joins made.
        for host, call, key in sorted(self.joins, key=lambda each: -(each[1].arrive or 0)):
            if not _join(host, call, self.joining.pop(key, None)):
                self.missed.add("Joins that cannot be made", key[0])
        idle = (each.reference for each in services if (id(each), 0) not in self.worked)
        self.missed.add("Services that no train works", *idle)
        return [working for working, _, _ in self.pending]

    def _new_train(self, service: RailosService, repeat: int) -> TrainWorking:
        at = service.actions[0].time + repeat * service.every
        working = TrainWorking(_headcode(service, repeat), at, service.speeds[1], service.tonnes)
        working.cells = service.cells[:2]
        place = next(filter(None, map(self.places.get, working.cells[::-1])), "")
        then = service.actions[1]
        sets_out = then.word in (ARRIVE_DEPART, "pas", "Fer")
        sets_out |= then.word == ARRIVE_OR_DEPART and then.values[0] != place
        if not sets_out and not (service.speeds[0] and then.word == ARRIVE_OR_DEPART):
            working.stands, working.calls = True, [PlaceCall(place)]
        return working

    def _work(
        self, working: TrainWorking, service: RailosService, repeat: int
    ) -> tuple[RailosService, int] | None:
        """Gives the service that the train goes on to work."""
        self.worked.add((id(service), repeat))
        later = repeat * service.every
        for action in service.actions[1:-1]:
            timed = action._replace(time=action.time + later, until=action.until + later)
            self._act(working, timed, repeat)
        time, word, values, _ = service.actions[-1]
        if word == "Fer":
            working.exits = tuple(filter(None, map(read_cell, values[0].split())))
            working.leaves = time + later
        elif word == "Fjo":
            self.joining[service.reference, repeat] = working
        more = repeat < service.repeats
        if word in ("Frh-sh", "Fns-sh") and more:
            return self._become(working, values[0], repeat + 1)
        if word in ("Fns", "F-nshs", "Fns-sh"):
            reference = values[1] if word == "Fns-sh" else values[0]
            return self._become(working, reference, repeat if word == "Fns" else 0)
        return None

    def _become(
        self, working: TrainWorking, name: str, repeat: int
    ) -> tuple[RailosService, int] | None:
        if service := self._take(name, repeat):
            if call := working.standing_at():
                call.name = _headcode(service, repeat)
            return service, repeat
        return None

    def _take(self, reference: str, repeat: int) -> RailosService | None:
        service = self.linked.get(reference)
        if not service or repeat > service.repeats or (id(service), repeat) in self.worked:
            self.missed.add("Links to a service that is missing or is worked already", reference)
            return None
        self.worked.add((id(service), repeat))
        return service

    def _act(self, working: TrainWorking, action: TimedAction, repeat: int) -> None:
        time, word, values, until = action
        here = working.standing_at()
        if word == "pas":
            working.calls.append(PlaceCall(values[0], time, stops=False))
        elif word in (ARRIVE_DEPART, ARRIVE_OR_DEPART):
            if here and here.place == values[0]:
                here.depart = max(time, until) if word == ARRIVE_DEPART else time
            else:
                working.calls.append(here := PlaceCall(values[0], time))
                here.depart = until if word == ARRIVE_DEPART else None
            if values[1:] and re.fullmatch("[0-9]{1,5}", values[1]):
                here.dwell = int(values[1]) * SECOND
        elif word in ("dsc", "cms"):
            self.missed.add("Changes of description or of top speed", working.name)
        elif here is None:
            self.missed.add("Turns, splits and joins of a train that has not stopped", working.name)
        elif word == "cdt":
            here.turns = not here.turns
        elif word == "jbo":
            self.joins.append((working, here, (values[0], repeat)))
        elif service := self._take(values[0], repeat):
            part = TrainWorking(_headcode(service, repeat), time, working.speed, working.tonnes / 2)
            part.stands, part.calls = True, [PlaceCall(here.place)]
            # After a change of ends, the front is the end that came in last.
            here.parts.append((part, (word == "fsp") != here.turns))
            self.pending.append((part, service, repeat))


def _join(host: TrainWorking, call: PlaceCall, other: TrainWorking | None) -> bool:
    """Whichever comes second couples to the first, and works the two on."""
    end = other and other.standing_at()
    if not (other and end) or other is host or end.place != call.place:
        return False
    if call.couples or end.couples or call not in host.calls:
        return False
    if end.arrive is None or (call.arrive is not None and call.arrive >= end.arrive):
        call.couples = None if call.arrive is None else other
        return call.couples is not None
    index = host.calls.index(call)
    name = call.name or host.name_at(index)
    before = [each for each in call.parts if each[0].at <= end.arrive]
    after = [each for each in call.parts if each not in before]
    other.calls[-1:] = [replace(call, arrive=end.arrive, name=name, parts=after, couples=host)]
    other.calls += host.calls[index + 1 :]
    other.exits, other.leaves, host.exits, host.leaves = host.exits, host.leaves, (), None
    host.calls[index:] = [PlaceCall(call.place, call.arrive, parts=before)]
    return True


def _headcode(service: RailosService, repeat: int) -> str:
    stem, number = service.reference[:-2], service.reference[-2:]
    if not (repeat and number.isascii() and number.isdigit()):
        return service.reference
    return f"{stem}{(int(number) + repeat * service.step) % 100:02}"
