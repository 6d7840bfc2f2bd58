"""`replay --watch`. The scenario is run before the console opens, so its errors stay in view."""

from __future__ import annotations

import sys
from functools import partial
from pathlib import Path

from machines.scenarios.recording_reader import Recording
from machines.scenarios.scenario import Scenario
from machines.scenarios.timeline import Timeline
from stations.catalogue import LIBRARY
from stations.errors import printable
from tui.cli.common import give_up
from tui.cli.operate import run_console
from tui.cli.progress_bar import progress_bar
from tui.host.station_cache import held_station
from tui.review.runner import find, load

_MOST_NAMES = 40


def watch(
    name: str, since: str | None, ascii: bool, no_flash: bool, bell: bool, confined: bool
) -> None:
    first, *others = find(name)
    if others:
        names = [_name(path) for path in (first, *others)]
        listed = ", ".join(names[:_MOST_NAMES]) + (", ..." if len(names) > _MOST_NAMES else "")
        give_up(f"{name}: is {len(names)} scenarios. Name one to watch: {listed}")
    timeline = _load(load(first))
    for notice in timeline.source.notices if isinstance(timeline.source, Recording) else ():
        print(printable(notice), file=sys.stderr)
    try:
        timeline.seek(timeline.read_time(since or "0"))
    except ValueError as error:
        give_up(f"--from: {error}.")
    from tui.review.loading import timeline_screen

    screen = partial(timeline_screen, timeline=timeline, paused=since is not None)
    run_console(screen, ascii, no_flash, bell, confined)


def _name(path: Path) -> str:
    ours = path.parent.parent.parent == LIBRARY
    return f"{path.parts[-3]}/{path.stem}" if ours else str(path)


def _load(source: Scenario | Recording) -> Timeline:
    if isinstance(source, Recording) and source.held:
        name, text = source.held
        source.station = held_station(text, str(source.path), name, lambda: source.station)
    with progress_bar("Loading") as progress:
        return Timeline(source, progress)
