"""The trains that are here or coming, as `timetable` lists them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from machines.dispatch.routes_ahead import waits_for
from machines.field.booking import Booking
from machines.field.crew import Crew
from machines.field.traffic import next_run
from machines.field.train import DUE, Train
from machines.shift.reply import TimetableRow
from stations.model import Station
from stations.timetable import Move
from stations.units import DAY, SECOND, show_clock

if TYPE_CHECKING:
    from machines.shift.shift import Shift

_MOST_COMING = 2000


class TrainRun(NamedTuple):
    """A train and its moves. `stage` is the stop at which it stands, or the move that it makes."""

    name: str
    origin: str
    booking: Booking
    moves: tuple[Move, ...]
    stage: int = 0
    train: Train | None = None  # once it has been offered


def workings(shift: Shift, within: int = DAY) -> list[TrainRun]:
    """Those that have begun, and then those that begin within this time, in order."""
    traffic, found = shift.field.traffic, []
    for train in traffic.working:
        if crew := traffic.crews.get(train):
            stage = crew.stage - bool(train.driver.stands_for and not crew.arrived)
            found.append(TrainRun(train.id, train.line, crew.booking, crew.moves, stage, train))
        else:
            found.append(TrainRun(train.id, train.line, Booking((), 0), (), 0, train))
    for name, service, booking in traffic.stabling.waiting:
        if service.engine:
            found.append(TrainRun(name, service.origin, booking, booking.moves))
    coming = sorted(_coming(shift, within), key=lambda each: each.booking.origin)
    return found + coming[:_MOST_COMING]


def _coming(shift: Shift, within: int) -> Iterator[TrainRun]:
    traffic, start = shift.field.traffic, shift.station.options.start
    for index, call in traffic.due.items():
        service, run = traffic.services[index], traffic.next_runs.get(index)
        for _ in range(_MOST_COMING if service.train and service.engine and call.action else 0):
            if run is None or run[0] >= traffic.time_of_day + within:
                break
            suffix = f"-{run[1]}" if service.every else ""
            booking = Booking(service.working, run[0] - start, suffix)
            yield TrainRun(service.name + suffix, service.origin, booking, booking.moves)
            run = next_run(service, run[0] + 1)


def timetable(shift: Shift, within: int = DAY) -> list[TimetableRow]:
    return [_row(shift, each) for each in workings(shift, within)]


def _row(shift: Shift, working: TrainRun) -> TimetableRow:
    name, origin, booking, moves, stage, train = working
    call, traffic = _call(shift.station, working), shift.field.traffic
    crew = traffic.crews.get(train) if train else None
    if train:
        cause, delay = waits_for(train), traffic.delay(train)
    elif booking.origin <= shift.now and (starts := traffic.stabling.waits_for(name)):
        times = (time for move in moves for time in (move.arrive, move.depart) if time is not None)
        cause, delay = starts, max(shift.now - booking.origin - next(times, 0), 0)
    else:
        cause, delay = "", 0
    names = [move.name + booking.suffix for move in moves[stage:] if move.name]
    booked = [time for time in (call.arrive, call.depart) if time is not None]
    shown = booked or ([0] if booking.moves or not train else [])

    def seconds(time: int | None) -> float | None:
        return None if time is None else (booking.origin + time) / SECOND

    return {
        "train": name,
        "from": origin,
        "to": either(moves[-1].places) if moves else "",
        "tracks": list(call.places),
        "due": None if train and not booking.moves else booking.origin / SECOND,
        "arrive": seconds(call.arrive),
        "depart": seconds(call.depart),
        "clock": "-".join(_clock(shift.station, booking.origin + time)[:5] for time in shown),
        "status": train.state if train else DUE,
        "present": bool(train and train.ways),
        "delay": delay // SECOND,
        "waits_for": cause,
        "move": next_move(crew) if crew and crew.move else "",
        "becomes": next((each for each in names if each != name), ""),
    }


def _call(station: Station, working: TrainRun) -> Move:
    """As booked: the stop that it is at or comes to next, else its last, else a track it passes."""
    moves, stage = working.booking.moves or working.moves, working.stage
    inside = [i for i, move in enumerate(moves) if move.places[0] not in station.track.lines]
    stops = [i for i in inside if moves[i].stops] or inside
    index = next((i for i in stops if i >= stage), stops[-1] if stops else None)
    return Move(()) if index is None else moves[index]


def either(places: tuple[str, ...]) -> str:
    *first, last = places if len(places) <= 4 else (*places[:3], f"{len(places) - 3} others")
    return f"{', '.join(first)} or {last}" if first else last


def next_move(crew: Crew) -> str:
    """With the time that is booked for that very move, as "leave for west, due out at 08:35"."""
    index = crew.stage + crew.arrived
    if index >= len(crew.moves):
        return "stay here"
    move, station = crew.moves[index], crew.journeys.station
    if move.places[0] in station.track.lines:
        verb = "leave for"
    elif move.shunt or not move.stops:
        verb = "shunt to" if move.shunt else "pass"
    else:
        verb = "call at" if crew.moves[index + 1 :] else "end its run at"
    text = f"{verb} {either(move.places)}"
    if crew.booked_away is not None:
        return f"{text}, due out at {_clock(station, crew.booked_away)}"
    if move.arrive is not None:
        return f"{text}, due there at {_clock(station, crew.booking.origin + move.arrive)}"
    return text


def _clock(station: Station, time: int) -> str:
    return show_clock(station.options.start + time).removesuffix(":00")
