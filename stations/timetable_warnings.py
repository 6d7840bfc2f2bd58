"""Timetable entries that are legal, but will not run as they read."""

from __future__ import annotations

import re
from collections.abc import Iterator

from stations.errors import Problem, listing, suggest
from stations.graph import Way, longest_run
from stations.journeys import Journeys
from stations.kinds import LineSpec
from stations.model import Station
from stations.timetable import COUPLE, REVERSE, UNCOUPLE, Service, booked_names, starts_standing
from stations.units import DAY, HOUR, name_key, show_clock, show_length


def timetable_warnings(station: Station) -> Iterator[Problem]:
    yield from _before_the_start(station)
    yield from _too_long_to_cross(station)
    yield from _unknown_partners(station)
    journeys, loops = Journeys(station), _reversing_loops(station)
    for service in station.options.timetable:
        if service.until is not None and not service.every:
            cause = f"'until' does nothing, as {service.name} does not repeat"
            yield Problem(service.place_of("until"), cause, "Add 'every'.")
        if service.train:
            yield from _too_long(journeys, service)
            yield from _too_long_to_turn(journeys, service, loops)
            yield from _empty_moves(service)


def _before_the_start(station: Station) -> Iterator[Problem]:
    start = station.options.start

    def missed(service: Service) -> bool:
        if service.every:
            return service.until is not None and service.at <= service.until < start
        waits = service.working[0].depart if starts_standing(station, service) else 0
        return service.at + (waits or 0) < start

    # An entry with days is not expected on the first.
    early = [each for each in station.options.timetable if missed(each) and not each.days]
    if first := min(early, key=lambda service: service.at, default=None):
        names = listing([service.name for service in early])
        cause = f"the shift's start is {_clock(start)}, so nothing is seen of {names} until the"
        cause += " next day"
        tomorrow = f"{(first.at + DAY) // HOUR}{_clock(first.at)[2:]}"
        fix = f"Write 'start: \"{_clock(first.at)}\"'; or {tomorrow}, if the next day is meant."
        yield Problem(first.place_of("at"), cause, fix)


def _clock(time: int) -> str:
    return show_clock(time).removesuffix(":00")


def _length(station: Station, service: Service) -> float:
    line = station.devices[service.origin]
    usual = line.train_length if isinstance(line, LineSpec) else None
    return service.length or usual or station.options.trains.length


def _too_long(journeys: Journeys, service: Service) -> Iterator[Problem]:
    station = journeys.station
    whole = length = _length(station, service)
    for index, move in enumerate(service.working):
        starts = not index and starts_standing(station, service)
        tracks = [journeys.stretches[id] for id in move.places if id in journeys.stretches]
        tracks = [each for each in tracks if starts or each.berth or station.is_siding(each)]
        best = max(tracks, key=longest_run, default=None)
        if (
            best
            and move.stops
            and len(tracks) == len(move.places)
            and longest_run(best) < length + station.standing_room
        ):
            room = show_length(max(longest_run(best) - station.standing_room, 0.0))
            cause = f"{service.train} is {show_length(length)} long, and {best.name} holds {room}"
            fix = f"Shorten the train, or lengthen {best.name} under 'lengths'."
            yield Problem(service.place_of("length"), cause, fix)
        known = service.length or not starts_standing(station, service)
        if known and move.rear and move.rear >= length and COUPLE not in move.then:
            cause = f"{service.train} is {show_length(length)} long, so it cannot leave a rear part"
            cause += f" of {show_length(move.rear)}"
            yield Problem(service.place_of("rear"), cause, "Shorten 'rear', or give its 'length'.")
        for duty in move.then:
            if duty == UNCOUPLE:
                length = min(station.options.trains.engine_length, whole)
            elif duty != REVERSE:
                return  # Its length now depends on what it finds or leaves there.


def _too_long_to_cross(station: Station) -> Iterator[Problem]:
    """Two trains that run opposite ways over a single line, and that no loop would hold."""
    posts = {way for way in station.track.posts.values() if station.stop_signals(way)}
    signalled = {(way.edge.stretch, way.forward) for way in posts if way.edge.stretch.berth}
    loops = [s for s in station.track.stretches if {(s, True), (s, False)} <= signalled]
    if len(loops) < 2:
        return
    best = max(loops, key=longest_run)
    room = longest_run(best) - station.standing_room
    lines = station.track.lines
    single = {id for id in lines if len(lines[id]) == 1}
    first: dict[tuple[str, str], Service] = {}
    for service in (each for each in station.options.timetable if each.origin in single):
        if not service.working or _length(station, service) <= room:
            continue
        for line in single.intersection(service.working[-1].places) - {service.origin}:
            if (other := first.get((line, service.origin))) and (service.origin, line) not in first:
                cause = f"{other.train} and {service.train} can never cross here: both are too long"
                cause += f" for the longest loop, {best.name}, which holds {show_length(room)}"
                fix = f"Shorten one of them, or lengthen {best.name} under 'lengths'."
                yield Problem(service.place_of("length"), cause, fix)
            first.setdefault((service.origin, line), service)


def _reversing_loops(station: Station) -> dict[str, list[Way]]:
    """For each point whose two legs meet, the way round."""
    found = {}
    for id, node in station.track.points.items():
        run: list[Way] = []
        for way in node.ways[1].plain_run() if node.kind == "point" else ():
            run.append(way)
            if way.end is node:
                found[id] = run if way.back is node.ways[2] else []
                break
    return {id: run for id, run in found.items() if run}


def _too_long_to_turn(
    journeys: Journeys, service: Service, loops: dict[str, list[Way]]
) -> Iterator[Problem]:
    station, places = journeys.station, {id for move in service.working for id in move.places}
    returns = service.origin in places and not any(move.stops for move in service.working)
    arrivals = [end.ways[0] for end in station.track.lines.get(service.origin, ())]
    for id, run in loops.items():
        junction = station.track.points[id].stretch
        inside = [way for way in run if way.edge.stretch is not junction]
        named = any(way.edge.stretch.name in places for way in inside)
        uses = named or (returns and any(journeys.leads_to(way, run[0]) for way in arrivals))
        room = max(sum(way.edge.length for way in inside) - station.standing_room, 0.0)
        if uses and (length := _length(station, service)) > room:
            cause = f"{service.train} is {show_length(length)} long, and the reversing loop at"
            cause += f" point {id} holds {show_length(room)}, so it would block its own way out"
            fix = "Shorten the train, or lengthen the loop under 'lengths'."
            yield Problem(service.place_of("length"), cause, fix)


def _unknown_partners(station: Station) -> Iterator[Problem]:
    """A train waits for good for a name that no entry has."""
    services = station.options.timetable
    moves = [(service, move) for service in services for move in service.working]
    names = booked_names(station)
    worked = {name_key(each.name) for each in services if starts_standing(station, each)}
    worked |= {name_key(move.partner) for _, move in moves}
    fetched = {id for _, move in moves if COUPLE in move.then for id in move.places}
    for service, move in moves:
        stem = re.sub(r"(-\d+)?(-cars)?$", "", name_key(move.partner))
        if move.partner and names.isdisjoint((name_key(move.partner), stem)):
            cause = f"{service.train} is to couple with {move.partner}, which no entry brings"
            fix = suggest(move.partner, (each.name for each in services if each is not service))
            yield Problem(service.place_of("with"), cause, fix)
        stays = fetched.isdisjoint(move.places) and name_key(move.rear_name) not in worked
        if move.rear_name and stays:
            cause = f"no entry works on {move.rear_name}, the rear part of {service.train}"
            fix = f"Add one with 'train: {move.rear_name}' and 'from: {move.places[0]}'."
            yield Problem(service.place_of("rear-as"), cause, fix)


def _empty_moves(service: Service) -> Iterator[Problem]:
    for options in (service, *service.moves):
        for key in ("via", "call", "to", "shunt"):
            if key in options.written and not options.value_of(key):
                cause = f"'{key}' names no place, so that move of {service.train} is left out"
                yield Problem(options.place_of(key), cause, "Name a track, a signal or a line.")
