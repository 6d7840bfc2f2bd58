"""Coloured cells, and how they become lines of text."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from itertools import groupby
from typing import Any, NamedTuple

from rich.cells import cell_len
from rich.segment import Segment
from rich.text import Text

from stations.graph import Cell
from tui.panel.appearance import Look

View = dict[str, dict[str, Any]]


class Ink(NamedTuple):
    """One cell. With no `bg` it takes that of what lies under it; with `off` it flashes."""

    char: str
    fg: str = ""
    bg: str = ""
    bold: bool = False
    reverse: bool = False
    off: str = ""

    def phase(self, lit: bool) -> Ink:
        return self if lit or not self.off else Ink(self.off, self.fg, self.bg)


Cells = dict[Cell, Ink]


def letters(text: str, look: Look) -> str:
    """Words from a file, as characters that each fill one cell."""
    text = look.text(unicodedata.normalize("NFC", text))
    return text if text.isascii() else "".join(c if cell_len(c) == 1 else "?" for c in text)


def shortened(name: str, most: int, look: Look) -> str:
    """Names differ at both ends: by what they are, and by their number."""
    text = letters(name, look)
    return text if len(text) <= most else text[: max(most - 2, 0)] + look.pick("…", "~") + text[-1]


def inks(
    text: str, fg: str = "", bg: str = "", bold: bool = False, reverse: bool = False
) -> list[Ink]:
    return [Ink(char, fg, bg, bold, reverse) for char in text]


def put(cells: Cells, x: int, y: int, row: Iterable[Ink]) -> None:
    for step, ink in enumerate(row):
        cells[x + step, y] = ink


def segments(row: Iterable[Ink], look: Look) -> list[Segment]:
    return [
        Segment("".join(ink.char for ink in run), look.style(*style))
        for style, run in groupby(row, lambda ink: (ink.fg, ink.bg, ink.bold, ink.reverse))
    ]


def as_text(row: Iterable[Ink], look: Look) -> Text:
    return Text.assemble(*((part.text, part.style or "") for part in segments(row, look)))


def changed(before: Cells, after: Cells) -> set[Cell]:
    return {cell for cell, _ in before.items() ^ after.items()}
