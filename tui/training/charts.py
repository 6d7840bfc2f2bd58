"""Small charts as plain text, for the console and the command line alike."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

_EIGHTHS, _LEVELS = " ▏▎▍▌▋▊▉", "▁▂▃▄▅▆▇█"


def bar(value: float, most: float, width: int, ascii: bool) -> str:
    """Anything more than nothing shows."""
    cells = min(value / most, 1) * width if most > 0 and value > 0 else 0
    if ascii:
        return "#" * ceil(cells)
    whole, part = divmod(ceil(cells * 8), 8)
    return "█" * whole + _EIGHTHS[part].strip()


def meter(done: int, total: int, width: int, ascii: bool) -> str:
    filled = max(width * done // total, 1) if done and total else 0
    full, empty = ("#", ".") if ascii else ("█", "░")
    return full * filled + empty * (width - filled)


def columns(scores: Sequence[int], height: int, ascii: bool) -> list[str]:
    """Scores out of 100, left to right, as rows from the top."""
    levels = "_.:#" if ascii else _LEVELS

    def cell(score: int, row: int) -> str:
        steps = max(round(score / 100 * height * len(levels)), 1) - row * len(levels)
        return levels[min(steps, len(levels)) - 1] if steps > 0 else " "

    return [" ".join(cell(score, row) for score in scores) for row in reversed(range(height))]
