"""Unix sockets, who is at the other end of one, and what passes over it: a line of JSON each."""

from __future__ import annotations

import grp
import io
import json
import os
import pwd
import socket
import stat
import struct
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from tui.host.errors import Resuming, ShiftError
from tui.host.folder import Folder, checked_name
from tui.host.messages import PROTOCOL, Welcome
from tui.host.progress import POLL, Progress, reported
from tui.host.shift_settings import user_name

LONGEST_REQUEST = 32 * 1024
LONGEST_REPLY = 64 * 1024 * 1024
_LONGEST_PATH = 100
_SLICE = 500  # items
_compact = json.JSONEncoder(separators=(",", ":")).encode


def encode(message: Mapping[str, object]) -> bytes:
    line = io.BytesIO()
    line.writelines(part.encode() for part in _parts(message))
    return line.getvalue()


def _parts(message: Mapping[str, object]) -> Iterator[str]:
    """A long list goes a slice at a time, since the encoder holds several times its output."""
    yield "{"
    for index, (key, value) in enumerate(message.items()):
        yield f"{',' if index else ''}{_compact(key)}:"
        if isinstance(value, list) and len(value) > _SLICE:
            for at in range(0, len(value), _SLICE):
                yield ("," if at else "[") + _compact(value[at : at + _SLICE])[1:-1]
            yield "]"
        else:
            yield _compact(value)
    yield "}\n"


def require_protocol(name: str, welcome: Welcome) -> None:
    """A host outlives an upgrade of the program."""
    if welcome.get("protocol") != PROTOCOL:
        fix = "Its owner can 'shift stop' and 'shift resume' it, which loses nothing."
        raise ShiftError(name, "its host is another version of Leverframe", fix)


def credentials(connection: socket.socket) -> tuple[int, int]:
    """The user and group at the other end, as the kernel reports them."""
    if sys.platform == "linux":
        found = connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
        _, uid, gid = struct.unpack("iII", found)
    else:
        found = connection.getsockopt(0, socket.LOCAL_PEERCRED, 128)
        _, uid, _, gid = struct.unpack_from("IIhI", found)
    return uid, gid


@contextmanager
def _short(path: Path) -> Iterator[str]:
    """A socket's address holds about a hundred bytes, but its folder may lie deeper."""
    if len(os.fsencode(path)) <= _LONGEST_PATH:
        yield str(path)
        return
    # By descriptor, because the present folder may have been deleted.
    here = os.open(".", getattr(os, "O_PATH", os.O_RDONLY))
    try:
        os.chdir(path.parent)
        yield path.name
    finally:
        os.fchdir(here)
        os.close(here)


def shared_path(owner: str, name: str) -> Path:
    """Others cannot reach into a home folder, so a shared shift has a second socket here."""
    return Path(os.environ.get("LEVERFRAME_SHARED") or "/tmp") / f"leverframe-{owner}" / name


def listen(path: Path, group: str = "") -> socket.socket:
    """Only the holder of the shift's lock calls this, so a socket that is there is stale."""
    listener = socket.socket(socket.AF_UNIX)
    path.unlink(missing_ok=True)
    with _short(path) as address:
        listener.bind(address)
    if group:
        os.chown(path, -1, grp.getgrnam(group).gr_gid)
    path.chmod(0o660 if group else 0o600)
    listener.listen(128)
    return listener


def prepare_sharing(name: str, group: str) -> Path:
    try:
        gid = grp.getgrnam(group).gr_gid
    except KeyError:
        raise ShiftError(name, f"there is no group '{group}'") from None
    if os.geteuid() and gid not in (os.getegid(), *os.getgroups()):
        raise ShiftError(name, f"you are not in the group '{group}'")
    if len(os.fsencode(name)) > _LONGEST_PATH:
        raise ShiftError(name, "that name is too long for a socket", "Choose a shorter one.")
    path = shared_path(user_name(os.geteuid()), name)
    path.parent.mkdir(0o700, exist_ok=True)
    found = path.parent.lstat()
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.geteuid():
        fix = "Set LEVERFRAME_SHARED to another folder."
        raise ShiftError(name, f"{path.parent} is not a folder of your own", fix)
    path.parent.chmod(0o711)
    return path


@dataclass(frozen=True)
class Address:
    """Where a host listens, and whose it must be. `folder` is for a shift of one's own."""

    name: str
    path: Path
    uid: int
    folder: Folder | None = None

    @classmethod
    def own(cls, name: str, socket: Path) -> Address:
        return cls(name, socket, os.geteuid())

    @classmethod
    def of(cls, name: str) -> Address:
        """`NAME`, or `OWNER/NAME` for a shift that someone else has shared."""
        owner, slash, shift = name.partition("/")
        if not slash:
            folder = Folder.existing(name)
            return cls(folder.name, folder.socket, os.geteuid(), folder)
        shift = checked_name(shift)
        try:
            return cls(name, shared_path(owner, shift), pwd.getpwnam(owner).pw_uid)
        except (KeyError, ValueError):
            raise ShiftError(name, f"there is no user '{owner[:80]}'") from None

    def resuming(self) -> float | None:
        """The part that is done, while a host is going through the recording."""
        return None if self.folder and not self.folder.pid() else reported(self.path)

    def wait_until_resumed(self, progress: Progress = lambda part: None) -> None:
        while (part := self.resuming()) is not None:
            progress(part)
            time.sleep(POLL)

    def connect(self, patience: float = 2.0) -> socket.socket:
        connection = socket.socket(socket.AF_UNIX)
        connection.settimeout(patience)
        try:
            with _short(self.path) as address:
                connection.connect(address)
            if credentials(connection)[0] == self.uid:
                return connection
            error = ShiftError(self.name, f"{self.path} is not its owner's")
        except PermissionError:
            error = ShiftError(self.name, "it is not shared with you")
        except (FileNotFoundError, ConnectionRefusedError):
            fix = f"Carry on with 'leverframe shift resume {self.name}'." if self.folder else ""
            starting = self.folder and self.folder.pid()
            cause = ("its host is not ready",) if starting else ("it is not running", fix)
            part = self.resuming()
            error = ShiftError(self.name, *cause) if part is None else Resuming(self.name, part)
        except OSError:
            error = ShiftError(self.name, "its host does not answer")
        connection.close()
        raise error
