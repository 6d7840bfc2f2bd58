"""The Textual application. It holds the screens and sets up the terminal."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from rich.cells import cell_len
from rich.segment import Segment
from textual.app import App
from textual.color import Color
from textual.driver import Driver
from textual.drivers.linux_driver import LinuxDriver
from textual.events import Key
from textual.filter import LineFilter
from textual.screen import Screen
from textual.theme import Theme

from tui.console.settings import Settings
from tui.console.terminal_driver import TerminalDriver, forget_screen
from tui.panel.appearance import (
    BACKGROUND,
    BORDER,
    BRASS,
    DIM,
    GREEN,
    ORANGE,
    RED,
    SURFACE,
    TEXT,
    Appearance,
    Palette,
    seven_bit,
)


class FewGlyphs(LineFilter):
    """Replaces any character that the terminal lacks, and that a widget has not replaced itself."""

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            each
            if each.text.isascii()
            else each._replace(text="".join(self._appearance.pick(c, _plain(c)) for c in each.text))
            for each in segments
        ]


def _plain(char: str) -> str:
    if char.isascii():
        return char
    drawn = "-" if char in "─━═▔▁" else "|" if char in "│┃║▏▕▌▐" else ""
    return (drawn or ("+" if "─" <= char <= "▟" else seven_bit(char))).ljust(2)[: cell_len(char)]


def _theme(palette: Palette) -> Theme:
    """The same colours for Textual's widgets as for our own."""

    def colour(ours: str) -> str:
        return palette.colours.get(ours, ours)

    return Theme(
        "leverframe",
        primary=colour(BRASS),
        secondary=colour(DIM),
        warning=colour(ORANGE),
        error=colour(RED),
        success=colour(GREEN),
        foreground=colour(TEXT),
        background=colour(BACKGROUND),
        surface=colour(SURFACE),
        panel=colour(BORDER),
        dark=Color.parse(colour(BACKGROUND)).brightness < 0.5,
    )


class Leverframe(App[None]):
    TITLE = "Leverframe"
    CSS = """
    Screen, Screen:ansi { background: $background; color: $foreground; }
    OptionList, VerticalScroll, DataTable {
        height: 1fr; scrollbar-size: 1 1; scrollbar-color: $panel; scrollbar-background: $surface;
    }
    """
    # The console has a palette of its own, which leaves the plan in view.
    ENABLE_COMMAND_PALETTE = False
    AUTO_FOCUS = None  # Screens take every key themselves.

    def __init__(self, settings: Settings, first: Callable[[], Screen[None]]) -> None:
        # Otherwise Textual maps colours through its theme, and on some terminals yellow is red.
        super().__init__(ansi_color=True)
        self.settings, self._first = settings, first
        appearance = settings.appearance
        few = appearance.ascii or appearance.few_glyphs
        self._glyph_filters = [FewGlyphs(appearance)] if few else []
        self.register_theme(_theme(appearance.palette))
        # Plain assignment would have every style worked out a second time, before the first frame.
        self.set_reactive(App.theme, "leverframe")
        self.stylesheet.set_variables(self.get_css_variables())
        self.animation_level = "none"  # Every frame of one would be sent down the line.

    def get_driver_class(self) -> type[Driver]:
        driver = super().get_driver_class()
        return TerminalDriver if driver is LinuxDriver else driver

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._glyph_filters]

    async def action_quit(self) -> None:
        """Textual's own Ctrl+Q would leave without asking."""
        self.screen.post_message(Key("ctrl+c", None))

    def on_resize(self) -> None:
        forget_screen(self)

    def redraw(self) -> None:
        """Something else may have written on the terminal."""
        forget_screen(self)
        self.screen.refresh(layout=True)

    def on_mount(self) -> None:
        self.push_screen(self._first(), self.exit)
