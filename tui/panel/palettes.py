"""The themes that a user may choose."""

from tui.panel.appearance import (
    BACKGROUND,
    BLUE,
    BORDER,
    BRASS,
    CYAN,
    DARK,
    DARK_RAIL,
    DIM,
    FAINT,
    GREEN,
    HULL,
    INK_BLUE,
    INK_GREEN,
    INK_RED,
    ORANGE,
    RAIL,
    RAISED,
    RED,
    STEEL,
    SURFACE,
    TEXT,
    TRAIN,
    UNLIT,
    VIOLET,
    WHITE,
    YELLOW,
    Palette,
)

# Signal heads, water, roads and a station's painted panel keep their own colours.
_LIGHT = Palette(
    {
        BACKGROUND: "#fafafa",
        SURFACE: "#eeeeee",
        RAISED: "#e4e4e4",
        BORDER: "#a8a8a8",
        TEXT: "#262626",
        WHITE: "#000000",
        DIM: "#585858",
        UNLIT: "#8a8a8a",
        BRASS: "#875f00",
        RED: INK_RED,
        YELLOW: "#877000",
        GREEN: "#007800",
        ORANGE: "#af4f00",
        BLUE: "#005fd7",
        VIOLET: "#af00af",
        CYAN: "#007887",
        RAIL: "#585858",
        DARK_RAIL: "#9e9e9e",
        FAINT: "#6c6c6c",
        STEEL: "#44607c",
        HULL: "#875f3f",
        TRAIN: "#005faf",
    },
    only_on=("", BACKGROUND, SURFACE, RAISED),
)
# Nothing rests on red against green: proceed is blue, and stop is vermilion.
_COLOUR_BLIND = Palette(
    {
        RED: "#ff5f00",
        GREEN: "#00afff",
        YELLOW: "#ffff87",
        ORANGE: "#ffd75f",
        VIOLET: "#ffafd7",
        CYAN: "#d7ffff",
        TRAIN: "#eeeeee",
        INK_RED: "#d75f00",
        INK_GREEN: "#005fd7",
        INK_BLUE: "#000000",
    }
)
PALETTES = {"dark": DARK, "light": _LIGHT, "colour-blind": _COLOUR_BLIND}
