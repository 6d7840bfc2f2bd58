"""One go at a lesson: its tasks in turn, each judged by the state of the plant."""

from __future__ import annotations

from collections import deque

from machines.interlocking.orders import Order
from machines.shift.reply import Reply
from machines.shift.scenario import Step
from machines.shift.training.exercise import LOST, PASSED, Advice, Exercise
from machines.shift.training.guide import Guide, lever_for, order_for, same_move
from machines.shift.training.lesson import Lesson, Task
from machines.shift.training.permits import plain_words
from machines.shift.training.rules import FULL_MARKS, Deduction
from machines.shift.training.waits import Wait, Watch, is_wait
from stations.errors import InputError, Place, Problem
from stations.units import SECOND, show_duration


class Attempt(Exercise):
    """Raises `InputError` if the lesson's setup cannot be carried out."""

    kind = "lesson"

    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        terms = lesson.station, lesson.seed, lesson.permits, lesson.grace
        super().__init__(lesson.name, lesson.title, *terms)

    @property
    def task(self) -> Task:
        return self.lesson.tasks[min(self.stage, len(self.lesson.tasks) - 1)]

    def _start(self) -> None:
        # The trainee's commands, each with its task and its time.
        self._given: list[tuple[int, int, str]] = []
        self._script: deque[Step] = deque()
        self._wait: Wait | None = None
        super()._start()
        self._open_task()
        self._settle()

    def _prepare(self) -> None:
        for step in self.lesson.setup:
            reply = self.instruct(step.text)
            if cause := reply.reason if not reply.ok else next(iter(self.shift.accidents), ""):
                raise InputError([Problem(step.place, f"the setup fails here: {cause}")])

    def _open_task(self) -> None:
        task, shift = self.task, self.shift
        self.task_began = shift.now
        self._script.extend(task.meanwhile)
        self._tries = [step.text for step in task.tries]
        self._goals = deque(Watch(shift, step.text) for step in task.done)
        self._nevers = [Watch(shift, step.text) for step in task.never]
        self._broken = ""
        self._guide = Guide(shift, task.solution if task.guide == "solution" else ())

    def _alert(self) -> bool:
        self._guide.follow()
        while self._goals and self._goals[0].holds():
            self._goals.popleft()
        self._broken = self._broken or next((w.text for w in self._nevers if w.holds()), "")
        cued = self._wait is not None and self._wait.over()
        return cued or bool(self._broken) or not (self._goals or self._tries)

    def next_due(self) -> int:
        limit = self.task_began + self.task.within
        timed = self._wait is not None and self._wait.watch is None
        return min(limit, self._wait.due) if self._wait and timed else limit

    def _attend(self) -> None:
        while not self.outcome:
            self._run_script()
            self._alert()
            task = self.task
            if self._broken:
                self.end(
                    LOST, task.otherwise or f"It should not have come to this: {self._broken}."
                )
            elif not self._goals and not self._tries:
                self._next_task()
            elif self.shift.now >= self.task_began + task.within:
                late = f"The task was not done within {show_duration(task.within)}."
                self.end(LOST, late if task.never else task.otherwise or late)
            else:
                return

    def _run_script(self) -> None:
        while self._wait.over() if self._wait else self._script:
            self._wait = None
            if self._script and is_wait(self._script[0].text):
                self._wait = Wait(self.shift, self._script.popleft().text)
            elif self._script:
                self.instruct(self._script.popleft().text)
                self.assessor.watch()

    def _next_task(self) -> None:
        self.stage += 1
        if self.stage == len(self.lesson.tasks):
            self.end(PASSED, self.lesson.closing or "Every task is done.")
        else:
            self._open_task()

    def _excused(self, rule: str) -> bool:
        return rule in self.task.excuse or (rule == "refusal" and bool(self._tries))

    def _heed(self, command: str, order: Order, accepted: bool) -> None:
        self._given.append((self.stage, self.shift.now, command))
        self._guide.heed(command, order, accepted)
        for text in () if accepted else list(self._tries):
            model = order_for(self.shift, text)
            if plain_words(text) == plain_words(command) or (model and same_move(model, order)):
                self._tries.remove(text)

    def _own_deductions(self) -> list[Deduction]:
        count = len(self.lesson.tasks)
        if self.stage == count or self.shift.accidents:
            return []
        text = f"{count - self.stage} of {count} tasks not done"
        points = FULL_MARKS - FULL_MARKS * self.stage // count
        return [Deduction(self.task_began, "unfinished", points, text)]

    # Help

    def advice(self) -> Advice:
        command = self._guide.next_command()
        if self.task.guide == "traffic" or (command and not self._will_do(command)):
            return super().advice()
        if not command:
            return Advice("There is nothing to do just now.")
        return Advice(self.task.hint, command, *lever_for(self.shift, command))

    def _will_do(self, command: str) -> bool:
        order = order_for(self.shift, command)
        return order is not None and (order.refusal() is None or self._guide.meant_to_fail())

    def idle(self) -> bool:
        # With no solution to follow, only the trainee can tell.
        led = self.task.guide == "traffic" or self.task.solution or not self._tries
        return bool(led) and super().idle()

    def retry(self) -> None:
        """Go back to the start of the present task, by doing again all that came before it."""
        stage, began = min(self.stage, len(self.lesson.tasks) - 1), self.task_began
        given = [each for each in self._given if each[0] < stage]
        self.shift.reset()
        self._start()
        for at, time, command in (*given, (stage, began, "")):
            while not self.outcome and self.shift.now < time:
                self.advance(time)
            if command and at == self.stage:
                self.execute(command)
        self.take_events()
        self.help = [each._replace(time=min(each.time, began)) for each in self.help]
        self.charge_help("retry", f"Task {stage + 1} begun again", len(self.help))


class Demonstration(Attempt):
    """The model solution, played and scored as a trainee's commands would be.

    `thinking` is the time that it lets pass before each command.
    """

    def __init__(self, lesson: Lesson, thinking: int = 0) -> None:
        super().__init__(lesson)
        # When each task began; and the line at which the solution went wrong, if it did.
        self.starts = [self.shift.now] * (self.stage + 1)
        self.place: Place = self.task.place
        while not self.outcome:
            self._solve(self.stage, thinking)
            self.starts += [self.shift.now] * (self.stage + 1 - len(self.starts))

    def _solve(self, stage: int, thinking: int) -> None:
        task = self.task
        for step in task.solution:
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

    def _take(self, text: str) -> str:
        verb, _, rest = text.partition(" ")
        if verb.lower() == "refused":
            return "it was not refused" * (self.execute(rest).error != "refused")
        reply = self._patiently(Wait(self.shift, text)) if is_wait(text) else self.execute(text)
        return "" if reply.ok else reply.reason

    def _patiently(self, wait: Wait) -> Reply:
        """Unlike a typed wait, it may name a train that has yet to come."""
        stage = self.stage
        self.advance(wait.due, wait.over)
        if wait.watch is None or wait.over() or self.outcome or self.stage != stage:
            return Reply()
        return Reply(error="failed", reason=f"found {wait.watch.found()}")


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
