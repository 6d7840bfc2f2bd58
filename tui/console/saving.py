"""Save a shift as a scenario that tests it."""

from __future__ import annotations

import asyncio
import json
import os
import re
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from platformdirs import user_data_path

from machines.scenarios.export import with_expectations
from machines.scenarios.moments import Progress
from machines.scenarios.scenario import Scenario
from machines.scenarios.scenario_text import scenario_text
from stations.catalogue import library_paths
from stations.errors import InputError
from stations.model import Station
from stations.reading.document import read_text
from stations.units import show_clock
from tui.files import write_whole

if TYPE_CHECKING:
    from tui.console.screens.shift_screen import ShiftScreen

_WORKER = "save"


async def offer_to_save(screen: ShiftScreen, scenario: Scenario) -> None:
    """The console goes on meanwhile, since a long shift takes a while to run again."""
    if any(worker.name == _WORKER and worker.is_running for worker in screen.workers):
        screen.say("The shift is still being saved.")
    else:
        screen.run_worker(_save_and_say(screen, scenario), name=_WORKER)


async def _save_and_say(screen: ShiftScreen, scenario: Scenario) -> None:
    parts, clock = [0.0], show_clock(screen.link.view["clock"]["time-of-day"])
    screen.say("Saving...")
    ticking = screen.set_interval(0.5, lambda: screen.say(f"Saving... {parts[-1]:.0%}"))
    try:
        path = await asyncio.to_thread(save, scenario, screen.station, clock, parts.append)
    except OSError as error:
        screen.say(f"Not saved. {error.filename}: {error.strerror}.", bad=True)
    except InputError as error:
        screen.say(f"Not saved. {error.problems[0]}", bad=True)
    else:
        screen.say(f"Saved as {path}, which 'leverframe replay' runs as a test.")
    finally:
        ticking.stop()


def save(
    scenario: Scenario, station: Station, clock: str, progress: Progress = lambda part: None
) -> Path:
    """Under a fresh name: in the present folder, or failing that among the user's data.

    `station` is the one that was opened, which knows its file; a recording's does not.
    """
    steps = with_expectations(scenario, progress)
    title = f"{station.title}, until {clock}"
    stem = re.sub(r"[^\w-]+", "-", station.name)[:60].strip("-") or "shift"

    def write(folder: Path) -> Path:
        name = _name_from(folder, station)
        text = scenario_text(station, scenario.seed, steps, title, whole=not name)
        if name not in ("", station.name):
            line = f"station: {json.dumps(name, ensure_ascii=False)}"
            text = re.sub(r"(?m)^station: .*", lambda _: line, text, count=1)
        return _write_fresh(folder, f"{stem}-{clock.replace(':', '')}", text)

    try:
        return write(Path())
    except OSError:
        folder = user_data_path("leverframe") / "scenarios"
        folder.mkdir(parents=True, exist_ok=True)
        return write(folder)


def _name_from(folder: Path, station: Station) -> str:
    """A test names its station, so that it fails when that is changed. "" if no file has it."""
    if (own := library_paths().get(station.name)) and _holds(own, station):
        return station.name
    if _holds(path := Path(station.path), station):
        return os.path.join(os.curdir, os.path.relpath(path.resolve(), folder.resolve()))
    return ""


def _holds(path: Path, station: Station) -> bool:
    try:
        return path.is_file() and read_text(path).rstrip() == station.source.rstrip()
    except (InputError, OSError):
        return False


def _write_fresh(folder: Path, stem: str, text: str) -> Path:
    numbers = count(2)
    path = folder / f"{stem}.yaml"
    while True:
        try:
            write_whole(path, text, overwrite=False)
        except FileExistsError:
            if not os.path.lexists(path):
                raise
            path = folder / f"{stem}-{next(numbers)}.yaml"
        else:
            return path
