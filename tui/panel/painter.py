"""Paints a station's plan at one size: a fixed background, and the cells that the view changes."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Protocol

from machines.views.types import PlantView
from stations.graph import Cell
from stations.kinds import WaterwaySpec
from stations.model import Station
from tui.panel.appearance import Appearance
from tui.panel.cells import Cells, Glyph
from tui.panel.label_placement import Placer
from tui.panel.layout import Layout
from tui.panel.lineside import BLAMED, MARKED, MENTIONED, Lineside
from tui.panel.rails import Rails, lit_edges
from tui.panel.scenery import Scenery
from tui.panel.spans_and_barriers import SpansAndBarriers
from tui.panel.theme import Theme, theme_of
from tui.panel.vehicles import Vehicles, train_cells


def accents_of(
    marked: Iterable[str], blamed: Iterable[str], mentioned: Iterable[str] = ()
) -> dict[str, str]:
    accents = dict.fromkeys(mentioned, MENTIONED)
    return accents | dict.fromkeys(marked, MARKED) | dict.fromkeys(blamed, BLAMED)


class Picture(Protocol):
    """A way of painting a station: at full size, in strips, or as an overview."""

    width: int
    height: int
    theme: Theme
    blank: Glyph
    ground: Cells

    def paint(
        self, view: PlantView, accents: dict[str, str] | None = None, preview: tuple[str, ...] = ()
    ) -> Cells:
        """Everything that lies over the ground."""

    def locate(self, id: str, view: PlantView) -> list[Cell]:
        """The cells of a device, a route, a place, a train or a ship; none if it is not shown."""

    def track_of(self, id: str) -> list[Cell]:
        """The track that a section covers."""

    def tag_places(self, id: str) -> list[Cell]:
        """Where a letter belongs that stands for a signal, or for the end of a route."""


class Painter:
    """`width` and `height` are the room offered. A plan that needs more is larger."""

    def __init__(self, station: Station, appearance: Appearance, width: int, height: int) -> None:
        self.station, self.appearance = station, appearance
        self.theme = theme = theme_of(station)
        self.layout = layout = Layout(station.drawing, width, height)
        self.width, self.height = layout.width, layout.height
        scenery = Scenery(station, layout)
        self.placer = placer = Placer(station, layout, scenery, theme, appearance)
        self._rails = Rails(station, layout, theme, appearance)
        self._lineside = Lineside(station, placer, theme, appearance)
        self._spans = SpansAndBarriers(station, placer, theme, appearance)
        self._vehicles = Vehicles(station, placer, theme, appearance)
        self.blank = Glyph(" ", bg=theme.ground)
        self.ground = scenery.paint(appearance)
        on = cache(lambda glyph, bg: glyph._replace(bg=bg))
        for cell, glyph in (self._rails.at_rest() | self._lineside.words()).items():
            self.ground[cell] = on(glyph, self.ground.get(cell, self.blank).bg)
        self._rails_seen: object = None
        self._signs_seen: object = None
        self._plain_track, self._track, self._signs = Cells(), Cells(), Cells()

    def paint(
        self, view: PlantView, accents: dict[str, str] | None = None, preview: tuple[str, ...] = ()
    ) -> Cells:
        accents = dict(accents or {})
        # A caller may update its view in place, so what was seen is kept as a copy.
        devices = view["devices"].copy()
        if (seen := [devices, view["routes"].copy(), preview]) != self._rails_seen:
            self._rails_seen, self._signs_seen = seen, None
            lit = lit_edges(self.station, view, preview)
            self._plain_track = self._rails.paint(lit, devices | self._lies_for(preview))
            self._plain_track |= self._lineside.join_posts(self._plain_track, self.ground)
        if (seen := [view["collars"].copy(), view["local"].copy(), accents]) != self._signs_seen:
            self._signs_seen, self._track = seen, self._plain_track.copy()
            self._signs = self._lineside.paint(view, accents)
            self._accent_track(accents)
        cells = self._track | self._spans.paint(view, self._track)
        cells |= self._vehicles.on_ground(view)
        cells |= self._signs
        marked = {id for id, accent in accents.items() if accent != MENTIONED}
        cells |= self._vehicles.trains(view, marked, cells)
        # A signal that is drawn in the track must not be lost under a train.
        for id in self.station.track.posts if view["trains"] else ():
            if (spot := self.placer.spots[id]).foot and not spot.post:
                cells[spot.foot] = self._signs[spot.foot]
        return cells

    def _lies_for(self, preview: tuple[str, ...]) -> dict[str, str]:
        """A route on offer is drawn over its points as it would set them."""
        lies = (each for id in preview for each in self.station.routes[id].points.items())
        return {id: lie for id, lie in lies if self.station.track.points[id].kind == "point"}

    def _accent_track(self, accents: dict[str, str]) -> None:
        """A point is picked out in the track too, and so is a section that has no name shown."""
        for id, accent in accents.items():
            fg = self.theme.blame if accent == BLAMED else self.theme.mark
            spot = self.placer.spots.get(id)
            if spot and accent != MENTIONED and (id in self.station.track.points or not spot.name):
                for cell in self.layout.track_of(id):
                    glyph = self._track.get(cell) or self.ground[cell]
                    self._track[cell] = glyph._replace(fg=fg, reverse=True)

    def track_of(self, id: str) -> list[Cell]:
        return self.layout.track_of(id)

    def tag_places(self, id: str) -> list[Cell]:
        if route := self.station.routes.get(id):
            return [self.layout.end_of(route)]
        spot = self.placer.spots[id]
        return [cell for cell in (spot.post, spot.foot) if cell]

    def locate(self, id: str, view: PlantView) -> list[Cell]:
        if id in view["trains"]:
            train = view["trains"][id]
            return train_cells(self.layout, train)[::-1] or self.locate(train["line"], view)
        if id in view["vessels"]:
            return self.locate(
                self.station.spec(view["vessels"][id]["water"], WaterwaySpec).span, view
            )
        if route := self.station.routes.get(id):
            cells = (cell for way in route.ways for cell in self.layout.path(way))
            return [*self.locate(route.entry, view), *cells]
        spot = self.placer.spots.get(id)
        if spot and spot.name:
            last = (spot.name[0] + self.placer.size(id), spot.name[1])
            return [spot.name, last, *filter(None, (spot.head, spot.foot))]
        if spot and spot.foot:
            return [spot.foot]
        return self.track_of(id) or [at for word, at in self.placer.words if word.text == id]


def compose(ground: Cells, blank: Glyph, cells: Cells, xs: range, y: int, lit: bool) -> list[Glyph]:
    """One row as it is seen, with flashing lamps lit or not."""
    row = [ground.get((x, y), blank) for x in xs]
    for index, x in enumerate(xs):
        if (glyph := cells.get((x, y))) is not None:
            char, fg, bg, *rest = glyph if lit or not glyph.off else glyph.phase(lit)
            row[index] = Glyph._make((char, fg, bg or row[index].bg, *rest))
    return row


def picture(painter: Picture, view: PlantView) -> list[list[Glyph]]:
    cells, xs = painter.paint(view), range(painter.width)
    return [
        compose(painter.ground, painter.blank, cells, xs, y, True) for y in range(painter.height)
    ]
