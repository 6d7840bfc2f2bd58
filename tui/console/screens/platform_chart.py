"""Which train is to be in which platform over the coming hours, and where two of them clash."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from textual.widget import Widget

from machines.views.types import StayAnswer
from stations.units import HOUR, MINUTE, show_clock
from tui.console.screens.keyed import KeyedScreen
from tui.console.settings import Settings
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.lines import Line, Lines
from tui.link.link import Link, Unanswered
from tui.panel.appearance import BACKGROUND, BORDER, BRASS, DIM, RED, TRAIN, Appearance
from tui.panel.cells import Glyph, glyphs, letters, segments
from tui.panel.describers import describers_in

_REFRESH = 1.0  # seconds
_SCALES = (MINUTE // 2, MINUTE, 2 * MINUTE, 3 * MINUTE)  # for one column
_TICK = 10  # columns between the times along the top
_MOST_CLASHES = 4


class PlatformChart(Lines):
    DEFAULT_CSS = "PlatformChart { height: 1fr; }"

    def __init__(self, link: Link, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.link, self.start = link, link.station.options.start
        self.stays: Sequence[StayAnswer] = ()
        self.scale, self.top = 1, 0

    def _clock(self, time: int) -> str:
        return show_clock(self.start + time)[:5]

    def _tracks(self, until: int, names: Mapping[str, str]) -> dict[str, list[list[StayAnswer]]]:
        """In the order of the plan. Stays whose bars or names would overlap have a row each."""

        def ends(stay: StayAnswer) -> int:
            named = (len(names[stay["train"]]) + 1) * _SCALES[self.scale]
            return max(stay["end"], stay["start"] + named)

        berths = sorted(self.link.station.drawing.sheet.berths, key=lambda each: each.cell[::-1])
        tracks: dict[str, list[list[StayAnswer]]] = {each.text: [[]] for each in berths}
        shown = (stay for stay in self.stays if stay["start"] < until)
        for stay in sorted(shown, key=lambda stay: stay["start"]):
            rows = tracks.setdefault(stay["track"], [[]])
            row = next((r for r in rows if not r or ends(r[-1]) <= stay["start"]), None)
            if row is None:
                rows.append(row := [])
            row.append(stay)
        return tracks

    def _clashes(self) -> Iterator[str]:
        clashing = sorted((s for s in self.stays if s["clash"]), key=lambda stay: stay["start"])
        for index, stay in enumerate(clashing):
            for other in clashing[:index]:
                if other["track"] == stay["track"] and stay["start"] < other["end"]:
                    yield (
                        f"{self._clock(stay['start'])} {stay['train']} wants {stay['track']}, "
                        f"which {other['train']} has until {self._clock(other['end'])}."
                    )

    def _bars(
        self, stays: list[StayAnswer], names: Mapping[str, str], first: int, columns: int
    ) -> list[Glyph]:
        pick, step = self.appearance.pick, _SCALES[self.scale]
        ticks = ((self.start + first) // step + x for x in range(columns))
        row = [Glyph(" " if tick % _TICK else pick("·", "."), BORDER) for tick in ticks]
        for stay in stays:
            left = max((stay["start"] - first) // step, 0)
            right = min(max(-((first - stay["end"]) // step), left + 1), columns)
            fg, fill = (RED, "!") if stay["clash"] else (TRAIN, " ")
            name = letters(names[stay["train"]], self.appearance)
            if left < columns:
                # A name that is longer than its bar runs on beyond it.
                row[left : left + len(name)] = glyphs(name, fg, bold=True)
                bar = name.ljust(right - left, fill)[: right - left]
                row[left:right] = glyphs(bar, fg, bold=True, reverse=True)
        return [glyph._replace(bg=BACKGROUND) for glyph in row[:columns]]

    def lines(self, width: int, height: int) -> list[Line]:
        pen, step, now = self.pen, _SCALES[self.scale], self.link.view["clock"]["now"]
        names = describers_in(self.link.view, (stay["train"] for stay in self.stays))
        tracks = self._tracks(now + width * step, names)
        margin = min(max(map(len, tracks), default=0), 12) + 2
        first, columns = now - (self.start + now) % step, max(width - margin, 0)
        lead = -((self.start + first) // step) % _TICK
        times = (self._clock(first + x * step) for x in range(lead, columns - 4, _TICK))
        axis = " " * (margin + lead) + "".join(time.ljust(_TICK) for time in times)
        rows = [
            [
                pen(f" {pen.fit('' if index else id, margin - 1)}", BRASS, bold=True),
                *segments(self._bars(stays, names, first, columns), self.appearance),
            ]
            for id, lanes in tracks.items()
            for index, stays in enumerate(lanes)
        ] or [[pen(" This station has no platforms.", DIM)]]
        clashes = list(self._clashes())
        told = [[pen(f" ! {text}", RED)] for text in clashes[:_MOST_CLASHES]]
        page = max(height - 3 - len(told), 1)
        self.top = max(min(self.top, len(rows) - page), 0)
        count = f"{len(clashes) or 'no'} clash{'' if len(clashes) == 1 else 'es'}"
        until = self._clock(first + min(columns * step, 3 * HOUR))
        heading = pen.rule(width, "Platforms", f"{self._clock(now)} to {until}", count)
        below = len(rows) - self.top - page
        more = [pen(f" {below} more below", DIM)] if below > 0 else []
        return [heading, [pen(axis, DIM)], *rows[self.top : self.top + page], more, *told]


class PlatformScreen(KeyedScreen):
    """The shift goes on beneath it."""

    def __init__(self, link: Link, settings: Settings, stays: Sequence[StayAnswer]) -> None:
        super().__init__()
        self.link, self.settings = link, settings
        self.chart = PlatformChart(link, settings.appearance)
        self.chart.stays = stays

    def compose(self) -> Iterator[Widget]:
        keys = [("+ -", "closer, further", 1), ("Up Down", "scroll", 2), ("q", "back", 0)]
        yield from (self.chart, KeyFooter(self.settings.appearance, keys))

    def on_mount(self) -> None:
        self.set_interval(_REFRESH, self._ask_again)

    async def _ask_again(self) -> None:
        try:
            self.chart.stays = await self.link.ask("platforms")
        except (Unanswered, OSError):
            if self.is_active:  # The console beneath says what has become of the shift.
                self.dismiss()
        self.chart.redraw()

    async def take(self, key: str) -> None:
        chart = self.chart
        if key in ("q", "escape") or self.settings.keymap.action(key) in ("platforms", "quit"):
            self.dismiss()
        zoom = {"+": -1, "=": -1, "-": 1}.get(key, 0)
        chart.scale = min(max(chart.scale + zoom, 0), len(_SCALES) - 1)
        chart.top += {"up": -1, "k": -1, "down": 1, "j": 1}.get(key, 0)
        chart.redraw()
