"""A timetable in a CSV file, as spreadsheets save it, turned into the entries of a station file."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import islice
from pathlib import Path

from stations import limits, units
from stations.errors import InputError, Place, Problem, SheetPlace
from stations.reading.document import Value, parse_document, read_text
from stations.reading.fields import Duration, ListOf, Quantity, Reading
from stations.timetable import Service

_SEPARATORS = ",;\t|"
_HEADER_WITHIN = 100  # rows
_HEADING = re.compile(r"(.*?)(?: *[(\[]([^()\[\]]*)[)\]])?:?", re.DOTALL)
_BETWEEN_ITEMS = re.compile(r"(?:[\s,;/|]|\b(?:or|and)\b)+", re.IGNORECASE)
_INTERVAL = re.compile(r"(\d+):(\d\d)(?::(\d\d))?")
# A spreadsheet counts days from here, and may write that date before a bare time.
_DAY_ZERO = re.compile(r"^(?:1899-12-3[01]|1900-01-00)[ T](?=\d)")
_NO_VALUE = ("", "-", "\u2013", "\u2014")


def read_spreadsheet(name: Value, folder: Path, reading: Reading) -> Value:
    """The entries of the file that `name` gives. Every value has its row and column as a place."""
    path = folder / name.text.strip()
    entries = _value("list", name.place)
    try:
        if not _is_file(path):
            fix = "Name a CSV file beside the station, or list the entries here."
            raise InputError([Problem(name.place, f"there is no file '{name.text}'", fix)])
        if path.suffix.lower() in (".xlsx", ".xls", ".ods", ".numbers"):
            raise InputError([Problem(name.place, "this is a workbook", "Save it as CSV.")])
        text = reading.files[path] = read_text(path)
        entries.items += _entries(text, str(path), reading)
    except InputError as error:
        reading.problems += error.problems
    return entries


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def _value(shape: str, place: Place, text: str = "") -> Value:
    return Value(shape, place.file, place.line, place.column, text, [], in_sheet=True)


def _rows(text: str, separator: str, file: str) -> Iterator[tuple[int, list[str]]]:
    """Numbered as a spreadsheet shows them, where a cell of several lines is still one row."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = count = 0
    try:
        for number, row in enumerate(reader, 1):
            if (count := count + len(row) + 1) > limits.VALUES:
                cause = f"the file holds more than {limits.VALUES:,} values"
                raise InputError([Problem(SheetPlace(file, number, 1), cause)])
            yield number, list(map(_plain, row))
    except csv.Error as error:
        place = SheetPlace(file, number + 1, 1)
        raise InputError([Problem(place, f"not valid CSV: {error}", "Check its quotes.")]) from None


def _plain(cell: str) -> str:
    """Less the marks with which people make a spreadsheet take `+4m` or `0830` as text."""
    text = " ".join(cell.replace("\u200b", "").replace("\ufeff", "").split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def _heading(cell: str) -> tuple[str, str]:
    """Its key, and the unit that it gives in brackets, as `Length (m)` does."""
    match = _HEADING.fullmatch(cell.lower())
    assert match
    return match[1], match[2] if match[2] in units.UNITS else ""


def _find_header(text: str, file: str) -> tuple[str, int]:
    """The separator and the row that give the most keys."""
    best = 1, "", 0
    for separator in _SEPARATORS:
        try:
            for number, row in islice(_rows(text, separator, file), _HEADER_WITHIN):
                keys = len({_heading(cell)[0] for cell in row} & set(Service.fields))
                best = (keys, separator, number) if keys > best[0] else best
        except InputError:
            continue
    if not best[1]:
        fix = "Start with a row of headings, such as: at, train, from, to"
        raise InputError([Problem(Place(file), "no row names the columns", fix)])
    return best[1:]


def _columns(header: list[str], place: Place, reading: Reading) -> dict[int, tuple[str, str]]:
    """The key and unit of each column that is read."""
    found: dict[int, tuple[str, str]] = {}
    problems = []
    for index, cell in enumerate(header):
        (key, unit), spot = _heading(cell), SheetPlace(place.file, place.line, index + 1)
        if any(key == other for other, _ in found.values()):
            problems.append(Problem(spot, f"a second column is headed '{cell}'", "Keep one."))
        elif key in Service.fields:
            found[index] = key, unit
        elif not key or key.startswith(("note", "remark", "comment")):
            continue
        elif close := get_close_matches(key[:80], Service.fields, n=1, cutoff=0.72):
            problems.append(
                Problem(spot, f"unknown column '{cell}'", f"Did you mean '{close[0]}'?")
            )
        else:
            fix = "Head it with a key of an entry, or with 'notes'."
            reading.warnings.append(Problem(spot, f"column '{cell}' is not read", fix))
    keys = {key for key, _ in found.values()}
    for needed in ({"at"}, {"from"}, {"train", "vessel"}) if not problems else ():
        if not needed & keys:
            problems.append(Problem(place, f"no column is headed '{min(needed)}'", "Add one."))
    if problems:
        raise InputError(problems)
    return found


def _entries(text: str, file: str, reading: Reading) -> Iterator[Value]:
    separator, first = _find_header(text, file)
    rows = islice(_rows(text, separator, file), first - 1, None)
    _, header = next(rows)
    columns = _columns(header, SheetPlace(file, first, 1), reading)
    for number, row in rows:
        filled = {index: cell for index, cell in enumerate(row) if cell not in _NO_VALUE}
        if not filled.keys() & columns.keys() or row == header or row[0].startswith("#"):
            continue
        entry = _value("mapping", SheetPlace(file, number, min(columns) + 1))
        only, *others = filled.values()
        if not others and not only[0].isdigit():
            cause, fix = f"the row '{only}' is not read", "Start a comment with '#'."
            reading.warnings.append(Problem(entry.place, cause, fix))
            continue
        problems = len(reading.problems)
        for index, cell in filled.items():
            place = SheetPlace(file, number, index + 1)
            if index in columns:
                key, unit = columns[index]
                entry.items += _value("text", place, key), _cell(cell, key, unit, place, reading)
            elif index > min(columns) and not "".join(header[index : index + 1]):
                fix = f"Put quotes round a cell that holds '{separator}'."
                reading.report(place, f"'{cell}' stands under no heading", fix)
        for index, (key, _) in columns.items():
            if index not in filled and Service.fields[key].required:
                reading.report(SheetPlace(file, number, index + 1), f"'{key}' is empty")
        if len(reading.problems) == problems:
            yield entry


def _cell(text: str, key: str, unit: str, place: Place, reading: Reading) -> Value:
    field, text = Service.fields[key], _DAY_ZERO.sub("", text)
    if key == "moves":
        return _moves(text, place, reading)
    if isinstance(field, ListOf):
        found = _value("list", place)
        found.items += (_value("text", place, w) for w in _BETWEEN_ITEMS.split(text) if w)
        return found
    if isinstance(field, Duration) and (clock := _INTERVAL.fullmatch(text)):
        text = "{}h{}m{}s".format(*clock.groups("0"))
    elif isinstance(field, Quantity) and field.parse is not units.clock_time:
        text = text + unit if text[-1].isdigit() else text
        if problem := units.ambiguity(text):
            reading.report(place, *problem)
        text = text.replace(",", ".")
    return _value("text", place, text)


def _moves(text: str, place: Place, reading: Reading) -> Value:
    """The cell holds what the key would in a station file. Its outer brackets may be left off."""

    def moved(value: Value) -> Value:
        found = _value(value.shape, place, value.text)
        found.items += map(moved, value.items)
        return found

    try:
        return moved(parse_document(text if text[0] == "[" else f"[{text}]", place.file))
    except InputError:
        reading.report(place, "these moves cannot be read", "Write: {to: P1}, {shunt: Neck}")
        return _value("list", place)


def with_entries(text: str, document: Value, entries: Value) -> str:
    """A station file's text with the entries in place of the CSV file's name.

    That text stands alone, so a recording or a running shift never needs the CSV file again.
    """
    keys = [key for key, _ in document.pairs()]
    key = next(key for key in keys if key.text.lower() == "timetable")
    lines, indent = text.split("\n"), " " * (key.column - 1)
    end = next((other.line - 1 for other in keys if other.line > key.line), len(lines))
    written = [f"{indent}timetable:", *(f"{indent}  - {_flow(each)}" for each in entries.items)]
    return "\n".join((*lines[: key.line - 1], *written, *(lines[end:] or [""])))


def _flow(value: Value) -> str:
    if value.shape == "list":
        return f"[{', '.join(map(_flow, value.items))}]"
    if value.shape == "mapping":
        return "{" + ", ".join(f"{_flow(key)}: {_flow(item)}" for key, item in value.pairs()) + "}"
    plain = re.fullmatch(r"[\w+][\w.+-]*", value.text)
    return value.text if plain else json.dumps(value.text, ensure_ascii=False)
