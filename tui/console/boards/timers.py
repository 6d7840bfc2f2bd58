"""Every running timer, counting down."""

from __future__ import annotations

from math import ceil

from machines.views.types import PlantView, TimerView
from stations.model import Station
from stations.units import SECOND
from tui.panel.appearance import BORDER, DIM, TEXT, UNLIT, YELLOW, Appearance
from tui.panel.cells import Cells, Glyph, glyphs, letters, put

LINE_WIDTH = 28  # about what one takes in a line
_TIMED = ("barrier", "plunger", "generator", "span-control", "canal-signal", "crossing", "alarm")


def has_timers(station: Station) -> bool:
    return bool(station.routes or station.of_kind(*_TIMED))


def _running(view: PlantView) -> list[TimerView]:
    return sorted(view["timers"].values(), key=lambda timer: (timer["due"], timer["label"]))


def _left(timer: TimerView, view: PlantView) -> list[Glyph]:
    minutes, seconds = divmod(max(ceil((timer["due"] - view["clock"]["now"]) / SECOND), 0), 60)
    return glyphs(f"{minutes:2}:{seconds:02}", YELLOW, bold=True)


def in_line(appearance: Appearance, view: PlantView) -> list[list[Glyph]]:
    return [
        _left(timer, view) + glyphs(f" {letters(timer['label'], appearance)}", TEXT)
        for timer in _running(view)
    ]


def in_brief(view: PlantView) -> str:
    """The next to run out, for a screen that has no room for boards."""
    running = _running(view)
    if not running:
        return ""
    left = "".join(glyph.char for glyph in _left(running[0], view)).strip()
    return f"{left} {running[0]['label']}" + (
        f", and {len(running) - 1} more" if running[1:] else ""
    )


def paint(appearance: Appearance, view: PlantView, width: int, height: int) -> Cells:
    cells, running = Cells(), _running(view)
    if not running:
        put(cells, 1, 0, glyphs("none running", UNLIT))
    step, bar = 2 if 2 * len(running) <= height else 1, min(width - 2, 42)
    for index, (timer, line) in enumerate(zip(running, in_line(appearance, view), strict=True)):
        if index == height - 1 and len(running) > height > 1:
            put(cells, 1, index, glyphs(f"and {len(running) - index} more", DIM))
            break
        if len(line) > width:
            line[width - 1 :] = glyphs(appearance.pick("…", "~"), TEXT)
        put(cells, 0, index * step, line)
        if step > 1:
            part = (timer["due"] - view["clock"]["now"]) / max(timer["due"] - timer["since"], 1)
            put(cells, 1, index * step + 1, glyphs(appearance.pick("─", ".") * bar, BORDER))
            put(
                cells,
                1,
                index * step + 1,
                glyphs(appearance.pick("━", "=") * ceil(part * bar), YELLOW),
            )
    return cells
