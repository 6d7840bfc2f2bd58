"""Stations, kept compiled in the user's cache so that a console opens sooner.

An entry is used only if it is whole and was made from the same text by the same code. Otherwise
the station is read again, so the cache may be deleted, damaged or unwritable at any time.
"""

from __future__ import annotations

import io
import logging
import os
import pickle
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any
from zlib import crc32

from platformdirs import user_cache_path

import stations
from stations import InputError, Station
from stations.catalogue import locate_station
from stations.garbage import uncollected
from stations.graph import Edge, Node, Stretch, Way
from stations.reading.document import read_text

_MOST_KEPT = 20
_GRAPH = (Node, Edge, Way, Stretch)
_log = logging.getLogger(__name__)


def open_station(station: str | Path) -> Station:
    """As `load_station`."""
    path, name = locate_station(station)
    text = read_text(path)
    entry, key = _entry(text, name)
    # The same text in another place may mean another timetable file, and other places in warnings.
    if (found := _read(entry, key)) and found.path == str(path):
        return found
    return _write(entry, key, _parse(text, str(path), name))


def held_station(
    text: str, path: str, name: str, parse: Callable[[], Station] | None = None
) -> Station:
    """As `parse_station`, for the whole text that a host or a recording holds. That names no other
    file, so an entry will do wherever it was read from."""
    entry, key = _entry(text, name)
    if (found := _read(entry, key)) and not found.files_read:
        found.path = path
        return found
    return _write(entry, key, parse() if parse else _parse(text, path, name))


def _parse(text: str, path: str, name: str) -> Station:
    # Importing the reader takes longer than reading a small station.
    from stations.reading.station import parse_station

    return parse_station(text, path, name)


def _entry(text: str, name: str) -> tuple[Path, bytes]:
    # An entry starts with the whole key. A hash of it would cost more in importing hashlib.
    key = ascii((text, name, _code())).encode()
    return user_cache_path("leverframe") / "stations" / f"{crc32(key):08x}", key


@cache
def _code() -> object:
    """Stands for the version, and changes with an edit to the code too."""
    package = Path(stations.__file__).parent
    files = sorted((*package.glob("*.py"), *package.glob("*/*.py")))
    return sys.version, [(str(f), (status := f.stat()).st_mtime_ns, status.st_size) for f in files]


class _Pickler(pickle.Pickler):
    """The track goes in as empty objects, since following it would recurse once for each piece."""

    def reducer_override(self, value: Any) -> Any:
        return (_empty, (type(value),)) if isinstance(value, _GRAPH) else NotImplemented


def _empty(kind: type) -> object:
    return object.__new__(kind)


def _head(key: bytes, body: bytes) -> bytes:
    return key + crc32(body).to_bytes(4)


def _write(entry: Path, key: bytes, station: Station) -> Station:
    track, body = station.track, io.BytesIO()
    ways = (way for edge in track.edges for way in edge.ways)
    parts = [(part, vars(part)) for part in (*track.nodes, *track.edges, *ways, *track.stretches)]
    try:
        _Pickler(body, pickle.HIGHEST_PROTOCOL).dump((station, parts))
        entry.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        partial = entry.with_suffix(f".{os.getpid()}")
        partial.touch(mode=0o600)
        partial.write_bytes(_head(key, body.getvalue()) + body.getvalue())
        partial.replace(entry)
        for old in sorted(entry.parent.iterdir(), key=os.path.getmtime)[:-_MOST_KEPT]:
            old.unlink()
    except (OSError, pickle.PicklingError, RecursionError) as error:
        _log.info("%s is not cached: %s", station.name, error)
    return station


def _read(entry: Path, key: bytes) -> Station | None:
    try:
        with entry.open("rb") as file:
            status = os.fstat(file.fileno())
            # A pickle can run code, so it must be one that nobody else could have written.
            if status.st_uid != os.getuid() or status.st_mode & 0o022:
                return None
            head, body = file.read(len(_head(key, b""))), file.read()
    except OSError:
        return None
    if head != _head(key, body):
        return None
    station: Station
    with uncollected():  # It would scan these many new objects again and again, and find nothing.
        station, parts = pickle.loads(body)
    for part, state in parts:
        vars(part).update(state)
    try:
        fresh = all(read_text(path) == text for path, text in station.files_read.items())
    except InputError:
        return None
    return station if fresh else None
