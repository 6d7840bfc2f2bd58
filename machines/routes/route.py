"""A route. Its state is its locking: points, spans and other routes read it."""

from __future__ import annotations

from functools import cache, cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

from machines.devices.point import Point
from machines.devices.section import Section
from machines.devices.signal import clear_to_next
from machines.logic.device import ROUTE
from machines.logic.guards import NEVER, Guard, all_of, any_of
from machines.logic.table import Table, auto, command, timer
from machines.routes.controls import Controls
from machines.routes.passage import Passage
from stations.table import route as control_table
from stations.table.conflicts import last_step_against

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking

WAITING = ("locked", "stopped", "cancelling")
CANCELLABLE = ("setting", "locked", "stopped")


@cache
def route_table(stages: tuple[int, ...], passes_signals: bool = True) -> Table:
    """Only `locked` lets the entry signal clear. In `stopped` a fault has put it back, and in
    `held-k` a train has entered and k sections are released behind it. It is `taking` for
    the instant in which shunting routes along it hand over. `stages` are the values of k."""
    taking = (
        command("clear", "free", "taking", "may_take_over"),
        auto("lock", "taking", "locked", "unopposed"),
    )
    held = [f"held-{k}" for k in stages]
    return Table(
        "free",
        command("set", "free", "setting", "may_set"),
        command("clear", "free", "locked", "may_lock"),
        *(taking if passes_signals else ()),
        command("clear", "stopped cancelling", "locked", "may_reclear"),
        command("authorise", "free", "held-0", "may_authorise"),
        command("authorise", "setting", "held-0", "points_sent"),
        command("authorise", "stopped cancelling", "held-0", "sealed"),
        command("cancel", "setting", "free"),
        command("cancel", "locked stopped", "held-0", "run_over"),
        command("cancel", "locked stopped", "free", "unapproached"),
        command("cancel", "locked stopped", "cancelling"),
        command("cancel", "held-0", "cancelling", "unentered"),
        auto("emergency", ("stopped", "cancelling", *held, "arrived"), "free", "released"),
        auto("call", "free", "setting", "called_to_set"),
        auto("give-up", "setting", "free", "given_up"),
        auto("lock", "setting", "locked", "safe"),
        timer("setting-limit", "setting", "free"),
        auto("enter", "locked stopped", "held-0", "entered"),
        auto("enter", "cancelling", "held-0", "first_entered"),
        auto("hand-over", "locked", "free", "taken_over"),
        auto("withdraw", "locked stopped", "cancelling", "withdrawn"),
        auto("stop", "locked", "stopped", "not safe"),
        auto("call", "stopped", "locked", "called_again"),
        timer("time-release", "cancelling", "held-0", "used"),
        timer("time-release", "cancelling", "free"),
        auto("back-out", "held-0", "stopped", "backed_out"),
        *(auto("turn", f"held-{k}", "free", f"turned:{k}") for k in stages[1:]),
        *(auto("release", f"held-{k}", f"held-{n}", f"passed:{k}") for k, n in pairwise(stages)),
        auto("arrive", held[-1:], "arrived", "arrived"),
        auto("release", held[-1:], "free", f"passed:{stages[-1]}"),
        auto("release", "arrived", "free", "run_on"),
        timer("overlap-release", "arrived", "free"),
        shown={"taking": "setting", "stopped": "held", "arrived": "overlap"}
        | dict.fromkeys(held, "occupied"),
    )


_SAYS = {
    "setting": "is being set",
    "stopped": "is still locked",
    "cancelling": "is held by its time release",
    "arrived": "still holds its overlap",
}


class Route(Controls):
    rank = ROUTE

    def __init__(self, plant: Interlocking, row: control_table.Route) -> None:
        self.row = row
        shunt = row.kind == control_table.SHUNT
        # A dwarf cleared for shunting stays at proceed behind a movement, until it is put back.
        self.stays_off = shunt and plant.station.devices[row.entry].kind == "dwarf"
        # The last section may be occupied, where vehicles can stand clear of everything.
        self.permissive = shunt and row.ends_plain
        self.stays_in_first = row.ends_plain and len(row.sections) == 1
        self.may_be_blind = self.permissive and self.stays_in_first
        # The sections that a train must leave before the route is done with.
        self.steps = max(len(row.sections) - row.ends_plain, 1)
        # The first section of each part that is released as one.
        whole = plant.station.working["release"] == "whole"
        self.stages = (0, *range(row.plain_from() if whole else 1, self.steps))
        self.table = route_table(self.stages, not shunt and bool(row.via))
        super().__init__(plant, row.id)
        self.passage = Passage(self)
        plant.routes[row.id] = self

    @cached_property
    def sections(self) -> list[Section]:
        return [self.plant.get(id, Section) for id in self.row.sections]

    @cached_property
    def own_points_sent(self) -> list[Guard]:
        return [self.plant.get(id, Point).sent(lie) for id, lie in self.row.points.items()]

    @property
    def running(self) -> Guard:
        return self.showing("occupied")

    def holding(self, step: int, while_setting: bool = True) -> Guard:
        """It has not yet released what lies this many sections along it."""
        states = [*WAITING, *(f"held-{k}" for k in self.stages if k <= step)]
        states += ["setting"] * while_setting + ["arrived"] * (step >= len(self.row.sections))
        return self.among([*states, *({"taking"} & self.table.state_set)])

    def past(self, step: int, while_setting: bool = True) -> Guard:
        """Not `holding`. Hundreds of guards read the same few, so these are kept."""
        return self.guard(f"past:{step}:{'setting' * while_setting}")

    def past_or_setting(self, step: int) -> Guard:
        return self.past(step, False)

    def free(self) -> Guard:
        return self.at("free")

    def locked(self) -> Guard:
        return self.at("locked")

    def traversed(self) -> Guard:
        return self.passage.at("done")

    def safe(self) -> Guard:
        return self.guard("safe")

    def admits(self, signal: str) -> Guard:
        return self.guard(f"admits:{signal}")

    def clear_ahead(self, signal: str) -> Guard:
        return self.guard(f"clear_ahead:{signal}")

    def when_past(self, step: str, while_setting: str) -> Guard:
        return ~self.holding(int(step), bool(while_setting))

    # Setting

    def when_unopposed(self) -> Guard:
        others = (self.plant.routes[id] for id in self.row.conflicts)
        return all_of(map(self._unopposed_by, others))

    def _unopposed_by(self, other: Route) -> Guard:
        return other.past(last_step_against(other.row, self.row))

    def when_central(self) -> Guard:
        return all_of(self.plant.get(id, Point).central for id in self.row.settings)

    def when_points_sent(self) -> Guard:
        settings = self.row.settings.items()
        return all_of(self.plant.get(id, Point).sent(position) for id, position in settings)

    def when_points_sound(self) -> Guard:
        return all_of(~self.plant.devices[id].showing("undetected") for id in self.row.settings)

    def when_may_set(self) -> Guard:
        """All but what setting it will see to: the lie of points, and the barriers."""
        return self.guard("may_clear") & self.guard("unopposed") & self.guard("in_order")

    def when_in_order(self) -> Guard:
        return (
            self.guard("central")
            & self.guard("points_sound")
            & self.guard("signals_in_order:0")
            & self.guard("track_clear:0")
            & self.guard("spans_secured:0")
        )

    def when_may_clear(self) -> Guard:
        signals = all_of(self.plant.uncollared(id) for id in (self.row.entry, *self.row.via))
        return signals & self.guard("not withdrawn")

    def when_may_lock(self) -> Guard:
        return self.guard("safe") & self.guard("may_set")

    def when_may_reclear(self) -> Guard:
        unused = self.guard("sealed" if self.stays_off else "not used")
        return self.guard("safe") & self.guard("may_clear") & unused

    def when_may_authorise(self) -> Guard:
        return self.guard("unopposed") & self.guard("central") & self.guard("points_sent")

    def when_sealed(self) -> Guard:
        return ~self.passage.at("releasing", "released")

    def when_given_up(self) -> Guard:
        """A request does not outlive a fault, to clear the signal when that is mended."""
        faults = self.guard("not signals_in_order:0") | self.guard("not points_sound")
        return faults | self.guard("withdrawn")

    # Taking over the shunting routes of dwarfs that were cleared first

    def covers(self, other: Route) -> bool:
        """Whether `other` shunts along this train route, from a signal that this one clears."""
        row = other.row
        kinds = (self.row.kind, row.kind) == (control_table.TRAIN, control_table.SHUNT)
        return kinds and row.entry in self.row.via and all(w in self.row.ways for w in row.ways)

    def yields_to(self, taker: Route) -> Guard:
        """A movement that is running up to it must be behind the taker's signal too."""
        beside = self.row.ways[0] is taker.row.ways[0]
        unused = self.at("locked") & self.guard("not used")
        return unused if beside else unused & self.guard("approach_clear")

    def when_may_take_over(self) -> Guard:
        others = (self.plant.routes[id] for id in self.row.conflicts)
        yielding = {self._unopposed_by(r): r.yields_to(self) for r in others if self.covers(r)}
        unopposed = self.guard("unopposed").leaves()
        willing = all_of(each | yielding.get(each, NEVER) for each in unopposed)
        return self.guard("safe") & self.guard("may_clear") & willing & self.guard("in_order")

    def when_taken_over(self) -> Guard:
        takers = (route for route in self.signal.routes if route.covers(self))
        return any_of(taker.at("taking") & self.yields_to(taker) for taker in takers)

    # What its signals may show

    def when_admits(self, signal: str) -> Guard:
        """A signal inside the route stays at proceed until the train reaches it."""
        ready = self.at("locked") & self.guard("safe")
        step = self.row.step_of(signal) if signal != self.row.entry else 0
        if not step:
            return ready
        ahead = self.running & self.holding(step) & self.passage.before(step)
        return ready | (ahead & self.guard(f"safe_from:{step}"))

    def when_clear_ahead(self, signal: str) -> Guard:
        return clear_to_next(self, signal)

    # Working by itself

    def when_called(self) -> Guard:
        station, entry = self.plant.station, self.row.entry
        for control in station.of_kind("span-control"):
            if entry in control["approaches"]:
                return self.plant.devices[control.id].guard(f"calls:{entry}")
        condition = station.devices[entry].options.get("automatic")
        if condition is None or self.row.kind != control_table.TRAIN:
            return NEVER
        return self.plant.condition(condition)

    def when_withdrawn(self) -> Guard:
        return NEVER if self.guard("called") is NEVER else self.guard("not called")

    def when_called_to_set(self) -> Guard:
        if self.guard("called") is NEVER:
            return NEVER
        return self.guard("called") & self.guard("points_lie:0") & self.guard("may_set")

    def when_called_again(self) -> Guard:
        return self.guard("called") & self.guard("may_reclear")

    # Cancelling

    def when_approach_clear(self) -> Guard:
        sections = all_of(self.plant.get(id, Section).steady for id in self.row.approach)
        return sections if self.row.approach_detected else NEVER

    def when_nothing_coming(self) -> Guard:
        """No train is behind the signal, or has been admitted toward it from further back."""
        return self.guard("approach_clear") & all_of(
            (~rear.running | rear.passage.at("done"))
            & (~rear.at(*WAITING) | rear.guard("approach_clear"))
            for rear in self.plant.arrivals.get(self.row.entry, ())
        )

    def when_unapproached(self) -> Guard:
        return self.guard("not used") & self.guard("nothing_coming")

    def when_used(self) -> Guard:
        return ~self.passage.unused

    def when_unentered(self) -> Guard:
        """An authority has not been used, and every circuit is there to prove it."""
        clear = all_of(section.steady for section in self.sections[: self.steps])
        return self.guard("not used") & clear

    def when_run_over(self) -> Guard:
        """A movement has passed a dwarf that is now put back, and no other is coming up to it."""
        straddling = NEVER if self.stays_in_first else self.sections[0].shunted
        return self.guard("used") & (straddling | self.guard("nothing_coming"))

    # Releasing

    def when_first_entered(self) -> Guard:
        if self.may_be_blind:
            return self.guard("used") & self.guard("sealed") & ~self.passage.at("backed")
        return self.sections[0].shunted

    def when_entered(self) -> Guard:
        return NEVER if self.stays_off else self.guard("first_entered")

    def when_passed(self, stage: str) -> Guard:
        first = int(stage)
        last = next((k for k in self.stages if k > first), self.steps) - 1
        left = [] if self.stays_in_first else self.sections[first : last + 1]
        return self.passage.past(last) & all_of(section.steady for section in left)

    def when_arrived(self) -> Guard:
        return self.guard(f"passed:{self.stages[-1]}") if self.row.overlap else NEVER

    def when_run_on(self) -> Guard:
        return self.sections[-1].steady

    def when_turned(self, stage: str) -> Guard:
        """The train has set back out of all that is still held."""
        rest = self.sections[int(stage) : self.steps]
        return self.passage.at(f"turned-{stage}") & all_of(section.steady for section in rest)

    def when_backed_out(self) -> Guard:
        return self.passage.at("backed") & all_of(s.steady for s in self.sections[: self.steps])

    def when_released(self) -> Guard:
        return self.passage.at("released")

    def delay(self, trigger: str) -> int:
        working = self.plant.station.working
        if trigger != "time-release":
            return int(working[trigger])
        own = self.signal.option(trigger)
        shunt = self.row.kind == control_table.SHUNT
        return int(working["shunt-time-release" if shunt else trigger] if own is None else own)

    @property
    def title(self) -> str:
        return f"route {self.id}"

    def describe(self) -> str:
        if self.shown == "occupied":
            return f"{self.title} is held for a train"
        return f"{self.title} {_SAYS.get(self.state, f'is {self.state}')}"

    def blames(self) -> list[str]:
        return [self.row.entry, self.id]
