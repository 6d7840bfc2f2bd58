"""Which train is expected in which track, and when: the platform chart, with its clashes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import inf
from typing import TYPE_CHECKING

from machines.dispatch.routes_ahead import look_ahead
from machines.field.coupling import CARS
from machines.field.crew import Crew
from machines.field.train import Train
from machines.shift.timetable import TrainRun, workings
from machines.views.types import StayAnswer
from stations.timetable import COUPLE, DIVIDE, STABLE, UNCOUPLE, Move
from stations.units import HOUR, MINUTE

if TYPE_CHECKING:
    from machines.shift.shift import Shift

AHEAD = 3 * HOUR
_RUN = MINUTE  # taken for a move that has no booked time


@dataclass(eq=False)
class _Stay:
    train: str
    tracks: tuple[str, ...]
    start: int
    end: int
    # It is left there until another working takes it; it takes on what stands there.
    left: bool = False
    takes: bool = False
    # It is booked to come up to whatever stands there.
    shares: bool = False

    def clashes(self, other: _Stay) -> bool:
        first, second = sorted((self, other), key=lambda stay: stay.start)
        return second.start < first.end and first.train != second.train and not second.shares


def platforms(shift: Shift) -> list[StayAnswer]:
    """Until it has a route, a train with a choice of tracks is in the first that is free."""
    stretches, horizon = shift.field.traffic.journeys.stretches, shift.now + AHEAD
    stays = [*_standing(shift), *(s for w in workings(shift, AHEAD) for s in _stays(shift, w))]
    stays = [s for s in stays if s.tracks[0] in stretches and stretches[s.tracks[0]].berth]
    for stay in (stay for stay in stays if stay.left):
        takers = (s for s in stays if s.takes and s is not stay and stay.tracks[0] in s.tracks)
        stay.end = min((s.start for s in takers if s.start >= stay.start), default=horizon)
    tracks: dict[str, list[_Stay]] = {id: [] for id in stretches}
    for stay in sorted(stays, key=lambda stay: (len(stay.tracks) > 1, stay.start)):
        free = (id for id in stay.tracks if id in tracks and not any(map(stay.clashes, tracks[id])))
        tracks[next(free, stay.tracks[0])].append(stay)
    found: list[StayAnswer] = []
    for id, there in tracks.items():
        clashing = {s for a, b in combinations(there, 2) if a.clashes(b) for s in (a, b)}
        found += [
            {"track": id, "train": s.train, "start": s.start, "end": s.end, "clash": s in clashing}
            for s in sorted(there, key=lambda stay: stay.start)
            if s.start < min(s.end, horizon)
        ]
    return found


def _standing(shift: Shift) -> Iterator[_Stay]:
    """Vehicles, and trains that have no more booked moves."""
    traffic = shift.field.traffic
    for train in shift.field.railway.trains.values():
        crew = traffic.crews.get(train)
        if train.ways and train.phase.standing and (crew is None or train not in traffic.working):
            track = train.ways[-1][0].edge.stretch.name
            yield _Stay(train.id, (track,), shift.now, shift.now, left=True)


def _routed_to(shift: Shift, train: Train, crew: Crew, move: Move) -> tuple[str, ...]:
    """The track to which the routes ahead lead, booked or not; or else the booked ones."""
    ways = look_ahead(shift.plant, train).ways
    track = ways[-1].edge.stretch
    booked = [way.edge.stretch.name for way in ways if way.edge.stretch.name in move.places]
    if booked:
        return (booked[0],)
    return (track.name,) if track.berth and crew.journeys.cost(ways, move) == inf else move.places


def _stays(shift: Shift, working: TrainRun) -> Iterator[_Stay]:
    name, origin, booking, moves, stage, train = working
    crew = shift.field.traffic.crews.get(train) if train else None
    here = train.ways[-1][0].edge.stretch.name if train and train.ways else origin
    time, next_stop = max(booking.origin, shift.now), True
    if crew and train and not train.driver.stands_for and train.phase.standing:
        # Its stop is over, but it holds the track until it is given a route.
        yield _Stay(name, (here,), time, time + _RUN)
    for index, move in enumerate(moves[stage:], stage):
        standing = index == stage and (bool(train.driver.stands_for) if train else not index)
        standing = standing and (train is not None or here in move.places)
        if not standing:
            time = max(time + _RUN // 2, booking.origin + (move.arrive or 0))
            time += _RUN // 2 if move.arrive is None else 0
        if not move.stops:
            continue
        end = max(time + move.dwell, booking.origin + (move.depart or 0))
        end = max(crew.leaves_at, time + 1) if crew and standing else end
        tracks = (here,) if standing else move.places
        if train and crew and train.ways and not train.driver.stands_for and next_stop:
            tracks = _routed_to(shift, train, crew, move)
        next_stop = False
        takes = COUPLE in move.then or (standing and not train)
        stays_on = index == len(moves) - 1 and STABLE not in move.then
        yield _Stay(
            name, tracks, time, end, stays_on, takes, move.shunt or (takes and not standing)
        )
        done = bool(standing and crew and not crew.arrived)
        if not done and not {UNCOUPLE, DIVIDE}.isdisjoint(move.then):
            yield _Stay(f"{name}{CARS}", tracks, end, end, left=True)
        name, time = move.name + booking.suffix if move.name else name, end
