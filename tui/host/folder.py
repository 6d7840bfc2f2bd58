"""Where a shift lives: a folder under the user's state folder, which outlasts any login."""

from __future__ import annotations

import errno
import fcntl
import json
import os
import re
import shutil
import struct
import sys
import tempfile
import time
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from platformdirs import user_state_path

from stations.errors import suggest
from tui.files import sync_folder, write_whole
from tui.host.errors import ShiftError

_NAME = re.compile(r"\w[\w.-]{0,59}")
_LOCK_LINGERS = 0.5  # seconds for which a host that has just been killed may still hold its lock


def shifts_path() -> Path:
    return user_state_path("leverframe").absolute() / "shifts"


def checked_name(name: str) -> str:
    name = unicodedata.normalize("NFC", name)
    if not _NAME.fullmatch(name):
        fix = "Use up to 60 letters, digits, dots and hyphens, starting with a letter or a digit."
        raise ShiftError(name, "that cannot be a name", fix)
    return name


class HostFolder:
    """What every host has: a lock, a socket and its logs."""

    def __init__(self, path: Path) -> None:
        self.path, self.name = path, path.name
        self.socket, self._lock = path / "socket", path / "lock"
        self.log, self.errors = path / "host.log", path / "errors.log"

    def create(self, files: Mapping[Path, str | Iterable[str]]) -> bool:
        """All at once or not at all. False if the name is taken."""
        for parent in (self.path.parents[1], self.path.parent):
            parent.mkdir(0o700, parents=True, exist_ok=True)
        draft = Path(tempfile.mkdtemp(prefix=".", dir=self.path.parent))
        try:
            for path, text in files.items():
                write_whole(draft / path.name, text, mode=0o600)
            sync_folder(draft)
            draft.rename(self.path)
        except OSError as error:
            shutil.rmtree(draft, ignore_errors=True)
            if error.errno in (errno.EEXIST, errno.ENOTEMPTY):
                return False
            raise OSError(error.errno, error.strerror, str(self.path)) from None
        sync_folder(self.path.parent)
        return True

    def lock(self) -> int:
        """Whoever holds this descriptor open is the host. The system frees it when that dies."""
        handle = os.open(self._lock, os.O_RDWR | os.O_CREAT, 0o600)
        limit = time.monotonic() + _LOCK_LINGERS
        while True:
            try:
                fcntl.lockf(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
                return handle
            except (BlockingIOError, PermissionError):
                if time.monotonic() > limit:
                    os.close(handle)
                    fix = f"Use 'leverframe attach {self.name}', or 'shift stop' it first."
                    raise ShiftError(self.name, "it is running", fix) from None
                time.sleep(0.01)

    def pid(self) -> int | None:
        """The host's, if there is one. The system is asked, so it is never stale.

        The host itself must not ask: a process that closes the lock's file loses its lock.
        """
        # Where `struct flock` has the kind of lock, and the process.
        layout, kind, pid = ("hhqqi4x", 0, 4) if sys.platform == "linux" else ("qqihh", 3, 2)
        question = [fcntl.F_WRLCK if index == kind else 0 for index in range(5)]
        try:
            with self._lock.open("rb") as file:
                answer = fcntl.fcntl(file, fcntl.F_GETLK, struct.pack(layout, *question))
        except FileNotFoundError:
            return None
        fields = struct.unpack(layout, answer)
        return None if fields[kind] == fcntl.F_UNLCK else int(fields[pid])

    def remove(self) -> None:
        handle = self.lock()
        try:
            shutil.rmtree(self.path)
        finally:
            os.close(handle)


class Folder(HostFolder):
    """A shift's."""

    def __init__(self, name: str) -> None:
        super().__init__(shifts_path() / checked_name(name))
        self.original, self.continued = self.path / "recording.yaml", self.path / "continued.yaml"
        self.settings = self.path / "terms.json"

    @property
    def recording(self) -> Path:
        """Its first file. One of format 1 is never written to, but carried on in a new one."""
        return self.continued if self.continued.exists() else self.original

    @classmethod
    def existing(cls, name: str) -> Folder:
        folder = cls(name)
        if not folder.path.is_dir():
            fix = suggest(name, (each.name for each in folders()))
            raise ShiftError(name, "there is no such shift", fix or "None has been started.")
        return folder

    def station(self) -> str:
        """Its name stands at the top of the recording, which is too long to parse for a list."""
        with (
            suppress(OSError, ValueError),
            self.recording.open(errors="replace", encoding="utf-8") as file,
        ):
            if found := re.search(r"^station: (.*)", file.read(4096), re.MULTILINE):
                return str(json.loads(found[1]) if found[1].startswith('"') else found[1])
        return ""


def folders() -> list[Folder]:
    named = (Folder(p.name) for p in sorted(shifts_path().glob("*")) if _NAME.fullmatch(p.name))
    return [folder for folder in named if folder.recording.exists()]


def running() -> list[Folder]:
    return [folder for folder in folders() if folder.pid() is not None]


def unused(station: str) -> Iterator[Folder]:
    """Folders for a shift that nobody has named."""
    stem = "-".join(re.findall(r"\w+", station))[:50] or "shift"
    named = (Folder(f"{stem}-{number}") for number in count(1))
    return (folder for folder in named if not os.path.lexists(folder.path))
