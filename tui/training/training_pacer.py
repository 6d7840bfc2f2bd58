"""Runs a lesson or a drill against the wall clock.

It adds a group `training` to the view: the `stage`, the `outcome`, whether the clock is `held`
for reading, and whether the trainee is `idle`, or `lost` with no way on. It also answers
{"op": "hint"} and {"op": "retry"}.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial

from machines import Reply
from machines.logic.journal import Event
from machines.scenarios.scenario_text import scenario_text
from machines.shift.reply import INVALID
from machines.training.attempt import Attempt
from machines.training.exercise import PASSED, Exercise
from machines.views.types import TrainingView, View
from stations.units import SECOND
from tui.host.messages import Request, Response, failure
from tui.host.pacer import Pacer, as_response

_LONGEST_REST = 1.0  # seconds; advice can change with no event


class TrainingPacer(Pacer):
    def __init__(self, exercise: Exercise, wall: Callable[[], float] = time.monotonic) -> None:
        self.exercise, self._held = exercise, False
        self._idle: tuple[int, bool, bool] | None = None
        # The last hint, for as long as it stands.
        self._hinted = ""
        exercise.take_events()
        super().__init__(exercise.shift, wall)
        self._hold()

    def _hold(self) -> None:
        """The clock waits while a task is read."""
        self._held, self._hinted, self._idle = True, "", None
        self.set_pace(True, 1)

    def _move_on(self) -> None:
        """A task that begins with watching can be read as the clock runs."""
        self._hold()
        if not self.exercise.outcome and self.exercise.idle():
            self._release()

    def _run(self, move: Callable[[], list[Event]]) -> None:
        exercise = self.exercise
        stage, rang = exercise.stage, exercise.ringing()
        self._events += move()
        if exercise.stage != stage or exercise.outcome:
            self._move_on()
        elif exercise.ringing() and not rang:
            # The time to answer an alarm is scored, so it is never raced past.
            self.set_pace(self.paused, min(self.speed, 1))

    def catch_up(self) -> None:
        exercise = self.exercise
        if not exercise.outcome:
            until = None if exercise.ringing() else exercise.ringing
            self._run(partial(exercise.advance, self._target(), until))

    def rest(self, watched: bool = True) -> float | None:
        return None if self.paused else min(super().rest(watched) or _LONGEST_REST, _LONGEST_REST)

    def execute(self, command: str, by: str = "") -> Reply:
        exercise, before, stage = self.exercise, self.shift.now, self.exercise.stage
        reply = exercise.execute(command, by)
        self._events += reply.events
        if exercise.stage != stage or exercise.outcome:
            self._move_on()
        elif reply.ok and reply.events:
            self._hinted = ""
            self._release()
        if self.shift.now != before:
            self._anchor()
        return reply

    def _release(self) -> None:
        if self._held:
            self._held = False
            self.set_pace(False, self.speed)

    def answer(self, request: Request, by: str = "") -> Response:
        exercise = self.exercise
        match request["op"]:
            case "retry" if isinstance(exercise, Attempt) and exercise.outcome != PASSED:
                exercise.retry()
                self._events = []
                self._hold()
                return {"ok": True}
            case "hint" | "pace" | "skip" if exercise.outcome:
                return failure(INVALID, f"The {exercise.kind} is over.")
            case "hint":
                self.catch_up()
                advice = exercise.hint()
                self._hinted = advice.command
                return {"ok": True, "advice": advice._asdict()}
        reply = super().answer(request, by)
        self._held = self._held and self.paused
        return reply

    def _skip(self) -> Response:
        self._release()
        replies: list[Reply] = []

        def skip() -> list[Event]:
            replies.append(self.exercise.skip())
            return self.exercise.take_events()

        self._run(skip)
        self._anchor()
        return as_response(replies[0])

    def _shows_bookings(self) -> bool:
        return not isinstance(self.exercise, Attempt) or self.exercise.task.guide == "traffic"

    def recording(self) -> str:
        return scenario_text(self.shift.station, self.shift.seed, self.exercise.recording().steps)

    def _look(self, news: bool) -> View:
        exercise, view, second = self.exercise, super()._look(news), self.shift.now // SECOND
        if news or self._idle is None or self._idle[0] != second:
            idle = not exercise.outcome and exercise.idle()
            lesson = isinstance(exercise, Attempt) and not exercise.outcome
            self._idle = second, idle, lesson and not idle and exercise.advice().lost
        # What is waiting is free to know. What to do about it is a hint.
        hint = view["hint"].copy()
        hint.update({"command": self._hinted, "lever": 0, "position": "", "throw": False})
        view["hint"] = hint
        view["training"] = TrainingView(
            stage=exercise.stage,
            outcome=exercise.outcome,
            held=self._held,
            idle=self._idle[1],
            lost=self._idle[2],
        )
        return view
