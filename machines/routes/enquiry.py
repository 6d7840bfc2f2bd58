"""What a crew or a neighbouring station may ask the signaller. No question changes anything."""

from __future__ import annotations

from machines.devices.section import Section
from machines.devices.span_calls import Calls
from machines.routes.interlocking import Interlocking
from stations.table.route import SHUNT, RouteSpec


class Enquiry:
    """A route is named by its row in the control table."""

    def __init__(self, plant: Interlocking) -> None:
        self._plant = plant

    def is_free(self, route: RouteSpec) -> bool:
        return self._plant.routes[route.id].state == "free"

    def awaits_nothing(self, route: RouteSpec) -> bool:
        """It is free, or its signal has set it by itself and nothing is coming."""
        machine = self._plant.routes[route.id]
        idle = route.entry in self._plant.automatic and machine.state in ("locked", "held")
        return machine.state == "free" or (idle and machine.unapproached().holds())

    def is_locked(self, route: RouteSpec) -> bool:
        """It has been set, and some of it is not yet released."""
        return self._plant.routes[route.id].state not in ("free", "setting")

    def still_holds(self, route: RouteSpec, step: int) -> bool:
        """It keeps the section this far along it for its train, and is not being cancelled."""
        machine = self._plant.routes[route.id]
        return machine.holding(step).holds() and machine.state != "cancelling"

    def routes_set_at(self, signal: str) -> list[RouteSpec]:
        """The routes in use that start at a signal or pass it."""
        return [each.row for each in self._plant.routes_using(signal) if each.state != "free"]

    def cleared_for_shunting(self, signal: str) -> bool:
        """At the entry of a shunting route, or on the way of one that is written past it."""
        for route in self._plant.routes_using(signal):
            if route.state != "free" and (row := route.row).kind == SHUNT:  # noqa: SIM102
                if signal in row.via or (row.entry == signal and route.state == "locked"):
                    return True
        return False

    def only_just_cleared(self, section: str) -> bool:
        return self._plant.get(section, Section).state == "clearing"

    def knows_of_train(self, span_control: str, signal: str) -> bool:
        """An automatic span has counted a train at this home signal."""
        return self._plant.get(f"{span_control}/{signal}", Calls).waiting.holds()
