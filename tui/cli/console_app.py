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
from tui.host.shift_settings import OPERATOR
from tui.host.station_cache import open_station
from tui.host.wire import Address
from tui.link.remote import RemoteLink


def attached(
    settings: Settings,
    station: Station,
    address: Address,
    role: str | None = None,
    person: str | None = None,
) -> Screen[None]:
    link = RemoteLink(station, address, role, person, confined=settings.confined)
    return HostedScreen(link, settings)


def running_shifts(settings: Settings, role: str | None, person: str | None) -> Screen[None]:
    return StartScreen(settings, [_running(settings, role, person)])


def start_screen(settings: Settings) -> Screen[None]:
    # Not at the top, so that `attach` starts without it.
    from tui.training.exercise_flow import training_section, waiting_sections

    shifts = MenuSection("Take a shift", partial(_stations, settings))
    sections = [_running(settings), *waiting_sections(settings), shifts, training_section(settings)]
    return StartScreen(settings, sections)


def trainee_s_screen(settings: Settings, trainee: str) -> Screen[None]:
    from tui.training.classroom import Classroom
    from tui.training.exercise_flow import training_section, waiting_sections

    def shared() -> list[MenuEntry]:
        name, about = Classroom.read().shift, "Work one plant together with the rest of the class."
        opens = partial(_attach, settings, name, OPERATOR, trainee)
        found = (each for each in running() if each.name == name)
        return [MenuEntry(each.station(), f"Join as {trainee}", about, opens) for each in found]

    shift = MenuSection("The class's shift", shared, comes_and_goes=True)
    learn = training_section(settings, trainee)._replace(title=f"Learn, {trainee}")
    return StartScreen(settings, [*waiting_sections(settings, trainee), shift, learn])


def _attach(settings: Settings, name: str, role: str | None, person: str | None) -> Screen[None]:
    address = Address.of(name)
    station = station_of(address, role, person, settings.confined)
    return attached(settings, station, address, role, person)


def _running(settings: Settings, role: str | None = None, person: str | None = None) -> MenuSection:
    def entries() -> list[MenuEntry]:
        about = "It has gone on without this console. Open it to see the plant and its log."
        return [
            MenuEntry(
                each.station(),
                each.name,
                about,
                partial(_attach, settings, each.name, role, person),
            )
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
