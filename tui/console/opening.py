"""The ways into the console: a new shift, and the start screen."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from textual.screen import Screen

from machines import Shift
from machines.shift.scenario import Step
from stations import Station, list_stations, load_station
from stations.errors import Place
from tui.console.screens.console import ConsoleScreen
from tui.console.screens.start import Entry, Section, StartScreen
from tui.console.settings import Settings
from tui.link.local import LocalLink
from tui.link.pacer import Pacer


def new_shift(
    settings: Settings,
    station: Station,
    seed: int = 0,
    traffic: bool = True,
    steps: Sequence[Step] = (),
    paused: bool = False,
) -> Screen[None]:
    past = [Step("traffic on", Place(""))] if traffic else []
    pacer = Pacer(Shift(station, seed), past=[*steps, *past])
    pacer.paused = paused
    return ConsoleScreen(LocalLink(pacer), settings)


def start_screen(settings: Settings) -> Screen[None]:
    return StartScreen(settings, [Section("Take a shift", partial(_stations, settings))])


def _stations(settings: Settings) -> list[Entry]:
    def opens(name: str) -> Screen[None]:
        return new_shift(settings, load_station(name))

    return [
        Entry(each["name"], each["title"], each["about"], partial(opens, each["name"]))
        for each in list_stations()
    ]
