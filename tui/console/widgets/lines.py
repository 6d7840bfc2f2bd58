"""A widget made of styled lines, which repaints only those that change; and the pen for them."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip

from tui.console.widgets.pane import Pane
from tui.panel.appearance import BACKGROUND, BORDER, BRASS, DIM, TEXT, Appearance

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
    """Makes styled segments. Markup and escape sequences in the text are never interpreted."""

    def __init__(self, appearance: Appearance, background: str = BACKGROUND) -> None:
        self.appearance, self.background = appearance, background

    def __call__(
        self, text: str, colour: str = TEXT, bold: bool = False, reverse: bool = False
    ) -> Segment:
        return Segment(
            self.appearance.text(text),
            self.appearance.style(colour, self.background, bold, reverse),
        )

    def fit(self, text: str, width: int) -> str:
        """Padded or cut short to a width."""
        text, width = self.appearance.text(text), max(width, 0)
        if cell_len(text) > width > 0:
            return set_cell_size(text, width - 1) + self.appearance.pick("…", "~")
        return set_cell_size(text, width)

    def rule(
        self, width: int, title: str, detail: str = "", note: str = "", colour: str = DIM
    ) -> Line:
        """A pane's heading: its title, a detail beside that, and a note at the far end."""
        dash = self.appearance.pick("─", "-")
        left = [self(dash, BORDER), self(f" {title} ", BRASS, bold=True)]
        right = [self(f" {note} ", colour), self(dash, BORDER)] if note else []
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


class Lines(Pane):
    """A subclass says what it shows in `lines`, and calls `redraw` when that may have changed."""

    def __init__(self, appearance: Appearance, background: str = BACKGROUND) -> None:
        super().__init__(appearance)
        self.pen = Pen(appearance, background)
        self._drawn: Sequence[Line] = ()
        self._strips: dict[int, Strip] = {}

    def lines(self, width: int, height: int) -> Sequence[Line]:
        raise NotImplementedError

    def lay_out(self) -> None:
        self._drawn, self._strips = self.lines(*self.laid_for), {}

    def redraw(self) -> None:
        width, height = self.laid_for
        if not width or not height:
            return
        old, self._drawn = self._drawn, self.lines(width, height)
        pairs = enumerate(zip_longest(old, self._drawn, fillvalue=Line()))
        if rows := [y for y, (before, after) in pairs if before != after]:
            self._strips = {y: strip for y, strip in self._strips.items() if y not in rows}
            self.refresh(*(Region(0, y, width, 1) for y in rows))

    def render_line(self, y: int) -> Strip:
        if y not in self._strips:
            line = Strip(self._drawn[y] if y < len(self._drawn) else [])
            self._strips[y] = line.adjust_cell_length(self.laid_for[0], self.pen("").style)
        return self._strips[y]
