"""`leverframe prove` on each station of the library, as a whole process."""

from functools import partial

from stations import list_stations
from tests.benchmarks.figure import Figure, medians
from tests.benchmarks.processes import run
from tests.benchmarks.terminal import USUAL, bare_start


def proof():
    for name in (station["name"] for station in list_stations()):
        work, prove = f"`prove {name}`", partial(run, "prove", name)
        if name == "malmo":
            ours, bare = medians(3, prove, partial(bare_start, USUAL))
            yield Figure(work, ours, "s", bare, "start of a bare Textual app", times=20)
        else:
            ours, loading = medians(3, prove, partial(run, "check", name))
            yield Figure(work, ours, "s", loading, "`check`", limit=2)
