"""Signal heads and the other indications, each a short row of cells of a fixed width.

Every lamp keeps its own place in a head, so aspects differ in pattern as well as in colour.
Where there is no colour, or no Unicode, a lit lamp is the first letter of its colour.
"""

from __future__ import annotations

from stations.kinds import COLOURS
from stations.model import Spec, Station
from tui.panel.appearance import GREEN, LAMPS, ORANGE, RED, UNLIT, WHITE, YELLOW, Look
from tui.panel.cells import Ink, inks
from tui.panel.theme import HEAD

POSITION_LIGHTS = ("dwarf", "canal-signal")
_FLASHING = "-flashing"
_ASPECT_LAMPS = {
    "stop": ("red", "red"),
    "clear": ("green",),
    "clear-two": ("green", "green"),
    "caution": ("yellow",),
    "shunt": ("violet",),
}
# Level, 45 degrees up to the right, upright.
_ANGLES = {"stop": 0, "tie-up": 1, "caution": 1, "free": 2, "clear": 2}
_PAIRS = (("▖▖", ".."), ("▖▘", ".'"), ("▌ ", ": "))
_SECOND_LAMP = ((1, 1), (1, 0), (0, 0))
_STATE_COLOURS = {
    **dict.fromkeys(("locked", "in", "on", "clear", "open", "rest"), GREEN),
    **dict.fromkeys(("unlocked", "out", "engaged", "broken"), RED),
    **dict.fromkeys(("off", "disengaged"), UNLIT),
}


def source_of(station: Station, spec: Spec) -> Spec:
    """The device whose head it copies."""
    seen = [spec]
    while id := (spec["of"] if spec.kind == "repeater" else spec.options.get("repeats")):
        if spec.options.get("shows") or (spec := station.devices[id]) in seen:
            break
        seen.append(spec)
    return spec


def lamp(colour: str, lit: bool, look: Look, flashing: bool = False, bg: str = HEAD) -> Ink:
    if not lit:
        return Ink(look.pick("○" if look.colour else "·", "."), UNLIT, bg)
    if look.colour and not look.ascii:
        return Ink("◉" if flashing else "●", LAMPS[colour], bg, off="○" * flashing)
    letter = colour[0] if flashing else colour[0].upper()
    return Ink(letter, LAMPS[colour], bg, bold=True, off=look.pick("·", ".") * flashing)


def lamps_of(station: Station, spec: Spec) -> list[str]:
    """The colours of a head's lamps, from the post outward."""
    if spec.kind == "light":
        shown = [*spec["shows"]]
        if spec["repeats"]:
            shown += station.devices[spec["repeats"]]["shows"]
        found = {state.removesuffix(_FLASHING) for state in shown}
        return [colour for colour in COLOURS if colour in found] or ["white"]
    if spec.kind == "distant":
        return ["yellow"] + ["green"] * (not spec["fixed"])
    if spec.kind == "shunt-signal":
        return ["red", "violet"]
    shunts = spec["shunt"] or any(r.kind == "shunt" for r in station.routes_from.get(spec.id, ()))
    return (
        ["red"] * (1 + bool(spec["two-reds"]))
        + ["yellow"] * bool(spec["three-aspect"])
        + ["green"] * (1 + bool(spec["two-greens"]))
        + ["violet"] * bool(shunts)
    )


def head(station: Station, spec: Spec, state: str, look: Look, westward: bool = False) -> list[Ink]:
    spec = source_of(station, spec)
    steady, flashing = state.removesuffix(_FLASHING), state.endswith(_FLASHING)
    if spec.kind == "shunt-limit":
        return [Ink(look.pick("▣", "L"), WHITE, HEAD)]
    if spec.kind in POSITION_LIGHTS:
        return _position_pair(steady, flashing, look)
    colours = lamps_of(station, spec)
    wanted = list(_ASPECT_LAMPS.get(steady, (steady,) if steady in COLOURS else ()))
    if wanted and wanted[0] not in colours:
        colours[-1] = wanted[0]
    row = []
    for colour in colours:
        row.append(lamp(colour, colour in wanted, look, flashing))
        wanted = wanted[colour in wanted :]
    return row[::-1] if westward else row


def _position_pair(aspect: str, flashing: bool, look: Look) -> list[Ink]:
    if aspect not in _ANGLES:
        return inks(look.pick("··", "__"), UNLIT, HEAD)
    fg = WHITE if flashing or _ANGLES[aspect] else "#8a8a8a"
    pair = look.pick(*_PAIRS[_ANGLES[aspect]])
    if flashing:
        pair = look.pick(*(("⠤⠤", ",,"), ("⡠⠊", ',"'), ("⡇ ", "; "))[_ANGLES[aspect]])
    return [Ink(char, fg, HEAD, bold=True, off=" " * flashing) for char in pair]


def large_head(state: str, look: Look) -> list[list[Ink]]:
    """A position light in two rows: two lamps lit of four, the lower left always one of them."""
    angle = _ANGLES.get(state.removesuffix(_FLASHING))
    lit = () if angle is None else ((0, 1), _SECOND_LAMP[angle])
    flashing, plate = state.endswith(_FLASHING), Ink(" ", bg=HEAD)
    burning = Ink(look.pick("●", "O"), WHITE, HEAD, bold=True)
    if flashing:
        burning = burning._replace(char=look.pick("◉", "*"), off=look.pick("·", "."))
    dark = Ink(look.pick("·", "."), UNLIT, HEAD)
    left, right = ([burning if (x, y) in lit else dark for y in (0, 1)] for x in (0, 1))
    return [[plate, left[y], plate, right[y], plate] for y in (0, 1)]


def small_head(station: Station, spec: Spec, state: str, look: Look) -> Ink:
    """One cell, for a signal that has no room beside the track."""
    steady = state.removesuffix(_FLASHING)
    if spec.kind == "shunt-limit":
        return head(station, spec, state, look)[0]
    if state == "dark":
        return lamp("", False, look)
    if source_of(station, spec).kind in POSITION_LIGHTS:
        return Ink(look.pick("▄▞▌", "_/|")[_ANGLES.get(steady, 0)], WHITE, HEAD, bold=True)
    colour = _ASPECT_LAMPS.get(steady, (steady,))[0]
    ink = lamp(colour, True, Look(look.ascii, colour=False), steady != state)
    return ink._replace(char="2") if state == "clear-two" else ink


def indication(station: Station, spec: Spec, state: str, look: Look) -> list[Ink]:
    """What a device that stands apart from the track shows beside its name."""
    if spec.kind in ("light", "repeater", "canal-signal"):
        return head(station, spec, state, look)
    if spec.kind == "sounder":
        if state != "on":
            return inks(look.pick(" ♪ ", " o "), UNLIT, HEAD)
        waves = zip(look.pick("(♪)", "(*)"), (" ", "", " "), strict=True)
        return [Ink(char, YELLOW, HEAD, bold=True, off=off) for char, off in waves]
    if spec.kind == "barrier":
        index = {"warning": 1, "lowering": 2, "down": 3, "raising": 4}.get(state, 0)
        colour = ("#808080", "#d78700", "#d78700", RED, "#d78700")[index]
        word = ("up", "warn", look.pick("▼", "v"), "down", look.pick("▲", "^"))[index]
        return inks(word.ljust(4), colour)
    colour = _STATE_COLOURS.get(state, YELLOW)
    if spec.kind in ("supply", "alarm"):
        colour = RED if (state == "on") == (spec.kind == "alarm") else colour
    elif spec.kind in ("plunger", "button") and state == "on":
        colour = ORANGE
    glyphs = {GREEN: "●*", ORANGE: "●*", RED: "▲!", UNLIT: "○.", YELLOW: "◐~"}[colour]
    return [Ink(look.pick(glyphs[0], glyphs[1]), colour, HEAD, bold=colour != UNLIT)]
