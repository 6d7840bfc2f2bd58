"""What the marks on a station's plan mean."""

from __future__ import annotations

from rich.text import Text

from stations.model import Station
from tui.panel.look import Look


def legend(station: Station, look: Look) -> list[Text]:
    return [Text("---  track")]
