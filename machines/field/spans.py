"""What a moving span can do to the trains and the road traffic on it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from machines.field.accidents import Accidents
from machines.field.motors import Motor
from machines.field.occupancy import Occupancy
from machines.field.road import Road
from stations.kinds import SpanSpec
from stations.model import Station

if TYPE_CHECKING:
    from machines.field.train import Train


class Spans:
    def __init__(
        self,
        station: Station,
        occupancy: Occupancy,
        motors: Mapping[str, Motor],
        road: Road,
        accidents: Accidents,
    ) -> None:
        self._station, self._occupancy, self._motors = station, occupancy, motors
        self._road, self._accidents = road, accidents
        self.locks = {spec.lock: spec.id for spec in station.specs(SpanSpec) if spec.lock}

    def moves_with(self, motor: str) -> bool:
        return motor in self.locks or motor in self._station.track.spans

    def can_bear(self, span: str) -> bool:
        """It is seated and locked, and any road on it is shut."""
        lock, road = self._station.spec(span, SpanSpec).lock, self._road.on_span.get(span)
        locked = not lock or self._motors[lock].lie == "locked"
        return self._motors[span].lie == "seated" and locked and not (road and road.open_barriers)

    def train_reaches(self, span: str, train: Train) -> None:
        lock = self._station.spec(span, SpanSpec).lock
        if self._motors[span].lie != "seated":
            text = f"{train.id} ran on to the open {span}"
            self._accidents.report("open-span", text, span, [train], ahead=True)
        elif lock and self._motors[lock].lie != "locked":
            text = f"{train.id} ran on to {span} while it was unlocked"
            self._accidents.report("open-span", text, span, [train], ahead=True)
        elif road := self._road.on_span.get(span):
            road.train_reaches(train)

    def moved(self, id: str) -> None:
        """A span or its lock has started or stopped."""
        span = self.locks.get(id, id)
        if self._motors[id].rate <= 0:
            return
        what = f"{span} rose" if id == span else f"{span} was unlocked"
        road = self._road.on_span.get(span)
        on_span = self._occupancy.trains_on(self._station.track.spans[span])
        if trains := [train for train in on_span if not train.wrecked]:
            self._accidents.report("open-span", f"{what} under {trains[0].id}", span, trains)
        elif id == span and road and (road.open_barriers or road.cars):
            self._accidents.report("open-span", f"{what} with the road still open", span)
