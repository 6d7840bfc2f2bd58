"""A point, safety point or scotch block."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.devices.detector import position_detector
from machines.devices.section import Section
from machines.logic.device import Device
from machines.logic.guards import ALWAYS, Guard, all_of
from machines.logic.table import Table, auto, command, timer
from stations.graph import NORMAL, REVERSE
from stations.surroundings import locking_sections, span_protectors

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking

# `lost-...` remembers where the point was last sent. Its motor is off until it is thrown again.
POINT = Table(
    "normal",
    command("normal", "reverse to-reverse lost-reverse lost-normal", "to-normal", "free:normal"),
    command("reverse", "normal to-normal lost-normal lost-reverse", "to-reverse", "free:reverse"),
    command("foot", "reverse to-reverse lost-reverse", "to-normal", "by_foot:normal"),
    command("foot", "normal to-normal lost-normal", "to-reverse", "by_foot:reverse"),
    auto("detected", "to-normal lost-normal", "normal", "lies:normal"),
    auto("detected", "to-reverse lost-reverse", "reverse", "lies:reverse"),
    auto("lost", "normal", "lost-normal", "not lies:normal"),
    auto("lost", "reverse", "lost-reverse", "not lies:reverse"),
    timer("cut-off", "to-normal", "lost-normal"),
    timer("cut-off", "to-reverse", "lost-reverse"),
    shown={
        "to-normal": "moving",
        "to-reverse": "moving",
        "lost-normal": "undetected",
        "lost-reverse": "undetected",
    },
    met={"normal": "normal", "reverse": "reverse"},
)
WORKING = Table(
    "central",
    command("local", "central", "local", "may_hand_over"),
    command("central", "local", "central", "may_take_back"),
)
_NOUNS = {"point": "point", "safety-point": "point", "scotch-block": "scotch block"}
_CUT_OFF = 2  # times the running time


class Point(Device):
    table = POINT

    def __init__(self, plant: Interlocking, id: str) -> None:
        super().__init__(plant, id)
        self.position = position_detector(self, NORMAL, REVERSE)
        local = self.option("local")
        allowed = plant.station.working["local-working"] if local is None else local
        self.working = Working(self) if allowed else None

    @property
    def title(self) -> str:
        return f"{_NOUNS[self.plant.station.devices[self.id].kind]} {self.id}"

    @property
    def drive(self) -> int:
        return {"to-normal": -1, "to-reverse": 1}.get(self.state, 0)

    @property
    def central(self) -> Guard:
        return self.working.at("central") if self.working else ALWAYS

    def sent(self, position: str) -> Guard:
        return self.at(position, f"to-{position}", f"lost-{position}")

    def when_lies(self, position: str) -> Guard:
        return self.position.at(position)

    def when_free(self, position: str) -> Guard:
        return self.permits(position) & self.central & self.guard(f"unlocked:{position}")

    def when_by_foot(self, position: str) -> Guard:
        unlocked = self.guard("blades_clear") & self.guard(f"unheld:{position}")
        return ~self.central & self.permits(position) & self.plant.rule(self.id, "foot") & unlocked

    def when_unlocked(self, position: str) -> Guard:
        return self.guard("track_clear") & self.guard(f"unheld:{position}")

    def when_unheld(self, position: str) -> Guard:
        return self.guard(f"unrouted:{position}") & self.guard(f"spans_allow:{position}")

    def when_blades_clear(self) -> Guard:
        """The shunter can see what stands in front of the point, so he has no toe guard."""
        own = self.plant.station.track.points[self.id].stretch.section
        sections = filter(None, (own, *self.option("locked-by")))
        return all_of(self.plant.get(id, Section).clear for id in sections)

    def when_track_clear(self) -> Guard:
        sections = locking_sections(self.plant.station, self.id)
        return all_of(self.plant.get(id, Section).clear for id in sections)

    def when_unrouted(self, position: str) -> Guard:
        """Only a route that is still being set may have it moved, and only its own way.
        Whatever locks one of a coupled group locks them all."""
        return all_of(
            route.past(route.row.step_of(id), route.row.settings[id] != position)
            for id in self.plant.station.coupled[self.id]
            for route in self.plant.users.get(id, ())
        )

    def when_spans_allow(self, position: str) -> Guard:
        station = self.plant.station
        return all_of(
            self.plant.devices[span].guard("secured")
            for span in station.track.spans
            if position == REVERSE and self.id in span_protectors(station, span)
        )

    def satisfied(self, trigger: str) -> bool:
        return trigger != "foot" and super().satisfied(trigger)

    def delay(self, trigger: str) -> int:
        return _CUT_OFF * int(self.option("time"))

    def alarm(self) -> tuple[int, str] | None:
        return (0, f"{self.title} is not detected") if self.shown == "undetected" else None


class Working(Device):
    """Whether the cabin works a point, or has handed it over to its foot switch."""

    table = WORKING

    def __init__(self, point: Point) -> None:
        super().__init__(point.plant, f"{point.id}/working", point)
        self.point = point

    def when_may_hand_over(self) -> Guard:
        return self.point.permits("local") & self.plant.unrouted(self.point.id)

    def when_may_take_back(self) -> Guard:
        return self.plant.rule(self.point.id, "central")

    def describe(self) -> str:
        how = "handed over for local working" if self.state == "local" else "worked from the cabin"
        return f"{self.title} is {how}"
