"""The trains and vessels that are here or on their way, and what each waits for."""

from __future__ import annotations

from typing import Any, NamedTuple

from machines.views.view import View
from tui.console.widgets.lines import Line, Lines
from tui.panel.appearance import DIM, ORANGE, RED, TEXT, WHITE, Appearance


class Mover(NamedTuple):
    id: str
    doing: str
    colour: str


def movers(view: View) -> list[Mover]:
    """Those that are held up come first, and vehicles left standing last."""
    found = [*view["trains"].items(), *view["vessels"].items()]
    listed = [_describe(id, mover, view["bookings"].get(id)) for id, mover in found]
    return sorted(listed, key=lambda mover: (RED, ORANGE, TEXT, DIM).index(mover.colour))


def _describe(id: str, mover: dict[str, Any], booking: dict[str, Any] | None) -> Mover:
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
        doing = f"{mover['speed']} km/h" if "speed" in mover else f"under way from {mover['side']}"
        return Mover(id, doing + (f", to stop for {reason}" if reason else "") + booked, TEXT)
    colour = RED if mover["wrecked"] else ORANGE if mover.get("engine", True) else DIM
    colour = TEXT if on_time and colour == ORANGE else colour
    return Mover(id, (f"waits for {reason}" if reason else mover["state"]) + booked, colour)


class TrainList(Lines):
    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.movers: list[Mover] = []

    def show(self, view: View) -> None:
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
