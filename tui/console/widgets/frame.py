"""The frame of levers. It scrolls to keep the selected one in view."""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil
from typing import Any

from textual.widget import Widget

from tui.console.handles import Handle, Handles
from tui.console.widgets.lever_art import Form, draw_lever, label_fits
from tui.console.widgets.lines import Line, Lines
from tui.panel.look import Look

_NARROWEST, _WIDEST, _INLINE = 8, 14, 26
_MOST_INLINE_ROWS = 4
_TITLES = {"buttons": "Panel", "switches": "Switches", "automatic": "Buttons"}


class LeverFrame(Widget):
    """Each column is a widget of its own, so that one lever repaints no other."""

    DEFAULT_CSS = """
    LeverFrame { layout: horizontal; }
    LeverFrame > Heading { dock: top; height: 1; }
    LeverFrame > Bay { height: 1fr; }
    """

    def __init__(self, handles: Handles, style: str, look: Look) -> None:
        super().__init__()
        self.handles, self.panel_style, self.look = handles, style, look
        self.levers: dict[str, dict[str, Any]] = {}
        self.form, self.columns, self.banks = Form(), 1, 1
        self.index = self.first = 0
        self.heading = Heading(self)
        self._bays: list[Bay] = []

    def compose(self) -> Iterator[Widget]:
        yield self.heading

    @property
    def selected(self) -> Handle | None:
        return self.handles[self.index] if self.handles else None

    def state_of(self, handle: Handle) -> dict[str, Any] | None:
        return self.levers.get(str(handle.number))

    def show(self, levers: dict[str, dict[str, Any]]) -> None:
        if levers is not self.levers:
            self.levers = levers
            self._redraw()

    def select(self, index: int) -> None:
        self.index = min(max(index, 0), max(len(self.handles) - 1, 0))
        shown = self.columns * self.banks
        if not self.first <= self.index < self.first + shown:
            self.first = self.index - shown // 2
        self.first = max(min(self.first, len(self.handles) - shown), 0)
        self._redraw()

    def _shape(self, width: int, room: int) -> tuple[Form, int, int]:
        """The best form within `room` rows, with its columns and banks."""
        count = len(self.handles)
        banks = ceil(count / max(width // _NARROWEST, 1))
        banks = banks if 5 * banks <= room else 1
        columns = min(ceil(count / banks), max(width // _NARROWEST, 1))
        each = min(max(width // columns, _NARROWEST), _WIDEST)
        fit_one, fit_two = (sum(label_fits(h, each - 1, n) for h in self.handles) for n in (1, 2))
        labelled = fit_two > count * 2 // 3 or self.panel_style == "automatic"
        small = Form(each, 2 if labelled and fit_one < count else 1, False, labelled)
        tall = small._replace(tall=True)
        if self.panel_style == "automatic" and room <= tall.height:
            columns = max(width // _INLINE, 1)
            form = Form(min(width // columns, 2 * _INLINE), inline=True)
            return form, columns, min(ceil(count / columns), _MOST_INLINE_ROWS)
        if banks * (small.height + 1) > room:
            return small, min(count, max(width // each, 1)), 1
        return tall if banks * (tall.height + 1) <= room else small, columns, banks

    def wanted_height(self, width: int, room: int) -> int:
        if not self.handles:
            return 0
        form, _, banks = self._shape(width, room)
        return 1 + banks if form.inline else banks * (form.height + 1)

    def fit(self, width: int, height: int) -> None:
        if not self.handles or not height:
            return
        self.form, self.columns, self.banks = self._shape(width, height)
        if fresh := [Bay(self, column) for column in range(len(self._bays), self.columns)]:
            self._bays += fresh
            self.mount_all(fresh)
        for bay in self._bays:
            bay.display, bay.styles.width = bay.column < self.columns, self.form.width
        self.select(self.index)

    def _redraw(self) -> None:
        for part in (self.heading, *self._bays[: self.columns]):
            part.redraw()


class Heading(Lines):
    def __init__(self, frame: LeverFrame) -> None:
        super().__init__(frame.look)
        self.frame = frame

    def lines(self, width: int, height: int) -> list[Line]:
        frame, pick = self.frame, self.look.pick
        if (handle := frame.selected) is None:
            return []
        detail = f"No. {handle.number}: {handle.label}" if handle.number else handle.label
        if handle.works and handle.short.lower() not in handle.label.lower():
            detail += f" ({', '.join(handle.works)})"
        after = len(frame.handles) - frame.first - frame.columns * frame.banks
        more = [f"{pick('◀', '<')} {frame.first} more"] * (frame.first > 0)
        more += [f"{after} more {pick('▶', '>')}"] * (after > 0)
        note = "  ".join(more)
        return [self.pen.rule(width, _TITLES.get(frame.panel_style, "Levers"), detail, note)]


class Bay(Lines):
    """One column of the frame: a lever from each bank."""

    def __init__(self, frame: LeverFrame, column: int) -> None:
        super().__init__(frame.look)
        self.frame, self.column = frame, column
        self._drawings: dict[int, tuple[object, list[Line]]] = {}

    def lines(self, width: int, height: int) -> list[Line]:
        frame, lines = self.frame, list[Line]()
        for bank in range(frame.banks):
            index = frame.first + bank * frame.columns + self.column
            if index < len(frame.handles):
                handle = frame.handles[index]
                facts = frame.form, handle, frame.state_of(handle), index == frame.index
                if bank not in self._drawings or self._drawings[bank][0] != facts:
                    self._drawings[bank] = facts, draw_lever(self.pen, frame.panel_style, *facts)
                lines += self._drawings[bank][1] + [Line()] * (not frame.form.inline)
        return lines
