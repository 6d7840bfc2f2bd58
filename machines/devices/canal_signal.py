"""A position-light signal for ships."""

from __future__ import annotations

from typing import Literal

from machines.devices.detector import lamp_proving
from machines.devices.plant import Apparatus, Plant
from machines.devices.span import Span
from machines.logic.device import SIGNAL
from machines.logic.guards import Guard, all_of, guard
from machines.logic.table import Table, auto, command, timer, unless, when
from stations.kinds import CANAL_ASPECTS, WaterwaySpec

CanalAspect = Literal[
    "stop", "tie-up", "free", "stop-flashing", "tie-up-flashing", "free-flashing", "dark"
]
FREE: tuple[CanalAspect, ...] = ("free", "free-flashing")

PassageLockState = Literal["released", "held", "timing"]


def canal_signal_table() -> Table:
    return Table(
        "stop",
        command("stop", CANAL_ASPECTS, "stop"),
        *(
            command(aspect, CANAL_ASPECTS, aspect, when(CanalSignal.may_show, aspect))
            for aspect in CANAL_ASPECTS[1:]
        ),
        auto("go-dark", CANAL_ASPECTS, "dark", unless(CanalSignal.lit)),
        auto("light-up", "dark", "stop", CanalSignal.lit),
        auto("drop", CANAL_ASPECTS, "stop", unless(CanalSignal.in_order)),
        auto("drop", FREE, "stop", unless(CanalSignal.span_raised)),
        met={"stop": "dark"},
        states=CanalAspect,
    )


def passage_lock_table() -> Table:
    return Table(
        "released",
        auto("hold", "released timing", "held", PassageLock.free_shown),
        auto("start", "held", "timing", unless(PassageLock.free_shown)),
        timer("time-release", "timing", "released", after=PassageLock.release_time),
        states=PassageLockState,
    )


class CanalSignal(Apparatus[CanalAspect]):
    rank = SIGNAL
    lever_positions = {
        "stop": ("stop", "dark"),
        "free": ("free",),
        "tie-up": ("tie-up",),
        "stop-flashing": ("stop-flashing",),
        "tie-up-flashing": ("tie-up-flashing",),
        "free-flashing": ("free-flashing",),
    }

    def __init__(self, plant: Plant, id: str) -> None:
        super().__init__(plant, id)
        water = plant.station.owner_of(id, WaterwaySpec)
        assert water is not None
        self.water = water
        self.lamp = lamp_proving(self)
        self.lock = PassageLock(self)

    @guard
    def lit(self) -> Guard:
        """Its lamps are whole and it has power."""
        return self.lamp.at("whole") & self.plant.powered(self.id)

    @guard
    def in_order(self) -> Guard:
        """It is lit, and nothing holds all signals at stop."""
        return self.lit() & self.plant.signals_released

    @guard
    def span_raised(self) -> Guard:
        """The span is fully raised."""
        return self.plant.get(self.water.span, Span).at("raised")

    @guard
    def unopposed(self) -> Guard:
        """No signal on another side shows free passage."""
        others = (id for id in self.water.sides.values() if id != self.id)
        return all_of(~self.plant.get(id, CanalSignal).at(*FREE) for id in others)

    @guard
    def may_show(self, aspect: str) -> Guard:
        """It is in order and free to be worked, and free passage also needs the span raised and
        every other side without it."""
        allowed = self.in_order() & self.permits(aspect)
        if aspect in FREE:
            allowed &= self.span_raised() & self.unopposed()
        return allowed

    @guard
    def released(self) -> Guard:
        """It does not show free passage, and no ship that saw that can still be coming."""
        return ~self.at(*FREE) & self.lock.at("released")


class PassageLock(Apparatus[PassageLockState]):
    """Holds a span up for a ship that has seen free passage, and may be past stopping."""

    def __init__(self, signal: CanalSignal) -> None:
        super().__init__(signal.plant, f"{signal.id}/passage", signal)
        self.signal = signal

    @guard
    def free_shown(self) -> Guard:
        """Its signal shows free passage."""
        return self.signal.at(*FREE)

    def release_time(self) -> int:
        return self.signal.water.time_release

    def describe(self) -> str:
        if self.state == "timing":
            return f"the time release after free passage at {self.title} is running"
        return self.signal.describe()


CanalSignal.table = canal_signal_table()
PassageLock.table = passage_lock_table()
