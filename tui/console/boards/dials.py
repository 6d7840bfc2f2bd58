"""The two instruments of a relay panel: the supervisory voltage and the point motors' current."""

from __future__ import annotations

from typing import Literal

from machines.views.types import InstrumentsView, PlantView
from tui.panel.appearance import DIM, WHITE, Appearance
from tui.panel.cells import Cells, Glyph, glyphs, put

WIDTH = 21
_FACE, _PRINT, _NEEDLE = "#e4d9b8", "#1c1c1c", "#d70000"
# The reading, its name, its unit and the end of its scale.
_DIALS: tuple[tuple[Literal["volts", "amperes"], str, str, int], ...] = (
    ("volts", "supervision", "V", 30),
    ("amperes", "point motors", "A", 15),
)


def _place(value: int, full: int, steps: int) -> int:
    return round(min(value / full, 1) * steps)


def paint(appearance: Appearance, view: PlantView, width: int, height: int) -> Cells:
    cells: Cells = {}
    for index, (reading, name, unit, full) in enumerate(_DIALS):
        left, value = index * (WIDTH + 2), view["instruments"][reading]
        figures = "".join(f"{full * third // 3:<5}" for third in range(4))
        scale = appearance.pick("├┬┬┬┬┼┬┬┬┬┼┬┬┬┬┤", "|''''|''''|''''|")
        for y, text in enumerate((figures, scale, "")):
            put(cells, left, y, glyphs(f"  {text}".ljust(WIDTH)[:WIDTH], _PRINT, _FACE))
        needle = left + 2 + _place(value, full, len(scale) - 1)
        cells[needle, 1] = Glyph(appearance.pick("╽", "!"), _NEEDLE, _FACE, bold=True)
        cells[needle, 2] = Glyph(appearance.pick("┃", "^"), _NEEDLE, _FACE, bold=True)
        put(
            cells,
            left + 1,
            3,
            glyphs(f"{value:2} {unit}", WHITE, bold=True) + glyphs(f" {name}", DIM),
        )
    return cells


def in_line(appearance: Appearance, readings: InstrumentsView) -> list[list[Glyph]]:
    rows = []
    for reading, _, unit, full in _DIALS:
        row = glyphs(appearance.pick("╷", ".") * 7, _PRINT, _FACE)
        row[_place(readings[reading], full, 6)] = Glyph(
            appearance.pick("┃", "|"), _NEEDLE, _FACE, bold=True
        )
        rows.append(row + glyphs(f" {readings[reading]:2} {unit}", WHITE))
    return rows
