"""What stands beside the track: names, signals, lamps. Each is drawn once for each state."""

from __future__ import annotations

from functools import lru_cache

from machines.views.types import PlantView
from stations.graph import NORMAL, REVERSE
from stations.kinds import POINTS, STOP_SIGNALS, Spec
from stations.model import Station
from tui.panel.appearance import DIM, LAMPS, WHITE, Appearance
from tui.panel.cells import Cells, Glyph, glyphs, label, letters, put, row_of
from tui.panel.label_placement import Placer, Spot
from tui.panel.signal_heads import head, indication, large_head, small_head
from tui.panel.theme import CLEAR, HEAD, Theme

# How a device is picked out. One that is only mentioned shows its name, however minor.
MARKED, BLAMED, MENTIONED = "marked", "blamed", "mentioned"


def point_lamps(state: str, local: bool, appearance: Appearance) -> list[Glyph]:
    """One lamp while the cabin works it, then one for plus and one for minus."""
    lit = (("white", not local), ("green", state == NORMAL), ("yellow", state == REVERSE))
    return [_pilot(colour, on, appearance) for colour, on in lit]


def _pilot(colour: str, lit: bool, appearance: Appearance) -> Glyph:
    if lit:
        return Glyph(appearance.pick("•", "*"), LAMPS[colour], bold=True)
    return Glyph(appearance.pick("·", "."), DIM)


def track_lamp(station: Station, state: str, appearance: Appearance) -> Glyph:
    burns = station.options.panel.track_lamps
    if state != burns:
        return Glyph(appearance.pick("▫", "o"), DIM)
    return Glyph(appearance.pick("▪", "0"), "#ffffaf" if burns == CLEAR else WHITE, bold=True)


def flags(collar: bool, local: bool, theme: Theme, appearance: Appearance) -> list[Glyph]:
    return glyphs(
        (appearance.pick("⊘", "&") if collar else "") + ("L" if local else ""),
        theme.blame,
        bold=True,
        reverse=True,
    )


class Lineside:
    def __init__(
        self, station: Station, placer: Placer, theme: Theme, appearance: Appearance
    ) -> None:
        self.station, self.placer, self.theme, self.appearance = station, placer, theme, appearance
        self._berths = {each.text for each in station.drawing.sheet.berths}
        posts = ((spot.post, spot.foot) for spot in placer.spots.values())
        self._feet = [(foot, post[1] < foot[1]) for post, foot in posts if post and foot]
        self._drawn: dict[tuple[str, str, bool, bool, str], Cells] = {}

    def words(self) -> Cells:
        cells: Cells = {}
        captions = self.station.drawing.sheet.captions
        for word, (x, y) in self.placer.words:
            fg = self.theme.faint if word in captions else self.theme.plate
            text = letters(word.text, self.appearance)
            if word in self.station.drawing.connectors:
                text, fg = self.appearance.pick("↔", "@") + text[1:], self.theme.faint
            put(cells, x, y, label(text, fg, bold=fg == self.theme.plate))
        return cells

    def paint(self, view: PlantView, accents: dict[str, str]) -> Cells:
        cells: Cells = {}
        states, collars, local = view["devices"], view["collars"], view["local"]
        states = states | {id: "red" for id in view["one_red"] if states[id] == "stop"}
        spots = self.placer.spots
        # What is picked out goes on last, so that no neighbour covers it.
        for id in (*spots, *(id for id in (*collars, *local, *accents) if id in spots)):
            key = (id, states.get(id, ""), id in collars, id in local, accents.get(id, ""))
            if key not in self._drawn:
                self._drawn[key] = self._draw(*key)
            cells |= self._drawn[key]
        return cells

    def _draw(self, id: str, state: str, collar: bool, local: bool, accent: str) -> Cells:
        spec, spot, cells = self.station.devices[id], self.placer.spots[id], Cells()
        if id in self.station.track.posts:
            self._signal(spec, spot, state or "dark", cells)
        elif spot.head and state:
            for step, row in enumerate(self._lamps(spec, spot, state, local)):
                put(cells, spot.head[0], spot.head[1] + step, row)
        if spot.name and (accent or collar or local or not spot.minor):
            self._name(spec, spot, flags(collar, local, self.theme, self.appearance), accent, cells)
        return cells

    def _lamps(self, spec: Spec, spot: Spot, state: str, local: bool) -> list[list[Glyph]]:
        if spec.kind == "section":
            return [[track_lamp(self.station, state, self.appearance)]]
        if spec.kind == "scotch-block":
            return [
                [_pilot("red" if state == NORMAL else "white", state in _LIES, self.appearance)]
            ]
        if spec.kind in POINTS:
            return [point_lamps(state, local, self.appearance)]
        if spot.large:
            return large_head(state, self.appearance)
        return (
            [] if spec.kind == "span" else [indication(self.station, spec, state, self.appearance)]
        )

    def _signal(self, spec: Spec, spot: Spot, state: str, cells: Cells) -> None:
        appearance, theme = self.appearance, self.theme
        assert spot.foot is not None
        if not spot.post or not spot.head:
            cells[spot.foot] = small_head(self.station, spec, state, appearance)
            ahead = (spot.foot[0] + (1 if spot.eastward else -1), spot.foot[1])
            if ahead not in self.placer.busy:
                arrow = appearance.pick("▸", ">") if spot.eastward else appearance.pick("◂", "<")
                cells[ahead] = Glyph(arrow, theme.name, HEAD)
            return
        above = spot.post[1] < spot.foot[1]
        proceed = spec.kind in STOP_SIGNALS and state not in ("stop", "red", "dark")
        char = appearance.pick(_POSTS[above, spot.eastward], ">" if spot.eastward else "<")
        cells[spot.post] = Glyph(char, theme.track["locked" if proceed else CLEAR])
        put(cells, *spot.head, head(self.station, spec, state, appearance, not spot.eastward))

    def _name(self, spec: Spec, spot: Spot, extra: list[Glyph], accent: str, cells: Cells) -> None:
        assert spot.name is not None
        theme, (x, y), text = self.theme, spot.name, letters(spec.id, self.appearance)
        plate = spec.kind == "line" or spec.id in self._berths
        minor = spec.kind in ("section", "distant", "repeater", "dwarf", *POINTS)
        row = label(text, theme.faint if minor else theme.name, bold=spec.kind == "signal")
        if accent in (MARKED, BLAMED):
            row = label(text, theme.blame if accent == BLAMED else theme.mark, "", True, True)
        elif plate:
            row = label(text, theme.plate, bold=True)
        if accent == BLAMED:
            extra = [*extra, Glyph("!", theme.blame, bold=True, reverse=True)]
        put(cells, x, y, row)
        # Flags go on the side of the name where they cover the least.
        placer = self.placer
        left = min(
            (x - len(extra), x + len(text)),
            key=lambda left: sum(
                cell in placer.solid
                or cell in placer.taken
                or not 0 <= cell[0] < placer.layout.width
                for cell in row_of(left, y, len(extra))
            ),
        )
        put(cells, left, y, extra)

    def join_posts(self, rails: Cells, rest: Cells) -> Cells:
        """Each post meets the track, in whatever colour the track has there."""
        cells: Cells = {}
        for foot, above in self._feet:
            glyph = cells.get(foot) or rails.get(foot) or rest[foot]
            cells[foot] = _with_post(glyph, above, self.appearance)
        return cells


@lru_cache(256)
def _with_post(track: Glyph, above: bool, appearance: Appearance) -> Glyph:
    feet = _FEET.get(track.char)
    return track._replace(char=appearance.pick(feet[above], track.char)) if feet else track


# By whether the post is above the track, and whether its signal faces east.
_POSTS = {(False, False): "╯", (False, True): "╰", (True, False): "╮", (True, True): "╭"}
_LIES = (NORMAL, REVERSE)
# A glyph of the track, with a post below it and with one above.
_FEET = {
    "─": "┬┴",
    "━": "┯┷",
    "═": "╤╧",
    "╤": "╤╪",
    "╧": "╪╧",
    "┬": "┬┼",
    "┴": "┼┴",
    "┯": "┯┿",
    "┷": "┿┷",
}
