"""How far a host has got with resuming its shift.

It cannot answer until it is done, so it keeps a small file beside each of its sockets.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

Progress = Callable[[float], None]  # told the part that is done, from 0 to 1
POLL = 0.1  # seconds between looks at it


def _beside(socket: Path) -> Path:
    return socket.with_name(f".{socket.name}.resuming")


@contextmanager
def reporting(sockets: Iterable[Path]) -> Iterator[Progress]:
    paths, last = [_beside(each) for each in sockets], -1

    def report(part: float) -> None:
        nonlocal last
        if (percent := int(part * 100)) == last:
            return
        last = percent
        for path in paths:
            with suppress(OSError):  # A full disk is for the recording to report.
                # Written over in place and at one length, so that a reader never finds it empty.
                with open(os.open(path, os.O_WRONLY | os.O_CREAT), "w") as file:
                    file.write(f"{os.getpid():10} {percent:3}\n")
                path.chmod(0o600 if path.parent.stat().st_mode & 0o001 == 0 else 0o644)

    report(0)
    try:
        yield report
    finally:
        for path in paths:
            path.unlink(missing_ok=True)


def reported(socket: Path) -> float | None:
    """None unless a living host is resuming the shift that has this socket."""
    try:
        pid, percent = map(int, _beside(socket).read_text().split())
        with suppress(PermissionError):  # It is alive, and someone else's.
            os.kill(pid, 0)
    except (OSError, ValueError, OverflowError):
        return None
    return percent / 100
