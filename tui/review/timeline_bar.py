"""The timeline as a widget: its marks, over a bar that shows how far the replay has come."""

from __future__ import annotations

from itertools import groupby

from machines.logic.journal import ACCIDENT, ALARM, REFUSAL
from machines.scenarios.moments import START
from machines.scenarios.timeline import DEDUCTION, DIFFERENCE, Timeline
from machines.shift.reply import FAILED
from stations.units import SECOND, show_duration
from tui.console.widgets.lines import Line, Lines
from tui.panel.appearance import (
    BORDER,
    BRASS,
    DIM,
    ORANGE,
    RED,
    SURFACE,
    VIOLET,
    WHITE,
    YELLOW,
    Appearance,
)

# Each kind's letter and colour. Where marks share a column, the last of these shows.
SIGNS = {
    DEDUCTION: ("-", ORANGE),
    REFUSAL: ("r", ORANGE),
    ALARM: ("A", YELLOW),
    ACCIDENT: ("X", RED),
    DIFFERENCE: ("D", VIOLET),
    FAILED: ("F", VIOLET),
}
_MARGIN = len(" 23h59m59s ")


class TimelineBar(Lines):
    ROWS = 2

    def __init__(self, timeline: Timeline, appearance: Appearance) -> None:
        super().__init__(appearance, SURFACE)
        self.timeline = timeline
        self._marks: dict[tuple[int, int], Line] = {}

    def lines(self, width: int, height: int) -> list[Line]:
        pen, timeline, pick = self.pen, self.timeline, self.appearance.pick
        length = max(width - 2 * _MARGIN, 1)
        if (drawn := (length, len(timeline.marks))) not in self._marks:
            self._marks = {drawn: self._marked(length)}
        at = (
            length - 1
            if timeline.moment == timeline.end
            else self._column(timeline.moment.time, length)
        )
        bar = [
            pen(pick("━", "=") * at, BRASS),
            pen(pick("●", "O"), WHITE, bold=True),
            pen(pick("─", "-") * (length - at - 1), BORDER),
        ]
        first, last = (pen.fit(f" {timeline.clock(m)}", _MARGIN) for m in (START, timeline.end))
        gone, whole = (
            pen.fit(f" {show_duration(moment.time // SECOND * SECOND)}", _MARGIN)
            for moment in (timeline.moment, timeline.end)
        )
        return [
            [pen(first, DIM), *self._marks[drawn], pen(last, DIM)],
            [pen(gone, WHITE, bold=True), *bar, pen(whole, DIM)],
        ]

    def _column(self, time: int, length: int) -> int:
        return time * (length - 1) // (self.timeline.end.time or 1)

    def _marked(self, length: int) -> Line:
        kinds = [""] * length
        for kind in SIGNS:
            for mark in (each for each in self.timeline.marks if each.kind == kind):
                kinds[length - 1 if kind == FAILED else self._column(mark.moment.time, length)] = (
                    kind
                )
        line = []
        for kind, run in groupby(kinds):
            letter, colour = SIGNS.get(kind, (" ", DIM))
            grave = kind in (ACCIDENT, DIFFERENCE, FAILED)
            line.append(self.pen(letter * len(list(run)), colour, bold=True, reverse=grave))
        return line
