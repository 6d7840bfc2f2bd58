"""The console on a replay: its own panes, a timeline, and keys that move through time."""

from __future__ import annotations

import gc
from collections.abc import Callable, Collection
from copy import copy
from dataclasses import replace

from textual.screen import Screen
from textual.widget import Widget

from machines.logic.journal import ACCIDENT, ALARM, REFUSAL, Event
from machines.scenarios.moments import START, Mark, Moment
from machines.scenarios.recording_reader import Recording
from machines.scenarios.timeline import DIFFERENCE, MARKS, Timeline
from machines.shift.reply import FAILED
from tui.console.actions import ACTIONS, Action
from tui.console.keymap import Keymap
from tui.console.screens.console import ConsoleScreen
from tui.console.settings import Settings
from tui.console.widgets.chooser import MenuItem, Question
from tui.review.commentary import Commentary, GuidedReplay
from tui.review.replay_link import ReplayLink
from tui.review.timeline_bar import SIGNS, TimelineBar

_JUMPS = 20  # from one end to the other
# What is left of the console's own actions: those that change nothing.
_READ_ONLY = (
    "previous-lever",
    "next-lever",
    "why",
    "trains",
    "platforms",
    "pause",
    "faster",
    "slower",
)
_READ_ONLY_GROUPS, _NOT_READ_ONLY = ("Plan", "Log", "Console"), ("command",)
# In the footer of a narrow screen, these matter more or less than they do in a shift.
_RANKS = {"pause": 1, "why": 7, "take-over": 2, "step-back": 4, "faster": 5, "find": 8, "boards": 8}


def _read_only(action: Action) -> bool:
    listed = action.name in _READ_ONLY or action.group in _READ_ONLY_GROUPS
    return action.scope == "console" and listed and action.name not in _NOT_READ_ONLY


def _for_replay(keymap: Keymap) -> Keymap:
    """It shows only those keys that still do what they do in a shift."""
    own, scopes = copy(keymap), ReplayScreen.SCOPES
    usable = [each.name for each in ACTIONS if each.scope == "replay" or _read_only(each)]
    own.keys = {
        name: [key for key in keys if name in usable and keymap.action(key, scopes) == name]
        for name, keys in keymap.keys.items()
    }
    return own


class TimeQuestion(Question):
    sign, guide = "time", "Enter goes, Esc closes"
    empty = "A time of day (07:45), from the start (1h30m), or from here (+5m, -30s)."

    def __init__(self, go: Callable[[str], None]) -> None:
        super().__init__("Go to")
        self._go = go

    def answered(self) -> bool:
        return True

    async def accept(self) -> None:
        if self.text.strip():
            self._go(self.text)


class ReplayScreen(ConsoleScreen):
    SCOPES = ("replay", "console")
    link: ReplayLink

    def __init__(
        self,
        link: ReplayLink,
        settings: Settings,
        live: Callable[[Timeline], Screen[None]] | None = None,
        guided: GuidedReplay | None = None,
    ) -> None:
        """`live` opens a shift that carries on from the present moment."""
        self.timeline, self._live, self._guided = link.timeline, live, guided
        self._shown = link.timeline.moment
        super().__init__(link, replace(settings, keymap=_for_replay(settings.keymap)))
        self.notice = self.commentary = Commentary(self.timeline, self.settings, guided)
        self.status.badges["replay"] = guided.badge if guided else "replay"

    async def on_mount(self) -> None:
        # Searching a day's log for garbage takes longer than any seek, and finds none.
        gc.freeze()

    def on_unmount(self) -> None:
        gc.unfreeze()

    def extra_panes(self) -> dict[Widget, int]:
        self.timeline_bar = TimelineBar(self.timeline, self.settings.appearance)
        return {self.timeline_bar: TimelineBar.ROWS}

    @property
    def actions(self) -> list[Action]:
        usable = (a for a in super().actions if self._live or a.name != "take-over")
        every = [a._replace(rank=_RANKS.get(a.name, a.rank)) for a in usable]
        if self._guided:
            every = [a._replace(footer="return") if a.name == "quit" else a for a in every]
        return [a for a in every if a.scope == "replay"] + [a for a in every if _read_only(a)]

    def show(self, events: list[Event], afresh: bool) -> None:
        self.commentary.paused = self.link.paused
        super().show(events, afresh)
        self.timeline_bar.redraw()
        timeline, before = self.timeline, self._shown
        self._shown = timeline.moment
        marks = [mark for mark in timeline.marks if mark.kind in (DIFFERENCE, FAILED)]
        if timeline.moment == timeline.end and marks:
            self.say(marks[0].text, bad=True)
        elif passed := [mark for mark in marks if before <= mark.moment < timeline.moment]:
            onward = isinstance(timeline.source, Recording)
            going_on = ". Going on from the next checkpoint." if onward else ""
            self.say(passed[-1].text + going_on, bad=True)

    async def perform(self, name: str) -> None:
        if any(action.name == name for action in self.actions):
            await super().perform(name)
        elif name:
            self._only_watching()

    async def action_throw(self) -> None:
        """A lever's own key comes here, having selected it."""
        self._only_watching()

    def _only_watching(self) -> None:
        way_in = f" {self.keymap.shown('take-over')} takes over from here." if self._live else ""
        self.say(f"This is a replay, so nothing can be worked.{way_in}")

    # Moving through time

    def _go(self, moment: Moment, paused: bool | None = None) -> None:
        self.event_log.follow()
        self.link.go(moment, paused)

    def action_step(self) -> None:
        self._go(self.timeline.after(self.timeline.moment), paused=True)

    def action_step_back(self) -> None:
        self._go(self.timeline.before(self.timeline.moment), paused=True)

    def _jump(self, way: int) -> None:
        timeline = self.timeline
        self._go(timeline.at(timeline.moment.time + way * max(timeline.end.time // _JUMPS, 1)))

    def action_jump(self) -> None:
        self._jump(1)

    def action_jump_back(self) -> None:
        self._jump(-1)

    def action_to_start(self) -> None:
        self._go(START, paused=True)

    def action_to_end(self) -> None:
        self._go(self.timeline.end)

    async def action_go_to(self) -> None:
        def go(text: str) -> None:
            try:
                moment = self.timeline.read_time(text)
            except ValueError as error:
                self.say(f"{error}.", bad=True)
            else:
                self._go(moment, paused=True)

        await self.chooser.ask(TimeQuestion(go))

    # Marks

    def _visit(self, mark: Mark) -> None:
        self._go(mark.moment, paused=True)
        self.say(mark.text, bad=True)
        if mark.id:
            self.plan.jump_to(mark.id)
            self.plan.blame([mark.id])

    def _find(self, kinds: Collection[str], forward: bool) -> None:
        if mark := self.timeline.find(kinds, forward):
            self._visit(mark)
        else:
            noun = "refusal, alarm or accident" if kinds == MARKS else next(iter(kinds))
            self.say(f"There is no {noun} {'after' if forward else 'before'} this.")

    def action_next_mark(self) -> None:
        self._find(MARKS, True)

    def action_previous_mark(self) -> None:
        self._find(MARKS, False)

    def action_next_refusal(self) -> None:
        self._find([REFUSAL], True)

    def action_previous_refusal(self) -> None:
        self._find([REFUSAL], False)

    def action_next_alarm(self) -> None:
        self._find([ALARM], True)

    def action_previous_alarm(self) -> None:
        self._find([ALARM], False)

    def action_next_accident(self) -> None:
        self._find([ACCIDENT], True)

    def action_previous_accident(self) -> None:
        self._find([ACCIDENT], False)

    async def action_marks(self) -> None:
        timeline, choices = self.timeline, []
        for mark in timeline.marks:
            letter, colour = SIGNS[mark.kind]
            about = {FAILED: "Failed: ", DIFFERENCE: "Differs: "}.get(mark.kind, "") + mark.text
            choices.append(MenuItem(f"{timeline.clock(mark.moment)} {letter}", about, mark, colour))

        async def visit(choice: MenuItem) -> None:
            self._visit(choice.value)

        passed = sum(mark.moment < timeline.moment for mark in timeline.marks)
        question = Question("Marks", choices, visit, first=max(min(passed, len(choices) - 1), 0))
        if not choices:
            question.empty = "Nothing was refused, and there was no alarm or accident."
        await self.chooser.ask(question)

    # Ways out

    def action_take_over(self) -> None:
        self._go(self.timeline.moment, paused=True)
        self.say(f"Starting a shift at {self.timeline.clock(self.timeline.moment)}...")
        self.call_after_refresh(self._open_live)

    def _open_live(self) -> None:
        if self._live and self.is_active:
            self.app.push_screen(self._live(self.timeline), lambda _: self.say())

    async def action_quit(self) -> None:
        self.dismiss()
