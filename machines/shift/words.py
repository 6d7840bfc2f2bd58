"""Take a command apart, word by word. Anything wrong is `Invalid`, with a likely fix."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Collection, Iterable
from typing import TypeVar

from stations.errors import printable, suggest
from stations.kinds import ACTION_SYNONYMS
from stations.model import Station
from stations.units import UNITS, fold

T = TypeVar("T")
LONGEST_COMMAND = 2000
_SAME = {"authorize": "authorise", **ACTION_SYNONYMS}


def plain_words(text: str) -> list[str]:
    """A command's words in one spelling, to compare it with another."""
    return [_SAME.get(word, word) for word in fold(text).split()]


class Invalid(Exception):
    """The command is mistyped. The interlocking never saw it."""

    def __init__(self, cause: str, fix: str = "") -> None:
        super().__init__(printable(f"{cause}. {fix}".strip()))


class Words:
    def __init__(self, text: str, station: Station) -> None:
        if len(text) > LONGEST_COMMAND:
            raise Invalid(f"a command has at most {LONGEST_COMMAND} characters")
        self.station = station
        self._left = unicodedata.normalize("NFC", text).split()[::-1]

    def __bool__(self) -> bool:
        return bool(self._left)

    def peek(self) -> str:
        return self._left[-1].lower() if self._left else ""

    def skip(self, word: str) -> bool:
        found = self.peek() == word
        if found:
            self._left.pop()
        return found

    def take(self, what: str) -> str:
        if not self._left:
            raise Invalid(f"the command stops short: expected {what}")
        return self._left.pop()

    def name(self, what: str, before: Collection[str] | None = None) -> str:
        """A train's or a vessel's, which may hold spaces: up to one of these words, or the end."""
        name, count = self.peek_name(before), self._name_length(before)
        for _ in range(count):
            self.take(what)
        return name

    def peek_name(self, before: Collection[str] | None = None) -> str:
        return " ".join(self._left[::-1][: self._name_length(before)]).strip("\"'")

    def _name_length(self, before: Collection[str] | None) -> int:
        later = [word.lower() for word in self._left[-2::-1]]
        ends = (index for index, word in enumerate(later) if word in (before or ()))
        return 1 + next(ends, len(later) if before is None else 0)

    def rest(self) -> str:
        text, self._left = " ".join(self._left[::-1]), []
        return text

    def finish(self) -> None:
        if self._left:
            raise Invalid(f"'{self.rest()}' is left over at the end of the command")

    def choice(self, choices: Collection[str]) -> str:
        word = self.take(f"one of: {', '.join(choices)}").lower()
        if word not in choices:
            raise Invalid(f"'{word}' is not known here", suggest(word, choices))
        return word

    def quantity(self, parse: Callable[[str], T], what: str) -> T:
        """The unit may stand apart from its number, as in `120 m`."""
        text = self.take(what)
        if text[-1].isdigit() and self.peek() in UNITS:
            text += self.take(what)
        try:
            return parse(text)
        except ValueError as error:
            raise Invalid(str(error)) from None

    def id(self, what: str, kinds: Iterable[str] | None = None) -> str:
        """A device of one of these kinds; "route" counts as a kind."""
        return self.look_up(self.take(f"a {what}"), what, kinds)

    def look_up(self, name: str, what: str, kinds: Iterable[str] | None = None) -> str:
        station = self.station
        wanted = None if kinds is None else set(kinds)
        id = station.find(name)
        if id is not None and (wanted is None or station.kind_of(id) in wanted):
            return id
        ids = (*station.devices, *station.routes)
        fix = suggest(name, (i for i in ids if wanted is None or station.kind_of(i) in wanted))
        if id is None:
            raise Invalid(f"there is no {what} '{name}'", fix)
        raise Invalid(f"'{id}' is a {station.kind_of(id)}, not a {what}", fix)
