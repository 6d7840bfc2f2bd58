"""A notice that covers the plan while there is nothing true to show on it."""

from __future__ import annotations

from tui.console.widgets.lines import Line, Lines, width_of, wrap
from tui.panel.appearance import BRASS, RED, SURFACE, Appearance

_WIDTH = 70


class PlanCover(Lines):
    DEFAULT_CSS = "PlanCover { layer: above; dock: top; display: none; }"

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance, SURFACE)
        self._heading, self._text, self._colour = "", "", BRASS
        self._keys: list[tuple[str, str]] = []

    def show(self, heading: str, text: str, keys: list[tuple[str, str]], bad: bool) -> None:
        self._heading, self._text, self._keys = heading, text, keys
        self._colour = RED if bad else BRASS
        self.redraw()

    def lines(self, width: int, height: int) -> list[Line]:
        pen = self.pen
        rows: list[Line] = [
            [pen(self._heading.center(width), self._colour, bold=True, reverse=True)],
            [],
            *([pen(row)] for row in wrap(self._text, min(width - 2, _WIDTH))),
            [],
            pen.keys(self._keys),
        ]
        centred = [[pen(" " * ((width - width_of(row)) // 2)), *row] for row in rows]
        return [Line()] * ((height - len(rows)) // 2) + centred
