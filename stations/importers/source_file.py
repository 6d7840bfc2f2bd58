"""Read another program's file, and say what is wrong with it."""

from __future__ import annotations

from pathlib import Path
from typing import NoReturn

from stations.errors import InputError, Place, Problem

MOST_BYTES = 32 * 1024 * 1024


def refuse(file: str, cause: str, fix: str = "") -> NoReturn:
    raise InputError([Problem(Place(file), cause, fix)])


def read_bytes(path: Path) -> bytes:
    """One more than `MOST_BYTES` at most, so that a file that is too large can be told."""
    with path.open("rb") as file:
        return file.read(MOST_BYTES + 1)
