"""Checkpoints of random shifts, and carrying on from them in another process.

`python -m tests.support.carry_on STATION SEED STEPS` tries one long run.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from random import Random

from machines import Shift
from tests.support.busy import Busy
from tests.support.plants import library

_LOADER = "from tests.support.carry_on import serve; serve()"


def through_json(data):
    return json.loads(json.dumps(data, allow_nan=False))


class Restless(Busy):
    """Also uses what the rule book forbids, and every command that leaves something to remember."""

    def __init__(self, shift, random):
        super().__init__(shift, random)
        self.sent = []
        # Called between any two commands.
        self.pause = lambda: None

    def send(self, command):
        self.pause()
        reply = self.shift.execute(command)
        self.sent.append([command, reply.error, reply.reason, reply.events])
        return reply

    def step(self):
        if self.random.random() < 0.2:
            self.send(self.random.choice(self._oddities()))
        else:
            super().step()

    def _oddities(self):
        def some(*kinds):
            return self.random.choice([spec.id for spec in self.station.of_kind(*kinds)] or ["-"])

        pick, field = self.random.choice, self.shift.field
        train, vessel = (pick([*each] or ["-"]) for each in (field.railway.trains, field.vessels))
        route = pick(self.routes).id if self.routes else "-"
        lever = pick([*self.station.levers] or [0])
        switch = pick(("on", "on", "on", "off"))
        return (
            *(f"{what} {switch}" for what in ("auto", "traffic")),
            f"auto {pick(('on', 'off'))} {train}",
            f"collar {some('signal', 'point')} {pick(('on', 'off', 'off'))}",
            f"{pick(('occupy', 'vacate', 'vacate'))} {some('section', 'beam')}",
            f"{pick(('throw', 'lever'))} {lever} {pick(('normal', 'reverse', 'inward'))}",
            f"route {some('line', 'signal')} {some('line', 'section')}",
            f"{some('waterway')} {pick(('rise', 'fall'))} 1m",
            f"{some('beam')} adjust",
            f"vessel {vessel} {pick(('hold', 'go'))}",
            f"fail {train} {pick(('overrun', 'runaway'))}",
            f"authorise {pick((train, some('signal')))}",
            f"release {route}",
            "acknowledge",
            f"wait {self.random.randrange(1, 5000) / 1000}s",
            "wait 10m",
        )


def random_shift(name, seed):
    """With an even seed the station runs its own day; with an odd one it starts empty."""
    player = Restless(Shift(library(name), seed), Random(f"{name} {seed}"))
    if seed % 2 == 0:
        for command in ("traffic on", "auto on", f"wait {player.random.randrange(5, 40)}m"):
            player.send(command)
    return player


def trials(name, seed, steps, every, span):
    """From about one command in `every`: a checkpoint, and what the next `span` commands did."""
    player, moments = random_shift(name, seed), Random(seed)
    saves = {}

    def pause():
        if moments.randrange(every) == 0:
            saves[len(player.sent)] = player.shift.save()

    player.pause = pause
    for _ in range(steps):
        player.step()
    player.send("wait 20m")
    # Only now turned into JSON, so data that the live shift still shares is caught too.
    return through_json(
        [
            {"station": name, "seed": seed, "data": data, "sent": player.sent[at : at + span]}
            for at, data in saves.items()
        ]
    )


def first_difference(shift, trial):
    shift.load(trial["data"])
    if through_json(shift.save()) != trial["data"]:
        return "it does not save what it has just loaded"
    for command, *expected in trial["sent"]:
        reply = shift.execute(command)
        found = through_json([reply.error, reply.reason, reply.events])
        if found != expected:
            pairs = zip([*expected[2], None], [*found[2], None], strict=False)
            was, now = next(((a, b) for a, b in pairs if a != b), (expected[:2], found[:2]))
            return f"'{command}' gave {now}, not {was}"
    return None


def serve():
    """Every third trial gets a fresh shift, and the others whatever the last one left."""
    shift, found = None, []
    for index, trial in enumerate(json.load(sys.stdin)):
        station = library(trial["station"])
        fresh = index % 3 == 0 or shift.station is not station
        shift = Shift(station) if fresh else shift
        if difference := first_difference(shift, trial):
            where = f"{trial['station']}, seed {trial['seed']}, saved at {trial['data']['time']} ms"
            found.append(f"{where}, into a {'fresh' if fresh else 'used'} shift: {difference}")
    json.dump(found, sys.stdout)


def differences_in_a_new_process(trials):
    """It hashes strings differently, so nothing may rest on the order of a set."""
    shuffled = sorted(trials, key=lambda trial: (trial["station"], trial["data"]["time"] * 7 % 997))
    done = subprocess.run(
        [sys.executable, "-c", _LOADER],
        input=json.dumps(shuffled),
        capture_output=True,
        text=True,
        cwd=Path(__file__).parents[2],
        env=os.environ | {"PYTHONHASHSEED": "4021"},
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


if __name__ == "__main__":
    tried = trials(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), every=15, span=80)
    print(*differences_in_a_new_process(tried), f"{len(tried)} checkpoints", sep="\n")
