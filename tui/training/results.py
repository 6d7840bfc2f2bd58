"""Results on disk: a folder for each trainee, and in it a new file for each result,
with its recording beside it.

No file is ever rewritten, so two consoles cannot lose each other's work, and a file that is
damaged or of a newer format is only reported.
"""

from __future__ import annotations

import errno
import getpass
import hashlib
import json
import os
import re
import secrets
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import MISSING, asdict, dataclass, field, fields, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from machines.training.exercise import Debrief
from stations.errors import InputError, Place, Problem, printable
from stations.units import SECOND, fold
from tui.files import sync_folder, write_whole

FORMAT = 1
_LONGEST_NAME, _LARGEST_FILE = 100, 1 << 24


@dataclass(frozen=True)
class StoredResult:
    """`finished` is in UTC; `seconds` is plant time; `lost` gives the points lost by each rule.

    Those of version 0.1 lack the fields that have defaults.
    """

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
    complete: bool = True
    verdict: str = ""
    id: str = ""
    # For the debrief, in milliseconds: the time of day at which the recording starts, when the
    # trainee came in, and the fields of each `Deduction` and `Delay`.
    start: int = 0
    began: int = 0
    deductions: list[list[Any]] = field(default_factory=list)
    delays: list[list[Any]] = field(default_factory=list)
    recording: str | None = None  # its path, which follows from where the result is found

    @property
    def word(self) -> str:
        return "pass" if self.passed else "FAIL" if self.complete else "cut short"

    def for_scripts(self) -> dict[str, Any]:
        inner = ("start", "began", "deductions", "delays")
        return {name: value for name, value in asdict(self).items() if name not in inner}


_TYPES = {
    **dict.fromkeys(("passed", "complete"), bool),
    **dict.fromkeys(("score", "seconds", "start", "began"), int),
    **dict.fromkeys(("deductions", "delays"), list),
    "lost": dict,
}
_ROWS = {"deductions": [int, str, int, str], "delays": [str, str, int, int, int]}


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


def summary(trainee: str, debrief: Debrief, id: str = "") -> StoredResult:
    station, lost = debrief.recording.station, dict[str, int]()
    for each in debrief.deductions:
        lost[each.rule] = lost.get(each.rule, 0) + each.points
    return StoredResult(
        trainee,
        f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}",
        debrief.kind,
        printable(debrief.name),
        printable(station.name),
        debrief.title,
        debrief.passed,
        debrief.score,
        (debrief.ended - debrief.began) // SECOND,
        lost,
        debrief.complete,
        debrief.verdict,
        id,
        station.options.start,
        debrief.began,
        [list(each) for each in debrief.deductions],
        [list(each) for each in debrief.delays],
    )


def new_id() -> str:
    """Ids sort by the time at which they were made."""
    return f"{datetime.now(UTC):%Y%m%dT%H%M%S.%f}-{secrets.token_hex(4)}"


def store(
    trainee: str, debrief: Debrief, id: str = "", recording: Sequence[str] = ()
) -> StoredResult:
    """If the `id` has been stored before, that result stands. Raises OSError."""
    id = id or new_id()
    path = folder_of(trainee) / f"{id}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.exists():
        if recording:
            write_whole(path.with_suffix(".yaml"), recording)
        data = {"format": FORMAT, **asdict(summary(trainee, debrief, id))}
        del data["recording"]
        write_whole(path, json.dumps(data, indent=2) + "\n", overwrite=False)
        sync_folder(path.parent)
    try:
        return _read(path)
    except ValueError as error:
        raise OSError(errno.EEXIST, f"it {error}", str(path)) from None


def load(
    trainee: str | None = None, folder: Path | None = None
) -> tuple[list[StoredResult], list[Problem]]:
    """One trainee's results or everyone's, oldest first; and the files that were left out.

    They are found at any depth, and of several copies only one is kept.
    """
    found, problems = dict[object, StoredResult](), list[Problem]()
    own = trainee and folder_of(trainee).name
    for path in sorted(_files(folder or results_folder(), problems), key=lambda path: path.name):
        try:
            result = _read(path)
        except (OSError, ValueError, RecursionError) as error:
            cause = error.args[0] if type(error) is ValueError else "is damaged or cannot be read"
            if not own or own in path.parts:
                fix = "It is left as it is, and left out."
                problems.append(Problem(Place(str(path)), cause, fix))
            continue
        if not trainee or fold(result.trainee) == fold(trainee):
            key = result.id or repr(replace(result, recording=None))
            if key not in found or (result.recording and not found[key].recording):
                found[key] = result
    return sorted(found.values(), key=lambda each: each.finished), problems


def _files(folder: Path, problems: list[Problem]) -> Iterator[Path]:
    def complain(error: OSError) -> None:
        if not isinstance(error, FileNotFoundError | NotADirectoryError):
            problems.append(Problem(Place(error.filename), f"cannot be read: {error.strerror}"))

    seen = set()
    for inner, folders, names in os.walk(folder.absolute(), onerror=complain, followlinks=True):
        if (real := os.path.realpath(inner)) in seen:
            folders.clear()
            continue
        seen.add(real)
        # A Mac leaves files named ._* beside those that it copies.
        wanted = (name for name in names if name.lower().endswith(".json") and name[0] != ".")
        yield from (Path(inner, name) for name in wanted)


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
    for each in fields(StoredResult)[:-1]:
        name, value = each.name, found.get(each.name)
        if name not in found and (each.default, each.default_factory) != (MISSING, MISSING):
            continue
        if type(value) is not _TYPES.get(name, str) or not _in_range(name, value):
            raise ValueError(f"is damaged: '{name}' is missing or wrong")
        values[name] = printable(value) if isinstance(value, str) else value
    beside = path.with_suffix(".yaml")
    return StoredResult(**values, recording=str(beside.absolute()) if beside.is_file() else None)


def _in_range(name: str, value: Any) -> bool:
    if name == "lost":
        return all(type(points) is int for points in value.values())
    if name in _ROWS:
        return all(type(row) is list and list(map(type, row)) == _ROWS[name] for row in value)
    return name != "score" or 0 <= value <= 100


def best_scores(results: list[StoredResult]) -> dict[str, int]:
    """For each lesson that has been passed."""
    best: dict[str, int] = {}
    for each in results:
        if each.kind == "lesson" and each.passed:
            best[each.name] = max(each.score, best.get(each.name, 0))
    return best
