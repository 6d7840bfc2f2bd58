"""The track plan as a widget: a window on a panel that may be larger than the screen."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from machines.views.types import PlantView
from stations.graph import Cell
from stations.model import Station
from tui.console.cell_view import CellView
from tui.panel.appearance import Appearance
from tui.panel.cells import Cells, Glyph
from tui.panel.layout import Layout, best_zoom, least_size
from tui.panel.overview import Overview, track_rows
from tui.panel.painter import Painter, Picture, accents_of
from tui.panel.strips import Strips, strips_height
from tui.panel.tags import LetterTag, add_tags

_FOR_OTHERS = 10  # rows that the plan leaves to the boards and the log before it grows
_MARGIN = (8, 2)  # kept between the edge of the window and what is brought into view
_MOST_SHRUNK = 3  # times; beyond it, an overview has no room for a letter on each exit
_POINTER_REACH = 3  # columns, of which a row counts as two


class PlanView(CellView):
    def __init__(self, station: Station, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.station = station
        self._least = least_size(station.drawing, 1)
        self._heights: dict[tuple[int, int], int] = {}
        self._view: PlantView | None = None
        self._painter: Picture | None = None
        self._painters: dict[tuple[int, int, bool], Picture] = {}
        self._owed = self._overview = self._all_names = self._all_tags_in_view = False
        self._marked: tuple[str, ...] = ()
        self._blamed: tuple[str, ...] = ()
        self._mentioned: tuple[str, ...] = ()
        self._preview: tuple[str, ...] = ()
        self._tags: tuple[LetterTag, ...] = ()
        self._tints: Mapping[str, Glyph] = {}
        self.tagged: dict[Cell, LetterTag] = {}
        # The middle of the window, on the plan at full size.
        self._centre: Cell | None = None
        # The device at which a plan that is larger than the window opens.
        self.opens_at = ""
        # Panning ends following. Looking at something else ends it only for the present train.
        self.following = True
        self.held = False  # while something is being chosen on it
        self._followed = self._given_up = ""

    def wanted_height(self, width: int, room: int) -> int:
        """More than `room` only if the plan needs it at its smallest; it then pans."""
        if self._overview and not self.fits_in(width, room):
            rows = self._track_rows
            return 2 * rows + 1 if 2 * rows + 1 <= room else rows
        if in_strips := strips_height(self._least, width, room):
            return in_strips
        drawing = self.station.drawing
        spare = room - _FOR_OTHERS
        if (width, spare) not in self._heights:
            self._heights[width, spare] = least_size(drawing, best_zoom(drawing, width, spare))[1]
        height = self._heights[width, spare]
        padded = height + 2
        return padded if padded + _FOR_OTHERS // 2 <= spare else height

    @cached_property
    def _track_rows(self) -> int:
        return len(track_rows(Layout(self.station.drawing, 0, 0)))

    @property
    def overview(self) -> bool:
        return self._overview

    @overview.setter
    def overview(self, on: bool) -> None:
        self._overview = on
        self._draw(whole=True)

    @property
    def all_names(self) -> bool:
        return self._all_names

    @all_names.setter
    def all_names(self, on: bool) -> None:
        self._all_names = on
        self._draw()

    @property
    def fits(self) -> bool:
        return self.fits_in(*self.size)

    def fits_in(self, width: int, height: int) -> bool:
        """Whether the whole plan is in such a window at full size."""
        whole = self._least[0] <= width and self._least[1] <= height
        return whole or 0 < strips_height(self._least, width, height) <= height

    def show(self, view: PlantView, follow: str = "", mentioned: Iterable[str] = ()) -> None:
        """`follow` is kept in the window. What is `mentioned` shows its name, however minor."""
        self._view, self._mentioned, self._followed = view, tuple(mentioned), follow
        self._follow()
        self._draw()

    def _follow(self) -> None:
        wanted = self._followed and self.following and self._followed != self._given_up
        if wanted and not self.held and self.size.area and not self.fits:
            head = self._locate(self._followed)[:1]
            if head and not self._in_window(head):
                self._centre = head[0]

    def follow_again(self, id: str) -> bool:
        found = self.jump_to(id)
        self.following, self._given_up = True, ""
        return found

    def mention(self, ids: Iterable[str]) -> None:
        before, self._mentioned = self._mentioned, tuple(ids)
        if before != self._mentioned:
            self._draw_soon()

    def mark(self, ids: Iterable[str]) -> None:
        before, self._marked = self._marked, tuple(ids)
        self._given_up = self._followed if self._marked else ""
        if before != self._marked:
            self._reveal(self._marked)

    def blame(self, ids: Iterable[str]) -> None:
        before, self._blamed = self._blamed, tuple(ids)
        if before != self._blamed:
            self._draw_soon()

    def preview(self, route_ids: Iterable[str]) -> None:
        before = self._preview
        self._preview = tuple(id for id in route_ids if id in self.station.routes)
        if before != self._preview:
            self._reveal(self._preview)

    def tint(self, tints: Mapping[str, Glyph]) -> None:
        """Colour the track of these sections. A tint with a `char` replaces the rail."""
        self._tints = tints
        self._draw()

    def tag(self, tags: Iterable[LetterTag], all_in_view: bool = False) -> None:
        """To have `all_in_view`, a plan that does not fit gives way to its overview meanwhile."""
        before, self._tags, self._all_tags_in_view = self._tags, tuple(tags), all_in_view
        if before != self._tags:
            self._draw()

    def jump_to(self, id: str) -> bool:
        """Put a device, a place, a train or a ship in the middle. False if it is not shown."""
        cells = self._locate(self.station.find(id) or id)
        if cells:
            self._centre, self._given_up = cells[0], self._followed
            self._draw()
        return bool(cells)

    def pan(self, dx: int, dy: int) -> None:
        (left, top), (width, height) = self._window(), self.size
        self._centre, self.following = (left + width // 2 + dx, top + height // 2 + dy), False
        self._draw()

    @property
    def pans_down(self) -> bool:
        return self._sized(False).height > self.size.height

    def cell_at(self, x: int, y: int) -> Cell:
        """The cell of the plan that is at a place on the screen."""
        return x - self.region.x + self.origin[0], y - self.region.y + self.origin[1]

    def nearest(self, cell: Cell, ids: Iterable[str]) -> str:
        """Which of these a pointer at a cell is on or close to, or ""."""
        if self._painter is None or self._view is None:
            return ""
        distances = (
            (abs(x - cell[0]) + 2 * abs(y - cell[1]), id)
            for id in ids
            for x, y in self._painter.locate(id, self._view)
        )
        distance, id = min(distances, key=lambda each: each[0], default=(0, ""))
        return id if distance <= _POINTER_REACH else ""

    def section_at(self, cell: Cell, ids: Iterable[str]) -> str:
        """Which of these has its track in a cell, or ""."""
        painter = self._painter
        return next((id for id in ids if painter and cell in painter.track_of(id)), "")

    def prepare(self, width: int, height: int) -> None:
        """Lay the plan out for a size that it is about to have."""
        self._painters[width, height, False] = self._picture(width, height, False)

    def lay_out(self) -> None:
        self._painters = {key: p for key, p in self._painters.items() if key[:2] == self.laid_for}
        self._follow()
        self._reveal(self._marked if self._centre is None else ())

    def _sized(self, overview: bool) -> Picture:
        key = (*self.size, overview)
        if key not in self._painters:
            self._painters[key] = self._picture(*key)
        return self._painters[key]

    def _picture(self, width: int, height: int, overview: bool) -> Picture:
        in_strips = strips_height(self._least, width, height)
        kind = Overview if overview else Strips if in_strips else Painter
        return kind(self.station, self.appearance, width, height)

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

    def _in_window(self, cells: Iterable[Cell]) -> bool:
        """The outermost cells do not count, since the arrows are there."""
        (left, top), (width, height) = self._window(), self.size
        return all(0 < x - left < width - 1 and 0 < y - top < height - 1 for x, y in cells)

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

    def _shrunk(self) -> bool:
        if self.fits or self._overview or not (self._tags and self._all_tags_in_view):
            return self._overview and not self.fits
        width, height = self.size
        legible = self._track_rows <= height and self._least[0] <= _MOST_SHRUNK * width
        return legible and not self._in_window(
            self._sized(False).tag_places(tag.id)[0] for tag in self._tags
        )

    def _draw_soon(self) -> None:
        """One key may change the message, the marks and the plant, and one drawing does for all."""
        self._owed = True
        self.call_later(lambda: self._draw() if self._owed else None)

    def _draw(self, whole: bool = False) -> None:
        self._owed = False
        if not self._view or not self.size.area:
            return
        shrunk = self._shrunk()
        painter, origin = self._sized(shrunk), (0, 0) if shrunk else self._window()
        whole = whole or painter is not self._painter or origin != self.origin
        self._painter, self.origin = painter, origin
        self.ground, self.blank = painter.ground, painter.blank
        named = self.station.devices if self._all_names else self._mentioned
        accents = accents_of(self._marked, self._blamed, named)
        cells = painter.paint(self._view, accents, self._preview)
        cells |= self._tinted(painter, cells)
        self.tagged = add_tags(painter, cells, self._view, self._tags) if self._tags else {}
        self.set_cells(cells | self._arrows(painter), whole)

    def _tinted(self, painter: Picture, cells: Cells) -> Cells:
        found = Cells()
        for id, tint in self._tints.items():
            for cell in painter.track_of(id):
                glyph = cells.get(cell) or painter.ground.get(cell)
                if glyph and not glyph.label:
                    found[cell] = tint._replace(char=tint.char or glyph.char)
        return found

    def _arrows(self, painter: Picture) -> Cells:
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
