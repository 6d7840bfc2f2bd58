"""The shapes that values in a file may take. A schema is a tree of these."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from stations import units
from stations.conditions import Condition, Group, Test, parse_condition
from stations.errors import InputError, Place, Problem, printable, suggest
from stations.reading.document import Value

FORMAT = 1


@dataclass
class Reading:
    """One pass over a file: the problems so far, and the ids that it may refer to."""

    problems: list[Problem] = field(default_factory=list)
    ids: dict[str, str] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    states: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def report(self, place: Place, cause: str, fix: str = "") -> None:
        self.problems.append(Problem(place, cause, fix))

    def stop_if_wrong(self) -> None:
        if self.problems:
            raise InputError(self.problems)


@dataclass(frozen=True, kw_only=True)
class Field:
    """After a problem, `read` gives the default, so that the rest of the file is still checked."""

    default: Any = None
    required: bool = False

    def read(self, value: Value, reading: Reading) -> Any:
        if value.shape != "text":
            fix = "Put quotes round text that holds ': ' or brackets."
            reading.report(value.place, f"expected one value, found a {value.shape}", fix)
            return self.default
        try:
            return self.convert(value.text.strip(), reading)
        except ValueError as error:
            reading.report(value.place, *map(str, error.args[:2]))
            return self.default

    def convert(self, text: str, reading: Reading) -> Any:
        return printable(" ".join(text.split()))


class Text(Field):
    """Any text, on one line."""


class Raw(Field):
    """Left as a `Value`, for a reader that needs places."""

    def read(self, value: Value, reading: Reading) -> Value:
        return value


@dataclass(frozen=True)
class Quantity(Field):
    parse: Callable[[str], float]

    def convert(self, text: str, reading: Reading) -> float:
        return self.parse(text)


def duration(default: str | None = None) -> Quantity:
    return Quantity(units.duration, default=default and units.duration(default))


def length(default: str | None = None) -> Quantity:
    return Quantity(units.length, default=default and units.length(default))


def speed(default: str | None = None) -> Quantity:
    return Quantity(units.speed, default=default and units.speed(default))


@dataclass(frozen=True)
class Number(Field):
    least: int = 0

    def convert(self, text: str, reading: Reading) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 20 and int(text) >= self.least):
            raise ValueError(f"'{text}' is not a whole number from {self.least} up")
        return int(text)


@dataclass(frozen=True, kw_only=True)
class Flag(Field):
    default: Any = False

    def convert(self, text: str, reading: Reading) -> bool:
        if text.lower() not in ("yes", "true", "on", "no", "false", "off"):
            raise ValueError(f"'{text}' is neither yes nor no")
        return text.lower() in ("yes", "true", "on")


@dataclass(frozen=True)
class Choice(Field):
    choices: tuple[str, ...]

    def convert(self, text: str, reading: Reading) -> str:
        if text.lower() not in self.choices:
            raise ValueError(f"'{text}' is not known here", suggest(text, self.choices))
        return text.lower()


@dataclass(frozen=True)
class Ref(Field):
    """The id of something in the station: of one of these kinds, or of any if none is given."""

    kinds: tuple[str, ...] = ()

    def convert(self, text: str, reading: Reading) -> str:
        found = reading.ids.get(units.fold(text))
        if found is not None and (not self.kinds or reading.kinds[found] in self.kinds):
            return found
        fitting = [id for id, kind in reading.kinds.items() if not self.kinds or kind in self.kinds]
        wanted = " or ".join(self.kinds[:3]) or "device"
        if found is None:
            raise ValueError(f"there is no {wanted} '{text}'", suggest(text, fitting))
        cause = f"'{found}' is a {reading.kinds[found]}, and a {wanted} is needed here"
        raise ValueError(cause, suggest(text, fitting))


class When(Field):
    """A condition over the station's devices."""

    def convert(self, text: str, reading: Reading) -> Condition:
        return self._resolve(parse_condition(text), reading)

    def _resolve(self, condition: Condition, reading: Reading) -> Condition:
        if isinstance(condition, Group):
            return Group(condition.word, tuple(self._resolve(p, reading) for p in condition.parts))
        id = Ref().convert(condition.id, reading)
        states = reading.states.get(id, ())
        if condition.state not in states:
            raise ValueError(f"{id} is never '{condition.state}'", suggest(condition.state, states))
        return Test(id, condition.state, condition.wanted)


@dataclass(frozen=True)
class ListOf(Field):
    """A list; one item may stand alone."""

    item: Field
    default: Any = field(default=(), kw_only=True)

    def read(self, value: Value, reading: Reading) -> tuple[Any, ...]:
        items = value.items if value.shape == "list" else [] if value.empty else [value]
        found = (self.item.read(item, reading) for item in items)
        return tuple(item for item in found if item is not None)


@dataclass(frozen=True)
class MapOf(Field):
    key: Field
    item: Field
    default: Any = field(default_factory=dict, kw_only=True)

    def read(self, value: Value, reading: Reading) -> dict[Any, Any]:
        found = (
            (self.key.read(key, reading), self.item.read(item, reading))
            for key, item in entries(value, reading)
        )
        return {key: item for key, item in found if key is not None and item is not None}


class Options(dict[str, Any]):
    """A record's values with defaults filled in, and the places of those that were written."""

    def __init__(self, values: Mapping[str, Any], place: Place) -> None:
        super().__init__(values)
        self.place = place
        self.written: dict[str, Place] = {}

    def place_of(self, key: str) -> Place:
        return self.written.get(key, self.place)


@dataclass(frozen=True)
class Record(Field):
    fields: Mapping[str, Field]

    def blank(self, place: Place) -> Options:
        defaults = {
            key: part.blank(place) if isinstance(part, Record) else part.default
            for key, part in self.fields.items()
        }
        return Options(defaults, place)

    def read(self, value: Value, reading: Reading) -> Options:
        return self.merge([value], value.place, reading)

    def merge(self, values: Iterable[Value], place: Place, reading: Reading) -> Options:
        """Read several mappings as one; a later key replaces an earlier."""
        options = self.blank(place)
        for value in values:
            for key, item in entries(value, reading):
                name = key.text.lower().replace("_", "-")
                if name in self.fields:
                    options[name] = self.fields[name].read(item, reading)
                    options.written[name] = item.place
                else:
                    fix = suggest(name, self.fields)
                    reading.report(key.place, f"unknown key '{key.text}'", fix)
        for name, part in self.fields.items():
            if part.required and name not in options.written:
                reading.report(place, f"'{name}' is missing", f"Add '{name}: ...'.")
        return options


def entries(value: Value, reading: Reading) -> list[tuple[Value, Value]]:
    """A mapping's pairs, reporting any other shape and any key given twice."""
    if value.shape != "mapping" and not value.empty:
        reading.report(value.place, "expected keys and values here", "Write 'key: value'.")
    seen: dict[str, Value] = {}
    pairs = []
    for key, item in value.pairs():
        first = seen.setdefault(units.fold(key.text), key)
        if key.shape != "text":
            reading.report(key.place, f"a key cannot be a {key.shape}")
        elif first is not key:
            cause = f"duplicate key '{key.text}', first given on line {first.line}"
            reading.report(key.place, cause, "Keep one of them.")
        else:
            pairs.append((key, item))
    return pairs


def require_format(document: Value) -> None:
    """Stop at once on a file that is not ours or is newer: its other errors would mislead."""
    value = document.get("format")
    text = "" if value is None else value.text.strip()
    if document.shape != "mapping":
        problem = Problem(document.place, "expected keys and values", "Start with 'format: 1'.")
    elif value is None:
        problem = Problem(document.place, "'format' is missing", f"Add 'format: {FORMAT}'.")
    elif text in (str(FORMAT), f"{FORMAT}.0"):
        return
    elif text.isascii() and text.isdigit() and text.strip("0") and not text.startswith("0"):
        cause = f"format {text[:20]} is newer than this version reads (format {FORMAT})"
        problem = Problem(value.place, cause, "Upgrade Leverframe.")
    else:
        problem = Problem(value.place, f"'{text}' is not a format", f"Write 'format: {FORMAT}'.")
    raise InputError([problem])
