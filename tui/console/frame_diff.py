"""Cuts the bytes that are sent for each frame, for the sake of slow links.

Textual sends a changed line from its widget's left edge, and sets and resets every attribute
around each run of text. With a copy of what the terminal shows, only the cells that differ go out,
and only the attributes that differ from the run before.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import compress, count, groupby, repeat
from operator import itemgetter, ne

from rich.cells import cell_len

_MOVE = re.compile(r"\n?\x1b\[(\d+);(\d+)H")
_SGR = re.compile(r"\x1b\[([\d;]+)m")
_CONTROL = re.compile(r"[\x00-\x1f](?!(?<=\x1b)\[[\d;]+m)")  # other than an attribute
# The bell, and the marks around a synchronised update.
_PAINTS_NOTHING = ("\a", "\x1b[?2026h", "\x1b[?2026l")
_PART = re.compile(r"[34]8;2;\d+;\d+;\d+|[34]8;5;\d+|\d+")
_FOREGROUND, _BACKGROUND = re.compile(r"3\d|9\d"), re.compile(r"4\d|10\d")
_RESET = "0"
_NEAR = 4  # cells; a shorter gap costs less to write over than to jump

Cell = tuple[str, str]  # its attributes and its character
_UNKNOWN: Cell = ("", "")


class FrameDiff:
    """Keeps a copy of what the terminal shows, and drops from each frame what is there already."""

    def __init__(self) -> None:
        self._rows: dict[int, list[Cell]] = {}

    def forget(self) -> None:
        self._rows = {}

    def reduce(self, output: str) -> str:
        """A frame is a series of moves, each followed by text that ends with a reset."""
        before, *rest = _MOVE.split(output)
        if before or not rest or _CONTROL.search("".join(rest)):
            if output not in _PAINTS_NOTHING:
                self.forget()
            return output
        parts, have = [], _RESET
        for row, column, text in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            cells = _cells(text)
            if cells is None:
                self._rows.pop(int(row), None)
                parts += [_change(have, _RESET), f"\x1b[{row};{column}H", text]
                have = _RESET
                continue
            at = None
            for first, end in self._take(int(row), int(column), cells):
                jump = f"{row};{int(column) + first}H" if at is None else f"{first - at}C"
                parts.append(f"\x1b[{jump}")
                for want, run in groupby(cells[first:end], itemgetter(0)):
                    parts += [_change(have, want), *map(itemgetter(1), run)]
                    have = want
                at = end
        return "".join(parts) + _change(have, _RESET)

    def _take(self, row: int, column: int, cells: list[Cell]) -> Iterator[tuple[int, int]]:
        """Note these cells, and give the stretches of them that have changed."""
        shown, end = self._rows.setdefault(row, []), column + len(cells)
        shown += [_UNKNOWN] * (end - len(shown))
        old, shown[column:end] = shown[column:end], cells
        if old != cells:
            yield from _stretches([*compress(count(), map(ne, old, cells))])


def _stretches(places: Sequence[int]) -> Iterator[tuple[int, int]]:
    first = last = places[0]
    for place in places:
        if place - last > _NEAR:
            yield first, last + 1
            first = place
        last = place
    yield first, last + 1


def _cells(text: str) -> list[Cell] | None:
    """None unless each character fills one cell, since terminals differ over the others."""
    cells: list[Cell] = []
    for run in map(_run_cells, text.split(f"\x1b[{_RESET}m")):
        if run is None:
            return None
        cells += run
    return cells


@lru_cache(2048)
def _run_cells(text: str) -> list[Cell] | None:
    """Most of a line is runs that have been seen before."""
    if not text.isascii() and any(cell_len(char) != 1 for char in set(text) if char > "~"):
        return None
    plain, *rest = _SGR.split(text)
    cells, codes = [*map(_cell, repeat(_RESET), plain)], _RESET
    for more, run in zip(rest[::2], rest[1::2], strict=True):
        codes = more if _RESET in (more, codes) else f"{codes};{more}"
        cells += map(_cell, repeat(codes), run)
    return cells


@lru_cache(4096)
def _cell(codes: str, char: str) -> Cell:
    """Cells that are alike are one object, so the garbage collector has few to visit."""
    return codes, char


def _read(codes: str) -> dict[str, str]:
    """By what each code sets: a colour, or the attribute that it is."""
    return {
        "fg" if _FOREGROUND.match(code) else "bg" if _BACKGROUND.match(code) else code: code
        for code in _PART.findall(codes)
        if code != _RESET
    }


@lru_cache(4096)
def _change(have: str, want: str) -> str:
    old, new = _read(have), _read(want)
    if old.keys() <= new.keys():
        codes = [code for name, code in new.items() if old.get(name) != code]
    else:
        codes = [_RESET, *new.values()]
    return f"\x1b[{';'.join(codes)}m" if codes else ""
