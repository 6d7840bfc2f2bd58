"""Whether the station can take a train now, or its neighbour must keep it a while."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.dispatch.pending_call import PendingCall
from machines.dispatch.saved_trains import loaded_train, saved_train
from machines.field.crew import Crew
from machines.field.train import Train
from machines.logic.checkpoint import Data
from stations.journeys import Ways
from stations.timetable import COUPLE, UNCOUPLE
from stations.units import MINUTE, SECOND

if TYPE_CHECKING:
    from machines.dispatch.dispatcher import Dispatcher

_ASK_AGAIN = 30 * SECOND
_LONG_WAIT = 10 * MINUTE


class Admission:
    def __init__(self, dispatcher: Dispatcher) -> None:
        self.dispatcher, self.clock = dispatcher, dispatcher.clock
        # A refusal stands until an event ends it, so that no result depends on the clock's pace.
        self.refused: dict[Train, None] = {}
        self._asking = PendingCall(self.clock, self._ask_again)

    def save(self) -> Data:
        return {"refused": list(map(saved_train, self.refused)), "asking": self._asking.save()}

    def load(self, data: Data) -> None:
        railway = self.dispatcher.field.railway
        self.refused = {loaded_train(railway, id): None for id in data["refused"]}
        self._asking.load(data["asking"])

    def accepts(self, train: Train, crew: Crew | None, ways: Ways) -> bool:
        """A timetabled train is kept even from a person, if nobody could get it out again."""
        dispatcher, now = self.dispatcher, self.clock.now
        if train in self.refused:
            return False
        if crew is None and dispatcher.works(train):
            crew = dispatcher.take_on(train)
        if crew is None:
            return True
        due, appears = crew.booking.origin, train.id not in dispatcher.field.railway.trains
        if not appears:
            replatform(crew, due)
        check = dispatcher.deadlock_check()
        ahead = crew.journeys.run_on(ways[-1])
        claim = check.claim(train, crew, ways[:-1], ahead)
        if appears:
            return check.can_stand(train, claim)
        earlier = [other for other, since in dispatcher.waiting.items() if since < due]
        # No signal would hold it back from a train that has a route toward the line.
        head_on = any(check.coming(ahead))
        if not head_on and check.has_room(train, claim, earlier if now - due < _LONG_WAIT else []):
            return True
        if crew.booking.timetabled and crew.traffic.overdue(crew.booking):
            crew.traffic.withdraw(train, "is cancelled: the station has no room for it")
            return False
        self.refused[train] = None
        train.driver.waits_for = "room in the station"
        self.reconsider(_ASK_AGAIN)
        return False

    def reconsider(self, delay: int) -> None:
        if self.refused:
            self._asking.within(delay)

    def _ask_again(self) -> None:
        self.refused.clear()


def replatform(crew: Crew, since: int) -> None:
    """After long enough, any platform beside its own will do for a train that only calls."""
    if crew.clock.now - since < _LONG_WAIT or crew.stage + 1 >= len(crew.moves):
        return
    journeys, (move, then) = crew.journeys, crew.moves[crew.stage : crew.stage + 2]
    if not move.stops or move.shunt or {COUPLE, UNCOUPLE} & set(move.then):
        return
    platforms = journeys.platforms(crew.ahead(), crew.train.length, then)
    # One that lies before or beyond it belongs to another station.
    ends = ((id, end) for id in platforms for end in journeys.ends((id,)))
    elsewhere = {id for id, end in ends if journeys.leads(end, move.places)}
    beside = tuple(id for id in platforms if id not in elsewhere)
    if beside and set(platforms) & set(move.places):
        crew.divert(move.places + beside, crew.stage)
