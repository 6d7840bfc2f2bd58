"""A lesson with no trainee: played by its model solution, or left alone."""

from __future__ import annotations

from machines.shift.reply import FAILED, REFUSED, Reply
from machines.shift.waiting import is_wait
from machines.training.attempt import Attempt
from machines.training.exercise import LOST, PASSED
from machines.training.guide import order_for
from machines.training.lesson import Lesson
from machines.training.script_waits import ScriptWait
from machines.views.frame import lever_for
from stations.errors import InputError, Place, Problem
from stations.units import SECOND


class Demonstration(Attempt):
    """The model solution, played and scored as a trainee's commands would be.

    `thinking` is the time that it lets pass before each command.
    """

    def __init__(self, lesson: Lesson, thinking: int = 0) -> None:
        super().__init__(lesson)
        # The line at which the solution went wrong, if it did.
        self.place: Place = self.task.place
        while not self.outcome:
            self._solve(self.stage, thinking)

    def _solve(self, stage: int, thinking: int) -> None:
        task = self.task
        for step in task.solution:
            if self._already_done(step.text):
                continue
            if self.stage == stage and not is_wait(step.text):
                self.advance(self.shift.now + thinking)
            if self.outcome or self.stage != stage:
                return
            self.place = step.place
            if wrong := self._take(step.text):
                self.end(LOST, f"'{step.text}' went wrong: {wrong.rstrip('.')}.")
        if not self.outcome and self.stage == stage:
            self.place = task.place
            self.advance(self.task_began + task.within)

    def _already_done(self, text: str) -> bool:
        """A solution may repeat a move for the sake of a trainee who has undone it."""
        order = order_for(self.shift, text) if lever_for(self.shift, text)[0] else None
        return order is not None and not (order.steps or order.impossible)

    def _take(self, text: str) -> str:
        verb, _, rest = text.partition(" ")
        if verb.lower() == "refused":
            return "" if self.execute(rest).error == REFUSED else "it was not refused"
        reply = (
            self._wait_for(ScriptWait(self.shift, text)) if is_wait(text) else self.execute(text)
        )
        return "" if reply.ok else reply.reason

    def _wait_for(self, wait: ScriptWait) -> Reply:
        """Unlike a typed wait, it may name a train that has yet to come."""
        stage = self.stage
        self.advance(wait.due, wait.over)
        if wait.watch is None or wait.over() or self.outcome or self.stage != stage:
            return Reply()
        return Reply(error=FAILED, reason=f"found {wait.watch.found()}")


def watchable(lesson: Lesson) -> Demonstration:
    """At a pace that the eye can follow, if the solution still passes at that."""
    slow = Demonstration(lesson, 2 * SECOND)
    return slow if slow.outcome == PASSED else Demonstration(lesson)


def unattended(lesson: Lesson) -> Attempt:
    """How a lesson ends if nothing is done."""
    attempt = Attempt(lesson)
    while not attempt.outcome:
        attempt.advance(attempt.task_began + attempt.task.within)
    return attempt


def check_lesson(lesson: Lesson) -> None:
    """It must pass by its model solution, and must not pass by itself."""
    problems, model = [], Demonstration(lesson)
    if model.outcome != PASSED:
        cause = f"the model solution fails in task {model.stage + 1}"
        problems.append(Problem(model.place, cause, model.verdict))
    if unattended(lesson).outcome == PASSED:
        fix = "Give a task a 'done' that only the trainee can bring about."
        problems.append(Problem(lesson.tasks[0].place, "it is passed with nothing done", fix))
    if problems:
        raise InputError(problems)
