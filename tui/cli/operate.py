"""`leverframe operate`, and `leverframe` alone. Textual is imported only once it is needed."""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from stations import load_station
from tui.cli.common import Seed, StationName, give_up

if TYPE_CHECKING:
    from textual.screen import Screen

    from tui.console.settings import Settings

Ascii = Annotated[bool, typer.Option("--ascii", help="Draw with 7-bit characters.")]
NoFlash = Annotated[bool, typer.Option("--no-flash", help="Keep lamps steady, for a slow link.")]
Bell = Annotated[bool, typer.Option("--bell", help="Ring the terminal bell for alarms and sirens.")]
NoTraffic = Annotated[bool, typer.Option("--no-traffic", help="Start with the timetable off.")]


def _collect_seldom() -> None:
    """Nearly all that is made while starting is kept, so looking for garbage then is waste."""
    gc.set_threshold(100_000)


def run_console(
    first: Callable[[Settings], Screen[None]], ascii: bool, no_flash: bool, bell: bool
) -> None:
    """Open the console on the screen that `first` makes."""
    from tui.console.app import Leverframe
    from tui.console.keymap import load_keymap
    from tui.console.settings import Settings
    from tui.panel.look import Look

    settings = Settings(Look.detect(ascii, not no_flash), load_keymap(), bell)
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        give_up(
            "The console needs a terminal. Over SSH use 'ssh -t'; in a script, 'leverframe pipe'."
        )
    app = Leverframe(settings, partial(first, settings))
    # With no use for the mouse, the terminal keeps it for selecting text.
    app.run(mouse=False)
    if app.return_code:
        raise typer.Exit(app.return_code)


def pick(ascii: bool, no_flash: bool = False, bell: bool = False) -> None:
    _collect_seldom()
    from tui.console.opening import start_screen

    run_console(start_screen, ascii, no_flash, bell)


def operate(
    context: typer.Context,
    station: StationName,
    ascii: Ascii = False,
    no_flash: NoFlash = False,
    bell: Bell = False,
    no_traffic: NoTraffic = False,
    seed: Seed = 0,
) -> None:
    """Open the console on a new shift."""
    _collect_seldom()
    loaded = load_station(station)
    from tui.console.opening import new_shift

    first = partial(new_shift, station=loaded, seed=seed, traffic=not no_traffic)
    run_console(first, ascii or bool(context.find_root().params.get("ascii")), no_flash, bell)
