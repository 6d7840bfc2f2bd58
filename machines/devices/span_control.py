"""The controller of an unattended span: it lowers for trains, and raises again behind them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.devices.span import Span
from machines.devices.span_calls import Calls, Turn
from machines.devices.timer import Timer
from machines.logic.device import CONTROL, Device
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, any_of
from machines.logic.table import Table, auto, timer
from stations.units import show_duration

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking

# `pending` is a warning that began before the span was up again: the river is not reopened.
SPAN_CONTROL = Table(
    "rest",
    auto("call", "rest", "warning", "called"),
    auto("call", "rising", "pending", "called"),
    timer("warning", "warning pending", "down"),
    auto("already-seated", "warning pending", "down", "seated"),
    auto("finish", "warning pending down", "rising", "finished"),
    auto("rest", "rising", "rest", "restored"),
)
MAINTENANCE = Table(
    "off",
    auto("lower", "off", "on", "lower_pressed"),
    auto("raise", "on", "off", "pressed:raise-button"),
)


class SpanControl(Device):
    table = SPAN_CONTROL
    rank = CONTROL

    def __init__(self, plant: Interlocking, id: str) -> None:
        super().__init__(plant, id)
        self.maintenance = Maintenance(self)
        self.calls = [Calls(self, signal) for signal in self.option("approaches")]
        self.turn = Turn(self)
        limit, span = self.option("down-limit"), self.option("span")
        complaint = f"{span} has shut the waterway for {show_duration(limit)}"
        Timer(self, "down-limit", "waterway_shut", limit, complaint)

    @property
    def span(self) -> Span:
        return self.plant.get(self.option("span"), Span)

    def when_called(self) -> Guard:
        return any_of(calls.waiting for calls in self.calls)

    def when_seated(self) -> Guard:
        return self.span.at("seated")

    def when_finished(self) -> Guard:
        return self.guard("not called") & self.span.guard("rail_stopped")

    def when_restored(self) -> Guard:
        return self.span.at("raised") | self.maintenance.at("on")

    def when_waterway_shut(self) -> Guard:
        return ~self.span.at("raised") | self.at("down")

    def when_wants_down(self) -> Guard:
        """A boat in the beam turns the span back, at any time until it is seated."""
        beam = self.option("beam")
        no_boat = ~self.plant.devices[beam].at("broken") if beam else ALWAYS
        return (self.at("down") | self.maintenance.at("on")) & (no_boat | self.span.at("seated"))

    def when_calls(self, signal: str) -> Guard:
        """This signal has a train to clear for, and it is that train's turn."""
        own = (
            calls.waiting & self.turn.at(calls.id) for calls in self.calls if calls.signal == signal
        )
        return any_of(own)

    def when_accepts(self, button: str) -> Guard:
        needs = {
            self.option("lower-button"): self.span.guard("motor"),
            self.option("raise-button"): self.span.guard("rail_stopped"),
        }
        return all_of(guard for id, guard in needs.items() if id == button)

    def describe(self) -> str:
        return f"{self.span.id} is worked automatically by {self.id}, which is at {self.state}"


class Maintenance(Device):
    """The span is held down from the maintainer's buttons."""

    table = MAINTENANCE
    rank = CONTROL

    def __init__(self, control: SpanControl) -> None:
        super().__init__(control.plant, f"{control.id}/maintenance", control)
        self.control = control

    def when_lower_pressed(self) -> Guard:
        """One lever can press both buttons, and then the span goes up."""
        return self.guard("pressed:lower-button") & self.guard("not pressed:raise-button")

    def when_pressed(self, option: str) -> Guard:
        button = self.control.option(option)
        return self.plant.devices[button].at("on") if button else NEVER
