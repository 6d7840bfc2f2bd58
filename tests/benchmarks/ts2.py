"""`python -m tests.benchmarks.ts2 [NAME...]`: imported TS2 layouts beside what TS2 makes of them.

All but the traffic goes through the installed command. The status is 1 if a figure falls short.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from machines import Shift
from stations import load_station
from stations.units import MINUTE
from tests.support.command import LEVERFRAME, leverframe

DATA = Path(os.environ.get("TS2_DATA", Path(__file__).parents[3] / "shared" / "ts2"))
# Each simulation, and the one whose expected routes it shares.
LAYOUTS = {"drain": "drain", "drain-v0.6": "drain", "liverpool-st": "liverpool-st"}
MOST_EXTRA = 0.05
MOST_HOURS = 23  # After a day the timetable comes round again.


def timed(*arguments):
    start = time.perf_counter()
    done = leverframe(*arguments)
    assert done.stdout, done.stderr
    return done.stdout, time.perf_counter() - start


def table(path):
    return json.loads(timed("table", path, "--json")[0])


@contextmanager
def piped(path):
    """A function that gives one command to `leverframe pipe`, and returns its reply."""
    ends = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([LEVERFRAME, "pipe", path], text=True, **ends) as process:

        def give(command, may_refuse=False):
            print(command, file=process.stdin, flush=True)
            reply = json.loads(process.stdout.readline())
            assert reply["ok"] or (may_refuse and reply["error"] == "refused"), (command, reply)
            return reply["ok"]

        yield give


def points(ours, routes, wanted):
    items = {point["id"]: point["source_id"] for point in ours["points"]}
    lies = {
        id: {items[point]: to == "reverse" for point, to in route["points"].items()}
        for id, route in routes.items()
    }
    same = sum(lies.get(id) == row["directions"] for id, row in wanted.items())
    yield "Routes whose points match", f"{same} of {len(wanted)}", same == len(wanted)


def refusals(path, routes, wanted):
    """With each route locked, every other is really asked for."""
    ours = set()
    with piped(path) as give:
        for held, route in routes.items():
            give(f"route {route['id']}")
            give(f"wait until {route['id']} is locked")
            for id, other in ((id, other["id"]) for id, other in routes.items() if id != held):
                if give(f"route {other}", may_refuse=True):
                    give(f"cancel {other}")
                    give("wait 2m")
                else:
                    ours.add((held, id))
            give(f"expect {route['id']} is locked")
            give("reset")
    theirs = {(held, id) for held, row in wanted.items() for id in row["refused_while_set"]}
    yield "Pairs refused there and here", f"{len(ours & theirs)} of {len(theirs)}", ours >= theirs
    extra = sorted(ours - theirs)
    share, listed = len(extra) / len(ours), "".join(f"; {a} with {b}" for a, b in extra)
    yield "Pairs that only we refuse", f"{len(extra)} ({share:.1%}){listed}", share < MOST_EXTRA


def derivation(path, routes):
    """The file with its routes taken out, and nothing left in it that was learnt from them."""
    text = path.read_text("utf-8").partition("\nroutes:\n")[0]
    bare = path.with_suffix(".bare.yaml")
    text = re.sub(r", intermediate: yes|working:\n  derive-routes: no", "", text)
    bare.write_text(text, "utf-8")
    derived = {(route["entry"], route["exit"]): route for route in table(bare)["routes"]}
    missed = {}
    for id, route in routes.items():
        ours = derived.get((route["entry"], route["exit"]))
        if ours is None or ours["points"] != route["points"]:
            missed[id] = ours
    said = f"{len(routes) - len(missed)} of {len(routes)}, among {len(derived)} derived"
    yield "Routes found from the track alone", said, True
    for id, ours in missed.items():
        what, theirs = f"Missed: route {id}, {routes[id]['id']}", turnouts(routes[id])
        if ours is None:
            yield what, "no route is derived between its ends", False
        else:
            said = f"TS2 takes {theirs} turnouts between its ends, and ours takes {turnouts(ours)}"
            yield what, said, turnouts(ours) <= theirs


def turnouts(route):
    return list(route["points"].values()).count("reverse")


def proof(path):
    said, seconds = timed("prove", path, "--json")
    verdict = json.loads(said)["verdict"]
    yield "`prove`", f"{verdict} in {seconds:.1f} s", verdict == "proved"


def traffic(path, booked):
    shift, start = Shift(load_station(path)), time.process_time()
    shift.execute("traffic on")
    shift.execute("auto on")
    journeys = shift.field.traffic.punctuality.journeys
    for _ in range(MOST_HOURS):
        if len(journeys) < booked:
            shift.execute("wait 1h")
    done, seconds = sum(each.as_booked for each in journeys), time.process_time() - start
    said = f"{done} of {booked}, in {seconds:.1f} s of CPU"
    yield "Trains that finish as booked under `auto on`", said, done == booked
    for each in (each for each in journeys if not each.as_booked):
        yield f"Train {each.id}", "was cancelled, or left by another line", False
    for train in shift.field.traffic.working:
        yield f"Train {train.id}", f"waits for {train.driver.waits_for}", False
    delays = [each.delay / MINUTE for each in journeys] or [0]
    said = f"{sum(delays) / len(delays):.1f} min on average, {max(delays):.1f} min at most"
    yield "Delay at the last booked time", said, True
    yield "Accidents", str(len(shift.accidents)), not shift.accidents


def figures(name, folder):
    """Each is what was measured, the result, and whether that is good enough."""
    source, path = DATA / f"{name}.json", folder / f"{name}.yaml"
    wanted = json.loads((DATA / f"{LAYOUTS[name]}.expected.json").read_text("utf-8"))
    yield "`import`", f"{timed('import', source, '-o', path)[1]:.1f} s", True
    ours = table(path)
    routes = {route["source_id"]: route for route in ours["routes"] if route.get("source_id")}
    yield from points(ours, routes, wanted)
    yield from refusals(path, routes, wanted)
    yield from derivation(path, routes)
    yield from proof(path)
    yield from traffic(path, len(json.loads(source.read_text("utf-8"))["trains"]))


def main(names):
    if unknown := [name for name in names if name not in LAYOUTS]:
        sys.exit(f"There is no layout '{unknown[0]}'. Choose from: {', '.join(LAYOUTS)}")
    met = True
    for name in names or LAYOUTS:
        if not (DATA / f"{name}.json").exists():
            print(f"{name}: skipped. It needs TS2's {name}.json: name its folder in TS2_DATA.")
            continue
        print(f"| {name} | Measured |\n|---|---|")
        with tempfile.TemporaryDirectory() as folder:
            for what, said, good in figures(name, Path(folder)):
                print(f"| {what} | {said}{'' if good else ' **missed**'} |", flush=True)
                met &= good
        print()
    return int(not met)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
