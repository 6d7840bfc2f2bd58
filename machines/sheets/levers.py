"""The locking table: for each lever, what releases it and what it locks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from machines.logic.guards import Is
from machines.routes.frame import LOCKING_STYLES, Frame
from machines.routes.interlocking import Interlocking
from machines.routes.lever_machines import DeviceLever, SignalLever
from machines.sheets.conditions import parts
from machines.sheets.sheet import Cells, Record, StationSheet
from stations.model import Lever

_HEADINGS = (
    "Lever",
    "Works",
    "Label",
    "Position",
    "For",
    "When",
    "Released by",
    "Locks normal",
    "Locks both ways",
    "Locked by",
)
# Other levers, each with the position in which it is needed.
Standing = dict[int, str]


class Locking(NamedTuple):
    """One line of the table. The first for a position holds for all its routes, and has no `when`.

    `opposes` gives, for each signal lever, the routes for which it cannot then be pulled."""

    position: str
    routes: list[str]
    when: Standing
    needs: Standing
    both_ways: list[int]
    opposes: dict[int, list[str]]


def levers_sheet(plant: Interlocking, only: str = "") -> StationSheet:
    """`only` is a lever's number, or a device that one works."""
    station, frame = plant.station, Frame(plant, locking=True)
    sheet = StationSheet(
        "Locking table", _HEADINGS, "No lever works it." if only else "It has no levers."
    )
    sheet.notes = [
        "The first line of a position always holds, and each later one when the levers stand as it "
        "says: N is normal and R reverse. If no later line fits, the lever cannot be pulled. A "
        "lever is released by those that must be pulled first, and then locks them there. A route "
        "in brackets limits a lock to that route. Signal levers that the points already keep apart "
        "are not listed."
    ]
    if not any(isinstance(lever, SignalLever) for lever in frame.levers.values()):
        sheet.notes = ["No lever works a railway signal, so none locks another: see --works."]
    elif station.options.panel.style not in LOCKING_STYLES:
        sheet.notes.append(
            "This panel has no locking between its handles. The routes' guards forbid the same "
            "moves, until the train has passed. For the other devices, see --works."
        )
    if station.rules:
        sheet.notes.append("The station's own rules also hold levers: see the other sheets.")
    for spec in station.levers.values():
        if only in ("", str(spec.number), *spec.works):
            own = frame.levers.get(spec.number)
            lines = list(_lines(frame, own)) if isinstance(own, SignalLever) else []
            locked_by = _locked_by(own) if isinstance(own, DeviceLever) else []
            sheet.groups.append(_rows(frame, spec, lines, locked_by))
            sheet.records.append(_record(frame, spec, lines, locked_by))
    return sheet


def _locked_by(lever: DeviceLever) -> list[int]:
    guards = (lever.free(position) for position in lever.table.states)
    return sorted({int(other.id) for guard in guards for other in guard.reads()})


def _release(frame: Frame, lever: SignalLever, route: str) -> tuple[Standing, dict[int, list[str]]]:
    """Read from the lever's guard: where others must stand, and which pulls it excludes."""
    needs: Standing = {}
    opposes: dict[int, list[str]] = {}
    leaves = [part for part in parts(lever.released(route)) if isinstance(part, Is)]
    for leaf in leaves:
        if isinstance(leaf.device, DeviceLever):
            (needs[leaf.device.number],) = leaf.states
    for leaf in leaves:
        if isinstance(other := leaf.device, SignalLever):
            barred = (id for id in other.routes if other.state_for(id) not in leaf.states)
            if left := [id for id in barred if _agree(needs, frame.needs(id))]:
                opposes[other.number] = left
    return needs, opposes


def _agree(one: Mapping[int, str], other: Mapping[int, str]) -> bool:
    return all(one.get(number, at) == at for number, at in other.items())


def _lines(frame: Frame, lever: SignalLever) -> Iterator[Locking]:
    for position in dict.fromkeys(lever.routes.values()):
        routes = {
            id: _release(frame, lever, id) for id, at in lever.routes.items() if at == position
        }
        every = [needs for needs, _ in routes.values()]
        always = {n: at for n, at in every[0].items() if all(each.get(n) == at for each in every)}
        both = [n for n in every[0] if n not in always and all(n in each for each in every)]
        if len(routes) == 1:
            yield Locking(position, [*routes], {}, always, [], next(iter(routes.values()))[1])
            continue
        yield Locking(position, [*routes], {}, always, both, {})
        for id, (needs, opposes) in routes.items():
            # The levers that tell this route from the others.
            when = {n: at for n, at in needs.items() if any(e.get(n, at) != at for e in every)}
            rest = {n: at for n, at in needs.items() if n not in always and n not in when}
            yield Locking(position, [id], when, rest, [], opposes)


def _split(frame: Frame, needs: Standing) -> tuple[Standing, list[int]]:
    """Those that release it, and those that it locks normal."""
    normal = [n for n, at in needs.items() if at == frame.levers[n].table.initial]
    return {n: at for n, at in needs.items() if n not in normal}, normal


def _opposed(frame: Frame, line: Locking, always: Standing) -> Iterator[str]:
    """A lever is named alone, or with a position, if all that the points leave it is locked."""
    standing = always | line.when | line.needs
    for number, barred in line.opposes.items():
        other = frame.levers[number]
        assert isinstance(other, SignalLever)
        left = [id for id in other.routes if id not in barred and _agree(standing, frame.needs(id))]
        positions = dict.fromkeys(other.routes[id] for id in barred)
        if not left:
            yield str(number)
        elif not any(other.routes[id] in positions for id in left):
            yield f"{number}({','.join(positions)})"
        else:
            yield f"{number}({' '.join(barred)})"


def _numbers(numbers: Iterable[object]) -> str:
    return " ".join(map(str, numbers))


def _rows(frame: Frame, spec: Lever, lines: list[Locking], locked_by: list[int]) -> list[Cells]:
    names = (str(spec.number), " ".join(spec.works) or "spare", spec.label)
    rows: list[Cells] = []
    always: dict[str, Standing] = {}
    for line in lines:
        first = line.position not in always
        always.setdefault(line.position, line.needs)
        released_by, normal = _split(frame, line.needs)
        when = (
            f"{n}{at[0].upper()}" if at in ("normal", "reverse") else f"{n}:{at}"
            for n, at in line.when.items()
        )
        rows.append(
            (
                *(names if not rows else (names[0], "", "")),
                line.position,
                "any" if first and line.routes[1:] else line.routes[0],
                " ".join(when),
                _numbers(released_by),
                _numbers([*normal, *_opposed(frame, line, always[line.position])]),
                _numbers(line.both_ways),
                "",
            )
        )
    return rows or [(*names, *[""] * 6, _numbers(locked_by))]


def _record(frame: Frame, spec: Lever, lines: list[Locking], locked_by: list[int]) -> Record:
    locking = []
    for line in lines:
        released_by, normal = _split(frame, line.needs)
        locking.append(
            {
                "position": line.position,
                "routes": line.routes,
                "when": line.when,
                "released_by": released_by,
                "locks_normal": sorted([*normal, *line.opposes]),
                "locks_both_ways": line.both_ways,
                "opposes": line.opposes,
            }
        )
    named = {"number": spec.number, "works": spec.works, "label": spec.label}
    return named | {"locking": locking, "locked_by": locked_by}
