"""The top line: the station, its clock and pace, and its alarms."""

from __future__ import annotations

from stations.units import show_clock
from tui.console.settings import Settings
from tui.console.widgets.lines import Line, Lines, width_of
from tui.link.link import Link
from tui.panel.appearance import BRASS, CYAN, DIM, ORANGE, RED, SURFACE, WHITE, YELLOW


class StatusLine(Lines):
    DEFAULT_CSS = "StatusLine { height: 1; }"

    def __init__(self, link: Link, settings: Settings) -> None:
        super().__init__(settings.appearance, SURFACE)
        self.link, self.settings = link, settings
        # Short words for the state of the console itself, by who put them there.
        self.badges: dict[str, str] = {}

    def lines(self, width: int, height: int) -> list[Line]:
        pen, view = self.pen, self.link.view
        if not view:
            return []
        pace = view["pace"]
        line = [pen(f" {show_clock(self.link.time_of_day())} ", WHITE, bold=True)]
        speed = f"{self.appearance.pick('×', 'x')}{pace['speed']:g} "
        line.append(pen(speed, DIM if pace["speed"] == 1 else YELLOW))
        if pace["paused"]:
            line += [pen(" PAUSED ", YELLOW, bold=True, reverse=True), pen(" ")]
        for badge in filter(
            None, ("auto" if view["working"]["auto"] else "", *self.badges.values())
        ):
            line += [pen(f" {badge} ", CYAN, reverse=True), pen(" ")]
        room, title = width - width_of(line), f" {self.link.station.title}"
        alarms = self._alarms(max(room - len(title) - 1, room * 2 // 3))
        return [[*line, pen(pen.fit(title, room - width_of(alarms)), BRASS, bold=True), *alarms]]

    def _alarms(self, room: int) -> Line:
        pen, alarms = self.pen, list(self.link.view["alarms"].values())
        if not alarms:
            return [pen(" no alarms ", DIM)]
        fresh = [alarm for alarm in alarms if not alarm["acknowledged"]]
        count = f"{len(alarms)} alarms" if alarms[1:] else "alarm"
        key = self.settings.keymap.shown("acknowledge")
        keys = pen.keys([(key, "ack")] if fresh and key else [])
        text = f" {count.upper() if fresh else count}: {(fresh or alarms)[-1]['text']}"
        text = pen.fit(text, room - width_of(keys) - 1).rstrip() + " "
        return [pen(text, RED, bold=True, reverse=True) if fresh else pen(text, ORANGE), *keys]
