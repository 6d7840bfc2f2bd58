"""Seed faults in tables and guards, and compare the proof with random operation.

In full: `python -m tests.machines.proof.mutants`. It fails if a mutant on which random operation
finds an accident is proved, or if a trace does not replay.
"""

import argparse
import json
import sys
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random

from machines import Shift, replay
from machines.logic.guards import ALWAYS, NEVER, All, all_of
from machines.proof.verdict import prove
from machines.scenarios.scenario import Scenario, Step
from stations.errors import InputError, Place
from stations.graph import opposite
from stations.reading.station import parse_station
from tests.support.chance import Chance
from tests.support.guards import named, replace_guard
from tests.support.plants import library

# How many to draw from each station. Malmö's take by far the longest.
SHARES = {
    "henriksdal": 12,
    "demopolis": 25,
    "falsterbo": 50,
    "wayside": 70,
    "la-coruna": 40,
    "santiago": 40,
    "malmo": 8,
}
# For each kind of device, the guards that may be lost whole or in part.
GUARDS = {
    "point lock": {"Point": "track_clear unrouted:normal unrouted:reverse"},
    "bridge condition": {
        "Span": "secured rail_stopped road_stopped ships_stopped may:raise",
        "SpanLock": "may_unlock",
        "SpanControl": "wants_down seated",
        "CanalSignal": "span_raised unopposed released",
        "Route": "spans_secured:0",
    },
    "road condition": {
        "Crossing": "closed may_open",
        "Approach": "entered_from_road vacant",
        "Barrier": "may_raise",
        "Route": "roads_closed:0",
    },
    "early release": {"Route": "passed:0 passed:1 passed:2 unapproached approach_clear"},
}
DEAF = {"Crossing": "train_coming warns", "Approach": "occupied on_road faulty", "Route": "used"}


@dataclass(frozen=True)
class Mutant:
    """Either `routes` is laid over the control table, or a `guard` of a `device` is changed."""

    name: str
    fault: str
    routes: str = ""
    device: str = ""
    guard: str = ""
    change: int | str = ""

    def __str__(self):
        return f"{self.name}, {self.fault}: {self.routes or (self.device, self.guard, self.change)}"

    def station(self):
        sound = library(self.name)
        if not self.routes:
            return sound
        return parse_station(f"{sound.source}\nroutes: {self.routes}\n", name=self.name)

    def tamper(self, plant):
        if self.device:
            device = plant.devices[self.device]
            guard = {"always": ALWAYS, "never": NEVER}.get(self.change)
            if guard is None:
                parts = named(device, self.guard).parts
                guard = all_of(parts[: self.change] + parts[self.change + 1 :])
            replace_guard(device, self.guard, guard)


def _of_table(name):
    def written(fault, **routes):
        return Mutant(name, fault, json.dumps(routes))

    routes = library(name).routes
    for id, row in routes.items():
        for other in row.conflicts[:: 1 + len(row.conflicts) // 8]:
            pair = {
                a: [c for c in routes[a].conflicts if c != b] for a, b in ((id, other), (other, id))
            }
            yield written("conflict", **{a: {"conflicts": rest} for a, rest in pair.items()})
            yield written("conflict", **{id: {"conflicts": pair[id]}})
        for column in ("sections", "overlap"):
            for section in getattr(row, column):
                rest = [each for each in getattr(row, column) if each != section]
                yield written("section", **{id: {column: rest}})
        for column, fault in (("points", "point lock"), ("flank", "flank point")):
            lies = getattr(row, column)
            for point, lie in lies.items():
                yield written(
                    fault, **{id: {column: {p: x for p, x in lies.items() if p != point}}}
                )
                yield written("point wrong way", **{id: {column: lies | {point: opposite(lie)}}})


def _of_guards(name):
    for device in Shift(library(name)).plant.devices.values():
        kind = type(device).__name__
        for fault, guards in GUARDS.items():
            for word in guards.get(kind, "").split():
                if word.startswith("passed") and int(word[-1]) not in device.stages:
                    continue
                guard = named(device, word)
                parts = range(len(guard.parts)) if isinstance(guard, All) else ()
                for change in () if guard is ALWAYS else ("always", *parts[:8]):
                    yield Mutant(name, fault, "", device.id, word, change)
        for word in DEAF.get(kind, "").split():
            if named(device, word) is not NEVER:
                fault = "early release" if kind == "Route" else "road condition"
                yield Mutant(name, fault, "", device.id, word, "never")


@cache
def _by_fault(name):
    faults = {}
    for mutant in (*_of_table(name), *_of_guards(name)):
        faults.setdefault(mutant.fault, []).append(mutant)
    return faults


def draw(name, count, seed=0):
    """Each kind of fault in turn, so that the rare kinds are not crowded out."""
    random = Random(f"{seed}/{name}")
    piles = [random.sample(pile, len(pile)) for pile in _by_fault(name).values()]
    drawn = []
    while len(drawn) < count and any(piles):
        for mutant in [pile.pop() for pile in piles if pile]:
            try:
                mutant.station()
            except InputError:
                continue  # The reader refuses it, so it never comes to the proof.
            drawn.append(mutant)
    return drawn[:count]


def judge(mutant, runs, steps=400):
    """The verdict, and whether random operation found an accident. Raises if they disagree."""
    station = mutant.station()
    verdict = prove(station, mutant.tamper)
    if verdict.trace:
        lines = tuple(Step(step, Place("trace")) for step in verdict.trace.steps)
        scenario = Scenario(Path("trace"), "", station, 0, lines)
        assert replay(scenario, shift=Shift(station, tamper=mutant.tamper)).passed, str(mutant)
    shifts = (Shift(station, tamper=mutant.tamper) for _ in range(runs))
    found = (Chance(shift, Random(seed)).run(steps) for seed, shift in enumerate(shifts))
    accident = next(filter(None, found), None)
    assert not (accident and verdict.word == "proved"), f"{mutant} is proved, but {accident[0]}"
    return verdict, bool(accident)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stations", nargs="*", default=SHARES)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--runs", type=int, default=6, help="of random operation, for each")
    arguments = parser.parse_args()
    counts = {}
    for name in arguments.stations:
        for mutant in draw(name, SHARES[name], arguments.seed):
            verdict, caught = judge(mutant, arguments.runs)
            crashed = bool(verdict.trace and verdict.trace.accident)
            print(
                f"{verdict.word:9}{'caught' if caught else '':7}{str(mutant)[:150]}",
                file=sys.stderr,
            )
            marks = {"mutants": 1, verdict.word: 1, "accident": int(crashed), "random": int(caught)}
            counts.setdefault(mutant.fault, Counter()).update(marks)
    columns = ("mutants", "unsafe", "accident", "unproved", "proved", "random")
    print(f"{'':18}" + "".join(f"{column:>10}" for column in columns))
    for fault, count in (*counts.items(), ("all", sum(counts.values(), Counter()))):
        print(f"{fault:18}" + "".join(f"{count[column]:10}" for column in columns))


if __name__ == "__main__":
    main()
