"""The character of each style of panel, and the glyph and colour of each state of the track."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from stations.model import Station
from tui.panel.appearance import (
    BACKGROUND,
    BRASS,
    CYAN,
    DARK_RAIL,
    FAINT,
    GREEN,
    INK_BLUE,
    INK_GREEN,
    INK_RED,
    ORANGE,
    RAIL,
    RED,
    TEXT,
    TRAIN,
    VIOLET,
    WHITE,
    YELLOW,
    Appearance,
)
from tui.panel.cells import Glyph
from tui.panel.joins import ACROSS, DOUBLE, EAST, HEAVY, PLAIN, ROUND, THIN, WEST

# How track enters a cell from the west and leaves it to the east: -1 rising, 0 level, 1 falling.
Shape = tuple[int, int]
LEVEL: Shape = (0, 0)
_SHAPES = (LEVEL, (1, 1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0), (1, -1), (-1, 1))

CLEAR, UNDETECTED, OCCUPIED, PREVIEW = "clear", "undetected", "occupied", "preview"
SETTING, LOCKED, SHUNT, HELD = "setting", "locked", "shunt", "held"
_THIN, _PLAIN = "─╲╱╮╯╰╭v^", "-\\/.''.v^"
_PLAIN_BLADES = "=\\/\\/\\/v^"
# For each state: its level track, its turns, and the one glyph that 7-bit terminals get for all.
_LINES = {
    CLEAR: ("─", ROUND, ""),
    LOCKED: ("━", HEAVY, "="),
    SHUNT: ("═", DOUBLE, "~"),
    SETTING: ("╍", ROUND, "+"),
    HELD: ("┉", THIN, "%"),
    OCCUPIED: ("■", HEAVY, "#"),
    PREVIEW: ("┅", HEAVY, "*"),
}

HEAD = "#000000"  # the back plate of a signal
WATER, RIPPLE = "#00284b", "#1f6fb0"
ROAD, ROAD_LINE = "#303030", "#808080"


@dataclass(frozen=True)
class Theme:
    ground: str
    name: str
    faint: str
    plate: str
    mark: str
    blame: str
    train: str
    track: Mapping[str, str]
    tag: str = YELLOW
    track_lamps: bool = False
    point_lamps: bool = False

    def rail(self, state: str, shape: Shape, appearance: Appearance) -> Glyph:
        """Track that is not lit."""
        index = _SHAPES.index(shape)
        return Glyph(appearance.pick(_THIN[index], _PLAIN[index]), self.track[state])

    def line(self, state: str, sides: int, appearance: Appearance) -> Glyph:
        """Track that joins its neighbours on these sides."""
        level, turns, plain = _LINES[state]
        fancy = level if sides in (0, WEST, EAST, ACROSS) else turns[sides]
        char = appearance.pick(fancy, plain or PLAIN[sides])
        return Glyph(char, self.track[state], bold=state != CLEAR)

    def blade(self, state: str | None, sides: int, shape: Shape, appearance: Appearance) -> Glyph:
        """The cell of a point, which shows its lie whatever the `state` of the track."""
        fancy = (DOUBLE if state == SHUNT else HEAVY)[sides]
        char = appearance.pick(fancy, _PLAIN_BLADES[_SHAPES.index(shape)])
        return Glyph(char, self.track[state] if state else self.mark, bold=True)


_DARK = Theme(
    ground=BACKGROUND,
    name=TEXT,
    faint=FAINT,
    plate=BRASS,
    mark=WHITE,
    blame=ORANGE,
    train=TRAIN,
    track={
        CLEAR: RAIL,
        UNDETECTED: DARK_RAIL,
        LOCKED: GREEN,
        SHUNT: VIOLET,
        SETTING: YELLOW,
        HELD: ORANGE,
        OCCUPIED: RED,
        PREVIEW: CYAN,
    },
)
_THEMES = {
    "power-frame": replace(_DARK, track_lamps=True),
    "switches": replace(
        _DARK,
        ground="#0b2e1c",
        faint="#7fa88c",
        track={**_DARK.track, CLEAR: "#a8b4ac"},
        track_lamps=True,
        point_lamps=True,
    ),
    "mechanical": Theme(
        ground="#e4d9b8",
        name="#202020",
        faint="#6c6248",
        plate="#870000",
        mark="#000000",
        blame="#af0000",
        train=INK_BLUE,
        tag="#5f00af",
        track={
            CLEAR: "#444444",
            UNDETECTED: "#8a8268",
            LOCKED: INK_GREEN,
            SHUNT: "#870087",
            SETTING: "#0087af",
            HELD: "#5f875f",
            OCCUPIED: INK_RED,
            PREVIEW: INK_BLUE,
        },
    ),
}


def theme_of(station: Station) -> Theme:
    panel = station.options.panel
    theme = _THEMES.get(panel.style, _DARK)
    return replace(theme, track_lamps=True) if panel.track_lamps == CLEAR else theme
