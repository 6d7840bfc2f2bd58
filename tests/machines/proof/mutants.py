"""Faults seeded in control tables, guards and station files."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random

from machines import Shift
from machines.logic.guards import ALWAYS, NEVER, All, all_of
from stations.errors import InputError
from stations.graph import opposite
from stations.reading.station import parse_station
from tests.support.author_mistakes import mistakes
from tests.support.guards import named, replace_guard
from tests.support.plants import library

# A fixed set, so that the strength of the proof and of the search can be compared over time.
REFERENCE = Path(__file__).parents[2] / "fixtures" / "mutants.jsonl"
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
    """`routes` is laid over the control table, a `guard` of a `device` is changed, or the file has
    an author's `mistake`."""

    name: str
    fault: str
    routes: str = ""
    device: str = ""
    guard: str = ""
    change: int | str = ""
    mistake: object = None

    def __str__(self):
        what = self.routes or self.mistake or f"{self.device} {self.guard} {self.change}"
        return f"{self.name}, {self.fault}: {what}"

    @property
    def near(self):
        """The ids that it changes."""
        if self.mistake:
            return self.mistake.near
        return set(json.loads(self.routes)) if self.routes else set(self.device.split("/"))

    def station(self):
        sound = library(self.name)
        if self.mistake:
            return parse_station(self.mistake.made_in(sound.source), name=self.name)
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


def _of_file(name):
    return (Mutant(name, each.kind, mistake=each) for each in mistakes(library(name)))


def reference():
    return [Mutant(**json.loads(line)) for line in REFERENCE.read_text("utf-8").splitlines()]


@cache
def _by_fault(name, in_file):
    faults = {}
    for mutant in _of_file(name) if in_file else (*_of_table(name), *_of_guards(name)):
        faults.setdefault(mutant.fault, []).append(mutant)
    return faults


def draw(name, count, seed=0, in_file=False):
    """Each kind of fault in turn, so that the rare kinds are not crowded out."""
    random = Random(f"{seed}/{name}")
    piles = [random.sample(pile, len(pile)) for pile in _by_fault(name, in_file).values()]
    drawn = []
    while len(drawn) < count and any(piles):
        for mutant in [pile.pop() for pile in piles if pile]:
            try:
                mutant.station()
            except InputError:
                continue  # The reader refuses it, so it never comes to the proof.
            drawn.append(mutant)
    return drawn[:count]
