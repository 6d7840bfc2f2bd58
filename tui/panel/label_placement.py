"""Finding room for names and signal heads beside the track, so that the track runs unbroken."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain, product

from stations.drawing.tokens import Label
from stations.graph import Cell, Stretch
from stations.kinds import POINTS, STOP_SIGNALS, SpanSpec, Spec
from stations.model import Station
from tui.panel.appearance import Appearance
from tui.panel.cells import letters, row_of
from tui.panel.layout import Layout
from tui.panel.scenery import Scenery
from tui.panel.signal_heads import head, indication, source_of
from tui.panel.theme import LEVEL, Theme

POINT_LAMPS = 3
_SET_BACK = 7  # cells by which a post may stand short of its place
_MINOR = ("section", "distant", "repeater", "dwarf")
_NEAR, _FAR = 2, 8  # rows within which a name is looked for; three columns count as one
SPAN_NOTE = 5  # cells for the arrow and the percentage after a span's name


@dataclass
class Spot:
    """Where a device's name and its head or lamps begin. A signal beside the track has a `post`,
    which stands on the track at `foot`; one with only a `foot` is drawn in the track.

    A `minor` name is shown only when it is asked for. No name lies on the track or on another.
    """

    name: Cell | None = None
    head: Cell | None = None
    post: Cell | None = None
    foot: Cell | None = None
    eastward: bool = True
    large: bool = False
    minor: bool = False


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
        self.solid = {cell for line in layout.lines for cell in line}
        self.taken = set(scenery.road)
        # Track that already shows something: a junction, a post or a lamp.
        self.busy = {layout.at(n.cell) for n in station.track.nodes if n.kind != "mark"}
        for way in (way for node in station.track.points.values() for way in node.ways[1:]):
            self.busy.update(layout.path(way)[1:-1][: layout.zoom])  # The blade, or its gap.
        self._written = {label.text: label.cell for label, _, _ in station.drawing.drawn}
        self._place_all()

    def _place_all(self) -> None:
        station, sheet = self.station, self.station.drawing.sheet
        loose = station.drawing.loose
        for word in (word for word in sheet.words if word not in loose):
            self._place_word(word)
        sections = {s.name: s for s in station.track.stretches if s.name in station.devices}
        berths = [label.text for label in sheet.berths if label.text in sections]
        for id in berths:
            self._name_section(sections[id], berth=True)
        for spec in station.of_kind(*POINTS):
            self._place_point(spec)
        posted = [station.devices[id] for id in station.track.posts]
        for spec in sorted(posted, key=lambda s: (s.kind != "signal", s.kind not in STOP_SIGNALS)):
            self._place_signal(spec)
        for label in loose:
            if found := station.find(label.text):
                self._place_loose(station.devices[found], label)
        for caption in sheet.captions:
            self._place_word(caption)
        for spec in station.specs(SpanSpec):
            self._place_name(spec, SPAN_NOTE)
        # Last come the names that found no room in their usual place, and then the least needed.
        for id, spot in self.spots.items():
            if spot.foot and not spot.name:
                self._name_near(spot, spot.post or spot.foot, self.size(id))
                beside = spot.name and abs(spot.name[1] - spot.foot[1]) <= 1
                spot.minor |= not beside and station.kind_of(id) != "signal"
        for id, stretch in sections.items():
            if id not in berths:
                self._name_section(stretch, berth=False)
            self._place_lamp(stretch)

    def size(self, text: str) -> int:
        return len(letters(text, self.appearance))

    def free(self, x: int, y: int, width: int, wet: bool = False) -> bool:
        """Words keep a cell apart, but may touch the track."""
        if x < 0 or x + width > self.layout.width or not 0 <= y < self.layout.height:
            return False
        cells = row_of(x, y, width)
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

    def _name_near(self, spot: Spot, cell: Cell, width: int) -> None:
        """Far from its device a name would mislead, unless it has just been asked for."""
        spot.name = self._first(around(cell, width, _NEAR), width)
        if not spot.name:
            spot.name, spot.minor = self._first(around(cell, width, _FAR), width), True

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
        yield from around((left + width // 2, row), width, _FAR)

    def _place_word(self, label: Label) -> None:
        width = self.size(label.text)
        wet = self.layout.at(label.cell) in self.scenery.water
        found = self._first(self._near(label, width), width, wet)
        if found:
            self.words.append((label, found))
        if label.text in self.station.track.lines:
            self.spots.setdefault(label.text, Spot(found))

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
        if found := self._first(self._near(label, width), width, wet):
            self.spots[spec.id] = Spot(found, (found[0] + name + 1, found[1]))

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
        self.spots[spec.id] = Spot(foot=(x, y))

    def _place_signal(self, spec: Spec) -> None:
        way = self.station.track.posts[spec.id]
        east, name, minor = way.forward, self.size(spec.id), spec.kind in _MINOR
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
                    self.busy.add((foot, y))
                    at, post = (name_x, row) if label else None, (foot, row)
                    self.spots[spec.id] = Spot(
                        at, (head_x, row), post, (foot, y), east, minor=minor
                    )
                    return
        self.busy.add((own, y))
        self.spots[spec.id] = Spot(foot=(own, y), eastward=east, minor=minor)

    def _place_name(self, spec: Spec, extra: int) -> None:
        (x, y), width = self.layout.at(spec.cells[0]), self.size(spec.id) + extra
        reach = next((r for r in self.scenery.reaches.values() if r.north <= y <= r.south), None)
        lefts = [reach.right + 2, reach.left - 1 - width] if reach else [x - width // 2]
        beside = ((left, y + dy) for left in lefts for dy in (-1, 1, -2, 2, -3))
        found = self._first(chain(beside, around((x, y), width, _FAR)), width)
        self.spots[spec.id] = Spot(found, found and (found[0] + width - extra, found[1]))

    def _middle(self, stretch: Stretch) -> Cell:
        """Where its name was written, or else half way along it."""
        if written := self._written.get(stretch.name):
            (x, y), last = self.layout.at(written), (written[0] + len(stretch.name), 0)
            return (x + self.layout.at(last)[0]) // 2, y
        cells = [cell for edge in stretch.edges for cell in self.layout.paths[edge.index]]
        return cells[len(cells) // 2] if cells else (0, 0)

    def _name_section(self, stretch: Stretch, berth: bool) -> None:
        spot = self.spots[stretch.name] = Spot(minor=not berth)
        (x, y), width = self._middle(stretch), self.size(stretch.name)
        rows = self._rows(x, y, -1 if berth else 1)
        beside = ((x - width // 2 + dx, row) for row in rows for dx in (0, 1, -1, 2, -2, 3, -3))
        spot.name = self._first(beside, width)
        if not spot.name and (berth or stretch.name in self._written):
            self._name_near(spot, (x, y), width)

    def _place_lamp(self, stretch: Stretch) -> None:
        if self.theme.track_lamps and stretch.detected:
            layout, (x, y) = self.layout, self._middle(stretch)
            cells = (cell for edge in stretch.edges for cell in layout.paths[edge.index])
            plain = (c for c in cells if layout.shapes.get(c) == LEVEL and c not in self.busy)
            self.spots[stretch.name].head = min(
                plain, key=lambda c: abs(c[0] - x) + 4 * abs(c[1] - y), default=None
            )


def around(cell: Cell, width: int, reach: int) -> Iterator[Cell]:
    """Where a word might begin so as to be near a cell, nearest first."""
    return ((cell[0] - width // 2 + dx, cell[1] + dy) for dx, dy in _steps(reach))


@cache
def _steps(reach: int) -> list[Cell]:
    steps = product(range(-3 * reach, 3 * reach + 1), range(-reach, reach + 1))
    near = (step for step in steps if abs(step[0]) + 3 * abs(step[1]) <= 3 * reach)
    return sorted(near, key=lambda step: abs(step[0]) + 3 * abs(step[1]))
