"""What an automatic span remembers of the trains that have called for it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import TYPE_CHECKING

from machines.devices.section import Section
from machines.devices.timer import Timer
from machines.logic.device import CONTROL, Device
from machines.logic.guards import NEVER, Guard, all_of, any_of
from machines.logic.table import Row, Table, auto

if TYPE_CHECKING:
    from machines.devices.span_control import SpanControl

MOST_TRAINS = 5


def _counting() -> Iterator[Row]:
    """A state is the number of trains, then `+` while the latest is still on the approach circuit
    and `-` while the one just served is still passing. The marks keep each from counting twice."""
    for count, on, off in product(range(MOST_TRAINS + 1), ("", "+"), ("", "-")):
        state = [f"{count}{on}{off}"]
        if on:
            yield auto("strike-over", state, f"{count}{off}", "approach_clear")
        else:
            yield auto("strike-in", state, f"{min(count + 1, MOST_TRAINS)}+{off}", "struck")
        if off:
            yield auto("passage-over", state, f"{count}{on}", "not served")
        else:
            yield auto("serve", state, f"{max(count - 1, 0)}{on}-", "served")
        if count:
            yield auto("lapse", state, f"0{on}{off}", "lapsed")
        else:
            yield auto("press", state, f"1{on}{off}", "pressed")


CALLS = Table("0", *_counting())


@cache
def turn_table(sides: tuple[str, ...]) -> Table:
    """The side that called first keeps the turn until it has no train left."""
    takes = (auto("take", "none", side, f"waiting:{side}") for side in sides)
    ends = (auto("end", [side], "none", f"not waiting:{side}") for side in sides)
    return Table("none", *takes, *ends)


class Calls(Device):
    """The trains that are coming to one home signal."""

    table = CALLS

    def __init__(self, control: SpanControl, signal: str) -> None:
        super().__init__(control.plant, f"{control.id}/{signal}", control)
        self.control, self.signal = control, signal
        self._approach = control.option("approaches")[signal]
        patience = control.option("patience")
        self.patience = Timer(self, "patience", "offered", patience)
        # A following train gets the time that it would have had alone.
        self.latest = Timer(self, "latest-call", "unchanged", control.option("warning") + patience)

    @property
    def count(self) -> int:
        return int(self.state[0])

    @property
    def waiting(self) -> Guard:
        return self.among(state for state in CALLS.states if state[0] != "0")

    @property
    def circuit(self) -> Section:
        return self.plant.get(self._approach["circuit"], Section)

    def when_struck(self) -> Guard:
        """A circuit that gives no direction, as a failed one does, is taken for a train coming."""
        rear = self.plant.station.track.posts[self.signal].back.plain_run()
        outward = next(way for way in rear if way.edge.stretch.name == self.circuit.id)
        heading = self.plant.devices[f"{self.circuit.id}/heading"]
        return ~self.circuit.reads_clear & ~heading.at("east" if outward.forward else "west")

    def when_approach_clear(self) -> Guard:
        return self.circuit.steady

    def when_served(self) -> Guard:
        return any_of(route.passage.at("done") for route in self.plant.users.get(self.signal, ()))

    def when_pressed(self) -> Guard:
        button = self._approach["button"]
        return self.plant.devices[button].at("on") if button else NEVER

    def when_offered(self) -> Guard:
        """The span is down or coming down, for this side."""
        control = self.control
        others = (
            r for r in self.plant.users.get(control.span.id, ()) if r.row.entry != self.signal
        )
        return (
            control.guard(f"calls:{self.signal}")
            & control.at("down")
            & control.span.showing("lowering", "seated")
            & all_of(route.at("free") for route in others)
        )

    def when_unchanged(self) -> Guard:
        counted = self.among(state for state in CALLS.states if "+" in state)
        return self.waiting & (counted | self.guard("not struck"))

    def when_lapsed(self) -> Guard:
        return self.patience.at("expired") & self.latest.at("expired")

    def describe(self) -> str:
        trains = {0: "no train has", 1: "a train has"}.get(self.count, f"{self.count} trains have")
        return f"{trains} called for {self.signal}"


class Turn(Device):
    rank = CONTROL

    def __init__(self, control: SpanControl) -> None:
        self.table = turn_table(tuple(calls.id for calls in control.calls))
        super().__init__(control.plant, f"{control.id}/turn", control)

    def when_waiting(self, side: str) -> Guard:
        return self.plant.get(side, Calls).waiting

    def describe(self) -> str:
        return f"{self.title} is not serving this side"
