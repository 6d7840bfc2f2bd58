"""A host's life: take the lock, go through the recording, listen, and tidy up."""

from __future__ import annotations

import asyncio
import gc
import os
from collections.abc import Callable
from contextlib import ExitStack

from stations.errors import InputError, Place, Problem
from tui.host.folder import Folder
from tui.host.recorded import restore
from tui.host.server import Host
from tui.host.terms import Terms
from tui.host.wire import listen, prepare_sharing


def run(folder: Folder, ready: Callable[[list[str]], None], paused: bool = False) -> None:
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
            pacer, notices = restore(folder.recording, paused or terms.paused, terms.speed)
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
        host = Host(folder, terms, pacer)
        asyncio.run(host.serve(listeners, lambda: ready(notices)))
