"""Progress on standard error, for work that turns out to be slow."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_BAR = 30
_QUIET = 0.5  # seconds before anything is shown
_STEP = 0.25  # the part of the work between two lines, where there is no terminal


@contextmanager
def progress_bar(doing: str) -> Iterator[Callable[[float], None]]:
    """Gives a function to tell the part that is done. A terminal's line is wiped at the end."""
    began, shown, next_line = time.monotonic(), "", 0.0

    def show(part: float) -> None:
        nonlocal shown, next_line
        if time.monotonic() - began < _QUIET:
            return
        if sys.stderr.isatty():
            line = f"{doing} [{'#' * round(part * _BAR):.<{_BAR}}] {part:4.0%}"
            if line != shown:
                print(f"\r{(shown := line)}\r", end="", file=sys.stderr, flush=True)
        elif part >= next_line:
            next_line = part + _STEP
            print(f"{doing}: {part:.0%}", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if shown:
            print(f"\r{' ' * len(shown)}\r", end="", file=sys.stderr, flush=True)
