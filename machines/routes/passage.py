"""Follows a train through a route's sections, accepting only the right sequence.

The route releases a section only when it is clear *and* this machine has seen the train go on.
Where one circuit alone tells of it, that must outlast a flicker, unless a person vouches for it.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Literal, cast, get_args

from machines.devices.plant import Apparatus
from machines.devices.section import Section
from machines.logic.device import PASSAGE
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, guard
from machines.logic.table import Row, Table, auto, command, reported, timer, unless, when
from machines.routes.controls import RouteState
from machines.routes.joined_sections import Circuit
from stations.units import MINUTE, SECOND

if TYPE_CHECKING:
    from machines.routes.route import Route

PassageState = Literal[
    "idle", "touched", "backed", "done", "blind", "drawing-up", "releasing", "released"
]
Place = Literal["on", "over", "gap", "near", "lost", "turned"]


def tail(place: Place, step: int) -> PassageState:
    """The state in which the train's tail has this place in that section of the route."""
    return cast(PassageState, f"{place}-{step}")


def _step(k: int, after: PassageState) -> Iterator[Row]:
    """With the tail in section k: `on` it alone, `over` into the next, in the undetected `gap`
    after it, `near` the end of that while the far circuit may only be flickering, or `lost`
    because it cleared with the train seen nowhere else. A train that sets back is followed as far
    as the route still holds, and is then `turned`, or `backed` out."""
    on, over, gap, near, lost = (tail(place, k) for place in _PLACES)
    out = tail("turned", k) if k else "backed"
    yield auto("reach-next", on, over, when(Passage.next_shunted, k))
    yield auto("run-out", on, "done", when(Passage.ran_out, k))
    yield auto("enter-gap", on, gap, when(Passage.in_gap, k))
    if k:
        yield auto("follow-back", on, tail("on", k - 1), when(Passage.set_back_within, k))
        yield auto("reappear", out, on, when(Passage.shunted, k))
    yield auto("set-back", on, out, when(Passage.set_back, k))
    yield auto("vanish", on, lost, when(Passage.vacated, k))
    yield auto("draw-back", over, on, when(Passage.next_vacated, k))
    yield auto("leave", over, after, when(Passage.vacated, k))
    yield auto("reappear", (gap, near, lost), on, when(Passage.shunted, k))
    yield auto("reach-far", gap, near, when(Passage.next_shunted, k))
    yield auto("flicker", near, gap, unless(Passage.next_shunted, k))
    yield timer("shortest-passage", near, after, after=Passage.shortest_passage)
    yield reported("vouch", near, after)


def _blind() -> Iterator[Row]:
    """A shunting route into one track that is occupied already. Its circuit can show nothing
    more, so the movement is known by coming up to the signal and leaving the track behind it."""
    yield auto("find-vehicles", "idle", "blind", Passage.vehicles_found)
    yield auto("lose-vehicles", "blind drawing-up", "idle", Passage.track_emptied)
    yield auto("draw-up", "blind", "drawing-up", Passage.drawn_up)
    yield auto("reset", "drawing-up", "idle", Passage.route_free)
    yield auto("draw-past", "drawing-up", "on-0", Passage.drawn_past)


@cache
def passage_table(steps: int, blind: bool = False) -> Table:
    afters: list[PassageState] = [*(tail("on", k) for k in range(1, steps)), "done"]
    rows = [row for k, after in enumerate(afters) for row in _step(k, after)]
    running = list(dict.fromkeys(state for row in rows for state in (*row.sources, row.dest)))
    in_first = ("backed", *(tail(place, 0) for place in _PLACES))
    later = [state for state in running if state not in in_first]
    every = ["idle", "touched", *running]
    unused = ["blind", "drawing-up"] if blind else []
    return Table(
        "idle",
        auto("reset", (*every, "releasing", "released"), "idle", Passage.route_free),
        *(_blind() if blind else ()),
        auto("touch", "idle backed", "touched", Passage.touched),
        auto("enter", "idle backed", "on-0", Passage.entered),
        auto("flicker", "touched", "backed", when(Passage.vacated, 0)),
        timer("shortest-passage", "touched", "on-0", after=Passage.shortest_passage),
        reported("vouch", "touched", "on-0"),
        auto("reset", "backed", "idle", Passage.left_empty),
        auto("enter-again", later, "on-0", Passage.entered_again),
        *rows,
        command("release", (*every, *unused), "releasing", Passage.may_release),
        timer("emergency-release", "releasing", "released", after=Passage.emergency_release),
        states=(*get_args(PassageState), *_tails(steps)),
    )


@cache
def _tails(steps: int) -> dict[PassageState, tuple[Place, int]]:
    return {tail(place, k): (place, k) for place in get_args(Place) for k in range(steps)}


# The states of a route that is locked for a train which has not yet entered it.
WAITING: tuple[RouteState, ...] = ("locked", "held", "cancelling")
_FOLLOWED: tuple[Place, ...] = ("on", "over", "gap", "near")
_PLACES: tuple[Place, ...] = (*_FOLLOWED, "lost")
_GRACE = 5 * SECOND  # A flicker that mends itself is not worth an alarm.
_LONGEST_UNSEEN = 5 * MINUTE


class Passage(Apparatus[PassageState]):
    rank = PASSAGE

    def __init__(self, route: Route) -> None:
        self.route, self.row = route, route.row
        self.steps, self._joined = route.steps, route.row.circuits
        self.table = passage_table(self.steps, route.may_be_blind)
        super().__init__(route.plant, f"{route.id}/passage", route)

    def _next(self, k: int) -> Circuit | None:
        route = self.route
        if route.stays_in_first:
            return None
        after = self.row.sections.index(self._joined[k][-1]) + 1
        if after < len(route.sections):
            return route.sections[after]
        return self.plant.get(self.row.beyond, Section) if self.row.beyond else None

    def _rear(self, k: int) -> Circuit | None:
        first = self.row.sections.index(self._joined[k][0])
        ids = self.row.sections[first - 1 : first] if first else self.row.approach[:1]
        if not ids or ids[0] in self.row.gaps:
            return None
        return self.route.sections[first - 1] if first else self.plant.get(ids[0], Section)

    @property
    def unused(self) -> Guard:
        return self.among({"idle", "blind", "drawing-up"} & self.table.state_set)

    def before(self, step: int) -> Guard:
        """The train's tail has not yet reached this section."""
        early = (tail(place, k) for k in range(min(step, self.steps)) for place in _PLACES)
        return self.at("idle", "touched", *early)

    def past(self, step: int) -> Guard:
        """The train has been seen to leave this section forward, and has not since been lost:
        what vanishes at once may have been two circuits flickering together."""
        later = range(step + 1, self.steps)
        return self.at("done", *(tail(place, k) for k in later for place in _FOLLOWED))

    @guard
    def route_free(self) -> Guard:
        """Its route is free."""
        return self.route.at("free")

    @guard
    def route_waiting(self) -> Guard:
        """The route is locked, held or cancelling, and no train has entered it."""
        return self.route.at(*WAITING)

    @guard
    def left_empty(self) -> Guard:
        """The movement that backed out cannot still be inside: every circuit has stayed clear."""
        sections = self.route.sections[: self.steps]
        return self.route_waiting() & all_of(section.steady for section in sections)

    @guard
    def entered(self) -> Guard:
        """The route is locked, and its first circuit is shunted."""
        return ~self.route.at("free", "setting") & self.route.first_section.shunted

    @guard
    def touched(self) -> Guard:
        """A route of one section is entered, and no other circuit shows that it is no flicker."""
        if self.steps > 1:
            return NEVER
        return self.entered() & ~self.next_vacated(0)

    @guard
    def vehicles_found(self) -> Guard:
        """The track is occupied before the route is locked."""
        return self.route.at("free", "setting") & ~self.vacated(0)

    @guard
    def track_emptied(self) -> Guard:
        """The track has become clear and stayed so."""
        return self.route.sections[0].steady

    @guard
    def drawn_up(self) -> Guard:
        """The route is locked, and a movement stands behind its signal."""
        rear = self._rear(0)
        return ~self.route.at("free", "setting") & rear.shunted if rear else NEVER

    @guard
    def drawn_past(self) -> Guard:
        """The track behind the signal has become clear and stayed so."""
        # With a section further back occupied, the movement may have drawn back, or be coming.
        approach = (self.plant.get(id, Section).steady for id in self.row.approach)
        return all_of(approach) if self._rear(0) else NEVER

    @guard
    def entered_again(self) -> Guard:
        """A second movement has passed a dwarf that stays at proceed."""
        if not self.route.stays_off or self.route.stays_in_first:
            return NEVER
        return self.route_waiting() & self.shunted(0)

    @guard
    def shunted(self, k: int) -> Guard:
        """That section's circuit is shunted."""
        return self.route.sections[k].shunted

    @guard
    def vacated(self, k: int) -> Guard:
        """That section's circuit reads clear."""
        return self.route.sections[k].reads_clear

    @guard
    def next_shunted(self, k: int) -> Guard:
        """The circuit after that section is shunted."""
        after = self._next(k)
        return after.shunted if after else NEVER

    @guard
    def next_vacated(self, k: int) -> Guard:
        """The circuit after that section reads clear."""
        after = self._next(k)
        return after.reads_clear if after else NEVER

    @guard
    def ran_out(self, k: int) -> Guard:
        """No circuit follows that section, and the train has drawn clear of what it must leave."""
        if self.route.stays_in_first:
            rear = self._rear(0)
            return rear.reads_clear if rear and not self.route.permissive else ALWAYS
        if self._next(k):
            return NEVER
        # With the section before it occupied, the train has more likely drawn back.
        earlier = self.route.sections[k - 1].reads_clear if k else ALWAYS
        return self.vacated(k) & earlier

    @guard
    def in_gap(self, k: int) -> Guard:
        """That section has cleared, and undetected track follows it."""
        return self.vacated(k) if set(self._joined[k]) & set(self.row.gaps) else NEVER

    @guard
    def set_back(self, k: int) -> Guard:
        """That section has cleared while the one behind it is shunted."""
        rear = self._rear(k)
        return self.vacated(k) & rear.shunted if rear and not self.row.gaps else NEVER

    @guard
    def set_back_within(self, k: int) -> Guard:
        """The train has set back into a section that the route still holds."""
        return self.set_back(k) & self.route.holding(k - 1)

    @guard
    def may_release(self) -> Guard:
        """The route still holds something, and no longer lets its signal clear."""
        unspent: tuple[RouteState, ...] = ("free", "setting", "setting-takeover", "locked")
        return ~self.route.among(self.route.table.state_set.intersection(unspent))

    def shortest_passage(self) -> int:
        return self.plant.station.working.shortest_passage

    def emergency_release(self) -> int:
        return self.plant.station.working.emergency_release

    def describe(self) -> str:
        if self.state in ("releasing", "released"):
            return f"the emergency release of {self.title} is running"
        return f"{'no' if self.unused.holds() else 'a'} train has entered {self.title}"

    def alarm(self) -> tuple[int, str] | None:
        place, step = _tails(self.steps).get(self.state, (None, 0))
        if place in ("gap", "near"):
            text = f"{self.title} has not seen its train come off the undetected track"
            return _LONGEST_UNSEEN, text
        if place != "lost":
            return None
        after = self._next(step)
        blind = after and after.faulty.holds()
        what = (
            f"cannot follow its train over {after.id}, which has failed"
            if after and blind
            else "has lost its train"
        )
        return _GRACE, f"{self.title} {what}, and is held until an emergency release"


# Built here so that a mistake in the table fails the import.
Passage.table = passage_table(2, blind=True)
