"""The track plan as a widget."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from rich.segment import Segment
from textual.strip import Strip
from textual.widget import Widget

from stations.model import Station
from tui.panel.look import Look


class PlanView(Widget):
    def __init__(self, station: Station, look: Look, id: str | None = None) -> None:
        super().__init__(id=id)
        self.rows = look.text(station.options["drawing"].text.replace("\n", "`")).split("`")
        self.overview = False

    def show(self, view: dict[str, dict[str, Any]]) -> None: ...
    def mark(self, ids: Iterable[str]) -> None: ...
    def blame(self, ids: Iterable[str]) -> None: ...
    def preview(self, route_ids: Iterable[str]) -> None: ...
    def pan(self, dx: int, dy: int) -> None: ...
    def set_flash(self, on: bool) -> None: ...

    def jump_to(self, id: str) -> bool:
        return False

    def wanted_height(self, width: int) -> int:
        return len(self.rows)

    def render_line(self, y: int) -> Strip:
        return Strip([Segment(self.rows[y] if y < len(self.rows) else "")])
