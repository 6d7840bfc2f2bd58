"""Where a road meets the railway: worked by its barriers, or by the trains themselves."""

from __future__ import annotations

from typing import Literal

from machines.devices.barrier import Barrier
from machines.devices.indication import Light
from machines.devices.plant import Apparatus, Plant
from machines.devices.plunger import Plunger
from machines.devices.section import Section
from machines.devices.span import Span
from machines.logic.device import APPARATUS, CONTROL
from machines.logic.guards import ALWAYS, NEVER, Guard, all_of, any_of, guard
from machines.logic.table import Table, auto, timer, unless
from stations.kinds import CrossingSpec
from stations.surroundings import RoadApproach, road_approaches
from stations.units import show_duration

CrossingState = Literal["open", "warning", "receding"]
ApproachState = Literal["clear", "approach", "unseen", "over", "receding"]


def crossing_table() -> Table:
    return Table(
        "open",
        auto("warn", "open receding", "warning", Crossing.warns),
        auto("recede", "open warning", "receding", Crossing.recedes),
        auto("open", "warning receding", "open", Crossing.rests),
        states=CrossingState,
    )


def approach_table() -> Table:
    return Table(
        "clear",
        auto("recede", "clear", "receding", Approach.entered_from_road),
        auto("strike-in", "clear unseen", "approach", Approach.occupied),
        auto("strike-in", "receding", "approach", Approach.faulty),
        timer("recede-limit", "receding", "approach", after=Approach.recede_limit),
        auto("reach-road", "approach unseen", "over", Approach.on_road),
        auto("leave", "approach", "unseen", Approach.in_gap),
        auto("leave", "approach", "clear", Approach.vacant),
        # No loss of shunt is allowed for here: whatever comes next may be running toward the road.
        auto("leave", "receding", "clear", unless(Approach.occupied)),
        timer("recede-limit", "unseen", "clear", after=Approach.recede_limit),
        auto("pass-road", "over", "clear", unless(Approach.on_road)),
        states=ApproachState,
    )


class Crossing(Apparatus[CrossingState]):
    """Whether the road is being warned, by its barriers or by the trains themselves."""

    spec: CrossingSpec
    rank = CONTROL

    def __init__(self, plant: Plant, id: str) -> None:
        super().__init__(plant, id)
        self.approaches: list[Approach] = []
        for pair in road_approaches(plant.station, id) if self.spec.automatic else ():
            near, far = (Approach(self, side) if side.sections else None for side in pair)
            if near and far:
                near.opposite, far.opposite = far, near

    @property
    def barriers(self) -> list[Barrier]:
        return [self.plant.get(id, Barrier) for id in self.spec.barriers]

    @property
    def islands(self) -> list[Section]:
        nodes = self.plant.station.track.crossings.get(self.id, ())
        return [
            self.plant.get(node.stretch.name, Section) for node in nodes if node.stretch.detected
        ]

    @guard
    def automatic(self) -> Guard:
        """The trains work it themselves."""
        return ALWAYS if self.spec.automatic else NEVER

    @guard
    def train_coming(self) -> Guard:
        """It is automatic, and a train is on it, is approaching, has a route over it or has
        been announced by the plunger; or its relays have dropped, which reads the same."""
        if not self.spec.automatic:
            return NEVER
        causes = [~self.plant.relays_fed, *(~island.steady for island in self.islands)]
        causes += [side.at("approach", "unseen", "over") for side in self.approaches]
        if self.barriers:
            causes.append(~self.plant.unrouted(self.id))
        if plunger := self.spec.plunger:
            causes.append(~self.plant.get(plunger, Plunger).at("off"))
        return any_of(causes)

    @guard
    def warns(self) -> Guard:
        """A train is coming, or a barrier is not up."""
        return self.train_coming() | any_of(~barrier.at("up") for barrier in self.barriers)

    @guard
    def recedes(self) -> Guard:
        """There is nothing to warn of, and a train is running away from the road."""
        return ~self.warns() & any_of(side.at("receding") for side in self.approaches)

    @guard
    def rests(self) -> Guard:
        """No train is coming or going, and every barrier is up."""
        return ~self.warns() & ~self.recedes()

    @guard
    def closed(self) -> Guard:
        """Every barrier is down and the road lights show red.

        What a signal or a span needs. A crossing with no barriers is not interlocked."""
        closed = all_of(barrier.at("down") for barrier in self.barriers)
        if self.barriers and (lights := self.spec.lights):
            closed &= self.plant.get(lights, Light).red
        return closed

    @guard
    def may_open(self) -> Guard:
        """No route holds it, no train is on it or coming, and any span under it is secured."""
        span = self.spec.on
        return (
            self.plant.unrouted(self.id)
            & ~self.train_coming()
            & all_of(island.clear for island in self.islands)
            & (self.plant.get(span, Span).secured() if span else ALWAYS)
        )

    def alarm(self) -> tuple[int, str] | None:
        if self.state != "warning" or not self.spec.automatic:
            return None
        limit = self.spec.shut_limit
        return limit, f"{self.id} has been shut to the road for {show_duration(limit)}"


class Approach(Apparatus[ApproachState]):
    """One side of one track at an automatic crossing. It remembers which way its train is going."""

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

    @guard
    def occupied(self) -> Guard:
        """One of its track circuits reads occupied."""
        return any_of(~section.reads_clear for section in self.sections)

    @guard
    def vacant(self) -> Guard:
        """All its track circuits have stayed clear."""
        return all_of(section.steady for section in self.sections)

    @guard
    def in_gap(self) -> Guard:
        """Its circuits are clear, but the train may be on the undetected track before the road."""
        return self.vacant() if self.side.gap else NEVER

    @guard
    def faulty(self) -> Guard:
        """One of its track circuits has failed or has no power."""
        return any_of(section.faulty for section in self.sections)

    @guard
    def on_road(self) -> Guard:
        """The track circuit over the road is not clear."""
        return ~self.island.steady

    @guard
    def entered_from_road(self) -> Guard:
        """A train that came from the other side has run onto it from the road."""
        if self.opposite is None or self.side.gap or self.side.forks:
            return NEVER
        coming = self.opposite.at("over") & self.island.shunted
        return coming & self.sections[0].shunted & ~self.faulty()

    def recede_limit(self) -> int:
        return self.crossing.spec.recede_limit

    def describe(self) -> str:
        return f"a train is near {self.title} on {self.side.sections[0]}"


Crossing.table = crossing_table()
Approach.table = approach_table()
