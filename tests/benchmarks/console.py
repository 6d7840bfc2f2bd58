"""The console in a pseudo-terminal, on a shift that a host keeps."""

import os
from contextlib import contextmanager
from functools import partial
from unittest.mock import patch

from tests.benchmarks.figure import Figure, medians, percentile
from tests.benchmarks.liverpool_street import liverpool_street
from tests.benchmarks.processes import cpu_seconds, peak_megabytes, private_home, run
from tests.benchmarks.terminal import BARE_APP, USUAL, WIDE, bare_start, terminal
from tests.support.command import LEVERFRAME
from tui.host.folder import Folder

SHIFT = "bench"
BARE = "bare Textual app"
# Each one's title, the size of its terminal, and a word that only its plan shows.
PLANTS = {"falsterbo": ("Falsterbo", USUAL, "barrier-b"), "malmo": ("Malmö", WIDE, "train shed")}
SIGNAL_LEVERS, POINT_LEVERS = range(1, 13), range(14, 54)  # at Malmö
IDLE = 6  # seconds


@contextmanager
def console(station, *options):
    command = LEVERFRAME, "operate", station, "--name", SHIFT, *options
    # The cache outlasts the home, as a user's does: a median is of starts that find it filled.
    cache = {"XDG_CACHE_HOME": os.environ["XDG_CACHE_HOME"]}
    size = PLANTS[station][1]
    with private_home(), patch.dict(os.environ, cache), terminal(*command, size=size) as term:
        yield term


def _start(station):
    with console(station) as term:
        # The first complete frame: the host's log, the plan, the levers and the footer.
        return term.until("traffic on", PLANTS[station][2], "locked", "? help", quiet=0.2)


def first_frame():
    for station, times in (("falsterbo", 1.5), ("malmo", 2)):
        title, size, _ = PLANTS[station]
        ours, bare = medians(15, partial(_start, station), partial(bare_start, size))
        yield Figure(f"Start to first frame, {title}", ours, "s", bare, BARE, times=times)


def first_frame_imported():
    def start(path):
        command = LEVERFRAME, "operate", path, "--no-traffic"
        with terminal(*command, size=WIDE) as term:
            return term.until("no alarms", "Traffic is off", "? help", quiet=0.2)

    with private_home() as home:
        path = home / "liverpool-street.yaml"
        path.write_text(liverpool_street().source, encoding="utf-8")
        ours, bare = medians(15, partial(start, path), partial(bare_start, WIDE))
    yield Figure("Start to first frame, Liverpool Street", ours, "s", bare, BARE, times=2.5)


def _select(term, lever):
    term.type(str(lever))
    term.until(f"No. {lever}:", f"Lever {lever}")


def key_to_paint():
    """Levers are thrown and later put back, with the clock and the timetable running.

    Only `Enter` is timed, since a key that the console answers by itself is quicker.
    """
    ours, bare = [], []
    with console("malmo") as term:
        term.until("traffic on")
        for lever in 2 * (*POINT_LEVERS, *SIGNAL_LEVERS):
            _select(term, lever)
            term.type("\r")
            ours.append(term.until(f"> throw {lever} "))
        memory = peak_megabytes(term.process.pid)
    with terminal(*BARE_APP, size=WIDE) as term:
        term.until("0 keys")
        for count in range(1, len(ours) + 1):
            term.type("x")
            bare.append(term.until(f"{count} keys", quiet=0.03))
        bare_memory = peak_megabytes(term.process.pid)
    ours, bare = (1000 * percentile(times, 95) for times in (ours, bare))
    yield Figure("Key to paint, Malmö, 95th percentile", ours, "ms", bare, BARE, limit=16)
    yield Figure("Console memory, Malmö", memory, "MB", bare_memory, BARE, limit=100)


def lever_bytes():
    """The dearest of several throws. The log is full before the last, so that it scrolls."""
    with console("malmo") as term:
        term.until("traffic on")
        term.type(" ")
        term.until("PAUSED")
        costs = []
        for lever in (*SIGNAL_LEVERS[::4], *POINT_LEVERS[::4]):
            _select(term, lever)
            term.watch(0.1)
            before = term.received
            term.type("\r")
            term.until(f"> throw {lever} ", quiet=0.15)
            costs.append(term.received - before)
        term.type("\x0c")
        whole = term.watch(1)
    work = "Bytes for one lever, Malmö"
    yield Figure(work, max(costs) / 1000, "kB", whole / 1000, "whole screen", limit=4)


def _idling(term, *others):
    """Kilobytes a second, and per cent of a core."""
    pids = term.process.pid, *others
    assert _flashes(term), "no lamp is flashing"
    before = sum(map(cpu_seconds, pids))
    sent = term.watch(IDLE)
    return sent / 1000 / IDLE, 100 * (sum(map(cpu_seconds, pids)) - before) / IDLE


def _flashes(term):
    """Whether anything changes below the line that has the clock."""
    pictures = set()
    for _ in range(4):
        term.watch(0.3)
        pictures.add(tuple(map(tuple, term.cells()[1:])))
    return len(pictures) > 1


def idle():
    """Falsterbo's lamps flash at rest, and Malmö's while its points have no detection."""
    with terminal(*BARE_APP) as term:
        term.until("0 keys")
        bare_sent, bare_cpu = _idling(term)
    faults = {"falsterbo": (), "malmo": ("fail 14", "fail 15", "fail 16")}
    for station, (title, *_) in PLANTS.items():
        with console(station, "--no-traffic") as term:
            term.until("no alarms")
            for fault in faults[station]:
                run("shift", "send", SHIFT, fault)
            term.watch(0.5)
            sent, cpu = _idling(term, Folder(SHIFT).pid())
        yield Figure(f"Idle output, {title}", sent, "kB/s", bare_sent, BARE, limit=1)
        yield Figure(f"Idle CPU with host, {title}", cpu, "%", bare_cpu, BARE, limit=1)
