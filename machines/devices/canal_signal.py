"""A position-light signal for ships."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.devices.detector import lamp_proving
from machines.logic.device import SIGNAL, Device
from machines.logic.guards import Guard, all_of
from machines.logic.table import Table, auto, command, timer
from stations.kinds import CANAL_ASPECTS

if TYPE_CHECKING:
    from machines.routes.interlocking import Interlocking

FREE = ("free", "free-flashing")
CANAL_SIGNAL = Table(
    "stop",
    command("stop", CANAL_ASPECTS, "stop"),
    *(command(aspect, CANAL_ASPECTS, aspect, f"may_show:{aspect}") for aspect in CANAL_ASPECTS[1:]),
    auto("go-dark", CANAL_ASPECTS, "dark", "not lit"),
    auto("light-up", "dark", "stop", "lit"),
    auto("drop", CANAL_ASPECTS, "stop", "not in_order"),
    auto("drop", FREE, "stop", "not span_raised"),
    met={"stop": "dark"},
)
# A ship that has seen free passage may be past stopping, so the span is held for it.
PASSAGE_LOCK = Table(
    "released",
    auto("hold", "released timing", "held", "free_shown"),
    auto("start", "held", "timing", "not free_shown"),
    timer("time-release", "timing", "released"),
)


class CanalSignal(Device):
    table = CANAL_SIGNAL
    rank = SIGNAL

    def __init__(self, plant: Interlocking, id: str) -> None:
        super().__init__(plant, id)
        water = plant.station.owner(id, "waterway", "sides")
        assert water is not None
        self.water = water
        self.lamp = lamp_proving(self)
        self.lock = PassageLock(self)

    def when_lit(self) -> Guard:
        return self.lamp.at("whole") & self.plant.powered(self.id)

    def when_in_order(self) -> Guard:
        return self.guard("lit") & self.plant.signals_released

    def when_span_raised(self) -> Guard:
        return self.plant.devices[self.water["span"]].at("raised")

    def when_unopposed(self) -> Guard:
        others = (self.plant.devices[id] for id in self.water["sides"].values() if id != self.id)
        return all_of(~other.showing(*FREE) for other in others)

    def when_may_show(self, aspect: str) -> Guard:
        guard = self.guard("in_order") & self.permits(aspect)
        if aspect in FREE:
            guard &= self.guard("span_raised") & self.guard("unopposed")
        return guard

    def when_released(self) -> Guard:
        return ~self.at(*FREE) & self.lock.at("released")


class PassageLock(Device):
    table = PASSAGE_LOCK

    def __init__(self, signal: CanalSignal) -> None:
        super().__init__(signal.plant, f"{signal.id}/passage", signal)
        self.signal = signal

    def when_free_shown(self) -> Guard:
        return self.signal.at(*FREE)

    def delay(self, trigger: str) -> int:
        return int(self.signal.water[trigger])

    def describe(self) -> str:
        if self.state == "timing":
            return f"the time release after free passage at {self.title} is running"
        return self.signal.describe()
