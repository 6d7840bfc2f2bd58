"""Build a station's interlocking: a machine for each device and each route."""

from __future__ import annotations

from machines.devices.catalogue import MACHINES
from machines.devices.hand_worked import Collar
from machines.logic.clock import Clock
from machines.routes.arrival import add_arrivals
from machines.routes.automatic_working import add_automatic_working
from machines.routes.direction_lock import add_direction_locks
from machines.routes.interlocking import Interlocking
from machines.routes.route import Route
from stations.kinds import KINDS, SectionSpec
from stations.model import Station


def assemble(station: Station, clock: Clock) -> Interlocking:
    """The machines are not started, so a test may still replace a guard."""
    plant = Interlocking(station, clock)
    for spec in station.devices.values():
        undetected = isinstance(spec, SectionSpec) and not spec.detected
        if spec.kind in MACHINES and not undetected:
            device = MACHINES[spec.kind](plant, spec.id)
            if KINDS[spec.kind].actions:
                Collar(device)
    for row in station.routes.values():
        Route(plant, row)
    add_arrivals(plant)
    add_direction_locks(plant)
    plant.automatic = add_automatic_working(plant)
    return plant
