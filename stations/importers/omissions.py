"""What an import could not carry over."""

from __future__ import annotations

from collections.abc import Iterable


class Omissions:
    """Each kind is told once, with the first few things that it concerns."""

    def __init__(self) -> None:
        self._found: dict[str, dict[str, None]] = {}

    def add(self, what: str, *names: str) -> None:
        if names:
            self._found.setdefault(what, {}).update(dict.fromkeys(names))

    def notes(self) -> list[str]:
        return [f"{what}: {some(names)}." for what, names in self._found.items()]


def some(names: Iterable[str], most: int = 6) -> str:
    every = list(names)
    rest = f" and {len(every) - most} more" if len(every) > most else ""
    return ", ".join(every[:most]) + rest
