"""Conditions as authors write them: `span is seated and (A is stop or key is not in)`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from stations.limits import NESTING


@dataclass(frozen=True)
class Test:
    id: str
    state: str
    wanted: bool = True

    def __str__(self) -> str:
        return f"{self.id} is {'' if self.wanted else 'not '}{self.state}"


@dataclass(frozen=True)
class Group:
    """Parts joined by `and` or `or`. An empty `and` always holds."""

    word: str
    parts: tuple[Condition, ...]

    def __str__(self) -> str:
        parts = (f"({part})" if isinstance(part, Group) else str(part) for part in self.parts)
        return f" {self.word} ".join(parts) or "always"


Condition = Test | Group
ALWAYS = Group("and", ())


def tests(condition: Condition) -> Iterator[Test]:
    if isinstance(condition, Test):
        yield condition
    else:
        for part in condition.parts:
            yield from tests(part)


def parse_condition(text: str) -> Condition:
    """Raises ValueError. Ids are left as typed, for the caller to look up."""
    words = re.findall(r"[()]|[^\s()]+", text)[::-1]
    if len(words) == 1 and words[0].lower() in ("always", "otherwise"):
        return ALWAYS
    condition = _group(words, "or", 0)
    if words:
        raise ValueError(f"expected 'and' or 'or' before '{words[-1]}'")
    return condition


def _take(words: list[str], word: str) -> bool:
    found = bool(words) and words[-1].lower() == word
    if found:
        words.pop()
    return found


def _group(words: list[str], word: str, depth: int) -> Condition:
    parts: list[Condition] = []
    while not parts or _take(words, word):
        parts.append(_group(words, "and", depth) if word == "or" else _test(words, depth))
    return parts[0] if len(parts) == 1 else Group(word, tuple(parts))


def _test(words: list[str], depth: int) -> Condition:
    if _take(words, "("):
        if depth >= NESTING:
            raise ValueError(f"brackets are nested more than {NESTING} deep")
        inner = _group(words, "or", depth + 1)
        if not _take(words, ")"):
            raise ValueError("a bracket is not closed")
        return inner
    name = words.pop() if words else ""
    while words and words[-1].lower() not in ("is", "and", "or", "(", ")"):
        name += f" {words.pop()}"  # A train's name may hold spaces.
    if _take(words, "is"):
        wanted = not _take(words, "not")
        if words:
            return Test(name.strip("\"'"), words.pop().lower(), wanted)
    raise ValueError("a condition reads 'ID is STATE' or 'ID is not STATE', joined by 'and'")
