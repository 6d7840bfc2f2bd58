"""A recording on disk. Whatever fails, and whenever, the file ends with a whole step or can be
cut back to one."""

from __future__ import annotations

import errno
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from machines.scenarios.scenario import Scenario, Step, held_as, parse_scenario
from machines.scenarios.scenario_text import step_line
from machines.shift.waiting import LONGEST_WAIT
from stations import limits
from stations.errors import InputError, Place, Problem, printable
from stations.model import Station
from stations.reading.document import decode
from stations.units import duration, show_duration
from tui.files import sync

_SECTOR = 512  # a disk writes this much whole or not at all
_WAIT_WIDTH = len("  - wait 9599h59m59.999s")
_ROOM = 4096
_LINES_AT_ONCE = 2  # a wait, and the accident that it brought


def read_recording(path: Path, loaded: Station | None = None) -> tuple[Scenario, int, list[str]]:
    """The scenario, how many bytes of the file are sound, and a notice of any that are not.

    If `loaded` is the station that it holds, that is not read again.
    """
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError([Problem(Place(str(path)), f"cannot be read: {error.strerror}")]) from None
    # A power cut can leave zeros for a part of the last write, which nobody was promised.
    written = data.rstrip(b"\0")
    hole = written.find(b"\0")
    if hole >= 0 and written.count(b"\n", hole) <= _LINES_AT_ONCE:
        written = written[:hole]
    sound = written[: written.rfind(b"\n") + 1]
    notices = []
    if torn := data[len(sound) :].strip():
        line, text = sound.count(b"\n") + 1, printable(torn[:60].decode(errors="replace"))
        notices.append(f"{path}:{line}: the last line was torn, and is dropped: {text}")
    known = {held_as(loaded.name, loaded.source): loaded} if loaded else {}
    return parse_scenario(decode(sound, Place(str(path))), path, known), len(sound), notices


def _waited(step: Step) -> int:
    return duration(step.text[5:]) if step.text.startswith("wait ") else 0


class RecordingFile:
    """Steps are appended. So that passing time does not fill the disk, a `wait` at the end is
    padded, and is then written over as it grows, provided that it lies within one sector."""

    def __init__(self, path: Path, size: int) -> None:
        self.path, self._size = path, size
        self._file = os.open(path, os.O_WRONLY)
        os.ftruncate(self._file, size)
        self._pending: list[Step] = []
        self._growing: tuple[int, int] | None = None  # where that wait is, and its length
        self._unsynced: int | None = None  # where the first byte is that a power cut could lose
        self._last_line = 0

    @property
    def synced(self) -> bool:
        return self._unsynced is None

    def write(self, steps: Sequence[Step]) -> None:
        """Add steps that have happened. After an OSError they go with the next call."""
        self._pending += steps
        if self._pending and self._grow(self._pending[0]):
            del self._pending[0]
        if self._pending:
            lines, waited = [step_line(step) for step in self._pending], _waited(self._pending[-1])
            if waited:
                lines[-1] = _padded(self._pending[-1])
            self._append("".join(lines).encode())
            self._pending, start = [], self._size - len(lines[-1])
            if waited and start // _SECTOR == (self._size - 1) // _SECTOR:
                self._growing = start, waited

    def commit(self, step: Step) -> None:
        """Add a step that is about to happen. It is on disk unless this raises."""
        line = step_line(step).encode()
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

    def _grow(self, step: Step) -> bool:
        if not self._growing or not _waited(step):
            return False
        start, length = self._growing[0], self._growing[1] + _waited(step)
        if length > LONGEST_WAIT:
            return False
        self._put(_padded(replace(step, text=f"wait {show_duration(length)}")).encode(), start)
        self._growing = start, length
        return True

    def _append(self, data: bytes) -> None:
        end = self._size + len(data)
        if end > limits.FILE_BYTES:
            raise OSError(errno.EFBIG, "The recording is as long as a scenario may be")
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


def _padded(wait: Step) -> str:
    return step_line(wait).rstrip().ljust(_WAIT_WIDTH) + "\n"
