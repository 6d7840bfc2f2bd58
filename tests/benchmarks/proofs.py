"""`leverframe prove` on each station of the library, as a whole process."""

from functools import partial

from stations import list_stations
from tests.benchmarks.figure import Figure, medians
from tests.benchmarks.processes import run


def proof():
    for name in (station["name"] for station in list_stations()):
        rounds, limit = (1, 15) if name == "malmo" else (3, 2)
        ours, loading = medians(rounds, partial(run, "prove", name), partial(run, "check", name))
        yield Figure(f"`prove {name}`", ours, "s", loading, "`check`", limit=limit)
