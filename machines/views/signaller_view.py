"""Builds the whole view: the plant, and the levers, hint and timetable that a signaller adds."""

from __future__ import annotations

from typing import TYPE_CHECKING

from machines.field.train import RUNNING, STOPPED
from machines.shift.reply import TimetableRow
from machines.shift.timetable import timetable
from machines.shift.wait_next import GLANCE
from machines.views.frame import LeverStates
from machines.views.hints import hint
from machines.views.plant import plant_view
from machines.views.platforms import AHEAD
from machines.views.types import HintView, LeverView, ShiftView
from stations.units import MINUTE, SECOND

if TYPE_CHECKING:
    from machines.shift.shift import Shift

_MOST_ROWS = 100


class SignallerView:
    def __init__(self, shift: Shift) -> None:
        self.shift, self.frame = shift, LeverStates(shift)
        self._levers: dict[str, LeverView] | None = None
        self._hint: HintView
        self._timetable: dict[str, TimetableRow] = {}
        self._hinted = 0

    def view(self, news: bool = True) -> ShiftView:
        """`news` says whether anything has been logged since the last call."""
        levers = self.frame.view()
        # Time alone changes the hint. It looks when a skip does, so that the two agree.
        glance = self.shift.now // GLANCE
        if news or levers is not self._levers or glance != self._hinted:
            self._hinted = glance
            self._levers, self._hint = levers, hint(self.shift)
            lever = levers.get(str(self._hint["lever"]))
            self._timetable = self._rows()
            self._hint["throw"] = lever is not None and lever["throw"] == self._hint["position"]
        return {
            **plant_view(self.shift),
            "levers": levers,
            "hint": self._hint,
            "working": {"auto": self.shift.dispatcher.on},
            "timetable": self._timetable,
        }

    def _rows(self) -> dict[str, TimetableRow]:
        """A quiet station shows its next train, however far off."""
        rows = timetable(self.shift, AHEAD)
        found: dict[str, TimetableRow] = {}
        for row in (rows or timetable(self.shift)[:1])[:_MOST_ROWS]:
            row["delay"] -= row["delay"] % (MINUTE // SECOND)
            found.setdefault(row["train"], row)
        return found

    def moving(self) -> bool:
        """Whether a train, a vessel or a motor is changing the picture between events."""
        field = self.shift.field
        return (
            any(train.state == RUNNING for train in field.railway.trains.values())
            or any(vessel.state == RUNNING for vessel in field.vessels.values())
            or any(motor.rate for motor in field.motors.values())
        )

    def counting(self, view: ShiftView) -> bool:
        """Whether the view holds something that is worth drawing again each second.

        A standing train is: its route falls due, and its delay grows, with no event."""
        roads = view["roads"].values()
        standing = (train.state == STOPPED for train in self.shift.field.traffic.working)
        return bool(view["timers"]) or any(road["cars"] for road in roads) or any(standing)
