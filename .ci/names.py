"""Fail on a state or a trigger that the source names and no machine has.

mypy checks a state only where the device's kind is known. This covers the rest: a string that is
compared with any `state` or `shown`, or given to a method that takes a state or a trigger.
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

from machines import Shift
from machines.proof.diagrams import diagrams
from stations import list_stations, load_station
from stations.kinds import KINDS

# Some tables are built for each device, so the library's plants add to the manual's diagrams.
PLANTS = [Shift(load_station(each["name"])).plant for each in list_stations()]
TABLES = {diagram.table for diagram in diagrams()}
TABLES.update(device.table for plant in PLANTS for device in plant.devices.values())
STATES = {name for table in TABLES for pair in table.shown.items() for name in pair}
STATES.update(*(kind.states for kind in KINDS.values()))
TRIGGERS = {row.trigger for table in TABLES for row in table.rows}
TRIGGERS.update(*(kind.actions for kind in KINDS.values()))
# For each method, the names that it takes, and which of its arguments they are.
METHODS = {
    **dict.fromkeys(("among", "showing"), (STATES, slice(None))),
    **dict.fromkeys(("add", "detect"), (TRIGGERS, slice(1, 2))),
    **dict.fromkeys(
        ("choose", "delay", "fire", "obstacles", "permits", "satisfied"), (TRIGGERS, slice(1))
    ),
}


def strings(node: ast.expr) -> Iterator[str]:
    match node:
        case ast.Constant(str(text)):
            yield text
        case ast.Tuple(parts) | ast.List(parts) | ast.Set(parts):
            for part in parts:
                yield from strings(part)
        case ast.IfExp(_, either, other):
            yield from (*strings(either), *strings(other))


def unknown(source: str) -> Iterator[tuple[int, str]]:
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Compare(ast.Attribute(attr="state" | "shown"), _, given):
                known = STATES
            case ast.Call(ast.Attribute(attr=method), arguments) if method in METHODS:
                known, place = METHODS[method]
                given = arguments[place]
            case _:
                continue
        yield from ((node.lineno, s) for each in given for s in strings(each) if s not in known)


if __name__ == "__main__":
    slips = [
        f"{path}:{line}: no machine has '{name}'"
        for folder in sys.argv[1:]
        for path in sorted(Path(folder).rglob("*.py"))
        for line, name in unknown(path.read_text(encoding="utf-8"))
    ]
    sys.exit("\n".join(slips) or 0)
