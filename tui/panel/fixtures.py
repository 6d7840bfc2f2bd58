"""What stands beside the track: names, signals, lamps. Each is drawn once for each state."""

from __future__ import annotations

from stations.graph import NORMAL, REVERSE
from stations.kinds import POINTS, STOP_SIGNALS
from stations.model import Spec, Station
from tui.panel.appearance import DIM, LAMPS, UNLIT, Look
from tui.panel.cells import Cells, Ink, View, inks, letters, put
from tui.panel.heads import head, indication, large_head, small_head
from tui.panel.placing import Placer, Spot
from tui.panel.theme import CLEAR, HEAD, Theme

MARKED, BLAMED = "marked", "blamed"


def point_lamps(state: str, local: bool, look: Look) -> list[Ink]:
    """One lamp while the cabin works it, then one for plus and one for minus."""
    lit = (("white", not local), ("green", state == NORMAL), ("yellow", state == REVERSE))
    return [_pilot(colour, on, look) for colour, on in lit]


def _pilot(colour: str, lit: bool, look: Look) -> Ink:
    if lit:
        return Ink(look.pick("•", "*"), LAMPS[colour], bold=True)
    return Ink(look.pick("·", "."), DIM)


def track_lamp(station: Station, state: str, look: Look) -> Ink:
    burns = station.options["panel"]["track-lamps"]
    if state != burns:
        return Ink(look.pick("○", "o"), UNLIT)
    return Ink(look.pick("●", "O"), "#ffffaf" if burns == CLEAR else "#ffffff", bold=True)


def flags(collar: bool, local: bool, theme: Theme, look: Look) -> list[Ink]:
    return inks(look.pick("⊘", "&") * collar + "L" * local, theme.blame, bold=True, reverse=True)


class Fixtures:
    def __init__(self, station: Station, placer: Placer, theme: Theme, look: Look) -> None:
        self.station, self.placer, self.theme, self.look = station, placer, theme, look
        self._berths = {label.text for label in station.drawing.sheet.berths}
        self._drawn: dict[tuple[str, str, bool, bool, str], Cells] = {}

    def words(self) -> Cells:
        cells: Cells = {}
        captions = self.station.drawing.sheet.captions
        for label, (x, y) in self.placer.words:
            fg = self.theme.faint if label in captions else self.theme.plate
            text = letters(label.text, self.look)
            if label in self.station.drawing.connectors:
                text, fg = self.look.pick("↔", "@") + text[1:], self.theme.faint
            put(cells, x, y, inks(text, fg, bold=fg == self.theme.plate))
        return cells

    def paint(self, view: View, accents: dict[str, str]) -> Cells:
        cells: Cells = {}
        states, collars, local = view["devices"], view["collars"], view["local"]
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
        if spot.name:
            self._name(spec, spot, flags(collar, local, self.theme, self.look), accent, cells)
        return cells

    def _lamps(self, spec: Spec, spot: Spot, state: str, local: bool) -> list[list[Ink]]:
        if spec.kind == "section":
            return [[track_lamp(self.station, state, self.look)]]
        if spec.kind == "scotch-block":
            return [[_pilot("red" if state == NORMAL else "white", state in _LIES, self.look)]]
        if spec.kind in POINTS:
            return [point_lamps(state, local, self.look)]
        if spot.large:
            return large_head(state, self.look)
        return [] if spec.kind == "span" else [indication(self.station, spec, state, self.look)]

    def _signal(self, spec: Spec, spot: Spot, state: str, cells: Cells) -> None:
        look, theme = self.look, self.theme
        assert spot.foot is not None
        if not spot.post or not spot.head:
            cells[spot.foot] = small_head(self.station, spec, state, look)
            ahead = (spot.foot[0] + (1 if spot.eastward else -1), spot.foot[1])
            if ahead not in self.placer.busy:
                cells[ahead] = Ink(look.pick("◂▸", "<>")[spot.eastward], theme.name, HEAD)
            return
        above = spot.post[1] < spot.foot[1]
        proceed = spec.kind in STOP_SIGNALS and state not in ("stop", "dark")
        char = look.pick("╯╰╮╭"[2 * above + spot.eastward], "<>"[spot.eastward])
        cells[spot.post] = Ink(char, theme.track["locked" if proceed else CLEAR])
        put(cells, *spot.head, head(self.station, spec, state, look, not spot.eastward))

    def _name(self, spec: Spec, spot: Spot, extra: list[Ink], accent: str, cells: Cells) -> None:
        assert spot.name is not None
        theme, (x, y), text = self.theme, spot.name, letters(spec.id, self.look)
        plate = spec.kind == "line" or spec.id in self._berths
        minor = spec.kind in ("section", "distant", "repeater", "dwarf", *POINTS)
        row = inks(text, theme.faint if minor else theme.name, bold=spec.kind == "signal")
        if accent:
            row = inks(text, theme.blame if accent == BLAMED else theme.mark, "", True, True)
        elif plate:
            row = inks(text, theme.plate, bold=True)
        if spec.id in self._berths:
            cells[x - 1, y] = cells[x + len(text), y] = Ink(" ")
        if accent == BLAMED:
            extra = [*extra, Ink("!", theme.blame, bold=True, reverse=True)]
        put(cells, x, y, row)
        # Flags go on the side of the name that has no lamps.
        after = spot.head is not None and spot.head[1] == y and spot.head[0] < x
        put(cells, x + len(text) if after or x < len(extra) else x - len(extra), y, extra)

    def join_posts(self, rails: Cells, rest: Cells) -> Cells:
        """Each post meets the track, in whatever colour the track has there."""
        cells: Cells = {}
        for spot in self.placer.spots.values() if not self.look.ascii else ():
            if spot.post and spot.foot:
                ink = cells.get(spot.foot) or rails.get(spot.foot) or rest[spot.foot]
                if feet := _FEET.get(ink.char):
                    cells[spot.foot] = ink._replace(char=feet[spot.post[1] < spot.foot[1]])
        return cells


_LIES = (NORMAL, REVERSE)
# A glyph of the track, with a post below it and with one above.
_FEET = {
    **dict.fromkeys("─╴", "┬┴"),
    **dict.fromkeys("━╸", "┯┷"),
    "═": "╤╧",
    "╤": "╤╪",
    "╧": "╪╧",
    "┬": "┬┼",
    "┴": "┼┴",
    "┯": "┯┿",
    "┷": "┿┷",
}
