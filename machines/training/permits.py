"""Which commands a trainee may give."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from machines.shift import outside_commands
from machines.shift.words import plain_words
from stations.model import Station
from stations.units import fold


class Permits:
    """A pattern is the first words of a command, in which `*` stands for any one word."""

    def __init__(
        self, station: Station, without: Iterable[str] = (), allow: Iterable[str] = ()
    ) -> None:
        self.station = station
        self._without, self._allow = list(map(plain_words, without)), list(map(plain_words, allow))

    def objection(self, command: str) -> str:
        """Why it is switched off, or "" if it is not."""
        words = plain_words(command)
        if not words:
            return ""
        if words[0] in ("reset", "refused"):
            return f"'{words[0]}' is for scripts, and is switched off here."
        forms = list(self._forms(words))
        if any(_fits(pattern, form) for pattern in self._allow for form in forms):
            return ""
        for pattern in self._without:
            if any(_fits(pattern, form) for form in forms):
                instead = " Work the levers one by one." if pattern[0] == "route" else ""
                return f"'{' '.join(pattern)}' is switched off in this lesson.{instead}"
        if words[0] == "auto" or words[-1] == "auto":
            return "Automatic working is switched off here: the work is yours."
        if outside_commands.is_outside(self.station, words[0]):
            return "That is for the instructor: traffic and faults are not yours to command here."
        return ""

    def _forms(self, words: list[str]) -> Iterator[list[str]]:
        """A lever's move is also its devices' action."""
        yield words
        if words[0] in ("lever", "throw") and words[1:]:
            yield from ([verb, *words[1:]] for verb in ("lever", "throw"))
            for number, lever in self.station.levers.items():
                if str(number) == words[1].lstrip("0"):
                    yield from ([fold(id), *words[2:]] for id in lever.works)


def _fits(pattern: list[str], words: list[str]) -> bool:
    pairs = zip(pattern, words, strict=False)
    return len(pattern) <= len(words) and all(wanted in ("*", word) for wanted, word in pairs)
