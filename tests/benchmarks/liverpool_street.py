"""Setting and cancelling the routes of TS2's Liverpool Street."""

import statistics
import time

from machines import Shift
from stations.importers.ts2.convert import import_ts2
from tests.benchmarks.figure import Figure, Skipped, medians
from tests.benchmarks.triggers import bare_trigger
from tests.benchmarks.ts2 import DATA
from tests.support.plants import work

REPEATS = 10


def liverpool_street():
    path = DATA / "liverpool-st.json"
    if not path.exists():
        raise Skipped(f"needs TS2's {path.name}: name its folder in TS2_DATA")
    return import_ts2(path.read_bytes(), path.name).station


def _set_and_cancel(shift, route):
    """Seconds for the two commands, once the points lie right."""
    setting, cancelling, spent = f"route {route.id}", f"cancel {route.id}", 0
    work(shift, f"{setting}; wait 1m; {cancelling}; wait 10m")
    for _ in range(REPEATS):
        start = time.perf_counter()
        shift.execute(setting)
        cleared = route.signal.state
        shift.execute(cancelling)
        spent += time.perf_counter() - start
        assert cleared != route.signal.state == "stop", route.id
        work(shift, "wait 10m")
        assert route.state == "free", route.id
    return spent / REPEATS


def set_and_cancel():
    shift = Shift(liverpool_street())
    routes = [route for route in shift.plant.routes.values() if route.row.source_id]

    def lap():
        return statistics.mean(_set_and_cancel(shift, route) for route in routes)

    ours, trigger = (1e6 * each for each in medians(5, lap, bare_trigger))
    work = "Set and cancel a route, Liverpool Street"
    yield Figure(work, ours, "µs", trigger, "one bare trigger", times=12)
