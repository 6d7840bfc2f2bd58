"""A train that is running into a track, where its route no longer protects it."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING, Literal

from machines.devices.plant import Apparatus
from machines.devices.section import Section
from machines.logic.device import PASSAGE
from machines.logic.guards import Guard, any_of, guard
from machines.logic.table import Table, auto, reported, unless
from stations.graph import Way
from stations.table.route import SHUNT, TRAIN

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking
    from machines.routes.route import Route

ArrivalState = Literal["none", "admitted", "running-in"]


def arrival_table() -> Table:
    return Table(
        "none",
        auto("admit", "none running-in", "admitted", Arrival.admitted),
        auto("run-in", "admitted", "running-in", unless(Arrival.admitted)),
        reported("stopped", "running-in", "none"),
        auto("leave", "running-in", "none", Arrival.gone),
        states=ArrivalState,
    )


class Arrival(Apparatus[ArrivalState]):
    """A train's route is freed while it is still running into its track, and its driver does not
    go on sight. So shunting against it is held until he reports that he has stopped. No timer
    could tell that of a train that is slow or has been held."""

    rank = PASSAGE

    def __init__(self, routes: list[Route]) -> None:
        self.routes, self.section = routes, routes[0].last_section
        super().__init__(routes[0].plant, f"{routes[0].id}/arrival", self.section)

    @guard
    def admitted(self) -> Guard:
        """A train is in a route that ends in the track."""
        return any_of(route.running for route in self.routes)

    @guard
    def gone(self) -> Guard:
        """The track has become clear and stayed so."""
        return self.section.steady

    def describe(self) -> str:
        if self.state == "none":
            return f"no train is running into {self.section.id}"
        return f"the train running into {self.section.id} has not yet stopped"


def add_arrivals(plant: Interlocking) -> None:
    """One for each way into a track that a shunting route may enter, occupied, from the
    other end."""
    against: defaultdict[Way, list[Route]] = defaultdict(list)
    ending: defaultdict[tuple[Section, Way], list[Route]] = defaultdict(list)
    for route in plant.routes.values():
        row = route.row
        if row.kind == SHUNT:
            for way in filter(route.may_enter_occupied, row.ways):
                against[way.back].append(route)
        elif row.kind == TRAIN and row.ends_plain:
            ending[route.last_section, row.ways[-1]].append(route)
    for (section, _), routes in ending.items():
        ways = (way for route in routes for way in route.row.ways)
        inside = (way for way in ways if way.edge.stretch.name == section.id)
        if shunts := dict.fromkeys(shunt for way in inside for shunt in against[way]):
            arrival = Arrival(routes)
            plant.arrivals_in.setdefault(section.id, []).append(arrival)
            for shunt in shunts:
                shunt.opposing_arrivals.append(arrival)


Arrival.table = arrival_table()
