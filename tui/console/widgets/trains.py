"""The trains and vessels that are here or on their way, and what each waits for."""

from __future__ import annotations

from typing import NamedTuple

from machines.views.types import BookingView, ShiftView, TrainView, VesselView
from tui.console.widgets.lines import Line, Lines
from tui.panel.appearance import DIM, ORANGE, RED, TEXT, WHITE, Appearance


class Mover(NamedTuple):
    id: str
    doing: str
    colour: str


def movers(view: ShiftView) -> list[Mover]:
    """Those that are held up come first, and vehicles left standing last."""
    listed = [
        _describe(
            id, train, f"{train['speed']} km/h", bool(train["engine"]), view["bookings"].get(id)
        )
        for id, train in view["trains"].items()
    ]
    listed += [
        _describe(id, vessel, f"under way from {vessel['side']}", True, None)
        for id, vessel in view["vessels"].items()
    ]
    return sorted(listed, key=lambda mover: (RED, ORANGE, TEXT, DIM).index(mover.colour))


def _describe(
    id: str, mover: TrainView | VesselView, moving: str, powered: bool, booking: BookingView | None
) -> Mover:
    reason, booked = mover["waits_for"], ""
    on_time = False
    if booking:
        # One that only waits for its booked time is not held up, and that time is said once.
        time = f", {booking['next'].partition(' ')[0]}"
        reason, on_time = (
            reason and reason.removesuffix(time),
            bool(reason) and reason.endswith(time),
        )
        booked = f"; {booking['next']}" + (
            f", {booking['late']} min late" if booking["late"] > 0 else ""
        )
    if mover["state"] == "running":
        return Mover(id, moving + (f", to stop for {reason}" if reason else "") + booked, TEXT)
    colour = RED if mover["wrecked"] else ORANGE if powered else DIM
    colour = TEXT if on_time and colour == ORANGE else colour
    return Mover(id, (f"waits for {reason}" if reason else mover["state"]) + booked, colour)


class TrainList(Lines):
    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.movers: list[Mover] = []

    def show(self, view: ShiftView) -> None:
        if (found := movers(view)) != self.movers:
            self.movers = found
            self.redraw()

    def lines(self, width: int, height: int) -> list[Line]:
        pen, shown = self.pen, self.movers[: max(height - 1, 0)]
        hidden = len(self.movers) - len(shown)
        lines = [pen.rule(width, "Traffic", note=f"{hidden} more" if hidden else "")]
        names = min(max((len(mover.id) for mover in shown), default=0), width // 3)
        for id, doing, colour in shown:
            name = pen(f" {pen.fit(id, names)}  ", WHITE, bold=True)
            lines.append([name, pen(pen.fit(doing, width - names - 3).rstrip(), colour)])
        return lines if shown else [*lines, [pen(" None just now", DIM)]]
