"""A driver's report that his train has come to a stand in its track."""

from __future__ import annotations

from collections.abc import Iterable

from machines.field.lookout import SIGNALLED
from machines.field.occupancy import Occupancy
from machines.routes.boundary import Boundary
from stations.graph import Track


class StopReports:
    def __init__(self, track: Track, occupancy: Occupancy, boundary: Boundary) -> None:
        self._occupancy, self._boundary = occupancy, boundary
        self._edges = {stretch.name: stretch.edges for stretch in track.stretches}

    def give(self, sections: Iterable[str]) -> None:
        """For each of these in which no train runs at speed. A forced circuit has no driver, and
        stands for a train at rest."""
        for id in sections:
            trains = self._occupancy.trains_on(self._edges[id])
            if not any(t.driver.manner == SIGNALLED and not t.phase.standing for t in trains):
                self._boundary.report_stop(id)
