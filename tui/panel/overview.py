"""A whole station shrunk to fit, with what is needed to work it: signals, routes and trains."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

from machines.views.types import PlantView
from stations.graph import Cell, Edge
from stations.kinds import STOP_SIGNALS, WaterwaySpec
from stations.model import Station
from tui.panel import joins
from tui.panel.appearance import Appearance
from tui.panel.cells import Cells, Glyph, label, letters, put, row_of, shortened
from tui.panel.describers import describers_in
from tui.panel.layout import Layout
from tui.panel.lineside import BLAMED, MENTIONED
from tui.panel.rails import by_rank, lit_edges
from tui.panel.theme import CLEAR, LOCKED, OCCUPIED, SHUNT, theme_of
from tui.panel.vehicles import nose, train_cells

_LONGEST_NAME = 11
_SET_BACK = 4  # cells by which a signal may stand short of its place


def track_rows(layout: Layout) -> list[list[int]]:
    """The rows that have level track, in groups of neighbours that can share one row."""
    columns: dict[int, set[int]] = {}
    for path in layout.paths:
        for (x, y), (_, y2) in pairwise(path):
            if y == y2:
                columns.setdefault(y, set()).update(range(x - 1, x + 3))
    groups: list[list[int]] = []
    for y in sorted(columns):
        if groups and all(columns[y].isdisjoint(columns[other]) for other in groups[-1]):
            groups[-1].append(y)
        else:
            groups.append([y])
    return groups or [[0]]


class Overview:
    def __init__(self, station: Station, appearance: Appearance, width: int, height: int) -> None:
        self.station, self.appearance, self.theme = station, appearance, theme_of(station)
        self.width, self.height = width, height
        self.layout = Layout(station.drawing, 0, 0)
        self.blank = Glyph(" ", bg=self.theme.ground)
        self._columns, self._rows = self._scale_across(), self._scale_down()
        self._sides = {edge: joins.sides_of(self._line(edge)) for edge in station.track.edges}
        self.ground = self._track(self._sides, CLEAR, self.theme.ground)
        self._posts = self._place_signals()
        self._names: dict[str, list[Cell]] = {}
        self._place_names()
        self._seen: object = None
        self._lit = Cells()

    def _named_ends(self) -> Iterator[tuple[str, Cell, bool]]:
        """Each line and each dead-end track: its name, its end, and whether that is the east."""
        for node in self.station.track.nodes:
            if node.kind == "end" or (node.kind == "buffer" and node.stretch.berth):
                name = node.name or node.stretch.name
                yield name, self.layout.at(node.cell), not node.ways[0].forward

    def _scale_across(self) -> dict[int, int]:
        xs = [x for x, _ in self.layout.shapes]
        first, last = min(xs), max(xs)
        margins = [0, 0]
        for name, (x, _), east in self._named_ends():
            inset = (last - x if east else x - first) * self.width // (last - first + 1)
            margins[east] = max(margins[east], min(len(name), _LONGEST_NAME) + 1 - inset)
        left, right = (min(margin, self.width // 7) for margin in margins)
        room = min(self.width - 1 - left - right, last - first)
        left += (self.width - 1 - left - right - room) // 2
        scale = room / max(last - first, 1)
        return {
            x: left + round((min(max(x, first), last) - first) * scale)
            for x in range(self.layout.width + 1)
        }

    def _scale_down(self) -> dict[int, int]:
        groups = track_rows(self.layout)
        gaps = len(groups) - 1
        tall = 2 * gaps if 2 * gaps < self.height else min(gaps, self.height - 1)
        top, rows = (self.height - 1 - tall) // 2, {}
        starts = {
            y: top + index * tall // max(gaps, 1) for index, g in enumerate(groups) for y in g
        }
        row = top
        for y in range(self.layout.height):
            row = rows[y] = starts.get(y, row)
        return rows

    def shrink(self, cell: Cell) -> Cell:
        return self._columns[cell[0]], self._rows[cell[1]]

    def _line(self, edge: Edge) -> list[Cell]:
        return self._joined(self.layout.paths[edge.index])

    def _joined(self, path: Iterable[Cell]) -> list[Cell]:
        cells: list[Cell] = []
        for x, y in map(self.shrink, path):
            cells = cells or [(x, y)]
            while (last := cells[-1]) != (x, y):
                down = (y > last[1]) - (y < last[1])
                across = 0 if down else (x > last[0]) - (x < last[0])
                cells.append((last[0] + across, last[1] + down))
        return cells

    def _track(self, edges: Iterable[Edge], state: str, bg: str = "") -> Cells:
        sides: dict[Cell, int] = {}
        for edge in edges:
            for cell, more in self._sides[edge].items():
                sides[cell] = sides.get(cell, 0) | more
        return {
            cell: self.theme.line(state, each, self.appearance)._replace(bg=bg)
            for cell, each in sides.items()
        }

    def _place_signals(self) -> dict[str, Cell]:
        """Main signals have the first choice of a cell, and a junction's is the last resort."""
        station, posts = self.station, dict[str, Cell]()
        level = self.theme.line(CLEAR, joins.ACROSS, self.appearance).char
        signals = (id for id in station.track.posts if station.kind_of(id) in STOP_SIGNALS)
        for id in sorted(signals, key=lambda id: station.kind_of(id) != "signal"):
            way = station.track.posts[id]
            x, y = self.shrink(self.layout.at(way.end.cell))
            back = -1 if way.forward else 1
            near = [(x + back * step, y) for step in (*range(_SET_BACK), -1)]
            free = [cell for cell in near if cell in self.ground and cell not in posts.values()]
            if free:
                posts[id] = next((c for c in free if self.ground[c].char == level), free[0])
        return posts

    def _place_names(self) -> None:
        """At the end of its track, or else beside it. One that has no room is left out."""
        for name, cell, east in self._named_ends():
            x, y = self.shrink(cell)
            room = min(self.width - x - 2 if east else x - 1, _LONGEST_NAME)
            text = shortened(name, max(room, 3), self.appearance)
            self._write(name, text, [(x + 2 if east else x - 1 - len(text), y)])
        for each in self.station.drawing.sheet.berths:
            (x, y), text = (
                self.shrink(self.layout.at(each.cell)),
                letters(each.text, self.appearance),
            )
            if each.text not in self._names:
                along = (x + way * dx for dx in range(self.width // 4) for way in (-1, 1))
                above = [(x + dx, y - 1) for dx in (0, -1, 1, -2, 2)]
                self._write(each.text, text, [*above, *((left, y) for left in along)])

    def _write(self, id: str, text: str, places: Iterable[Cell]) -> None:
        for x, y in places:
            inside = 0 <= x <= self.width - len(text) and 0 <= y < self.height
            if inside and self.ground.keys().isdisjoint(row_of(x - 1, y, len(text) + 2)):
                put(self.ground, x, y, label(text, self.theme.plate, self.theme.ground, True))
                self._names.setdefault(id, row_of(x, y, len(text)))
                return

    def paint(
        self, view: PlantView, accents: dict[str, str] | None = None, preview: tuple[str, ...] = ()
    ) -> Cells:
        seen = [dict(view["devices"]), dict(view["routes"]), preview]
        if seen != self._seen:
            self._seen, self._lit = seen, {}
            lit = lit_edges(self.station, view, preview)
            for state in dict.fromkeys(state for _, state in by_rank(lit)):
                self._lit |= self._track((edge for edge in lit if lit[edge] == state), state)
        signals = {cell: self._signal(id, view) for id, cell in self._posts.items()}
        cells, names = self._lit | signals, describers_in(view)
        bodies = {id: self.locate(id, view) for id, train in view["trains"].items() if train["on"]}
        for body in bodies.values():
            cells.update(
                dict.fromkeys(body, Glyph(self.appearance.pick("█", "@"), self.theme.train))
            )
        solid = {cell for body in bodies.values() for cell in body} | signals.keys()
        for id, body in bodies.items():
            train = view["trains"][id]
            cells[body[0]] = Glyph(nose(train, self.appearance), self.theme.train, bold=True)
            own = solid - set(body[1:])
            self._tag(names[id], body[0], train["eastward"], self.theme.train, own, cells)
        for id, accent in (accents or {}).items():
            if (
                accent != MENTIONED
                and id not in view["trains"]
                and (found := self.locate(id, view))
            ):
                fg = self.theme.blame if accent == BLAMED else self.theme.mark
                for cell in self._names.get(id, found[:1]):
                    under = cells.get(cell) or self.ground.get(cell, self.blank)
                    cells[cell] = under._replace(reverse=True, fg=under.fg if cell in solid else fg)
                if id not in self._names:
                    text = id + ("!" if accent == BLAMED else "")
                    self._tag(text, found[0], True, fg, solid | {found[0]}, cells)
        return cells

    def _signal(self, id: str, view: PlantView) -> Glyph:
        state, main = view["devices"].get(id, "dark"), self.station.kind_of(id) == "signal"
        track, east = self.theme.track, self.station.track.posts[id].forward
        if state == "dark":
            return Glyph("?", track[OCCUPIED], bold=True, reverse=True)
        if state != "stop":
            chars, fg = ("«»", "{}"), track[SHUNT if state == "shunt" else LOCKED]
        elif main:
            chars, fg = ("◂▸", "<>"), track[OCCUPIED]
        else:
            chars, fg = ("‹›", "()"), self.theme.name
        return Glyph(self.appearance.pick(*chars)[east], fg, bold=True)

    def _tag(
        self, text: str, at: Cell, before: bool, fg: str, solid: set[Cell], cells: Cells
    ) -> None:
        """Next to a cell and on its row, where it covers no signal, train or name."""
        row, (x, y) = label(letters(text, self.appearance), fg, "", True, True), at
        for step in range(self.width // 4):
            lefts = (x - len(row) - step, x + 1 + step)
            for left in lefts if before else lefts[::-1]:
                own = row_of(left, y, len(row))
                under = (
                    cells.get(c) or self.ground.get(c, self.blank)
                    for c in row_of(left - 1, y, len(row) + 2)
                )
                inside = 0 <= left <= self.width - len(row)
                if inside and solid.isdisjoint(own) and not any(each.label for each in under):
                    put(cells, left, y, row)
                    return

    def locate(self, id: str, view: PlantView) -> list[Cell]:
        station = self.station
        if train := view["trains"].get(id):
            body = list(dict.fromkeys(self._joined(train_cells(self.layout, train))[::-1]))
            return body or self.locate(train["line"], view)
        if vessel := view["vessels"].get(id):
            return self.locate(station.spec(vessel["water"], WaterwaySpec).span, view)
        if route := station.routes.get(id):
            return [cell for way in route.ways for cell in self._sides[way.edge]]
        if id in self._names or id in self._posts:
            return self._names.get(id) or [self._posts[id]]
        if way := station.track.posts.get(id):
            return [self.shrink(self.layout.at(way.end.cell))]
        captions = (each for each in station.drawing.sheet.captions if each.text == id)
        cells = self.layout.track_of(id) or [self.layout.at(each.cell) for each in captions]
        return [self.shrink(cell) for cell in cells]

    def track_of(self, id: str) -> list[Cell]:
        return [self.shrink(cell) for cell in self.layout.track_of(id)]

    def tag_places(self, id: str) -> list[Cell]:
        if route := self.station.routes.get(id):
            return [self.shrink(self.layout.end_of(route))]
        cell = self.layout.at(self.station.track.posts[id].end.cell)
        return [self._posts.get(id) or self.shrink(cell)]
