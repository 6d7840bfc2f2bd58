"""Whether the station can take a train now, or its neighbour must keep it a while."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.dispatch.bays import occupied_bays
from machines.dispatch.deadlock_check import DeadlockCheck
from machines.dispatch.deadlock_search import fits
from machines.dispatch.pending_call import PendingCall
from machines.dispatch.platforms import LONG_WAIT, awaited_partner
from machines.dispatch.saved_trains import loaded_train, saved_train
from machines.field.crew import Crew
from machines.field.train import Train
from machines.logic.checkpoint import Data
from machines.logic.guards import NEVER
from stations.journeys import Ways
from stations.units import SECOND

if TYPE_CHECKING:
    from machines.dispatch.dispatcher import Dispatcher

_ASK_AGAIN = 30 * SECOND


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
            dispatcher.choose_platforms(crew, due)
        check = dispatcher.deadlock_check()
        ahead = crew.journeys.run_on(ways[-1])
        claim = check.claim(train, crew, ways[:-1], ahead)
        if appears:
            return check.can_stand(train, claim)
        # No signal would hold it back from a train that has a route toward the line.
        head_on, too_long = any(check.coming(ahead)), self.too_long(train)
        tracks = check.plans.mask(ahead) | claim.stand.bound_for
        patient = now - due < LONG_WAIT and not dispatcher.turns.is_owed(train)
        earlier = [other for other, since in dispatcher.waiting.items() if since < due and patient]
        earlier = [other for other in earlier if dispatcher.turns.only_queues(check, other)]
        partner = awaited_partner(crew)
        barred = head_on or too_long or partner or self._in_an_overlap(check, ahead)
        has_room = not barred and check.has_room(train, claim, earlier)
        has_room = has_room and not self._takes_a_bay(crew)
        # Once it is in, it may have to be let through to make room: so all its way counts.
        first = has_room and dispatcher.turns.gives_way(check, train, tracks | claim.stand.best_way)
        if (has_room and not first) or (not head_on and self._signalled_in(ahead)):
            dispatcher.turns.note(check, train, tracks)
            return True
        if crew.booking.timetabled and crew.traffic.overdue(crew.booking):
            cause = f"{partner} has not come" if partner else "the station has no room for it"
            cause = too_long or cause
            crew.traffic.withdraw(train, f"is cancelled: {cause}")
            return False
        wanted = f"{first.id} to have its turn" if first else "room in the station"
        wanted = f"{partner} to arrive" if partner else wanted
        if too_long:
            wanted = f"a track long enough for its {train.length:g} m"
            if wanted != train.driver.waits_for:
                crew.note(f"is kept out: {too_long}")
        self.refused[train] = None
        train.driver.waits_for = wanted
        self.reconsider(_ASK_AGAIN)
        return False

    def entrance(self, train: Train) -> Ways:
        """The ways by which it comes, as far as the first signal."""
        line = self.dispatcher.field.neighbours.lines[train.line][0]
        return self.dispatcher.plans.journeys.run_on(line.end.ways[0])

    def too_long(self, train: Train) -> str:
        """In words, if its length alone keeps it from finishing its working."""
        plans, crew = self.dispatcher.plans, self.dispatcher.traffic.crews.get(train)
        if crew is None:
            return ""
        journeys, ahead, length = plans.journeys, self.entrance(train), train.length
        moves = crew.moves or journeys.improvise(ahead, (), train.line, 0.0)
        if fits(plans.of(moves, length), ahead) or not fits(plans.of(moves, 0.0), ahead):
            return ""
        stops = (move.places for move in moves if move.stops)
        short = next((p for p in stops if all(journeys.too_short(id, length) for id in p)), ())
        tracks = (f"{id} ({journeys.berths[id]:.4g} m)" for id in short)
        return f"at {length:g} m it is too long for {' or '.join(tracks) or 'the way it must go'}"

    def _in_an_overlap(self, check: DeadlockCheck, ahead: Ways) -> bool:
        """Coming in would put back a signal that has been cleared for another train."""
        names = {way.edge.stretch.name for way in ahead}
        routes = (route.row for each in check.ahead.values() for route in each.routes)
        return any(names.intersection(route.overlap) for route in routes)

    def _takes_a_bay(self, crew: Crew) -> bool:
        bays = occupied_bays(self.dispatcher.field, self.dispatcher.plans).values()
        return any(bay.would_be_taken_by(crew) for bay in bays)

    def _signalled_in(self, ahead: Ways) -> bool:
        """Whether a person has set a route from the first signal that it would come to."""
        dispatcher = self.dispatcher
        signals = dispatcher.field.railway.stop_signals[ahead[-1]]
        by_hand = (id for id in signals if id not in dispatcher.manager.fleeted)
        return any(
            route.state in ("setting", "locked")
            and route.called() is NEVER
            and not route.used().holds()
            and route not in dispatcher.putting_back.routes
            for id in by_hand
            for route in dispatcher.plant.routes_from(id)
        )

    def reconsider(self, delay: int) -> None:
        if self.refused:
            self._asking.within(delay)

    def _ask_again(self) -> None:
        self.refused.clear()
