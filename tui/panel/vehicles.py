"""Trains, ships and cars."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from functools import partial
from itertools import chain, pairwise

from machines.views.types import PlantView, RoadView, TrainView, VesselView
from stations.graph import Cell
from stations.kinds import CrossingSpec, WaterwaySpec
from stations.model import Station
from tui.panel.appearance import BLUE, HULL, ORANGE, RED, WHITE, Appearance
from tui.panel.cells import Cells, Glyph, glyphs, label, letters, put, row_of, shortened
from tui.panel.describers import describers_in
from tui.panel.label_placement import Placer, around
from tui.panel.layout import Layout
from tui.panel.scenery import Lane, Reach
from tui.panel.theme import LEVEL, WATER, Theme

CAR_COLOURS = (WHITE, ORANGE, BLUE, "#ff87af")
_LONGEST_NAME = 16
_DESCRIBER_REACH = 8  # rows
_RUN_OFF = 3  # cells a second for a car that is over the crossing


def between(value: float, marks: Sequence[tuple[float, float]]) -> float:
    """Read a value off the straight lines through some marks."""
    for (first, start), (second, end) in pairwise(marks):
        if value <= second and second > first:
            return start + (end - start) * max(value - first, 0) / (second - first)
    return marks[-1][1]


def train_cells(layout: Layout, train: TrainView) -> list[Cell]:
    """From tail to head."""
    cells: list[Cell] = []
    for edge, tail, head in train["on"]:
        path = layout.paths[int(edge)]
        first, last = (round(part * (len(path) - 1)) for part in (tail, head))
        cells += path[first : last + 1] if first <= last else path[last : first + 1][::-1]
    return list(dict.fromkeys(cells))


def columns_on_row(station: Station, train: TrainView, row: int) -> list[float]:
    """Where the parts of a train that are on one row of the drawing begin and end."""
    columns = []
    for edge, *parts in train["on"]:
        way = station.track.edges[int(edge)].ways[0]
        (left, first), (right, last) = way.start.cell, way.end.cell
        columns += [left + part * (right - left) for part in parts if first == last == row]
    return columns


def nose(train: TrainView, appearance: Appearance) -> str:
    if train["wrecked"]:
        return "X"
    if not train["engine"]:
        return appearance.pick("█", "@")
    return appearance.pick("▶", ">") if train["eastward"] else appearance.pick("◀", "<")


class Vehicles:
    def __init__(
        self, station: Station, placer: Placer, theme: Theme, appearance: Appearance
    ) -> None:
        self.station, self.placer, self.theme, self.appearance = station, placer, theme, appearance
        self.layout, self.scenery = placer.layout, placer.scenery
        self._words = self.scenery.road | {
            c for word, at in placer.words for c in row_of(*at, placer.size(word.text))
        }
        posts = (placer.spots[id] for id in station.track.posts)
        self._in_track = {spot.foot for spot in posts if not spot.post}

    def on_ground(self, view: PlantView) -> Cells:
        """Cars and ships, which pass behind the signals and their names."""
        cells: Cells = {}
        for id, lane in self.scenery.lanes.items():
            if road := view["roads"].get(id):
                self._cars(
                    self.station.spec(id, CrossingSpec), lane, road, view["clock"]["now"], cells
                )
        # Ships that wait at one mark would hide each other, so the later ones lie astern.
        astern: dict[tuple[str, float], int] = {}
        for id, vessel in view["vessels"].items():
            place = astern[vessel["side"], vessel["bow"]] = (
                astern.get((vessel["side"], vessel["bow"]), -1) + 1
            )
            self._ship(id, vessel, place, view, cells)
        return cells

    def trains(self, view: PlantView, marked: Container[str], under: Cells) -> Cells:
        """`under` is what has been painted so far, of which a describer covers nothing but rail."""
        cells: Cells = {}
        appearance, names = self.appearance, describers_in(view)
        bodies = {id: train_cells(self.layout, train) for id, train in view["trains"].items()}
        for id, body in bodies.items():
            train, block = view["trains"][id], appearance.pick("█", "@")
            fg = RED if train["wrecked"] else self.theme.blame if id in marked else self.theme.train
            cells.update(dict.fromkeys(self._lit_cells(train, body), Glyph(block, fg)))
            cells.update(dict.fromkeys(body[-1:], Glyph(nose(train, appearance), fg, bold=True)))
        for id, body in bodies.items():
            name = letters(names[id], appearance)
            if body and (at := self._describer_place(body, len(name), cells, under)):
                fg = cells[body[-1]].fg
                put(cells, *at, label(name, fg, bold=True, reverse=at in self.placer.solid))
        return cells

    def _lit_cells(self, train: TrainView, body: list[Cell]) -> Iterator[Cell]:
        """Its body, with the corners that join it up on a slope."""
        yield from body
        for edge, *_ in train["on"]:
            line = list(self.layout.lines[int(edge)])
            trios = zip(line, line[1:], line[2:], strict=False)
            yield from (cell for before, cell, after in trios if before in body and after in body)

    def _describer_place(
        self, body: list[Cell], width: int, cells: Cells, under: Cells
    ) -> Cell | None:
        """On the train, as near its head as may be; or else where it passes for no other's."""
        layout, solid = self.layout, self.placer.solid
        own = {cell for cell in body[:-1] if not cells[cell].label} - self._in_track
        on_it = [(left, y) for x, y in reversed(body[:-1]) for left in (x, x - width + 1)]
        if found := next((at for at in on_it if own.issuperset(row_of(*at, width))), None):
            return found

        def is_free(at: Cell) -> bool:
            x, y = at
            inside = 0 <= x <= layout.width - width and 0 <= y < layout.height
            apart = (cell for cell in row_of(x - 1, y, width + 2) if cell not in solid)
            covers = (cell in cells or cell in under or cell in self._words for cell in apart)
            return inside and solid.isdisjoint(row_of(x, y, width)) and not any(covers)

        def is_plain_track(cell: Cell) -> bool:
            plain = layout.shapes.get(cell) == LEVEL and cell not in self.placer.busy
            return cell in own or (plain and cell not in cells)

        near = partial(around, body[max(len(body) - 1 - width // 2, 0)], width, _DESCRIBER_REACH)
        # A name between two tracks belongs to the lower one.
        head, row = body[-1]
        rows = (row - 1,) if (head, row + 2) in layout.shapes else (row - 1, row + 1)
        beside = (at for at in near() if at[1] in rows and abs(at[0] - head) <= 2 * width)
        trailing = (at for at in on_it if all(map(is_plain_track, row_of(*at, width))))
        return next(chain(filter(is_free, beside), trailing, filter(is_free, near())), None)

    def _cars(self, spec: CrossingSpec, lane: Lane, road: RoadView, now: int, cells: Cells) -> None:
        appearance, gap = self.appearance, 3 if lane.level else 1
        places = list(range(lane.near - 1 - lane.level, -1, -gap))
        car = appearance.pick("▬", "o") if lane.level else appearance.pick("▮", "o")
        for index, place in enumerate(places[: road["queue"]]):
            cells[lane.cells[place]] = Glyph(car, CAR_COLOURS[index % len(CAR_COLOURS)], bold=True)
        if places and road["queue"] > len(places):
            put(cells, *lane.cells[places[-1]], glyphs(f"{road['queue']}", WHITE, bold=True))
        for start in road["cars"]:
            done = (now - start) / spec.time_to_cross
            place = round(lane.near - 1 + done * (lane.far + _RUN_OFF - lane.near))
            if 0 <= place < len(lane.cells):
                colour = CAR_COLOURS[start // 1000 % len(CAR_COLOURS)]
                cells[lane.cells[place]] = Glyph(car, colour, bold=True)

    def _ship(self, id: str, vessel: VesselView, place: int, view: PlantView, cells: Cells) -> None:
        appearance, water = self.appearance, self.station.spec(vessel["water"], WaterwaySpec)
        reach = self.scenery.reaches[water.id]
        down = vessel["side"] == reach.upper
        rows = [appearance.pick("▐█▌", "[#]")] * (
            self.layout.zoom + (1 if vessel["length"] > 100 else 0)
        )
        rows.insert(0, appearance.pick("◥█◤", "\\#/") if down else appearance.pick("◢█◣", "/#\\"))
        if vessel["length"] < 15:
            rows = [appearance.pick(" ▼ ", " v ") if down else appearance.pick(" ▲ ", " ^ ")]
        step = 1 if down else -1
        bow = self._bow_row(water, reach, vessel, len(rows), down)
        wide = reach.right - reach.left
        x = reach.left + (wide - 2) // 2 + (0, -1, 1)[place % 3] * min(4, wide // 3)
        if vessel["moored"]:
            x = reach.left if down else reach.right - 2
        fg = RED if vessel["wrecked"] else HULL
        hidden = range(reach.north, reach.south + 1) if view["travel"][water.span] < 1 else ()
        shown = []
        for index, row in enumerate(rows):
            if (y := bow - step * index) not in hidden and 0 <= y < self.layout.height:
                # Where a raised span has taken the road with it, there is water under the ship.
                bg = WATER if (x, y) in self.scenery.water else ""
                cells.update(((x + i, y), Glyph(c, fg, bg)) for i, c in enumerate(row) if c != " ")
                shown.append(y)
        name = shortened(id, _LONGEST_NAME, appearance)
        lefts = (x + 4, x - 1 - len(name), reach.right + 2, reach.left - 1 - len(name))
        near = [*shown[::-1], *(y + dy for y in shown for dy in (-step, step))]
        for left, y in ((left, y) for left in lefts for y in near):
            own = [(column, y) for column in range(left, left + len(name))]
            if self.placer.free(left, y, len(name), wet=True) and cells.keys().isdisjoint(own):
                put(cells, left, y, glyphs(name, fg, bold=True))
                return
        # With no room beside it, the name is painted along the ship.
        for y in shown[-1:]:
            tag = glyphs(shortened(id, wide + 1, appearance), fg, bold=True, reverse=True)
            put(cells, reach.left + (wide + 1 - len(tag)) // 2, y, tag)

    def _bow_row(
        self, water: WaterwaySpec, reach: Reach, vessel: VesselView, rows: int, down: bool
    ) -> int:
        """The reach is not to scale: a waiting ship lies just clear of the bridge."""
        last, half = self.layout.height - 1, water.width / 2
        near, far = (reach.north, reach.south) if down else (last - reach.south, last - reach.north)
        clear = half + vessel["length"]
        marks = (
            (-water.approach, 0),
            (-half - water.stop_mark, max(near - (2 if near > 3 else 1), 0)),
            (-half, near - 1),
            (clear, far + rows),
            (max(water.approach, clear + 1), max(last + rows - 1, far + rows)),
        )
        row = round(between(vessel["bow"], marks))
        return row if down else last - row
