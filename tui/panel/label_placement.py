"""Finding room for names and signal heads beside the track, so that the track runs unbroken."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

from stations.drawing.tokens import Label
from stations.graph import Cell
from stations.kinds import POINTS, STOP_SIGNALS, SpanSpec, Spec
from stations.model import Station
from tui.panel.appearance import Appearance
from tui.panel.cells import letters
from tui.panel.layout import Layout
from tui.panel.scenery import Scenery
from tui.panel.signal_heads import head, indication, source_of
from tui.panel.theme import LEVEL, Theme

POINT_LAMPS = 3
_SET_BACK = 7  # cells by which a post may stand short of its place
SPAN_NOTE = 5  # cells for the arrow and the percentage after a span's name


@dataclass
class Spot:
    """Where a device's name and its head or lamps begin. A signal beside the track has a `post`,
    which stands on the track at `foot`; one with only a `foot` is drawn in the track."""

    name: Cell | None = None
    head: Cell | None = None
    post: Cell | None = None
    foot: Cell | None = None
    eastward: bool = True
    large: bool = False


class Placer:
    def __init__(
        self,
        station: Station,
        layout: Layout,
        scenery: Scenery,
        theme: Theme,
        appearance: Appearance,
    ) -> None:
        self.station, self.layout, self.theme, self.appearance = station, layout, theme, appearance
        self.scenery = scenery
        self.spots: dict[str, Spot] = {}
        self.words: list[tuple[Label, Cell]] = []
        self.solid = set(layout.shapes)
        self.taken = set(scenery.road)
        # Track that already shows something: a junction, a post, a lamp or a name.
        self.busy = {layout.at(n.cell) for n in station.track.nodes if n.kind != "mark"}
        self._written = {label.text: label.cell for label, _, _ in station.drawing.drawn}
        self._place_all()

    def _place_all(self) -> None:
        station, sheet = self.station, self.station.drawing.sheet
        loose = station.drawing.loose
        for word in (word for word in sheet.words if word not in loose):
            self._place_word(word)
        for spec in station.of_kind(*POINTS):
            self._place_point(spec)
        posted = [station.devices[id] for id in station.track.posts]
        for spec in sorted(posted, key=lambda s: (s.kind != "signal", s.kind not in STOP_SIGNALS)):
            self._place_signal(spec)
        for label in loose:
            if id := station.find(label.text):
                self._place_loose(station.devices[id], label)
        for caption in sheet.captions:
            self._place_word(caption)
        berths = {label.text for label in sheet.berths}
        for spec in station.specs(SpanSpec):
            self._place_name(spec, SPAN_NOTE)
        for spec in sorted(station.of_kind("section"), key=lambda spec: spec.id not in berths):
            self._place_section(spec, spec.id in berths)

    def size(self, text: str) -> int:
        return len(letters(text, self.appearance))

    def free(self, x: int, y: int, width: int, wet: bool = False) -> bool:
        """Words keep a cell apart, but may touch the track."""
        if x < 0 or x + width > self.layout.width or not 0 <= y < self.layout.height:
            return False
        cells = [(column, y) for column in range(x, x + width)]
        return (
            self.solid.isdisjoint(cells)
            and (wet or self.scenery.water.isdisjoint(cells))
            and self.taken.isdisjoint([(x - 1, y), *cells, (x + width, y)])
        )

    def _touches_track(self, width: int, start: Cell) -> bool:
        x, y = start
        return (x - 1, y) in self.solid or (x + width, y) in self.solid

    def _take(self, x: int, y: int, width: int) -> Cell:
        self.taken.update((column, y) for column in range(x, x + width))
        return x, y

    def _first(self, places: Iterable[Cell], width: int, wet: bool = False) -> Cell | None:
        found = next((cell for cell in places if self.free(*cell, width, wet)), None)
        return self._take(*found, width) if found else None

    def _rows(self, x: int, y: int, first: int) -> list[int]:
        """A name between two tracks always belongs to the lower one."""
        beyond = any(self.layout.shapes.get((x + step, y + 2)) == LEVEL for step in range(-2, 3))
        return [y - 1] if beyond else [y + first, y - first]

    def _in_track(self, cell: Cell, width: int, before: bool = True) -> Cell:
        """Where the author wrote it, there is always room."""
        x, y = (cell[0] - width if before else cell[0] + 1), cell[1]
        self.busy.update((column, y) for column in range(x, x + width))
        return x, y

    def _near(self, label: Label, width: int) -> Iterator[Cell]:
        """A word keeps to whatever it was written next to, however the columns have stretched."""
        sheet, (x, y), end = self.station.drawing.sheet, label.cell, label.cell[0] + len(label.text)
        start, row = self.layout.at((x, y))
        left = (start + self.layout.at((end - 1, y))[0] + 1 - width) // 2
        for gap in (2, 1):
            sides = [(1, (x - 1 - gap, y)), (-1, (end + gap, y))]
            for step, cell in sides if x < sheet.width // 2 else sides[::-1]:
                if cell in sheet.symbols or cell in sheet.scenery:
                    edge = self.layout.at(cell)[0]
                    left = edge + 2 if step > 0 else edge - 1 - width
        left = max(min(left, self.layout.width - width), 0)
        for dy in (0, 1, -1, 2, -2):
            for dx in (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5):
                yield left + dx, row + dy

    def _place_word(self, label: Label) -> None:
        width = self.size(label.text)
        wet = self.layout.at(label.cell) in self.scenery.water
        found = self._first(self._near(label, width), width, wet)
        self.words.append((label, found or self._take(*self.layout.at(label.cell), width)))
        if label.text in self.station.track.lines:
            self.spots.setdefault(label.text, Spot(self.words[-1][1]))

    def _place_loose(self, spec: Spec, label: Label) -> None:
        name = self.size(spec.id)
        if source_of(self.station, spec).kind == "canal-signal":
            for x, y in self._near(label, name + 6):
                for top in (y - 1, y):
                    if self.free(x, y, name + 6) and self.free(x + name + 1, 2 * top + 1 - y, 5):
                        self._take(x, y, name)
                        self._take(x + name + 1, top + 1, 5)
                        lamps = self._take(x + name + 1, top, 5)
                        self.spots[spec.id] = Spot((x, y), lamps, large=True)
                        return
        width = name + 1 + len(indication(self.station, spec, "dark", self.appearance))
        wet = self.layout.at(label.cell) in self.scenery.water
        x, y = self._first(self._near(label, width), width, wet) or self.layout.at(label.cell)
        self.spots[spec.id] = Spot((x, y), (x + name + 1, y))

    def _place_point(self, spec: Spec) -> None:
        node = self.station.track.points[spec.id]
        (x, y), name = self.layout.at(node.cell), self.size(spec.id)
        legs = [path[1] for way in node.ways if len(path := self.layout.path(way)) > 1]
        # The name goes on the side away from the turnout; at a slip, toward its own end.
        away = 1 if any(leg[1] < y for leg in legs) else -1
        slip = any(not way.edge.cells and way.end.cell == node.cell for way in node.ways)
        west = legs[0][0] < x if slip else self._written[spec.id][0] < node.cell[0]
        lamps = POINT_LAMPS if node.kind == "point" else 1
        lamps = lamps if self.theme.point_lamps else 0
        for width in dict.fromkeys((name + lamps, name)):
            lefts = [x - width // 2, *((x - width + 1, x) if west else (x, x - width + 1))]
            lefts += [x - width, x + 1]
            if slip:
                lefts = [x - width + 1 - step if west else x + step for step in range(4)]
            places = [(left, row) for row in self._rows(x, y, away) for left in lefts]
            # A ladder is one stroke between two tracks, which a name that touches it would hide.
            places.sort(key=partial(self._touches_track, width))
            if found := self._first(places, width):
                head_at = (found[0] + name, found[1]) if width > name else None
                self.spots[spec.id] = Spot(found, head_at, foot=(x, y))
                return
        self.spots[spec.id] = Spot(self._in_track((x, y), name, west), foot=(x, y))

    def _place_signal(self, spec: Spec) -> None:
        way = self.station.track.posts[spec.id]
        east, name = way.forward, self.size(spec.id)
        lamps = len(head(self.station, spec, "dark", self.appearance))
        (spot, y), own = self.layout.at(way.end.cell), self.layout.at(spec.cells[0])[0]
        feet = [own] if len(way.signals) > 1 else [spot, own]
        for back in range(1, _SET_BACK):
            cell = (own - back if east else own + back, y)
            if self.layout.shapes.get(cell) != LEVEL or cell in self.busy:
                break
            feet.append(cell[0])
        rows = dict.fromkeys((*self._rows(own, y, -1 if east else 1), y + 1))
        for label in (name, 0):
            for row, foot, behind in ((r, f, b) for r in rows for f in feet for b in (True, False)):
                head_x = foot + 1 if east else foot - lamps
                first, last = min(foot, head_x), max(foot, head_x + lamps - 1)
                name_x = first - label if behind == east else last + 1
                if self._first([(min(first, name_x), row)], lamps + 1 + label):
                    at = (name_x, row) if label else self._in_track((own, y), name, east)
                    self.busy.add((foot, y))
                    self.spots[spec.id] = Spot(at, (head_x, row), (foot, row), (foot, y), east)
                    return
        self.busy.add((own, y))
        at = self._in_track((own, y), name, east)
        self.spots[spec.id] = Spot(at, foot=(own, y), eastward=east)

    def _place_name(self, spec: Spec, extra: int) -> None:
        (x, y), width = self.layout.at(spec.cells[0]), self.size(spec.id) + extra
        reach = next((r for r in self.scenery.reaches.values() if r.north <= y <= r.south), None)
        lefts = [reach.right + 2, reach.left - 1 - width] if reach else [x - width // 2]
        found = self._first(((left, y + dy) for left in lefts for dy in (-1, 1, -2, 2, -3)), width)
        if found:
            self.spots[spec.id] = Spot(found, (found[0] + width - extra, found[1]))
        else:
            self.spots[spec.id] = Spot((x - (width - extra) // 2, y))

    def _place_section(self, spec: Spec, berth: bool) -> None:
        spot, name = self.spots.setdefault(spec.id, Spot()), self.size(spec.id)
        stretch = next((s for s in self.station.track.stretches if s.name == spec.id), None)
        if stretch is None:
            return
        cells = [cell for edge in stretch.edges for cell in self.layout.paths[edge.index]]
        x, y = cells[len(cells) // 2] if cells else (0, 0)
        if written := self._written.get(spec.id):
            x = (self.layout.at(written)[0] + self.layout.at((written[0] + name, 0))[0]) // 2
            y, left = self.layout.at(written)[1], x - name // 2
            beside = ((left + dx, row) for row in self._rows(x, y, 1) for dx in (0, 1, -1))
            spot.name = None if berth else self._first(beside, name)
            pad = int(berth)
            own = {(column, y) for column in range(left - pad, left + name + pad)}
            if not spot.name and (berth or self.busy.isdisjoint(own)):
                spot.name = (left, y)
                self.busy |= own
        plain = [c for c in cells if self.layout.shapes.get(c) == LEVEL and c not in self.busy]
        if self.theme.track_lamps and stretch.detected and plain:
            aim = (x + name // 2 + 4 if berth else x, y)
            spot.head = min(plain, key=lambda c: abs(c[0] - aim[0]) + 4 * abs(c[1] - aim[1]))
