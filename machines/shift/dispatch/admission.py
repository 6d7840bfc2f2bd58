"""Whether the station can take a train now, or its neighbour must keep it a while."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.field.crew import Crew
from machines.field.train import Train
from stations.journeys import Ways
from stations.timetable import COUPLE, UNCOUPLE
from stations.units import MINUTE, SECOND

if TYPE_CHECKING:
    from machines.shift.dispatch.dispatcher import Dispatcher

_ASK_AGAIN = 30 * SECOND
_LONG_WAIT = 10 * MINUTE


class Admission:
    def __init__(self, dispatcher: Dispatcher) -> None:
        self.dispatcher, self.clock = dispatcher, dispatcher.clock
        # Each refusal stands until this time, or until something changes.
        self.refused: dict[Train, int] = {}

    def accepts(self, train: Train, crew: Crew | None, ways: Ways) -> bool:
        """A timetabled train is kept even from a person, if nobody could get it out again."""
        dispatcher, now = self.dispatcher, self.clock.now
        if now < self.refused.get(train, 0):
            return False
        if crew is None and dispatcher.works(train):
            crew = dispatcher.take_on(train)
        if crew is None:
            return True
        due = crew.booking.origin
        replatform(crew, due)
        survey = dispatcher.survey()
        claim = survey.claim(train, crew, ways[:-1], crew.journeys.run_on(ways[-1]))
        if train.id not in dispatcher.field.railway.trains:
            return survey.can_stand(train, claim)
        earlier = [other for other, since in dispatcher.waiting.items() if since < due]
        if survey.has_room(train, claim, earlier if now - due < _LONG_WAIT else []):
            return True
        self.refused[train] = now + _ASK_AGAIN
        train.driver.waits_for = "room in the station"
        dispatcher.field.traffic.ask_again(_ASK_AGAIN)
        return False


def replatform(crew: Crew, since: int) -> None:
    """After long enough, any platform will do for a train that only calls."""
    index = crew.next_stop()
    if crew.clock.now - since < _LONG_WAIT or index is None or index + 1 == len(crew.moves):
        return
    move = crew.moves[index]
    if index == crew.stage and not move.shunt and not {COUPLE, UNCOUPLE} & set(move.then):
        spare = crew.journeys.platforms(crew.ahead(), crew.train.length, crew.moves[index + 1])
        if set(spare) & set(move.places) and set(spare) - set(move.places):
            crew.divert(tuple(dict.fromkeys((*move.places, *spare))), index)
