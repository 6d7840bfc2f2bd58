"""Builds the start screen, and the screens that it opens."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from textual.screen import Screen

from stations import Station, list_stations
from stations.reading.document import parse_document, read_text
from tui.console.screens.hosted import HostedScreen
from tui.console.screens.new_shift import new_shift
from tui.console.screens.start import MenuEntry, MenuSection, StartScreen
from tui.console.settings import Settings
from tui.host.client import station_of
from tui.host.folder import running
from tui.host.station_cache import open_station
from tui.host.wire import Address
from tui.link.remote import RemoteLink


def attached(
    settings: Settings,
    station: Station,
    address: Address,
    role: str | None = None,
    person: str | None = None,
    confined: bool = False,
) -> Screen[None]:
    return HostedScreen(RemoteLink(station, address, role, person), settings, confined)


def running_shifts(
    settings: Settings, role: str | None, person: str | None, confined: bool
) -> Screen[None]:
    return StartScreen(settings, [_running(settings, role, person, confined)])


def start_screen(settings: Settings) -> Screen[None]:
    # Not at the top, so that `attach` starts without it.
    from tui.training.exercise_flow import training_section

    shifts = MenuSection("Take a shift", partial(_stations, settings))
    return StartScreen(settings, [_running(settings), shifts, training_section(settings)])


def _running(
    settings: Settings, role: str | None = None, person: str | None = None, confined: bool = False
) -> MenuSection:
    def opens(name: str) -> Screen[None]:
        address = Address.of(name)
        station = station_of(address, role=role, name=person)
        return attached(settings, station, address, role, person, confined)

    def entries() -> list[MenuEntry]:
        about = "It has gone on without this console. Open it to see the plant and its log."
        return [
            MenuEntry(each.station(), each.name, about, partial(opens, each.name))
            for each in running()
        ]

    return MenuSection("Running shifts", entries, comes_and_goes=True)


def _stations(settings: Settings) -> list[MenuEntry]:
    from machines.training.lesson import course

    def opens(name: str) -> Screen[None]:
        return new_shift(settings, open_station(name))

    # The beginner's station is the one at which the course begins.
    beginners = [lesson.station for lesson in course()[:1]]
    listed = sorted(
        list_stations(),
        key=lambda each: (each["name"] not in beginners, _difficulty(Path(each["path"]))),
    )
    return [
        MenuEntry(each["name"], each["title"], each["about"], partial(opens, each["name"]))
        for each in listed
    ]


def _difficulty(path: Path) -> tuple[bool, int]:
    """The simplest first; and last the plants that work themselves, with little to do."""
    text = read_text(path)
    style = (panel := parse_document(text, str(path)).get("panel")) and panel.get("style")
    return style is not None and style.text == "automatic", len(text)
