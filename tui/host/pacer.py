"""Runs a shift against the wall clock, and answers a console's messages.

It has no loop of its own. Whoever holds it calls `update` after each `answer`, and again when
`rest` has passed.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import cast

from machines import Reply, Shift
from machines.logic.journal import Event
from machines.scenarios.recording import LogRecorder, Recorder
from machines.scenarios.scenario import Step
from machines.scenarios.scenario_text import scenario_text
from machines.shift.reply import INVALID
from machines.shift.words import Invalid
from machines.views.enquiries import enquire
from machines.views.plant import interlocking_view
from machines.views.signaller_view import SignallerView
from machines.views.types import View
from stations.units import SECOND
from tui.host.messages import Request, Response, Update, failure
from tui.host.shift_settings import SPEEDS
from tui.host.updates import difference, paced, snapshot

_SHORTEST_REST = 0.1  # seconds; whatever falls due within it is shown together
_LONGEST_TURN = 0.25  # seconds of catching up at a time
_FRAME = 0.2  # seconds between pictures of something that moves


def as_response(reply: Reply) -> Response:
    return cast(Response, reply.to_json())


class Pacer:
    """`shift` is new. It is first taken through the steps in `past`."""

    def __init__(
        self, shift: Shift, wall: Callable[[], float] = time.monotonic, past: Iterable[Step] = ()
    ) -> None:
        self.shift, self.wall = shift, wall
        self._steps = Recorder(shift)
        self._steps.repeat(past)
        self.recorder: Recorder | LogRecorder = self._steps
        self.paused, self.speed = False, 1.0
        self.present: list[list[str]] = []  # the name and role of everyone attached to a host
        self._holds: set[str] = set()
        self._viewer = SignallerView(shift)
        self._events: list[Event] = []
        self._glanced = False
        self._plant = shift.plant
        self._anchor()
        self._view = self._look(True)

    def snapshot(self) -> Update:
        """For a console that joins: the state of things at the last `update`."""
        log = list(self.shift.log)
        return snapshot(self._view, log[: max(len(log) - len(self._events), 0)])

    def update(self, afresh: bool = False) -> Update:
        """Catch up with the wall clock, and say what has changed since the last call."""
        self.catch_up()
        events, news = self._events, afresh or self._glanced or bool(self._events)
        self._events, self._glanced = [], False
        old, self._view = self._view, self._look(news)
        if self._plant is not self.shift.plant:
            self._plant = self.shift.plant
            return self.snapshot()
        return difference(old, self._view, events)

    def glance(self) -> Update | None:
        """What a command has just done: its log, the devices, the routes and the levers.

        Which levers are free, and all else, is left to an `update`, which must follow at once.
        """
        if not self._events or self._plant is not self.shift.plant:
            return None
        events, old = self._events, self._view
        self._events, self._glanced = [], True
        self._view = {**old, **interlocking_view(self.shift), "levers": self._viewer.frame.glance()}
        return difference(old, self._view, events)

    def discard_events(self) -> None:
        """In place of `update`, while nobody watches."""
        self._events.clear()

    def flush(self, sync: bool = True) -> bool:
        """A pacer that keeps anything on disk writes it. False if the disk has failed."""
        return True

    def close(self) -> None:
        """Its host is stopping."""
        self.flush()

    @property
    def standing(self) -> bool:
        return self.paused or bool(self._holds)

    def hold(self, reason: str, on: bool) -> None:
        """Keep the clock standing for a reason other than someone's pausing it."""
        if on != (reason in self._holds):
            self._holds ^= {reason}
            self._anchor()

    def catch_up(self) -> None:
        """Run to the wall clock's time. A slow plant falls behind, so that it still answers."""
        until = self.wall() + _LONGEST_TURN
        self.shift.run_until(self._target(), lambda: self.wall() > until)
        self._events += self.recorder.advance(self.shift.now)

    def rest(self, watched: bool = True) -> float | None:
        """Seconds until the next `update` is worth while; None if only a message can be."""
        if self.standing:
            return None
        if watched and self._viewer.moving():
            return _FRAME
        now, times = self._target(), [self.shift.clock.next_time()]
        if watched and self._viewer.counting(self._view):
            times.append(now + SECOND - now % SECOND)
        due = min((each for each in times if each is not None), default=None)
        return None if due is None else max((due - now) / SECOND / self.speed, _SHORTEST_REST)

    def answer(self, request: Request, by: str = "") -> Response:
        """`by` names the sender, for the log."""
        self.catch_up()
        try:
            if request["op"] == "command":
                return as_response(self.execute(request["text"], by))
            if request["op"] == "ask":
                return self.enquire(request["about"], request["subject"])
            if request["op"] == "pace":
                self.set_pace(request.get("paused", self.paused), request.get("speed", self.speed))
                return {"ok": True}
            if request["op"] == "skip":
                return self._skip()
            if request["op"] == "recording":
                return {"ok": True, "text": self.recording()}
            raise Invalid(f"'{request['op']}' means nothing in a shift")
        except Invalid as error:
            return failure(INVALID, str(error))

    def enquire(self, about: str, subject: str) -> Response:
        return {"ok": True, "answer": enquire(self.shift, about, subject, self._shows_bookings())}

    def execute(self, command: str, by: str = "") -> Reply:
        before = self.shift.now
        reply = self.recorder.execute(command, by)
        self._events += reply.events
        if self.shift.now != before:
            self._anchor()
        return reply

    def recording(self) -> str:
        return scenario_text(self.shift.station, self.shift.seed, self._steps.steps)

    def set_pace(self, paused: bool, speed: float) -> None:
        if not SPEEDS[0] <= speed <= SPEEDS[-1]:
            raise Invalid(f"the speed is from {SPEEDS[0]} to {SPEEDS[-1]}")
        self.paused, self.speed = paused, float(speed)
        self._anchor()

    def _skip(self) -> Response:
        """The events come with the next update, so the answer does not repeat them."""
        return as_response(replace(self.execute("wait next"), events=[]))

    def _shows_bookings(self) -> bool:
        return True

    def _anchor(self) -> None:
        self._since = self.wall(), self.shift.now

    def _target(self) -> int:
        wall, plant = self._since
        passed = 0.0 if self.standing else (self.wall() - wall) * self.speed
        return plant + round(passed * SECOND)

    def _look(self, news: bool) -> View:
        return paced(self._viewer.view(news), self.standing, self.speed)
