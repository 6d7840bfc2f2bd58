"""Typed values out of JSON objects, whichever way a TS2 version wrote them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NoReturn

from stations import units
from stations.errors import printable
from stations.importers.source_file import refuse

_LARGEST = 1e8


class JsonObject:
    """One JSON object. A missing or null value gives the default; a wrong one is refused."""

    def __init__(self, value: object, file: str, what: str) -> None:
        self.file, self.what = file, what
        if not isinstance(value, dict):
            refuse(file, f"{what} should be a JSON object")
        self.values: dict[str, object] = value

    def wrong(self, key: str, wanted: str) -> NoReturn:
        found = repr(self.values.get(key))[:40]
        refuse(self.file, f"{self.what}: '{key[:40]}' should be {wanted}, and is {found}")

    def text(self, key: str) -> str:
        value = self.values.get(key)
        if isinstance(value, list | dict):
            self.wrong(key, "text")
        return "" if value is None else tidy(str(value))

    def number(self, key: str, default: float = 0.0) -> float:
        try:
            value = float(self.text(key) or default)
        except ValueError:
            self.wrong(key, "a number")
        if not abs(value) < _LARGEST:
            self.wrong(key, f"a number below {_LARGEST:,.0f}")
        return value

    def flag(self, key: str) -> bool:
        return self.text(key).lower() not in ("", "0", "0.0", "false")

    def time(self, key: str) -> int | None:
        try:
            return units.time_of_day(text) if (text := self.text(key)) else None
        except ValueError:
            self.wrong(key, "a time such as 06:30:00")

    def part(self, key: str) -> JsonObject:
        return JsonObject(self.values.get(key) or {}, self.file, f"'{key}' of {self.what}")

    def each(self, key: str, noun: str, most: int) -> Iterator[tuple[str, JsonObject]]:
        """The objects under a key, by id; or by position, if they are in a list."""
        value = self.values.get(key) or {}
        if not isinstance(value, dict | list):
            self.wrong(key, "an object or a list")
        if len(value) > most:
            refuse(self.file, f"{self.what} has more than {most:,} {key}")
        for id, item in value.items() if isinstance(value, dict) else enumerate(value):
            name = tidy(str(id))
            yield name, JsonObject(item, self.file, f"{noun} {name}")


def tidy(text: str) -> str:
    return printable(" ".join(text[:1000].split()))
