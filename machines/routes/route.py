"""A route. Its state is its locking: points, spans and other routes read it."""

from __future__ import annotations

from functools import cache, cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, get_args

from machines.devices.point import Point
from machines.devices.section import Section
from machines.logic.device import ROUTE
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, any_of, guard
from machines.logic.table import Table, auto, command, timer, unless, when
from machines.routes.controls import Controls, RouteState, occupied
from machines.routes.joined_sections import Circuit, JoinedSections
from machines.routes.passage import WAITING, Passage, tail
from stations.graph import Way
from stations.table.conflicts import Denials, Needs
from stations.table.route import SHUNT, TRAIN, RouteSpec

if TYPE_CHECKING:
    from machines.routes.arrival import Arrival
    from machines.routes.direction_lock import DirectionLock
    from machines.routes.interlocking import Interlocking


@cache
def route_table(stages: tuple[int, ...], passes_signals: bool = True) -> Table:
    """Only `locked` lets the entry signal clear. In `held` a fault has put it back, and in
    `occupied-k` a train has entered and k sections are released behind it; `stages` are the
    values of k. `setting-takeover` is the instant in which shunting routes along it hand over."""
    takeover = (
        command("clear", "free", "setting-takeover", Route.may_take_over),
        auto("lock", "setting-takeover", "locked", Route.unopposed),
    )
    running = [occupied(k) for k in stages]
    parts = list(pairwise(stages))
    return Table(
        "free",
        command("set", "free", "setting", Route.may_set),
        command("clear", "free", "locked", Route.may_lock),
        *(takeover if passes_signals else ()),
        command("clear", "held cancelling", "locked", Route.may_reclear),
        command("authorise", "free", "occupied-0", Route.may_authorise),
        command("authorise", "setting", "occupied-0", Route.points_sent),
        command("authorise", "held cancelling", "occupied-0", Route.sealed),
        command("cancel", "setting", "free"),
        command("cancel", "locked held", "occupied-0", Route.run_over),
        command("cancel", "locked held", "free", Route.unapproached),
        command("cancel", "locked held", "cancelling"),
        command("cancel", "occupied-0", "cancelling", Route.unentered),
        auto("emergency", ("held", "cancelling", *running, "overlap"), "free", Route.released),
        auto("call", "free", "setting", Route.called_to_set),
        auto("give-up", "setting", "free", Route.given_up),
        auto("lock", "setting", "locked", Route.safe),
        timer("setting-limit", "setting", "free", after=Route.setting_limit),
        auto("enter", "locked held", "occupied-0", Route.entered),
        auto("enter", "cancelling", "occupied-0", Route.first_entered),
        auto("hand-over", "locked", "free", Route.taken_over),
        auto("withdraw", "locked held", "cancelling", Route.withdrawn),
        auto("withdraw", "locked held", "cancelling", Route.unwanted),
        auto("stop", "locked", "held", unless(Route.safe)),
        auto("call", "held", "locked", Route.called_again),
        timer("time-release", "cancelling", "occupied-0", Route.used, after=Route.time_release),
        timer("time-release", "cancelling", "free", after=Route.time_release),
        auto("back-out", "occupied-0", "held", Route.backed_out),
        *(auto("turn", occupied(k), "free", when(Route.turned, k)) for k in stages[1:]),
        *(auto("release", occupied(k), occupied(n), when(Route.passed, k)) for k, n in parts),
        auto("arrive", running[-1], "overlap", Route.arrived),
        auto("release", running[-1], "free", when(Route.passed, stages[-1])),
        auto("release", "overlap", "free", Route.run_on),
        timer("overlap-release", "overlap", "free", after=Route.overlap_release),
        states=(*get_args(RouteState), *running),
        shown={"setting-takeover": "setting"} | dict.fromkeys(running, "occupied"),
    )


CANCELLABLE: tuple[RouteState, ...] = ("setting", "locked", "held")
_SAYS = {
    "setting": "is being set",
    "held": "is still locked",
    "cancelling": "is held by its time release",
    "occupied": "is held for a train",
    "overlap": "still holds its overlap",
}


class Route(Controls):
    rank = ROUTE
    plant: Interlocking

    def __init__(self, plant: Interlocking, row: RouteSpec) -> None:
        self.row = row
        shunt = row.kind == SHUNT
        # A dwarf cleared for shunting stays at proceed behind a movement, until it is put back.
        self.stays_off = shunt and plant.station.devices[row.entry].kind == "dwarf"
        # The last section may be occupied, where vehicles can stand clear of everything.
        self.permissive = shunt and row.ends_plain
        self.stays_in_first = row.ends_plain and len(row.sections) == 1
        self.may_be_blind = self.permissive and self.stays_in_first
        # The sections that a train must leave before the route is done with.
        self.steps = max(len(row.sections) - 1, 1) if row.ends_plain else len(row.sections)
        # The first section of each part that is released as one.
        whole = plant.station.working.release == "whole"
        self.stages = (0, *range(row.plain_from() if whole else 1, self.steps))
        self.table = route_table(self.stages, not shunt and bool(row.via))
        super().__init__(plant, row.id)
        self.passage = Passage(self)
        self.opposing_arrivals: list[Arrival] = []
        self.opposing_locks: list[DirectionLock] = []
        self.own_lock: DirectionLock | None = None
        self.follows_direction = bool(row.opposed)
        # The locks of the routes that take a train the other way through its approach.
        self.leaving_locks: list[DirectionLock] = []
        plant.routes[row.id] = self

    @cached_property
    def sections(self) -> list[Circuit]:
        groups = ([self.plant.get(id, Section) for id in ids] for ids in self.row.circuits)
        return [
            JoinedSections(id, group) if group[1:] else group[0]
            for id, group in zip(self.row.sections, groups, strict=True)
        ]

    @property
    def last_section(self) -> Section:
        return self.plant.get(self.row.sections[-1], Section)

    @property
    def first_section(self) -> Section:
        return self.plant.get(self.row.sections[0], Section)

    @cached_property
    def own_points_sent(self) -> list[Guard]:
        return [self.plant.get(id, Point).sent(lie) for id, lie in self.row.points.items()]

    @property
    def sections_released(self) -> int:
        """Behind the train that is in it."""
        return next((k for k in self.stages if self.state == occupied(k)), 0)

    def may_enter_occupied(self, way: Way) -> bool:
        last = way.edge.stretch.name in self.row.sections[-1:]
        return self.stays_off or (self.permissive and last)

    # Its locking, as others read it

    def free(self) -> Guard:
        return self.at("free")

    def locked(self) -> Guard:
        return self.at("locked")

    @property
    def running(self) -> Guard:
        return self.at(*map(occupied, self.stages))

    def traversed(self) -> Guard:
        return self.passage.at("done")

    def _locking(self, step: int) -> list[RouteState]:
        states = [*WAITING, *(occupied(k) for k in self.stages if k <= step)]
        if step >= len(self.row.sections):
            states.append("overlap")
        if "setting-takeover" in self.table.state_set:
            states.append("setting-takeover")
        return states

    def holding(self, step: int) -> Guard:
        """It has not yet released what lies this many sections along it."""
        return self.at("setting", *self._locking(step))

    @guard
    def past(self, step: int) -> Guard:
        """It does not hold what lies this many sections along it."""
        return ~self.holding(step)

    @guard
    def past_or_setting(self, step: int) -> Guard:
        """It has not locked what lies this many sections along it, though it may be setting."""
        return ~self.at(*self._locking(step))

    @guard
    def admits(self, signal: str) -> Guard:
        """A signal inside the route stays at proceed until the train reaches it."""
        ready = self.at("locked") & self.safe()
        step = self.row.step_of(signal) if signal != self.row.entry else 0
        if not step:
            return ready
        ahead = self.running & self.holding(step) & self.passage.before(step)
        return ready | (ahead & self.safe_from(step))

    # Setting

    @guard
    def unopposed(self) -> Guard:
        """No conflicting route still holds any part that this one needs, and no train is still
        running in against it."""
        needs = Needs(self.row)
        routes = (self.plant.routes[id]._clear_of(needs) for id in self.row.conflicts)
        return all_of((*routes, self.none_running_in()))

    @guard
    def none_running_in(self) -> Guard:
        """No train is still running into its track from the other end."""
        return all_of(arrival.at("none") for arrival in self.opposing_arrivals)

    @cached_property
    def _denials(self) -> Denials:
        return Denials(self.row)

    def _clear_of(self, needs: Needs) -> Guard:
        return self.past(self._denials.last_step_against(needs))

    @guard
    def direction_free(self) -> Guard:
        """No single line ahead is held for a train that comes the other way, or has one in it
        whose direction is not known."""
        # On a ring, the train that waits at the signal is also ahead of it.
        ahead = (lock for lock in self.opposing_locks if lock.block.id not in self.row.approach)
        unheld = all_of(lock.at("free") for lock in self.opposing_locks)
        return unheld & all_of(lock.accounted_for() for lock in ahead)

    @guard
    def may_set(self) -> Guard:
        """No route opposes it, its track is clear, its spans are secured, and its points and
        signals are in order; setting it will move the points and lower the barriers."""
        return self.may_clear() & self.unopposed() & self.direction_free() & self.in_order()

    @guard
    def may_lock(self) -> Guard:
        """It may be set, and everything already lies as it needs."""
        return self.safe() & self.may_set()

    @guard
    def may_reclear(self) -> Guard:
        """It is safe again, no signal of it has a collar, and no train has used it."""
        return self.safe() & self.may_clear() & (self.sealed() if self.stays_off else ~self.used())

    @guard
    def may_authorise(self) -> Guard:
        """No route opposes it, and the cabin has sent every point the right way."""
        return self.unopposed() & self.central() & self.points_sent()

    @guard
    def sealed(self) -> Guard:
        """Its emergency release has not been started."""
        return ~self.passage.at("releasing", "released")

    @guard
    def given_up(self) -> Guard:
        """A signal or point has failed, or the call has ended: a request does not wait for a
        repair and then clear the signal unasked."""
        return ~self.signals_in_order(0) | ~self.points_sound() | self.withdrawn()

    # Taking over the shunting routes of dwarfs that were cleared first

    def covers(self, other: Route) -> bool:
        """Whether `other` shunts along this train route, from a signal that this one clears."""
        row = other.row
        kinds = (self.row.kind, row.kind) == (TRAIN, SHUNT)
        return kinds and row.entry in self.row.via and all(w in self.row.ways for w in row.ways)

    def yields_to(self, taker: Route) -> Guard:
        """A movement that is running up to it must be behind the taker's signal too."""
        beside = self.row.ways[0] is taker.row.ways[0]
        unused = self.at("locked") & ~self.used()
        return unused if beside else unused & self.approach_clear()

    @guard
    def may_take_over(self) -> Guard:
        """It could be locked but for shunting routes along it, and no movement is using those."""
        needs, others = Needs(self.row), (self.plant.routes[id] for id in self.row.conflicts)
        yielding = {r._clear_of(needs): r.yields_to(self) for r in others if self.covers(r)}
        willing = all_of(each | yielding.get(each, NEVER) for each in self.unopposed().leaves())
        return self.safe() & self.may_clear() & willing & self.direction_free() & self.in_order()

    @guard
    def taken_over(self) -> Guard:
        """A train route over the same track is taking this unused shunting route over."""
        takers = (route for route in self.plant.routes_using(self.row.entry) if route.covers(self))
        return any_of(taker.at("setting-takeover") & self.yields_to(taker) for taker in takers)

    # Working by itself

    def _left_to_itself(self) -> Guard:
        working = self.plant.automatic.get(self.row.entry)
        return working.at("automatic") if working and not self.row.cut_short else NEVER

    @guard
    def in_direction(self) -> Guard:
        """It lies on no direction-locked line, or a train is on its way to its signal."""
        rears = self.plant.arrivals.get(self.row.entry, ())
        locks = [rear.own_lock.at("held") for rear in rears if rear.own_lock]
        if not locks and not self.follows_direction:
            return ALWAYS
        coming = any_of(~rear.at("free", "cancelling") for rear in rears)
        # Inside the line, an occupied approach may be a train that goes the other way.
        none_leaving = all_of(lock.at("free") for lock in self.leaving_locks)
        return coming | (any_of(locks) if locks else ~self.approach_clear() & none_leaving)

    def sets_itself(self) -> bool:
        """For a train that is at its signal or coming to it. Not if the train was put down or has
        turned back in a direction-locked line, where circuits cannot tell which way it faces; and
        not if a point must be moved first."""
        if self.called() is NEVER:
            return False
        ready = self.in_direction() & self.points_lie(0)
        return ready.holds() or not (self.called() & self._left_to_itself()).holds()

    @guard
    def unwanted(self) -> Guard:
        """Its signal works by itself on a direction-locked line, and no train is on its way."""
        return self._left_to_itself() & ~self.in_direction() & self.approach_clear()

    @guard
    def called_to_set(self) -> Guard:
        """Its signal works by itself and is called for, the points lie right, and it may be set."""
        if self.called() is NEVER:
            return NEVER
        return (
            self.called()
            & self._left_to_itself()
            & self.in_direction()
            & self.points_lie(0)
            & self.may_set()
        )

    @guard
    def called_again(self) -> Guard:
        """Its signal works by itself, is still called for, and may clear again."""
        return self.called() & self._left_to_itself() & self.in_direction() & self.may_reclear()

    # Cancelling

    @guard
    def nothing_coming(self) -> Guard:
        """No train is behind the signal, or has been admitted toward it from further back."""
        return self.approach_clear() & all_of(
            (~rear.running | rear.traversed()) & (~rear.at(*WAITING) | rear.approach_clear())
            for rear in self.plant.arrivals.get(self.row.entry, ())
        )

    @guard
    def unapproached(self) -> Guard:
        """No train has entered it, is approaching its signal, or has been admitted toward it."""
        return ~self.used() & self.nothing_coming()

    @guard
    def used(self) -> Guard:
        """A movement has been seen to pass its signal."""
        return ~self.passage.unused

    @guard
    def unentered(self) -> Guard:
        """The authority to pass at stop has not been used, and every circuit is clear."""
        return ~self.used() & self._steady(0, self.steps)

    @guard
    def run_over(self) -> Guard:
        """A movement has passed a dwarf that is now put back, and no other is coming up to it."""
        straddling = NEVER if self.stays_in_first else self.sections[0].shunted
        return self.used() & (straddling | self.nothing_coming())

    # Releasing

    def _steady(self, first: int, end: int) -> Guard:
        return all_of(section.steady for section in self.sections[first:end])

    @guard
    def first_entered(self) -> Guard:
        """Its first circuit is shunted or, if vehicles stood there, a movement has drawn past."""
        if self.may_be_blind:
            return self.used() & self.sealed() & ~self.passage.at("backed")
        return self.first_section.shunted

    @guard
    def entered(self) -> Guard:
        """A movement has entered it, and its signal is not a dwarf that stays at proceed."""
        return NEVER if self.stays_off else self.first_entered()

    @guard
    def passed(self, stage: int) -> Guard:
        """The train was seen to leave this part forward, and its circuits have stayed clear."""
        end = next((k for k in self.stages if k > stage), self.steps)
        left = self.passage.past(end - 1)
        return left if self.stays_in_first else left & self._steady(stage, end)

    @guard
    def arrived(self) -> Guard:
        """The train has passed the last part, and there is an overlap to hold."""
        return self.passed(self.stages[-1]) if self.row.overlap else NEVER

    @guard
    def run_on(self) -> Guard:
        """The train has left the last section, so it needs the overlap no longer."""
        return self.sections[-1].steady

    @guard
    def turned(self, stage: int) -> Guard:
        """The train has set back out of all that is still held."""
        return self.passage.at(tail("turned", stage)) & self._steady(stage, self.steps)

    @guard
    def backed_out(self) -> Guard:
        """The movement has set back behind the signal, and every circuit has stayed clear."""
        return self.passage.at("backed") & self._steady(0, self.steps)

    @guard
    def released(self) -> Guard:
        """Its emergency release has run its time."""
        return self.passage.at("released")

    @property
    def title(self) -> str:
        return f"route {self.id}"

    def describe(self) -> str:
        return f"{self.title} {_SAYS.get(self.shown, f'is {self.shown}')}"

    def blames(self) -> list[str]:
        return [self.row.entry, self.id]


# Built here so that a mistake in the table fails the import.
Route.table = route_table((0, 1))
