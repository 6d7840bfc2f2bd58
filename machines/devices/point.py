"""A point, safety point or scotch block."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, cast

from machines.devices.driven import Driven
from machines.devices.plant import Apparatus, Plant
from machines.devices.section import Section
from machines.logic.guards import ALWAYS, Guard, all_of, guard
from machines.logic.table import Table, auto, command, timer, unless, when
from stations.graph import REVERSE
from stations.kinds import AnyPointSpec
from stations.surroundings import locking_sections, span_protectors

if TYPE_CHECKING:
    from machines.devices.span import Span


Lie = Literal["normal", "reverse"]
PointState = Literal[
    "normal",
    "reverse",
    "moving-normal",
    "moving-reverse",
    "undetected-normal",
    "undetected-reverse",
]
WorkingState = Literal["central", "local"]


def point_table() -> Table:
    """`undetected-...` remembers where the point was last sent. Its motor is off until it is
    thrown again."""
    sent_normal, sent_reverse = SENT["normal"], SENT["reverse"]
    return Table(
        "normal",
        command(
            "normal",
            (*sent_reverse, "undetected-normal"),
            "moving-normal",
            when(Point.free, "normal"),
        ),
        command(
            "reverse",
            (*sent_normal, "undetected-reverse"),
            "moving-reverse",
            when(Point.free, "reverse"),
        ),
        command("foot", sent_reverse, "moving-normal", when(Point.by_foot, "normal")),
        command("foot", sent_normal, "moving-reverse", when(Point.by_foot, "reverse")),
        auto("detected", sent_normal, "normal", when(Point.lies, "normal")),
        auto("detected", sent_reverse, "reverse", when(Point.lies, "reverse")),
        auto("lost", "normal", "undetected-normal", unless(Point.lies, "normal")),
        auto("lost", "reverse", "undetected-reverse", unless(Point.lies, "reverse")),
        timer("cut-off", "moving-normal", "undetected-normal", after=Point.cut_off_time),
        timer("cut-off", "moving-reverse", "undetected-reverse", after=Point.cut_off_time),
        shown={f"{shown}-{lie}": shown for shown in ("moving", "undetected") for lie in SENT},
        met={"normal": "normal", "reverse": "reverse"},
        states=PointState,
    )


def working_table() -> Table:
    return Table(
        "central",
        command("local", "central", "local", Working.may_hand_over),
        command("central", "local", "central", Working.may_take_back),
        states=WorkingState,
    )


# For each position, the states in which that is where the point was last sent.
SENT: dict[str, tuple[PointState, ...]] = {
    "normal": ("normal", "moving-normal", "undetected-normal"),
    "reverse": ("reverse", "moving-reverse", "undetected-reverse"),
}
_NOUNS = {"point": "point", "safety-point": "point", "scotch-block": "scotch block"}
_CUT_OFF = 2  # times the running time


class Point(Driven[PointState, Lie]):
    spec: AnyPointSpec
    lever_positions = SENT
    ends = ("normal", "reverse")
    drives = (("moving-normal",), ("moving-reverse",))

    def __init__(self, plant: Plant, id: str) -> None:
        super().__init__(plant, id)
        local = self.spec.local
        allowed = plant.station.working.local_working if local is None else local
        self.working = Working(self) if allowed else None

    @property
    def title(self) -> str:
        return f"{_NOUNS[self.plant.station.devices[self.id].kind]} {self.id}"

    @property
    def central(self) -> Guard:
        return self.working.at("central") if self.working else ALWAYS

    def sent(self, position: str) -> Guard:
        return self.at(*SENT[position])

    @guard
    def free(self, position: Lie) -> Guard:
        """It is worked from the cabin, has power and no collar, and neither the station's rules
        nor the locking forbid that position."""
        return self.permits(position) & self.central & self.unlocked(position)

    @guard
    def by_foot(self, position: Lie) -> Guard:
        """It is handed over for local working, nothing stands on it, and nothing holds it."""
        unlocked = self.blades_clear() & self.unheld(position)
        return ~self.central & self.permits(position) & self.plant.rule(self.id, "foot") & unlocked

    @guard
    def unlocked(self, position: Lie) -> Guard:
        """Its track is clear, and no route or span holds it."""
        return self.track_clear() & self.unheld(position)

    @guard
    def unheld(self, position: Lie) -> Guard:
        """No route or span holds it against that position."""
        return self.unrouted(position) & self.spans_allow(position)

    @guard
    def blades_clear(self) -> Guard:
        """Nothing stands on the point itself.

        The shunter can see what stands in front of the point, so he has no toe guard."""
        own = self.plant.station.track.points[self.id].stretch.section
        sections = filter(None, (own, *self.spec.locked_by))
        return all_of(self.plant.get(id, Section).clear for id in sections)

    @guard
    def track_clear(self) -> Guard:
        """Every track circuit that locks it is clear."""
        sections = locking_sections(self.plant.station, self.id)
        return all_of(self.plant.get(id, Section).clear for id in sections)

    @guard
    def unrouted(self, position: Lie) -> Guard:
        """No route holds it, or a point coupled with it.

        Only a route that is still being set may have it moved, and only its own way.
        Whatever locks one of a coupled group locks them all."""
        return all_of(
            (route.past_or_setting if route.row.settings[id] == position else route.past)(
                route.row.step_of(id)
            )
            for id in self.plant.station.coupled[self.id]
            for route in self.plant.routes_using(id)
        )

    @guard
    def spans_allow(self, position: Lie) -> Guard:
        """Any span that it protects is secured, if it is to lead there."""
        station = self.plant.station
        return all_of(
            cast("Span", self.plant.devices[span]).secured()
            for span in station.track.spans
            if position == REVERSE and self.id in span_protectors(station, span)
        )

    def satisfied(self, trigger: str) -> bool:
        return trigger != "foot" and super().satisfied(trigger)

    def cut_off_time(self) -> int:
        return _CUT_OFF * self.running_time

    def alarm(self) -> tuple[int, str] | None:
        return (0, f"{self.title} is not detected") if self.shown == "undetected" else None


class Working(Apparatus[WorkingState]):
    """Whether the cabin works a point, or has handed it over to its foot switch."""

    def __init__(self, point: Point) -> None:
        super().__init__(point.plant, f"{point.id}/working", point)
        self.point = point

    @guard
    def may_hand_over(self) -> Guard:
        """No route holds the point, and it is free to be worked."""
        return self.point.permits("local") & self.plant.unrouted(self.point.id)

    @guard
    def may_take_back(self) -> Guard:
        """The station's rules let the cabin take the point back."""
        return self.plant.rule(self.point.id, "central")

    def describe(self) -> str:
        how = "handed over for local working" if self.state == "local" else "worked from the cabin"
        return f"{self.title} is {how}"


Point.table = point_table()
Working.table = working_table()
