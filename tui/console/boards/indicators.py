"""The supervisory board: the lamps, sounders, supplies and keys that the plan does not show."""

from __future__ import annotations

from math import ceil

from machines.views.types import PlantView
from stations.kinds import KINDS, LightSpec, Spec
from stations.model import Station
from tui.panel.appearance import BORDER, DIM, TEXT, UNLIT, WHITE, Appearance
from tui.panel.cells import Cells, Glyph, glyphs, letters, put
from tui.panel.signal_heads import indication, large_head, source_of
from tui.panel.theme import HEAD

HEAD_WIDTH = 12
_FIRST = (
    *("sounder", "light", "repeater", "beam", "plunger", "span-control", "span-lock"),
    *("barrier", "canal-signal", "key", "clutch", "supply", "generator", "alarm"),
)
# Any other kind that stands off the track follows them. A button is lit for no time at all.
_OTHERS = tuple(
    name
    for name, kind in KINDS.items()
    if kind.states and not kind.drawn and name not in (*_FIRST, "button")
)
# The kinds whose lamp needs their state beside it, and the room for that word.
_WORDED = {
    name: max(map(len, KINDS[name].states))
    for name in ("span-control", "span-lock", "key", "clutch", "plunger", *_OTHERS)
}
_LONGEST_LABEL = 18


def supervised(station: Station) -> list[Spec]:
    """A light that only copies another would tell nothing until it failed, and that alarms."""
    specs = (
        spec for kind in (*_FIRST, *_OTHERS) for spec in station.of_kind(kind) if not spec.cells
    )
    return [
        spec for spec in specs if spec.label or not (isinstance(spec, LightSpec) and spec.repeats)
    ]


def _entry(
    spec: Spec, station: Station, appearance: Appearance, state: str, pad: int = 0
) -> list[Glyph]:
    lamps = indication(station, spec, state, appearance)
    label = letters(spec.label or spec.id, appearance)[:_LONGEST_LABEL]
    row = [*glyphs(" " * (pad - len(lamps))), *lamps]
    row += glyphs(f" {label}", TEXT if burns(lamps) else DIM)
    return (
        row + glyphs(f" {state}".ljust(_WORDED[spec.kind] + 1), DIM)
        if spec.kind in _WORDED
        else row
    )


def burns(row: list[Glyph]) -> bool:
    return any(glyph.bg == HEAD and glyph.fg != UNLIT for glyph in row)


def _columns(
    specs: list[Spec], station: Station, appearance: Appearance, states: dict[str, str], rows: int
) -> list[list[list[Glyph]]]:
    rows = ceil(len(specs) / ceil(len(specs) / rows))
    columns = []
    for column in (specs[first : first + rows] for first in range(0, len(specs), rows)):
        pad = max(len(indication(station, spec, "dark", appearance)) for spec in column)
        columns.append(
            [_entry(s, station, appearance, states.get(s.id, "off"), pad) for s in column]
        )
    return columns


def width(specs: list[Spec], station: Station, appearance: Appearance, rows: int) -> int:
    return (
        sum(max(map(len, column)) + 1 for column in _columns(specs, station, appearance, {}, rows))
        - 1
    )


def paint(
    specs: list[Spec],
    station: Station,
    appearance: Appearance,
    view: PlantView,
    width: int,
    height: int,
) -> Cells:
    cells, left = Cells(), 0
    for column in _columns(specs, station, appearance, view["devices"], height):
        for y, row in enumerate(column):
            put(cells, left, y, row)
        left += max(map(len, column)) + 1
    return cells


def in_line(
    specs: list[Spec], station: Station, appearance: Appearance, states: dict[str, str]
) -> list[list[Glyph]]:
    """The lamps without the words for their states, to save room."""
    rows = (_entry(s, station, appearance, states.get(s.id, "off")) for s in specs)
    return [
        row[: len(row) - _WORDED.get(spec.kind, -1) - 1]
        for spec, row in zip(specs, rows, strict=True)
    ]


def position_lights(station: Station) -> list[Spec]:
    specs = station.of_kind("canal-signal", "repeater")
    return [spec for spec in specs if source_of(station, spec).kind == "canal-signal"]


def heads(
    specs: list[Spec], appearance: Appearance, view: PlantView, width: int, height: int
) -> Cells:
    """Each head on its post, with what it tells a ship."""
    cells: Cells = {}
    framed = height >= 7
    for index, spec in enumerate(specs):
        left, state = index * HEAD_WIDTH, view["devices"].get(spec.id, "dark")
        rows = large_head(state, appearance)
        if framed:
            plate = Glyph(" ", bg=HEAD)
            upper, lower = ([plate, row[1], *[plate] * 3, row[3], plate] for row in rows)
            side = Glyph(appearance.pick("│", "|"), BORDER)
            rows = [
                glyphs(appearance.pick("╭───────╮", ".-------."), BORDER),
                *([side, *row, side] for row in (upper, [plate] * 7, lower)),
                glyphs(appearance.pick("╰───┬───╯", "'---+---'"), BORDER),
            ]
        steady = state.removesuffix("-flashing").replace("-", " ")
        rows.append(glyphs(letters(spec.id, appearance)[: HEAD_WIDTH - 1], WHITE, bold=True))
        rows.append(glyphs(steady + ("..." if state.endswith("-flashing") else ""), DIM))
        for y, row in enumerate(rows, max(height - len(rows), 0) // 2):
            put(cells, left + (HEAD_WIDTH - len(row)) // 2, y, row)
    return cells
