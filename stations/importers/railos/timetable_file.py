"""Read a RailOS timetable, a .ttb file: entries that end in NUL, with a service in each."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from stations.errors import InputError, Place, Problem
from stations.importers.railos.map_file import Cell, read_cell
from stations.importers.railos.source_text import decode
from stations.units import HOUR, MINUTE

MOST_ACTIONS = 200_000
ARRIVE_DEPART, ARRIVE_OR_DEPART = "call", "stop"
NEW_TRAINS = ("Snt", "Snt-sh")
# Each word of an action, with the fewest values that follow it.
STARTS = {"Snt": 1, "Snt-sh": 2, "Sns": 1, "Sfs": 1, "Sns-sh": 2, "Sns-fsh": 1}
FINISHES = {"Fer": 1, "Frh": 0, "Fns": 1, "Fjo": 1, "Frh-sh": 1, "Fns-sh": 2, "F-nshs": 1}
_WORDS = STARTS | FINISHES | {"pas": 1, "cdt": 0, "fsp": 1, "rsp": 1, "jbo": 1, "dsc": 1, "cms": 1}
_TIME = re.compile(r"[Ww]?([0-9]{1,2}):([0-5][0-9])")
_NUMBER = re.compile(r"[0-9]{1,7}(\.[0-9]{1,9})?")


class TimedAction(NamedTuple):
    """`values` are places, references or cells, as `word` has them. A call has `until` too."""

    time: int
    word: str
    values: tuple[str, ...] = ()
    until: int = 0


@dataclass
class RailosService:
    """`speeds` are at the start and at most, in km/h. It runs `repeats` more times, `every` so
    many milliseconds, with the number in its headcode raised each time by `step`."""

    reference: str
    speeds: tuple[float, float] = (0.0, 0.0)
    tonnes: float = 0.0
    actions: list[TimedAction] = field(default_factory=list)
    cells: tuple[Cell, ...] = ()  # of a new train: its rear and its front
    every: int = 0
    step: int = 0
    repeats: int = 0
    hand_driven: bool = False  # by the signaller, so that it has a start and no more


@dataclass
class RailosTimetable:
    file: str
    start: int
    services: list[RailosService]


def read_timetable(data: bytes, file: str) -> RailosTimetable:
    """Raises `InputError`. Its place counts entries as lines, as the editor in RailOS does."""
    start, services, actions = None, [], 0
    for number, entry, whole in _entries(decode(data)):
        if start is None:
            start = _time(entry[:5])
        elif not entry.strip(", "):  # A spreadsheet fills an empty row with commas.
            break
        elif not entry.startswith("*"):
            reader = _ServiceReader(Place(file, number, 1))
            if (actions := actions + entry.count(",") + entry.count("\n") + 1) > MOST_ACTIONS:
                reader.refuse(f"the timetable has more than {MOST_ACTIONS:,} actions")
            if not whole:
                reader.refuse("the file ends in the middle of this entry")
            services.append(reader.read(entry))
    if start is None:
        cause = "no entry gives the time at which the timetable starts, such as 06:00"
        raise InputError([Problem(Place(file, 1, 1), cause, "Give a RailOS .ttb file.")])
    return RailosTimetable(file, start, services)


def _entries(text: str) -> Iterator[tuple[int, str, bool]]:
    """Each with its number, and whether it is ended. An editor may have made NULs into lines."""
    end, at, number = "\0" if "\0" in text else "\n", 0, 0
    while at < len(text):
        stop, number = text.find(end, at), number + 1
        yield number, text[at : stop if stop >= 0 else None].strip(), stop >= 0 or end == "\n"
        at = stop + 1 if stop >= 0 else len(text)


def _time(text: str) -> int | None:
    found = _TIME.fullmatch(text)
    return int(found[1]) * HOUR + int(found[2]) * MINUTE if found else None


class _ServiceReader:
    def __init__(self, place: Place) -> None:
        self.place, self.name = place, ""

    def refuse(self, cause: str) -> NoReturn:
        fix = "Mend it in the timetable editor of RailOS, or fetch the file afresh."
        where = f"entry {self.place.line}" + (f", service {self.name[:20]}" if self.name else "")
        raise InputError([Problem(self.place, f"{where}: {cause}", fix)])

    def read(self, entry: str) -> RailosService:
        lines = ([v.strip() for v in line.split(";")] for line in re.split("[,\n]", entry))
        head, *rest = [fields for fields in lines if any(fields)] or [[""]]
        self.name = head[0]
        service = RailosService(head[0])
        if rest and rest[-1][0] == "R":
            minutes, service.step, service.repeats = map(int, self._numbers(rest.pop()[1:], 3))
            service.every = minutes * MINUTE
        service.actions = [self._action(fields) for fields in rest]
        words = [action.word for action in service.actions]
        if not service.reference or not words or words[0] not in STARTS:
            self.refuse("a service needs its reference, and then a start such as Snt or Sns")
        service.hand_driven = words == ["Snt"] and service.actions[0].values[1:] == ("S",)
        if words[-1] not in FINISHES and not service.hand_driven:
            self.refuse("it has no finish, such as Fer, Fns or Frh")
        if misplaced := [word for word in words[1:-1] if word in STARTS or word in FINISHES]:
            self.refuse(f"{misplaced[0]} stands in the middle of it")
        if words[0] in NEW_TRAINS:
            first, top, service.tonnes = self._numbers(head[2:], 3)
            service.speeds = first, top
            service.cells = self._cells(service.actions[0].values[0], 2)
        if words[-1] == "Fer":
            self._cells(service.actions[-1].values[0], 1)
        return service

    def _numbers(self, fields: list[str], count: int) -> list[float]:
        if len(fields) < count or not all(map(_NUMBER.fullmatch, fields[:count])):
            self.refuse(f"expected {count} numbers, but found '{';'.join(fields)[:40]}'")
        return list(map(float, fields[:count]))

    def _cells(self, text: str, least: int) -> tuple[Cell, ...]:
        cells = [read_cell(word) for word in text.split()]
        if len(cells) < least or None in cells:
            self.refuse(f"expected cells such as 12-N3, but found '{text[:40]}'")
        return tuple(filter(None, cells))

    def _action(self, fields: list[str]) -> TimedAction:
        if fields == ["Frh"]:
            return TimedAction(0, "Frh")
        time, word, values = _time(fields[0]), "".join(fields[1:2]), tuple(fields[2:])
        until = _time(word)
        if time is None or not word or len(values) < (_WORDS.get(word, 0) or until is not None):
            self.refuse(f"'{';'.join(fields)[:40]}' is not a time and an action")
        if word in _WORDS:
            return TimedAction(time, word, values)
        if until is None:
            return TimedAction(time, ARRIVE_OR_DEPART, (word, *values))
        return TimedAction(time, ARRIVE_DEPART, values, until)
