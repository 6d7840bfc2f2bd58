"""Follow each timetabled working over the routes, and mend it where it cannot be made."""

from __future__ import annotations

from dataclasses import replace

from stations.errors import Problem
from stations.journeys import Journeys, WaysAhead
from stations.model import Station
from stations.timetable import Move, Service, starts_standing

_FIX = "A move runs one way: write one for each place where the train turns back."
_NO_ROUTE = (
    "The track leads there, but no route does. One starts at a signal, and ends at a signal, a"
    " line, a track in brackets or a 'shunt-limit'."
)


def drop_impossible_moves(station: Station) -> None:
    """A move that no routes make is left out, so that its train does not stand for ever."""
    journeys = Journeys(station)
    for service in station.options.timetable:
        if service.working:
            service.working = _possible(journeys, service)


def _possible(journeys: Journeys, service: Service) -> tuple[Move, ...]:
    station = journeys.station
    ahead: WaysAhead
    if starts_standing(station, service):
        ahead = tuple((way,) for way in journeys.ends((service.origin,)))
    else:
        ends = station.track.lines[service.origin]
        ahead = tuple(journeys.run_on(end.ways[0]) for end in ends if end.arrivals)
    kept: list[Move] = []
    for move in service.working:
        there = kept and move.places == kept[-1].places
        if there and not any(journeys.is_lap(ways[0], move) for ways in ahead):
            cause = f"{service.train} is at {' or '.join(move.places)} already, and no routes lead"
            cause += " round to it, so that move is left out"
            # A second stop in the same track may be meant, for its times or its duties.
            if not move.stops or move == Move(move.places, move.shunt, dwell=move.dwell):
                station.warnings.append(Problem(service.place, cause, _FIX))
            if not move.stops:
                continue
        if after := journeys.after(ahead, move):
            kept.append(move)
            ahead = after
            continue
        outcome = "that move is left out"
        if move.places[0] in station.track.lines:
            others = (Move((id,), move.shunt, stops=False) for id in station.track.lines)
            if lines := tuple(m.places[0] for m in others if journeys.after(ahead, m)):
                kept.append(Move(lines, move.shunt, stops=False))
                outcome = "it leaves by another line"
        cause = f"no routes take {service.train} on to {' or '.join(move.places)}, so {outcome}"
        fix = _NO_ROUTE if _track_leads(journeys, ahead, move) else _FIX
        station.warnings.append(Problem(service.place, cause, fix))
    if kept and kept[-1].places[0] not in station.track.lines:
        kept[-1] = replace(kept[-1], stops=True)
    return tuple(kept)


def _track_leads(journeys: Journeys, ahead: WaysAhead, move: Move) -> bool:
    tracks = (journeys.stretches[id] for id in move.places if id in journeys.stretches)
    inside = (way for track in tracks for edge in track.edges for way in edge.ways)
    ends = (*journeys.ends(move.places), *inside)
    return any(journeys.leads_to(ways[0], end) for ways in ahead for end in ends)
