"""The levers of a mechanical or power frame. Each stays where it was put.

Their guards read only other levers, as the locking in a real frame does. Routes and devices keep
their own guards, so this locking can only forbid more.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING

from machines.logic.device import Device
from machines.logic.guards import Guard, all_of, guard
from machines.logic.table import Table, command, when
from stations.model import Lever

if TYPE_CHECKING:
    from machines.routes.frame import Frame


@cache
def device_lever_table(positions: tuple[str, ...]) -> Table:
    moves = (command(to, positions, to, when(DeviceLever.free, to)) for to in positions)
    return Table(positions[0], *moves, states=positions)


def signal_lever_table(normal: str, routes: Mapping[str, str]) -> Table:
    """`routes` gives the position that sets each route. The other levers choose among them, and
    the state keeps that choice, which is what makes a lock conditional. Nothing holds it pulled."""
    pulled = {route: f"{position}/{route}" for route, position in routes.items()}
    return Table(
        normal,
        *(
            command(f"pull/{route}", (normal,), state, when(SignalLever.released, route))
            for route, state in pulled.items()
        ),
        command("put-back", pulled.values(), normal),
        states=(normal, *pulled.values()),
        shown={pulled[route]: position for route, position in routes.items()},
    )


class FrameLever(Device):
    plant: Frame

    def __init__(self, frame: Frame, spec: Lever, table: Table) -> None:
        self.table, self.spec, self.number = table, spec, spec.number
        super().__init__(frame, str(spec.number))

    def describe(self) -> str:
        return f"{self.number}, which stands at {self.shown}"

    def blames(self) -> list[str]:
        return list(self.spec.works)


class DeviceLever(FrameLever):
    """The lever of a point, a barrier, a span or any other device but a railway signal."""

    @guard
    def free(self, position: str) -> Guard:
        """No signal lever is pulled for a route that needs this one in another position."""
        needing = self.plant.needing.get(self.number, {})
        return self.plant.none_pulled_for(id for id, needs in needing.items() if needs != position)


class SignalLever(FrameLever):
    """A signal's lever. A train puts the signal to stop, and the lever stays pulled."""

    def __init__(self, frame: Frame, spec: Lever, normal: str, routes: Mapping[str, str]) -> None:
        super().__init__(frame, spec, signal_lever_table(normal, routes))
        self.routes = routes
        self._pulled = {self.state_for(id): id for id in routes}

    @property
    def route(self) -> str:
        """The id of the route that it was pulled for, or ""."""
        return self._pulled.get(self.state, "")

    def state_for(self, route: str) -> str:
        return f"{self.routes[route]}/{route}"

    def pulled_for(self, routes: list[str]) -> Guard:
        return self.among(map(self.state_for, routes))

    @guard
    def released(self, route: str) -> Guard:
        """The levers of the route's points, barriers and spans stand as it needs, and no lever is
        pulled for an opposing route."""
        frame = self.plant
        set_right = (frame.levers[n].among([at]) for n, at in frame.needs(route).items())
        return all_of(set_right) & frame.none_pulled_for(frame.opposing(route), but=self)

    def describe(self) -> str:
        return f"{self.number}, which is still pulled" if self.route else super().describe()

    def blames(self) -> list[str]:
        route = self.plant.station.routes.get(self.route)
        return [route.entry] if route else super().blames()


def holders(guard: Guard) -> list[FrameLever]:
    """The levers that keep a lever's guard from holding."""
    devices = (leaf.device for leaf in guard.unmet())
    return [lever for lever in dict.fromkeys(devices) if isinstance(lever, FrameLever)]
