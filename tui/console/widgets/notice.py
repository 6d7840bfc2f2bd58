"""The lines above the footer: the answer to the last key, or else a hint."""

from __future__ import annotations

from tui.console.widgets.lines import Line, Lines, width_of, wrap
from tui.panel.look import BRASS, CYAN, ORANGE, TEXT, WHITE, Look

ROWS, _MOST_ROWS = 2, 6
_PAPER = "#262626"


class Notice(Lines):
    def __init__(self, look: Look) -> None:
        super().__init__(look, _PAPER)
        self.message, self.bad = "", False
        # What is waiting; and the advice, in which every second part is a key to press.
        self.waiting, self.advice = "", [""]

    def say(self, message: str, bad: bool = False) -> None:
        self.message, self.bad = self.look.text(message), bad
        self.redraw()

    def hint(self, waiting: str, advice: list[str]) -> None:
        if (waiting, advice) != (self.waiting, self.advice):
            self.waiting, self.advice = waiting, advice
            self.redraw()

    def wanted_height(self, width: int) -> int:
        return min(max(len(wrap(self.message, width - 4)), ROWS), _MOST_ROWS)

    def lines(self, width: int, height: int) -> list[Line]:
        pen = self.pen
        if self.message:
            colour, sign = (ORANGE, "!") if self.bad else (CYAN, "i")
            rows = wrap(self.message, width - 4)
            rows[height - 1 :] = [pen.fit(" ".join(rows[height - 1 :]), width - 4).rstrip()]
            signs = [pen(f" {sign} ", colour, bold=True), *[pen("   ")] * len(rows)]
            return [[mark, pen(row, colour)] for mark, row in zip(signs, rows, strict=False)]
        if not self.waiting:
            return []
        advice = [
            pen(part, BRASS if index % 2 else TEXT, bold=bool(index % 2))
            for index, part in enumerate(self.advice)
        ]
        if (over := width_of(advice) + 3 - width) > 0:
            advice[0] = pen(pen.fit(self.advice[0], width_of(advice[:1]) - over - 1) + " ")
        waiting = pen(pen.fit(self.waiting, width - 3).rstrip(), WHITE, bold=True)
        return [[pen(self.look.pick(" ▸ ", " > "), BRASS), waiting], [pen("   "), *advice]]
