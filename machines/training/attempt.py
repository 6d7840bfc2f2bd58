"""One go at a lesson: its tasks in turn, each judged by the state of the plant."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from machines.devices.point import Point
from machines.logic.checkpoint import Data
from machines.logic.orders import Order
from machines.shift.waiting import is_wait
from machines.shift.words import plain_words
from machines.training.detour import Detour
from machines.training.exercise import LOST, PASSED, Advice, Exercise
from machines.training.guide import Guide, order_for, same_move
from machines.training.lesson import Lesson, Task
from machines.training.scoring import FULL_MARKS, Deduction
from machines.training.script_waits import ScriptWait, WatchedCondition
from machines.views.frame import by_hand, lever_for
from stations.errors import InputError, Problem
from stations.units import SECOND, show_clock, show_duration

_MOST_TURNS = 200  # of a rehearsal
_LONGEST_THROW = 30 * SECOND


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


class Attempt(Exercise):
    """Raises `InputError` if the lesson's setup cannot be carried out."""

    kind = "lesson"

    def __init__(self, lesson: Lesson, saved: Data | None = None) -> None:
        self.lesson, self.retries = lesson, 0
        self.given: list[GivenCommand] = []
        self.starts: list[int] = []
        # For each task so far, the length of the recording and the state with which it began.
        self._beginnings: list[tuple[int, Data]] = []
        self._plan: _WayBack | None = None
        self._script: deque[str] = deque()
        self._wait: ScriptWait | None = None
        # The moves off the solution's path, and how many commands are known to have done no harm.
        self._strays: list[int] = []
        self._harmless = 0
        about = lesson.name, lesson.title, lesson.station, lesson.seed
        super().__init__(*about, lesson.permits, lesson.grace, saved)

    @property
    def task(self) -> Task:
        return self.lesson.tasks[min(self.stage, len(self.lesson.tasks) - 1)]

    def progress(self) -> tuple[int, int]:
        return min(self.stage + 1, len(self.lesson.tasks)), len(self.lesson.tasks)

    def _start(self) -> None:
        self._detour = Detour(self.shift)
        super()._start()
        self._open_task()
        self._settle()

    # Saving

    def save(self) -> Data:
        beginnings = [list(each) for each in self._beginnings]
        return super().save() | {"beginnings": beginnings, "retries": self.retries}

    def _load(self, data: Data) -> None:
        super()._load(data)
        self._beginnings, self.retries = list(map(tuple, data["beginnings"])), data["retries"]

    def _state(self) -> Data:
        return super()._state() | {
            "given": [list(each) for each in self.given],
            "starts": list(self.starts),
            "strays": [list(self._strays), self._harmless],
            "detour": self._detour.save(),
            "script": list(self._script),
            "wait": self._wait and self._wait.save(),
            "tries": list(self._tries),
            "goals": [goal.text for goal in self._goals],
            "guide": self._guide.save(),
        }

    def _restore(self, recording: list[str], state: Data) -> None:
        super()._restore(recording, state)
        shift = self.shift
        self.given = [GivenCommand(*each) for each in state["given"]]
        self.starts, self._plan = list(state["starts"]), None
        self._strays, self._harmless = list(state["strays"][0]), state["strays"][1]
        self._detour = Detour(shift)
        self._detour.load(state["detour"])
        self._script, self._wait = deque(state["script"]), ScriptWait.loaded(shift, state["wait"])
        self._watch_task(state["tries"], state["goals"])
        self._guide.load(state["guide"])

    # Tasks

    def _prepare(self) -> None:
        for step in self.lesson.setup:
            reply = self.instruct(step.text)
            if cause := reply.reason if not reply.ok else next(iter(self.shift.accidents), ""):
                raise InputError([Problem(step.place, f"the setup fails here: {cause}")])
        # The trainee takes over a tidy frame.
        frame = self.shift.manager.frame
        for lever in filter(frame.spent, frame.levers.values()):
            self.instruct(f"lever {lever.number} {lever.table.initial}")

    @property
    def task_began(self) -> int:
        return self.starts[-1]

    def _open_task(self) -> None:
        task = self.task
        self.starts.append(self.shift.now)
        self._script.extend(step.text for step in task.meanwhile)
        self._watch_task((step.text for step in task.tries), (step.text for step in task.done))
        self._note_beginning()

    def _note_beginning(self) -> None:
        self._beginnings.append((self.record.checkpoint(), self._state()))

    def _watch_task(self, tries: Iterable[str], goals: Iterable[str]) -> None:
        task, shift = self.task, self.shift
        self._tries = list(tries)
        self._goals = deque(WatchedCondition(shift, text) for text in goals)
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
                self._fail(task.otherwise or f"It should not have come to this: {self._broken}.")
            elif not self._goals and not self._tries:
                self._next_task()
            elif self.shift.now >= self.task_began + task.within:
                late = f"The task was not done within {show_duration(task.within)}."
                self._fail(late if task.never else task.otherwise or late)
            else:
                return

    def _fail(self, why: str) -> None:
        strays = [index for index in self._strays if self.given[index].stage == self.stage]
        self.end(LOST, f"{why} You {self._deed(strays[-1])}." if strays else why)

    def _run_script(self) -> None:
        while self._wait.over() if self._wait else self._script:
            self._wait = None
            if self._script and is_wait(self._script[0]):
                self._wait = ScriptWait(self.shift, self._script.popleft())
            elif self._script:
                self.instruct(self._script.popleft())
                self.assessor.watch()

    def _next_task(self) -> None:
        self.stage += 1
        if self.stage == len(self.lesson.tasks):
            self.end(PASSED, self.lesson.closing or "Every task is done.")
        else:
            self._open_task()

    def _excused(self, rule: str) -> bool:
        return rule in self.task.excuse or (rule == "refusal" and bool(self._tries))

    def _get_ready_for(self, command: str) -> bool:
        """A move that is right, and only waits for points that are running, is given after them.

        A lesson's words come faster than its motors, and a quick answer is no mistake.
        """
        shift, stage = self.shift, self.stage
        refusal = None if self._tries else shift.order(command).refusal()
        blockers = [shift.plant.devices.get(id) for id in refusal.blocked_by] if refusal else []
        points = [each for each in blockers if isinstance(each, Point) and each.shown == "moving"]
        limit = shift.now + _LONGEST_THROW

        def lie() -> bool:
            return all(point.shown != "moving" for point in points)

        while len(points) == len(blockers) and not (lie() or self.outcome or shift.now >= limit):
            self._events = self.advance(limit, lie)
        # It may have ended one task, and belong to the next.
        return not self.outcome and (self.stage == stage or order_for(shift, command) is not None)

    def _before(self, order: Order) -> None:
        step = self._guide.next_command()
        model = order_for(self.shift, step) if step else None
        on_the_path = model is not None and same_move(model, order)
        self._move = self._detour.frame(), on_the_path and not self._guide.meant_to_fail()

    def _heed(self, command: str, order: Order, accepted: bool) -> None:
        self.given.append(GivenCommand(self.stage, self.shift.now, command))
        homeward = accepted and bool(order.steps) and self._detour.note(*self._move)
        if not self._guide.heed(command, order, accepted) and accepted:
            if order.steps and not homeward and self.task.solution:
                self._strays.append(len(self.given) - 1)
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
            return Advice(self._why_lost(), lost=True)
        return self._following(moves)

    def correction(self) -> tuple[str, bool]:
        """What a move out of turn has made untrue of the task's words, and whether nothing of them
        can stand. It is free, since it only takes the place of those words."""
        if self.outcome or self.task.guide == "traffic" or not self._detour.taken:
            return "", False
        moves, moved = self._way_back(), self._detour.moved()
        if moves is None:
            return f"{self._why_lost()} {{retry}} goes back to where it can.", True
        for number, home in (lever_for(self.shift, move) for move in moves):
            if number in moved:
                did = f"You put {self._lever(number)} to {moved[number]}, which is in the way."
                return f"{did} Put it back to {home} when it is free.", True
        wanted = dict(lever_for(self.shift, step) for step in reversed(self._guide.steps))
        early = [number for number, position in moved.items() if wanted.get(number) == position]
        done = (f"You have already put {self._lever(n)} to {moved[n]}: leave it." for n in early)
        return " ".join(done), False

    def _why_lost(self) -> str:
        suspects = [index for index in self._strays if index >= self._harmless] or self._strays[-1:]
        deeds = ", and then ".join(map(self._deed, suspects[-2:] or [len(self.given) - 1]))
        return f"You {deeds}, and the lesson cannot go on from there."

    def _deed(self, index: int) -> str:
        _, time, command = self.given[index]
        number, position = lever_for(self.shift, command)
        what = f"put {self._lever(number)} to {position}" if number else f"gave '{command}'"
        return f"{what} at {show_clock(self.shift.station.options.start + time)}"

    def _lever(self, number: int) -> str:
        return f"lever {number} ({self.shift.station.levers[number].label})"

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
            if plan.moves is not None:
                self._harmless = len(self.given)
        return plan.moves

    def _rehearse(self) -> tuple[Sequence[str] | None, int]:
        for moves in self._detour.ways_back():
            if not any(map(self.permits.objection, moves)):
                due = _Rehearsal(self, moves).gets_through()
                if due is not None:
                    return moves, due
        return None, 0

    def idle(self, advice: Advice | None = None) -> bool:
        # With no solution to follow, only the trainee can tell.
        led = self.task.guide == "traffic" or self.task.solution or not self._tries
        return bool(led) and super().idle(advice)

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
        self.retries += 1
        self.help = [each._replace(time=min(each.time, began)) for each in self.help]
        self.charge_help("retry", f"Task {self.stage + 1} begun again", len(self.help))

    def _reopen(self, stage: int) -> None:
        del self._beginnings[stage + 1 :]
        length, state = self._beginnings[stage]
        self.shift.reset()  # A new plant tells a console that its log starts afresh.
        self._restore(self.record.lines[:length], state)
        self._settle()


class _Rehearsal(Attempt):
    """A copy of an attempt that takes back some moves and then follows the solution."""

    def __init__(self, attempt: Attempt, moves: Sequence[str]) -> None:
        self._moves = list(moves)
        saved = attempt.save()
        super().__init__(attempt.lesson, saved | {"recording": saved["recording"][-1:]})

    def _note_beginning(self) -> None:
        """It never retries."""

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
