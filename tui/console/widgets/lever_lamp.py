"""The lamp beside a lever. It shows what is detected, in the colour that the plan gives that."""

from __future__ import annotations

from stations.kinds import POINTS, STOP_SIGNALS
from stations.model import Station
from tui.panel.appearance import DIM, LAMPS, UNLIT, WHITE, Appearance
from tui.panel.cells import Glyph
from tui.panel.lineside import point_lamps
from tui.panel.rails import point_mark
from tui.panel.signal_heads import indication, small_head
from tui.panel.theme import theme_of

_LIES = ("normal", "reverse")


def lever_lamp(station: Station, id: str, state: str, appearance: Appearance) -> Glyph:
    spec, burning = station.devices[id], appearance.pick("●", "*")
    if spec.kind in POINTS:
        theme = theme_of(station)
        if state in _LIES and spec.kind != "scotch-block":
            return Glyph(burning, point_lamps(state, False, appearance)[1 + _LIES.index(state)].fg)
        if state in _LIES and theme.point_lamps:
            return Glyph(burning, LAMPS["red" if state == "normal" else "white"])  # Its lantern.
        mark = point_mark(state, theme, appearance)
        # A block that is off the rail has the colour of the track, which may not show beside it.
        return mark._replace(fg=DIM) if state == "reverse" else mark
    if spec.kind in (*STOP_SIGNALS, "canal-signal"):
        head = small_head(station, spec, state, appearance)
        lettered = head.char.isalpha() and appearance.is_rich
        return head._replace(char=burning) if lettered else head
    if spec.kind == "span" and state in ("seated", "raised"):
        return Glyph(burning, WHITE)
    shown = indication(station, spec, state, appearance)[0]
    if spec.kind == "barrier":
        return unlit(appearance) if state == "up" else Glyph(burning, shown.fg)
    return shown


def unlit(appearance: Appearance) -> Glyph:
    return Glyph(appearance.pick("○", "o"), UNLIT)
