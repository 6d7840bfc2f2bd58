"""`replay --watch`. The scenario is run before the console opens, so its errors stay in view."""

from __future__ import annotations

import sys
from functools import partial

from machines.shift.review.timeline import Timeline
from machines.shift.scenario import Scenario, find_scenarios, load_scenario
from tui.cli.common import give_up
from tui.cli.operate import run_console

_BAR = 30


def watch(name: str, since: str | None, ascii: bool, no_flash: bool, bell: bool) -> None:
    first, *others = find_scenarios(name)
    if others:
        give_up(f"{name}: is {len(others) + 1} scenarios. Name one to watch, such as {first}.")
    timeline = _load(load_scenario(first))
    try:
        timeline.seek(timeline.read_time(since or "0"))
    except ValueError as error:
        give_up(f"--from: {error}.")
    from tui.review.opening import timeline_screen

    screen = partial(timeline_screen, timeline=timeline, paused=since is not None)
    run_console(screen, ascii, no_flash, bell)


def _load(scenario: Scenario) -> Timeline:
    if not sys.stderr.isatty():
        return Timeline(scenario)
    try:
        return Timeline(scenario, lambda part: _show(_bar(part)))
    finally:
        _show(" " * len(_bar(0)))


def _bar(part: float) -> str:
    return f"Loading [{'#' * round(part * _BAR):.<{_BAR}}] {part:4.0%}"


def _show(line: str) -> None:
    print(f"\r{line}\r", end="", file=sys.stderr, flush=True)
