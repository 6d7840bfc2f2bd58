"""The boards beside the plan."""

from __future__ import annotations

from typing import Any

from textual.widget import Widget

from stations.model import Station
from tui.panel.look import Look


class Boards(Widget):
    def __init__(self, station: Station, look: Look, id: str | None = None) -> None:
        super().__init__(id=id)

    def show(self, view: dict[str, dict[str, Any]]) -> None: ...
    def set_flash(self, on: bool) -> None: ...

    def wanted_height(self, width: int) -> int:
        return 0
