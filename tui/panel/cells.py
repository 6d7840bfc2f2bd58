"""Coloured cells, and how they become lines of text."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment
from rich.text import Text

from stations.graph import Cell
from tui.panel.appearance import Appearance


class Glyph(NamedTuple):
    """One cell. With no `bg` it takes that of what lies under it; with `off` it flashes.

    A `label` is part of a name, which nothing else may cover.
    """

    char: str
    fg: str = ""
    bg: str = ""
    bold: bool = False
    reverse: bool = False
    off: str = ""
    label: bool = False

    def phase(self, lit: bool) -> Glyph:
        return self if lit or not self.off else Glyph(self.off, self.fg, self.bg)


Cells = dict[Cell, Glyph]
_CHAR, _STYLE = attrgetter("char"), attrgetter("fg", "bg", "bold", "reverse")


def letters(text: str, appearance: Appearance) -> str:
    """Words from a file, as characters that each fill one cell."""
    text = appearance.text(unicodedata.normalize("NFC", text))
    return text if text.isascii() else "".join(c if cell_len(c) == 1 else "?" for c in text)


def shortened(name: str, most: int, appearance: Appearance) -> str:
    """Keeps the last character, which often tells one name from the next."""
    text = letters(name, appearance)
    return (
        text
        if len(text) <= most
        else text[: max(most - 2, 0)] + appearance.pick("…", "~") + text[-1]
    )


def glyphs(
    text: str, fg: str = "", bg: str = "", bold: bool = False, reverse: bool = False
) -> list[Glyph]:
    return [Glyph(char, fg, bg, bold, reverse) for char in text]


def label(
    text: str, fg: str, bg: str = "", bold: bool = False, reverse: bool = False
) -> list[Glyph]:
    return [Glyph(char, fg, bg, bold, reverse, label=True) for char in text]


def row_of(x: int, y: int, width: int) -> list[Cell]:
    return [(column, y) for column in range(x, x + width)]


def put(cells: Cells, x: int, y: int, row: Iterable[Glyph]) -> None:
    for step, glyph in enumerate(row):
        cells[x + step, y] = glyph


def segments(row: Iterable[Glyph], appearance: Appearance) -> list[Segment]:
    return [
        Segment("".join(map(_CHAR, run)), appearance.style(*style))
        for style, run in groupby(row, _STYLE)
    ]


def as_text(row: Iterable[Glyph], appearance: Appearance) -> Text:
    return Text.assemble(*((part.text, part.style or "") for part in segments(row, appearance)))


def changed(before: Cells, after: Cells) -> set[Cell]:
    return {cell for cell, _ in before.items() ^ after.items()}
