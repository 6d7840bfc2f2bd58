"""Follows a train through a route's sections, accepting only the right sequence.

The route releases a section only when it is clear *and* this machine has seen the train go on.
Where one circuit alone tells of it, that must outlast a flicker, unless a person vouches for it.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from machines.devices.section import Section
from machines.logic.device import PASSAGE, Device
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of
from machines.logic.table import Row, Table, auto, command, reported, timer
from stations.units import MINUTE, SECOND

if TYPE_CHECKING:
    from machines.routes.route import Route


_FOLLOWED = ("on", "over", "gap", "near")
_PLACES = (*_FOLLOWED, "lost")


def _step(k: int, after: str) -> Iterator[Row]:
    """With the tail in section k: `on` it alone, `over` into the next, in the undetected `gap`
    after it, `near` the end of that while the far circuit may only be flickering, or `lost`
    because it cleared with the train seen nowhere else. A train that sets back is followed as far
    as the route still holds, and is then `turned`, or `backed` out."""
    on, over, gap, near, lost = (f"{name}-{k}" for name in _PLACES)
    out = f"turned-{k}" if k else "backed"
    yield auto("reach-next", on, over, f"next_shunted:{k}")
    yield auto("run-out", on, "done", f"ran_out:{k}")
    yield auto("enter-gap", on, gap, f"in_gap:{k}")
    if k:
        yield auto("follow-back", on, f"on-{k - 1}", f"set_back_within:{k}")
        yield auto("reappear", out, on, f"shunted:{k}")
    yield auto("set-back", on, out, f"set_back:{k}")
    yield auto("vanish", on, lost, f"vacated:{k}")
    yield auto("draw-back", over, on, f"next_vacated:{k}")
    yield auto("leave", over, after, f"vacated:{k}")
    yield auto("reappear", (gap, near, lost), on, f"shunted:{k}")
    yield auto("reach-far", gap, near, f"next_shunted:{k}")
    yield auto("flicker", near, gap, f"not next_shunted:{k}")
    yield timer("shortest-passage", near, after)
    yield reported("vouch", near, after)


# A shunting route into one track that is occupied already. Its circuit can show nothing more, so
# the movement is known by coming up to the signal and then leaving the track behind it.
_BLIND = (
    auto("find-vehicles", "idle", "blind", "vehicles_found"),
    auto("lose-vehicles", "blind drawing-up", "idle", "track_emptied"),
    auto("draw-up", "blind", "drawing-up", "drawn_up"),
    auto("reset", "drawing-up", "idle", "route_free"),
    auto("draw-past", "drawing-up", "on-0", "drawn_past"),
)


@cache
def passage_table(steps: int, blind: bool = False) -> Table:
    afters = [*(f"on-{k}" for k in range(1, steps)), "done"]
    rows = [row for k, after in enumerate(afters) for row in _step(k, after)]
    running = list(dict.fromkeys(state for row in rows for state in (*row.sources, row.dest)))
    later = [state for state in running if not state.endswith("-0") and state != "backed"]
    every = ["idle", "touched", *running]
    unused = ["blind", "drawing-up"] * blind
    return Table(
        "idle",
        auto("reset", (*every, "releasing", "released"), "idle", "route_free"),
        *(_BLIND if blind else ()),
        auto("touch", "idle backed", "touched", "touched"),
        auto("enter", "idle backed", "on-0", "entered"),
        auto("flicker", "touched", "backed", "vacated:0"),
        timer("shortest-passage", "touched", "on-0"),
        reported("vouch", "touched", "on-0"),
        auto("reset", "backed", "idle", "left_empty"),
        auto("enter-again", later, "on-0", "entered_again"),
        *rows,
        command("release", (*every, *unused), "releasing", "may_release"),
        timer("emergency-release", "releasing", "released"),
    )


_GRACE = 5 * SECOND  # A flicker that mends itself is not worth an alarm.
_LONGEST_UNSEEN = 5 * MINUTE


class Passage(Device):
    rank = PASSAGE

    def __init__(self, route: Route) -> None:
        self.route, self.row = route, route.row
        self.steps = route.steps
        self.table = passage_table(self.steps, route.may_be_blind)
        super().__init__(route.plant, f"{route.id}/passage", route)

    def _next(self, k: str) -> Section | None:
        ids = (*self.row.sections, self.row.beyond)
        id = None if self.route.stays_in_first else ids[int(k) + 1]
        return self.plant.get(id, Section) if id else None

    def _rear(self, k: int) -> Section | None:
        ids = self.row.sections[k - 1 : k] if k else self.row.approach[:1]
        return self.plant.get(ids[0], Section) if ids and ids[0] not in self.row.gaps else None

    @property
    def unused(self) -> Guard:
        return self.among({"idle", "blind", "drawing-up"} & self.table.state_set)

    def before(self, step: int) -> Guard:
        """The train's tail has not yet reached this section."""
        early = (f"{name}-{k}" for k in range(min(step, self.steps)) for name in _PLACES)
        return self.at("idle", "touched", *early)

    def past(self, step: int) -> Guard:
        """The train has been seen to leave this section forward, and has not since been lost:
        what vanishes at once may have been two circuits flickering together."""
        later = range(step + 1, self.steps)
        return self.at("done", *(f"{name}-{k}" for k in later for name in _FOLLOWED))

    def when_route_free(self) -> Guard:
        return self.route.at("free")

    def when_route_waiting(self) -> Guard:
        return self.route.at("locked", "stopped", "cancelling")

    def when_left_empty(self) -> Guard:
        """A movement that seems to have backed out is not forgotten while it could be inside."""
        sections = self.route.sections[: self.steps]
        return self.guard("route_waiting") & all_of(section.steady for section in sections)

    def when_entered(self) -> Guard:
        return ~self.route.at("free", "setting") & self.guard("shunted:0")

    def when_touched(self) -> Guard:
        """Where one circuit alone tells of the passage, it must last longer than a flicker."""
        if self.steps > 1:
            return NEVER
        return self.guard("entered") & self.guard("not next_vacated:0")

    def when_vehicles_found(self) -> Guard:
        return self.route.at("free", "setting") & self.guard("not vacated:0")

    def when_track_emptied(self) -> Guard:
        return self.route.sections[0].steady

    def when_drawn_up(self) -> Guard:
        rear = self._rear(0)
        return ~self.route.at("free", "setting") & rear.shunted if rear else NEVER

    def when_drawn_past(self) -> Guard:
        rear = self._rear(0)
        return rear.steady if rear else NEVER

    def when_entered_again(self) -> Guard:
        """A second movement has passed a dwarf that stays at proceed."""
        if not self.route.stays_off or self.route.stays_in_first:
            return NEVER
        return self.guard("route_waiting") & self.guard("shunted:0")

    def when_shunted(self, k: str) -> Guard:
        return self.route.sections[int(k)].shunted

    def when_vacated(self, k: str) -> Guard:
        return self.route.sections[int(k)].reads_clear

    def when_next_shunted(self, k: str) -> Guard:
        after = self._next(k)
        return after.shunted if after else NEVER

    def when_next_vacated(self, k: str) -> Guard:
        after = self._next(k)
        return after.reads_clear if after else NEVER

    def when_ran_out(self, k: str) -> Guard:
        if self.route.stays_in_first:
            rear = self._rear(0)
            return rear.reads_clear if rear and not self.route.permissive else ALWAYS
        if self._next(k):
            return NEVER
        # With the section before it occupied, the train has more likely drawn back.
        earlier = self.route.sections[int(k) - 1].reads_clear if int(k) else ALWAYS
        return self.guard(f"vacated:{k}") & earlier

    def when_in_gap(self, k: str) -> Guard:
        return self.guard(f"vacated:{k}") if self.row.sections[int(k)] in self.row.gaps else NEVER

    def when_set_back(self, k: str) -> Guard:
        rear = self._rear(int(k))
        return self.guard(f"vacated:{k}") & rear.shunted if rear and not self.row.gaps else NEVER

    def when_set_back_within(self, k: str) -> Guard:
        return self.guard(f"set_back:{k}") & self.route.holding(int(k) - 1)

    def when_may_release(self) -> Guard:
        return ~self.route.showing("free", "setting", "locked")

    def delay(self, trigger: str) -> int:
        return int(self.plant.station.working[trigger])

    def describe(self) -> str:
        if self.state in ("releasing", "released"):
            return f"the emergency release of {self.title} is running"
        return f"{'no' if self.unused.holds() else 'a'} train has entered {self.title}"

    def alarm(self) -> tuple[int, str] | None:
        place, _, step = self.state.partition("-")
        if place in ("gap", "near"):
            text = f"{self.title} has not seen its train come off the undetected track"
            return _LONGEST_UNSEEN, text
        if place != "lost":
            return None
        after = self._next(step)
        blind = after and after.state in ("failed", "dead")
        what = (
            f"cannot follow its train over {after.id}, which has failed"
            if after and blind
            else "has lost its train"
        )
        return _GRACE, f"{self.title} {what}, and is held until an emergency release"
