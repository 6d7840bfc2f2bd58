"""The bolt that holds a seated span, and the clutch of the span's reserve engine."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, cast

from machines.devices.driven import Driven
from machines.devices.hand_worked import Key
from machines.devices.plant import Apparatus
from machines.logic.guards import Guard, guard
from machines.logic.table import Table, auto, command, unless, when
from stations.kinds import ClutchSpec, SpanLockSpec, SpanSpec

if TYPE_CHECKING:
    from machines.devices.span import Span

SpanLockState = Literal["locked", "unlocking", "unlocked", "locking"]
ClutchState = Literal["disengaged", "engaged"]


def span_lock_table() -> Table:
    return Table(
        "locked",
        command("unlock", "locked locking", "unlocking", SpanLock.may_unlock),
        command("lock", "unlocked unlocking", "locking", SpanLock.may_lock),
        auto("detected", "unlocking", "unlocked", when(SpanLock.lies, "unlocked")),
        auto("detected", "locking", "locked", when(SpanLock.lies, "locked")),
        auto("lost", "locked", "locking", unless(SpanLock.lies, "locked")),
        auto("lost", "unlocked", "unlocking", unless(SpanLock.lies, "unlocked")),
        met={"unlock": "unlocked", "lock": "locked"},
        states=SpanLockState,
    )


def clutch_table() -> Table:
    return Table(
        "disengaged",
        command("engage", "disengaged", "engaged", Clutch.may_engage),
        command("disengage", "engaged", "disengaged", Clutch.may_disengage),
        states=ClutchState,
    )


def _span_of(device: Apparatus[Any]) -> Span:
    spec = device.plant.station.owner_of(device.id, SpanSpec)
    assert spec is not None
    return cast("Span", device.plant.devices[spec.id])


class SpanLock(Driven[SpanLockState, Literal["locked", "unlocked"]]):
    """The bolt that holds a seated span."""

    spec: SpanLockSpec
    lever_positions = {"lock": ("locked", "locking"), "unlock": ("unlocked", "unlocking")}
    ends = ("locked", "unlocked")
    drives = (("locking",), ("unlocking",))

    @guard
    def may_unlock(self) -> Guard:
        """It is free to be worked, and railway and road have both let go of the span."""
        return self.permits("unlock") & _span_of(self).given_up()

    @guard
    def may_lock(self) -> Guard:
        """It is free to be worked, and the span is seated."""
        return self.permits("lock") & _span_of(self).at("seated")


class Clutch(Apparatus[ClutchState]):
    """Couples a span's reserve engine."""

    spec: ClutchSpec
    lever_positions = {"disengage": ("disengaged",), "engage": ("engaged",)}

    @guard
    def may_engage(self) -> Guard:
        """It is free to be worked, its key is out, and the span may be raised."""
        key = self.plant.get(self.spec.key, Key)
        return self.permits("engage") & key.at("out") & _span_of(self).may("raise")

    @guard
    def may_disengage(self) -> Guard:
        """The station's rules let it be disengaged."""
        return self.plant.rule(self.id, "disengage")


SpanLock.table = span_lock_table()
Clutch.table = clutch_table()
