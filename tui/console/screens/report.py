"""How a shift has gone: its trains, their delays, wrong platforms and alarms."""

from __future__ import annotations

from collections.abc import Iterator

from rich.text import Text
from textual.widget import Widget
from textual.widgets import DataTable

from machines.shift.reply import Report
from stations.units import SECOND, show_duration
from tui.console.screens.keyed import KeyedScreen
from tui.console.settings import Settings
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.textual_widgets import Heading, offer_key, unfocused


def report_rows(report: Report) -> list[tuple[str, str]]:
    def delay(seconds: float) -> str:
        return show_duration(round(seconds) * SECOND)

    return [
        ("Trains due", str(report["due"])),
        ("  finished", str(report["finished"])),
        ("  still here", str(report["present"])),
        ("  cancelled", str(report["cancelled"])),
        ("Mean delay", delay(report["mean_delay"])),
        *((f"  {each['train']}", f"{delay(each['delay'])} late") for each in report["late"]),
        ("Wrong platform", str(report["wrong_track"])),
        *((f"  {train}", "") for train in report["misrouted"]),
        ("Alarms", str(report["alarms"])),
        ("Emergency releases", str(report["emergency_releases"])),
        ("Accidents", str(report["accidents"])),
    ]


def report_text(title: str, report: Report) -> str:
    rows = report_rows(report)
    width = max(len(name) for name, _ in rows)
    return "\n".join([title, *(f"  {name:{width}}  {value}".rstrip() for name, value in rows)])


class ReportScreen(KeyedScreen):
    DEFAULT_CSS = "ReportScreen DataTable { margin: 1 2; background: $background; }"

    def __init__(self, title: str, report: Report, settings: Settings) -> None:
        super().__init__()
        self._title, self._report, self.settings = title, report, settings
        self.table = unfocused(DataTable[Text](show_header=False, cursor_type="none"))

    def compose(self) -> Iterator[Widget]:
        appearance = self.settings.appearance
        yield from (Heading(appearance).show("Report", self._title), self.table)
        yield KeyFooter(appearance, [("Enter", "go on", 0)])

    def on_mount(self) -> None:
        self.table.add_columns("", "")
        for row in report_rows(self._report):
            style = "" if row[0].startswith(" ") else "bold"
            self.table.add_row(*(Text(self.settings.appearance.text(c), style) for c in row))

    async def take(self, key: str) -> None:
        if key in ("enter", "q", "escape", "ctrl+c"):
            self.dismiss()
        else:
            await offer_key(self.table, key)
