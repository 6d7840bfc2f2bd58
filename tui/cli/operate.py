"""`leverframe operate`, and `leverframe` alone. Textual is imported only once it is needed."""

from __future__ import annotations

import gc
import os
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from tui.cli.common import (
    Ascii,
    Bell,
    NewName,
    NoFlash,
    Seed,
    StationName,
    Unattended,
    give_up,
    looks,
)
from tui.cli.display_options import NO_MOUSE, theme_name
from tui.host.station_cache import open_station

if TYPE_CHECKING:
    from textual.screen import Screen

    from tui.console.settings import Settings

NoTraffic = Annotated[bool, typer.Option("--no-traffic", help="Start with the timetable off.")]


def _collect_seldom() -> None:
    """Nearly all that is made while starting is kept, so looking for garbage then is waste."""
    gc.set_threshold(1_000_000)


def _collect_as_usual() -> None:
    gc.freeze()  # What is here stays for good, and a visit to it would hold up a key.
    gc.set_threshold(2_000)


def require_terminal() -> None:
    if not all(os.isatty(stream) for stream in (0, 1, 2)):
        give_up(
            "The console needs a terminal. Over SSH use 'ssh -t'; in a script, 'leverframe pipe'."
        )


def run_console(
    first: Callable[[Settings], Screen[None]],
    ascii: bool,
    no_flash: bool,
    bell: bool,
    confined: bool = False,
) -> None:
    """Open the console on the screen that `first` makes."""
    _collect_seldom()
    from tui.console.app import Leverframe
    from tui.console.keymap import load_keymap
    from tui.console.settings import Settings
    from tui.panel.appearance import Appearance
    from tui.panel.palettes import PALETTES

    appearance = Appearance.detect(ascii, not no_flash, PALETTES[theme_name()])
    settings = Settings(appearance, load_keymap(), bell, mouse=not os.environ.get(NO_MOUSE))
    settings.confined = confined
    require_terminal()

    def opened() -> Screen[None]:
        app.call_after_refresh(_collect_as_usual)
        return first(settings)

    app = Leverframe(settings, opened)
    app.run(mouse=settings.mouse)
    if not os.isatty(1):  # It has vanished, and anything more would be an error.
        os._exit(app.return_code or 0)
    for report in settings.reports:
        print("\n".join(map(appearance.text, report.split("\n"))))
    for name in sorted(settings.left_running):
        print(f"Shift {name} is still running: leverframe attach {name}")
    if app.return_code:
        raise typer.Exit(app.return_code)


def pick(ascii: bool, no_flash: bool, bell: bool) -> None:
    _collect_seldom()
    from tui.cli.console_app import start_screen

    run_console(start_screen, ascii, no_flash, bell)


def operate(
    context: typer.Context,
    station: StationName,
    ascii: Ascii = False,
    no_flash: NoFlash = False,
    bell: Bell = False,
    no_traffic: NoTraffic = False,
    seed: Seed = 0,
    name: NewName = None,
    pause_unattended: Unattended = False,
) -> None:
    """Open the console on a new shift."""
    _collect_seldom()
    from tui.console.keymap import load_keymap
    from tui.host.shift_settings import ShiftSettings
    from tui.link.new_shift import new_link

    loaded = open_station(station)
    # No host is started for a console that cannot open.
    load_keymap()
    theme_name()
    require_terminal()
    gc.freeze()  # The host then shares these pages, as its collector never writes on them.
    # The host starts while Textual loads.
    settings = ShiftSettings(pause_unattended=pause_unattended)
    link = new_link(loaded, settings, name, seed, not no_traffic, fork=True)
    from tui.console.screens.new_shift import console_on

    run_console(partial(console_on, link=link), *looks(context, ascii, no_flash, bell))
