"""Giving a train another platform than the one that it is booked for."""

from __future__ import annotations

from machines.field.crew import Crew
from stations.journeys import WaysAhead
from stations.timetable import COUPLE, UNCOUPLE, Move
from stations.units import MINUTE

LONG_WAIT = 10 * MINUTE


def after_long_wait(crew: Crew, since: int) -> None:
    """After long enough, any platform beside its own will do for a train that only calls."""
    if crew.clock.now - since < LONG_WAIT or crew.stage + 1 >= len(crew.moves):
        return
    move = crew.moves[crew.stage]
    if move.stops and not move.shunt and not {COUPLE, UNCOUPLE} & set(move.then):
        # Calling where it stands is no way of getting there, and may leave it facing a queue.
        here = {track.name for track in crew.train.stretches}.difference(move.places)
        beside = tuple(id for id in _beside(crew, (crew.ahead(),), crew.stage) if id not in here)
        if set(beside) & set(move.places) and not set(beside) <= set(move.places):
            crew.divert(tuple(dict.fromkeys(move.places + beside)), crew.stage)


def for_its_length(crew: Crew) -> None:
    """Where a booked platform is too short and another is long enough, it takes the other."""
    journeys, length = crew.journeys, crew.train.length
    for index in range(crew.stage + crew.arrived, len(crew.moves)):
        move = crew.moves[index]
        short = [id for id in move.places if journeys.too_short(id, length)]
        if short and move.stops and not move.shunt and COUPLE not in move.then:
            places = tuple(id for id in move.places if id not in short)
            if not places and (places := _beside(crew, _ahead_at(crew, index), index)):
                crew.note(f"is too long for {short[0]}, and will call at {' or '.join(places)}")
            if places:
                crew.divert(places, index)
        if move.changes_length:
            return


def for_its_partner(crew: Crew) -> None:
    """A train that is to join another goes to wherever that one has ended its working."""
    for index, move in enumerate(crew.moves[crew.stage :], crew.stage):
        if (track := _partners_track(crew, move)) and move.places != (track,):
            crew.divert((track,), index)


def awaited_partner(crew: Crew) -> str:
    """The train that it is to join at its next stop, if that is not there yet."""
    stop = crew.next_stop()
    if stop is None or not (move := crew.moves[stop]).partner or _partners_track(crew, move):
        return ""
    return move.partner + crew.booking.suffix


def _partners_track(crew: Crew, move: Move) -> str:
    other = crew.traffic.railway.trains.get(move.partner + crew.booking.suffix)
    if not move.partner or not other or not other.ways or other in crew.traffic.working:
        return ""
    return next((track.name for track in reversed(other.stretches) if track.berth), "")


def _ahead_at(crew: Crew, index: int) -> WaysAhead:
    ahead: WaysAhead = (crew.ahead(),)
    for move in crew.moves[crew.stage : index]:
        ahead = crew.journeys.after(ahead, move)
    return ahead


def _beside(crew: Crew, ahead: WaysAhead, index: int) -> tuple[str, ...]:
    """The platforms that hold it at the station of one of its moves."""
    journeys, booked = crew.journeys, crew.moves[index].places
    then = next(iter(crew.moves[index + 1 :]), None)
    return journeys.beside(ahead, booked, crew.train.length, then and Move(then.places, then.shunt))
