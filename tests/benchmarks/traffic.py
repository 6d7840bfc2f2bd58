"""A day at each station by the guidance alone, and generated networks under `auto on`.

python -m tests.benchmarks.traffic [SEEDS]
"""

import statistics
import sys

from stations.catalogue import library_paths
from stations.units import DAY
from tests.benchmarks.figure import table
from tests.support.fairness import unfinished, worked
from tests.support.follower import against_auto
from tests.support.networks import KINDS, network
from tests.support.plants import library


def guided_days():
    for name in library_paths():
        steps, hand, auto = against_auto(library(name), DAY)
        met = hand["mean_delay"] <= auto["mean_delay"] + 60 and hand["finished"] == auto["finished"]
        measured = f"{hand['mean_delay']} s, {hand['finished']} trains, {len(steps)} steps"
        baseline = f"{auto['mean_delay']} s, `auto on`"
        yield f"Mean delay by the guidance, {name}", measured, baseline, "+60 s", met


def networks(seeds):
    for kind in KINDS:
        faults, passed, finished, refused = [], [], 0, 0
        for seed in range(seeds):
            shift, (passed_by, _) = worked(network(kind, seed))
            faults += [f"{kind} {seed}: {fault}" for fault in unfinished(shift)]
            totals = shift.field.traffic.punctuality.totals
            finished, refused = finished + totals.finished, refused + totals.cancelled
            passed.append(passed_by)
        print(*faults, sep="\n", end="\n" if faults else "", file=sys.stderr)
        measured = f"{finished} finish, {refused} too long, {len(faults)} faults"
        measured += f"; passed by {statistics.median(passed):g} as a rule, {max(passed)} at most"
        yield f"{seeds} of kind {kind}", measured, "", "no fault", not faults


if __name__ == "__main__":
    rows = [*guided_days(), *networks(int(sys.argv[1]) if sys.argv[1:] else 20)]
    print(table([(*cells, "met" if met else "**missed**") for *cells, met in rows]))
    sys.exit(not all(met for *_, met in rows))
