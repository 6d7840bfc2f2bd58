"""`make soak`: the aimed search and random working across the library, and a month at Malmö."""

import argparse
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count
from pathlib import Path

from machines.scenarios.scenario import Step
from machines.scenarios.scenario_text import scenario_text
from stations.catalogue import library_paths
from stations.errors import Place
from tests.benchmarks.month import month
from tests.benchmarks.processes import private_home
from tests.support.endurance import shortest, spell
from tests.support.plants import library
from tests.support.search import Search

STEPS = 600  # in one spell, after which the plant is put right and must come to rest
BATCH = 10_000  # commands for one worker at a time


def _keep(name, seed, commands):
    """As a scenario, which `replay --watch` shows."""
    steps = [Step(command, Place("")) for command in commands]
    path = Path(tempfile.mkdtemp(prefix="soak-")) / f"{name}-{seed}.yaml"
    path.write_text(scenario_text(library(name), seed, steps), "utf-8")
    return path


def search(most, seed, name):
    aimed, causes, faults = Search(library(name), most=most, seed=seed), Counter(), []
    for found in aimed:
        causes[found.accident.cause] += 1
        if found.accident.cause == "interlocking":
            kept = _keep(name, 0, shortest(library(name), 0, found.commands))
            faults.append(f"{name}, {found.trial}: {found.accident}. See {kept}")
    staged = ", ".join(f"{count} after {cause}" for cause, count in causes.items()) or "none"
    return f"Aimed search at {name}: {len(aimed.trials):,} trials; accidents: {staged}.", faults


def aimed_search(most, seed):
    faults = []
    with ProcessPoolExecutor() as pool:
        for line, found in pool.map(partial(search, most, seed), library_paths()):
            print(line, flush=True)
            faults += found
    return faults


def batch(name, first_seed, wanted):
    """Spells from one seed onward, until they have given this many commands."""
    station, given, faults = library(name), 0, []
    for seed in count(first_seed):
        if given >= wanted:
            break
        try:
            commands, fault = spell(station, seed, STEPS)
        except Exception as error:
            error.add_note(f"In the spell at {name} with seed {seed}")
            raise
        given += len(commands)
        if fault:
            kept = _keep(name, seed, shortest(station, seed, commands))
            faults.append(f"{name}, seed {seed}: {fault}. See {kept}")
    return name, given, faults


def random_working(commands, seed):
    names, given, faults = list(library_paths()), Counter(), []
    numbers = range(-(-commands // BATCH))
    stations = [names[number % len(names)] for number in numbers]
    seeds = [(seed * len(numbers) + number) * BATCH for number in numbers]
    with ProcessPoolExecutor() as pool:
        for name, done, found in pool.map(batch, stations, seeds, [BATCH] * len(numbers)):
            given[name] += done
            faults += found
            print(f"{given.total():,} commands", *found, sep="\n", file=sys.stderr)
    shares = ", ".join(f"{name} {done:,}" for name, done in given.items())
    print(f"Random working: {given.total():,} commands ({shares}), {len(faults)} faults found.")
    return faults


def main():
    parser = argparse.ArgumentParser("make soak ARGS=", description=__doc__)
    parser.add_argument("--commands", type=int, default=1_000_000)
    parser.add_argument("--days", type=int, default=30)
    parser.add_argument("--trials", type=int, default=1000, help="at most, at each station")
    parser.add_argument("--seed", type=int, default=0)
    asked = parser.parse_args()
    faults = aimed_search(asked.trials, asked.seed) if asked.trials else []
    faults += random_working(asked.commands, asked.seed) if asked.commands else []
    with private_home():
        faults += month(asked.days, asked.seed) if asked.days else []
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
