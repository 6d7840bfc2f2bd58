"""A sheet as a ruled table that fits the terminal."""

from __future__ import annotations

import shutil
import sys
import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from math import ceil

from machines.sheets.sheet import StationSheet
from stations.errors import printable

_PAGE = 160  # columns, for a file or a pipe
_CRAMPED = 1.3  # times the longest words, under which a table is no longer worth its columns


def sheet_lines(sheet: StationSheet, station: str) -> Iterator[str]:
    """Columns that nothing uses are left out. Where the rest do not fit, each row is a list."""
    # Not Rich: its table takes 4.8 s of CPU over Malmö's routes, against 0.2 s for this.
    width = shutil.get_terminal_size((_PAGE, 0)).columns
    width = width if sys.stdout.isatty() else max(width, _PAGE)
    yield printable(f"{sheet.title}: {station}")
    if not sheet.groups:
        yield printable(sheet.empty)
        return
    rows = [row for group in sheet.groups for row in group]
    used = [index for index in range(len(sheet.headings)) if any(row[index] for row in rows)]
    headings = [sheet.headings[index] for index in used]
    groups = [[[printable(row[i]) for i in used] for row in group] for group in sheet.groups]
    widths = _widths([headings, *(row for group in groups for row in group)], width)
    if widths is None:
        yield from _listed(headings, groups, width)
    else:
        yield from _ruled([[headings], *groups], widths)
    for note in sheet.notes:
        yield from _wrap(printable(note), width)


def _wrap(text: str, width: int) -> list[str]:
    if len(text) <= width:
        return [text]
    return textwrap.wrap(text, width, break_on_hyphens=False)


def _widths(rows: Sequence[Sequence[str]], width: int) -> list[int] | None:
    """Each spare column goes to where it saves most lines. None if a terminal is too narrow."""
    columns = list(zip(*rows, strict=True))
    least = [max(len(word) for cell in column for word in cell.split()) for column in columns]
    most = [max(map(len, column)) for column in columns]
    room = width - 3 * len(columns) - 1
    if sum(most) <= room:
        return most
    if sum(least) * _CRAMPED > room and sys.stdout.isatty():
        return None
    widths, sizes = list(least), [[len(cell) for cell in row] for row in rows]
    while sum(widths) < room:
        # A column is charged for the rows in which it is the tallest.
        burden = [0.0] * len(widths)
        for row in sizes:
            lines, index = max((size / widths[i], i) for i, size in enumerate(row))
            burden[index] += lines / widths[index] if lines > 1 else 0
        widths[burden.index(max(burden))] += ceil((room - sum(widths)) / 30)
    return widths


def _ruled(groups: Sequence[Sequence[Sequence[str]]], widths: list[int]) -> Iterator[str]:
    rule = "+" + "+".join("-" * (width + 2) for width in widths) + "+"
    drawn = [[line for row in group for line in _row_lines(row, widths)] for group in groups]
    plain = all(len(lines) == 1 for lines in drawn[1:])
    for index, lines in enumerate(drawn):
        if index < 2 or not plain:
            yield rule
        yield from lines
    yield rule


def _row_lines(row: Sequence[str], widths: list[int]) -> Iterator[str]:
    for line in zip_longest(*map(_wrap, row, widths), fillvalue=""):
        yield "| " + " | ".join(map(str.ljust, line, widths)) + " |"


def _listed(headings: list[str], groups: list[list[list[str]]], width: int) -> Iterator[str]:
    for first, *rest in (row for group in groups for row in group):
        yield f"{headings[0]} {first}"
        for heading, cell in zip(headings[1:], rest, strict=True):
            for index, line in enumerate(
                _wrap(f"{heading}: {cell}", max(width - 4, 8)) if cell else ()
            ):
                yield ("    " if index else "  ") + line
