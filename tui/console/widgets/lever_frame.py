"""The frame of levers. It scrolls to keep the selected one in view."""

from __future__ import annotations

from functools import cached_property
from itertools import chain
from math import ceil

from machines.views.types import LeverView
from tui.console.handles import Handle, Handles
from tui.console.widgets.lever_art import (
    Form,
    draw_lever,
    label_fits,
    panel_word,
    standing_in_words,
)
from tui.console.widgets.lines import Line, Lines
from tui.panel.appearance import Appearance

_NARROWEST, _SQUAT, _WIDEST, _INLINE = 8, 12, 14, 26
_MOST_INLINE_ROWS = 4
_TITLES = {"buttons": "Panel", "switches": "Switches", "automatic": "Buttons"}


class LeverFrame(Lines):
    def __init__(self, handles: Handles, style: str, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.handles, self.panel_style = handles, style
        self.levers: dict[str, LeverView] = {}
        self.form, self.columns, self.banks = Form(), 1, 1
        self.index = self.first = 0
        # Until one is in hand, the selection is only where the arrow keys will start from.
        self.in_hand = False
        self._drawings: dict[int, tuple[object, list[Line]]] = {}

    @property
    def selected(self) -> Handle | None:
        return self.handles[self.index] if self.handles else None

    def state_of(self, handle: Handle) -> LeverView | None:
        return self.levers.get(str(handle.number))

    def show(self, levers: dict[str, LeverView]) -> None:
        if levers is not self.levers:
            self.levers = levers
            self.redraw()

    def select(self, index: int) -> None:
        self.index = min(max(index, 0), max(len(self.handles) - 1, 0))
        shown = self.columns * self.banks
        if not self.first <= self.index < self.first + shown:
            self.first = self.index - shown // 2
        self.first = max(min(self.first, len(self.handles) - shown), 0)
        self.redraw()

    def scroll_levers(self, way: int) -> None:
        """By half of what is shown, leaving the selection as it is."""
        shown = self.columns * self.banks
        self.first = max(min(self.first + way * max(shown // 2, 1), len(self.handles) - shown), 0)
        self.redraw()

    def handle_at(self, x: int, y: int) -> Handle | None:
        bank, column = (y - 1) // (self.form.height + self.form.gap), x // self.form.width
        index = self.first + bank * self.columns + column
        shown = 0 <= bank < self.banks and column < self.columns and index < len(self.handles)
        return self.handles[index] if shown else None

    @cached_property
    def _narrowest(self) -> int:
        """The least width of a lever at which nine labels in ten fit on two rows."""
        widths = range(_NARROWEST, _WIDEST)
        most = len(self.handles) * 0.9
        fitting = (w for w in widths if sum(label_fits(h, w - 1, 2) for h in self.handles) >= most)
        return next(fitting, _WIDEST)

    def _shape(self, width: int, room: int) -> tuple[Form, int, int]:
        """The best form within `room` rows, with its columns and banks."""
        count = len(self.handles)
        banks = ceil(count / max(width // self._narrowest, 1))
        banks = banks if 6 * banks <= room else 1
        columns = min(ceil(count / banks), max(width // self._narrowest, 1))
        each = min(max(width // columns, self._narrowest), _WIDEST)
        small = Form(each, 1 if all(label_fits(h, each - 1, 1) for h in self.handles) else 2)
        tall = small._replace(tall=True)
        if self.panel_style == "automatic" and room <= tall.height:
            columns = max(width // _INLINE, 1)
            form = Form(min(width // columns, 2 * _INLINE), inline=True)
            return form, columns, min(ceil(count / columns), _MOST_INLINE_ROWS)
        half = ceil(count / 2)
        squat = Form(min(width // half, _WIDEST), squat=True)
        if columns * banks < count and squat.width >= _SQUAT and 1 + 2 * squat.height <= room:
            return squat, half, 2
        if banks * (small.height + 1) > room:
            return small, min(count, max(width // each, 1)), 1
        # A frame that scrolls is a large station's, whose timetable needs the rows more.
        roomy = banks * (tall.height + 1) <= room and columns * banks >= count
        return tall if roomy else small, columns, banks

    def wanted_height(self, width: int, room: int) -> int:
        if not self.handles:
            return 0
        form, _, banks = self._shape(width, room)
        return 1 + banks * (form.height + form.gap) - form.gap

    def fit(self, width: int, height: int) -> None:
        if not self.handles or not height:
            return
        self.form, self.columns, self.banks = self._shape(width, height)
        self.select(self.index)

    def lines(self, width: int, height: int) -> list[Line]:
        if height == 1:
            return [self._heading(width, folded=True)]
        lines = [self._heading(width)]
        for bank in range(self.banks):
            first = self.first + bank * self.columns
            shown = range(first, min(first + self.columns, len(self.handles)))
            rows = zip(*map(self._drawing, shown), strict=True)
            lines += [[*chain(*row)] for row in rows] + [Line()] * self.form.gap
        return lines

    def _drawing(self, index: int) -> list[Line]:
        handle = self.handles[index]
        facts = self.form, handle, self.state_of(handle), self.in_hand and index == self.index
        if index not in self._drawings or self._drawings[index][0] != facts:
            self._drawings[index] = facts, draw_lever(self.pen, self.handles.station, *facts)
        return self._drawings[index][1]

    def _heading(self, width: int, folded: bool = False) -> Line:
        pick = self.appearance.pick
        if (handle := self.selected) is None:
            return []
        detail = f"No. {handle.number}: {handle.label}" if handle.number else handle.label
        if handle.works and handle.short.lower() not in handle.label.lower():
            detail += f" ({', '.join(handle.works)})"
        if (state := self.state_of(handle)) and not state["in_step"]:
            asked, found = (
                panel_word(self.panel_style, w) for w in (state["position"], state["detected"])
            )
            detail += f": asked {asked}, but {state['device']} is {found}"
        after = len(self.handles) - self.first - self.columns * self.banks
        more = [f"{pick('◀', '<')} {self.first} more"] if self.first > 0 else []
        more += [f"{after} more {pick('▶', '>')}"] if after > 0 else []
        note = "  ".join(more)
        if folded:
            note = standing_in_words(self.panel_style, self.state_of(handle))
        if not self.in_hand:
            how = "type a number to pick one" if self.handles.by_number else ""
            detail, note = how, "" if folded else note
        return self.pen.rule(width, _TITLES.get(self.panel_style, "Levers"), detail, note)
