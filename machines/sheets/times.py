"""Each timer and distance, beside what the design rules need of it."""

from __future__ import annotations

from collections.abc import Iterator

from machines.devices.driven import Driven
from machines.devices.section import Section
from machines.devices.supply import Supply
from machines.devices.timer import Timer
from machines.logic.device import Device
from machines.proof.design_rules import DesignCheck, design_checks
from machines.routes.interlocking import Interlocking
from machines.routes.route import Route
from machines.sheets.sheet import Cells, Record, StationSheet
from stations.units import SECOND

_HEADINGS = ("Subject", "What", "Given", "Needed", "Verdict", "Why")


def times_sheet(plant: Interlocking, only: str = "") -> StationSheet:
    """Of several needs for one value, as of a signal's routes, the greatest is given."""
    empty = f"{only} has no timer or distance." if only else "It has no timers or distances."
    sheet = StationSheet("Times and distances", _HEADINGS, empty)
    sheet.notes = [
        "A timer with nothing needed has no rule of its own, but may count toward another."
    ]
    worst: dict[tuple[str, str, float], DesignCheck] = {}
    for check in design_checks(plant.station):
        key = check.subject, check.rule.value, check.given
        if check.unit != "faults" and (key not in worst or check.shortfall > worst[key].shortfall):
            worst[key] = check
    found = [_checked(check) for check in worst.values()]
    judged = {(subject, what.replace(" ", "-")) for subject, what, _ in worst}
    # A time that all routes share may be judged signal by signal.
    judged |= {("working", what) for _, what in judged if what == "overlap-release"}
    for subject, what, time in dict.fromkeys(_timers(plant)):
        if (subject, what) not in judged:
            found.append(_unchecked(subject, what.replace("-", " "), time / SECOND))
    groups: dict[str, list[Cells]] = {}
    for record, row in found:
        if only in ("", record["subject"]):
            sheet.records.append(record)
            groups.setdefault(record["what"], []).append(row)
    sheet.groups = list(groups.values())
    return sheet


def _checked(check: DesignCheck) -> tuple[Record, Cells]:
    record = {"subject": check.subject, "what": check.rule.value, "unit": check.unit}
    facts = {"given": check.given, "needed": round(check.needed, 3), "at_most": check.at_most}
    needed = f"{'at most' if check.at_most else 'at least'} {check.needed_text}"
    verdict = "ok" if check.met else "NOT MET" if check.safety else "warning"
    row = check.subject, check.rule.value, check.given_text, needed, verdict, f"for {check.why}"
    return {**record, **facts, "met": check.met, "for": check.why}, row


def _unchecked(subject: str, what: str, seconds: float) -> tuple[Record, Cells]:
    record = {"subject": subject, "what": what, "unit": "s", "given": seconds, "needed": None}
    row = subject, what, f"{seconds:g} s", "", "", ""
    return {**record, "at_most": False, "met": None, "for": ""}, row


def _timers(plant: Interlocking) -> Iterator[tuple[str, str, int]]:
    """Whose it is, what it times and for how long, for each timed row, motor and battery."""
    for device in plant.devices.values():
        if isinstance(device, Driven):
            yield device.id, "running-time", device.running_time
        if isinstance(device, Supply) and device.spec.charged_by:
            yield device.id, "full-charge", device.spec.lasts
            yield device.id, "low-warning", device.spec.warning
        for trigger in dict.fromkeys(device.table.timed.values()):
            what = device.part if isinstance(device, Timer) else trigger
            # A point's motor is always cut off after twice its running time.
            if trigger != "cut-off":
                yield _subject(device, trigger), what, device.delay(trigger)


def _subject(device: Device, trigger: str) -> str:
    """`working` for a time that is the same for all routes or sections."""
    while device.owner is not None and device.owner is not device:
        device = device.owner
    if isinstance(device, Route):
        return device.row.entry if trigger == "time-release" else "working"
    if isinstance(device, Section) and device.spec.loss_of_shunt is None:
        return "working"
    return device.id
