"""What the marks on a station's plan mean. It is drawn with the painter's own glyphs."""

from __future__ import annotations

from collections.abc import Iterator

from rich.text import Text

from stations.kinds import POINTS
from stations.model import Spec, Station
from stations.table.route import SHUNT as SHUNT_ROUTE
from tui.panel import theme as states
from tui.panel.appearance import RED, WHITE, Look
from tui.panel.cells import Ink, as_text, inks
from tui.panel.fixtures import flags, point_lamps, track_lamp
from tui.panel.heads import head, indication, lamp, lamps_of, large_head
from tui.panel.theme import HULL, LEVEL, STEEL, Theme, theme_of
from tui.panel.track import point_mark

Entry = tuple[list[Ink], str]
_SAMPLE = 7  # cells


def legend(station: Station, look: Look) -> list[Text]:
    theme, lines = theme_of(station), []
    for part in (_track, _points, _signals, _works):
        for sample, words in part(station, theme, look):
            row = [Ink(" "), *sample, *inks(" " * (_SAMPLE - len(sample) - 1))]
            row = [ink._replace(bg=ink.bg or theme.ground) for ink in row]
            lines.append(as_text(row, look).append(f" {words}"))
    return lines


def _track(station: Station, theme: Theme, look: Look) -> Iterator[Entry]:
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
    yield from (([theme.rail(state, LEVEL, look)] * 4, words) for state, words, has in shown if has)
    for state in (states.CLEAR, states.OCCUPIED) if theme.track_lamps else ():
        yield [track_lamp(station, state, look)], f"track lamp: {state}"
    nose = Ink(look.pick("▶", ">"), theme.train)
    yield [*inks("12", theme.train, bold=True, reverse=True), nose], "train, and its name"
    yield inks("A", theme.mark, bold=True, reverse=True), "worked by the selected lever"
    yield inks("!A", theme.blame, bold=True, reverse=True), "stands in the way"
    yield flags(True, False, theme, look), "collar on"


def _points(station: Station, theme: Theme, look: Look) -> Iterator[Entry]:
    rail = theme.rail(states.CLEAR, LEVEL, look)
    if station.of_kind("point", "safety-point"):
        turned = theme.rail(states.CLEAR, (0, 1), look)
        yield [rail, turned, Ink(" "), rail], "point: a gap in the leg not set"
    if station.of_kind("scotch-block"):
        yield [rail, point_mark("normal", theme, look), rail], "scotch block on the rail"
        yield [rail, point_mark("reverse", theme, look), rail], "scotch block off"
    if points := station.of_kind(*POINTS):
        yield [rail, point_mark("moving", theme, look), rail], "point moving"
        yield [rail, point_mark("undetected", theme, look), rail], "point not detected"
        if theme.point_lamps:
            yield point_lamps("normal", False, look), "point lamps: cabin, plus"
            yield point_lamps("reverse", False, look), "point lamps: cabin, minus"
        if station.working["local-working"] or any(spec["local"] for spec in points):
            yield flags(False, True, theme, look), "handed over for local working"


def _signals(station: Station, theme: Theme, look: Look) -> Iterator[Entry]:
    def first(kind: str, colour: str, count: int = 1) -> Spec | None:
        specs = station.of_kind(kind)
        return next((s for s in specs if lamps_of(station, s).count(colour) >= count), None)

    samples = (
        (first("signal", "red"), "stop", "signal: stop"),
        (first("signal", "red", 2), "stop", "signal: stop, two reds"),
        (first("signal", "green"), "clear", "signal: clear"),
        (first("signal", "green", 2), "clear-two", "signal: clear, two greens"),
        (first("signal", "yellow"), "caution", "signal: caution"),
        (first("shunt-signal", "violet") or first("signal", "violet"), "shunt", "signal: shunt"),
        (first("distant", "yellow"), "caution", "distant: caution"),
        (first("distant", "green"), "clear", "distant: clear"),
        (first("signal", "red"), "dark", "signal: lamps out"),
    )
    seen: list[list[Ink]] = []
    for spec, state, words in samples:
        if spec and (row := head(station, spec, state, look)) not in seen:
            seen.append(row)
            yield row, words
    for spec in station.of_kind("dwarf")[:1]:
        for state in ("stop", "caution", "clear"):
            yield head(station, spec, state, look), f"dwarf: {state}"
            if state != "clear" and not look.ascii:  # Their blocks would run together.
                yield [], ""
    for spec in station.of_kind("shunt-limit")[:1]:
        yield head(station, spec, "", look), "limit of shunt"
    meanings = {"stop": "stop", "tie-up": "tie up at the quay", "free": "free passage"}
    for state, words in meanings.items() if station.of_kind("canal-signal") else ():
        upper, lower = large_head(state, look)
        yield from ((upper, f"canal signal: {words}"), (lower, ""))
    if station.of_kind("light", "canal-signal"):
        yield [lamp("red", True, look), lamp("red", True, look, True)], "steady lamp, flashing lamp"


def _works(station: Station, theme: Theme, look: Look) -> Iterator[Entry]:
    if station.of_kind("span"):
        yield inks(look.pick("╞══╡", "[--]"), STEEL), "span, seated"
    for spec in station.of_kind("span-lock")[:1]:
        both = [indication(station, spec, state, look)[0] for state in ("locked", "unlocked")]
        yield both, "span locked, unlocked"
    if station.of_kind("barrier"):
        yield [Ink(look.pick("━", "="), fg) for fg in (RED, WHITE, RED)], "barrier, down"
    if station.of_kind("crossing"):
        yield inks(look.pick("▬", "o"), theme.name), "car"
    if station.of_kind("waterway"):
        yield inks(look.pick("◥█◤", "\\#/"), HULL), "ship"
    if station.of_kind("beam"):
        yield inks(look.pick("┈┈××", "..xx"), RED), "beam whole, broken"
    for spec in station.of_kind("sounder")[:1]:
        yield indication(station, spec, "on", look), "sounding"
