"""`python -m tests.benchmarks.railos [NAME...]`: import RailOS maps, prove them and run their days.

The status is 1 if a figure falls short.
"""

import json
import os
import sys
import time
from itertools import pairwise
from pathlib import Path

from machines import Shift
from machines.proof.verdict import prove
from stations.importers.railos.convert import SourceFile, import_railos
from stations.importers.railos.map_file import cell_name, read_map
from stations.units import DAY, HOUR, MINUTE

DATA = Path(os.environ.get("RAILOS_DATA", Path(__file__).parents[3] / "shared" / "railos"))
LEAST_FINISHED = 0.95
AFTER_THE_LAST = 6 * HOUR


def imported(name, around=None):
    map, timetable = (DATA / f"{name}.{kind}" for kind in ("rly", "ttb"))
    files = (SourceFile(path.read_bytes(), path.name) for path in (map, timetable))
    return import_railos(*files, around)


def missing_hops(name, station):
    """Those of `NAME.expected.json` that lie along no route.

    A buffer stop has no id, so hops to buffer stops are counted for each signal.
    """
    cells = read_map((DATA / f"{name}.rly").read_bytes(), name).cells
    buffers = {cell_name(cell.at) for cell in cells if cell.kind == "buffer"}
    source = {id: spec.source_id for id, spec in station.devices.items()}
    found, dead_ends = set(), {}
    for route in station.routes.values():
        # A signal that the import added has no cell, and parts no hop.
        passed = [source[id] for id in (route.entry, *route.via, route.exit) if source[id]]
        found.update(pairwise(passed))
        if passed and route.ways[-1].end.kind == "buffer":
            dead_ends.setdefault(passed[-1], set()).add(route.exit)
    missing = []
    for first, second in json.loads((DATA / f"{name}.expected.json").read_text())["hops"]:
        if second in buffers and dead_ends.get(first):
            dead_ends[first].pop()
        elif (first, second) not in found:
            missing.append((first, second))
    return missing


def day(station):
    """The report once every train has finished, or six hours after the last was due."""
    shift, entries = Shift(station), station.options.timetable
    last = max((entry.at - station.options.start) % DAY for entry in entries)
    end = min(last + AFTER_THE_LAST, DAY - MINUTE)
    shift.execute("traffic on")
    shift.execute("auto on")
    while shift.now < end and (shift.now < last or shift.field.traffic.working):
        shift.advance(min(shift.now + 10 * MINUTE, end))
    return shift.execute("report").details["report"]


def cpu(work, *arguments):
    start = sum(os.times()[:4])
    return work(*arguments), sum(os.times()[:4]) - start


def main(names):
    good = True
    for name in names:
        station, importing = cpu(lambda name=name: imported(name).station)
        sheet, start = station.drawing.sheet, time.perf_counter()
        verdict, proving = cpu(prove, station)
        wall = time.perf_counter() - start
        report, running = cpu(day, station)
        missing = missing_hops(name, station) if (DATA / f"{name}.expected.json").exists() else []
        print(
            f"{name}: {sheet.width} x {sheet.height}, {len(station.routes)} routes, imported in"
            f" {importing:.1f} CPU-s; {len(missing)} hops missing; {verdict.word} in {proving:.0f}"
            f" CPU-s ({wall:.0f} s); {report['finished']} of {report['due']} trains finished,"
            f" mean delay {report['mean_delay']:.0f} s, {report['accidents']} accidents,"
            f" in {running:.0f} CPU-s",
            flush=True,
        )
        good &= not missing and verdict.word == "proved" and not report["accidents"]
        good &= report["finished"] >= LEAST_FINISHED * report["due"]
    return 0 if good else 1


if __name__ == "__main__":
    if not DATA.is_dir():
        sys.exit(f"{DATA}: there is no such folder. Name one with RAILOS_DATA.")
    sys.exit(main(sys.argv[1:] or sorted(path.stem for path in DATA.glob("*.rly"))))
