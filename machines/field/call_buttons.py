"""A crew that finds an automatic span up, and nothing happening, walks to the button."""

from __future__ import annotations

from collections.abc import Callable

from machines.field.train import Train
from machines.logic.checkpoint import Data
from machines.logic.clock import Call, Clock, saved
from machines.logic.journal import NOTE, Journal
from machines.routes.boundary import Boundary
from machines.routes.enquiry import Enquiry
from stations.kinds import SpanControlSpec
from stations.model import Station
from stations.units import MINUTE

_PATIENCE = 3 * MINUTE


class CallButtons:
    def __init__(
        self,
        station: Station,
        clock: Clock,
        journal: Journal,
        boundary: Boundary,
        enquiry: Enquiry,
        crewed_trains: Callable[[], list[Train]],
    ) -> None:
        self._clock, self._journal = clock, journal
        self._boundary, self._enquiry, self._crewed_trains = boundary, enquiry, crewed_trains
        # For each home signal, its button and its span's controller.
        self._posts = {
            signal: (approach.button, control.id)
            for control in station.specs(SpanControlSpec)
            for signal, approach in control.approaches.items()
            if approach.button
        }
        self._call: Call | None = None

    def _waiting(self) -> list[Train]:
        standing = (train for train in self._crewed_trains() if train.phase.standing)
        return [train for train in standing if train.driver.signal_ahead in self._posts]

    def watch(self) -> None:
        if self._posts and not (self._call and self._call.action) and self._waiting():
            self._call = self._clock.after(_PATIENCE, self._walk)

    def _walk(self) -> None:
        for train in self._waiting():
            signal = train.driver.signal_ahead
            button, control = self._posts[signal]
            if not train.driver.held and not self._enquiry.knows_of_train(control, signal):
                self._journal.write(NOTE, train.id, f"The crew of {train.id} press {button}")
                self._boundary.press_button(button)
        self.watch()

    def save(self) -> Data:
        return {"walk": saved(self._call)}

    def load(self, data: Data) -> None:
        self._call = self._clock.resume(data["walk"], self._walk)
