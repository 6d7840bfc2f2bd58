"""What every sheet is: a table for people, and the same facts as data for programs."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from machines.logic.clock import Clock
from machines.routes.assembly import assemble
from machines.routes.interlocking import Interlocking
from stations.model import Station

Cells = tuple[str, ...]
Record = dict[str, Any]


@dataclass
class StationSheet:
    """`groups` holds the rows, with those that belong together in one list. `empty` is said in
    place of a table with no rows. `csv` is given where it differs from the rows."""

    title: str
    headings: Cells
    empty: str
    groups: list[list[Cells]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    csv: list[Cells] | None = None

    def csv_rows(self) -> list[Cells]:
        return self.csv or [self.headings, *(row for group in self.groups for row in group)]


def plant_of(station: Station) -> Interlocking:
    plant = assemble(station, Clock())
    plant.start()
    return plant


def with_source(record: Record, source_id: str | None) -> Record:
    return record if source_id is None else {**record, "source_id": source_id}


def route_names(station: Station, ids: Iterable[str], anyway: Iterable[str] = ()) -> str:
    """`A-*` stands for several routes from A, where every route from A is in `ids` or `anyway`."""
    by_entry: dict[str, list[str]] = {}
    for id in ids:
        by_entry.setdefault(station.routes[id].entry, []).append(id)
    others, names = set(anyway), list[str]()
    for entry, listed in by_entry.items():
        whole = all(row.id in others or row.id in listed for row in station.routes_from[entry])
        names += [f"{entry}-*"] if whole and listed[1:] else listed
    return " ".join(names)
