"""What an automatic span remembers of the trains that have called for it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import product, starmap
from typing import TYPE_CHECKING, NamedTuple

from machines.devices.hand_worked import Button
from machines.devices.plant import Apparatus
from machines.devices.section import Section
from machines.devices.span import DOWN
from machines.devices.timer import Timer
from machines.logic.device import CONTROL
from machines.logic.guards import NEVER, Guard, all_of, any_of, guard
from machines.logic.table import Row, Table, auto, unless, when

if TYPE_CHECKING:
    from machines.devices.span_control import SpanControl

MOST_TRAINS = 5


class Tally(NamedTuple):
    """A state of `Calls`. The two marks keep a train from being counted twice."""

    trains: int
    # The latest is still on the approach circuit.
    arriving: bool = False
    # The one just served is still passing.
    passing: bool = False

    def __str__(self) -> str:
        return f"{self.trains}{'+' if self.arriving else ''}{'-' if self.passing else ''}"


@cache
def tallies(most: int = MOST_TRAINS) -> dict[str, Tally]:
    every = starmap(Tally, product(range(most + 1), (False, True), (False, True)))
    return {str(tally): tally for tally in every}


def _counting(most: int) -> Iterator[Row]:
    for state, (trains, arriving, passing) in tallies(most).items():
        one_more, one_less = min(trains + 1, most), max(trains - 1, 0)
        if arriving:
            yield auto(
                "strike-over", state, str(Tally(trains, False, passing)), Calls.approach_clear
            )
        else:
            yield auto("strike-in", state, str(Tally(one_more, True, passing)), Calls.struck)
        if passing:
            yield auto("passage-over", state, str(Tally(trains, arriving)), unless(Calls.served))
        else:
            yield auto("serve", state, str(Tally(one_less, arriving, True)), Calls.served)
        if trains:
            yield auto("lapse", state, str(Tally(0, arriving, passing)), Calls.lapsed)
        else:
            yield auto("press", state, str(Tally(1, arriving, passing)), Calls.pressed)


def calls_table(most: int = MOST_TRAINS) -> Table:
    return Table(str(Tally(0)), *_counting(most), states=list(tallies(most)))


@cache
def turn_table(sides: tuple[str, ...]) -> Table:
    """The side that called first keeps the turn until it has no train left."""
    takes = (auto("take", "none", side, when(Turn.waiting, side)) for side in sides)
    ends = (auto("end", [side], "none", unless(Turn.waiting, side)) for side in sides)
    return Table("none", *takes, *ends, states=("none", *sides))


class Calls(Apparatus[str]):
    """The trains that are coming to one home signal."""

    def __init__(self, control: SpanControl, signal: str) -> None:
        super().__init__(control.plant, f"{control.id}/{signal}", control)
        self.control, self.signal = control, signal
        self._approach = control.spec.approaches[signal]
        patience = control.spec.patience
        self.patience = Timer(self, "patience", self.offered, patience)
        # A following train gets the time that it would have had alone.
        self.latest = Timer(self, "latest-call", self.unchanged, control.spec.warning + patience)

    @property
    def count(self) -> int:
        return tallies()[self.state].trains

    @property
    def waiting(self) -> Guard:
        return self.among(state for state, tally in tallies().items() if tally.trains)

    @property
    def circuit(self) -> Section:
        return self.plant.get(self._approach.circuit, Section)

    @guard
    def struck(self) -> Guard:
        """A train is on the approach circuit, and is not known to be running away from the span.

        A circuit that gives no direction, as a failed one does, is taken for a train coming."""
        rear = self.plant.station.track.posts[self.signal].back.plain_run()
        outward = next(way for way in rear if way.edge.stretch.name == self.circuit.id)
        heading = self.circuit.heading
        assert heading is not None
        return ~self.circuit.reads_clear & ~heading.at("east" if outward.forward else "west")

    @guard
    def approach_clear(self) -> Guard:
        """The approach circuit has stayed clear."""
        return self.circuit.steady

    @guard
    def served(self) -> Guard:
        """A train has run through a route from this signal."""
        return any_of(route.traversed() for route in self.plant.routes_using(self.signal))

    @guard
    def pressed(self) -> Guard:
        """The trainmen's button at this signal is pressed."""
        button = self._approach.button
        return self.plant.get(button, Button).at("on") if button else NEVER

    @guard
    def offered(self) -> Guard:
        """The span is down or coming down, for this side."""
        control = self.control
        others = (r for r in self.plant.routes_using(control.span.id) if r.row.entry != self.signal)
        return (
            control.calls_for(self.signal)
            & control.at("down")
            & control.span.at(*DOWN, "seated")
            & all_of(route.free() for route in others)
        )

    @guard
    def unchanged(self) -> Guard:
        """A train is waiting, and no further one has struck in."""
        counted = self.among(state for state, tally in tallies().items() if tally.arriving)
        return self.waiting & (counted | ~self.struck())

    @guard
    def lapsed(self) -> Guard:
        """The span has been offered for the set time, and no train has taken it."""
        return self.patience.at("expired") & self.latest.at("expired")

    def describe(self) -> str:
        trains = {0: "no train has", 1: "a train has"}.get(self.count, f"{self.count} trains have")
        return f"{trains} called for {self.signal}"


class Turn(Apparatus[str]):
    """Which side an automatic span is serving."""

    rank = CONTROL

    def __init__(self, control: SpanControl) -> None:
        self.table = turn_table(tuple(calls.id for calls in control.calls))
        super().__init__(control.plant, f"{control.id}/turn", control)

    @guard
    def waiting(self, side: str) -> Guard:
        """A train is waiting on that side."""
        return self.plant.get(side, Calls).waiting

    def describe(self) -> str:
        return f"{self.title} is not serving this side"


Calls.table = calls_table()
