"""The console during a lesson or a drill."""

from __future__ import annotations

from collections.abc import Awaitable, Callable

from textual.widget import Widget

from machines.logic.journal import Event
from machines.shift.reply import INVALID
from machines.training.demonstration import Demonstration, watchable
from machines.training.exercise import PASSED
from machines.training.lesson import Task
from machines.training.scoring import RULES
from machines.views.types import TrainingView
from tui.console.actions import Action
from tui.console.screens.covered import CoveredScreen
from tui.console.settings import Settings
from tui.console.widgets.chooser import MenuItem, Question
from tui.host.messages import Response
from tui.host.shift_settings import INSTRUCTOR, OPERATOR
from tui.panel.appearance import GREEN, ORANGE, WHITE
from tui.training.briefing import Briefing
from tui.training.exercise_folder import ExerciseFolder
from tui.training.exercise_link import ExerciseLink, TraineeLink
from tui.training.key_markup import SCOPES, with_keys
from tui.training.panes import Prompter, TaskPane
from tui.training.replays import solution_screen

# For each action, a command that it would give: if that is switched off, so is the action.
_GIVES = {"route": "route", "auto": "auto on", "send": "train"}
_UNTIL_OVER = ("throw", "route", "cancel", "hint", "skip", "pause", "faster", "slower")
_FINISH, _LEAVE = "finish", "leave"


class TrainingScreen(CoveredScreen):
    """When it closes, `finished` is the host's answer if the exercise was ended from here."""

    SCOPES = SCOPES
    link: TraineeLink

    def __init__(self, link: TraineeLink, settings: Settings) -> None:
        self.task_pane = TaskPane(settings.appearance)
        super().__init__(link, settings, f"{link.work.title}.", link.work.kind)
        self.work, self.lesson = link.work, link.work.lesson
        self.notice = self.prompter = Prompter(settings.appearance, 1)
        self.finished: Response | None = None
        self.stage, self.outcome = -1, ""
        # The last of each that has been put away, or said.
        self._note_read = self._unsaved = ""
        self._model: Demonstration | None = None
        if self.work.permits.objection(_GIVES["send"]):
            self.handles[:] = [each for each in self.handles if each.source is None]
        if lesson := self.lesson:
            texts = *(task.say for task in lesson.tasks), lesson.closing
            self.task_pane.script = [self._keyed(text) for text in texts]

    @property
    def present_task(self) -> Task | None:
        tasks = self.lesson.tasks if self.lesson else ()
        return tasks[min(max(self.stage, 0), len(tasks) - 1)] if tasks else None

    def extra_panes(self) -> dict[Widget, int]:
        return {self.task_pane: 0}

    @property
    def actions(self) -> list[Action]:
        off = [name for name, gives in _GIVES.items() if self.work.permits.objection(gives)]
        off += [] if self.lesson else ["retry", "solution"]
        off += list(_UNTIL_OVER) if self.outcome else []
        off += ["retry"] if self.outcome == PASSED else []
        return [action for action in super().actions if action.name not in off]

    def arrange_panes(self) -> None:
        self.extras[self.task_pane] = self.task_pane.wanted_height(self.app.size.width)
        super().arrange_panes()

    def show(self, events: list[Event], afresh: bool) -> None:
        if self.link.absent:
            return super().show(events, afresh)
        training, was = self.link.view["training"], (self.stage, self.outcome)
        self.stage, self.outcome = training["stage"], training["outcome"]
        if task := self.present_task:
            self.mentions, self.suggests_exits = task.say, task.guide == "traffic"
        super().show(events, afresh)
        if afresh or self.stage != was[0]:
            self.plan.mark(())
            self.call_after_refresh(self._look_round)
        rows = self.prompter.rows
        self._show_task(training)
        self._prompt(training)
        wanted = self.task_pane.wanted_height(self.app.size.width)
        if (wanted, rows, was[1]) != (
            self.extras[self.task_pane],
            self.prompter.rows,
            self.outcome,
        ):
            self.arrange_panes()
        if training["unsaved"] != self._unsaved:
            self._unsaved = training["unsaved"]
            self.status.badges["recording"] = "not saved" if self._unsaved else ""
            self.say(self._unsaved, bad=True)
        if isinstance(self.link, ExerciseLink) and self.link.notices:
            self.say(self.link.notices.pop(), bad=True)
        return None

    def _look_round(self) -> None:
        """On a plan that is larger than the screen, go to where the task is."""
        if (task := self.present_task) and (id := self.station.find(task.look)):
            self.plan.jump_to(id)

    def _show_task(self, training: TrainingView) -> None:
        heading, text, colour, note = ("", "", ""), "", WHITE, ""
        if training["note"] != self._note_read:
            note = f"Teacher: {training['note']} {self._keyed('({clear} puts this away.)')}"
        if self.outcome:
            passed = self.outcome == PASSED
            heading = "Well done" if passed else "Not this time", self.work.title, ""
            text, colour = training["verdict"], GREEN if passed else ORANGE
        elif self.lesson and (task := self.present_task):
            done, count, pick = self.stage, len(self.lesson.tasks), self.settings.appearance.pick
            dots = pick("●", "*") * done + pick("○", ".") * (count - done) if count <= 12 else ""
            heading = f"Task {done + 1} of {count}", self.work.title, dots
            text = f"{training['correction']} {'' if training['replaces'] else task.say}".strip()
        self.task_pane.show(heading, self._keyed(text), colour, note)

    def action_clear(self) -> None:
        super().action_clear()
        self._note_read = self.link.view["training"]["note"]
        self.show([], False)

    def _keyed(self, text: str) -> str:
        return with_keys(text, self.keymap, self.handles)

    def _prompt(self, training: TrainingView) -> None:
        key, view = self.keymap.shown, self.link.view
        traffic = self.present_task is None or self.present_task.guide == "traffic"
        self.prompter.rows = 2 if traffic else 1
        paused = view["pace"]["paused"]
        # What is to be done, as words and keys in turn.
        start = f"\0{key('pause')}\0 starts the clock, " if paused else ""
        if training["outcome"]:
            first, then = "Finished.", "\0Enter\0 for your debrief"
            if self.lesson and training["outcome"] != PASSED:
                then += f", \0{key('retry')}\0 to retry, \0{key('solution')}\0 to watch it done"
        elif training["lost"]:
            first = "The lesson cannot go on from here."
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
        if self.outcome and reply.get("error") == INVALID:
            self.say(f"The {self.work.kind} is over. Enter opens your debrief.")
            return False
        return super().report(reply)

    async def press(self, key: str) -> None:
        if key == "enter" and self.outcome and not self.link.absent:
            await self._finish()
        else:
            await super().press(key)

    async def action_route(self) -> None:
        await self._unless_off("route", super().action_route)

    async def action_send(self) -> None:
        await self._unless_off("send", super().action_send)

    async def _unless_off(self, name: str, action: Callable[[], Awaitable[None]]) -> None:
        if objection := self.work.permits.objection(_GIVES[name]):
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
        if self.lesson is None or self.outcome == PASSED:
            return

        async def retry(choice: MenuItem) -> None:
            if choice.value:
                self.report(await self.link.request({"op": "retry"}))

        if self.outcome:
            await retry(MenuItem("", value=True))
            return
        cost = f"costs {RULES['retry'].points} points"
        choices = [MenuItem("Go back to the start of this task", cost, True), MenuItem("Carry on")]
        await self.chooser.ask(Question("Retry", choices, retry))

    async def action_solution(self) -> None:
        if self.lesson is None:
            return
        await self._stop_the_clock()
        if self.report(await self.link.request({"op": "solution"})):
            self._model = model = self._model or watchable(self.lesson)
            stage = 0 if self.outcome == PASSED else self.stage
            self.app.push_screen(solution_screen(self.settings, model, stage))

    async def action_briefing(self) -> None:
        await self._stop_the_clock()
        self.app.push_screen(Briefing(self.work, self.settings, self.link.trainee, "go on"))

    async def _stop_the_clock(self) -> None:
        if not self.outcome:
            await self.link.pace(paused=True)

    async def action_quit(self) -> None:
        async def leave(choice: MenuItem) -> None:
            if choice.value == _FINISH:
                await self._finish()
            elif choice.value:
                self.dismiss()

        if self.outcome:
            return await self._finish()
        kept = isinstance(self.link, ExerciseLink)
        if self.lesson:
            choices = [
                MenuItem("Leave the lesson", "you can carry on later" if kept else "", _LEAVE)
            ]
            choices += (
                [MenuItem("Give it up", "to begin afresh next time", _FINISH)] if kept else []
            )
        else:
            cost = "cut short, it is no pass" if self.work.length else ""
            choices = [MenuItem("End the drill, and see the debrief", cost, _FINISH)]
            choices += [MenuItem("Leave it", "you can carry on later", _LEAVE)] if kept else []
        return await self.chooser.ask(Question("Leave", [*choices, MenuItem("Stay")], leave))

    async def _finish(self) -> None:
        reply = await self.link.request({"op": "finish"})
        if reply["ok"]:
            self.finished = reply
            self.dismiss()
        else:
            self.report(reply)

    def on_unmount(self) -> None:
        self.link.close()


class WatchingScreen(TrainingScreen):
    """The trainee's console, as the teacher sees it. The host refuses the teacher its levers."""

    @property
    def actions(self) -> list[Action]:
        off = (*_UNTIL_OVER, "retry", "solution", "acknowledge")
        return [action for action in super().actions if action.name not in off]

    def _prompt(self, training: TrainingView) -> None:
        who, typed = self.link.trainee, self.keymap.shown("command")
        here = any(role == OPERATOR for _, role in self.link.view["shift"]["present"])
        then = f"\0{typed}note TEXT\0 sends a note"
        if not self.lesson:
            then += f", \0{typed}fail ID\0 breaks equipment"
        self.prompter.prompt(
            f"Watching {who}{'' if here else ', who is away'}.", f"{then}.".split("\0")
        )

    async def press(self, key: str) -> None:
        await CoveredScreen.press(self, key)

    def report(self, reply: Response) -> bool:
        return CoveredScreen.report(self, reply)

    async def run_typed(self, command: str) -> None:
        word, _, text = command.strip().partition(" ")
        if word.lower() != "note":
            await super().run_typed(command)
        elif self.report(await self.link.request({"op": "note", "text": text})):
            self.say(f"Sent to {self.link.trainee}.")

    async def _stop_the_clock(self) -> None:
        """It is the trainee's."""

    async def action_quit(self) -> None:
        self.dismiss()


def watch_screen(settings: Settings, folder: ExerciseFolder) -> WatchingScreen:
    return WatchingScreen(ExerciseLink(folder, INSTRUCTOR, confined=False, fork=False), settings)
