"""A span seen from the side. Ships are shown broadside, crossing the picture as they pass under."""

from __future__ import annotations

from bisect import bisect_left
from math import cos, radians, sin

from machines.views.types import PlantView, VesselView
from stations.kinds import SpanControlSpec, SpanSpec, WaterwaySpec
from stations.model import Station
from tui.panel.appearance import DIM, HULL, RED, STEEL, TEXT, TRAIN, YELLOW, Appearance
from tui.panel.cells import Cells, Glyph, glyphs, letters, put
from tui.panel.signal_heads import head
from tui.panel.spans_and_barriers import BASCULE_ANGLE, span_note
from tui.panel.theme import RIPPLE, WATER
from tui.panel.vehicles import between, columns_on_row, nose

_STONE, _FIXED = "#6c6c6c", "#8a8a8a"
# Heading right, from the waterline up.
_CRAFT = (("◥▆◤",), ("\\_/",))
_SHIP = (("◥█████◤", " ▐██▖  "), ("\\_____/", " _H_ | "))
_TOW = (("◥███▐██▐██◤", " ▟█▖       "), ("\\__|___|__/", " [H]       "))
_MIRROR = str.maketrans("◥◤▐▌▖▗▟▙\\/[]", "◤◥▌▐▗▖▙▟/\\][")
_LONG, _SHORT = 100, 15  # metres


class SideView:
    def __init__(self, station: Station, spec: SpanSpec, appearance: Appearance) -> None:
        self.station, self.spec, self.appearance = station, spec, appearance
        self.water = next((w for w in station.specs(WaterwaySpec) if w.span == spec.id), None)
        control = next((c for c in station.specs(SpanControlSpec) if c.span == spec.id), None)
        self.beam: str | None = control.beam if control else None
        ends = [way.start.cell for edge in station.track.spans[spec.id] for way in edge.ways]
        self._ends, self._row = (min(ends)[0], max(ends)[0]), ends[0][1]

    def paint(self, view: PlantView, width: int, height: int) -> Cells:
        appearance, cells = self.appearance, Cells()
        lift, travel = self.spec.type == "lift", view["travel"][self.spec.id]
        self.deck, self.surface = height - 3, height - 1
        gap = min(width // 3 + 3, 22 if lift else 2 * self.deck + 8)
        self.left, self.right = (width - gap) // 2, (width - gap) // 2 + gap
        ripples = "".join("~" if x % 5 < 2 or appearance.ascii else " " for x in range(width))
        put(cells, 0, self.surface, glyphs(ripples, RIPPLE, WATER))
        for x in (*range(self.left), *range(self.right, width)):
            cells[x, self.deck] = Glyph(appearance.pick("▀", "="), _FIXED)
            if min(abs(x - self.left + 1), abs(x - self.right)) % 7 == 0:
                cells[x, self.deck] = Glyph(appearance.pick("█", "="), _FIXED)
                cells[x, self.deck + 1] = Glyph(appearance.pick("█", "#"), _STONE)
        (self._lift if lift else self._bascule)(travel, cells)
        self._light_beam(view, cells)
        self._lights(view, width, cells)
        self._trains(view, cells)
        for id, vessel in reversed(view["vessels"].items()):
            if self.water and vessel["water"] == self.water.id:
                self._ship(id, vessel, width, cells)
        state = view["devices"][self.spec.id]
        moving = state not in ("seated", "raised")
        put(cells, 0, 0, glyphs(state, YELLOW if moving else DIM))
        put(cells, 0, 1, glyphs(span_note(state, travel, appearance) if moving else "", YELLOW))
        return cells

    def _lift(self, travel: float, cells: Cells) -> None:
        appearance = self.appearance
        halves = 2 * self.deck - round(travel * (2 * self.deck - 2))
        y, lower = divmod(halves, 2)
        for x, cable in ((self.left - 1, self.left), (self.right, self.right - 1)):
            for row in range(1, self.deck):
                cells[x, row] = Glyph(appearance.pick("╫", "H"), _FIXED)
            cells[x, self.deck] = Glyph(appearance.pick("█", "#"), _FIXED)
            cells[x, 0] = Glyph(appearance.pick("◎", "O"), TEXT)
            cells[cable, 0] = Glyph(appearance.pick("╭" if cable < x else "╮", "."), DIM)
            cells.update(
                ((cable, row), Glyph(appearance.pick("│", "|"), DIM)) for row in range(1, y)
            )
            # The counterweight comes down as the span goes up.
            weight, outside = 1 + round(travel * (self.deck - 3)), 2 * x - cable
            cells[outside, 0] = Glyph(appearance.pick("╮" if cable < x else "╭", "."), DIM)
            cells.update(
                ((outside, row), Glyph(appearance.pick("│", "|"), DIM)) for row in range(1, weight)
            )
            cells[outside, weight] = Glyph(appearance.pick("█", "#"), _STONE)
        for step, x in enumerate(range(self.left, self.right)):
            cells[x, y] = Glyph(appearance.pick("▀▄"[lower], "="), STEEL)
            if 0 < step < self.right - self.left - 1:
                cells[x, y - 1] = Glyph(appearance.pick("╲╱", "\\/")[step % 2], STEEL)

    def _bascule(self, travel: float, cells: Cells) -> None:
        appearance, angle, length = (
            self.appearance,
            radians(BASCULE_ANGLE * travel),
            self.right - self.left,
        )
        # In half rows. A raised leaf is foreshortened, to stay in the picture.
        rise = min(2 * self.deck / (length - 1) / sin(radians(BASCULE_ANGLE)), 1.0)
        halves: dict[tuple[int, int], int] = {}
        for step in range(4 * length - 3):
            x, up = round(step / 4 * cos(angle)), round(step / 4 * sin(angle) * rise)
            y, lower = divmod(2 * self.deck - up, 2)
            halves[self.left + x, y] = halves.get((self.left + x, y), 0) | 1 << lower
        plain = "=/|"[bisect_left((0.15, 0.9), travel)]
        for cell, bits in halves.items():
            cells[cell] = Glyph(appearance.pick(" ▀▄█"[bits], plain), STEEL)
        cells[self.left - 1, self.deck] = Glyph(appearance.pick("█", "O"), STEEL)
        cells[self.left - 2, self.deck + 1] = Glyph(appearance.pick("█", "#"), _STONE)

    def _light_beam(self, view: PlantView, cells: Cells) -> None:
        state = view["devices"].get(self.beam or "", "off")
        if state != "off":
            char = (
                self.appearance.pick("┈", ".")
                if state == "clear"
                else self.appearance.pick("×", "x")
            )
            row = glyphs(char * (self.right - self.left), YELLOW if state == "clear" else RED)
            put(cells, self.left, self.deck + 1, row)

    def _lights(self, view: PlantView, width: int, cells: Cells) -> None:
        """Coloured lights for the river; position lights have a board of their own."""
        ids = dict.fromkeys(self.water.sides.values()) if self.water else {}
        specs = (self.station.devices[id] for id in ids)
        for y, spec in enumerate(spec for spec in specs if spec.kind == "light"):
            lamps = head(self.station, spec, view["devices"][spec.id], self.appearance)
            put(cells, width - len(lamps), y, lamps)

    def _trains(self, view: PlantView, cells: Cells) -> None:
        scale = (self.right - 1 - self.left) / max(self._ends[1] - self._ends[0], 1)
        for id, train in view["trains"].items():
            xs = columns_on_row(self.station, train, self._row)
            if not xs:
                continue
            first, last = (
                round(self.left + (x - self._ends[0]) * scale) for x in (min(xs), max(xs))
            )
            body = glyphs(self.appearance.pick("▆", "@") * (last - first + 1), TRAIN)
            if len(body) > len(name := letters(id, self.appearance)) + 1:
                body[1 : len(name) + 1] = glyphs(name, TRAIN, bold=True, reverse=True)
            body[-1 if train["eastward"] else 0] = Glyph(nose(train, self.appearance), TRAIN)
            put(cells, first, self.deck - 1, body)

    def _ship(self, id: str, vessel: VesselView, width: int, cells: Cells) -> None:
        assert self.water is not None
        water, length = self.water, vessel["length"]
        low = vessel["height"] < self.spec.clearance_seated or length < _SHORT
        fancy, plain = _CRAFT if low else _TOW if length > _LONG else _SHIP
        rows: tuple[str, ...] = plain if self.appearance.ascii else fancy
        size, half = len(rows[0]), water.width / 2
        marks = (
            (-water.approach, 0),
            (-half - water.stop_mark, self.left - 3),
            (-half, self.left),
            (half + length, self.right + size - 1),
            (max(water.approach, half + length + 1), width + size),
        )
        x = round(between(vessel["bow"], marks)) - size + 1
        if vessel["side"] != next(iter(water.sides)):
            x, rows = width - x - size, tuple(row[::-1].translate(_MIRROR) for row in rows)
        fg = RED if vessel["wrecked"] else HULL
        for up, row in enumerate(rows, 1):
            drawn = ((step, char) for step, char in enumerate(row) if char != " ")
            cells.update(((x + step, self.surface - up), Glyph(char, fg)) for step, char in drawn)
        name = letters(id, self.appearance)[: width // 2]
        left = max(min(x + (size - len(name)) // 2, width - len(name)), 0)
        put(cells, left, self.surface, glyphs(name, fg, WATER, bold=True))
