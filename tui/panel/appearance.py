"""What the terminal can show, and the colours that every part of the console shares."""

from __future__ import annotations

import os
import sys
import unicodedata
from dataclasses import dataclass
from functools import cache

from rich.style import Style

from stations.errors import printable

# Lamps are pure colours, which keep their meaning on a terminal that has only sixteen.
RED, YELLOW, GREEN, WHITE = "#ff0000", "#ffff00", "#00ff00", "#ffffff"
ORANGE, BLUE, VIOLET, CYAN = "#ffaf00", "#5f87ff", "#ff5fff", "#00ffff"
BACKGROUND, SURFACE, BORDER = "#121212", "#1c1c1c", "#585858"
TEXT, DIM, UNLIT, BRASS = "#d0d0d0", "#949494", "#626262", "#d7af5f"
LAMPS = {
    "red": RED,
    "yellow": YELLOW,
    "orange": ORANGE,
    "green": GREEN,
    "white": WHITE,
    "blue": BLUE,
    "violet": VIOLET,
}


@dataclass(frozen=True)
class Appearance:
    ascii: bool = False
    colour: bool = True
    flashing: bool = True

    @classmethod
    def detect(cls, ascii: bool = False, flashing: bool = True) -> Appearance:
        return cls(ascii or not _utf8_locale(), not os.environ.get("NO_COLOR"), flashing)

    def pick(self, fancy: str, plain: str) -> str:
        """The first where the terminal takes Unicode, otherwise the second."""
        return plain if self.ascii else fancy

    def text(self, text: str) -> str:
        """Words from a file, made fit for this terminal."""
        return seven_bit(printable(text)) if self.ascii else printable(text)

    def style(self, fg: str = "", bg: str = "", bold: bool = False, reverse: bool = False) -> Style:
        return _style(fg, bg, bold, reverse) if self.colour else _style("", "", bold, reverse)


@cache
def _style(fg: str, bg: str, bold: bool, reverse: bool) -> Style:
    return Style(color=fg or None, bgcolor=bg or None, bold=bold or None, reverse=reverse or None)


def seven_bit(text: str) -> str:
    """Letters lose their accents, and anything else outside ASCII becomes '?'."""
    if text.isascii():
        return text
    parts = (c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    return "".join(parts).encode("ascii", "replace").decode()


def _utf8_locale() -> bool:
    """Python turns the C locale into C.UTF-8 as it starts, so its own encodings cannot be asked."""
    named = {name: os.environ.get(name, "") for name in ("LC_ALL", "LC_CTYPE", "LANG")}
    # It then also goes into UTF-8 mode unasked, which tells its LC_CTYPE from a person's.
    asked = os.environ.get("PYTHONUTF8") or "utf8" in sys._xoptions or sys.version_info >= (3, 15)
    if sys.flags.utf8_mode and not asked and named["LC_CTYPE"] in ("C.UTF-8", "C.utf8", "UTF-8"):
        return False
    locale = next(filter(None, named.values()), "C")
    return "utf8" in locale.lower().replace("-", "")
