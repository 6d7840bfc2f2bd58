"""Where a road meets the railway: worked by its barriers, or by the trains themselves."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.devices.indication import Light
from machines.devices.section import Section
from machines.logic.device import APPARATUS, CONTROL, Device
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, any_of
from machines.logic.table import Table, auto, timer
from stations.surroundings import RoadApproach, road_approaches
from stations.units import show_duration

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking

CROSSING = Table(
    "open",
    auto("warn", "open receding", "warning", "warns"),
    auto("recede", "open warning", "receding", "recedes"),
    auto("open", "warning receding", "open", "rests"),
)
# One of these stands on each side of each track, and remembers which way its train is going.
APPROACH = Table(
    "clear",
    auto("recede", "clear", "receding", "entered_from_road"),
    auto("strike-in", "clear unseen", "approach", "occupied"),
    auto("strike-in", "receding", "approach", "faulty"),
    timer("recede-limit", "receding", "approach"),
    auto("reach-road", "approach unseen", "over", "on_road"),
    auto("leave", "approach", "unseen", "in_gap"),
    auto("leave", "approach", "clear", "vacant"),
    # No loss of shunt is allowed for here: whatever comes next may be running toward the road.
    auto("leave", "receding", "clear", "not occupied"),
    timer("recede-limit", "unseen", "clear"),
    auto("pass-road", "over", "clear", "not on_road"),
)


class Crossing(Device):
    table = CROSSING
    rank = CONTROL

    def __init__(self, plant: Interlocking, id: str) -> None:
        super().__init__(plant, id)
        self.approaches: list[Approach] = []
        for pair in road_approaches(plant.station, id) if self.option("automatic") else ():
            near, far = (Approach(self, side) if side.sections else None for side in pair)
            if near and far:
                near.opposite, far.opposite = far, near

    @property
    def barriers(self) -> list[Device]:
        return [self.plant.devices[id] for id in self.option("barriers")]

    @property
    def islands(self) -> list[Section]:
        nodes = self.plant.station.track.crossings.get(self.id, ())
        return [
            self.plant.get(node.stretch.name, Section) for node in nodes if node.stretch.detected
        ]

    def when_automatic(self) -> Guard:
        return ALWAYS if self.option("automatic") else NEVER

    def when_train_coming(self) -> Guard:
        if not self.option("automatic"):
            return NEVER
        causes = [~island.steady for island in self.islands]
        causes += [side.at("approach", "unseen", "over") for side in self.approaches]
        if self.barriers:
            causes.append(~self.plant.unrouted(self.id))
        if plunger := self.option("plunger"):
            causes.append(~self.plant.devices[plunger].at("off"))
        return any_of(causes)

    def when_warns(self) -> Guard:
        return self.guard("train_coming") | any_of(~barrier.at("up") for barrier in self.barriers)

    def when_recedes(self) -> Guard:
        return self.guard("not warns") & any_of(side.at("receding") for side in self.approaches)

    def when_rests(self) -> Guard:
        return self.guard("not warns") & self.guard("not recedes")

    def when_closed(self) -> Guard:
        """What a signal or a span needs. A crossing with no barriers is not interlocked."""
        closed = all_of(barrier.at("down") for barrier in self.barriers)
        if self.barriers and (lights := self.option("lights")):
            closed &= self.plant.get(lights, Light).red
        return closed

    def when_may_open(self) -> Guard:
        span = self.option("on")
        return (
            self.plant.unrouted(self.id)
            & self.guard("not train_coming")
            & all_of(island.clear for island in self.islands)
            & (self.plant.devices[span].guard("secured") if span else ALWAYS)
        )

    def alarm(self) -> tuple[int, str] | None:
        if self.state != "warning" or not self.option("automatic"):
            return None
        limit = self.option("shut-limit")
        return limit, f"{self.id} has been shut to the road for {show_duration(limit)}"


class Approach(Device):
    table = APPROACH
    rank = APPARATUS

    def __init__(self, crossing: Crossing, side: RoadApproach) -> None:
        super().__init__(crossing.plant, f"{crossing.id}/{side.sections[0]}", crossing)
        self.crossing, self.side = crossing, side
        self.opposite: Approach | None = None
        crossing.approaches.append(self)

    @property
    def sections(self) -> list[Section]:
        return [self.plant.get(id, Section) for id in self.side.sections]

    @property
    def island(self) -> Section:
        return self.plant.get(self.side.island, Section)

    def when_occupied(self) -> Guard:
        return any_of(~section.reads_clear for section in self.sections)

    def when_vacant(self) -> Guard:
        return all_of(section.steady for section in self.sections)

    def when_in_gap(self) -> Guard:
        return self.guard("vacant") if self.side.gap else NEVER

    def when_faulty(self) -> Guard:
        return any_of(section.at("failed", "dead") for section in self.sections)

    def when_on_road(self) -> Guard:
        return ~self.island.steady

    def when_entered_from_road(self) -> Guard:
        """Only a train that came from the other side, and is on the road now, is going away."""
        if self.opposite is None or self.side.gap:
            return NEVER
        coming = self.opposite.at("over") & self.island.shunted
        return coming & self.sections[0].shunted & self.guard("not faulty")

    def delay(self, trigger: str) -> int:
        return self.crossing.delay(trigger)

    def describe(self) -> str:
        return f"a train is near {self.title} on {self.side.sections[0]}"
