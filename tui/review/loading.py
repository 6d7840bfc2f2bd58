"""The ways into a replay: from a timeline that is ready, or by way of a progress bar."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterator
from functools import partial

from textual.screen import Screen
from textual.widget import Widget

from machines.scenarios.recording_reader import Recording
from machines.scenarios.scenario import Scenario
from machines.scenarios.timeline import Timeline
from stations.errors import InputError
from tui.console.screens.keyed import KeyedScreen
from tui.console.screens.new_shift import console_on
from tui.console.settings import Settings
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.lines import Line, Lines, wrap
from tui.host.shift_settings import ShiftSettings
from tui.link.new_shift import new_link
from tui.panel.appearance import BORDER, BRASS, ORANGE, WHITE, Appearance
from tui.review.commentary import GuidedReplay
from tui.review.replay_link import ReplayLink
from tui.review.replay_screen import ReplayScreen

_BAR = 60


def watch_screen(
    settings: Settings,
    scenario: Scenario | Recording,
    at: int = 0,
    paused: bool = False,
    guided: GuidedReplay | None = None,
) -> Screen[None]:
    """Loads a scenario and shows it from `at`, in milliseconds from its start."""

    def ready(timeline: Timeline) -> Screen[None]:
        for time, text in guided.deductions if guided else ():
            timeline.mark_deduction(time, text)
        if at or paused:
            marks = (m for m in timeline.marks if guided and m.text == guided.opens_at)
            moments = (mark.moment for mark in marks if mark.moment.time == at)
            timeline.seek(next(moments, timeline.at(at)))
        return timeline_screen(settings, timeline, paused, guided)

    return LoadingScreen(settings, scenario, ready)


def timeline_screen(
    settings: Settings, timeline: Timeline, paused: bool = False, guided: GuidedReplay | None = None
) -> Screen[None]:
    """A guided replay cannot be taken over, and nor can a guest's."""
    live = None if guided or settings.confined else partial(_carry_on, settings)
    return ReplayScreen(ReplayLink(timeline, paused), settings, live, guided)


def _carry_on(settings: Settings, timeline: Timeline) -> Screen[None]:
    shift, paused = timeline.shift, ShiftSettings(paused=True)
    return console_on(settings, new_link(shift.station, paused, None, shift.seed, False, timeline))


class _Abandoned(Exception):
    """Nobody is waiting for the timeline any more."""


class _Bar(Lines):
    DEFAULT_CSS = "_Bar { height: 1fr; }"

    def __init__(self, appearance: Appearance, title: str) -> None:
        super().__init__(appearance)
        self.title, self.part, self.error = title, 0.0, ""

    def lines(self, width: int, height: int) -> list[Line]:
        pen, pick, length = self.pen, self.appearance.pick, max(min(_BAR, width - 9), 1)
        done, margin = round(self.part * length), pen(" " * max((width - length - 5) // 2, 0))
        bar = [pen(pick("━", "=") * done, BRASS), pen(pick("─", "-") * (length - done), BORDER)]
        rows = [[margin, *bar, pen(f" {self.part:4.0%}")]]
        if self.error:
            rows = [[margin, pen(row, ORANGE)] for row in wrap(self.error, length)]
        title = [margin, pen(pen.fit(f"Loading {self.title}", length), WHITE, bold=True)]
        return [*[Line()] * (height // 2 - 2), title, [], *rows]


class LoadingScreen(KeyedScreen):
    """It lies under the replay once that is open, and goes when the replay does."""

    def __init__(
        self,
        settings: Settings,
        scenario: Scenario | Recording,
        ready: Callable[[Timeline], Screen[None]],
    ) -> None:
        super().__init__()
        self.settings, self._scenario, self._ready = settings, scenario, ready
        self.bar, self._wanted = _Bar(settings.appearance, scenario.title), True

    def compose(self) -> Iterator[Widget]:
        back = (self.settings.keymap.shown("quit"), "back", 0)
        yield from (self.bar, KeyFooter(self.settings.appearance, [back]))

    def on_mount(self) -> None:
        self.run_worker(self._load(), name="load")

    def on_unmount(self) -> None:
        self._wanted = False

    async def take(self, key: str) -> None:
        if key == "escape" or self.settings.keymap.action(key) == "quit":
            self._wanted = False
            self.dismiss()

    async def _load(self) -> None:
        ticking = self.set_interval(0.1, self.bar.redraw)
        try:
            timeline = await asyncio.to_thread(Timeline, self._scenario, self._progress)
            if self._wanted:
                self.app.push_screen(self._ready(timeline), self._leave)
        except InputError as error:
            self.bar.error = str(error.problems[0])
            self.bar.redraw()
        except _Abandoned:
            pass
        finally:
            ticking.stop()

    def _progress(self, part: float) -> None:
        if not self._wanted:
            raise _Abandoned
        self.bar.part = part

    def _leave(self, result: None) -> None:
        self.dismiss()
