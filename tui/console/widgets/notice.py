"""The lines above the footer: the answer to the last key, or else a hint."""

from __future__ import annotations

from tui.console.widgets.lines import Line, Lines, width_of, wrap
from tui.panel.appearance import BRASS, CYAN, ORANGE, RAISED, TEXT, WHITE, Appearance

_MOST_ROWS = 6
_LEAST_RUN_ON = 12  # columns


class Notice(Lines):
    def __init__(self, appearance: Appearance, rows: int) -> None:
        super().__init__(appearance, RAISED)
        self.rows = rows
        self.message, self.bad = "", False
        # What is waiting; and the advice, in which every second part is a key to press.
        self.waiting, self.advice = "", [""]

    def say(self, message: str, bad: bool = False) -> None:
        self.message, self.bad = self.appearance.text(message), bad
        self.redraw()

    def hint(self, waiting: str, advice: list[str]) -> None:
        if (waiting, advice) != (self.waiting, self.advice):
            self.waiting, self.advice = waiting, advice
            self.redraw()

    def wanted_height(self, width: int) -> int:
        return min(max(len(wrap(self.message, width - 4)), self.rows), _MOST_ROWS)

    def lines(self, width: int, height: int) -> list[Line]:
        if not self.message:
            return self._hint(width)
        pen, rows = self.pen, wrap(self.message, width - 4)
        colour, sign = (ORANGE, " ! ") if self.bad else (CYAN, " i ")
        if len(rows) > height:
            rows[height - 1 :] = [pen.fit(" ".join(rows[height - 1 :]), width - 4)]
        said = [
            [pen("   " if index else sign, colour, bold=True), pen(row, colour)]
            for index, row in enumerate(rows)
        ]
        # After a refusal, the step that would be accepted is worth the spare row.
        return [*said, [pen("   "), *self._advice(width)]] if self.bad else said

    def _advice(self, width: int) -> Line:
        pen = self.pen
        advice = [
            pen(part, BRASS if index % 2 else TEXT, bold=bool(index % 2))
            for index, part in enumerate(self.advice)
        ]
        if (over := width_of(advice) + 3 - width) > 0:
            advice[0] = pen(pen.fit(self.advice[0], width_of(advice[:1]) - over - 1) + " ")
        return advice

    def _hint(self, width: int) -> list[Line]:
        if not self.waiting:
            return []
        pen, advice = self.pen, self._advice(width)
        # What is too long for its row runs on before the advice, as far as that leaves room.
        begun, *rest = wrap(self.waiting, width - 3)
        if rest and self.rows > 1 and (room := width - 4 - width_of(advice)) >= _LEAST_RUN_ON:
            advice.insert(0, pen(pen.fit(" ".join(rest), room).rstrip() + " ", WHITE, bold=True))
        else:
            begun = pen.fit(self.waiting, width - 3).rstrip()
        waiting = pen(begun, WHITE, bold=True)
        first = [pen(self.appearance.pick(" ▸ ", " > "), BRASS), waiting]
        if self.rows == 1 and width_of(both := [*first, pen(" "), *advice]) <= width:
            return [both]
        return [first, [pen("   "), *advice]]
