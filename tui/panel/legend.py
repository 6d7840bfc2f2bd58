"""What the marks on a station's plan mean. It is drawn with the painter's own glyphs."""

from __future__ import annotations

from collections.abc import Iterator

from rich.text import Text

from stations.kinds import AnyPointSpec, CrossingSpec, SpanSpec, Spec, WaterwaySpec
from stations.model import Station
from stations.table.route import SHUNT as SHUNT_ROUTE
from tui.panel import theme as states
from tui.panel.appearance import HULL, RED, STEEL, WHITE, Appearance
from tui.panel.cells import Glyph, as_text, glyphs
from tui.panel.joins import ACROSS, SOUTH, WEST
from tui.panel.lineside import flags, point_lamps, track_lamp
from tui.panel.rails import JOINT, point_mark
from tui.panel.signal_heads import head, indication, lamp, lamps_of, large_head
from tui.panel.theme import LEVEL, Theme, theme_of

Entry = tuple[list[Glyph], str]
_SAMPLE = 7  # cells


def legend(station: Station, appearance: Appearance) -> list[Text]:
    theme, lines = theme_of(station), []
    for part in (_track, _points, _signals, _spans):
        for sample, words in part(station, theme, appearance):
            row = [Glyph(" "), *sample, *glyphs(" " * (_SAMPLE - len(sample) - 1))]
            row = [glyph._replace(bg=glyph.bg or theme.ground) for glyph in row]
            lines.append(as_text(row, appearance).append(f" {words}"))
    return lines


def _track(station: Station, theme: Theme, appearance: Appearance) -> Iterator[Entry]:
    routes = station.routes.values()
    shunting = any(route.kind == SHUNT_ROUTE for route in routes)
    shown = (
        (states.CLEAR, "track, clear", True),
        (states.OCCUPIED, "track, occupied", any(s.detected for s in station.track.stretches)),
        (states.SETTING, "route being set", routes),
        (states.LOCKED, "route locked", routes),
        (states.SHUNT, "shunting route locked", shunting),
        (states.HELD, "held: overlap, or signal put back", routes),
        (states.PREVIEW, "route on offer", routes),
    )
    yield from (
        ([theme.line(state, ACROSS, appearance)] * 4, words) for state, words, has in shown if has
    )
    rail = theme.rail(states.CLEAR, LEVEL, appearance)
    yield [rail, rail._replace(char=appearance.pick(*JOINT)), rail], "joint between track circuits"
    for state in (states.CLEAR, states.OCCUPIED) if theme.track_lamps else ():
        yield [track_lamp(station, state, appearance)], f"track lamp: {state}"
    nose = Glyph(appearance.pick("▶", ">"), theme.train)
    yield [*glyphs("12", theme.train, bold=True, reverse=True), nose], "train, and its describer"
    yield glyphs("A", theme.mark, bold=True, reverse=True), "worked by the selected lever"
    yield glyphs("!A", theme.blame, bold=True, reverse=True), "stands in the way"
    yield flags(True, False, theme, appearance), "collar on"


def _points(station: Station, theme: Theme, appearance: Appearance) -> Iterator[Entry]:
    rail = theme.rail(states.CLEAR, LEVEL, appearance)
    if station.of_kind("point", "safety-point"):
        straight = theme.blade(None, ACROSS, LEVEL, appearance)
        turned = theme.blade(None, WEST | SOUTH, (0, 1), appearance)
        yield [rail, straight, straight, rail], "point: its blade lies straight on"
        yield [rail, turned, Glyph(" "), rail], "point: its blade is turned, and leaves a gap"
    if station.of_kind("scotch-block"):
        yield [rail, point_mark("normal", theme, appearance), rail], "scotch block on the rail"
        yield [rail, point_mark("reverse", theme, appearance), rail], "scotch block off"
    if points := station.specs(AnyPointSpec):
        yield [rail, point_mark("moving", theme, appearance), rail], "point moving"
        yield [rail, point_mark("undetected", theme, appearance), rail], "point not detected"
        if theme.point_lamps:
            yield point_lamps("normal", False, appearance), "point lamps: cabin, plus"
            yield point_lamps("reverse", False, appearance), "point lamps: cabin, minus"
        if station.working.local_working or any(spec.local for spec in points):
            yield flags(False, True, theme, appearance), "handed over for local working"


def _signals(station: Station, theme: Theme, appearance: Appearance) -> Iterator[Entry]:
    def first(kind: str, colour: str, count: int = 1) -> Spec | None:
        specs = station.of_kind(kind)
        return next((s for s in specs if lamps_of(station, s).count(colour) >= count), None)

    samples = (
        (first("signal", "green") or first("signal", "red"), "stop", "signal: stop"),
        (first("signal", "red", 2), "stop", "signal: stop, two reds"),
        (first("signal", "green"), "clear", "signal: clear"),
        (first("signal", "green", 2), "clear-two", "signal: clear, two greens"),
        (first("signal", "yellow", 2), "preliminary-caution", "signal: preliminary caution"),
        (first("signal", "yellow"), "caution", "signal: caution"),
        (first("shunt-signal", "violet") or first("signal", "violet"), "shunt", "signal: shunt"),
        (first("distant", "yellow"), "caution", "distant: caution"),
        (first("distant", "green"), "clear", "distant: clear"),
        (first("signal", "red"), "dark", "signal: lamps out"),
    )
    seen: list[list[Glyph]] = []
    for spec, state, words in samples:
        if spec and (row := head(station, spec, state, appearance)) not in seen:
            seen.append(row)
            yield row, words
    for spec in station.of_kind("dwarf")[:1]:
        for state in ("stop", "caution", "clear"):
            yield head(station, spec, state, appearance), f"dwarf: {state}"
    for spec in station.of_kind("shunt-limit")[:1]:
        yield head(station, spec, "", appearance), "limit of shunt"
    meanings = {"stop": "stop", "tie-up": "tie up at the quay", "free": "free passage"}
    for state, words in meanings.items() if station.of_kind("canal-signal") else ():
        upper, lower = large_head(state, appearance)
        yield from ((upper, f"canal signal: {words}"), (lower, ""))
    if station.of_kind("light", "canal-signal"):
        yield (
            [lamp("red", True, appearance), lamp("red", True, appearance, True)],
            "steady lamp, flashing lamp",
        )


def _spans(station: Station, theme: Theme, appearance: Appearance) -> Iterator[Entry]:
    if station.specs(SpanSpec):
        yield glyphs(appearance.pick("╞══╡", "[--]"), STEEL), "span, seated"
    for spec in station.of_kind("span-lock")[:1]:
        both = [indication(station, spec, state, appearance)[0] for state in ("locked", "unlocked")]
        yield both, "span locked, unlocked"
    if station.of_kind("barrier"):
        yield [Glyph(appearance.pick("━", "="), fg) for fg in (RED, WHITE, RED)], "barrier, down"
    if station.specs(CrossingSpec):
        yield glyphs(appearance.pick("▬", "o"), theme.name), "car"
    if station.specs(WaterwaySpec):
        yield glyphs(appearance.pick("◥█◤", "\\#/"), HULL), "ship"
    if station.of_kind("beam"):
        yield glyphs(appearance.pick("┈┈××", "..xx"), RED), "beam whole, broken"
    for spec in station.of_kind("sounder")[:1]:
        yield indication(station, spec, "on", appearance), "sounding"
