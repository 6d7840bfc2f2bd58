"""Help: the station's story, the legend of its plan, the keys and the commands."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest

from rich.segment import Segment
from textual.widget import Widget

from machines.views.completion import SUMMARIES
from stations.model import Station
from tui.console.actions import Action
from tui.console.handles import Handles
from tui.console.keymap import show_key
from tui.console.screens.keyed import KeyedScreen
from tui.console.settings import Settings
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.lines import Line, Lines, width_of, wrap
from tui.panel.appearance import BRASS, WHITE
from tui.panel.legend import legend

_COLUMN = 78
_PAGES = ("Keys", "Legend", "Commands")


class HelpText(Lines):
    """One page at a time, or side by side where there is room."""

    DEFAULT_CSS = "HelpText { height: 1fr; }"

    def __init__(
        self, station: Station, settings: Settings, actions: Sequence[Action], handles: Handles
    ) -> None:
        super().__init__(settings.appearance)
        self.station, self.keymap = station, settings.keymap
        self.actions, self.handles = actions, handles
        self.page = self.top = 0

    def _prose(self, text: str, width: int) -> list[Line]:
        return [[self.pen(f" {row}")] for row in wrap(self.appearance.text(text), width - 2)]

    def _entry(self, name: str, words: str, width: int) -> list[Line]:
        pen, rows = self.pen, wrap(words, width - 20)
        names = zip_longest([name], rows, fillvalue="")
        return [[pen(f"  {pen.fit(key, 16)} ", BRASS, bold=True), pen(row)] for key, row in names]

    def _keys(self, width: int) -> list[Line]:
        lines = self._prose(self.station.options.about or self.station.title, width)
        lines += self._prose("The lines above the footer say what is going on.", width)
        for group, actions in groupby(self.actions, lambda action: action.group):
            lines += [[], [self.pen(f" {group}", WHITE, bold=True)]]
            if group == "Levers" and self.handles.by_number:
                lines += self._entry("0-9", "Select a lever by typing its number", width)
            elif group == "Levers":
                keys = "".join(handle.key for handle in self.handles)
                lines += self._entry(keys, "Throw the lever that bears this key", width)
            for action in actions:
                keys = " ".join(map(show_key, self.keymap.keys[action.name]))
                lines += self._entry(keys, action.help, width)
        return lines

    def _legend(self, width: int) -> list[Line]:
        console, background, lines = self.app.console, self.pen("").style, []
        for text in legend(self.station, self.appearance):
            for row in text.wrap(console, max(width - 2, 1)):
                lines.append([self.pen(" "), *Segment.apply_style(row.render(console), background)])
        return lines

    def _commands(self, width: int) -> list[Line]:
        lines = self._prose(f"Press {self.keymap.shown('command')} and type. Tab completes.", width)
        lines += [[], *self._entry("ID ACTION", "work one device, as in '1 reverse'", width)]
        return lines + [row for each in SUMMARIES.items() for row in self._entry(*each, width)]

    def lines(self, width: int, height: int) -> list[Line]:
        count = min(max(width // _COLUMN, 1), 2)
        each, columns = width // count, []
        for page in ((self.page + offset) % len(_PAGES) for offset in range(count)):
            body = (self._keys, self._legend, self._commands)[page](each)
            columns.append((page, body))
        self.top = max(min(self.top, max(len(body) for _, body in columns) - height + 1), 0)
        lines: list[Line] = [[] for _ in range(height)]
        for page, body in columns:
            more = len(body) - self.top - height + 1
            heading = self.pen.rule(
                each, _PAGES[page], note=f"{more} more below" if more > 0 else ""
            )
            for line, row in zip_longest(
                lines, [heading, *body[self.top :]][:height], fillvalue=Line()
            ):
                line += [*row, self.pen(" " * (each - width_of(row)))]
        return lines


class HelpScreen(KeyedScreen):
    def __init__(
        self, station: Station, settings: Settings, actions: Sequence[Action], handles: Handles
    ) -> None:
        super().__init__()
        self.settings, self.text = settings, HelpText(station, settings, actions, handles)

    def compose(self) -> Iterator[Widget]:
        keys = [("Tab", "keys, legend, commands", 1), ("Up Down Space", "scroll", 2)]
        yield from (self.text, KeyFooter(self.settings.appearance, [*keys, ("q", "back", 0)]))

    async def take(self, key: str) -> None:
        text, page = self.text, max(self.size.height - 3, 1)
        rows = {"up": -1, "k": -1, "down": 1, "j": 1, "pageup": -page, "pagedown": page}
        turns = {"tab": 1, "right": 1, "l": 1, "shift+tab": -1, "left": -1, "h": -1}
        if key in turns:
            text.page, text.top = text.page + turns[key], 0
        elif key in rows or key == "space":
            text.top += rows.get(key, page)
        elif key in ("q", "escape", "enter") or self.settings.keymap.action(key) in (
            "help",
            "quit",
        ):
            self.dismiss()
        text.redraw()
