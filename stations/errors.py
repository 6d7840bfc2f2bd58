"""What is wrong with a file, and where."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

MOST_SHOWN = 100


@dataclass(frozen=True)
class Place:
    """Line and column count from 1; 0 means the file as a whole."""

    file: str
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}" if self.line else self.file

    def __lt__(self, other: Place) -> bool:
        return (self.file, self.line, self.column) < (other.file, other.line, other.column)


class SheetPlace(Place):
    """A cell of a spreadsheet: `line` is its row."""

    def __str__(self) -> str:
        letters, left = "", self.column
        while left:
            left, index = divmod(left - 1, 26)
            letters = chr(ord("A") + index) + letters
        return f"{self.file}: row {self.line}, column {self.column} ({letters})"


@dataclass(frozen=True, order=True)
class Problem:
    place: Place
    cause: str
    fix: str = ""

    def __str__(self) -> str:
        return printable(f"{self.place}: {self.cause}.{' ' + self.fix if self.fix else ''}")


class InputError(Exception):
    """A station, scenario or lesson cannot be used. It carries every problem found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(sorted(set(problems)))
        lines = [str(problem) for problem in self.problems[:MOST_SHOWN]]
        if len(self.problems) > MOST_SHOWN:
            lines.append(f"... and {len(self.problems) - MOST_SHOWN} more.")
        super().__init__("\n".join(lines))


def printable(text: str) -> str:
    """Text that cannot steer a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else "?" for c in text)


def listing(names: list[str], most: int = 5) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")


def suggest(word: str, choices: Iterable[str]) -> str:
    """The likely fix for a word that is not among the choices."""
    known = {choice.casefold(): choice for choice in choices}
    if close := get_close_matches(word.casefold()[:80], known, n=1):
        return f"Did you mean '{known[close[0]]}'?"
    if not known:
        return ""
    names = list(known.values())
    return f"Choose from: {', '.join(names[:16])}{', ...' if len(names) > 16 else ''}."
