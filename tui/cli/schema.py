"""`leverframe schema`."""

from typing import Annotated, Literal

import typer

from machines.scenarios.scenario import SCENARIO
from machines.training.lesson import LESSON
from stations.json_schema import Schema, file_schema, station_schema
from tui.cli.common import print_json


def schemas() -> dict[str, Schema]:
    return {
        "station": station_schema(),
        "scenario": file_schema("Leverframe scenario", SCENARIO),
        "lesson": file_schema("Leverframe lesson", LESSON),
    }


def schema(kind: Annotated[Literal["station", "scenario", "lesson"], typer.Argument()]) -> None:
    """Print the JSON Schema of a kind of file, for an editor."""
    print_json(schemas()[kind])
