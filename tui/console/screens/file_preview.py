"""A station file's plan, redrawn whenever the file is saved, with what is wrong marked on it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from textual.widget import Widget

from machines import Shift
from machines.proof.design_rules import all_warnings
from machines.views.plant import plant_view
from stations.draft import Draft, read_draft
from stations.errors import Problem
from tui.console.plan_view import PlanView
from tui.console.screens.keyed import KeyedScreen
from tui.console.settings import Settings
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.lines import Line, Lines, wrap
from tui.panel.appearance import BRASS, DIM, GREEN, ORANGE, RED, TEXT, Appearance

_WATCH = 0.3  # seconds between looks at the file
_PANS = {"left": (-8, 0), "right": (8, 0), "up": (0, -2), "down": (0, 2)}
_PANS |= dict(zip("hlkj", _PANS.values(), strict=True))
_KEYS = [("Arrows", "pan", 1), ("n", "next problem", 0), ("t", "as typed", 1), ("o", "overview", 2)]


class SourceView(Lines):
    """The drawing as it was typed, which can be shown however wrong it is."""

    DEFAULT_CSS = "SourceView { height: 1fr; }"

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.draft, self.corner = Draft(), (0, 0)
        self._shown: Problem | None = None

    def pan(self, dx: int, dy: int) -> None:
        rows = [self.draft.lines[number - 1] for number in self.draft.drawing_lines]
        right = max(map(len, rows), default=0) + 6 - self.size.width
        x, y = self.corner[0] + dx, self.corner[1] + dy
        self.corner = max(min(x, right), 0), max(min(y, len(rows) - self.size.height), 0)
        self.redraw()

    def reveal(self, problem: Problem | None) -> None:
        self._shown = problem
        self.on_resize()

    def on_resize(self) -> None:
        problem, numbers = self._shown, self.draft.drawing_lines
        if problem and problem.place.line in numbers:
            x, y = problem.place.column, problem.place.line - numbers[0]
            self.corner = (x - self.size.width // 2, y - self.size.height // 2)
        self.pan(0, 0)

    def lines(self, width: int, height: int) -> list[Line]:
        pen, (left, top) = self.pen, self.corner
        wrong = {(each.place.line, each.place.column) for each in self.draft.problems}
        colour = ORANGE if self.draft.station else RED
        found = []
        for number in self.draft.drawing_lines[top : top + height]:
            cells = list(enumerate(self.draft.lines[number - 1], 1))[left : left + width]
            flagged = any(line == number for line, _ in wrong)
            row = [pen(f"{number:4}{'!' if flagged else ' '}", colour if flagged else DIM)]
            marks = (((number, column) in wrong, char) for column, char in cells)
            for bad, run in groupby(marks, itemgetter(0)):
                text = "".join(char for _, char in run)
                row.append(pen(text, colour if bad else TEXT, bold=bad, reverse=bad))
            found.append(row)
        return found


class ProblemList(Lines):
    DEFAULT_CSS = "ProblemList { height: 35%; min-height: 5; }"

    def __init__(self, appearance: Appearance, name: str) -> None:
        super().__init__(appearance)
        self.file, self.draft, self.index = name, Draft(), 0

    def lines(self, width: int, height: int) -> list[Line]:
        pen, station, problems = self.pen, self.draft.station, self.draft.problems
        noun, colour = ("warning", ORANGE) if station else ("error", RED)
        count = f"{len(problems)} {noun}{'' if len(problems) == 1 else 's'}"
        size = f"{len(station.routes)} routes, {len(station.levers)} levers" if station else ""
        found = [pen.rule(width, self.file[:40], size, count)]
        if not problems:
            found.append([pen(" Nothing is wrong. Save the file again to redraw it.", GREEN)])
        for index, each in list(enumerate(problems))[self.index : self.index + height]:
            place = f" {each.place.line}:{each.place.column}".ljust(9)
            for row in wrap(f"{each.cause}. {each.fix}", width - len(place)):
                found.append([pen(place, colour), pen(row, BRASS if index == self.index else TEXT)])
                place = " " * len(place)
        return found


class PreviewScreen(KeyedScreen):
    DEFAULT_CSS = "PreviewScreen PlanView { height: 1fr; }"

    def __init__(self, path: Path, settings: Settings) -> None:
        super().__init__()
        self.path, self.appearance = path, settings.appearance
        self.typed, self.problem_list = (
            SourceView(self.appearance),
            ProblemList(self.appearance, path.name),
        )
        self.plan: PlanView | None = None
        self._as_typed = False
        self._saved: object = ()

    def compose(self) -> Iterator[Widget]:
        yield from (
            self.typed,
            self.problem_list,
            KeyFooter(self.appearance, [*_KEYS, ("q", "quit", 0)]),
        )

    async def on_mount(self) -> None:
        await self.reload_if_changed()
        self.set_interval(_WATCH, self.reload_if_changed)

    async def reload_if_changed(self) -> None:
        try:
            status = self.path.stat()
            saved: object = (status.st_ino, status.st_mtime_ns, status.st_size)
        except OSError:
            saved = None
        if saved == self._saved:
            return
        self._saved = saved
        draft = self.typed.draft = self.problem_list.draft = read_draft(self.path, all_warnings)
        if self.plan:
            await self.plan.remove()
        self.plan = PlanView(draft.station, self.appearance) if draft.station else None
        if self.plan:
            await self.mount(self.plan, before=self.typed)
            self.plan.show(plant_view(Shift(self.plan.station)))
        self._point_at(0)

    def _point_at(self, index: int) -> None:
        problems = self.problem_list.draft.problems
        self.problem_list.index = index % len(problems) if problems else 0
        self.typed.display = self._as_typed or self.plan is None
        if self.plan:
            self.plan.display = not self._as_typed
            self.plan.blame(self.problem_list.draft.devices_at(problems))
            self.plan.mark(
                self.problem_list.draft.devices_at(problems[self.problem_list.index :][:1])
            )
        self.typed.reveal(problems[self.problem_list.index] if problems else None)
        self.problem_list.redraw()

    async def take(self, key: str) -> None:
        if key in ("q", "ctrl+c"):
            self.dismiss()
        elif key in _PANS:
            (self.plan if self.plan and not self._as_typed else self.typed).pan(*_PANS[key])
        elif key == "o" and self.plan:
            self.plan.overview = not self.plan.overview
        elif key == "n":
            self._point_at(self.problem_list.index + 1)
        elif key == "t":
            self._as_typed = not self._as_typed
            self._point_at(self.problem_list.index)
