"""Scenarios made in memory."""

from pathlib import Path
from random import Random

from machines import Shift
from machines.scenarios.scenario import Scenario, Step
from stations.errors import Place
from tests.support.busy import Busy
from tests.support.plants import library

MISHAP = """route A falsterbo; wait until A is clear; refused lock unlock; train T1 from mainland
    wait 40s; fail 1; wait 2m; refused A clear; expect A is clear; wait 1h"""
ACCIDENT = "vessel V1 from upstream; wait 130s; mw-lower press; wait until accident within 2m"


def scenario(station, script, seed=0):
    texts = (text.strip() for text in script.replace(";", "\n").splitlines())
    steps = tuple(Step(text, Place("s.yaml", n)) for n, text in enumerate(filter(None, texts), 1))
    station = library(station) if isinstance(station, str) else station
    return Scenario(Path("s.yaml"), "A test", station, seed, steps)


def busy(name, steps):
    """The timetable and automatic route setting, with a random signaller and faults on top."""
    signaller = Busy(Shift(library(name), 3), Random(name))
    for command in ("traffic on", "auto on", "wait 20m"):
        signaller.send(command)
    crashed = signaller.run(steps)
    return scenario(name, ";".join([*signaller.history, "expect accident" * bool(crashed)]), 3)
