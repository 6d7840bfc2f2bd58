"""A generated station with ten times Malmö's routes, beside Malmö. Each has a fresh process."""

import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from random import Random

from machines import Shift
from stations.catalogue import library_paths
from stations.reading.station import parse_station
from tests.benchmarks.figure import Figure
from tests.benchmarks.processes import peak_megabytes
from tests.support.layouts import layout
from tests.support.plants import work

ROUTES = 150
LAPS = 10  # enough to bear their share of the garbage collector's rare full passes


def _per_command(shift, routes):
    """The waits are for the points to run and the locking to fall. Their work is counted too."""
    start = time.perf_counter()
    for id in routes:
        work(shift, f"route {id}; wait 1m; cancel {id}; wait 10m")
    return 1000 * (time.perf_counter() - start) / (2 * len(routes))


def _measure(text):
    memory, start = peak_megabytes(), time.perf_counter()
    shift = Shift(parse_station(text))
    loading, memory = time.perf_counter() - start, peak_megabytes() - memory
    routes = Random(0).sample(list(shift.station.routes), ROUTES)
    _per_command(shift, routes)  # Guards are built on first use.
    return loading, memory, _per_command(shift, LAPS * routes), len(shift.station.routes)


def ten_times():
    texts = layout(1, 12, 21, 6), library_paths()["malmo"].read_text(encoding="utf-8")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        found = list(pool.map(_measure, texts * 3))
    large, malmo = (
        [statistics.median(each) for each in zip(*found[first::2], strict=True)] for first in (0, 1)
    )
    assert large[-1] >= 10 * malmo[-1], (large, malmo)
    rows = ("load time", "s", 12), ("memory", "MB", 12), ("time per command", "ms", 1.5)
    for (name, unit, times), ours, baseline in zip(rows, large, malmo, strict=False):
        yield Figure(f"Ten times Malmö, {name}", ours, unit, baseline, "Malmö", times=times)
