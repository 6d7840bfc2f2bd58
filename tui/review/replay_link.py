"""A link to a timeline, which it plays against the wall clock. Nothing can be worked through it."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from machines.scenarios.export import so_far
from machines.scenarios.moments import START, Moment
from machines.scenarios.scenario import Scenario
from machines.scenarios.timeline import Timeline
from machines.shift.reply import INVALID
from machines.shift.words import Invalid
from machines.views.enquiries import enquire
from machines.views.signaller_view import SignallerView
from stations.units import SECOND
from tui.host.messages import Request, Response, failure
from tui.host.updates import difference, paced, snapshot
from tui.link.link import Link

_LOG_AFTER_A_JUMP = 600  # lines; laying out more would be most of the cost of a seek
_SHORTEST_REST, _FRAME, _LONGEST_REST = 0.1, 0.2, 1.0  # seconds


class ReplayLink(Link):
    def __init__(
        self, timeline: Timeline, paused: bool = False, wall: Callable[[], float] = time.monotonic
    ) -> None:
        super().__init__(timeline.station, wall)
        self.timeline, self.paused, self.speed = timeline, paused, 1.0
        self._viewer = SignallerView(timeline.shift)
        self._disturbed = asyncio.Event()
        self._shown = START
        self._checking = timeline.check()
        self._anchor()

    async def open(self) -> None:
        self.go(self.timeline.moment)

    async def follow(self) -> None:
        while True:
            self._disturbed.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout(self._rest()):
                    await self._disturbed.wait()
                continue
            self._check()
            self.play_on()

    def _check(self) -> None:
        """Compare a little more of a recording with its stored log, and show what that finds."""
        timeline = self.timeline
        if timeline.checked < 1:
            marks = len(timeline.marks)
            next(self._checking, None)
            if len(timeline.marks) != marks or timeline.moment == timeline.end:
                self._show(timeline.moment)

    async def request(self, request: Request) -> Response:
        self.play_on()
        timeline = self.timeline
        try:
            if request["op"] == "ask":
                answer = enquire(timeline.shift, request["about"], request["subject"])
                return {"ok": True, "answer": answer}
            if request["op"] == "pace":
                again = request.get("paused") is False and timeline.moment == timeline.end
                self.speed = request.get("speed", self.speed)
                self.go(START if again else timeline.moment, request.get("paused"))
                return {"ok": True}
            raise Invalid("This is a replay, so nothing can be worked")
        except Invalid as error:
            return failure(INVALID, str(error))

    async def scenario(self) -> Scenario:
        return so_far(self.timeline)

    def go(self, moment: Moment, paused: bool | None = None) -> None:
        self.paused = self.paused if paused is None else paused
        self._show(moment)
        self._anchor()
        self._disturbed.set()

    def play_on(self) -> None:
        """Catch up with the wall clock."""
        if not self.paused:
            self._show(self.timeline.at(self._target()))

    def _show(self, moment: Moment) -> None:
        timeline = self.timeline
        timeline.seek(moment)
        if timeline.moment != moment:  # It has passed over a difference.
            self._anchor()
        self.paused |= timeline.moment == timeline.end
        view = paced(self._viewer.view(), self.paused, self.speed)
        old, self._shown = self._shown, timeline.moment
        fresh = list(islice(timeline.events_within(old, self._shown), _LOG_AFTER_A_JUMP + 1))
        same_log = timeline.position(self._shown).reset <= old <= self._shown
        if self.view and same_log and len(fresh) <= _LOG_AFTER_A_JUMP:
            self.receive(difference(self.view, view, fresh))
        else:
            self.receive(snapshot(view, timeline.log(self._shown, _LOG_AFTER_A_JUMP)))

    def _rest(self) -> float | None:
        timeline = self.timeline
        if timeline.checked < 1:
            return _SHORTEST_REST
        if self.paused:
            return None
        longest = _FRAME if self._viewer.moving() else _LONGEST_REST
        due = (timeline.after(timeline.moment).time - self._target()) / SECOND / self.speed
        return min(max(due, _SHORTEST_REST), longest)

    def _anchor(self) -> None:
        self._since = self.wall(), self.timeline.moment.time

    def _target(self) -> int:
        wall, start = self._since
        return start + round((self.wall() - wall) * self.speed * SECOND)
