"""What the terminal can show, and the colours that every part of the console shares."""

from __future__ import annotations

import os
import sys
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from rich.style import Style

from stations.errors import printable
from tui.panel.console_font import for_console

# Lamps are pure colours, which keep their meaning on a terminal that has only sixteen.
RED, YELLOW, GREEN, WHITE = "#ff0000", "#ffff00", "#00ff00", "#ffffff"
ORANGE, BLUE, VIOLET, CYAN = "#ffaf00", "#5f87ff", "#ff5fff", "#00ffff"
BACKGROUND, SURFACE, RAISED, BORDER = "#121212", "#1c1c1c", "#262626", "#585858"
TEXT, DIM, UNLIT, BRASS = "#d0d0d0", "#949494", "#626262", "#d7af5f"
# The plan's own.
RAIL, DARK_RAIL, FAINT = "#a8a8a8", "#6c6c6c", "#808080"
STEEL, HULL, TRAIN = "#afc3d7", "#ffd7af", "#00d7ff"
INK_RED, INK_GREEN, INK_BLUE = "#d70000", "#008700", "#0000d7"  # on a paper diagram
_COERCED = ("C.UTF-8", "C.utf8", "UTF-8")
LAMPS = {
    "red": RED,
    "yellow": YELLOW,
    "orange": ORANGE,
    "green": GREEN,
    "white": WHITE,
    "blue": BLUE,
    "violet": VIOLET,
}


@dataclass(frozen=True, eq=False)
class Palette:
    """Colours that take the place of those above. With `only_on`, on those backgrounds alone."""

    colours: Mapping[str, str]
    only_on: tuple[str, ...] = ()

    def change(self, fg: str, bg: str) -> tuple[str, str]:
        if self.only_on and bg not in self.only_on:
            return fg, bg
        return self.colours.get(fg, fg), self.colours.get(bg, bg)


DARK = Palette({})


@dataclass(frozen=True)
class Appearance:
    ascii: bool = False
    colour: bool = True
    flashing: bool = True
    palette: Palette = DARK
    # Only the glyphs of the Linux console's font.
    few_glyphs: bool = False

    @classmethod
    def detect(
        cls, ascii: bool = False, flashing: bool = True, palette: Palette = DARK
    ) -> Appearance:
        unicode = bool(os.environ.get("LEVERFRAME_UNICODE"))
        ascii = ascii or not (unicode or _utf8_locale())
        few_glyphs = not unicode and os.environ.get("TERM", "").split("-")[0] == "linux"
        return cls(ascii, not os.environ.get("NO_COLOR"), flashing, palette, few_glyphs)

    @property
    def is_rich(self) -> bool:
        """Whether there are both colours and round lamps to show them with."""
        return self.colour and not self.ascii and not self.few_glyphs

    def pick(self, fancy: str, plain: str) -> str:
        """The first where the terminal can show it, otherwise the second."""
        if self.ascii:
            return plain
        return for_console(fancy) or plain if self.few_glyphs else fancy

    def text(self, text: str) -> str:
        """Words from a file, made fit for this terminal."""
        text = printable(text)
        if self.few_glyphs and not text.isascii():
            text = "".join(for_console(char) or seven_bit(char) for char in text)
        return seven_bit(text) if self.ascii else text

    def style(self, fg: str = "", bg: str = "", bold: bool = False, reverse: bool = False) -> Style:
        return _style(self.palette, *((fg, bg) if self.colour else ("", "")), bold, reverse)


@cache
def _style(palette: Palette, fg: str, bg: str, bold: bool, reverse: bool) -> Style:
    fg, bg = palette.change(fg, bg)
    return Style(color=fg or None, bgcolor=bg or None, bold=bold or None, reverse=reverse or None)


def seven_bit(text: str) -> str:
    """Letters lose their accents, and anything else outside ASCII becomes '?'."""
    if text.isascii():
        return text
    parts = (c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    return "".join(parts).encode("ascii", "replace").decode()


def _utf8_locale() -> bool:
    """Goes by the name, since SSH forwards a locale that the server may well lack."""
    named = _first_environment()
    locale = next(filter(None, map(named.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "C")
    return "utf8" in locale.lower().replace("-", "")


def _first_environment() -> Mapping[str, str]:
    """As it starts in a locale that is C or missing, Python writes its own LC_CTYPE over ours."""
    if not sys.flags.utf8_mode or os.environ.get("LC_CTYPE") not in _COERCED:
        return os.environ
    try:
        entries = Path("/proc/self/environ").read_text(errors="replace").split("\0")
    except OSError:  # With no way to tell whose it is, only the other two are believed.
        return {name: value for name, value in os.environ.items() if name != "LC_CTYPE"}
    return {name: value for name, _, value in (entry.partition("=") for entry in entries)}
