"""Results on disk: a folder for each trainee, and in it a new file for each result.

No file is ever rewritten, so two consoles cannot lose each other's work, and a file that is
damaged or of a newer format is only reported.
"""

from __future__ import annotations

import getpass
import hashlib
import json
import os
import re
import unicodedata
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from machines.training.exercise import Debrief
from stations.errors import InputError, Place, Problem, printable
from stations.units import SECOND, fold
from tui.files import write_whole

FORMAT = 1
_LONGEST_NAME, _LARGEST_FILE = 100, 1 << 24


@dataclass(frozen=True)
class StoredResult:
    """`finished` is in UTC; `seconds` is plant time; `lost` gives the points lost by each rule."""

    trainee: str
    finished: str
    kind: str
    name: str
    station: str
    title: str
    passed: bool
    score: int
    seconds: int
    lost: dict[str, int]


_TYPES = {"passed": bool, "score": int, "seconds": int, "lost": dict}


def trainee_name(given: str | None = None) -> str:
    """The name that was asked for, or else $LEVERFRAME_TRAINEE, or else the user's own."""
    place = Place("LEVERFRAME_TRAINEE" if given is None else "--trainee")
    if given is None:
        try:
            given = os.environ.get("LEVERFRAME_TRAINEE", "").strip() or getpass.getuser()
        except (OSError, KeyError):
            given = "trainee"
    name = printable(unicodedata.normalize("NFC", " ".join(given.split())))
    if not 0 < len(name) <= _LONGEST_NAME:
        cause = f"a trainee's name has 1 to {_LONGEST_NAME} characters"
        raise InputError([Problem(place, cause)])
    return name


def results_folder() -> Path:
    return user_data_path("leverframe") / "results"


def folder_of(trainee: str) -> Path:
    """Readable where the name allows. The digest keeps apart names that would read the same."""
    plain = unicodedata.normalize("NFKD", fold(trainee)).encode("ascii", "ignore").decode()
    stem = "-".join(re.findall("[a-z0-9]+", plain))[:40] or "trainee"
    return results_folder() / f"{stem}-{hashlib.sha256(fold(trainee).encode()).hexdigest()[:12]}"


def store(trainee: str, debrief: Debrief) -> StoredResult:
    """Raises OSError if it cannot be written."""
    now, lost = datetime.now(UTC), dict[str, int]()
    for each in debrief.deductions:
        lost[each.rule] = lost.get(each.rule, 0) + each.points
    result = StoredResult(
        trainee,
        f"{now:%Y-%m-%dT%H:%M:%SZ}",
        debrief.kind,
        printable(debrief.name),
        printable(debrief.recording.station.name),
        debrief.title,
        debrief.passed,
        debrief.score,
        (debrief.ended - debrief.began) // SECOND,
        lost,
    )
    folder = folder_of(trainee)
    folder.mkdir(parents=True, exist_ok=True)
    text = json.dumps({"format": FORMAT, **asdict(result)}, indent=2) + "\n"
    for number in count():
        try:
            write_whole(folder / f"{now:%Y%m%dT%H%M%S.%f}-{number}.json", text, overwrite=False)
            break
        except FileExistsError:
            if number > 1000:
                raise
    return result


def load(trainee: str | None = None) -> tuple[list[StoredResult], list[Problem]]:
    """One trainee's results or everyone's, oldest first; and the files that were left out."""
    results, problems = [], list[Problem]()
    folders = [folder_of(trainee)] if trainee else _within(results_folder(), problems)
    paths = [path for folder in folders for path in _within(folder, problems)]
    for path in sorted((p for p in paths if p.suffix == ".json"), key=lambda path: path.name):
        try:
            results.append(_read(path))
        except (OSError, ValueError, RecursionError) as error:
            cause = error.args[0] if type(error) is ValueError else "is damaged or cannot be read"
            problems.append(Problem(Place(str(path)), cause, "It is left as it is, and left out."))
    return results, problems


def _within(folder: Path, problems: list[Problem]) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        problems.append(Problem(Place(str(folder)), f"cannot be read: {error.strerror}"))
        return []


def _read(path: Path) -> StoredResult:
    if not path.is_file() or path.stat().st_size > _LARGEST_FILE:
        raise ValueError("is not a result")
    found: Any = json.loads(path.read_bytes())
    version = found.get("format") if isinstance(found, dict) else None
    if type(version) is int and version > FORMAT:
        raise ValueError(f"has format {version}, which is newer than this version reads")
    if version != FORMAT:
        raise ValueError("is damaged: it has no format")
    values: dict[str, Any] = {}
    for name in StoredResult.__dataclass_fields__:
        value = found.get(name)
        if type(value) is not _TYPES.get(name, str) or not _in_range(name, value):
            raise ValueError(f"is damaged: '{name}' is missing or wrong")
        values[name] = printable(value) if isinstance(value, str) else value
    return StoredResult(**values)


def _in_range(name: str, value: Any) -> bool:
    if name == "lost":
        return all(type(points) is int for points in value.values())
    return name != "score" or 0 <= value <= 100


def best_scores(results: list[StoredResult]) -> dict[str, int]:
    """For each lesson that has been passed."""
    best: dict[str, int] = {}
    for each in results:
        if each.kind == "lesson" and each.passed:
            best[each.name] = max(each.score, best.get(each.name, 0))
    return best
