"""Day after day at Malmö under automatic route setting, in a host with a console attached."""

import json
import subprocess
import sys
import tempfile

from tests.benchmarks.console import SHIFT, console
from tests.benchmarks.processes import megabytes
from tests.support.command import LEVERFRAME
from tui.host.folder import Folder

WATCH = 3  # hours. A route that stays set and unchanged for a whole watch is stuck.
WARM_UP = 3  # days in which logs fill and guards are built
GROWTH = 1.1  # the most that memory may grow after that, and still count as flat


def _send(term, command):
    """The terminal is read meanwhile, so that the console keeps drawing."""
    with tempfile.TemporaryFile("w+") as output:
        arguments = LEVERFRAME, "shift", "send", SHIFT, command, "--json"
        with subprocess.Popen(arguments, stdout=output, stderr=output) as sending:
            while sending.poll() is None:
                term.watch(0.1)
        output.seek(0)
        assert sending.returncode == 0, output.read()
        return json.load(output)


def _watch(term):
    """How many trains left, and what went wrong."""
    # The clock also runs between commands, so a route may be set just after the wait.
    before = _send(term, "state")["routes"]
    events = _send(term, f"wait {WATCH}h")["events"]
    state, changed = _send(term, "state"), {event["id"] for event in events}
    faults = [f"route {id} is stuck" for id in before if id in state["routes"].keys() - changed]
    if term.process.poll() is not None:
        faults.append("the console has stopped")
    gone = sum(event["to"] == "gone" for event in events)
    return gone, faults + state["accidents"] + state["alarms"]


def month(days, seed):
    trains, memory = [], []
    with console("malmo", "--seed", str(seed)) as term:
        term.until("traffic on")
        _send(term, "auto on")
        for day in range(1, days + 1):
            watches = [_watch(term) for _ in range(24 // WATCH)]
            if faults := [fault for _, found in watches for fault in found]:
                return [f"Malmö, day {day}: {fault}" for fault in dict.fromkeys(faults)]
            trains.append(sum(gone for gone, _ in watches))
            memory.append((megabytes(Folder(SHIFT).pid()), megabytes(term.process.pid)))
            used = "host {:.1f} MB, console {:.1f} MB".format(*memory[-1])
            print(f"Day {day}: {trains[-1]} trains, {used}", file=sys.stderr)
        # A console that had frozen would have flat memory too.
        _send(term, "traffic off")
        term.type("\x0c")
        term.until("traffic off")
    print(f"Malmö: {days} days, {sum(trains):,} trains, {min(trains)} on the quietest day.")
    warm, faults = min(WARM_UP, days), []
    for name, early, late in zip(("host", "console"), memory[warm - 1], memory[-1], strict=True):
        grown = f"{early:.1f} MB after day {warm}, {late:.1f} MB after day {days}"
        print(f"Memory of the {name}: {grown}.")
        faults += [f"The {name}'s memory is not flat"] * (late > GROWTH * early)
    return faults
