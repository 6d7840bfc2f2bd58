"""What a device may read of the rest of its station: shared conditions, and the routes' locking."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Protocol, cast

from machines.logic.clock import Clock
from machines.logic.device import Device, S, StateMachine
from machines.logic.guards import ALWAYS, Guard, all_of, any_of
from machines.logic.network import Network
from stations.conditions import Condition, Test
from stations.kinds import KeySpec, Spec
from stations.model import Station
from stations.table.route import RouteSpec

if TYPE_CHECKING:
    from machines.devices.hand_worked import Collar, Key
    from machines.devices.supply import Generator, Supply


class RouteLocking(Protocol):
    """A route, as a device's guards see it."""

    @property
    def row(self) -> RouteSpec: ...

    def free(self) -> Guard: ...

    def locked(self) -> Guard: ...

    def safe(self) -> Guard: ...

    def admits(self, signal: str, /) -> Guard: ...

    def clear_ahead(self, signal: str, /) -> Guard: ...

    def past(self, step: int, /) -> Guard: ...

    def past_or_setting(self, step: int, /) -> Guard: ...

    def traversed(self) -> Guard: ...


class Plant(Network):
    def __init__(self, station: Station, clock: Clock) -> None:
        super().__init__(clock)
        self.station = station

    def routes_using(self, id: str) -> Sequence[RouteLocking]:
        """The routes that lock this point, span or crossing, or clear this signal."""
        raise NotImplementedError

    def unrouted(self, id: str) -> Guard:
        """No route holds this point, span or crossing."""
        return all_of(route.past(route.row.step_of(id)) for route in self.routes_using(id))

    def powered(self, id: str) -> Guard:
        return self.live(self.station.supplies_of(id))

    @cached_property
    def relays_fed(self) -> Guard:
        return self.live(self.station.options.supplies.relays)

    def live(self, supplies: tuple[str, ...]) -> Guard:
        """Any one of them is on, or there are none to fail."""
        sources = [cast("Supply | Generator", self.devices[supply]) for supply in supplies]
        return any_of(source.at("on") for source in sources) if sources else ALWAYS

    def uncollared(self, id: str) -> Guard:
        return cast("Collar", self.devices[f"{id}/collar"]).at("off")

    @cached_property
    def signals_released(self) -> Guard:
        """The relays are fed, no key is out, and the logic has always come to rest."""
        keys = (cast("Key", self.devices[spec.id]) for spec in self.station.specs(KeySpec))
        return self.relays_fed & all_of(key.at("in") for key in keys) & self.watchdog.at("sound")

    def rule(self, id: str, action: str) -> Guard:
        # A mistyped action would match no rule, and so let the move through.
        if action not in self.station.devices[id].actions:
            raise ValueError(f"{id} has no action '{action}'")
        condition = self.station.rules.get((id, action))
        return ALWAYS if condition is None else self.condition(condition)

    def condition(self, condition: Condition) -> Guard:
        if isinstance(condition, Test):
            guard = self.devices[condition.id].showing(condition.state)
            return guard if condition.wanted else ~guard
        join = all_of if condition.word == "and" else any_of
        return join(self.condition(part) for part in condition.parts)


class Apparatus(StateMachine[S]):
    """A device of a station, or an inner part of one."""

    plant: Plant
    # What the station file says of it. Each kind narrows the type; an inner part has none.
    spec: Spec
    # Its lever's positions, the normal one first. Each is an action, and lists the states that
    # answer to it, of which the first is the one in which the move is complete.
    lever_positions: Mapping[str, tuple[S, ...]] = {}

    def __init__(self, plant: Plant, id: str, owner: Device | None = None) -> None:
        super().__init__(plant, id, owner)
        if id in plant.station.devices:
            self.spec = plant.station.devices[id]

    def permits(self, action: str) -> Guard:
        """What every worked device needs: power, no collar, and the station's own rules."""
        plant = self.plant
        fed = plant.powered(self.id) & plant.relays_fed
        return fed & plant.uncollared(self.id) & plant.rule(self.id, action)
