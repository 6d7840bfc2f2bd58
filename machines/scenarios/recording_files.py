"""The files of a recording: `NAME.yaml`, then `NAME.2.yaml` and so on."""

from __future__ import annotations

import glob
import io
import re
from pathlib import Path
from typing import BinaryIO

from stations.errors import InputError, Place, Problem
from stations.reading.document import read_text

# A file that has grown past this is continued in the next, from its next checkpoint.
PART_BYTES = 8 * 1024 * 1024
_HEAD = 4096
_MADE_BY = re.compile(rb"(?m)^made-by: ")


def part_path(first: Path, number: int) -> Path:
    return first if number == 1 else first.with_name(f"{first.stem}.{number}{first.suffix}")


def first_path(path: Path, number: int) -> Path:
    """Where the first file would be, given any one and its number."""
    return path.with_name(path.stem.removesuffix(f".{number}") + path.suffix)


def parts_after(path: Path, number: int) -> dict[int, Path]:
    """The later files that lie beside one, in order, by their numbers."""
    first = first_path(path, number)
    beside = first.parent.glob(f"{glob.escape(first.stem)}.*{glob.escape(first.suffix)}")
    named = (each.name[len(first.stem) + 1 :].removesuffix(first.suffix) for each in beside)
    numbers = sorted(int(each) for each in named if re.fullmatch("[1-9][0-9]{0,8}", each))
    return {later: part_path(first, later) for later in numbers if later > number}


def has_earlier_part(path: Path) -> bool:
    number = path.stem.rpartition(".")[2]
    return (
        number.isdecimal() and path != (first := first_path(path, int(number))) and first.exists()
    )


def is_recording(path: Path) -> bool:
    """Whether a file is a recording that holds its log, as those of format 1 do not."""
    try:
        if not path.is_file():  # Looking into a pipe would use it up.
            return False
        with path.open("rb") as file:
            head = file.read(_HEAD)
    except (OSError, ValueError):
        return False
    return bool(_MADE_BY.search(head.replace(b"\0", b"").replace(b"\r", b"\n")))


def open_part(path: Path) -> BinaryIO:
    """As lines of UTF-8, even if an editor has saved it otherwise."""
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD)
        if b"\0" in head[:8] or b"\n" not in head:
            return io.BytesIO(read_text(path).encode())
        return path.open("rb")
    except OSError as error:
        cause = f"cannot be read: {(error.strerror or str(error)).lower()}"
        raise InputError([Problem(Place(str(path)), cause)]) from None
