"""Signal heads and the other indications, each a short row of cells of a fixed width.

Every lamp keeps its own place in a head, so aspects differ in pattern as well as in colour.
Where there is no colour, or too few glyphs, a lit lamp is the first letter of its colour.
"""

from __future__ import annotations

from dataclasses import replace

from stations.kinds import COLOURS, DistantSpec, LightSpec, RepeaterSpec, SignalSpec, Spec
from stations.model import Station
from tui.panel.appearance import GREEN, LAMPS, ORANGE, RED, UNLIT, WHITE, YELLOW, Appearance
from tui.panel.cells import Glyph, glyphs
from tui.panel.theme import HEAD

_FLASHING = "-flashing"
_ASPECT_LAMPS = {
    "stop": ("red", "red"),
    "clear": ("green",),
    "clear-two": ("green", "green"),
    "preliminary-caution": ("yellow", "yellow"),
    "caution": ("yellow",),
    "shunt": ("violet",),
}
# Level, 45 degrees up to the right, upright.
_ANGLES = {"stop": 0, "tie-up": 1, "caution": 1, "free": 2, "clear": 2}
_PAIRS = (("▖▖", ".."), ("▖▘", ".'"), ("▌ ", ": "))
# A dwarf's two lamps are too small to tell apart, so it shows the line that they make.
_DWARF = (("═", "_", RED), ("╱", "/", YELLOW), ("║", "|", GREEN))
_SECOND_LAMP = ((1, 1), (1, 0), (0, 0))
_STATE_COLOURS = {
    **dict.fromkeys(("locked", "in", "on", "clear", "open", "rest"), GREEN),
    **dict.fromkeys(("unlocked", "out", "engaged", "broken"), RED),
    **dict.fromkeys(("off", "disengaged"), UNLIT),
}


def source_of(station: Station, spec: Spec) -> Spec:
    """The device whose head it copies."""
    seen = [spec]
    while id := _copies(spec):
        if (spec := station.devices[id]) in seen:
            break
        seen.append(spec)
    return spec


def _copies(spec: Spec) -> str | None:
    if isinstance(spec, RepeaterSpec):
        return spec.of
    return spec.repeats if isinstance(spec, LightSpec) and not spec.shows else None


def lamp(colour: str, lit: bool, appearance: Appearance, flashing: bool = False) -> Glyph:
    if not lit:
        return Glyph(appearance.pick("○" if appearance.colour else "·", "."), UNLIT, HEAD)
    if appearance.is_rich:
        return Glyph("◉" if flashing else "●", LAMPS[colour], HEAD, off="○" if flashing else "")
    letter = colour[0] if flashing else colour[0].upper()
    return Glyph(
        letter, LAMPS[colour], HEAD, bold=True, off=appearance.pick("·", ".") if flashing else ""
    )


def lamps_of(station: Station, spec: Spec) -> list[str]:
    """The colours of a head's lamps, from the post outward."""
    if isinstance(spec, LightSpec):
        shown = [*spec.shows]
        if spec.repeats:
            shown += station.spec(spec.repeats, LightSpec).shows
        found = {state.removesuffix(_FLASHING) for state in shown}
        return [colour for colour in COLOURS if colour in found] or ["white"]
    if isinstance(spec, DistantSpec):
        return ["yellow"] + ([] if spec.fixed else ["green"])
    if not isinstance(spec, SignalSpec):
        return ["red", "violet"]
    shunts = spec.shunt or any(r.kind == "shunt" for r in station.routes_from.get(spec.id, ()))
    return (
        ["red"] * (2 if spec.two_reds else 1)
        + (["yellow"] if spec.three_aspect or spec.four_aspect else [])
        + ([] if spec.fixed else ["green"] * (2 if spec.two_greens else 1))
        + (["yellow"] if spec.four_aspect else [])
        + (["violet"] if shunts else [])
    )


def head(
    station: Station, spec: Spec, state: str, appearance: Appearance, westward: bool = False
) -> list[Glyph]:
    spec = source_of(station, spec)
    steady, flashing = state.removesuffix(_FLASHING), state.endswith(_FLASHING)
    if spec.kind == "shunt-limit":
        return [Glyph(appearance.pick("▣", "L"), WHITE, HEAD)]
    if spec.kind == "dwarf" and steady in _ANGLES:
        fancy, plain, colour = _DWARF[_ANGLES[steady]]
        return [Glyph(appearance.pick(fancy, plain), colour, HEAD, bold=True)]
    if spec.kind == "dwarf":
        return [lamp("", False, appearance)]
    if spec.kind == "canal-signal":
        return _position_pair(steady, flashing, appearance)
    colours = lamps_of(station, spec)
    wanted = list(_ASPECT_LAMPS.get(steady, (steady,) if steady in COLOURS else ()))
    if wanted and wanted[0] not in colours:
        colours[-1] = wanted[0]
    row = []
    for colour in colours:
        row.append(lamp(colour, colour in wanted, appearance, flashing))
        if colour in wanted:
            wanted.remove(colour)
    return row[::-1] if westward else row


def _position_pair(aspect: str, flashing: bool, appearance: Appearance) -> list[Glyph]:
    if aspect not in _ANGLES:
        return glyphs(appearance.pick("··", "__"), UNLIT, HEAD)
    fg = WHITE if flashing or _ANGLES[aspect] else "#8a8a8a"
    pair = appearance.pick(*_PAIRS[_ANGLES[aspect]])
    if flashing:
        pair = appearance.pick(*(("⠤⠤", ",,"), ("⡠⠊", ',"'), ("⡇ ", "; "))[_ANGLES[aspect]])
    return [Glyph(char, fg, HEAD, bold=True, off=" " if flashing else "") for char in pair]


def large_head(state: str, appearance: Appearance) -> list[list[Glyph]]:
    """A position light in two rows: two lamps lit of four, the lower left always one of them."""
    angle = _ANGLES.get(state.removesuffix(_FLASHING))
    lit = () if angle is None else ((0, 1), _SECOND_LAMP[angle])
    flashing, plate = state.endswith(_FLASHING), Glyph(" ", bg=HEAD)
    burning = Glyph(appearance.pick("●", "O"), WHITE, HEAD, bold=True)
    if flashing:
        burning = burning._replace(char=appearance.pick("◉", "*"), off=appearance.pick("·", "."))
    dark = Glyph(appearance.pick("·", "."), UNLIT, HEAD)
    left, right = ([burning if (x, y) in lit else dark for y in (0, 1)] for x in (0, 1))
    return [[plate, left[y], plate, right[y], plate] for y in (0, 1)]


def small_head(station: Station, spec: Spec, state: str, appearance: Appearance) -> Glyph:
    """One cell, for a signal that has no room beside the track."""
    steady = state.removesuffix(_FLASHING)
    if source_of(station, spec).kind in ("shunt-limit", "dwarf"):
        return head(station, spec, state, appearance)[0]
    if state == "dark":
        return lamp("", False, appearance)
    if source_of(station, spec).kind == "canal-signal":
        return Glyph(appearance.pick("▄▞▌", "_/|")[_ANGLES.get(steady, 0)], WHITE, HEAD, bold=True)
    colour = _ASPECT_LAMPS.get(steady, (steady,))[0]
    glyph = lamp(colour, True, replace(appearance, colour=False), steady != state)
    doubled = {"clear-two": "2", "preliminary-caution": "W"}
    return glyph._replace(char=doubled.get(state, glyph.char))


def indication(station: Station, spec: Spec, state: str, appearance: Appearance) -> list[Glyph]:
    """What a device that stands apart from the track shows beside its name."""
    if spec.kind in ("light", "repeater", "canal-signal"):
        return head(station, spec, state, appearance)
    if spec.kind == "sounder":
        if state != "on":
            return glyphs(appearance.pick(" ♪ ", " o "), UNLIT, HEAD)
        waves = zip(appearance.pick("(♪)", "(*)"), (" ", "", " "), strict=True)
        return [Glyph(char, YELLOW, HEAD, bold=True, off=off) for char, off in waves]
    if spec.kind == "barrier":
        index = {"warning": 1, "lowering": 2, "down": 3, "raising": 4}.get(state, 0)
        colour = ("#808080", "#d78700", "#d78700", RED, "#d78700")[index]
        word = ("up", "warn", appearance.pick("▼", "v"), "down", appearance.pick("▲", "^"))[index]
        return glyphs(word.ljust(4), colour)
    colour = _STATE_COLOURS.get(state, YELLOW)
    if spec.kind in ("supply", "alarm"):
        colour = RED if (state == "on") == (spec.kind == "alarm") else colour
    elif spec.kind in ("plunger", "button") and state == "on":
        colour = ORANGE
    chars = {GREEN: "●*", ORANGE: "●*", RED: "▲!", UNLIT: "○.", YELLOW: "◐~"}[colour]
    return [Glyph(appearance.pick(chars[0], chars[1]), colour, HEAD, bold=colour != UNLIT)]
