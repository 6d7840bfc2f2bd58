"""Is there an order in which every train on the plan can finish its working?

This is the banker's algorithm, on tracks. Each train is taken to stand at the end of
the routes set for it. Those that can run off the plan alone are taken away. Where none can,
they are run on from refuge to refuge; and if that fails, each possible hop is tried in turn.
"""

from __future__ import annotations

from itertools import accumulate
from operator import or_
from typing import NamedTuple

from machines.dispatch.plans import Hop, Plan, Position, Stand
from stations.journeys import Ways

_HORIZON = 12  # moves; a train with more to make is taken to be out of the way after these
_MOST_STATES = 300


class Claim(NamedTuple):
    """A train that is to reach the stage `goal`. `waits_on` must be empty before it can move."""

    stand: Stand
    goal: int = 0
    waits_on: int = 0
    # Whether it is out of everyone's way at its goal, though still on the plan.
    fades: bool = False
    # The bays into which it may follow a train that stands there.
    shares: int = 0


class Yard(NamedTuple):
    """What does not move: all of it, the vehicles that can be coupled to, and the room left."""

    fixed: int
    vehicles: int
    room: tuple[tuple[int, float], ...]

    def allows(self, stand: Stand, hop: Hop, others: int, shares: int = 0) -> bool:
        at = stand.at
        standing = (self.fixed & ~at.took) | at.left
        if hop.needs & (standing | others) or hop.barred_by & others:
            return False
        if hop.couples:
            return bool(hop.into & ((self.vehicles & ~at.took) | at.left))
        if hop.into & shares and hop.into & others and not hop.into & standing:
            return bool(hop.into & ~others)
        if hop.calls_on:
            return False
        if hop.into & standing & ~others:
            return any(bit == hop.into and metres > at.length for bit, metres in self.room)
        return not hop.into & others


def _reachable(claim: Claim, yard: Yard, others: int, limit: int) -> tuple[list[Stand], bool]:
    """True, and the stand, if it can get to the stage `limit` alone. If not, and there are no
    `others`, all the stands that it can get to."""
    start, aim = claim.stand, (limit, yard)
    if claim.waits_on & (others | yard.fixed):
        return [start], False
    if (known := start.known_way) and known[0] == aim and not known[1] & others:
        return [known[2]], True
    if (bar := start.known_bar) and bar[0] == aim and not bar[1] & ~others and not claim.shares:
        return [start], False
    # Each stand, with the tracks on the way to it.
    found, pending, barred = {start: 0}, [start], 0
    while pending:
        stand = pending.pop()
        tracks = found[stand]
        if stand.at.stage >= limit:
            if not tracks & others and not claim.shares:
                start.known_way = aim, tracks, stand
            return [stand], True
        for hop in reversed(stand.hops):
            if hop.to in found:
                continue
            if yard.allows(stand, hop, others, claim.shares):
                found[hop.to] = tracks | hop.needs | hop.into | hop.barred_by
                pending.append(hop.to)
            else:
                barred |= (hop.needs | hop.into | hop.barred_by) & others
    if barred and not claim.shares:
        start.known_bar = aim, barred
    return list(found), False


def can_finish(claim: Claim, yard: Yard, others: int = 0) -> bool:
    return _reachable(claim, yard, others, claim.goal)[1]


def fits(plan: Plan, ahead: Ways) -> bool:
    """Whether a train that comes by these ways could finish if it were the only one."""
    at = plan.run(Position(0, (), plan.length), ahead)
    # Whatever it is to couple to is taken to be there.
    yard, goal = Yard(0, -1, ()), min(len(plan.moves), _HORIZON)
    return at is not None and can_finish(Claim(plan.stand(at), goal), yard)


def with_goal(claim: Claim, yard: Yard) -> Claim | None:
    """Aim at the end of its working or, where what never moves bars that, the last stop before.

    None if it cannot get to any stop.
    """
    moves, stage = claim.stand.plan.moves, claim.stand.at.stage
    limit = min(len(moves), stage + _HORIZON)
    stands, whole = _reachable(claim, yard, 0, limit)
    if whole and limit > stage:
        return claim._replace(goal=limit, fades=limit < len(moves))
    furthest = max(stand.at.stage for stand in stands)
    stops = [index + 1 for index in range(stage, furthest) if moves[index].stops]
    return claim._replace(goal=stops[-1]) if stops else None


def covered(claims: tuple[Claim, ...], but: int = -1) -> int:
    found = 0
    for index, claim in enumerate(claims):
        if index != but:
            found |= claim.stand.covers
    return found


def _thin_out(claims: tuple[Claim, ...], yard: Yard) -> tuple[Claim, ...]:
    """Without those that can leave alone and leave nothing behind."""
    before = None
    while before != claims:
        before, kept, earlier = claims, [], 0
        later = [*accumulate((c.stand.covers for c in reversed(claims)), or_, initial=0)]
        for index, claim in enumerate(claims, 2):
            stands, done = _reachable(claim, yard, earlier | later[-index], claim.goal)
            if not (done and (claim.fades or not stands[0].covers)):
                kept.append(claim)
                earlier |= claim.stand.covers
        claims = tuple(kept)
    return claims


def _to_refuge(claim: Claim, yard: Yard, others: int) -> Claim | None:
    """At the furthest refuge that it can get to alone, and from which it could finish."""
    found, seen = [claim.stand], {claim.stand}
    for stand in () if claim.waits_on & others else found:
        for hop in stand.hops if stand.at.stage < claim.goal else ():
            if hop.to not in seen and yard.allows(stand, hop, others, claim.shares):
                seen.add(hop.to)
                found.append(hop.to)
    moved = (claim._replace(stand=stand, waits_on=0) for stand in found[:0:-1] if stand.is_refuge)
    return next((each for each in moved if can_finish(each, yard)), None)


def _finish_by_refuges(claims: tuple[Claim, ...], yard: Yard) -> bool:
    """On a long line the hops are too many to try, and this nearly always finds an order.

    Each step depends only on where the trains are, so the rest of the order is found again later.
    """
    for _ in range(_MOST_STATES):
        claims = _thin_out(claims, yard)
        if all(claim.stand.at.stage >= claim.goal for claim in claims):
            return True
        for index, claim in enumerate(claims):
            if moved := _to_refuge(claim, yard, covered(claims, index)):
                claims = (*claims[:index], moved, *claims[index + 1 :])
                break
        else:
            break
    return False


def stranded(claims: tuple[Claim, ...], yard: Yard) -> int:
    """How many trains cannot finish, in the best order found."""
    if _finish_by_refuges(claims, yard):
        return 0
    best, seen, pending = len(claims), {claims}, [claims]
    for _ in range(_MOST_STATES):
        if not pending:
            break
        state = _thin_out(pending.pop(), yard)
        unfinished = [i for i, claim in enumerate(state) if claim.stand.at.stage < claim.goal]
        best = min(best, len(unfinished))
        if not best:
            break
        for index in reversed(unfinished):
            claim, others = state[index], covered(state, index)
            for hop in () if claim.waits_on & others else reversed(claim.stand.hops):
                moved = claim._replace(stand=hop.to, waits_on=0)
                after = (*state[:index], moved, *state[index + 1 :])
                fresh = after not in seen and yard.allows(claim.stand, hop, others, claim.shares)
                if fresh and can_finish(moved, yard):
                    seen.add(after)
                    pending.append(after)
    return best
