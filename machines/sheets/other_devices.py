"""The conditions of everything but routes, points and their signals: each row of each machine."""

from __future__ import annotations

from collections.abc import Iterator

from machines.devices.driven import Driven
from machines.devices.hand_worked import Collar
from machines.devices.indication import Indication
from machines.logic.device import Device
from machines.logic.guards import NEVER
from machines.logic.table import AUTO, COMMAND, REPORTED, TIMER, Row
from machines.routes.interlocking import Interlocking
from machines.sheets.conditions import clauses, name_of, parts
from machines.sheets.sheet import Record, StationSheet
from stations.kinds import POINTS, STOP_SIGNALS
from stations.units import SECOND, show_duration

_HEADINGS = ("Device", "Kind", "Move", "Cause", "From", "To", "Conditions")
_ELSEWHERE = ("section", *POINTS, *STOP_SIGNALS)
_CAUSES = {COMMAND: "command", AUTO: "by itself"}
_MOST_STATES = 12  # A counter has more, and its moves are given without them.


def works_sheet(plant: Interlocking, only: str = "") -> StationSheet:
    empty = f"{only} has no conditions on this sheet." if only else "The station has no works."
    sheet = StationSheet("Works", _HEADINGS, empty)
    sheet.notes = [
        "All the conditions of a move must hold, and a/b is either state. Of two moves, the first "
        "that can be made is made. A light shows the first of its aspects whose conditions hold. "
        "A collar also stops any command but stop, halt and disengage."
    ]
    machines: dict[str, list[Device]] = {}
    for device in plant.devices.values():
        machines.setdefault(device.id.partition("/")[0], []).append(device)
    for id, spec in plant.station.devices.items():
        if spec.kind in _ELSEWHERE or only not in ("", id):
            continue
        moves = [move for machine in machines.get(id, ()) for move in _moves(machine)]
        if moves:
            sheet.records.append({"id": id, "kind": spec.kind, "moves": moves})
            sheet.groups.append(
                [
                    (
                        move["machine"],
                        "" if index else spec.kind,
                        move["move"],
                        _CAUSES.get(move["cause"])
                        or f"after {show_duration(round(move['after'] * SECOND))}",
                        " ".join(move["from"]),
                        move["to"],
                        "; ".join(move["conditions"]),
                    )
                    for index, move in enumerate(moves)
                ]
            )
    return sheet


def _moves(device: Device) -> Iterator[Record]:
    if isinstance(device, Indication):
        yield from _aspects(device)
        return
    told = []
    counter = len(device.table.states) > _MOST_STATES
    for row in device.table.rows:
        if _worth_telling(device, row):
            move: Record = {
                "machine": name_of(device),
                "move": row.trigger,
                "cause": row.cause,
                "from": [] if counter else list(row.sources),
                "to": "" if counter else row.dest,
                "conditions": clauses(parts(device.guard_of(row))),
            }
            if row.cause == TIMER:
                move["after"] = device.delay(row.trigger) / SECOND
            if move not in told:
                told.append(move)
                yield move


def _worth_telling(device: Device, row: Row) -> bool:
    """Not what the field reports, nor the following of a motor's own contacts."""
    if row.cause == REPORTED or isinstance(device, Collar):
        return False
    guard = device.guard_of(row)
    follows = isinstance(device, Driven) and guard.reads() == [device.position]
    return guard is not NEVER and not follows


def _aspects(device: Indication[str]) -> Iterator[Record]:
    """Its guards repeat every earlier choice, so the choices are given in their order instead."""
    rest = device.states[0]
    choices = [(rest, clauses(parts(~device.lit())))]
    choices += [(to, clauses(parts(guard))) for to, guard in device.choices() if guard is not NEVER]
    if choices[-1][1]:
        choices.append((rest, []))
    for to, conditions in choices:
        move = {"machine": device.id, "move": "show", "cause": AUTO, "from": [], "to": to}
        yield move | {"conditions": conditions or ["otherwise"]}
