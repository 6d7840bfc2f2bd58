"""The shapes that values in a file may take. A schema is a tree of these."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, Self, TypeVar, cast

from stations import units
from stations.conditions import Condition, Group, Test, parse_condition
from stations.errors import InputError, Place, Problem, SheetPlace, listing, printable, suggest
from stations.reading.document import Value

FORMAT = 1
_NAMES_A_WORD = re.compile(r"(?:\S+ )?'\w[^']*'.*")  # with the word before it, and all after

T = TypeVar("T")
K = TypeVar("K")


class UnknownIdError(ValueError):
    pass


@dataclass
class Reading:
    """One pass over a file: the problems so far, and the ids that it may refer to."""

    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    # The text of each other file that it names.
    files: dict[Path, str] = field(default_factory=dict)
    ids: dict[str, str] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    states: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # A drawing with errors may have lost names, so an id that is not found may yet be right.
    names_in_doubt: bool = False

    def report_unknown(self, place: Place, cause: str, fix: str = "") -> None:
        if not self.names_in_doubt:
            self.report(place, cause, fix)

    def report(self, place: Place, cause: str, fix: str = "") -> None:
        self.problems.append(Problem(place, cause, fix))

    def stop_if_wrong(self) -> None:
        if self.problems:
            raise InputError(_merged(self.problems))


def _merged(problems: list[Problem]) -> Iterator[Problem]:
    """A wrong word that is written many times is one problem."""
    alike: dict[object, list[Problem]] = {}
    for each in sorted(set(problems)):
        word = _NAMES_A_WORD.search(each.cause)
        key = (each.place.file, word[0], each.fix) if word else each
        alike.setdefault(key, []).append(each)
    for first, *others in alike.values():
        lines = list(
            dict.fromkeys(
                str(each.place.line) for each in others if each.place.line != first.place.line
            )
        )
        where = "in row" if isinstance(first.place, SheetPlace) else "on line"
        plural = "s" if lines[1:] else ""
        also = f" The same holds {where}{plural} {listing(lines)}." if lines else ""
        yield Problem(first.place, first.cause, (first.fix + also).strip())


# These are not dataclasses, each of which would cost every start half a millisecond.
class FieldType(Generic[T]):
    """After a problem, `read` gives the default, so that the rest of the file is still checked."""

    def __init__(self, *, default: Any = None, required: bool = False) -> None:
        self.default, self.required = default, required

    def read(self, value: Value, reading: Reading) -> T | Any:
        if value.shape != "text":
            fix = "Put quotes round text that holds ': ' or brackets."
            reading.report(value.place, f"expected one value, found a {value.shape}", fix)
            return self.default
        try:
            return self.convert(value.text.strip(), reading)
        except ValueError as error:
            report = reading.report_unknown if isinstance(error, UnknownIdError) else reading.report
            report(value.place, *map(str, error.args[:2]))
            return self.default

    def convert(self, text: str, reading: Reading) -> T:
        raise NotImplementedError


class Text(FieldType[str]):
    """Any text, on one line."""

    def convert(self, text: str, reading: Reading) -> str:
        return printable(" ".join(text.split()))


class Raw(FieldType[Value]):
    """Left as a `Value`, for a reader that needs places."""

    def read(self, value: Value, reading: Reading) -> Value:
        return value


class Quantity(FieldType[T]):
    def __init__(self, parse: Callable[[str], T], **common: Any) -> None:
        super().__init__(**common)
        self.parse = parse

    def convert(self, text: str, reading: Reading) -> T:
        return self.parse(text)


class Duration(Quantity[int]):
    def __init__(self, default: str | None = None) -> None:
        super().__init__(units.duration, default=default and units.duration(default))


class Length(Quantity[float]):
    def __init__(self, default: str | None = None) -> None:
        super().__init__(units.length, default=default and units.length(default))

    def read(self, value: Value, reading: Reading) -> float | Any:
        if doubt := units.ambiguity(value.text.strip()):
            cause, fix = doubt
            if "," in value.text:
                reading.report(value.place, cause, fix)
                return self.default
            metres = units.show_length(units.length(value.text.strip()))
            reading.warnings.append(Problem(value.place, f"{cause}, and is read as {metres}", fix))
        return super().read(value, reading)


class Speed(Quantity[float]):
    def __init__(self, default: str | None = None) -> None:
        super().__init__(units.speed, default=default and units.speed(default))


class Number(FieldType[int]):
    def __init__(self, least: int = 0, **common: Any) -> None:
        super().__init__(**common)
        self.least = least

    def convert(self, text: str, reading: Reading) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 20 and int(text) >= self.least):
            raise ValueError(f"'{text}' is not a whole number from {self.least} up")
        return int(text)


class Flag(FieldType[bool]):
    def __init__(self, *, default: Any = False, **common: Any) -> None:
        super().__init__(default=default, **common)

    def convert(self, text: str, reading: Reading) -> bool:
        if text.lower() not in ("yes", "true", "on", "no", "false", "off"):
            raise ValueError(f"'{text}' is neither yes nor no")
        return text.lower() in ("yes", "true", "on")


class OneOf(FieldType[str]):
    def __init__(self, choices: tuple[str, ...], **common: Any) -> None:
        super().__init__(**common)
        self.choices = choices

    def convert(self, text: str, reading: Reading) -> str:
        if text.lower() not in self.choices:
            raise ValueError(f"'{text}' is not known here", suggest(text, self.choices))
        return text.lower()


class Ref(FieldType[str]):
    """The id of something in the station: of one of these kinds, or of any if none is given."""

    def __init__(self, kinds: tuple[str, ...] = (), **common: Any) -> None:
        super().__init__(**common)
        self.kinds = kinds

    def convert(self, text: str, reading: Reading) -> str:
        found = reading.ids.get(units.fold(text))
        if found is not None and (not self.kinds or reading.kinds[found] in self.kinds):
            return found
        fitting = [id for id, kind in reading.kinds.items() if not self.kinds or kind in self.kinds]
        wanted = " or ".join(self.kinds[:3]) or "device"
        if found is None:
            raise UnknownIdError(f"there is no {wanted} '{text}'", suggest(text, fitting))
        cause = f"'{found}' is a {reading.kinds[found]}, and a {wanted} is needed here"
        raise ValueError(cause, suggest(text, fitting))


class When(FieldType[Condition]):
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


class ListOf(FieldType[tuple[T, ...]]):
    """A list; one item may stand alone."""

    def __init__(self, item: FieldType[T], *, default: Any = (), **common: Any) -> None:
        super().__init__(default=default, **common)
        self.item = item

    def read(self, value: Value, reading: Reading) -> tuple[T, ...]:
        items = value.items if value.shape == "list" else [] if value.empty else [value]
        found = (self.item.read(item, reading) for item in items)
        return tuple(item for item in found if item is not None)


class MapOf(FieldType[dict[K, T]]):
    def __init__(self, key: FieldType[K], item: FieldType[T], **common: Any) -> None:
        super().__init__(default={}, **common)
        self.key, self.item = key, item

    def read(self, value: Value, reading: Reading) -> dict[K, T]:
        found = (
            (self.key.read(key, reading), self.item.read(item, reading))
            for key, item in entries(value, reading)
        )
        return {key: item for key, item in found if key is not None and item is not None}


@Mapping.register
class Options:
    """A mapping in a file, as typed fields. Each is declared with `option` or `optional`.

    The reader, the defaults and the JSON Schema all follow from those declarations.
    """

    fields: ClassVar[dict[str, FieldType[Any]]] = {}
    _attributes: ClassVar[dict[str, str]] = {}
    _records: ClassVar[dict[str, Record[Any]]] = {}
    _required: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        cls.fields, cls._attributes = dict(cls.fields), dict(cls._attributes)
        cls._records = dict(cls._records)
        for attribute, value in list(vars(cls).items()):
            if isinstance(value, _Declared):
                key = value.key or attribute.replace("_", "-")
                cls.fields[key], cls._attributes[key] = value.field, attribute
                setattr(cls, attribute, value.field.default)
                if isinstance(value.field, Record) and not value.optional:
                    cls._records[key] = value.field
        cls._required = tuple(key for key, part in cls.fields.items() if part.required)

    def __init__(self, place: Place) -> None:
        self.place = place
        # Where each key that the file gives has its value.
        self.written: dict[str, Place] = {}
        for key, record in self._records.items():
            setattr(self, self._attributes[key], record.blank(place))

    def place_of(self, key: str) -> Place:
        return self.written.get(key, self.place)

    def named_ids(self) -> Iterator[str]:
        """The ids that its options name: alone, in a list, or as the values of a mapping."""
        for key in self.written:
            part, value = self.fields[key], getattr(self, self._attributes[key])
            if isinstance(part, Ref) and value:
                yield value
            elif isinstance(part, ListOf | MapOf) and isinstance(part.item, Ref):
                yield from value.values() if isinstance(part, MapOf) else value

    def read(self, values: Iterable[Value], reading: Reading) -> Self:
        """Take in several mappings as one; a later key replaces an earlier."""
        for value in values:
            for key, item in entries(value, reading):
                name = key.text.lower().replace("_", "-")
                if name in self.fields:
                    setattr(self, self._attributes[name], self.fields[name].read(item, reading))
                    self.written[name] = item.place
                else:
                    fix = suggest(name, self.fields)
                    reading.report(key.place, f"unknown key '{key.text}'", fix)
        for name in self._required:
            if name not in self.written:
                reading.report(self.place, f"'{name}' is missing", f"Add '{name}: ...'.")
        return self

    def scale_defaults(self, factor: float) -> None:
        """Multiply each length and speed that the file does not give."""
        for key, part in self.fields.items():
            if isinstance(part, Length | Speed) and part.default and key not in self.written:
                setattr(self, self._attributes[key], part.default * factor)

    def value_of(self, key: str) -> object:
        """A value by its key in the file, for code that treats several keys alike."""
        return getattr(self, self._attributes[key]) if key in self.fields else vars(self)[key]

    # Programs that use the public API read options as a mapping. The type checker is not
    # shown this, so that our own code has to use the typed fields.
    if not TYPE_CHECKING:
        __getitem__ = value_of
        get, keys, values, items = Mapping.get, Mapping.keys, Mapping.values, Mapping.items

        def __iter__(self):
            return iter(self.fields)

        def __len__(self):
            return len(self.fields)


R = TypeVar("R", bound=Options)


class _Declared(NamedTuple):
    field: FieldType[Any]
    key: str
    optional: bool = False


def option(field: FieldType[T], key: str = "") -> T:
    """Declare a field that has a default or is required. `key` is for a Python keyword."""
    if field.default is None and not field.required and not isinstance(field, Record):
        raise TypeError("a field with no default is declared with optional()")
    return cast(T, _Declared(field, key))


def optional(field: FieldType[T], key: str = "") -> T | None:
    """Declare a field that is None unless the file gives it."""
    return cast(T, _Declared(field, key, optional=True))


class Record(FieldType[R]):
    """A mapping with fixed keys, read into a subclass of `Options`."""

    def __init__(self, options: type[R]) -> None:
        super().__init__()
        self.options, self.fields = options, options.fields

    def blank(self, place: Place) -> R:
        return self.options(place)

    def read(self, value: Value, reading: Reading) -> R:
        return self.options(value.place).read([value], reading)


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
