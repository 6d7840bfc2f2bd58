"""The event log, with a filter and scroll-back."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable

from machines.logic.journal import ACCIDENT, ALARM, COMMAND, LEVER, NOTE, REFUSAL, Event
from stations.units import fold, show_clock
from tui.console.plain_words import event_in_words
from tui.console.widgets.lines import Line, Lines, wrap
from tui.panel.appearance import BRASS, CYAN, DIM, ORANGE, RED, TEXT, YELLOW, Appearance

_COLOURS = {COMMAND: BRASS, LEVER: BRASS, NOTE: CYAN, REFUSAL: ORANGE, ALARM: RED, ACCIDENT: RED}
_KEPT = 5000  # events
_MARGIN = len(" 08:00:00 ")
# Scrolling repaints every row, so a pane taller than this scrolls by a third at a time.
_SMOOTH_ROWS = 6


class EventLog(Lines):
    def __init__(self, appearance: Appearance, start: int) -> None:
        super().__init__(appearance)
        self.start, self.filter = start, ""
        self.events: deque[Event] = deque(maxlen=_KEPT)
        self.following = True
        self._countdown = ""
        self._rows: list[Line] = []
        self._width = self._page = self._top = 0

    def add(self, events: list[Event], afresh: bool = False) -> None:
        if afresh:
            self.events.clear()
            self._width = 0
        self.events.extend(events)
        if self._width:
            self._rows += self._wrapped(events[-_KEPT:])
            if (surplus := len(self._rows) - 2 * _KEPT) > 0:
                del self._rows[:surplus]
                self._top = max(self._top - surplus, 0)
        self.redraw()

    def show_timers(self, text: str) -> None:
        """Shown in the heading, when the screen has no room for the boards."""
        if text != self._countdown:
            self._countdown = text
            self.redraw()

    def set_filter(self, text: str) -> None:
        if text.strip() != self.filter:
            self.filter, self._width = text.strip(), 0
            self.redraw()

    def scroll_pages(self, pages: int) -> None:
        self.scroll_rows(pages * max(self._page - 1, 1))

    def scroll_rows(self, rows: int) -> None:
        last = max(len(self._rows) - self._page, 0)
        self._top = min(max(self._top + rows, 0), last)
        self.following = self._top == last
        self.redraw()

    def follow(self) -> None:
        self.scroll_pages(len(self._rows))

    def _passes(self, event: Event) -> bool:
        """Each word must be its kind or begin one of its words; with '-' in front, must not."""
        words = [event.kind, f"{event.kind}s", fold(event.id), *fold(event.text).split()]
        words += fold(event_in_words(event)).split()
        for wanted in fold(self.filter).split():
            stem = wanted.removeprefix("-")
            # A letter or two is an id, which would otherwise begin half of all words.
            found = any(
                word.startswith(stem) if stem[2:] else word.strip(":;,.") == stem for word in words
            )
            if stem and found == wanted.startswith("-"):
                return False
        return True

    def _wrapped(self, events: Iterable[Event]) -> list[Line]:
        rows, pen = [], self.pen
        for event in filter(self._passes, events) if self.filter else events:
            margin = f" {show_clock(self.start + event.time)} "
            colour, bold = _COLOURS.get(event.kind, TEXT), event.kind in (ALARM, ACCIDENT)
            for text in wrap(
                self.appearance.text(event_in_words(event)), self._width - _MARGIN - 1
            ):
                rows.append([pen(margin, DIM), pen(text, colour, bold)])
                margin = " " * _MARGIN
        return rows

    def lines(self, width: int, height: int) -> list[Line]:
        page = max(height - 1, 1)
        if width != self._width:
            self._width, self._page, self.following = width, 0, True
            self._rows = self._wrapped(self.events)
        rows = self._rows
        if self.following and page != self._page:
            self._top = max(len(rows) - page, 0)
        elif self.following and len(rows) > self._top + page:
            self._top = len(rows) - page + (page // 3 if page > _SMOOTH_ROWS else 0)
        self._page = page
        below = len(rows) - self._top - page
        note = f"{below} newer {self.appearance.pick('▼', 'v')}", DIM
        if self.following:
            note = self.pen.fit(self._countdown, width * 2 // 3).rstrip(), YELLOW
        heading = self.pen.rule(width, "Log", f"only: {self.filter}" if self.filter else "", *note)
        return [heading, *rows[self._top : self._top + page]]
