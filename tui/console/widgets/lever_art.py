"""How one lever looks, in the character of each kind of panel."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from rich.segment import Segment

from machines.views.types import LeverView
from stations.lever_positions import UPRIGHT
from stations.model import Station
from tui.console.handles import Handle
from tui.console.widgets.lever_lamp import lever_lamp, unlit
from tui.console.widgets.lines import Line, Pen, width_of, wrap
from tui.panel.appearance import BLUE, BRASS, DIM, GREEN, ORANGE, RED, TEXT, UNLIT, VIOLET, WHITE

_PAINT = {"signal": RED, "canal-signal": RED, "point": BLUE, "barrier": ORANGE, "spare": UNLIT}
_SHORT = {"disengage": "diseng.", "tie-up-flashing": "tie-up*"}
_SHORT |= {"stop-flashing": "stop*", "free-flashing": "free*"}
_SHORT |= {
    "undetected": "no det.",
    "lowering": "falling",
    "unlocking": "moving",
    "clear-two": "clear",
}
# What the Spanish panels call a point's positions.
_PLUS_MINUS = {"normal": "plus", "reverse": "minus"}


class Form(NamedTuple):
    """The room that each lever has."""

    width: int = 8
    label_rows: int = 1
    tall: bool = False
    # All on one row, which leaves an automatic plant's room to its boards.
    inline: bool = False
    # Whether it is free stands beside its key, so that two banks fit on a small screen.
    squat: bool = False

    @property
    def height(self) -> int:
        if self.inline:
            return 1
        return self.label_rows + (2 if self.squat else 3) + (3 if self.tall else 0)

    @property
    def gap(self) -> int:
        """The rows between two banks."""
        return 0 if self.inline or self.squat else 1


class Pose(NamedTuple):
    """Which of how many positions its handle stands in, and its paint. `lamp` shows what is
    detected, and `lies` whether that is the normal position (0), another (1) or none at all."""

    at: int
    of: int
    paint: str
    lamp: Segment
    lies: int | None = None
    over: bool = False  # The handle is away from its normal position.
    position: str = ""


Art = tuple[Line, list[Line]]  # beside the key, and on three rows of its own


def _buttons(pen: Pen, pose: Pose) -> Art:
    """A press button for each position. The one that was last pressed stays in."""
    pick, count = pen.appearance.pick, min(pose.of, 3)
    pressed = min(pose.at, count - 1) if count > 1 else -1
    out, held_in = pen(pick("□", "."), UNLIT), pen(pick("■", "#"), BRASS)
    buttons = [held_in if index == pressed else out for index in range(count)]
    edge, side = pick("─", "-") * (count + 2), pick("│", "|")
    top, bottom = pick(f"╭{edge}╮", f".{edge}."), pick(f"╰{edge}╯", f"'{edge}'")
    middle = [pen(f"{side} ", UNLIT), *buttons, pen(f" {side}", UNLIT)]
    return [held_in if pose.over else out], [[pen(top, UNLIT)], middle, [pen(bottom, UNLIT)]]


def _switch(pen: Pen, pose: Pose) -> Art:
    """It springs back to the middle, pointing the way that it was last pushed. It has a lamp for
    each position, and both are out while the device is detected in neither."""
    pick, dark = pen.appearance.pick, unlit(pen.appearance)
    up, down = (pose.lamp if pose.lies == end else pen(dark.char, dark.fg) for end in (0, 1))
    knob = pen(pick("▼", "v") if pose.over else pick("▲", "^"), pose.paint)
    middle = [pen(pick("╶─", "--"), UNLIT), knob, pen(pick("─╴", "--"), UNLIT)]
    return [up, knob, down], [[pen("+ ", DIM), up], middle, [pen("- ", DIM), down]]


def _power(pen: Pen, pose: Pose) -> Art:
    """A short handle in a slot: up, in the middle or down."""
    pick = pen.appearance.pick
    row = 0 if pose.at == 0 else 1 if pose.at == 1 and pose.of > 2 else 2
    # Upright is the middle, even for a lever that goes only one way.
    row = 1 if pose.position == UPRIGHT else row
    slot = [[pen(f" {char}", UNLIT)] for char in pick("╷│╵", ".|'")]
    slot[row] = [pen(pick("▐█▌", "[#]"), pose.paint)]
    return [pen(pick("▲■▼", "^#v")[row], pose.paint)], slot


def _mechanical(pen: Pen, pose: Pose) -> Art:
    """A long painted lever with a bright handle, standing back in its quadrant or pulled over."""
    pick, paint = pen.appearance.pick, pose.paint
    floor = [pen(pick("▄", "_"), UNLIT), pen(pick("█", "#"), paint), pen(pick("▄▄▄", "___"), UNLIT)]
    if not pose.over:
        shaft = pick("┃", "|")
        rows = [[pen(pick(" ╻", " i"), WHITE)], [pen(f" {shaft}", paint)]]
        return [pen(shaft, paint, bold=True)], [*rows, floor]
    rows = [[pen("   " + pick("╱", "/"), WHITE)], [pen("  " + pick("╱", "/"), paint, bold=True)]]
    return [pen(pick("╱", "/"), paint, bold=True)], [*rows, floor]


_STYLES: dict[str, Callable[[Pen, Pose], Art]] = {
    "switches": _switch,
    "power-frame": _power,
    "mechanical": _mechanical,
}


def label_fits(handle: Handle, width: int, rows: int) -> bool:
    return 0 < _rows_for(handle.label, width) <= rows


@lru_cache(1024)
def _rows_for(label: str, width: int) -> int:
    """0 if a word would be broken."""
    rows, used = 0, width
    for length in map(len, label.split()):
        if length > width:
            return 0
        rows, used = (rows + 1, length) if used + 1 + length > width else (rows, used + 1 + length)
    return rows


def _name_rows(pen: Pen, handle: Handle, form: Form) -> list[str]:
    """What does not fit is left to be cut from the last row."""
    width, rows = form.width - 1, form.label_rows
    found = wrap(" ".join(pen.fit(word, width).rstrip() for word in handle.label.split()), width)
    return [*found[: rows - 1], " ".join(found[rows - 1 :]), *[""] * rows][:rows]


def _signal_letters(handle: Handle) -> str:
    """The names on the plan of the signals that it works, unless its label has them."""
    named = set(handle.short.split()) <= set(handle.label.split())
    return "" if named or "signal" not in handle.family else handle.short


def _pose(pen: Pen, station: Station, handle: Handle, state: LeverView | None) -> Pose:
    paint, count = _PAINT.get(handle.family, TEXT), len(handle.positions) or 1
    if state is None or not state["device"]:
        return Pose(0, count, paint, pen(""))
    at, detected = handle.positions.index(state["position"]), state["detected"]
    glyph = lever_lamp(station, state["device"], detected, pen.appearance)
    over = state["position"] != handle.normal
    lies = int(over) if state["in_step"] else None
    if handle.family in ("signal", "canal-signal") and detected != "dark":
        lies = int(detected != "stop")
    elif detected in handle.positions:
        lies = int(detected != handle.normal)
    lamp = pen(glyph.char, glyph.fg, glyph.bold, glyph.reverse)
    return Pose(at, count, paint, lamp, lies, over, state["position"])


def panel_word(style: str, word: str) -> str:
    """A position or a state, as this kind of panel calls it."""
    return _PLUS_MINUS.get(word, word) if style == "switches" else word


def draw_lever(
    pen: Pen, station: Station, form: Form, handle: Handle, state: LeverView | None, selected: bool
) -> list[Line]:
    """`state` is the lever's entry in the view. A button that sends traffic has none."""
    room, style = form.width - 1, station.options.panel.style
    pose = _pose(pen, station, handle, state)
    small, tall = _STYLES.get(style, _buttons)(pen, pose)
    lamp = [pose.lamp] if pose.lamp.text and style != "switches" else []
    small += [pen(" "), *lamp] if lamp else []
    spare = handle.family == "spare"
    cap = f" {handle.key} " if handle.key else f"{handle.number:^3}"
    top = [pen(cap, UNLIT if spare else BRASS, bold=selected, reverse=True), pen(" ")]
    if form.tall and lamp:
        top += [*lamp, pen(" ")] if form.width > 8 else lamp
    if form.tall and handle.key not in ("", str(handle.number)) and handle.number:
        top.append(pen(str(handle.number), DIM))
    rows = [top, *tall] if form.tall else [top + ([] if spare else small)]
    # Its signal's letter goes beside the key, or else in a spare row, or else before its position.
    letters, names = _signal_letters(handle), _name_rows(pen, handle, form)
    if letters and not form.squat and width_of(rows[0]) + len(letters) < room:
        rows[0], letters = [*rows[0], pen(f" {letters}", WHITE, bold=True)], ""
    elif letters and not names[-1]:
        names[-1], letters = letters, ""
    for name in names:
        colour = WHITE if selected else UNLIT if spare else TEXT
        rows.append([pen(pen.fit(name, room), colour, bold=selected)])
    # In the squat form the word shares its row with the handle and the lamp.
    for_word = room - width_of(small) - 1 if form.squat else room
    rows += [[], []] if spare else _standing(pen, style, room, for_word, handle, state)
    if letters and state and not form.inline:
        # Of several signals, it names the one that its lamp repeats. The word is never cut for it.
        lettered = [pen(f"{state['device']} ", WHITE, bold=True), *rows[-2]]
        if len("".join(part.text for part in lettered).rstrip()) <= room:
            rows[-2] = lettered
    if form.squat:
        lock, art = rows.pop(), [] if spare else [*small, pen(" ")]
        *before, last = rows[-1] or [pen("")]
        word = [*before, last._replace(text=last.text.rstrip())]
        rows[0] = top + lock
        # Its signal's letter is given up before its handle and lamp are.
        fitting = (row for row in (art + word, art + word[-1:]) if width_of(row) <= room)
        rows[-1] = next(fitting, word)
    if form.inline:
        label = handle.label if len(handle.label) + width_of(top) <= room else handle.short
        named = pen(f"{label} ", WHITE if selected else TEXT, bold=selected)
        stands, lock = rows[-2:] if state and not spare else ([], [])
        words = [part._replace(text=part.text.rstrip()) for part in stands[:1]]
        stands = [*words, pen(" ")] if handle.positions[1:] else []
        rows = [[*top, named, *stands, *lock]]
    edge = pen(pen.appearance.pick("┃", ">"), BRASS) if selected else pen(" ")
    padding = pen("").style
    return [[edge, *Segment.adjust_line_length(row, room, padding)] for row in rows]


def standing_in_words(style: str, state: LeverView | None) -> str:
    if state is None or not state["position"]:
        return ""
    word = panel_word(style, state["position"])
    if state["device"] and state["detected"] != state["position"]:
        word += f", shows {panel_word(style, state['detected'])}"
    lock = "COLLAR" if state["collar"] else "free" if state["throw"] in state["free"] else "locked"
    return f"{word}, {lock}"


def _standing(
    pen: Pen, style: str, room: int, for_word: int, handle: Handle, state: LeverView | None
) -> list[Line]:
    if state is None:
        return [[pen("send", DIM)], []]
    # A route that passes a signal clears it with the signal's own lever still at stop.
    as_asked = state["in_step"] and state["position"] != "stop"
    word = state["position"] if as_asked else state["detected"]
    normal = word == handle.normal
    word = panel_word(style, word)
    word = _SHORT.get(word, word) if len(word) > for_word else word
    if state["collar"]:
        lock = pen("COLLAR", VIOLET, bold=True, reverse=True)
    else:
        lock = pen("free", GREEN) if state["throw"] in state["free"] else pen("locked", UNLIT)
    if not state["in_step"]:
        return [[pen(pen.fit(word, room).rstrip(), ORANGE, bold=True, reverse=True)], [lock]]
    return [[pen(pen.fit(word, room), DIM if normal else WHITE, bold=not normal)], [lock]]
