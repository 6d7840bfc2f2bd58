"""The names and shapes on which programs and scripts rely, one fact to a line.

At a release, `python -m tests.support.surface` gives the file that later versions are held to.
"""

import csv
import inspect
import json
import tempfile
from pathlib import Path

from typer.main import get_command
from typer.testing import CliRunner

import machines
import stations
from tui.cli import build_app

SCENARIO = "format: 1\nstation: falsterbo\nsteps: [1 reverse, expect A is clear]\n"
PIPED = "1 reverse\nlock unlock\nwhy lock unlock\nexpect A is clear\nnonsense\nstate\n"
RESULT = {"format": 1, "trainee": "Ann", "finished": "2026-01-01T08:00:00Z", "kind": "lesson"}
RESULT |= {"name": "01-first-train", "station": "wayside", "title": "First", "passed": True}
RESULT |= {"score": 98, "seconds": 90, "lost": {"refusal": 2}}
# Mappings whose keys are a station's ids.
BY_ID = ("state", "routes", "points", "flank")


def parameters(name, function):
    yield f"{name}()"
    for index, each in enumerate(inspect.signature(function).parameters.values()):
        default = "" if each.default is each.empty else f"={each.default!r}"
        yield f"{name}({index}: {each.name}{default})"


def members(name, value):
    for key in (key for key in dir(value) if not key.startswith("_")):
        if inspect.ismethod(member := getattr(value, key)):
            yield from parameters(f"{name}.{key}", member)
        else:
            yield f"{name}.{key}"


def python_api(scenario):
    for package in (stations, machines):
        for name in package.__all__:
            yield from parameters(f"{package.__name__}.{name}", getattr(package, name))
    station = stations.load_station("falsterbo")
    shift, result = machines.Shift(station), machines.replay(scenario)
    reply = shift.execute("1 reverse")
    try:
        stations.load_station("nowhere")
    except stations.InputError as error:
        yield from members("problem", error.problems[0])
    values = {"station": station, "route": station.routes["A-falsterbo"], "shift": shift}
    values |= {"lever": station.levers[1], "reply": reply, "event": reply.events[0]}
    for name, value in (values | {"result": result, "failure": result.failure}).items():
        yield from members(name, value)
    yield from (f"station.options[{key}]" for key in dict(station.options))
    for spec in station.devices.values():
        yield from (f"{spec.kind}[{key}]" for key in dict(spec.options))


def flags(name, command):
    yield name
    for index, each in enumerate(command.params):
        if each.param_type_name == "argument":
            yield f"{name}: argument {index}"
        else:
            yield from (f"{name} {flag}={each.default!r}" for flag in each.opts)
    for word, each in getattr(command, "commands", {}).items():
        yield from flags(f"{name} {word}", each)


def keys(path, value):
    if isinstance(value, list):
        for item in value:
            yield from keys(f"{path}[]", item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from keys(f"{path}.{'ID' if path.endswith(BY_ID) else key}", item)
    elif value is not None:
        yield f"{path}: {type(value).__name__}"


def outputs(app, folder, scenario):
    results = folder / "leverframe" / "results" / "ann-49915e0d7d4b"
    results.mkdir(parents=True)
    (results / "result.json").write_text(json.dumps(RESULT))
    for command in (
        "stations --json",
        "pipe falsterbo",
        "table wayside --json",
        "table wayside --csv",
        "prove henriksdal --json",
        "replay SCENARIO --json --log",
        "replay nowhere --json",
        "lesson --list --json",
        "lesson 1 --demo --json",
        "results --json",
        "results --csv",
    ):
        words = [str(scenario) if word == "SCENARIO" else word for word in command.split()]
        done = CliRunner().invoke(app, words, PIPED, {"XDG_DATA_HOME": str(folder)})
        yield f"{command}: exit {done.exit_code}"
        lines = done.stdout.splitlines()
        if "--csv" in words:
            heading = next(csv.reader(lines))
            yield from (f"{command}: column {index} {name}" for index, name in enumerate(heading))
        else:
            for text in lines if words[0] == "pipe" else [done.stdout]:
                yield from keys(f"{command} ", json.loads(text))


def surface(folder):
    scenario, app = folder / "scenario.yaml", build_app()
    scenario.write_text(SCENARIO)
    parts = python_api(scenario), flags("leverframe", get_command(app))
    return {fact for part in (*parts, outputs(app, folder, scenario)) for fact in part}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print("\n".join(sorted(surface(Path(folder)))))
