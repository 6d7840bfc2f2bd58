"""The ways into the console: a new shift, and the start screen."""

from __future__ import annotations

from functools import partial

from textual.screen import Screen

from machines import Shift
from stations import Station, list_stations, load_station
from tui.console.screens.console import ConsoleScreen
from tui.console.screens.start import Entry, Section, StartScreen
from tui.console.settings import Settings
from tui.link.local import LocalLink
from tui.link.pacer import Pacer


def new_shift(
    settings: Settings, station: Station, seed: int = 0, traffic: bool = True
) -> Screen[None]:
    shift = Shift(station, seed)
    if traffic:
        shift.execute("traffic on")
    return ConsoleScreen(LocalLink(Pacer(shift)), settings)


def start_screen(settings: Settings) -> Screen[None]:
    return StartScreen(settings, [Section("Take a shift", partial(_stations, settings))])


def _stations(settings: Settings) -> list[Entry]:
    def opens(name: str) -> Screen[None]:
        return new_shift(settings, load_station(name))

    return [
        Entry(each["name"], each["title"], each["about"], partial(opens, each["name"]))
        for each in list_stations()
    ]
