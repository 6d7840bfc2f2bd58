"""The room that a train leaves in a dead-end platform, and which train may be called on into it."""

from __future__ import annotations

from typing import NamedTuple

from machines.dispatch.plans import Plans
from machines.field.crew import Crew
from machines.field.outside import Field
from stations.graph import Stretch
from stations.units import MINUTE

SPACING = 10.0  # metres allowed between sets of vehicles in one track
_RUN_IN = 2 * MINUTE  # taken for a train that has no booked arrival


class Bay(NamedTuple):
    """`first` works the train that stands nearest to the buffer stop."""

    track: Stretch
    first: Crew
    room: float

    def admits(self, crew: Crew) -> bool:
        """The room is promised to one train only, as the first may draw up when that has left."""
        return self._suits(crew) and self._promised() in (None, crew)

    def would_be_taken_by(self, crew: Crew) -> bool:
        """Whether letting this train onto the plan would take the room from one that has it."""
        return self._suits(crew) and self._promised(crew) is crew and self._promised() is not None

    def _promised(self, newcomer: Crew | None = None) -> Crew | None:
        crews = self.first.traffic.crews.values()
        return next((c for c in crews if (c.train.ways or c is newcomer) and self._suits(c)), None)

    def _suits(self, crew: Crew) -> bool:
        """A train that fits, and is booked to shunt here or to leave before the first."""
        # A train that is diverted here later must not take the room from another.
        if not any(self.track.name in move.places for move in crew.booking.moves or crew.moves):
            return False
        calls = (move for move in crew.moves[crew.stage :] if self.track.name in move.places)
        if crew is self.first or self.room <= crew.train.length or not (move := next(calls, None)):
            return False
        leaves = crew.booking.origin + max(move.depart or 0, (move.arrive or _RUN_IN) + move.dwell)
        # What a train was let in for must stay open to it, however late it then runs.
        if not crew.train.ways:
            leaves = max(leaves, crew.clock.now + _RUN_IN + move.dwell)
        return move.shunt or (leaves < self.first.leaves_at and move is not crew.moves[-1])


def occupied_bays(field: Field, plans: Plans) -> dict[Stretch, Bay]:
    found = {}
    for train, crew in field.traffic.crews.items():
        if not train.ways or (track := train.ways[-1][0].edge.stretch) not in plans.fronts:
            continue
        if crew.finished or not train.phase.standing or len(train.stretches) > 1:
            continue
        if (gap := _to_buffer(crew)) is not None:
            # Once a second train has left, the first may draw up behind it: so none is promised.
            shared = any(t is not train for e in track.edges for t in field.railway.on.get(e, ()))
            taken = gap + train.length + SPACING * field.station.margin
            room = 0.0 if shared else plans.journeys.length_of(track) - taken
            found[track] = Bay(track, crew, room)
    return found


def _to_buffer(crew: Crew) -> float | None:
    """The distance from its nearer end; None if other vehicles stand between."""
    train = crew.train
    (head, head_start), (tail, tail_start) = train.ways[-1], train.ways[0]
    behind = tail.edge.length - (train.head - train.length - tail_start)
    for way, passed in ((head, train.head - head_start), (tail.back, behind)):
        run = crew.journeys.run_on(way)
        between = (train.railway.nearest(train, w, passed if w is way else 0.0)[0] for w in run)
        if run[-1].end.kind == "buffer" and not any(between):
            return sum(each.edge.length for each in run) - passed
    return None
