"""Gives a hand-worked bridge to trains and to ships in turn."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.devices.canal_signal import FREE
from machines.devices.span import Span
from machines.field.vessel import ADMITTED, COMING, UNDER, WAITING, Vessel
from machines.logic.checkpoint import Data
from stations.kinds import CrossingSpec, SpanSpec
from stations.surroundings import span_protectors
from stations.units import MINUTE

if TYPE_CHECKING:
    from machines.dispatch.dispatcher import Dispatcher

_SHIPS_TURN = 4 * MINUTE  # of free passage, after which no more are let in while a train waits


class BridgeTurns:
    def __init__(self, dispatcher: Dispatcher, span: SpanSpec) -> None:
        self.dispatcher, self.span = dispatcher, span
        field = dispatcher.field
        station, self.devices = field.station, dispatcher.plant.devices
        self.water = next((w for w in field.waterways.values() if w.span is span), None)
        road = station.owner_of(span.id, CrossingSpec)
        self.barriers = road.barriers if road else ()
        self.protectors = span_protectors(station, span.id)
        sides = self.water.spec.sides if self.water else {}
        self.signals = {s: id for s, id in sides.items() if station.kind_of(id) == "canal-signal"}
        # While this holds, no route is set over the span and the road stays shut.
        self.for_ships = False
        self.trains_next = False

    def save(self) -> Data:
        return {"for-ships": self.for_ships, "trains-next": self.trains_next}

    def load(self, data: Data) -> None:
        self.for_ships, self.trains_next = bool(data["for-ships"]), bool(data["trains-next"])

    @property
    def busy(self) -> bool:
        return self.for_ships or not self.dispatcher.plant.get(self.span.id, Span).secured().holds()

    def _needing(self, *stages: str) -> list[Vessel]:
        """The vessels that can pass only with the span raised, in the order in which they came."""
        if self.water is None:
            return []
        low = self.span.clearance_seated - self.water.level
        high = self.span.clearance_raised - self.water.level
        vessels = self.water.vessels.values()
        return [v for v in vessels if v.stage in stages and low <= v.height < high]

    def review(self, train_waits: bool) -> bool:
        """Take the next step. True while there is more to do."""
        span, on = self.devices[self.span.id], self.dispatcher.on
        ships = self._needing(COMING, WAITING, ADMITTED) if on else []
        if self.for_ships and span.state == "raised":
            over = self.dispatcher.field.clock.now - span.since > _SHIPS_TURN
            if train_waits and over:
                ships, self.trains_next = [], True
            self.for_ships = bool(ships)
        elif self.for_ships:
            self.for_ships = bool(ships)
        else:
            self.trains_next = self.trains_next or (train_waits and self.busy)
            self.trains_next = self.trains_next and train_waits
            self.for_ships = bool(ships) and not self.trains_next
        if self.for_ships:
            self._open(ships)
        elif self.busy and (on or train_waits):
            self._close()
        return self.busy or bool(ships)

    def _set(self, id: str | None, action: str) -> None:
        if id and not self.devices[id].satisfied(action):
            self.dispatcher.command(f"{id} {action}")

    def _open(self, ships: list[Vessel]) -> None:
        if self.devices[self.span.id].state != "raised":
            for id in self.protectors:
                self._set(id, "normal")
            for id in self.barriers:
                self._set(id, "down")
            self._set(self.span.lock, "unlock")
            self._set(self.span.id, "raise")
            return
        # The ship that has waited longest decides which side goes.
        side = ships[0].side
        self._stop_ships(but=side)
        for ship in self.water.in_the_fairway(side) if self.water else ():
            self._set(self.signals.get(ship.side), "tie-up")
        if side in self.signals and self.devices[self.signals[side]].state not in FREE:
            self._set(self.signals[side], "free")

    def _stop_ships(self, but: str = "") -> None:
        for side, id in self.signals.items():
            if side != but and self.devices[id].state in FREE:
                self._set(id, "stop")

    def _close(self) -> None:
        self._stop_ships()
        if not self._needing(ADMITTED, UNDER):
            self._set(self.span.id, "lower")
            self._set(self.span.lock, "lock")
