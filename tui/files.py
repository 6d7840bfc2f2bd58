"""Write files so that a crash or a power cut leaves them whole."""

from __future__ import annotations

import errno
import fcntl
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


def sync(handle: int) -> None:
    """Returns once the file is on the disk itself. On macOS `fsync` stops at the disk's cache."""
    if full_sync := getattr(fcntl, "F_FULLFSYNC", None):
        with suppress(OSError):  # Some file systems lack it. `fsync` reports a real failure again.
            fcntl.fcntl(handle, full_sync)
            return
    os.fsync(handle)


def sync_folder(folder: Path) -> None:
    """Make the names of its files outlast a power cut."""
    handle = os.open(folder, os.O_RDONLY)
    try:
        sync(handle)
    finally:
        os.close(handle)


def write_whole(
    path: Path, text: str | Iterable[str], overwrite: bool = True, mode: int = 0o666
) -> None:
    """Raises FileExistsError unless `overwrite`; on any error the old file is left as it was."""
    pieces = [text] if isinstance(text, str) else text
    if overwrite and path.exists() and not path.is_file():
        with path.open("w", encoding="utf-8") as file:  # A device or a pipe must not be replaced.
            file.writelines(pieces)
        return
    target = Path(os.path.realpath(path)) if overwrite and path.is_symlink() else path
    draft = target.parent / f".{target.name[:100]}.{os.getpid()}.part"
    try:
        handle = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
        with open(handle, "w", encoding="utf-8", newline="\n") as file:
            file.writelines(pieces)
            file.flush()
            sync(file.fileno())
        if overwrite:
            draft.replace(target)
        else:
            _place_new(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def remove_drafts(folder: Path) -> None:
    """Those that a killed `write_whole` has left. Nobody else may be writing there."""
    for draft in folder.glob(".*.part"):
        draft.unlink()


def _place_new(draft: Path, path: Path) -> None:
    try:
        os.link(draft, path)  # Unlike a rename, this fails if the name is taken.
    except OSError:
        if os.path.lexists(path):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST)) from None
        draft.replace(path)  # The file system has no hard links.
