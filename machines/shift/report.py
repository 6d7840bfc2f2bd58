"""The `report` on a shift so far: its trains, their delays, and what went wrong."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.field.punctuality import NAMED
from machines.shift.reply import Report
from stations.units import MINUTE, SECOND

if TYPE_CHECKING:
    from machines.shift.shift import Shift


def report(shift: Shift) -> Report:
    """A train that is still here counts with the delay that it has now."""
    traffic = shift.field.traffic
    totals = traffic.punctuality.totals
    present = len(traffic.working) + sum(each.service.engine for each in traffic.stabling.waiting)
    misrouted = [train.id for train in traffic.working if traffic.on_wrong_track(train)]
    delays = [*totals.latest, *((train.id, traffic.delay(train)) for train in traffic.working)]
    delay = totals.delay + sum(map(traffic.delay, traffic.working))
    late = sorted((each for each in delays if each[1] >= MINUTE), key=lambda each: -each[1])
    return {
        "due": totals.finished + totals.cancelled + present,
        "finished": totals.finished,
        "cancelled": totals.cancelled,
        "present": present,
        "wrong_track": totals.wrong_track + len(misrouted),
        "mean_delay": round(delay / max(totals.finished + len(traffic.working), 1) / SECOND, 1),
        "late": [{"train": id, "delay": delay // SECOND} for id, delay in late[:NAMED]],
        "misrouted": totals.misrouted + misrouted,
        "alarms": shift.plant.alarms.sounded,
        "accidents": len(shift.accidents),
        "emergency_releases": shift.manager.emergency_releases,
    }
