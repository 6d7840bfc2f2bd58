"""Taking turns: a train that others keep passing has its way kept for it."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from itertools import count
from typing import TYPE_CHECKING

from machines.dispatch.deadlock_check import DeadlockCheck
from machines.dispatch.plans import Stand
from machines.field.train import GONE, Train
from machines.logic.checkpoint import Data
from stations.table.route import RouteSpec
from stations.units import MINUTE, SECOND

if TYPE_CHECKING:
    from machines.dispatch.dispatcher import Dispatcher

FEW = 2  # trains that may go first
_ABOUT_TO_LEAVE, _JUST_NOW = 2 * MINUTE, 20 * SECOND


class Turns:
    """Holding a train back never makes a deadlock, since it is done only while some other train
    is getting on."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self.dispatcher = dispatcher
        # For each train that waits, those that have since been let onto its way.
        self._passed: dict[Train, list[str]] = {}

    def save(self) -> Data:
        return {t.id: list(by) for t, by in self._passed.items() if t.state != GONE}

    def load(self, data: Data) -> None:
        trains = self.dispatcher.field.railway.trains
        self._passed = {trains[id]: list(by) for id, by in data.items()}

    def is_owed(self, train: Train) -> bool:
        return len(self._passed.get(train, ())) >= FEW

    def note(self, check: DeadlockCheck, train: Train, tracks: int) -> None:
        """A train has been let onto these tracks."""
        passed, on = {}, check.claims[train].stand.covers if train in check.claims else 0
        for other in self._waiting():
            by = self._passed.get(other, [])
            if other is train:
                continue
            if len(by) < FEW and train.id not in by:
                way = self._way(check, other)
                by = [*by, train.id] if way & tracks and not way & on else by
            passed[other] = by
        self._passed = {other: by for other, by in passed.items() if by}

    def gives_way(self, check: DeadlockCheck, train: Train, tracks: int) -> Train | None:
        """The train for whose sake this one must keep off these tracks for now."""
        for other in filter(self.is_owed, self._waiting()):
            if other is train:
                break
            first = self._in_the_way(check, other)
            if train in first:
                break
            if not tracks & self._way(check, other):
                continue
            # One that is still outside cannot be needed to make room, so it can wait for longer.
            in_a_queue = not train.ways and all(self.only_queues(check, t) for t in first)
            trains = (other, *check.ahead) if in_a_queue else first
            if any(self._gets_on(check, each) for each in trains):
                return other
        return None

    def _waiting(self) -> Iterator[Train]:
        """Longest first. Of those outside, only the first on each line can come."""
        dispatcher, heads = self.dispatcher, dict[str, Train]()
        since = {train: time for train, time in dispatcher.waiting.items() if train.ways}
        for train in dispatcher.field.neighbours.waiting:
            able = train.state != GONE and not train.driver.held and dispatcher.works(train)
            if able and not dispatcher.admission.too_long(train):
                heads.setdefault(train.line, train)
        crews, inside = dispatcher.traffic.crews, dict(since)
        for train in heads.values():
            due = dispatcher.clock.now - dispatcher.traffic.punctuality.waited(train)
            # Behind the earlier trains on the plan, or a long queue would never let them out.
            earlier = (t for t in inside if t in crews and crews[t].booking.origin < due)
            since[train] = max((due, *map(inside.__getitem__, earlier)))
        return iter(sorted(since, key=since.__getitem__))

    def _way(self, check: DeadlockCheck, train: Train) -> int:
        """The tracks up to its next refuge, by the way with the fewest trains on it."""
        if train.ways:
            start, tracks = check.claims[train].stand if train in check.claims else None, 0
        else:
            ahead = self.dispatcher.admission.entrance(train)
            start = check.claim(train, check.field.traffic.crews.get(train), (), ahead).stand
            tracks = check.plans.mask(ahead)
        if start is None:
            return 0
        others, order, seen = check.others(train), count(), {start}
        queue: list[tuple[int, int, Stand, int]] = [(0, 0, start, tracks)]
        while queue:
            cost, _, stand, tracks = heapq.heappop(queue)
            if stand.is_refuge and (stand is not start or not train.ways):
                return tracks
            for hop in stand.hops:
                if hop.to not in seen and check.yard.allows(stand, hop, 0):
                    seen.add(hop.to)
                    needs = hop.needs | hop.into
                    more = cost + (needs & others).bit_count()
                    heapq.heappush(queue, (more, next(order), hop.to, tracks | needs))
        return 0

    def _in_the_way(self, check: DeadlockCheck, train: Train) -> list[Train]:
        """It, the trains on its way, those on theirs, and so on."""
        found = [train]
        for each in found:
            way = self._way(check, each) if each is train or each.phase.standing else 0
            found += [t for t in check.ahead if t not in found and way & check.uses(t)]
        return found

    def only_queues(self, check: DeadlockCheck, train: Train) -> bool:
        """Nothing keeps it but other trains: no fault, no person, and no long stop of its own."""
        if not train.ways or self._gets_on(check, train):
            return True
        if train.driver.held or train.driver.stands_for or not self.dispatcher.works(train):
            return False
        return not any(check.is_safe(train, hop) for hop in check.open_hops(train))

    def _gets_on(self, check: DeadlockCheck, train: Train) -> bool:
        dispatcher, crew = self.dispatcher, check.field.traffic.crews.get(train)
        recently = dispatcher.clock.now - _JUST_NOW
        if not train.ways:
            # Its neighbour needs a moment to find that the line has cleared.
            sections = (way.edge.stretch.section for way in dispatcher.admission.entrance(train))
            return any(dispatcher.plant.devices[id].since > recently for id in sections if id)
        if train not in check.ahead or train.driver.held:
            return False
        routes = check.ahead[train].routes
        starting = any(route.state == "setting" or route.since > recently for route in routes)
        if starting or not train.phase.standing:
            return True
        if not dispatcher.works(train):
            return False
        if crew and train.driver.stands_for:
            return 0 < crew.leaves_at - dispatcher.clock.now <= _ABOUT_TO_LEAVE
        hops = [hop for hop in check.open_hops(train) if check.is_safe(train, hop)]
        if train in dispatcher.waiting and any(map(dispatcher.can_set, hops)):
            return True
        return any(self._is_releasing(row) for hop in hops for row in hop.routes)

    def _is_releasing(self, row: RouteSpec) -> bool:
        """The locking of the train before is timing out, or that train has only just left."""
        plant = self.dispatcher.plant
        if any(plant.routes[id].due for id in row.conflicts):
            return True
        recently = plant.clock.now - _JUST_NOW
        return any(plant.devices[id].since > recently for id in (*row.sections, *row.conflicts))
