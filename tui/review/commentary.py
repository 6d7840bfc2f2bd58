"""In place of the hint, a replay says which step of its file it has come to, or has captions."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from machines.scenarios.moments import START
from machines.scenarios.scenario import Scenario
from machines.scenarios.timeline import Timeline
from tui.console.plain_words import step_in_words
from tui.console.settings import Settings
from tui.console.widgets.notice import Notice


class GuidedReplay(NamedTuple):
    """A model solution or a trainee's attempt, replayed with captions.

    Each caption stands from its time until the next. Each deduction is a mark. `opens_at` is
    the text of a mark to start from, since one instant may hold many commands.
    """

    badge: str
    captions: Sequence[tuple[int, str]]
    deductions: Sequence[tuple[int, str]] = ()
    opens_at: str = ""


class Commentary(Notice):
    def __init__(self, timeline: Timeline, settings: Settings, guided: GuidedReplay | None) -> None:
        super().__init__(settings.appearance, 1)
        self.timeline, self._key, self._guided = timeline, settings.keymap.shown, guided
        self.paused = False

    def hint(self, waiting: str, advice: list[str]) -> None:
        timeline, moment = self.timeline, self.timeline.moment
        if guided := self._guided:
            index = max(bisect_right(guided.captions, moment.time, key=itemgetter(0)) - 1, 0)
            does = " plays." if self.paused else ""
            if moment == timeline.end:
                does = " plays it again."
            super().hint(guided.captions[index][1], ["", self._key("pause") if does else "", does])
        elif moment == timeline.end:
            verdict = "it failed" if timeline.failure else "it passed"
            if not timeline.failure and timeline.checked < 1:
                verdict = f"{timeline.checked:.0%} is compared with the stored log so far"
            super().hint(f"The end: {verdict}.", ["", self._key("pause"), " plays it again."])
        elif moment == START:
            super().hint(timeline.source.title, [""])
        elif step := timeline.step_at(moment):
            # A recording's lines mean nothing to its watcher, but a scenario's author wants them.
            written = isinstance(timeline.source, Scenario) and not timeline.source.recorded
            line = f"(line {step.place.line})" if written and step.place.line else ""
            super().hint(step_in_words(step.text), [line])
