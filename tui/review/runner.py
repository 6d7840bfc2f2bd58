"""Run many scenarios, as a test runner does. One that cannot be run does not stop the rest."""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from machines.logic.journal import Event
from machines.scenarios.failure import Failure
from machines.scenarios.recording_files import is_recording
from machines.scenarios.recording_reader import Recording
from machines.scenarios.replay import replay
from machines.scenarios.scenario import Scenario, file_kind, find_scenarios, load_scenario
from machines.scenarios.times import read_time
from stations.errors import InputError, Place, Problem
from stations.model import Station
from stations.reading.document import parse_document, read_text

PASSED, FAILED, INVALID = "passed", "failed", "invalid"


@dataclass
class Outcome:
    """`time` is the plant's, in milliseconds. `seconds` is how long the run really took."""

    file: str
    title: str
    station: str = ""
    time: int = 0
    seconds: float = 0.0
    failure: Failure | None = None
    error: InputError | None = None
    log: list[Event] = field(default_factory=list)
    notices: tuple[str, ...] = ()

    @property
    def status(self) -> str:
        return INVALID if self.error else FAILED if self.failure else PASSED


def load(path: Path, stations: dict[object, Station] | None = None) -> Scenario | Recording:
    """A file of another kind is told as that, and not as a scenario with every key wrong."""
    if is_recording(path):
        return Recording(path, stations)
    try:
        return load_scenario(path, stations)
    except InputError:
        document = parse_document(read_text(path), str(path))
        kind = file_kind(document)
        if kind == "scenario" or (kind == "station" and not document.get("drawing")):
            raise
        fix = f"Open it with 'leverframe {'lesson' if kind == 'lesson' else 'operate'}'."
        raise InputError([Problem(Place(str(path)), f"is a {kind}, not a scenario", fix)]) from None


def find(name: str) -> list[Path]:
    """What `find_scenarios` does; failing that, the recording of the shift of that name."""
    try:
        return find_scenarios(name)
    except InputError:
        from tui.host.folder import folders

        if own := [folder.recording for folder in folders() if folder.name == name]:
            return own
        raise


def run_all(names: Iterable[str], log_from: str | None = None) -> Iterator[Outcome]:
    """With `log_from`, which `read_time` must take, each log is kept from that time on."""
    stations: dict[object, Station] = {}
    for name in names:
        try:
            paths = find(name)
        except InputError as error:
            yield Outcome(name, name, error=error)
        except OSError as error:
            problem = Problem(Place(name), f"cannot be read: {error.strerror}")
            yield Outcome(name, name, error=InputError([problem]))
        else:
            yield from (_run(path, stations, log_from) for path in paths)


def _run(path: Path, stations: dict[object, Station], log_from: str | None) -> Outcome:
    outcome, began = Outcome(str(path), path.stem), time.perf_counter()
    events: list[Event] = []
    since = 0
    try:
        scenario = load(path, stations)
        outcome.title, outcome.station = scenario.title, scenario.station.name
        since = read_time(log_from or "0", scenario.station.options.start)
        result = replay(scenario, events.append if log_from else None)
        outcome.time, outcome.failure = result.shift.now, result.failure
        if result.failure and isinstance(result.source, Recording):
            outcome.time = result.failure.time  # The shift has run on to its next checkpoint.
        outcome.notices = result.notices
    except InputError as error:
        outcome.error = error
    outcome.log = [event for event in events if event.time >= since]
    outcome.seconds = time.perf_counter() - began
    return outcome
