"""What Textual's own widgets need in order to serve on a screen that takes every key itself."""

from __future__ import annotations

from typing import TypeVar

from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.binding import Binding
from textual.strip import Strip
from textual.widget import Widget
from textual.widgets import OptionList

from tui.console.widgets.lines import Line, Lines
from tui.panel.appearance import BACKGROUND, BRASS, SURFACE, Appearance

W = TypeVar("W", bound=Widget)


async def offer_key(widget: Widget, key: str) -> bool:
    """Run the widget's own binding for a key now, rather than by way of focus and its queue."""
    for kind in type(widget).__mro__:
        for binding in Binding.make_bindings(vars(kind).get("BINDINGS", ())):
            if binding.key == key:
                await widget.run_action(binding.action)
                return True
    return False


def unfocused(widget: W) -> W:
    """A click would otherwise give it the focus, and the keys with that."""
    widget.can_focus = False
    return widget


def as_text(line: Line) -> Text:
    """Without its background, so that the widget's shows."""
    return Text.assemble(*((part.text, _foreground(part)) for part in line), no_wrap=True)


def _foreground(part: Segment) -> Style:
    style = part.style or Style()
    return Style(color=style.color, bold=style.bold, reverse=style.reverse)


class Menu(OptionList, can_focus=False):
    """Its bar is marked and in reverse video, so it shows with sixteen colours or with none."""

    DEFAULT_CSS = """
    Menu { background: transparent; text-wrap: nowrap; text-overflow: ellipsis; }
    Menu > .option-list--option-disabled { color: $secondary; }
    """

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(compact=True)
        self._appearance = appearance

    def render_line(self, y: int) -> Strip:
        line = super().render_line(y)
        if self.scroll_offset.y + y != self.highlighted:
            return line
        text = self._appearance.pick("▸", ">") + line.text[1:]
        bar = self._appearance.style(BRASS, SURFACE, bold=True, reverse=True)
        return Strip([Segment(text, bar + Style.from_meta({"option": self.highlighted}))])


class Heading(Lines):
    """A rule with a title, a detail and a note."""

    DEFAULT_CSS = "Heading { height: 1; }"

    def __init__(self, appearance: Appearance, background: str = BACKGROUND) -> None:
        super().__init__(appearance, background)
        self._words = "", "", ""

    def show(self, title: str, detail: str = "", note: str = "") -> Heading:
        self._words = title, detail, note
        self.redraw()
        return self

    def lines(self, width: int, height: int) -> list[Line]:
        title, detail, note = self._words
        crowded = len(title) + len(detail) + len(note) + 8 > width
        return [self.pen.rule(width, title, detail, "" if crowded and detail else note)]
