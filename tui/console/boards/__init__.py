"""The boards beside the plan: the span from the side, timers, lamps and instruments."""

from __future__ import annotations

from machines.views.types import PlantView
from stations.model import Station
from tui.console.boards.arrange import Arrangement
from tui.console.cell_view import CellView
from tui.panel.appearance import Appearance


class Boards(CellView):
    def __init__(self, station: Station, appearance: Appearance) -> None:
        super().__init__(appearance)
        self.station = station
        self._view: PlantView | None = None
        self._arrangement: Arrangement | None = None

    def wanted_height(self, width: int, room: int) -> int:
        """No more than `room`, and 0 if there is nothing to show."""
        return Arrangement(self.station, self.appearance, width, room).height

    def show(self, view: PlantView) -> None:
        self._view = view
        if self._arrangement:
            self.set_cells(self._arrangement.paint(view))

    def lay_out(self) -> None:
        self._arrangement = Arrangement(self.station, self.appearance, *self.size)
        self.set_cells(self._arrangement.paint(self._view) if self._view else {}, whole=True)
