"""Which boards a station has, and how they share the room."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from stations.model import Station
from tui.console.boards import cabin, dials, road_view, timers
from tui.console.boards.side_view import SideView
from tui.panel.appearance import BACKGROUND, BORDER, BRASS, Look
from tui.panel.cells import Cells, Ink, View, inks, letters, put

LEAST_BOARD, LEAST_SIDE_VIEW, TALLEST = 5, 7, 11  # rows, with the title
_GAP, _FEW = 2, 2
_NEEDED = 9  # the worth of a board that is never left out

Paint = Callable[[View, int, int], Cells]


@dataclass
class Board:
    """Of those that do not fit, the first to go has the lowest `worth`."""

    title: str
    paint: Paint
    width: int
    most: int
    height: int
    worth: int


class Arrangement:
    """Boards side by side. With too few rows for that, lamps and timers run on in lines."""

    def __init__(self, station: Station, look: Look, width: int, room: int) -> None:
        self.station, self.look, self.width = station, look, width
        self.blank = Ink(" ", bg=BACKGROUND)
        self._lamps = cabin.supervised(station)
        self._has_dials = station.options["panel"]["style"] == "switches"
        self._timed = timers.has_timers(station)
        self.boards = self._share(min(room, TALLEST) - 1) if room >= LEAST_BOARD else []
        if self.boards:
            self.height = max(LEAST_BOARD, *(board.height + 1 for board in self.boards))
        else:
            self.height = max(min(room, self._lines()), 0)

    def _share(self, rows: int) -> list[Board]:
        boards = self._wanted(rows)
        while (spare := self.width - sum(board.width + _GAP for board in boards)) < 0:
            least = min(boards, key=lambda board: board.worth)
            if least.worth == _NEEDED:
                return []
            boards.remove(least)
        while growing := [board for board in boards if board.width < board.most][:spare]:
            for board in growing:
                board.width += 1
            spare -= len(growing)
        # A lamp or two and the timers go as well in one line.
        if len(self._lamps) <= _FEW and all(board.worth == _NEEDED for board in boards):
            return []
        boards[-1].width += spare
        return boards

    def _wanted(self, rows: int) -> list[Board]:
        station, look, boards = self.station, self.look, []
        for spec in station.of_kind("span") if rows + 1 >= LEAST_SIDE_VIEW else ():
            boards.append(Board(spec.id, SideView(station, spec, look).paint, 28, 72, rows, 2))
        for id in station.track.crossings if rows + 1 >= LEAST_SIDE_VIEW else ():
            paint: Paint = partial(road_view.paint, station, station.devices[id], look)
            boards.append(Board(id, paint, 32, road_view.WIDTH, min(rows, road_view.HEIGHT), 2))
        if heads := cabin.position_lights(station):
            width, paint = cabin.HEAD_WIDTH * len(heads), partial(cabin.heads, heads, look)
            boards.append(Board("Canal signals", paint, width, width, LEAST_BOARD - 1, 1))
        if self._has_dials:
            width = 2 * dials.WIDTH + _GAP
            boards.append(Board("Instruments", partial(dials.paint, look), width, width, 4, 3))
        if self._lamps:
            tall = max([min(rows, LEAST_BOARD - 1), *(board.height for board in boards)])
            width = cabin.width(self._lamps, station, look, tall)
            paint = partial(cabin.paint, self._lamps, station, look)
            boards.append(Board("Cabin", paint, width, width, min(tall, len(self._lamps)), _NEEDED))
        if self._timed:
            boards.append(Board("Timers", partial(timers.paint, look), 23, 44, 3, _NEEDED))
        return boards

    def _lines(self) -> int:
        items = cabin.in_line(self._lamps, self.station, self.look, {"devices": {}})
        if self._has_dials:
            items += dials.in_line(self.look, {"instruments": {}})
        return len(self._wrap(items)) + (self._timed and not (items and self._roomy(items)))

    def _roomy(self, items: list[list[Ink]]) -> bool:
        return len(self._wrap(items)[-1]) + timers.LINE_WIDTH <= self.width

    def _wrap(self, items: list[list[Ink]]) -> list[list[Ink]]:
        lines: list[list[Ink]] = []
        for item in items:
            if not lines or len(lines[-1]) + len(item) + 1 > self.width:
                lines.append([])
            lines[-1] += [Ink(" "), *item, Ink(" ")]
        return lines

    def paint(self, view: View) -> Cells:
        if not self.boards:
            return self._paint_lines(view)
        cells, left, rows = Cells(), 1, self.height - 1
        for board in self.boards:
            title = f" {letters(board.title[:1].upper() + board.title[1:], self.look)} "[
                : board.width - 1
            ]
            put(cells, left, 0, inks(self.look.pick("─", "-") * board.width, BORDER))
            put(cells, left + 1, 0, inks(title, BRASS))
            for (x, y), ink in board.paint(view, board.width, rows).items():
                if 0 <= x < board.width and 0 <= y < rows:
                    cells[left + x, y + 1] = ink
            left += board.width + _GAP
        return cells

    def _paint_lines(self, view: View) -> Cells:
        lamps = cabin.in_line(self._lamps, self.station, self.look, view)
        gauges = dials.in_line(self.look, view) if self._has_dials else []
        clocks = timers.in_line(self.look, view)
        lines = self._wrap([*gauges, *lamps, *clocks])
        if len(lines) > self.height:
            # What is running or burning matters more than what is dark.
            lamps.sort(key=lambda item: not cabin.burns(item))
            lines = self._wrap([*gauges, *clocks, *lamps])
        cells: Cells = {}
        for y, line in enumerate(lines[: self.height]):
            put(cells, 0, y, line)
        return cells
