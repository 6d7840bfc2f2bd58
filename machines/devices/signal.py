"""A railway stop signal: main, shunting or dwarf. It shows what a locked route allows."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from machines.devices.detector import lamp_proving
from machines.devices.section import Section
from machines.logic.device import DWARF, SIGNAL, Device
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, any_of
from machines.logic.table import Table, auto, command
from stations.kinds import PROCEED
from stations.table.route import SHUNT

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking
    from machines.routes.route import Route

# The commands serve a signal inside a route that a train has entered: no other route state
# would put it back or clear it again.
STOP_SIGNAL = Table(
    "stop",
    auto("go-dark", ("stop", *PROCEED), "dark", "not lit"),
    auto("light-up", "dark", "stop", "lit"),
    auto("drop", PROCEED, "stop", "not proceed"),
    *(auto("open", "stop", aspect, f"opens:{aspect}") for aspect in PROCEED),
    *(auto("change", PROCEED, aspect, f"shows:{aspect}") for aspect in PROCEED),
    command("stop", PROCEED, "stop"),
    *(command("reopen", "stop", aspect, f"reopens:{aspect}") for aspect in PROCEED),
    met={"stop": "dark"},
)


class Signal(Device):
    table = STOP_SIGNAL

    def __init__(self, plant: Interlocking, id: str) -> None:
        super().__init__(plant, id)
        self.kind = plant.station.devices[id].kind
        self.rank = DWARF if self.kind == "dwarf" else SIGNAL
        self.lamp = lamp_proving(self)

    @property
    def routes(self) -> list[Route]:
        """Those that start at it or pass it."""
        return self.plant.users.get(self.id, [])

    @cached_property
    def own_routes(self) -> tuple[Route, ...]:
        return tuple(route for route in self.routes if route.row.entry == self.id)

    @property
    def proceeding(self) -> Guard:
        return self.at(*PROCEED)

    def when_lit(self) -> Guard:
        return self.lamp.at("whole") & self.plant.powered(self.id)

    def when_in_order(self) -> Guard:
        return self.guard("lit") & self.plant.signals_released

    def when_proceed(self) -> Guard:
        return any_of(route.guard(f"admits:{self.id}") for route in self.routes)

    def when_opens(self, aspect: str) -> Guard:
        return any_of(
            route.at("locked") & self._aspect(route, aspect) & route.guard("safe")
            for route in self.routes
        )

    def when_shows(self, aspect: str) -> Guard:
        return any_of(
            route.guard(f"admits:{self.id}") & self._aspect(route, aspect) for route in self.routes
        )

    def when_reopens(self, aspect: str) -> Guard:
        return self.plant.uncollared(self.id) & self.guard(f"shows:{aspect}")

    def _aspect(self, route: Route, aspect: str) -> Guard:
        """When a route that admits a movement calls for this aspect."""
        row = route.row
        if self.kind == "dwarf":
            full, good = "clear", route.guard(f"clear_ahead:{self.id}")
        elif row.kind == SHUNT or self.kind == "shunt-signal":
            full, good = "shunt", ALWAYS
        else:
            two = {row.exit, row.destination} & set(self.option("two-greens"))
            full, good = "clear-two" if two else "clear", ALWAYS
            if self.option("three-aspect") and row.exit not in self.plant.station.track.lines:
                ahead = self.plant.devices.get(row.exit)
                good = ahead.at(*PROCEED[:3]) if isinstance(ahead, Signal) else NEVER
        return good if aspect == full else ~good if aspect == "caution" else NEVER


def clear_to_next(route: Route, signal: str) -> Guard:
    """The track from a signal to the next one of its route is clear, and that one shows proceed."""
    plant, row = route.plant, route.row
    post = plant.station.track.posts[signal]
    sections: list[str | None] = []
    for way in row.ways[row.ways.index(post) + 1 if post in row.ways else 0 :]:
        sections.append(way.edge.stretch.section)
        if ahead := plant.station.stop_signals(way):
            clear = all_of(plant.get(id, Section).clear for id in sections if id)
            return clear & any_of(plant.get(id, Signal).proceeding for id in ahead)
    return NEVER
