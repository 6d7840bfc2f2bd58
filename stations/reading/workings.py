"""Follow each timetabled working over the routes, and warn where it cannot be made."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from stations.errors import Problem
from stations.graph import Way
from stations.journeys import Journeys, Ways
from stations.model import Station
from stations.reading.fields import Options
from stations.timetable import Move, starts_standing


def warn_of_workings(station: Station) -> None:
    """These are warnings, since a crew gives up a move that it cannot make, and goes on."""
    journeys = Journeys(station)
    for service in station.options["timetable"]:
        if service["working"] and (move := _impossible(journeys, service)):
            cause = f"no routes take {service['train']} on to {' or '.join(move.places)}"
            fix = "A move runs one way: write one for each place where the train turns back."
            station.warnings.append(Problem(service.place, cause, fix))


def _impossible(journeys: Journeys, service: Options) -> Move | None:
    station = journeys.station
    # What lies ahead of the train, for each way in which it may be standing.
    views: list[Ways]
    if starts_standing(station, service):
        views = [(way,) for way in journeys.ends((service["from"],))]
    else:
        ends = station.track.lines[service["from"]]
        views = [journeys.run_on(end.ways[0]) for end in ends if end.arrivals]
    moves: tuple[Move, ...] = service["working"]
    for move in moves:
        costs = (
            (id, journeys.cost(v, Move((id,), move.shunt))) for id in move.places for v in views
        )
        reached = journeys.ends(tuple(dict.fromkeys(id for id, cost in costs if cost < inf)))
        if not reached:
            return move
        views = [view for end in reached for view in _views_from(journeys, end, move)]
    return None


def _views_from(journeys: Journeys, end: Way, move: Move) -> Iterator[Ways]:
    yield journeys.run_on(end)
    if move.stops:
        yield journeys.run_on(end.back)
