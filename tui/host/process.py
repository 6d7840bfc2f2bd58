"""A host's process: it takes the lock, restores the shift, serves it, and cleans up."""

from __future__ import annotations

import asyncio
import gc
import json
import logging
import os
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import astuple
from pathlib import Path

from stations.errors import InputError, Place, Problem
from stations.model import Station
from tui.host.folder import Folder, HostFolder
from tui.host.progress import Progress, reporting
from tui.host.recorded_pacer import restore
from tui.host.server import Host
from tui.host.shift_host import ShiftHost
from tui.host.shift_settings import ShiftSettings
from tui.host.wire import listen, prepare_sharing

logger = logging.getLogger(__name__)

_LOG_BYTES = 1024 * 1024
# Called with any notices, once the host can be reached.
Ready = Callable[[list[str]], None]


def run_detached(run: Callable[[Ready], None]) -> int:
    """The whole of a host's process, and its exit status. The starter reads standard output."""
    try:
        run(lambda said: _tell_starter(notices=said))
    except InputError as error:
        _tell_starter(problems=[astuple(problem) for problem in error.problems])
        return 2
    return 0


def _tell_starter(**report: object) -> None:
    with suppress(OSError):  # The starter may have been killed meanwhile.
        os.write(1, json.dumps(report).encode())
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def _start_logging(folder: HostFolder) -> None:
    """Everything goes to the folder's log. A traceback also goes to standard error."""
    # A full disk must not turn each line of this log into a traceback.
    logging.raiseExceptions = False
    if folder.log.exists() and folder.log.stat().st_size > _LOG_BYTES:
        folder.log.replace(folder.log.with_suffix(".old.log"))
    everything, errors = logging.FileHandler(folder.log, encoding="utf-8"), logging.StreamHandler()
    everything.setFormatter(logging.Formatter("%(asctime)s %(process)d %(levelname)s %(message)s"))
    errors.addFilter(lambda record: record.exc_info is not None)
    package = logging.getLogger("tui")
    package.setLevel(logging.INFO)
    package.handlers, package.propagate = [everything, errors], False


def run_shift(
    folder: Folder, ready: Ready, paused: bool = False, loaded: Station | None = None
) -> None:
    def sockets() -> dict[Path, str]:
        group = ShiftSettings.read(folder.settings).group
        return {prepare_sharing(folder.name, group).absolute(): group} if group else {}

    def make(progress: Progress) -> tuple[Host, list[str]]:
        settings = ShiftSettings.read(folder.settings)
        standing = paused or settings.paused
        pacer, notices = restore(folder, standing, settings.speed, loaded, progress)
        return ShiftHost(folder, settings, pacer), notices

    run_host(folder, ready, make, sockets)


def run_host(
    folder: HostFolder,
    ready: Ready,
    make: Callable[[Progress], tuple[Host, list[str]]],
    shared: Callable[[], dict[Path, str]] = dict,
) -> None:
    """`make` gives the host and any notices; `shared`, any more sockets, each with its group."""
    os.umask(0o077)
    with ExitStack() as cleanup:
        try:
            cleanup.callback(os.close, folder.lock())
            _start_logging(folder)
            sockets = {folder.socket: ""} | shared()
            os.chdir("/")  # So as to hold no disk in use.
            with reporting(sockets) as progress:
                host, notices = make(progress)
                listeners = []
                for path, group in sockets.items():
                    listeners.append(listen(path, group))
                    cleanup.callback(path.unlink, missing_ok=True)
        except OSError as error:
            place = Place(str(error.filename or folder.path))
            raise InputError([Problem(place, error.strerror or str(error))]) from None
        if host.pacer.shift.now:  # Only going through a recording leaves garbage.
            gc.collect()
        # The station and its machines stay for good, so the collector need not visit them.
        gc.freeze()
        # A forked host inherits the console's lazy start, under which gone trains would pile up.
        gc.set_threshold(700)
        logger.info("serving from %.3f s", host.pacer.shift.now / 1000)
        for notice in notices:
            logger.warning("%s", notice)
        asyncio.run(host.serve(listeners, lambda: ready(notices)))
