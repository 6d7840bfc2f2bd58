"""The debrief: the score, each deduction, and charts of delay and of progress."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from textual.widget import Widget

from machines.scenarios.recording_reader import Recording
from machines.scenarios.scenario import Scenario
from machines.training.assessor import Delay, roughly
from machines.training.lesson import course_paths
from machines.training.scoring import FULL_MARKS, RULES, Deduction
from stations.errors import InputError, printable
from stations.units import MINUTE, show_clock
from tui.console.screens.keyed import KeyedScreen
from tui.console.settings import Settings
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.lines import Line, Lines, width_of
from tui.panel.appearance import BRASS, CYAN, DIM, GREEN, ORANGE, RED, TEXT, WHITE
from tui.training import charts, results
from tui.training.key_markup import paragraph, with_keys
from tui.training.replays import own_work_screen
from tui.training.results import StoredResult

_WIDTH, _CHART_ROWS = 100, 5
NEXT, AGAIN = "next", "again"


class DebriefText(Lines):
    DEFAULT_CSS = "DebriefText { height: 1fr; }"

    def __init__(self, result: StoredResult, settings: Settings, trouble: str) -> None:
        super().__init__(settings.appearance)
        self.debrief, self.trainee, self.index = result, result.trainee, 0
        self.verdict = with_keys(result.verdict, settings.keymap)
        # A result of version 0.1 has only what each rule took in all.
        totals = [(-1, rule, points, f"In all, for {rule}") for rule, points in result.lost.items()]
        self.deductions = [Deduction(*each) for each in result.deductions or totals]
        self.past, problems = results.load(result.trainee)
        self.trouble = trouble or ("" if settings.confined else next(map(str, problems), ""))

    def lines(self, width: int, height: int) -> list[Line]:
        pen, debrief, each = self.pen, self.debrief, min(width, _WIDTH)
        colour = GREEN if debrief.passed else RED
        score = [
            pen(" "),
            pen(" PASSED " if debrief.passed else " NOT PASSED ", colour, True, True),
            pen(f"  {debrief.score} out of {FULL_MARKS}  ", WHITE, bold=True),
            pen(charts.meter(debrief.score, FULL_MARKS, 25, self.appearance.ascii), colour),
        ]
        top = [pen.rule(each, "Debrief", debrief.title, self.trainee[:20]), [], score, []]
        top += paragraph(pen, self.verdict, each)[:3]
        top += paragraph(pen, self.trouble, each, ORANGE)[:3] if self.trouble else []
        left, right = self._delays(each // 2 - 1), self._progress(each - each // 2)
        below = [
            [*one, pen(" " * (each // 2 - width_of(one))), *other]
            for one, other in zip(left, right, strict=True)
        ]
        room = max(height - len(top) - len(below) - 2, 3)
        rows = [*top, [], *self._deductions(each, room), [], *below]
        return [[pen(" " * ((width - each) // 2)), *row] for row in rows]

    def _deductions(self, width: int, room: int) -> list[Line]:
        pen, found = self.pen, self.deductions
        if not found:
            return [pen.rule(width, "Deductions"), [pen(" None. A clean sheet.", GREEN)]]
        page, start = max(room - 2, 1), self.debrief.start
        first = max(min(self.index - page // 2, len(found) - page), 0)
        rows = [pen.rule(width, "Deductions", note=f"{self.index + 1} of {len(found)}")]
        for index, each in list(enumerate(found))[first : first + page]:
            on = index == self.index
            rows.append(
                [
                    pen(self.appearance.pick(" ▸ ", " > ") if on else "   ", BRASS),
                    pen(show_clock(start + each.time) if each.time >= 0 else "", DIM),
                    pen(f" {-each.points:4} ", ORANGE, bold=True),
                    pen(pen.fit(printable(each.text), width - 18), BRASS if on else TEXT, bold=on),
                ]
            )
        if (rule := RULES.get(found[self.index].rule)) is None:
            return rows
        words = f"Up to {rule.most}" if rule.points == FULL_MARKS else str(rule.points)
        return [*rows, [pen(pen.fit(f"   Rule: {words} for {rule.text}.", width), DIM)]]

    def _delays(self, width: int) -> list[Line]:
        pen = self.pen
        worst = sorted(
            (Delay(*each) for each in self.debrief.delays), key=lambda each: -each.delay
        )[:_CHART_ROWS]
        most = max((each.delay for each in worst), default=0)
        names = min(max((len(each.id) for each in worst), default=0), width // 2 - 3)
        room = max(width - names - 11, 1)
        rows = [
            [
                pen(f" {pen.fit(printable(each.id), names)} "),
                pen(f"{roughly(each.delay):>8} ", DIM),
                pen(
                    charts.bar(each.delay, max(most, 5 * MINUTE), room, self.appearance.ascii), CYAN
                ),
            ]
            for each in worst
        ] or [
            [
                pen(
                    " Nothing was kept waiting."
                    if self.debrief.id or self.debrief.verdict
                    else " They were not stored.",
                    DIM,
                )
            ]
        ]
        return [pen.rule(width, "Longest delays"), *rows, *[Line()] * (_CHART_ROWS - len(rows))]

    def _progress(self, width: int) -> list[Line]:
        pen, ascii, names = self.pen, self.appearance.ascii, course_paths()
        passed = sum(name in names for name in results.best_scores(self.past))
        scores = [each.score for each in self.past][-max((width - 6) // 2, 1) :]
        rows = charts.columns(scores, _CHART_ROWS - 1, ascii)
        marks = ["100", *[""] * (len(rows) - 2), "0"]
        meter = charts.meter(passed, len(names), max(min(width - 19, len(names)), 1), ascii)
        return [
            pen.rule(width, "Your scores, oldest first"),
            *([pen(f" {m:>3} ", DIM), pen(row, CYAN)] for m, row in zip(marks, rows, strict=True)),
            [pen(" Course "), pen(meter, GREEN), pen(f" {passed} of {len(names)}")],
        ]


class DebriefScreen(KeyedScreen):
    """`wishes` are those that it offers, of NEXT and AGAIN. When it closes, `wish` is one or "".

    `unsaved` stands in for the recording of a result that has none.
    """

    def __init__(
        self,
        result: StoredResult,
        settings: Settings,
        wishes: Sequence[str] = (),
        trouble: str = "",
        unsaved: Scenario | None = None,
    ) -> None:
        super().__init__()
        self.result, self.settings, self._unsaved, self.wish = result, settings, unsaved, ""
        self._wishes = {key: wish for key, wish in (("n", NEXT), ("R", AGAIN)) if wish in wishes}
        self._replays = bool(result.recording or unsaved)
        if not (self._replays or trouble):
            trouble = "No recording is kept with this result."
        self.sheet = DebriefText(result, settings, trouble)

    def compose(self) -> Iterator[Widget]:
        words = {NEXT: ("next lesson", 0), AGAIN: ("take it again", 1)}
        keys = [(key, *words[wish]) for key, wish in self._wishes.items()]
        if self.sheet.deductions:
            keys.append(("Up Down", "choose", 2))
        if self._replays:
            keys.append(("Enter", "see that moment" if self.result.deductions else "replay", 0))
        yield from (self.sheet, KeyFooter(self.settings.appearance, [*keys, ("q", "leave", 0)]))

    async def take(self, key: str) -> None:
        sheet = self.sheet
        steps = {"up": -1, "k": -1, "down": 1, "j": 1, "pageup": -5, "pagedown": 5}
        if key in steps and sheet.deductions:
            sheet.index = (sheet.index + steps[key]) % len(sheet.deductions)
        elif key == "enter" and self._replays:
            self._replay(sheet.deductions[sheet.index] if self.result.deductions else None)
        elif key in ("q", "escape", "ctrl+c", *self._wishes):
            self.wish = self._wishes.get(key, "")
            self.dismiss()
        sheet.redraw()

    def _replay(self, chosen: Deduction | None) -> None:
        try:
            source = self._unsaved or Recording(Path(self.result.recording or ""))
        except InputError as error:
            self.sheet.trouble = str(error.problems[0])
        else:
            self.app.push_screen(own_work_screen(self.settings, self.result, source, chosen))
