"""The console during a lesson or a drill."""

from __future__ import annotations

from collections.abc import Awaitable, Callable

from textual.widget import Widget

from machines.logic.journal import Event
from machines.shift.reply import INVALID
from machines.training.attempt import Attempt
from machines.training.demonstration import Demonstration, watchable
from machines.training.drill import SHORTEST, Drill
from machines.training.exercise import PASSED
from machines.training.scoring import RULES
from machines.views.types import TrainingView
from tui.console.actions import Action
from tui.console.screens.console import ConsoleScreen
from tui.console.settings import Settings
from tui.console.widgets.chooser import MenuItem, Question
from tui.host.messages import Response
from tui.link.local import LocalLink
from tui.panel.appearance import GREEN, ORANGE
from tui.training import results
from tui.training.briefing import Briefing
from tui.training.key_markup import SCOPES, with_keys
from tui.training.panes import Prompter, TaskPane
from tui.training.replays import solution_screen
from tui.training.training_pacer import TrainingPacer

# For each action, a command that it would give: if that is switched off, so is the action.
_GIVES = {"route": "route", "auto": "auto on", "send": "train"}
_UNTIL_OVER = ("throw", "route", "cancel", "hint", "skip", "pause", "faster", "slower")


class TrainingScreen(ConsoleScreen):
    """When it closes, `debriefing` says whether a debrief is wanted."""

    SCOPES = SCOPES

    def __init__(self, pacer: TrainingPacer, settings: Settings, trainee: str) -> None:
        self.task_pane = TaskPane(settings.appearance)
        super().__init__(LocalLink(pacer), settings)
        self.exercise, self.trainee = pacer.exercise, trainee
        self.attempt = self.exercise if isinstance(self.exercise, Attempt) else None
        self.notice = self.prompter = Prompter(settings.appearance, 1)
        self.debriefing, self.trouble = False, ""
        self._stored, self._stage, self._outcome = False, -1, ""
        self._model: Demonstration | None = None
        if self.exercise.permits.objection(_GIVES["send"]):
            self.handles[:] = [each for each in self.handles if each.source is None]
        if self.attempt:
            lesson = self.attempt.lesson
            texts = *(task.say for task in lesson.tasks), lesson.closing
            self.task_pane.script = [self._keyed(text) for text in texts]

    def extra_panes(self) -> dict[Widget, int]:
        return {self.task_pane: 0}

    @property
    def actions(self) -> list[Action]:
        off = [name for name, gives in _GIVES.items() if self.exercise.permits.objection(gives)]
        off += [] if self.attempt else ["retry", "solution"]
        off += list(_UNTIL_OVER) if self.exercise.outcome else []
        off += ["retry"] if self.exercise.outcome == PASSED else []
        return [action for action in super().actions if action.name not in off]

    def arrange_panes(self) -> None:
        self.extras[self.task_pane] = self.task_pane.wanted_height(self.app.size.width)
        super().arrange_panes()

    def show(self, events: list[Event], afresh: bool) -> None:
        super().show(events, afresh)
        if afresh or self.exercise.stage != self._stage:
            self._stage = self.exercise.stage
            self.plan.mark(())
            self.call_after_refresh(self._look_round)
        rows = self.prompter.rows
        self._show_task()
        self._prompt(self.link.view["training"])
        wanted = self.task_pane.wanted_height(self.app.size.width)
        was, self._outcome = self._outcome, self.exercise.outcome
        if (wanted, rows, was) != (self.extras[self.task_pane], self.prompter.rows, self._outcome):
            self.arrange_panes()
        # A failed lesson may yet be retried.
        if self.exercise.outcome == PASSED or (self.exercise.outcome and not self.attempt):
            self._store()

    def _look_round(self) -> None:
        """On a plan that is larger than the screen, go to where the task is."""
        if self.attempt and (id := self.station.find(self.attempt.task.look)):
            self.plan.jump_to(id)

    def _show_task(self) -> None:
        exercise, attempt = self.exercise, self.attempt
        if exercise.outcome:
            passed = exercise.outcome == PASSED
            heading = "Well done" if passed else "Not this time", exercise.title, ""
            self.task_pane.show(heading, self._keyed(exercise.verdict), GREEN if passed else ORANGE)
        elif attempt:
            done, count = attempt.stage, len(attempt.lesson.tasks)
            full, empty = (
                self.settings.appearance.pick("●", "*"),
                self.settings.appearance.pick("○", "."),
            )
            dots = full * done + empty * (count - done) if count <= 12 else ""
            heading = f"Task {done + 1} of {count}", attempt.title, dots
            self.task_pane.show(heading, self._keyed(attempt.task.say))

    def _keyed(self, text: str) -> str:
        return with_keys(text, self.keymap, self.handles)

    def _prompt(self, training: TrainingView) -> None:
        key, view = self.keymap.shown, self.link.view
        traffic = not self.attempt or self.attempt.task.guide == "traffic"
        self.prompter.rows = 2 if traffic else 1
        paused = view["pace"]["paused"]
        # What is to be done, as words and keys in turn.
        start = f"\0{key('pause')}\0 starts the clock, " if paused else ""
        if training["outcome"]:
            first, then = "Finished.", "\0Enter\0 for your debrief"
            if self.attempt and training["outcome"] != PASSED:
                then += f", \0{key('retry')}\0 to retry, \0{key('solution')}\0 to watch it done"
        elif training["lost"]:
            first = "The model solution cannot go on from here."
            then = f"\0{key('retry')}\0 goes back to where it can"
        elif training["idle"]:
            first, then = "Nothing to do but wait.", f"{start}\0{key('skip')}\0 skips the wait"
            then += "" if paused else f", \0{key('faster')}\0 runs faster"
        elif training["held"]:
            first, then = "Your move.", f"The clock waits for it, or for \0{key('pause')}\0"
        else:
            first, then = "Your move.", f"{start}\0{key('hint')}\0 gives a hint"
        if traffic and not training["outcome"]:
            first, then = view["hint"]["text"], f"{first} {then}"
        self.prompter.prompt(first, f"{then}.".split("\0"))

    def report(self, reply: Response) -> bool:
        if self.exercise.outcome and reply.get("error") == INVALID:
            self.say(f"The {self.exercise.kind} is over. Enter opens your debrief.")
            return False
        return super().report(reply)

    async def press(self, key: str) -> None:
        if key == "enter" and self.exercise.outcome:
            self._leave(True)
        else:
            await super().press(key)

    async def action_route(self) -> None:
        await self._unless_off("route", super().action_route)

    async def action_send(self) -> None:
        await self._unless_off("send", super().action_send)

    async def _unless_off(self, name: str, action: Callable[[], Awaitable[None]]) -> None:
        if objection := self.exercise.permits.objection(_GIVES[name]):
            self.say(objection, bad=True)
        else:
            await action()

    async def action_hint(self) -> None:
        reply = await self.link.request({"op": "hint"})
        if not self.report(reply):
            return
        advice, key = reply["advice"], self.keymap.shown
        command, handle = advice["command"], self.handles.numbered(advice["lever"])
        step = f"Type {key('command')}{command} and Enter." if command else ""
        if advice["lost"]:
            step = f"{key('retry')} goes back to where it can."
        elif handle:
            self.select(handle)
            position = advice["position"]
            keys = f"press {handle.key or key('throw')}"
            if self.link.view["levers"][str(handle.number)]["throw"] != position:
                keys = f"press {key('position')} and choose it"
            step = f"Lever {handle.number}, {handle.label}, to {position}: {keys}."
        elif command == "acknowledge":
            step = f"Acknowledge it with {key('acknowledge')}."
        elif command.startswith("route ") and len(places := command.split()[1:3]) == 2:
            self.plan.mark(places)
            self.plan.jump_to(places[0])
            step = f"Press {key('route')}, and set a route from {places[0]} to {places[1]}."
        self.say(f"{advice['text']} {step}".strip())

    async def action_retry(self) -> None:
        if self.attempt is None or self.attempt.outcome == PASSED:
            return

        async def retry(choice: MenuItem) -> None:
            if choice.value:
                self.report(await self.link.request({"op": "retry"}))

        if self.attempt.outcome:
            await retry(MenuItem("", value=True))
            return
        cost = f"costs {RULES['retry'].points} points"
        choices = [MenuItem("Go back to the start of this task", cost, True), MenuItem("Carry on")]
        await self.chooser.ask(Question("Retry", choices, retry))

    async def action_solution(self) -> None:
        if (attempt := self.attempt) is None:
            return
        await self._stop_the_clock()
        self._model = model = self._model or watchable(attempt.lesson)
        stage = 0 if attempt.outcome == PASSED else attempt.stage
        if attempt.outcome != PASSED:
            attempt.charge_help("solution", f"Watched the solution of task {stage + 1}")
        self.app.push_screen(solution_screen(self.settings, model, stage))

    async def action_briefing(self) -> None:
        await self._stop_the_clock()
        self.app.push_screen(Briefing(self.exercise, self.settings, self.trainee, "go on"))

    async def _stop_the_clock(self) -> None:
        if not self.exercise.outcome:
            await self.link.pace(paused=True)

    async def action_quit(self) -> None:
        async def leave(choice: MenuItem) -> None:
            if choice.value:
                self._leave(not self.attempt)

        if self.exercise.outcome:
            self._leave(True)
            return
        words = "Leave the lesson" if self.attempt else "End the drill, and see the debrief"
        await self.chooser.ask(
            Question("Leave", [MenuItem(words, value=True), MenuItem("Stay")], leave)
        )

    def _leave(self, debriefing: bool) -> None:
        self.debriefing = debriefing
        self._wind_up()
        self.dismiss()

    def _wind_up(self) -> None:
        if isinstance(self.exercise, Drill):
            self.exercise.finish()
        if self.exercise.outcome:
            self._store()

    def on_unmount(self) -> None:
        """A terminal that goes away does not take a drill's result with it."""
        self._wind_up()

    def _store(self) -> None:
        exercise = self.exercise
        brief = isinstance(exercise, Drill) and exercise.elapsed < SHORTEST
        if self._stored or (brief and not exercise.shift.accidents):
            return
        try:
            results.store(self.trainee, exercise.debrief())
            self._stored, self.trouble = True, ""
        except OSError as error:
            self.trouble = f"The result could not be saved: {error.filename}: {error.strerror}."
