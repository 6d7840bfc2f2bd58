"""Write a station file's text, laid out as a person would lay it out."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping
from textwrap import wrap
from typing import Any

from stations.timetable import Service

Entry = dict[str, Any]
_PLAIN = re.compile(r"\w[\w./-]*( [\w./-]+)*")
_WIDTH = 100


def metres(length: float) -> str:
    return f"{max(round(length), 1)}m"


def pace(speed: float) -> str:
    return f"{max(round(speed * 3.6), 1)}km/h"


def flow(value: object) -> str:
    """On one line. A list of one is written as its only item."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{flow(k)}: {flow(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return flow(value[0]) if len(value) == 1 else f"[{', '.join(map(flow, value))}]"
    text = str(value)
    return text if _PLAIN.fullmatch(text) else json.dumps(text, ensure_ascii=False)


def comment(text: str, hanging: str = "") -> list[str]:
    return wrap(text, _WIDTH, initial_indent="# ", subsequent_indent=f"# {hanging}")


def block(key: str, entries: Mapping[str, object]) -> list[str]:
    lines = [f"  {flow(name)}: {flow(value)}" for name, value in entries.items()]
    return ["", f"{key}:", *lines] if lines else []


def drawing(rows: Iterable[str]) -> list[str]:
    return ["", "drawing: |2", *(f"  {row}".rstrip() for row in rows)]


def timetable(entries: list[Entry]) -> list[str]:
    lines = ["", "timetable:"] if entries else []
    for entry in entries:
        for number, (key, value) in enumerate(entry.items()):
            lead = "    " if number else "  - "
            if key == "moves":
                lines += [f"{lead}moves:", *(f"      - {flow(move)}" for move in value)]
            else:
                lines.append(f"{lead}{key}: {flow(value)}")
    return lines


def spreadsheet(entries: list[Entry]) -> str:
    """A timetable as CSV, with a column for each key that any entry has."""
    keys = [key for key in Service.fields if any(key in entry for entry in entries)]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(keys)
    writer.writerows([_cell(entry.get(key, "")) for key in keys] for entry in entries)
    return text.getvalue()


def _cell(value: str | list[str] | list[Entry]) -> str:
    if isinstance(value, str):
        return value
    items = ", ".join(each if isinstance(each, str) else flow(each) for each in value)
    return f"[{items}]" if value and isinstance(value[0], dict) else items
