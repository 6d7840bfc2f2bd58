"""A host's life: take the lock, go through the recording, listen, and tidy up."""

from __future__ import annotations

import asyncio
import gc
import json
import os
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import astuple

from stations.errors import InputError, Place, Problem
from stations.model import Station
from tui.host.folder import Folder
from tui.host.recorded import restore
from tui.host.server import Host
from tui.host.shift_settings import Terms
from tui.host.wire import listen, prepare_sharing


def live(folder: Folder, paused: bool, loaded: Station | None = None) -> int:
    """The whole of a host's process, and its exit status. The starter reads standard output."""
    try:
        run(folder, lambda said: _tell_starter(notices=said), paused, loaded)
    except InputError as error:
        _tell_starter(problems=[astuple(problem) for problem in error.problems])
        return 2
    return 0


def _tell_starter(**word: object) -> None:
    with suppress(OSError):  # The starter may have been killed meanwhile.
        os.write(1, json.dumps(word).encode())
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def run(
    folder: Folder,
    ready: Callable[[list[str]], None],
    paused: bool = False,
    loaded: Station | None = None,
) -> None:
    """`ready` is called with any notices, once the host can be reached."""
    os.umask(0o077)
    with ExitStack() as tidying:
        try:
            tidying.callback(os.close, folder.lock())
            terms = Terms.read(folder.terms)
            sockets = {folder.socket: ""}
            if terms.group:
                sockets[prepare_sharing(folder.name, terms.group).absolute()] = terms.group
            os.chdir("/")  # So as to hold no disk in use.
            pacer, notices = restore(folder.recording, paused or terms.paused, terms.speed, loaded)
            listeners = []
            for path, group in sockets.items():
                listeners.append(listen(path, group))
                tidying.callback(path.unlink, missing_ok=True)
        except OSError as error:
            place = Place(str(error.filename or folder.path))
            raise InputError([Problem(place, error.strerror or str(error))]) from None
        # The station and its machines stay for good, so the collector need not visit them.
        gc.collect()
        gc.freeze()
        # A forked host inherits the console's lazy start, under which gone trains would pile up.
        gc.set_threshold(700)
        host = Host(folder, terms, pacer)
        asyncio.run(host.serve(listeners, lambda: ready(notices)))
