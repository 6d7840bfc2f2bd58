"""Write a scenario file."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator

from machines.scenarios.scenario import Step
from stations.errors import printable
from stations.model import Station

_PLAIN = re.compile(r"\w[\w ./+'-]*")


def scenario_text(
    station: Station, seed: int, steps: Iterable[Step], title: str = "", whole: bool = True
) -> str:
    """With `whole` the file holds the station; without, it names one from the library."""
    lines = ["format: 1\n", f"station: {scalar(station.name)}\n"]
    if title:
        lines.append(f"title: {scalar(title)}\n")
    lines.append(f"seed: {seed}\n")
    if whole:
        lines += station_lines(station.source)
    return "".join((*lines, "steps:\n", *map(step_line, steps)))


def step_line(step: Step) -> str:
    return f"  - {scalar(step.text)}{f'  # by: {step.by}' if step.by else ''}\n"


def scalar(text: str) -> str:
    text = printable(text.strip())
    return text if _PLAIN.fullmatch(text) else json.dumps(text, ensure_ascii=False)


def station_lines(source: str) -> Iterator[str]:
    if any(mark in source for mark in "\x85\u2028\u2029\ufeff"):
        import yaml  # Late, for start-up time.

        # YAML would break lines at these.
        yield "station-file: " + yaml.safe_dump(source, default_style='"', width=1 << 30)
        return
    yield "station-file: |2\n"
    for line in source.rstrip("\n").split("\n"):
        yield f"  {line}\n" if line else "\n"
