"""The plant's view, with the groups that only a signaller's desk adds to it.

levers    by number, as `Frame.view` gives them
hint      what is waiting and the next step, as `hint` gives them
working   auto: whether routes are set automatically
bookings  for each timetabled train: its next move, and how many minutes late it is
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from machines.field.train import RUNNING
from machines.views.frame import Frame
from machines.views.hints import hint
from machines.views.view import View, plant_view
from stations.units import MINUTE, SECOND

if TYPE_CHECKING:
    from machines.shift.shift import Shift

_STALE = 10 * SECOND  # after which a hint may have changed by time alone


class DeskView:
    def __init__(self, shift: Shift) -> None:
        self.shift, self._frame = shift, Frame(shift)
        self._levers: dict[str, Any] | None = None
        self._hint: dict[str, Any] = {}
        self._hinted = 0

    def view(self, news: bool = True) -> View:
        """`news` says whether anything has been logged since the last call."""
        levers = self._frame.view()
        if news or levers is not self._levers or self.shift.now > self._hinted + _STALE:
            self._hinted = self.shift.now
            self._levers, self._hint = levers, hint(self.shift)
            lever = levers.get(str(self._hint["lever"]))
            # Whether one plain throw of that lever is the step.
            self._hint["throw"] = lever is not None and lever["throw"] == self._hint["position"]
        return plant_view(self.shift) | {
            "levers": levers,
            "hint": self._hint,
            "working": {"auto": self.shift.dispatcher.on},
            "bookings": {
                train.id: {"next": crew.describe(), "late": crew.delay // MINUTE}
                for train, crew in self.shift.field.traffic.crews.items()
                if crew.booking.moves
            },
        }

    def moving(self) -> bool:
        """Whether a train, a vessel or a motor is changing the picture between events."""
        field = self.shift.field
        return (
            any(train.state == RUNNING for train in field.railway.trains.values())
            or any(vessel.state == RUNNING for vessel in field.vessels.values())
            or any(motor.rate for motor in field.motors.values())
        )

    def counting(self, view: View) -> bool:
        """Whether the view holds something that is worth drawing again each second."""
        roads = view["roads"].values()
        return bool(view["timers"]) or any(road["cars"] for road in roads)
