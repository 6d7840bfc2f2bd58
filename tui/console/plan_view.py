"""The track plan as a widget: a window on a panel that may be larger than the screen."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from machines.views.types import PlantView
from stations.graph import Cell
from stations.model import Station
from tui.console.cell_view import CellView
from tui.panel.appearance import Appearance
from tui.panel.cells import Cells, Glyph
from tui.panel.layout import best_zoom, least_size
from tui.panel.overview import Overview
from tui.panel.painter import Painter, accents_of

_FOR_OTHERS = 10  # rows that the plan leaves to the boards and the log before it grows
_MARGIN = (8, 2)  # kept between the edge of the window and what is brought into view


class PlanView(CellView):
    def __init__(self, station: Station, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.station = station
        self._least = least_size(station.drawing, 1)
        self._heights: dict[tuple[int, int], int] = {}
        self._view: PlantView | None = None
        self._painter: Painter | None = None
        self._painters: dict[tuple[int, int, bool], Painter] = {}
        self._overview = False
        self._marked: tuple[str, ...] = ()
        self._blamed: tuple[str, ...] = ()
        self._preview: tuple[str, ...] = ()
        # The middle of the window, on the plan at full size.
        self._centre: Cell | None = None
        # The device at which a plan that is larger than the window opens.
        self.opens_at = ""

    def wanted_height(self, width: int, room: int) -> int:
        """More than `room` only if the plan needs it at its smallest; it then pans."""
        drawing = self.station.drawing
        spare = room - _FOR_OTHERS
        if (width, spare) not in self._heights:
            self._heights[width, spare] = least_size(drawing, best_zoom(drawing, width, spare))[1]
        height = self._heights[width, spare]
        padded = height + 2
        return padded if padded + _FOR_OTHERS // 2 <= spare else height

    @property
    def overview(self) -> bool:
        return self._overview

    @overview.setter
    def overview(self, on: bool) -> None:
        self._overview = on
        self._draw(whole=True)

    @property
    def fits(self) -> bool:
        return self.fits_in(*self.size)

    def fits_in(self, width: int, height: int) -> bool:
        """Whether the whole plan is in such a window at full size."""
        return self._least[0] <= width and self._least[1] <= height

    def show(self, view: PlantView) -> None:
        self._view = view
        self._draw()

    def mark(self, ids: Iterable[str]) -> None:
        before, self._marked = self._marked, tuple(ids)
        if before != self._marked:
            self._reveal(self._marked)

    def blame(self, ids: Iterable[str]) -> None:
        before, self._blamed = self._blamed, tuple(ids)
        if before != self._blamed:
            self._draw()

    def preview(self, route_ids: Iterable[str]) -> None:
        before = self._preview
        self._preview = tuple(id for id in route_ids if id in self.station.routes)
        if before != self._preview:
            self._reveal(self._preview)

    def jump_to(self, id: str) -> bool:
        """Put a device, a train or a ship in the middle. False if the plan does not show it."""
        cells = self._locate(self.station.find(id) or id)
        if cells:
            self._centre = cells[0]
            self._draw()
        return bool(cells)

    def pan(self, dx: int, dy: int) -> None:
        (left, top), (width, height) = self._window(), self.size
        self._centre = (left + width // 2 + dx, top + height // 2 + dy)
        self._draw()

    def lay_out(self) -> None:
        self._painters.clear()
        self._reveal(self._marked if self._centre is None else ())

    def _sized(self, overview: bool) -> Painter:
        key = (self.size.width, self.size.height, overview)
        if key not in self._painters:
            kind = Overview if overview else Painter
            self._painters[key] = kind(self.station, self.appearance, *key[:2])
        return self._painters[key]

    def _locate(self, id: str) -> list[Cell]:
        return self._sized(False).locate(id, self._view) if self._view else []

    def _window(self) -> Cell:
        painter, (width, height) = self._sized(False), self.size
        first = [] if self._centre else self._locate(self.opens_at)
        x, y = self._centre or next(iter(first), (painter.width // 2, painter.height // 2))
        return (
            max(min(x - width // 2, painter.width - width), 0),
            max(min(y - height // 2, painter.height - height), 0),
        )

    def _reveal(self, ids: Sequence[str]) -> None:
        """Move no further than needed. If not all will fit, the first is what shows."""
        if ids and self.size.area and not self.fits:
            corner = list(self._window())
            cells = [cell for id in ids for cell in self._locate(id)]
            for cell in reversed(cells):
                for axis, size in enumerate(self.size):
                    margin = min(_MARGIN[axis], size // 4)
                    corner[axis] = max(corner[axis], cell[axis] + margin + 1 - size)
                    corner[axis] = min(corner[axis], cell[axis] - margin)
            self._centre = (corner[0] + self.size.width // 2, corner[1] + self.size.height // 2)
        self._draw()

    def _draw(self, whole: bool = False) -> None:
        if not self._view or not self.size.area:
            return
        shrunk = self._overview and not self.fits
        painter, origin = self._sized(shrunk), (0, 0) if shrunk else self._window()
        whole = whole or painter is not self._painter or origin != self.origin
        self._painter, self.origin = painter, origin
        self.ground, self.blank = painter.ground, painter.blank
        cells = painter.paint(self._view, accents_of(self._marked, self._blamed), self._preview)
        self.set_cells(cells | self._arrows(painter), whole)

    def _arrows(self, painter: Painter) -> Cells:
        """At each edge beyond which the plan goes on."""
        (left, top), (width, height) = self.origin, self.size
        right, bottom = left + width - 1, top + height - 1
        x, y = left + width // 2, top + height // 2
        edges = (
            (left > 0, (left, y), "◂<"),
            (right < painter.width - 1, (right, y), "▸>"),
            (top > 0, (x, top), "▴^"),
            (bottom < painter.height - 1, (x, bottom), "▾v"),
        )
        return {
            cell: Glyph(self.appearance.pick(*chars), painter.theme.plate, reverse=True)
            for more, cell, chars in edges
            if more
        }
