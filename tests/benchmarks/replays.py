"""Replaying: a short scenario, Malmö's day, and seeking within that day."""

import gc
import time
from functools import partial
from pathlib import Path
from random import Random
from unittest.mock import patch

from machines.logic.network import Network
from machines.scenarios.replay import replay
from machines.scenarios.scenario import load_scenario
from machines.scenarios.timeline import Timeline
from tests.benchmarks.figure import Figure, medians
from tests.benchmarks.processes import run
from tests.benchmarks.terminal import WIDE, bare_start, terminal
from tests.benchmarks.triggers import bare_trigger
from tests.support.command import LEVERFRAME

DAY = Path(__file__).with_name("malmo-day.yaml")
SEEKS = 60


def short_replay():
    ours, bare = medians(15, partial(run, "replay", "falsterbo/04-clearing-a-signal"), bare_start)
    yield Figure("Replay of a short scenario", ours, "s", bare, "bare app's start", times=1)


def _transitions_in_the_day():
    count, moved = 0, Network.moved

    def counted(*arguments):
        nonlocal count
        count += 1
        moved(*arguments)

    with patch.object(Network, "moved", counted):
        assert replay(DAY).passed
    return count


def day():
    count = _transitions_in_the_day()
    ours, trigger = medians(3, partial(run, "replay", DAY), bare_trigger)
    bare = f"its {count:,} transitions as bare triggers"
    yield Figure("Replay of Malmö's 24-hour day", ours, "s", count * trigger, bare, times=5)


def seek():
    start = time.perf_counter()
    timeline = Timeline(load_scenario(DAY))
    loading, random, times = time.perf_counter() - start, Random(0), []
    assert timeline.failure is None
    gc.freeze()  # As the replay screen does once it has loaded.
    for _ in range(SEEKS):
        moment = timeline.at(random.randrange(timeline.end.time))
        start = time.perf_counter()
        timeline.seek(moment)
        times.append(time.perf_counter() - start)
    gc.unfreeze()
    work = f"Seek in Malmö's day, slowest of {SEEKS}"
    yield Figure(work, 1000 * max(times), "ms", 1000 * loading, "loading it", limit=200)


def _open(recording):
    with terminal(LEVERFRAME, "replay", recording, "--watch", size=WIDE) as term:
        return term.until("train shed", "24h", "? help", quiet=0.2)


def open_recording():
    run("shift", "start", "malmo", "--name", "day")
    for command in ("auto on", "wait 24h"):
        run("shift", "send", "day", command)
    run("shift", "stop", "day")
    ours, bare = medians(15, partial(_open, "day"), partial(bare_start, WIDE))
    yield Figure("Open a recording of Malmö's day", ours, "s", bare, "bare app's start", limit=1)
