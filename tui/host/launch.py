"""Start a host as a process of its own, and stop it."""

from __future__ import annotations

import json
import os
import select
import signal
import subprocess
import sys
import time
import traceback
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NoReturn

from stations.errors import InputError, Place, Problem
from stations.model import Station
from tui.host.errors import ShiftError
from tui.host.folder import Folder, HostFolder, unused
from tui.host.progress import POLL, Progress, reported
from tui.host.shift_settings import ShiftSettings
from tui.host.wire import prepare_sharing

_GRACE = 10.0  # seconds


def create(
    station: Station,
    settings: ShiftSettings,
    name: str | None = None,
    seed: int = 0,
    traffic: bool = False,
    past: Callable[[], Iterable[str]] = tuple,
) -> Folder:
    """Write the beginning of a recording. A host only ever carries on from one.

    `past` gives the lines of another recording, for a shift that takes over from it.
    """
    # Imported late, so that `shift list` and `shift send` start without the machines.
    from machines.scenarios.entries import entry_line, heading
    from machines.scenarios.scenario import Step

    if seed >= 10**19:
        raise ShiftError(name or station.name, "a seed has at most 19 digits")
    first = [entry_line(Step("traffic on", Place("")))] if traffic else []
    for folder in unused(station.name) if name is None else [Folder(name)]:
        if settings.group:
            prepare_sharing(folder.name, settings.group)
        lines = chain([heading(station, seed, f"Shift {folder.name}")], past(), first)
        if folder.create({folder.original: lines, folder.settings: settings.text()}):
            return folder
    fix = f"Choose another name, or use 'leverframe attach {name}'."
    if folder.pid() is None:
        fix = f"Choose another name, or use 'leverframe shift resume {name}' or 'shift remove'."
    raise ShiftError(folder.name, "there is one of that name already", fix)


def start(folder: Folder, paused: bool = False, loaded: Station | None = None) -> Launch:
    """Start a shift's host. If the caller has `loaded` its station, it is forked."""

    def run() -> int:
        from tui.host.process import run_detached, run_shift

        return run_detached(partial(run_shift, folder, paused=paused, loaded=loaded))

    command = ["tui.host", folder.name, *(["--paused"] if paused else [])]
    return Launch(folder, run if loaded else command)


class Launch:
    """A host that is starting. It shares no terminal, session or pipe with its starter.

    `host` is a module to run, with its arguments. For a starter that has no threads or event loop
    yet it may be a function: that is forked, and so begins with the modules in hand.
    """

    def __init__(self, folder: HostFolder, host: list[str] | Callable[[], int]) -> None:
        self.folder = folder
        errors = os.open(folder.errors, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600)
        ours, theirs = os.pipe()
        self._report = os.fdopen(ours, "rb")
        self._reap: Callable[[], object]
        try:
            if isinstance(host, list):
                self._reap = subprocess.Popen(
                    [sys.executable, "-P", "-m", *host],
                    stdin=subprocess.DEVNULL,
                    stdout=theirs,
                    stderr=errors,
                    start_new_session=True,
                ).wait
            elif child := os.fork():
                self._reap = partial(os.waitpid, child, 0)
            else:
                _become_host(host, theirs, errors)
        finally:
            os.close(errors)
            os.close(theirs)

    def fileno(self) -> int:
        """Readable once the host has reported, so that an event loop need not block in `wait`."""
        return self._report.fileno()

    def wait(self, progress: Progress = lambda part: None) -> list[str]:
        """Until the host answers. Returns what it has to say about the recording."""
        with self._report:
            while not select.select([self._report], [], [], POLL)[0]:
                progress(reported(self.folder.socket) or 0)
            said = self._report.read()
        with suppress(ChildProcessError):  # Where SIGCHLD is ignored, the system has reaped it.
            self._reap()
        if not said:
            raise ShiftError(self.folder.name, "its host failed", f"See {self.folder.errors}.")
        report = json.loads(said)
        if "problems" in report:
            raise InputError(Problem(Place(*place), *rest) for place, *rest in report["problems"])
        return list(report["notices"])


def _become_host(run: Callable[[], int], report: int, errors: int) -> NoReturn:
    status = 1
    try:
        os.setsid()
        if os.fork():
            os._exit(0)
        for stream, handle in enumerate((os.open(os.devnull, os.O_RDONLY), report, errors)):
            os.dup2(handle, stream)
        for handle in map(int, os.listdir("/dev/fd")):
            if handle > 2:
                with suppress(OSError):
                    os.close(handle)
        with suppress(OSError):  # So that `killall leverframe` ends only consoles.
            Path("/proc/self/comm").write_text("leverframe-host")
        status = run()
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(status)


def stop(folder: HostFolder) -> bool:
    """Returns once the host has gone; False if there was none."""
    if not (pid := folder.pid()):
        return False
    # All that was acknowledged is on disk, so one that hangs can be killed.
    for signals in ((signal.SIGTERM, signal.SIGCONT), (signal.SIGKILL,)):
        limit = time.monotonic() + _GRACE
        with suppress(ProcessLookupError):
            for each in signals:
                os.kill(pid, each)
        while time.monotonic() < limit:
            if folder.pid() != pid:
                return True
            time.sleep(0.005)
    raise ShiftError(folder.name, f"its host, process {pid}, will not stop")
