"""One go at a lesson: its tasks in turn, each judged by the state of the plant."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from machines.logic.checkpoint import Data
from machines.logic.journal import Event
from machines.logic.orders import Order
from machines.scenarios.scenario import Step
from machines.shift.waiting import is_wait
from machines.shift.words import plain_words
from machines.training.assessor import Assessor
from machines.training.detour import Detour
from machines.training.exercise import LOST, PASSED, Advice, Exercise
from machines.training.guide import Guide, order_for, same_move
from machines.training.lesson import Lesson, Task
from machines.training.scoring import FULL_MARKS, Deduction
from machines.training.script_waits import ScriptWait, WatchedCondition
from machines.views.frame import by_hand, lever_for
from stations.errors import InputError, Problem
from stations.units import show_duration

_MOST_TURNS = 200  # of a rehearsal


class GivenCommand(NamedTuple):
    """A command of the trainee's."""

    stage: int
    time: int
    command: str


class _WayBack(NamedTuple):
    """Moves to take back before the solution goes on; None if it cannot. It was made for the
    task and the count of commands in `made_for`, and has something to do by `due`."""

    made_for: tuple[int, int]
    moves: Sequence[str] | None
    due: int


class _TaskStart(NamedTuple):
    """What a retry goes back to. `given` and `recorded` count the commands until then."""

    checkpoint: Data
    log: tuple[Event, ...]
    assessor: Assessor
    detour: Detour
    script: tuple[Step, ...]
    wait: ScriptWait | None
    given: int
    recorded: int


class Attempt(Exercise):
    """Raises `InputError` if the lesson's setup cannot be carried out."""

    kind = "lesson"

    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        super().__init__(
            lesson.name, lesson.title, lesson.station, lesson.seed, lesson.permits, lesson.grace
        )

    @property
    def task(self) -> Task:
        return self.lesson.tasks[min(self.stage, len(self.lesson.tasks) - 1)]

    def _start(self) -> None:
        self.given: list[GivenCommand] = []
        self.starts: list[int] = []
        self._saved: list[_TaskStart] = []
        self._detour = Detour(self.shift)
        self._plan: _WayBack | None = None
        self._script: deque[Step] = deque()
        self._wait: ScriptWait | None = None
        super()._start()
        self._open_task()
        self._settle()

    def _prepare(self) -> None:
        for step in self.lesson.setup:
            reply = self.instruct(step.text)
            if cause := reply.reason if not reply.ok else next(iter(self.shift.accidents), ""):
                raise InputError([Problem(step.place, f"the setup fails here: {cause}")])
        # The trainee takes over a tidy frame.
        frame = self.shift.manager.frame
        for lever in filter(frame.spent, frame.levers.values()):
            self.instruct(f"throw {lever.number} {lever.table.initial}")

    def _open_task(self) -> None:
        task, shift = self.task, self.shift
        self.task_began = shift.now
        self.starts.append(shift.now)
        self._saved.append(
            _TaskStart(
                shift.save(),
                tuple(shift.log),
                self.assessor.copy(),
                self._detour.copy(),
                tuple(self._script),
                self._wait and self._wait.copy(),
                len(self.given),
                len(self._record),
            )
        )
        self._script.extend(task.meanwhile)
        self._tries = [step.text for step in task.tries]
        self._goals = deque(WatchedCondition(shift, step.text) for step in task.done)
        self._nevers = [WatchedCondition(shift, step.text) for step in task.never]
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
                self._wait = ScriptWait(self.shift, self._script.popleft().text)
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

    def _before(self, order: Order) -> None:
        step = self._guide.next_command()
        model = order_for(self.shift, step) if step else None
        on_the_path = model is not None and same_move(model, order)
        self._move = self._detour.frame(), on_the_path and not self._guide.meant_to_fail()

    def _heed(self, command: str, order: Order, accepted: bool) -> None:
        self.given.append(GivenCommand(self.stage, self.shift.now, command))
        homeward = accepted and bool(order.steps) and self._detour.note(*self._move)
        if not self._guide.heed(command, order, accepted) and accepted:
            self._guide.go_back_for(order, homeward)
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
        if self.task.guide == "traffic":
            return super().advice()
        moves = self._way_back()
        if moves is None:
            return Advice("The model solution cannot go on from here.", lost=True)
        return self._following(moves)

    def _following(self, moves: Sequence[str]) -> Advice:
        """The next step, for one who takes back `moves` and then keeps to the solution."""
        shift, held = self.shift, ""
        for move in moves:
            order = shift.order(move)
            if order.steps and (refusal := order.refusal()):
                held = held or refusal.reason
            elif order.steps:
                return Advice(*by_hand(shift, "An earlier move is in the way.", move))
        command = "" if held else self._guide.next_command()
        if command and (step := order_for(shift, command)):
            refusal = step.refusal()
            if bool(refusal) == self._guide.meant_to_fail():
                return self._advise(command)
            held = refusal.reason if refusal else ""
        if held:
            return Advice(f"Not yet: {held.removeprefix('Refused: ')}.")
        return Advice("There is nothing to do just now.")

    def _advise(self, command: str) -> Advice:
        if self._guide.meant_to_fail():
            return Advice(self.task.hint, command, *lever_for(self.shift, command))
        return Advice(*by_hand(self.shift, self.task.hint, command))

    def _way_back(self) -> Sequence[str] | None:
        """The moves that lead back to the solution, found by trying them on a copy."""
        if self.outcome or not self._detour.taken or not any(t.solution for t in self.lesson.tasks):
            return ()
        plan, made_for = self._plan, (self.stage, len(self.given))
        overdue = plan and plan.moves is not None and self.shift.now > plan.due
        if (
            plan is None
            or plan.made_for != made_for
            or (overdue and not self._following(plan.moves or ()).command)
        ):
            self._plan = plan = _WayBack(made_for, *self._rehearse())
        return plan.moves

    def _rehearse(self) -> tuple[Sequence[str] | None, int]:
        for moves in self._detour.ways_back():
            if not any(map(self.permits.objection, moves)):
                due = _Rehearsal(self, moves).gets_through()
                if due is not None:
                    return moves, due
        return None, 0

    def idle(self) -> bool:
        # With no solution to follow, only the trainee can tell.
        led = self.task.guide == "traffic" or self.task.solution or not self._tries
        return bool(led) and super().idle()

    def _repeat(self, given: Sequence[GivenCommand], until: int) -> None:
        for stage, time, command in (*given, GivenCommand(0, until, "")):
            while not self.outcome and self.shift.now < time:
                self.advance(time)
            if command and stage == self.stage:
                self.execute(command)

    def retry(self) -> None:
        """Go back to the start of the present task.

        If the task was lost before it began, go back further.
        """
        stage = min(self.stage, len(self.lesson.tasks) - 1)
        while True:
            began = self.starts[stage]
            self._reopen(stage)
            if not stage or not self.advice().lost:
                break
            stage -= 1
        self.take_events()
        self.help = [each._replace(time=min(each.time, began)) for each in self.help]
        self.charge_help("retry", f"Task {self.stage + 1} begun again", len(self.help))

    def _reopen(self, stage: int) -> None:
        start = self._saved[stage]
        del self._saved[stage:], self.starts[stage:]
        del self.given[start.given :], self._record[start.recorded :]
        self.shift.reset()  # A new plant tells a console that its log starts afresh.
        self.shift.load(start.checkpoint, start.log)
        self.assessor, self._detour, self._plan = start.assessor, start.detour, None
        self.assessor.carry_on()
        self._script, self._wait = deque(start.script), start.wait
        self.stage, self.outcome, self.verdict = stage, "", ""
        self._open_task()
        self._settle()


class _Rehearsal(Attempt):
    """A copy of an attempt that takes back some moves and then follows the solution."""

    def __init__(self, attempt: Attempt, moves: Sequence[str]) -> None:
        self._moves = list(moves)
        super().__init__(attempt.lesson)
        self._repeat(attempt.given, attempt.shift.now)

    def _way_back(self) -> Sequence[str]:
        return self._moves

    def gets_through(self) -> int | None:
        """When it first has something to do; None if it does not pass the lesson."""
        stage, times = self.stage, []
        for _ in range(_MOST_TURNS):
            if self.outcome:
                break
            self._moves = [move for move in self._moves if self.shift.order(move).steps]
            command = "acknowledge" if self.ringing() else self.advice().command
            if command or self.stage != stage:
                times.append(self.shift.now)
            if command:
                self.execute(command)
            else:
                self.skip()
        return min(times, default=self.shift.now) if self.outcome == PASSED else None
