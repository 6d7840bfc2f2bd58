"""The controller of an unattended span: it lowers for trains, and raises again behind them."""

from __future__ import annotations

from typing import Literal

from machines.devices.beam import Beam
from machines.devices.hand_worked import Button, OffOn
from machines.devices.plant import Apparatus, Plant
from machines.devices.span import Span
from machines.devices.span_calls import Calls, Turn
from machines.devices.timer import Timer
from machines.logic.device import CONTROL
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, any_of, guard
from machines.logic.table import Table, auto, timer
from stations.kinds import SpanControlSpec
from stations.units import show_duration

SpanControlState = Literal["rest", "warning", "pending", "down", "rising"]


def span_control_table() -> Table:
    """`pending` is a warning that began before the span was up again: the river is not reopened."""
    return Table(
        "rest",
        auto("call", "rest", "warning", SpanControl.called),
        auto("call", "rising", "pending", SpanControl.called),
        timer("warning", "warning pending", "down", after=SpanControl.warning_time),
        auto("already-seated", "warning pending", "down", SpanControl.seated),
        auto("finish", "warning pending down", "rising", SpanControl.finished),
        auto("rest", "rising", "rest", SpanControl.restored),
        states=SpanControlState,
    )


def maintenance_table() -> Table:
    return Table(
        "off",
        auto("lower", "off", "on", Maintenance.lower_pressed),
        auto("raise", "on", "off", Maintenance.raise_pressed),
        states=OffOn,
    )


class SpanControl(Apparatus[SpanControlState]):
    spec: SpanControlSpec
    rank = CONTROL

    def __init__(self, plant: Plant, id: str) -> None:
        super().__init__(plant, id)
        self.maintenance = Maintenance(self)
        self.calls = [Calls(self, signal) for signal in self.spec.approaches]
        self.turn = Turn(self)
        limit, span = self.spec.down_limit, self.spec.span
        complaint = f"{span} has shut the waterway for {show_duration(limit)}"
        Timer(self, "down-limit", self.waterway_shut, limit, complaint)

    @property
    def span(self) -> Span:
        return self.plant.get(self.spec.span, Span)

    @guard
    def called(self) -> Guard:
        """A train has called for the span, from either side."""
        return any_of(calls.waiting for calls in self.calls)

    @guard
    def seated(self) -> Guard:
        """The span is seated."""
        return self.span.at("seated")

    @guard
    def finished(self) -> Guard:
        """No train is calling, and the railway has let go of the span."""
        return ~self.called() & self.span.rail_stopped()

    @guard
    def restored(self) -> Guard:
        """The span is fully raised, or the maintainer holds it down."""
        return self.span.at("raised") | self.maintenance.at("on")

    @guard
    def waterway_shut(self) -> Guard:
        """The span is not fully raised, or is about to come down."""
        return ~self.span.at("raised") | self.at("down")

    @guard
    def wants_down(self) -> Guard:
        """A train or the maintainer wants the span down, and no boat is in its way.

        A boat in the beam turns the span back, at any time until it is seated."""
        beam = self.spec.beam
        no_boat = ~self.plant.get(beam, Beam).at("broken") if beam else ALWAYS
        return (self.at("down") | self.maintenance.at("on")) & (no_boat | self.span.at("seated"))

    @guard
    def calls_for(self, signal: str) -> Guard:
        """This signal has a train to clear for, and it is that train's turn."""
        own = (
            calls.waiting & self.turn.at(calls.id) for calls in self.calls if calls.signal == signal
        )
        return any_of(own)

    @guard
    def accepts(self, button: str) -> Guard:
        """The span can do what that button asks."""
        needs = {
            self.spec.lower_button: self.span.motor(),
            self.spec.raise_button: self.span.rail_stopped(),
        }
        return all_of(need for id, need in needs.items() if id == button)

    def warning_time(self) -> int:
        return self.spec.warning

    def describe(self) -> str:
        return f"{self.span.id} is worked automatically by {self.id}, which is at {self.state}"


class Maintenance(Apparatus[OffOn]):
    """The span is held down from the maintainer's buttons."""

    rank = CONTROL

    def __init__(self, control: SpanControl) -> None:
        super().__init__(control.plant, f"{control.id}/maintenance", control)
        self.control = control

    @guard
    def lower_pressed(self) -> Guard:
        """The lower button is pressed, and the raise button is not.

        One lever can press both buttons, and then the span goes up."""
        return self._pressed(self.control.spec.lower_button) & ~self.raise_pressed()

    @guard
    def raise_pressed(self) -> Guard:
        """The raise button is pressed."""
        return self._pressed(self.control.spec.raise_button)

    def _pressed(self, button: str | None) -> Guard:
        return self.plant.get(button, Button).at("on") if button else NEVER


SpanControl.table = span_control_table()
Maintenance.table = maintenance_table()
