"""Set every route on the real plant, so that a station which refuses everything does not pass."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from random import Random

from machines.devices.canal_signal import FREE, CanalSignal
from machines.devices.signal import Signal
from machines.logic.device import Device
from machines.logic.guards import Guard
from machines.proof.claims import Doubt
from machines.proof.planner import Planner, moved_to
from machines.proof.progress import ProofProgress
from machines.proof.properties import USABLE
from machines.routes.route import Route
from machines.shift.shift import Shift
from stations.kinds import CanalSignalSpec, StopSignalSpec
from stations.model import Station
from stations.table.paths import is_fixed

_FRESH_STARTS = 4


def usability_checks(
    shift: Shift, start: Callable[[], Shift], progress: ProofProgress
) -> list[Callable[[], list[Doubt]]]:
    """One for each route and canal signal. They work the same shift, in any order."""
    plant, station = shift.plant, shift.station
    goals: list[tuple[Device, list[Guard]]] = []
    for route in plant.routes.values():
        signals = (plant.get(id, Signal) for id in (route.row.entry, *route.row.via))
        goals.append((route, [route.at("locked"), *(each.proceeding for each in signals)]))
    for spec in station.specs(CanalSignalSpec):
        canal_signal = plant.get(spec.id, CanalSignal)
        goals.append((canal_signal, [canal_signal.at(*FREE)]))
    planner = Planner(shift)

    def unusable(device: Device, goal: list[Guard]) -> list[Doubt]:
        reached = planner.reach(*goal) or _afresh(goal, start, progress)
        if isinstance(device, Route) and planner.send(f"cancel {device.id}"):
            planner.reach(device.at("free"))
        return [] if reached else [_unusable(device, goal, start())]

    def all_idle() -> list[Doubt]:
        """A signal may be left at stop on purpose, and the verdict names it. But not all."""
        text = "can never clear: no route starts at it or passes it"
        return (
            []
            if plant.routes
            else [Doubt(USABLE, id, f"{id} {text}") for id in idle_signals(station)]
        )

    return [*(partial(unusable, *case) for case in goals), all_idle]


def idle_signals(station: Station) -> list[str]:
    """The signals with no route, except those that only mark where a route or the plan ends."""
    rows = station.routes.values()
    used = {id for row in rows for id in (row.entry, *row.via)}
    exits = {id for row in rows for id in row.ways[-1].signals}

    def marks_end(id: str) -> bool:
        run = list(station.track.posts[id].plain_run())
        beyond = {way.edge.stretch for way in run[1:] if way.edge.stretch.detected}
        return id in exits and not run[-1].exits() and len(beyond) < 2

    signals = (spec.id for spec in station.specs(StopSignalSpec) if not is_fixed(station, spec.id))
    return [id for id in signals if id not in used and not marks_end(id)]


def _afresh(goal: list[Guard], start: Callable[[], Shift], progress: ProofProgress) -> bool:
    for seed in range(_FRESH_STARTS):
        progress.check()
        shift = start()
        planner = Planner(shift, Random(seed) if seed else None)
        if planner.reach(*(moved_to(shift.plant, part) for part in goal)):
            return True
    return False


def _unusable(device: Device, goal: list[Guard], shift: Shift) -> Doubt:
    route = shift.plant.routes.get(device.id)
    if route is None:
        return Doubt(USABLE, device.id, f"no way was found to show free passage at {device.id}")
    reply = shift.execute(f"route {route.id}")
    shift.execute("wait 1m")
    unmet = [*route.safe().unmet()] or [*moved_to(shift.plant, goal[-1]).unmet()]
    reason = reply.reason.rpartition(": ")[2] if not reply.ok else ""
    reason = reason or "; ".join(dict.fromkeys(leaf.device.describe() for leaf in unmet))
    text = f"no way was found to set {route.title} and clear its signals"
    return Doubt(USABLE, route.title, f"{text}: {reason}" if reason else text)
