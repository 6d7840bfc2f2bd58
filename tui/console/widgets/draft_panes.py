"""The panes of `preview`: the drawing as typed, and the notes under it."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from stations.draft import Draft
from stations.errors import Problem, SheetPlace
from stations.graph import longest_run
from stations.table.route import RouteSpec
from stations.units import show_length
from tui.console.widgets.lines import Line, Lines, width_of, wrap
from tui.panel.appearance import (
    BLUE,
    BRASS,
    CYAN,
    DIM,
    GREEN,
    ORANGE,
    RED,
    TEXT,
    VIOLET,
    YELLOW,
    Appearance,
)
from tui.panel.cells import Glyph

_TINTS = (GREEN, BLUE, YELLOW, VIOLET, CYAN, ORANGE)
# With no colour, each tint is a rail of its own.
_PLAIN_RAILS = "=~#%o:"


def plan_tints(draft: Draft, appearance: Appearance) -> dict[str, Glyph]:
    """For the painted plan: the tint of each section."""
    return {
        stretch.name: Glyph("", _TINTS[tint], reverse=True)
        if appearance.colour
        else Glyph(_PLAIN_RAILS[tint], TEXT)
        for stretch, tint in draft.tints.items()
    }


class SourceView(Lines):
    """The drawing as it was typed, which can be shown however wrong it is."""

    DEFAULT_CSS = "SourceView { height: 1fr; }"

    def __init__(self, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.draft, self.corner = Draft(), (0, 0)
        self.tinted = False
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
        if problem and problem.place.line in numbers and not isinstance(problem.place, SheetPlace):
            x, y = problem.place.column, problem.place.line - numbers[0]
            self.corner = (x - self.size.width // 2, y - self.size.height // 2)
        self.pan(0, 0)

    def lines(self, width: int, height: int) -> list[Line]:
        pen, (left, top) = self.pen, self.corner
        places = (each.place for each in self.draft.problems)
        wrong = {(p.line, p.column) for p in places if not isinstance(p, SheetPlace)}
        colour = ORANGE if self.draft.station else RED
        tints = self.draft.tinted_cells if self.tinted else {}

        def styled(char: str, at: tuple[int, int]) -> tuple[str, tuple[str, bool, bool]]:
            if at in tints:
                tint = tints[at]
                if pen.appearance.colour:
                    return char, (_TINTS[tint], False, True)
                return _PLAIN_RAILS[tint] if char in "-/\\" else char, (TEXT, False, False)
            return char, (colour, True, True) if at in wrong and not tints else (TEXT, False, False)

        found = []
        for number in self.draft.drawing_lines[top : top + height]:
            cells = list(enumerate(self.draft.lines[number - 1], 1))[left : left + width]
            flagged = any(line == number for line, _ in wrong)
            row = [pen(f"{number:4}{'!' if flagged else ' '}", colour if flagged else DIM)]
            marks = (styled(char, (number, column)) for column, char in cells)
            for style, run in groupby(marks, itemgetter(1)):
                row.append(pen("".join(char for char, _ in run), *style))
            found.append(row)
        return found


class Notes(Lines):
    """The problems; or the sections while they are tinted; or the route that is shown."""

    DEFAULT_CSS = "Notes { height: 35%; min-height: 5; }"

    def __init__(self, appearance: Appearance, name: str) -> None:
        super().__init__(appearance)
        self.file, self.draft, self.index = name, Draft(), 0
        self.tinted = False
        self.route: RouteSpec | None = None

    def lines(self, width: int, height: int) -> list[Line]:
        if self.route:
            return self._route(self.route, width)
        return self._sections(width, height) if self.tinted else self._problems(width, height)

    def _route(self, route: RouteSpec, width: int) -> list[Line]:
        pen, ids = self.pen, list(self.draft.station.routes if self.draft.station else ())
        count = f"{ids.index(route.id) + 1} of {len(ids)}"
        found = [pen.rule(width, f"Route {route.id}", route.kind, count)]
        columns = {
            "Sections": route.sections,
            "Points": [f"{id} {lie}" for id, lie in route.points.items()],
            "Flank": [*(f"{id} {lie}" for id, lie in route.flank.items()), *route.flank_signals],
            "Overlap": route.overlap,
            "Locks out": route.conflicts,
        }
        for heading, items in columns.items():
            for row in wrap(", ".join(items), width - 12) if items else ():
                found.append([pen(f" {heading:11}", DIM), pen(row)])
                heading = ""
        return found

    def _sections(self, width: int, height: int) -> list[Line]:
        pen, tints = self.pen, self.draft.tints
        rows: list[Line] = [[]]
        for stretch, index in tints.items():
            sample = "--" if pen.appearance.colour else _PLAIN_RAILS[index] * 2
            words = f" {stretch.name} {show_length(longest_run(stretch))} "
            entry = [
                pen(" "),
                pen(sample, _TINTS[index], reverse=pen.appearance.colour),
                pen(words),
            ]
            if width_of((*rows[-1], *entry)) > width:
                rows.append([])
            rows[-1] += entry
        shown = sum(map(len, rows[: height - 1])) // 3
        count = f"{shown} of {len(tints)}" if shown < len(tints) else str(shown)
        return [pen.rule(width, "Sections", "track with no tint has no circuit", count), *rows]

    def _problems(self, width: int, height: int) -> list[Line]:
        pen, station, problems = self.pen, self.draft.station, self.draft.problems
        noun, colour = ("warning", ORANGE) if station else ("error", RED)
        count = f"{len(problems)} {noun}{'' if len(problems) == 1 else 's'}"
        size = f"{len(station.routes)} routes, {len(station.levers)} levers" if station else ""
        found = [pen.rule(width, self.file[:40], size, count)]
        if not problems:
            found.append([pen(" Nothing is wrong. Save the file again to redraw it.", GREEN)])
        for index, each in list(enumerate(problems))[self.index : self.index + height]:
            place = f" {each.place.line}:{each.place.column}".ljust(9)
            if isinstance(each.place, SheetPlace) or not each.place.line:
                place = f" {replace(each.place, file=Path(each.place.file).name)} "
            for row in wrap(f"{each.cause}. {each.fix}", width - len(place)):
                found.append([pen(place, colour), pen(row, BRASS if index == self.index else TEXT)])
                place = " " * len(place)
        return found
