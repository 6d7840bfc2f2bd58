"""A widget made of styled lines, which repaints only those that change; and the pen for them."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from tui.panel.look import BACKGROUND, BORDER, BRASS, DIM, TEXT, Look

Line = list[Segment]


def width_of(line: Iterable[Segment]) -> int:
    return sum(cell_len(segment.text) for segment in line)


def wrap(text: str, width: int) -> list[str]:
    if cell_len(text) <= width:
        return [text]
    # Where some characters are two cells wide, allow for all of them being so.
    room = width if cell_len(text) == len(text) else width // 2
    return textwrap.wrap(text, max(room, 1), break_on_hyphens=False)


class Pen:
    """Makes segments. Whatever passes through it is text: never markup, never an escape."""

    def __init__(self, look: Look, paper: str = BACKGROUND) -> None:
        self.look, self.paper = look, paper

    def __call__(
        self, text: str, colour: str = TEXT, bold: bool = False, reverse: bool = False
    ) -> Segment:
        return Segment(self.look.text(text), self.look.style(colour, self.paper, bold, reverse))

    def fit(self, text: str, width: int) -> str:
        """Padded or cut short to a width."""
        text, width = self.look.text(text), max(width, 0)
        if cell_len(text) > width > 0:
            return set_cell_size(text, width - 1) + self.look.pick("…", "~")
        return set_cell_size(text, width)

    def rule(self, width: int, title: str, detail: str = "", note: str = "") -> Line:
        """A pane's heading: its title, a detail beside that, and a note at the far end."""
        dash = self.look.pick("─", "-")
        left = [self(dash, BORDER), self(f" {title} ", BRASS, bold=True)]
        right = [self(f" {note} ", DIM), self(dash, BORDER)] if note else []
        if detail:
            room = width - width_of(left) - width_of(right) - 2
            left.append(self(self.fit(detail, room).rstrip() + " "))
        return [*left, self(dash * (width - width_of(left) - width_of(right)), BORDER), *right]

    def keys(self, pairs: Iterable[tuple[str, str]]) -> Line:
        """Keys, each with what it does."""
        return [
            part
            for key, words in pairs
            for part in (self(f" {key}", BRASS, bold=True), self(f" {words} ", DIM))
        ]


class Lines(Widget):
    """A subclass says what it shows in `lines`, and calls `redraw` when that may have changed."""

    ALLOW_SELECT = False

    def __init__(self, look: Look, paper: str = BACKGROUND, id: str | None = None) -> None:
        super().__init__(id=id)
        self.look, self.pen = look, Pen(look, paper)
        self._drawn: Sequence[Line] = ()
        self._drawn_for = (0, 0)

    def lines(self, width: int, height: int) -> Sequence[Line]:
        raise NotImplementedError

    def redraw(self) -> None:
        width, height = self._drawn_for
        if not width or not height:
            return
        old, self._drawn = self._drawn, self.lines(width, height)
        for y, (before, after) in enumerate(zip_longest(old, self._drawn, fillvalue=Line())):
            if before != after:
                self.refresh(Region(0, y, min(_changed_width(before, after), width), 1))

    def render_lines(self, crop: Region) -> list[Strip]:
        if self._drawn_for != self.size:
            self._drawn_for = self.size
            self._drawn = self.lines(*self.size)
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        line = self._drawn[y] if y < len(self._drawn) else []
        return Strip(line).adjust_cell_length(self._drawn_for[0], self.pen("").style).simplify()


def _changed_width(before: Line, after: Line) -> int:
    """Textual sends a line from the widget's left edge, so only where a change ends matters."""
    width = width_of(after)
    if width != width_of(before):
        return max(width, width_of(before))
    for old, new in zip(reversed(before), reversed(after), strict=False):
        if old != new:
            break
        width -= cell_len(new.text)
    return width
