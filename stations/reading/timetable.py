"""Check each entry of the timetable, and turn its keys into a list of moves."""

from __future__ import annotations

from stations import units
from stations.errors import Place, suggest
from stations.graph import Stretch, is_plain
from stations.kinds import WaterwaySpec
from stations.model import Station
from stations.reading.declarations import is_name
from stations.reading.fields import Options, Reading
from stations.timetable import (
    COUPLE,
    DIVIDE,
    SHUNTING_PAUSE,
    STABLE,
    USUAL_DWELL,
    Move,
    MoveOptions,
    Service,
    StopOptions,
    starts_standing,
)
from stations.units import DAY, HOUR, MINUTE, fold, name_key

_STOP = ("arrive", "depart", "dwell", "then", "as", "rear", "rear-as", "with")
_TRAINS_ONLY = ("facing", "engine", "via", "call", "moves", "to", *_STOP)


def check_service(station: Station, service: Service, reading: Reading) -> None:
    """Check one entry, and leave its moves under "working", however they were written."""
    service.working = ()
    if bool(service.train) == bool(service.vessel):
        reading.report(service.place, "a timetable entry names one 'train' or one 'vessel'")
        return
    _check_name(service.name, service.place_of("train" if service.train else "vessel"), reading)
    _check_origin(station, service, reading)
    if service.every is not None and service.every < MINUTE:
        reading.report(service.place_of("every"), "'every' must be at least 1m")
    if service.vessel:
        _refuse_keys(service, _TRAINS_ONLY, "is for trains, not vessels", reading)
    elif (
        service.at is not None and service.origin in station.devices and not reading.names_in_doubt
    ):
        service.working = _working(station, service, reading)


def _refuse_keys(options: Options, keys: tuple[str, ...], why: str, reading: Reading) -> None:
    for key in (key for key in keys if key in options.written):
        reading.report(options.place_of(key), f"'{key}' {why}")


def _check_name(name: str, place: Place, reading: Reading) -> None:
    cause = f"'{name}' cannot name a train or a vessel"
    if not is_name(name):
        reading.report(
            place, cause, "Use letters, digits, spaces and hyphens, and no command word."
        )
    elif name_key(name) in reading.ids:
        reading.report(place, f"{cause}: the station has a {name} already", "Choose another name.")


def can_stand_in(stretch: Stretch) -> bool:
    """A train is put down with its head at a joint or a buffer stop."""
    ends = {way.end.kind for edge in stretch.edges for way in edge.ways}
    return bool(ends & {"joint", "buffer"}) and (stretch.berth or is_plain(stretch))


def _check_origin(station: Station, service: Service, reading: Reading) -> None:
    track = station.track
    if service.train:
        names = [id for id, ends in track.lines.items() if any(end.arrivals for end in ends)]
        names += [s.name for s in track.stretches if s.name and can_stand_in(s)]
    else:
        names = [side for spec in station.specs(WaterwaySpec) for side in spec.sides]
    origins = {fold(id): id for id in names}
    if (origin := service.origin) and fold(origin) not in origins:
        cause = f"{service.name} cannot come from '{origin}'"
        reading.report_unknown(service.place_of("from"), cause, suggest(origin, origins.values()))
    elif origin:
        service.origin = origins[fold(origin)]


def _working(station: Station, service: Service, reading: Reading) -> tuple[Move, ...]:
    """A train that starts standing has its own track as its first move."""
    standing = starts_standing(station, service)
    steps: list[tuple[str, tuple[str, ...], StopOptions]] = []
    bare = MoveOptions(service.place)
    if standing:
        steps.append(("from", (service.origin,), bare if service.call else service))
    else:
        _refuse_keys(service, ("facing", "engine"), "is for a train that starts standing", reading)
    if service.via:
        steps.append(("via", service.via, bare))
    if service.call:
        steps.append(("to", service.call, service))
    elif not standing and not ("call" in service.written and reading.problems):
        _refuse_keys(service, _STOP, "needs a 'call' to say where", reading)
    for each in service.moves:
        going = {"to": each.to, "shunt": each.shunt, "via": each.via}
        keys = [key for key in going if key in each.written]
        if len(keys) != 1:
            reading.report(each.place, "a move has one of 'to', 'shunt' and 'via'")
        elif going[keys[0]]:
            steps.append((keys[0], going[keys[0]], each))
    if service.to:
        steps.append(("to", service.to, bare))
    if not service.engine and len(steps) > 1:
        reading.report(service.place_of("engine"), "vehicles with no engine cannot make a move")
    moves: list[Move] = []
    latest = 0
    for index, (key, places, options) in enumerate(steps):
        move = _move(station, service.at, key, places, options, latest, reading)
        latest = max(latest, move.arrive or 0, move.depart or 0)
        leaves = any(id in station.track.lines for id in places)
        if (leaves or STABLE in move.then) and index < len(steps) - 1:
            cause = f"{service.train} has left the plan here, so no move can follow"
            reading.report(options.place, cause)
        moves.append(move)
    return tuple(moves)


def _move(
    station: Station,
    at: int,
    key: str,
    places: tuple[str, ...],
    options: StopOptions,
    latest: int,
    reading: Reading,
) -> Move:
    lines = [id for id in places if id in station.track.lines]
    for id in lines:
        if not any(end.departures for end in station.track.lines[id]):
            reading.report(options.place_of(key), f"trains only arrive by {id}")
    if lines and len(lines) < len(places):
        reading.report(options.place_of(key), "a choice is among lines or among tracks, not both")
    stops = key != "via" and not lines
    if not stops:
        _refuse_keys(options, ("depart", "dwell", "then", "as"), "needs a stop", reading)
    if options.new_name:
        _check_name(options.new_name, options.place_of("as"), reading)
    if DIVIDE not in options.then:
        _refuse_keys(options, ("rear", "rear-as"), "needs 'then: divide'", reading)
    elif options.rear_as:
        _check_name(options.rear_as, options.place_of("rear-as"), reading)
    if COUPLE not in options.then:
        _refuse_keys(options, ("with",), "needs 'then: couple'", reading)
    times: dict[str, int | None] = {"arrive": None, "depart": None}
    for name, booked in (("arrive", options.arrive), ("depart", options.depart)):
        if booked is None:
            continue
        relative, time = booked
        if not relative:
            # A time a little before the last is a slip; one long before it is tomorrow's.
            time = latest + (time - at - latest + 6 * HOUR) % DAY - 6 * HOUR
        if time < latest:
            cause = f"'{name}' is earlier than the time before it, {units.show_clock(at + latest)}"
            reading.report(options.place_of(name), cause)
        times[name] = latest = max(time, latest)
    arrive, depart = times.values()
    dwell = options.dwell
    if dwell is None:
        dwell = {"to": USUAL_DWELL, "shunt": SHUNTING_PAUSE}.get(key, 0) if stops else 0
        if arrive is not None and depart is not None:
            dwell = min(dwell, depart - arrive)
    name = options.new_name or ""
    parts = options.rear, options.rear_as or "", options.partner or ""
    return Move(places, key == "shunt", stops, arrive, depart, dwell, options.then, name, *parts)
