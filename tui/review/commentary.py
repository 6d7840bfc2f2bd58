"""In place of the hint, a replay says which step of its file it has come to."""

from __future__ import annotations

from machines.shift.review.first_run import START
from machines.shift.review.timeline import Timeline
from tui.console.settings import Settings
from tui.console.widgets.notice import Notice


class Commentary(Notice):
    def __init__(self, timeline: Timeline, settings: Settings) -> None:
        super().__init__(settings.look, 1)
        self.timeline, self._key = timeline, settings.keymap.shown

    def hint(self, waiting: str, advice: list[str]) -> None:
        timeline, moment = self.timeline, self.timeline.moment
        if moment == timeline.end:
            verdict = "failed" if timeline.failure else "passed"
            super().hint(f"The end: it {verdict}.", ["", self._key("pause"), " plays it again."])
        elif moment == START:
            super().hint(timeline.scenario.title, [""])
        else:
            # A command takes no time, so it is told of until the clock moves on.
            here = (s for s in range(moment.done)[-1:] if timeline.steps[s].end == moment.time)
            step = timeline.scenario.steps[next(here, moment.done)]
            line = f"Line {step.place.line}: " if step.place.line else ""
            super().hint(line + step.text, [""])
