"""The page that introduces a lesson or a drill."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from textual.widget import Widget

from machines.training.drill import LONGEST_UNANSWERED, PASS_MARK, SHORTEST, works_itself
from machines.training.lesson import course_paths
from stations.units import MINUTE
from tui.console.handles import Handles
from tui.console.screens.keyed import KeyedScreen
from tui.console.settings import Settings
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.lines import Line, Lines
from tui.panel.appearance import DIM, WHITE
from tui.training.assignment import Assignment
from tui.training.key_markup import SCOPES, paragraph, with_keys

PAGE_WIDTH = 80
_HELP = (
    "At a small cost, {hint} gives a hint, {retry} starts a task again and {solution} shows it"
    " done."
)
_DRILL = (
    "Work the timetable, and keep everything moving. Equipment will fail now and then. Answer each"
    " alarm with {acknowledge}: the lineman needs a few minutes, and meanwhile you may find"
    " another way, or authorise a driver past a signal. Extra trains are booked like any other."
)
_AUTOMATIC = (
    "This plant works itself until something fails, and you are the only one who will hear of it."
    " Answer each alarm with {acknowledge}, which calls the lineman. An alarm that is left for"
    f" {LONGEST_UNANSWERED // MINUTE} minutes fails the drill."
)
_SAME_FOR_ALL = (
    "\nThe line above the keys says what is waiting, and {skip} runs on until something needs you."
    " Everyone with the same station, difficulty and seed gets the same drill."
)


class BriefingText(Lines):
    DEFAULT_CSS = "BriefingText { height: 1fr; }"

    def __init__(self, work: Assignment, settings: Settings, trainee: str) -> None:
        super().__init__(settings.appearance)
        self.work, self.keymap, self.trainee = work, settings.keymap, trainee
        self.top = 0

    def _words(self) -> tuple[str, str, str]:
        """The heading, the text and a last word."""
        work = self.work
        if work.lesson:
            names = list(course_paths())
            number = f" {names.index(work.name) + 1} of {len(names)}" if work.name in names else ""
            return f"Lesson{number}", work.lesson.briefing, _HELP
        ends = f"It goes on until you press {{quit}}, and counts from {SHORTEST // MINUTE} minutes."
        if work.length:
            ends = f"It lasts {work.length // MINUTE} minutes, and is no pass if it is cut short."
        text = _AUTOMATIC if works_itself(work.station) else _DRILL
        text += _SAME_FOR_ALL
        return "Drill", text, f"{ends} The pass mark is {PASS_MARK}."

    def lines(self, width: int, height: int) -> list[Line]:
        pen, each, station = self.pen, min(width, PAGE_WIDTH), self.work.station
        handles = Handles(station, partial(self.keymap.action, scopes=SCOPES))
        heading, text, last = (with_keys(part, self.keymap, handles) for part in self._words())
        rows = [Line(), pen.rule(each, heading, station.title, self.trainee[:20]), Line()]
        rows += [[pen("  "), pen(pen.fit(self.work.title, each - 4), WHITE, bold=True)], []]
        for part in text.split("\n"):
            rows += [*paragraph(pen, part, each - 1, indent="  "), []]
        rows += paragraph(pen, last, each - 1, DIM, "  ")
        self.top = max(min(self.top, len(rows) - height), 0)
        shown = rows[self.top : self.top + height]
        if self.top + height < len(rows):
            shown[-1:] = [[pen("  Down for more", DIM)]]
        above = [Line()] * ((height - len(shown)) // 3)
        return above + [[pen(" " * ((width - each) // 2)), *row] for row in shown]


class Briefing(KeyedScreen):
    """`accepted` says whether it was left with Enter."""

    def __init__(self, work: Assignment, settings: Settings, trainee: str, verb: str) -> None:
        super().__init__()
        self.sheet, self.accepted = BriefingText(work, settings, trainee), False
        self.footer = KeyFooter(settings.appearance, [("Enter", verb, 0), ("q", "back", 0)])

    def compose(self) -> Iterator[Widget]:
        yield from (self.sheet, self.footer)

    async def take(self, key: str) -> None:
        if key in ("enter", "space", "q", "escape", "ctrl+c"):
            self.accepted = key in ("enter", "space")
            self.close()
        else:
            steps = {"up": -1, "k": -1, "down": 1, "j": 1, "pageup": -10, "pagedown": 10}
            self.sheet.top += steps.get(key, 0)
            self.sheet.redraw()

    def close(self) -> None:
        self.dismiss()
