"""The timetable: its keys, and each train's working as a list of moves."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from stations import units
from stations.kinds import DESTINATIONS
from stations.reading.document import Value
from stations.reading.fields import (
    Duration,
    FieldType,
    Flag,
    Length,
    ListOf,
    OneOf,
    Options,
    Quantity,
    Reading,
    Record,
    Ref,
    Speed,
    Text,
    option,
    optional,
)
from stations.units import SECOND, name_key

if TYPE_CHECKING:
    from stations.model import Station

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DAYS = tuple(name[:3] for name in _DAY_NAMES)
_DAY_GROUPS = {"daily": "mon-sun", "weekday": "mon-fri", "weekend": "sat-sun"}
DUTIES = REVERSE, UNCOUPLE, COUPLE, DIVIDE, STABLE = (
    "reverse",
    "uncouple",
    "couple",
    "divide",
    "stable",
)
USUAL_DWELL, SHUNTING_PAUSE = 30 * SECOND, 15 * SECOND


@dataclass(frozen=True)
class Move:
    """To any one of `places`, and what is done there. Times count from the service's `at`."""

    places: tuple[str, ...]
    shunt: bool = False
    stops: bool = True
    arrive: int | None = None
    depart: int | None = None
    dwell: int = 0
    then: tuple[str, ...] = ()
    name: str = ""
    # In dividing, the length and the name of the rear part; in coupling, the train to join.
    rear: float | None = None
    rear_name: str = ""
    partner: str = ""

    @property
    def changes_length(self) -> bool:
        return not {UNCOUPLE, COUPLE, DIVIDE}.isdisjoint(self.then)


class Booked(FieldType[tuple[bool, int]]):
    """A time of day, or a time after the service's own: (whether it is relative, the time)."""

    def convert(self, text: str, reading: Reading) -> tuple[bool, int]:
        if text.startswith("+"):
            return True, units.duration(text[1:])
        try:
            return False, units.clock_time(text)
        except ValueError as error:
            raise ValueError(str(error), "Or write +5m for five minutes after 'at'.") from None


class Days(FieldType[tuple[str, ...]]):
    """Days by name, in full or cut short, and ranges of them such as mon-fri."""

    def read(self, value: Value, reading: Reading) -> tuple[str, ...]:
        items = value.items if value.shape == "list" else [value]
        found = [FieldType.read(self, item, reading) or () for item in items]
        return tuple(dict.fromkeys(day for days in found for day in days))

    def convert(self, text: str, reading: Reading) -> tuple[str, ...]:
        found: list[str] = []
        ranged = re.sub(r" *(?:[-\u2013\u2014]|\bto\b) *", "-", text.lower())
        for word in re.findall(r"[^\s,;/|&]+", re.sub(r"\band\b", " ", ranged)):
            first, _, last = _DAY_GROUPS.get(word.removesuffix("s"), word).partition("-")
            start, end = self._day(first), self._day(last if "-" in word or last else first)
            found += (DAYS * 2)[start : start + (end - start) % len(DAYS) + 1]
        return tuple(found)

    def _day(self, word: str) -> int:
        stem = word.removesuffix(".")
        for index, name in enumerate(_DAY_NAMES):
            if len(stem) > 1 and f"{name}s".startswith(stem):
                return index
        raise ValueError(f"'{word}' is not a day", "Write days as: mon, wed, or mon-fri.")


_PLACES = ListOf(Ref(DESTINATIONS))


class StopOptions(Options):
    """What a train does where it stops."""

    arrive: tuple[bool, int] | None = optional(Booked())
    """When it is due there."""
    depart: tuple[bool, int] | None = optional(Booked())
    """When it is due to leave."""
    dwell: int | None = optional(Duration())
    """The least time that it stands there."""
    then: tuple[str, ...] = option(ListOf(OneOf(DUTIES)))
    """What it does there, in order."""
    new_name: str | None = optional(Text(), key="as")
    """The name under which it goes on."""
    rear: float | None = optional(Length())
    """With `divide`: the length of the rear part, if not half."""
    rear_as: str | None = optional(Text())
    """With `divide`: the name of the rear part, and of the entry that works it on."""
    partner: str | None = optional(Text(), key="with")
    """With `couple`: the train that it joins, in whichever track that stands."""


class MoveOptions(StopOptions):
    """One of a service's `moves`, as written."""

    to: tuple[str, ...] = option(_PLACES)
    """It runs as a train to any one of these."""
    shunt: tuple[str, ...] = option(_PLACES)
    """It shunts to any one of these."""
    via: tuple[str, ...] = option(_PLACES)
    """It passes any one of these without stopping."""


class Service(StopOptions):
    """One entry of the timetable: a train or a vessel, and its repeats."""

    at: int = option(Quantity(units.clock_time, required=True))
    """The time of day at which it appears."""
    train: str | None = optional(Text())
    """The train's name."""
    vessel: str | None = optional(Text())
    """The vessel's name."""
    origin: str = option(Text(required=True), key="from")
    """The line or the side that it comes from, or the track where it starts standing."""
    length: float | None = optional(Length())
    """Its length, if not the usual one."""
    speed: float | None = optional(Speed())
    """Its speed, if not the usual one."""
    height: float | None = optional(Length())
    """A vessel's height, if not the usual one."""
    every: int | None = optional(Duration())
    """It runs again at this interval."""
    until: int | None = optional(Quantity(units.clock_time))
    """No repeat runs after this time of day."""
    days: tuple[str, ...] = option(Days(default=()))
    """The days on which it runs; with none, every day."""
    facing: str | None = optional(Ref(DESTINATIONS))
    """The place that a standing train faces."""
    engine: bool = option(Flag(default=True))
    """False for standing vehicles with no engine."""
    via: tuple[str, ...] = option(_PLACES)
    """It first passes any one of these."""
    call: tuple[str, ...] = option(_PLACES)
    """It calls at any one of these."""
    moves: tuple[MoveOptions, ...] = option(ListOf(Record(MoveOptions)))
    """What it does after its call."""
    to: tuple[str, ...] = option(_PLACES)
    """It ends at any one of these."""
    working: tuple[Move, ...] = ()
    """Not a key: all its moves, however they were written."""

    @property
    def name(self) -> str:
        return self.train or self.vessel or ""


def starts_standing(station: Station, service: Service) -> bool:
    spec = station.devices.get(service.origin)
    return bool(service.train) and spec is not None and spec.kind == "section"


def booked_names(station: Station) -> set[str]:
    """The `name_key`s under which trains and vessels come or go on, less any run's number."""
    services = station.options.timetable
    names = [service.name for service in services]
    names += [move.name for service in services for move in service.working if move.name]
    names += [move.rear_name for each in services for move in each.working if move.rear_name]
    return set(map(name_key, names))
