"""`leverframe plan`."""

import io
import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from machines import Shift
from machines.views.plant import plant_view
from stations import load_station
from tui.cli.common import Ascii, StationName, looks, spare
from tui.cli.display_options import UNICODE
from tui.files import write_whole
from tui.panel.appearance import Appearance
from tui.panel.cells import as_text
from tui.panel.layout import least_size
from tui.panel.painter import Painter, picture
from tui.panel.svg import to_svg

_PICTURE_WIDTH = 110


def plan(
    context: typer.Context,
    station: StationName,
    ascii: Ascii = False,
    svg: Annotated[
        Path | None, typer.Option("--svg", metavar="FILE", help="Write it as a picture instead.")
    ] = None,
) -> None:
    """Print the track plan."""
    found, ascii = load_station(station), looks(context, ascii)[0]
    view, console = plant_view(Shift(found)), Console()
    if svg:
        spare(found.path, svg, "--svg")
        painter = Painter(
            found, Appearance(ascii), _PICTURE_WIDTH, least_size(found.drawing, 1)[1] + 2
        )
        write_whole(svg, to_svg(picture(painter, view), Appearance().text(found.title)))
        return
    forced = not ascii and bool(os.environ.get(UNICODE))
    if forced and isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    narrow = not forced and "utf" not in (sys.stdout.encoding or "").lower()
    appearance = Appearance.detect(ascii or narrow)
    appearance = replace(appearance, colour=appearance.colour and console.is_terminal)
    rows = picture(Painter(found, appearance, console.width, 0), view)
    # A plan too wide for the terminal would wrap into nonsense, so it comes in sheets.
    width = console.width if console.is_terminal else len(rows[0])
    for left in range(0, len(rows[0]), width):
        if left:
            console.print()
        for row in rows:
            text = as_text(row[left : left + width], appearance)
            if not appearance.colour:
                text.rstrip()
            console.print(text, soft_wrap=True)
