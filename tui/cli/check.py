"""`leverframe check`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from machines.proof.design_rules import all_warnings
from machines.scenarios.recording_files import is_recording
from machines.scenarios.recording_reader import Recording
from machines.scenarios.scenario import file_kind, load_scenario
from machines.scenarios.step_check import check_scenario
from machines.training.demonstration import check_lesson
from machines.training.lesson import load_lesson
from stations import InputError, load_station
from stations.errors import printable
from stations.reading.document import parse_document, read_text
from tui.cli.common import BAD_INPUT


def _check(name: str) -> str:
    """A line that says what the file holds."""
    path = Path(name)
    if is_recording(path):
        recording = Recording(path)
        steps = len(recording.scenario().steps)
        for notice in recording.notices:
            print(printable(f"warning: {notice}"))
        return f"a recording of {steps} steps at {recording.station.name}"
    kind = file_kind(parse_document(read_text(path), name)) if path.is_file() else "station"
    if kind == "scenario":
        scenario = load_scenario(path)
        check_scenario(scenario)
        return f"a scenario of {len(scenario.steps)} steps at {scenario.station.name}"
    if kind == "lesson":
        lesson = load_lesson(path)
        check_lesson(lesson)
        return f"a lesson of {len(lesson.tasks)} tasks at {lesson.station.name}"
    station = load_station(path if path.is_file() else name)
    for warning in all_warnings(station):
        print(f"warning: {warning}")
    return f"a station with {len(station.devices)} devices and {len(station.routes)} routes"


def check(files: Annotated[list[str], typer.Argument(metavar="FILE...")]) -> None:
    """List every problem in station, scenario or lesson files."""
    sound = True
    for name in files:
        try:
            print(printable(f"{name}: ok, {_check(name)}"))
        except InputError as error:
            print(error, file=sys.stderr)
            sound = False
    if not sound:
        raise typer.Exit(BAD_INPUT)
