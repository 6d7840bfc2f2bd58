"""The ways into the console: a new shift, a running one, and the start screen."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from textual.screen import Screen

from machines.scenarios.scenario import Step
from stations import Station, list_stations, load_station
from stations.reading.document import parse_document, read_text
from tui.console.screens.console import ConsoleScreen
from tui.console.screens.hosted import HostedScreen
from tui.console.screens.start import Entry, Section, StartScreen
from tui.console.settings import Settings
from tui.host.client import station_of
from tui.host.folder import running
from tui.host.shift_settings import Terms
from tui.host.wire import Address
from tui.link.new_shift import UnrecordedLink, new_link
from tui.link.remote import RemoteLink


def console_on(settings: Settings, link: RemoteLink | UnrecordedLink) -> Screen[None]:
    if isinstance(link, RemoteLink):
        return HostedScreen(link, settings)
    screen = ConsoleScreen(link, settings)
    screen.status.badges["recording"] = "not recorded"
    screen.call_later(screen.say, f"This shift ends with its console. {link.why}.", bad=True)
    return screen


def new_shift(
    settings: Settings,
    station: Station,
    seed: int = 0,
    traffic: bool = True,
    steps: Sequence[Step] = (),
    paused: bool = False,
) -> Screen[None]:
    """It carries on from the end of `steps`."""
    return console_on(settings, new_link(station, Terms(paused=paused), None, seed, traffic, steps))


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
    from tui.training.exercise_flow import training_section

    shifts = Section("Take a shift", partial(_stations, settings))
    return StartScreen(settings, [_running(settings), shifts, training_section(settings)])


def _running(
    settings: Settings, role: str | None = None, person: str | None = None, confined: bool = False
) -> Section:
    def opens(name: str) -> Screen[None]:
        address = Address.of(name)
        station = station_of(address, role=role, name=person)
        return attached(settings, station, address, role, person, confined)

    def entries() -> list[Entry]:
        about = "It has gone on without this console. Open it to see the plant and its log."
        return [
            Entry(each.station(), each.name, about, partial(opens, each.name)) for each in running()
        ]

    return Section("Running shifts", entries)


def _stations(settings: Settings) -> list[Entry]:
    from machines.training.lesson import course

    def opens(name: str) -> Screen[None]:
        return new_shift(settings, load_station(name))

    # The beginner's station is the one at which the course begins.
    beginners = [lesson.station for lesson in course()[:1]]
    listed = sorted(
        list_stations(),
        key=lambda each: (each["name"] not in beginners, _difficulty(Path(each["path"]))),
    )
    return [
        Entry(each["name"], each["title"], each["about"], partial(opens, each["name"]))
        for each in listed
    ]


def _difficulty(path: Path) -> tuple[bool, int]:
    """The simplest first; and last the plants that work themselves, with little to do."""
    text = read_text(path)
    style = (panel := parse_document(text, str(path)).get("panel")) and panel.get("style")
    return style is not None and style.text == "automatic", len(text)
