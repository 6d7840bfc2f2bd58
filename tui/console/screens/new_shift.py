"""Opens the console on a new shift."""

from __future__ import annotations

from typing import TYPE_CHECKING

from textual.screen import Screen

from stations import Station
from tui.console.screens.console import ConsoleScreen
from tui.console.screens.hosted import HostedScreen
from tui.console.settings import Settings
from tui.host.shift_settings import ShiftSettings
from tui.link.new_shift import new_link
from tui.link.remote import RemoteLink

if TYPE_CHECKING:
    from tui.link.local import UnrecordedLink


def console_on(settings: Settings, link: RemoteLink | UnrecordedLink) -> Screen[None]:
    if isinstance(link, RemoteLink):
        return HostedScreen(link, settings)
    screen = ConsoleScreen(link, settings)
    screen.status.badges["recording"] = "not recorded"
    screen.call_later(screen.say, f"This shift ends with its console. {link.why}.", bad=True)
    return screen


def new_shift(settings: Settings, station: Station) -> Screen[None]:
    return console_on(settings, new_link(station, ShiftSettings()))
