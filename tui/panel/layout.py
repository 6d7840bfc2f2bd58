"""Where each cell of a drawing falls on a panel of a given size."""

from __future__ import annotations

from functools import lru_cache
from itertools import accumulate, pairwise

from stations.drawing.builder import Drawing
from stations.graph import Cell, Node, Way
from stations.table.route import RouteSpec
from tui.panel.joins import sides_of, stepped
from tui.panel.theme import Shape

MOST_STRETCH = 3.0
_LABEL_ROWS = 1  # kept beside track that runs along the top or the bottom of a drawing


@lru_cache(4)
def _rows(drawing: Drawing) -> tuple[int, int, int, int]:
    """The first and last rows with anything in them, and the rows to add above and below."""
    sheet = drawing.sheet
    track = {y for _, y in sheet.symbols}
    used = track | {y for _, y in sheet.scenery} | {w.cell[1] for w in sheet.words + sheet.captions}
    top, bottom = min(used, default=0), max(used, default=0)
    above, below = (_LABEL_ROWS if row in track else 0 for row in (top, bottom))
    return top, bottom, above, below


@lru_cache(4)
def _columns(drawing: Drawing) -> tuple[int, set[int], set[int]]:
    """The first column in use, those that a slope leaves, and those that only level track does."""
    sheet = drawing.sheet
    steps = [(cell, east) for cell, links in drawing.links.items() for east in links.east]
    sloped = {cell[0] for cell, east in steps if cell[1] != east[1]}
    used = [*sheet.symbols, *sheet.scenery, *(w.cell for w in sheet.words + sheet.captions)]
    return min((x for x, _ in used), default=0), sloped, {cell[0] for cell, _ in steps} - sloped


def least_size(drawing: Drawing, zoom: int) -> tuple[int, int]:
    top, bottom, above, below = _rows(drawing)
    left, sloped, _ = _columns(drawing)
    width = drawing.sheet.width - left
    # Taller rows want longer track too, or the plant looks pinched.
    width += max((zoom - 1) * len(sloped), (zoom - 1) * width // 2)
    return width, (bottom - top) * zoom + 1 + above + below


def best_zoom(drawing: Drawing, width: int, height: int) -> int:
    least = least_size(drawing, 2)
    return 2 if least[0] <= width and least[1] <= height else 1


class Layout:
    """It is never smaller than the room offered. Level track stretches, and slopes stay slopes."""

    def __init__(self, drawing: Drawing, width: int, height: int) -> None:
        self.drawing = drawing
        self.zoom = zoom = best_zoom(drawing, width, height)
        top, bottom, above, _ = _rows(drawing)
        left, sloped, level = _columns(drawing)
        gaps = [zoom if x in sloped else int(x >= left) for x in range(drawing.sheet.width + 1)]
        natural = sum(gaps) - 1
        extra = max(min(width - natural - 2 - width // 25, int(len(level) * (MOST_STRETCH - 1))), 0)
        for index, x in enumerate(sorted(level)):
            gaps[x] += extra * (index + 1) // len(level) - extra * index // len(level)
        tall = least_size(drawing, zoom)[1]
        self.width, self.height = max(width, natural), max(height, tall)
        self._xs = list(accumulate(gaps, initial=(self.width - natural - extra) // 2))
        self._y0 = (self.height - tall) // 2 + above - top * zoom
        self.first_row, self.last_row = top, bottom
        # Each edge's cells, with the nodes at both ends. A link between two ends has none.
        self.paths = [self._path(edge.ways[0]) for edge in drawing.track.edges]
        self.shapes = self._shapes()
        # The same as it is drawn when lit: each cell, with the sides on which it joins the next.
        self.lines = [sides_of(stepped(path, self.shapes)) for path in self.paths]

    def at(self, cell: Cell) -> Cell:
        return self._xs[min(cell[0], len(self._xs) - 1)], self._y0 + cell[1] * self.zoom

    def path(self, way: Way) -> list[Cell]:
        cells = self.paths[way.edge.index]
        return cells if way.forward else cells[::-1]

    def track_of(self, id: str) -> list[Cell]:
        """The cells of a point, a crossing, a span or a section."""
        track = self.drawing.track
        if nodes := [track.points[id]] if id in track.points else track.crossings.get(id):
            return [self.at(node.cell) for node in nodes]
        edges = track.spans.get(id) or (e for s in track.stretches if s.name == id for e in s.edges)
        return [cell for edge in edges for cell in self.paths[edge.index]]

    def end_of(self, route: RouteSpec) -> Cell:
        """Where it ends; or for one that leaves the station, where the line has its name."""
        last = route.ways[-1]
        *_, furthest = last.plain_run()
        return self.at(
            (furthest if furthest.end.name == route.destination != "" else last).end.cell
        )

    def sides_at(self, node: Node, *ways: Way) -> int:
        """The sides by which these of its legs leave a node's cell."""
        cell, sides = self.at(node.cell), 0
        for way in ways:
            sides |= self.lines[way.edge.index].get(cell, 0)
        return sides

    def through(self, node: Node, *ways: Way) -> Shape:
        """The shape of a junction's cell for a movement by these of its legs."""
        x, y = self.at(node.cell)
        west = east = 0
        for path in (path for way in ways if len(path := self.path(way)) > 1):
            if path[1][0] < x:
                west = y - path[1][1]
            else:
                east = path[1][1] - y
        return west, east

    def _path(self, way: Way) -> list[Cell]:
        cells = [self.at(way.start.cell)]
        for first, second in pairwise((way.start.cell, *way.cells, way.end.cell)):
            if second not in self.drawing.links[first].east:
                return cells if first == second else []
            (x, y), (end, _) = self.at(first), self.at(second)
            slope = second[1] - first[1]
            cells += [(x + step, y + step * slope) for step in range(1, end - x + 1)]
        return cells

    def _shapes(self) -> dict[Cell, Shape]:
        west: dict[Cell, int] = {}
        east: dict[Cell, int] = {}
        for first, second in (pair for path in self.paths for pair in pairwise(path)):
            east[first] = west[second] = second[1] - first[1]
        shapes = {cell: (west.get(cell, 0), east.get(cell, 0)) for cell in west | east}
        junctions = {self.at(n.cell) for n in self.drawing.track.nodes if len(n.ways) > 2}
        # A curve straight after a junction's own would not meet it, so there the slope runs on.
        for (x, y), (into, out) in list(shapes.items()):
            slope, other = (into, (x - 1, y - into)) if into else (out, (x + 1, y + out))
            if bool(into) != bool(out) and other in junctions and (x, y) not in junctions:
                shapes[x, y] = (slope, slope)
        return shapes
