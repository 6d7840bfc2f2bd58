"""Whether a move or an arrival could lead to deadlock, given where every train is now."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property, partial

from machines.dispatch.bays import SPACING, occupied_bays
from machines.dispatch.deadlock_search import Claim, Yard, can_finish, stranded, with_goal
from machines.dispatch.plans import Hop, Plans, Position, Stand
from machines.dispatch.routes_ahead import RoutesAhead, look_ahead
from machines.field.crew import Crew
from machines.field.outside import Field
from machines.field.train import Train
from machines.routes.interlocking import Interlocking
from stations.graph import Way
from stations.journeys import Ways

Verdicts = dict[tuple[tuple[Claim, ...], Yard], int]
_VERDICTS_KEPT = 500


def stand_of(plans: Plans, train: Train, crew: Crew | None, trail: Ways, ahead: Ways) -> Stand:
    """Where it will next wait for a signal, once it has run over the ways ahead."""
    journeys = plans.journeys
    if crew:
        moves, stage = crew.moves, crew.stage
    else:
        behind = journeys.run_on((trail or ahead)[0].back)
        moves, stage = journeys.improvise(ahead, behind, train.line, train.length), 0
    lap = ahead[0].edge.stretch if crew and crew.lapping else None
    plan = plans.of(moves, train.length)
    start = Position(stage, trail, train.length, lap=lap)
    at = plan.run(start, ahead) or Position(len(moves), (*trail, *ahead), train.length)
    return plan.stand(at)


class DeadlockCheck:
    def __init__(self, plant: Interlocking, field: Field, plans: Plans, verdicts: Verdicts) -> None:
        self.field, self.plans, self._verdicts = field, plans, verdicts
        self.ahead: dict[Train, RoutesAhead] = {}
        self.claims: dict[Train, Claim] = {}
        self._bays = occupied_bays(field, plans)
        fixed, parked = 0, []
        for train in field.railway.trains.values():
            crew = field.traffic.crews.get(train)
            if not train.ways:
                continue
            idle = not train.engine or (crew is not None and crew.finished)
            if train.wrecked or (idle and train.phase.standing):
                fixed |= plans.mask(way for way, _ in train.ways)
                if not train.wrecked:
                    parked.append(train)
                continue
            ahead = self.ahead[train] = look_ahead(plant, train)
            trail = tuple(way for way, _ in train.ways)[:-1]
            self.claims[train] = self.claim(train, crew, trail, tuple(ahead.ways), ahead.queued)
        self.yard = self._yard(fixed, parked)
        self._set_goals()

    def claim(
        self, train: Train, crew: Crew | None, trail: Ways, ahead: Ways, queued: bool = False
    ) -> Claim:
        stand = stand_of(self.plans, train, crew, trail, ahead)
        plan, at = stand.plan, stand.at
        follows = queued and bool(at.trail) and at.trail[-1] is ahead[-1] and not at.took
        waits_on = self.plans.mask(ahead[-1:]) if follows else 0
        bay = at.trail[-1].edge.stretch if at.trail else None
        if bay in self._bays and self._bays[bay].first.train is train:
            waits_on = self.plans.fronts[bay]
            at = at._replace(spare=waits_on)
        bays = (each for track, each in self._bays.items() if track.name in plan.places)
        shares = sum(self.plans.bits[each.track] for each in bays if crew and each.admits(crew))
        return Claim(plan.stand(at), waits_on=waits_on, shares=shares)

    def _yard(self, fixed: int, parked: list[Train]) -> Yard:
        room: dict[int, float] = {}
        for train in parked:
            for stretch in train.stretches:
                bit = self.plans.bits[stretch]
                room[bit] = (
                    room.get(bit, self.plans.journeys.length_of(stretch))
                    - train.length
                    - SPACING * train.railway.station.margin
                )
        return Yard(fixed, sum(room), tuple(room.items()))

    def _set_goals(self) -> None:
        """A train that can get nowhere is in the way as much as any vehicles."""
        unaimed, fixed = self.claims, -1
        while fixed != self.yard.fixed:
            fixed, self.claims = self.yard.fixed, {}
            for train, claim in list(unaimed.items()):
                if aimed := with_goal(claim, self.yard):
                    self.claims[train] = aimed
                else:
                    self.yard = self.yard._replace(fixed=self.yard.fixed | claim.stand.covers)
                    del unaimed[train]

    def _stranded(self, claims: dict[Train, Claim]) -> int:
        key = tuple(claims.values()), self.yard
        if key not in self._verdicts:
            if len(self._verdicts) > _VERDICTS_KEPT:
                self._verdicts.clear()
            self._verdicts[key] = stranded(*key)
        return self._verdicts[key]

    @cached_property
    def stranded_now(self) -> int:
        return self._stranded(self.claims)

    def _no_worse(self, train: Train, claim: Claim) -> bool:
        after = self._stranded({**self.claims, train: claim})
        return not after or after <= self.stranded_now

    def others(self, train: Train) -> int:
        found = 0
        for other, claim in self.claims.items():
            if other is not train:
                found |= claim.stand.covers
        return found

    def uses(self, train: Train) -> int:
        """The tracks that it stands on, and those that it may run over."""
        ahead = self.ahead[train].ways if train in self.ahead else ()
        return self.plans.mask((*dict(train.ways), *ahead))

    def open_hops(self, train: Train) -> list[Hop]:
        """Those on which nothing stands or will come to stand, best first."""
        if (claim := self.claims.get(train)) is None:
            return []
        # How points really lie is for the interlocking to say.
        others = self.others(train) & self.plans.all_tracks
        allows = partial(self.yard.allows, claim.stand, others=others, shares=claim.shares)
        hops = list(filter(allows, claim.stand.hops))
        if hops[1:]:
            hops.sort(key=lambda hop: not self._leads_to_free_track(claim, hop, others))
        return sorted(hops, key=lambda hop: bool(hop.into & self.yard.fixed) and not hop.couples)

    def _leads_to_free_track(self, claim: Claim, hop: Hop, others: int) -> bool:
        """At its next stop. The way to some platforms may part from the rest far ahead of them."""
        moves, stretches = claim.stand.plan.moves, self.plans.journeys.stretches
        stop = next((n for n in range(claim.stand.at.stage, len(moves)) if moves[n].stops), None)
        if stop is None:
            return True
        tracks = sum(
            {self.plans.bits[stretches[id]] for id in moves[stop].places if id in stretches}
        )
        return can_finish(Claim(hop.to, stop + 1), self.yard, others & tracks)

    def obstacle(self, train: Train) -> str:
        """Why it has no hop that is both open and safe."""
        claim = self.claims.get(train)
        hops = claim.stand.hops if claim else []
        if not hops:
            return "no route from here lets it finish its working"
        hop = next(iter(self.open_hops(train) or hops))
        needs = hop.needs | hop.into
        for other in self.field.railway.trains.values():
            if other is not train and needs & self.uses(other):
                return f"{other.id} is in its way"
        if not self.open_hops(train):
            return "no track is free for it"
        return "if it went now, trains would shut each other in"

    def is_safe(self, train: Train, hop: Hop) -> bool:
        """It leads on to the train's goal, meets no train head on, and strands nobody."""
        moved = self.claims[train]._replace(stand=hop.to, waits_on=0)
        ways = (way for route in hop.routes for way in self.plans.journeys.runs[route])
        if any(other is not train and not other.phase.standing for other in self.coming(ways)):
            return False
        return can_finish(moved, self.yard) and self._no_worse(train, moved)

    def coming(self, ways: Iterable[Way]) -> Iterator[Train]:
        """The trains that may run over any of these ways in the other direction."""
        against = {way.back for way in ways}
        return (train for train, ahead in self.ahead.items() if not against.isdisjoint(ahead.ways))

    def has_room(self, train: Train, claim: Claim, ahead_of_it: list[Train]) -> bool:
        """For a train from outside, which must not bar the way of those that have waited longer."""
        aimed = with_goal(claim, self.yard)
        if aimed is None:
            stays = claim.stand.at.stage >= len(claim.stand.plan.moves)
            return stays and self.can_stand(train, claim)
        for other in (other for other in ahead_of_it if other in self.claims):
            theirs, rest = self.claims[other], self.others(other)
            barred = not can_finish(theirs, self.yard, rest | claim.stand.covers)
            if barred and can_finish(theirs, self.yard, rest):
                return False
        return self._no_worse(train, aimed)

    def can_stand(self, train: Train, claim: Claim) -> bool:
        """For a train that appears in a track, whether or not it can get any further."""
        return self._no_worse(train, with_goal(claim, self.yard) or claim)
