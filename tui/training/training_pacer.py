"""Runs a lesson or a drill against the wall clock, and stores its result.

It adds a group `training` to the view, and answers the requests that only an exercise has.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from functools import partial

from machines import Reply
from machines.logic.journal import Event
from machines.scenarios.entries import heading
from machines.scenarios.scenario_text import scenario_text
from machines.shift.reply import INVALID
from machines.training.attempt import Attempt
from machines.training.drill import SHORTEST, Drill
from machines.training.exercise import LOST, PASSED, Advice, Exercise
from machines.views.types import TrainingView, View
from stations.errors import printable
from stations.units import SECOND
from tui.host.messages import Request, Response, failure
from tui.host.pacer import Pacer, as_response
from tui.training import results
from tui.training.results import StoredResult

LONGEST_NOTE = 150  # characters: two lines of the smallest console
_LONGEST_REST = 1.0  # seconds; advice can change with no event


class TrainingPacer(Pacer):
    """`id` names the exercise's result, so that storing it twice does no harm."""

    def __init__(
        self, exercise: Exercise, trainee: str, id: str, wall: Callable[[], float] = time.monotonic
    ) -> None:
        self.exercise, self.trainee, self._id, self._held = exercise, trainee, id, False
        # Whether the trainee has done anything yet, and whether nothing is left to come back to.
        self.begun = self.done_with = False
        self.note = self.unsaved = ""
        self._result: tuple[str, StoredResult] | None = None
        self._prospects: tuple[int, int, Advice, tuple[str, bool]] | None = None
        # The last hint, for as long as it stands.
        self._hinted = ""
        exercise.take_events()
        super().__init__(exercise.shift, wall)
        self._hold()

    def _hold(self) -> None:
        """The clock waits while a task is read."""
        self._held, self._hinted, self._prospects = True, "", None
        self.set_pace(True, 1)

    def wait_for_trainee(self) -> None:
        """One who comes back is given time to look round."""
        self.catch_up()
        self._hold()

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
            self._store_if_final()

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

    def intervene(self, command: str) -> Response:
        """A command of the teacher's."""
        replies: list[Reply] = []

        def give() -> list[Event]:
            replies.append(self.exercise.intervene(command, "teacher"))
            return replies[0].events

        self.catch_up()
        self._run(give)
        return as_response(replies[0])

    def answer(self, request: Request, by: str = "") -> Response:
        self.begun = self.begun or request["op"] not in ("ask", "note", "finish")
        reply = self._answer(request, by)
        self._store_if_final()
        return reply

    def _answer(self, request: Request, by: str) -> Response:
        exercise = self.exercise
        self.catch_up()
        if request["op"] == "note":
            note = printable(" ".join(request["text"].split()))
            if not 0 < len(note) <= LONGEST_NOTE:
                return failure(INVALID, f"A note has 1 to {LONGEST_NOTE} characters.")
            self.note = note
            exercise.remark(f"The teacher says: {self.note}")
            self._events += exercise.take_events()
            return {"ok": True}
        match request["op"]:
            case "retry" if isinstance(exercise, Attempt) and exercise.outcome != PASSED:
                exercise.retry()
                self._events = []
                self._hold()
                return {"ok": True}
            case "solution" if isinstance(exercise, Attempt):
                if exercise.outcome != PASSED:
                    text = f"Watched the solution of task {exercise.stage + 1}"
                    exercise.charge_help("solution", text)
                return {"ok": True}
            case "finish":
                return self._finish()
            case "hint" | "pace" | "skip" if exercise.outcome:
                return failure(INVALID, f"The {exercise.kind} is over.")
            case "hint":
                advice = exercise.hint()
                self._hinted = advice.command
                return {"ok": True, "advice": advice._asdict()}
        reply = super().answer(request, by)
        self._held = self._held and self.paused
        return reply

    # The result

    def _finish(self) -> Response:
        """A lesson that has been neither passed nor failed is given up, and has no result."""
        exercise = self.exercise
        if isinstance(exercise, Drill):
            exercise.finish()
        self._hold()
        reply: Response = {"ok": True}
        try:
            result = self._store() if exercise.outcome else None
            self.done_with = True
        except OSError as error:
            result = None
            reply["reason"] = f"The result could not be saved: {error.filename}: {error.strerror}."
        if exercise.outcome:
            reply["result"] = asdict(result or results.summary(self.trainee, exercise.debrief()))
            if result is None:
                reply["text"] = self.recording()
        return reply

    def _store_if_final(self) -> None:
        """A failed lesson may yet be retried."""
        exercise = self.exercise
        if exercise.outcome == PASSED or (exercise.outcome and isinstance(exercise, Drill)):
            with suppress(OSError):  # It is tried again at the end, and then reported.
                self._store()

    def abandon(self) -> None:
        """Nobody has come back. What has an outcome is stored, and the rest may be rejoined."""
        exercise = self.exercise
        with suppress(OSError):
            if exercise.outcome:
                self._store()
            retryable = exercise.outcome == LOST and isinstance(exercise, Attempt)
            self.done_with = not retryable if exercise.outcome else not self.begun

    def _store(self) -> StoredResult | None:
        """None for a drill that was hardly begun."""
        exercise, shift = self.exercise, self.shift
        brief = isinstance(exercise, Drill) and exercise.elapsed < SHORTEST
        timed = isinstance(exercise, Drill) and exercise.length and self.begun
        if brief and not (timed or shift.accidents):
            return None
        id = f"{self._id}-{exercise.retries if isinstance(exercise, Attempt) else 0}"
        if self._result is None or self._result[0] != id:
            lines = heading(shift.station, shift.seed, exercise.title), *exercise.record.lines
            self._result = id, results.store(self.trainee, exercise.debrief(), id, lines)
        return self._result[1]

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

    def _advice(self, news: bool = False) -> tuple[Advice, tuple[str, bool]]:
        """With the task's correction. It is worked out at most once a second, unless asked."""
        exercise = self.exercise
        key = self.shift.now // SECOND, exercise.changes
        if news or self._prospects is None or self._prospects[:2] != key:
            advice = Advice("") if exercise.outcome else exercise.advice()
            correction = exercise.correction() if isinstance(exercise, Attempt) else ("", False)
            self._prospects = *key, advice, correction
        return self._prospects[2:]

    def prospects(self) -> tuple[bool, bool]:
        """Whether there is nothing to do but wait, and whether there is no way on."""
        advice = self._advice()[0]
        return not self.exercise.outcome and self.exercise.idle(advice), advice.lost

    def _look(self, news: bool) -> View:
        exercise, view = self.exercise, super()._look(news)
        advice, (correction, replaces) = self._advice(news)
        idle, lost = self.prospects()
        # What is waiting is free to know. What to do about it is a hint.
        hint = view["hint"].copy()
        hint.update({"command": self._hinted, "lever": 0, "position": "", "throw": False})
        if self._shows_bookings():
            hint["text"] = advice.text
        view["hint"], view["shift"] = hint, {"present": self.present}
        view["training"] = TrainingView(
            stage=exercise.stage,
            outcome=exercise.outcome,
            held=self._held,
            idle=idle,
            lost=lost,
            verdict=exercise.verdict,
            correction=correction,
            replaces=replaces,
            note=self.note,
            unsaved=self.unsaved,
        )
        return view
