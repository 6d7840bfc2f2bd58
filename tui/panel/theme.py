"""The character of each style of panel, and the glyph and colour of each state of the track."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from stations.model import Station
from tui.panel.appearance import (
    BACKGROUND,
    BRASS,
    CYAN,
    GREEN,
    ORANGE,
    RED,
    VIOLET,
    WHITE,
    YELLOW,
    Appearance,
)
from tui.panel.cells import Glyph

# How track enters a cell from the west and leaves it to the east: -1 rising, 0 level, 1 falling.
Shape = tuple[int, int]
LEVEL: Shape = (0, 0)
_SHAPES = (LEVEL, (1, 1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0), (1, -1), (-1, 1))

CLEAR, UNDETECTED, OCCUPIED, PREVIEW = "clear", "undetected", "occupied", "preview"
SETTING, LOCKED, SHUNT, HELD = "setting", "locked", "shunt", "held"
_THIN, _HEAVY, _PLAIN = "─╲╱╮╯╰╭v^", "━▚▞┓┛┗┏v^", "-\\/.''.v^"
_STRIPS = "━╲╱┓┛┗┏v^"
# For each state, a glyph for each shape; then the one that 7-bit terminals get for them all.
_GLYPHS = {
    CLEAR: (_THIN, ""),
    UNDETECTED: (_THIN, ""),
    LOCKED: (_HEAVY, "="),
    SHUNT: ("═▚▞╗╝╚╔v^", "~"),
    SETTING: ("╍" + "▪" * 8, "+"),
    HELD: ("┉" + "▫" * 8, "%"),
    OCCUPIED: ("■" * 9, "#"),
    PREVIEW: ("•" * 9, "*"),
}

HEAD = "#000000"  # the back plate of a signal
WATER, RIPPLE = "#00284b", "#1f6fb0"
ROAD, ROAD_LINE = "#303030", "#808080"
STEEL, HULL, TRAIN = "#afc3d7", "#ffd7af", "#00d7ff"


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
    rails: str = _STRIPS
    track_lamps: bool = False
    point_lamps: bool = False

    def rail(self, state: str, shape: Shape, appearance: Appearance, shaped: bool = False) -> Glyph:
        """`shaped` keeps the shape in any state, as the cell that shows a point's lie must."""
        fancy, plain = _GLYPHS[state]
        index = _SHAPES.index(shape)
        if state == CLEAR:
            fancy = self.rails
        elif shaped and shape != LEVEL and state != UNDETECTED:
            fancy = _HEAVY
        elif fancy == _HEAVY and self.rails == _STRIPS:
            fancy = "▬" + _HEAVY[1:3] + "▬" * 6  # The strips are heavy already.
        if not plain or (shaped and shape != LEVEL):
            plain = _PLAIN[index]
        lit = state not in (CLEAR, UNDETECTED)
        if state == CLEAR and shape[0] == shape[1] != 0:  # A slanting stroke is the fainter.
            return Glyph(appearance.pick(fancy[index], plain), self.name, bold=True)
        return Glyph(appearance.pick(fancy[index], plain), self.track[state], bold=lit)


_DARK = Theme(
    ground=BACKGROUND,
    name="#d0d0d0",
    faint="#808080",
    plate=BRASS,
    mark=WHITE,
    blame=ORANGE,
    train=TRAIN,
    track={
        CLEAR: "#a8a8a8",
        UNDETECTED: "#767676",
        LOCKED: GREEN,
        SHUNT: VIOLET,
        SETTING: YELLOW,
        HELD: ORANGE,
        OCCUPIED: RED,
        PREVIEW: CYAN,
    },
)
_THEMES = {
    "power-frame": replace(_DARK, rails=_THIN, track_lamps=True),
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
        name="#1c1c1c",
        faint="#6c6248",
        plate="#870000",
        mark="#000000",
        blame="#af0000",
        train="#0000d7",
        track={
            CLEAR: "#1c1c1c",
            UNDETECTED: "#585858",
            LOCKED: "#008700",
            SHUNT: "#870087",
            SETTING: "#0087af",
            HELD: "#5f875f",
            OCCUPIED: "#d70000",
            PREVIEW: "#0000d7",
        },
    ),
}


def theme_of(station: Station) -> Theme:
    panel = station.options.panel
    theme = _THEMES.get(panel.style, _DARK)
    return replace(theme, track_lamps=True) if panel.track_lamps == CLEAR else theme
