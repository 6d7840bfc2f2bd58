"""Which boards a station has, and how they share the room."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from machines.views.types import PlantView
from stations.kinds import CrossingSpec, SpanSpec
from stations.model import Station
from tui.console.boards import dials, indicators, road_view, timers
from tui.console.boards.side_view import SideView
from tui.panel.appearance import BACKGROUND, BORDER, BRASS, Appearance
from tui.panel.cells import Cells, Glyph, glyphs, letters, put

LEAST_BOARD, LEAST_SIDE_VIEW, TALLEST = 5, 7, 11  # rows, with the title
_GAP, _FEW = 2, 2
_NEEDED = 9  # the priority of a board that is never left out

Paint = Callable[[PlantView, int, int], Cells]


@dataclass
class Board:
    """Of those that do not fit, the first to go has the lowest `priority`."""

    title: str
    paint: Paint
    width: int
    most: int
    height: int
    priority: int


class Arrangement:
    """Boards side by side. With too few rows for that, lamps and timers run on in lines."""

    def __init__(self, station: Station, appearance: Appearance, width: int, room: int) -> None:
        self.station, self.appearance, self.width = station, appearance, width
        self.blank = Glyph(" ", bg=BACKGROUND)
        self._lamps = indicators.supervised(station)
        self._has_dials = station.options.panel.style == "switches"
        self._timed = timers.has_timers(station)
        self.boards = self._share(min(room, TALLEST) - 1) if room >= LEAST_BOARD else []
        if self.boards:
            self.height = max(LEAST_BOARD, *(board.height + 1 for board in self.boards))
        else:
            self.height = max(min(room, self._lines()), 0)

    def _share(self, rows: int) -> list[Board]:
        boards = self._wanted(rows)
        while (spare := self.width - sum(board.width + _GAP for board in boards)) < 0:
            least = min(boards, key=lambda board: board.priority)
            if least.priority == _NEEDED:
                return []
            boards.remove(least)
        while growing := [board for board in boards if board.width < board.most][:spare]:
            for board in growing:
                board.width += 1
            spare -= len(growing)
        # A lamp or two and the timers go as well in one line.
        if len(self._lamps) <= _FEW and all(board.priority == _NEEDED for board in boards):
            return []
        boards[-1].width += spare
        return boards

    def _wanted(self, rows: int) -> list[Board]:
        station, appearance, boards = self.station, self.appearance, []
        for spec in station.specs(SpanSpec) if rows + 1 >= LEAST_SIDE_VIEW else ():
            boards.append(
                Board(spec.id, SideView(station, spec, appearance).paint, 28, 72, rows, 2)
            )
        for id in station.track.crossings if rows + 1 >= LEAST_SIDE_VIEW else ():
            paint: Paint = partial(
                road_view.paint, station, station.spec(id, CrossingSpec), appearance
            )
            boards.append(Board(id, paint, 32, road_view.WIDTH, min(rows, road_view.HEIGHT), 2))
        if heads := indicators.position_lights(station):
            width, paint = (
                indicators.HEAD_WIDTH * len(heads),
                partial(indicators.heads, heads, appearance),
            )
            boards.append(Board("Canal signals", paint, width, width, LEAST_BOARD - 1, 1))
        if self._has_dials:
            width = 2 * dials.WIDTH + _GAP
            boards.append(
                Board("Instruments", partial(dials.paint, appearance), width, width, 4, 3)
            )
        if self._lamps:
            tall = max([min(rows, LEAST_BOARD - 1), *(board.height for board in boards)])
            width = indicators.width(self._lamps, station, appearance, tall)
            paint = partial(indicators.paint, self._lamps, station, appearance)
            boards.append(Board("Cabin", paint, width, width, min(tall, len(self._lamps)), _NEEDED))
        if self._timed:
            boards.append(Board("Timers", partial(timers.paint, appearance), 23, 44, 3, _NEEDED))
        return boards

    def _lines(self) -> int:
        items = indicators.in_line(self._lamps, self.station, self.appearance, {})
        if self._has_dials:
            items += dials.in_line(self.appearance, {"volts": 0, "amperes": 0})
        lines = len(self._wrap(items))
        timers_need_a_line = self._timed and not (items and self._roomy(items))
        return lines + 1 if timers_need_a_line else lines

    def _roomy(self, items: list[list[Glyph]]) -> bool:
        return len(self._wrap(items)[-1]) + timers.LINE_WIDTH <= self.width

    def _wrap(self, items: list[list[Glyph]]) -> list[list[Glyph]]:
        lines: list[list[Glyph]] = []
        for item in items:
            if not lines or len(lines[-1]) + len(item) + 1 > self.width:
                lines.append([])
            lines[-1] += [Glyph(" "), *item, Glyph(" ")]
        return lines

    def paint(self, view: PlantView) -> Cells:
        if not self.boards:
            return self._paint_lines(view)
        cells, left, rows = Cells(), 1, self.height - 1
        for board in self.boards:
            title = f" {letters(board.title[:1].upper() + board.title[1:], self.appearance)} "[
                : board.width - 1
            ]
            put(cells, left, 0, glyphs(self.appearance.pick("─", "-") * board.width, BORDER))
            put(cells, left + 1, 0, glyphs(title, BRASS))
            for (x, y), glyph in board.paint(view, board.width, rows).items():
                if 0 <= x < board.width and 0 <= y < rows:
                    cells[left + x, y + 1] = glyph
            left += board.width + _GAP
        return cells

    def _paint_lines(self, view: PlantView) -> Cells:
        lamps = indicators.in_line(self._lamps, self.station, self.appearance, view["devices"])
        gauges = dials.in_line(self.appearance, view["instruments"]) if self._has_dials else []
        clocks = timers.in_line(self.appearance, view)
        lines = self._wrap([*gauges, *lamps, *clocks])
        if len(lines) > self.height:
            # What is running or burning matters more than what is dark.
            lamps.sort(key=lambda item: not indicators.burns(item))
            lines = self._wrap([*gauges, *clocks, *lamps])
        cells: Cells = {}
        for y, line in enumerate(lines[: self.height]):
            put(cells, 0, y, line)
        return cells
