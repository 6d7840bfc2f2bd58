"""The interlocking: a station's devices, and the routes that lock them."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from machines.devices.plant import Plant
from machines.logic.clock import Clock
from stations.approach_locking import ApproachLocking
from stations.model import Station

if TYPE_CHECKING:
    from machines.routes.arrival import Arrival
    from machines.routes.automatic_working import AutomaticWorking
    from machines.routes.route import Route


class Interlocking(Plant):
    """Empty at first: `assembly.assemble` fills it from the station."""

    def __init__(self, station: Station, clock: Clock) -> None:
        super().__init__(station, clock)
        self.routes: dict[str, Route] = {}
        # By signal, for those that set their own routes.
        self.automatic: dict[str, AutomaticWorking] = {}
        self.arrivals_in: dict[str, list[Arrival]] = {}

    def routes_using(self, id: str) -> list[Route]:
        return self._users.get(id, [])

    def routes_from(self, signal: str) -> list[Route]:
        return self._departures.get(signal, [])

    @cached_property
    def _departures(self) -> dict[str, list[Route]]:
        departures: dict[str, list[Route]] = {}
        for route in self.routes.values():
            departures.setdefault(route.row.entry, []).append(route)
        return departures

    @cached_property
    def _users(self) -> dict[str, list[Route]]:
        """For each point, span, crossing and signal, the routes that lock or clear it."""
        users: dict[str, list[Route]] = {}
        for route in self.routes.values():
            row = route.row
            for id in (*row.settings, *row.spans, *row.crossings, row.entry, *row.via):
                users.setdefault(id, []).append(route)
        return users

    @cached_property
    def arrivals(self) -> dict[str, list[Route]]:
        """For each signal, the routes that end at its post."""
        arrivals: dict[str, list[Route]] = {}
        for route in self.routes.values():
            for id in route.row.ways[-1].signals:
                arrivals.setdefault(id, []).append(route)
        return arrivals

    @cached_property
    def approach_locking(self) -> ApproachLocking:
        return ApproachLocking(self.station)
