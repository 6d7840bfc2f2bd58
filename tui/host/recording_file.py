"""Writes a recording. Whatever fails, and whenever, the file ends with a whole entry or can be
cut back to one."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from machines.scenarios.entries import Checkpoint, Entry, entry_line
from machines.scenarios.recording_files import PART_BYTES, part_path
from machines.scenarios.scenario import Step
from machines.shift.waiting import LONGEST_WAIT
from stations.units import duration, show_duration
from tui.files import sync, sync_folder, write_whole

_SECTOR = 512  # a disk writes this much whole or not at all
_WAIT_WIDTH = len("  - wait 9599h59m59.999s")
_ROOM = 4096


def _waited(entry: Entry) -> int:
    if isinstance(entry, Step) and entry.text.startswith("wait "):
        return duration(entry.text[5:])
    return 0


class RecordingFile:
    """Entries are appended to the last of a recording's files, of which `size` bytes are sound.
    Once that is full, the next checkpoint begins another, under the `heading` for its number.

    So that passing time does not fill the disk, a `wait` at the end is padded, and is then written
    over as it grows, provided that it lies within one sector.
    """

    def __init__(self, first: Path, part: int, size: int, heading: Callable[[int], str]) -> None:
        self.first, self._part, self._size, self._heading = first, part, size, heading
        self._file = os.open(part_path(first, part), os.O_WRONLY)
        os.ftruncate(self._file, size)
        self._pending: list[Entry] = []
        self._growing: tuple[int, int] | None = None  # where that wait is, and its length
        self._unsynced: int | None = None  # where the first byte is that a power cut could lose
        self._last_line = 0

    @property
    def synced(self) -> bool:
        return self._unsynced is None

    def write(self, entries: Sequence[Entry]) -> None:
        """Add what has happened. After an OSError the rest goes with the next call."""
        pending = self._pending
        pending += entries
        while pending:
            count = 1
            if isinstance(pending[0], Checkpoint) and self._size >= PART_BYTES:
                self._roll_over(pending[0])
            elif not self._grow(pending[0]):
                ends = (i for i, each in enumerate(pending) if i and isinstance(each, Checkpoint))
                self._add(pending[: (count := next(ends, len(pending)))])
            del pending[:count]

    def commit(self, step: Step) -> None:
        """Add a step that is about to happen. It is on disk unless this raises."""
        line = entry_line(step).encode()
        self._append(line)
        self._last_line = len(line)
        try:
            self.sync()
        except OSError:
            self.undo_last()
            raise

    def undo_last(self) -> None:
        """Remove the step that has just been committed."""
        self._size, self._last_line = self._size - self._last_line, 0
        os.ftruncate(self._file, self._size)

    def try_for_room(self) -> None:
        self._append(b" " * _ROOM)
        self._last_line = _ROOM
        self.undo_last()

    def sync(self) -> None:
        if not self.synced:
            sync(self._file)
            self._unsynced = None

    def _add(self, entries: Sequence[Entry]) -> None:
        lines, waited = [entry_line(entry) for entry in entries], _waited(entries[-1])
        if waited:
            lines[-1] = _padded(entries[-1])
        self._append("".join(lines).encode())
        start = self._size - len(lines[-1])
        if waited and start // _SECTOR == (self._size - 1) // _SECTOR:
            self._growing = start, waited

    def _grow(self, entry: Entry) -> bool:
        if not (self._growing and isinstance(entry, Step) and _waited(entry)):
            return False
        start, length = self._growing[0], self._growing[1] + _waited(entry)
        if length > LONGEST_WAIT:
            return False
        self._put(_padded(replace(entry, text=f"wait {show_duration(length)}")).encode(), start)
        self._growing = start, length
        return True

    def _roll_over(self, checkpoint: Checkpoint) -> None:
        """The new file is there whole or not at all, and never before the old one is complete."""
        self.sync()
        part = self._part + 1
        path, text = part_path(self.first, part), self._heading(part) + entry_line(checkpoint)
        write_whole(path, text, mode=0o600)
        sync_folder(path.parent)
        old, self._file = self._file, os.open(path, os.O_WRONLY)
        os.close(old)
        self._part, self._size, self._growing = part, len(text.encode()), None

    def _append(self, data: bytes) -> None:
        end = self._size + len(data)
        # Sectors reach the disk in any order, and a step must not be there without those before.
        if self._unsynced is not None and self._unsynced // _SECTOR != (end - 1) // _SECTOR:
            self.sync()
        try:
            self._put(data, self._size)
        except OSError:
            os.ftruncate(self._file, self._size)
            raise
        self._size, self._growing, self._last_line = end, None, 0

    def _put(self, data: bytes, start: int) -> None:
        self._unsynced = start if self._unsynced is None else min(start, self._unsynced)
        while data:
            written = os.pwrite(self._file, data, start)
            data, start = data[written:], start + written


def _padded(wait: Entry) -> str:
    return entry_line(wait).rstrip().ljust(_WAIT_WIDTH) + "\n"
