"""Write a file whole or not at all."""

from __future__ import annotations

import errno
import os
from pathlib import Path


def write_whole(path: Path, text: str, overwrite: bool = True, mode: int = 0o666) -> None:
    """Raises FileExistsError unless `overwrite`; on any error the old file is left as it was."""
    if overwrite and path.exists() and not path.is_file():
        path.write_text(text, encoding="utf-8")  # A device or a pipe must not be replaced.
        return
    target = Path(os.path.realpath(path)) if overwrite and path.is_symlink() else path
    draft = target.parent / f".{target.name[:100]}.{os.getpid()}.part"
    try:
        handle = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
        with open(handle, "w", encoding="utf-8", newline="\n") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if overwrite:
            draft.replace(target)
        else:
            _place_new(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def _place_new(draft: Path, path: Path) -> None:
    try:
        os.link(draft, path)  # Unlike a rename, this fails if the name is taken.
    except OSError:
        if os.path.lexists(path):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST)) from None
        draft.replace(path)  # The file system has no hard links.
