"""One connection to the host. However slowly it reads, it holds up nobody but itself."""

from __future__ import annotations

import asyncio
import logging
import os
from collections.abc import Callable
from contextlib import suppress

from tui.host.messages import Farewell, NewRole, Response, Update
from tui.host.shift_settings import OBSERVER, user_name
from tui.host.wire import credentials, encode

logger = logging.getLogger(__name__)

_BACKLOG = 64 * 1024  # bytes, beyond those that the system holds
_PATIENCE = 30.0  # seconds


class Peer:
    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._reader, self._writer = reader, writer
        self.uid, self.gid = credentials(writer.get_extra_info("socket"))
        self.owner, self.name, self.role = self.uid == os.geteuid(), user_name(self.uid), OBSERVER
        # The name that was given for the log, and whether the login allows nothing but this.
        self.person, self.confined = "", False
        # Whether it is sent updates, and whether a person is there to see them.
        self.watching = self.console = False
        self.waits: set[asyncio.Task[None]] = set()
        self._behind: asyncio.Task[None] | None = None
        self._unread = 0  # bytes of updates that wait here
        writer.transport.set_write_buffer_limits(_BACKLOG, 0)

    async def read(self) -> bytes | None:
        """The next line, or None for one that is too long. Raises EOFError at the end."""
        too_long = False
        while True:
            try:
                line = await self._reader.readuntil()
                return None if too_long else line
            except asyncio.LimitOverrunError as error:
                await self._reader.readexactly(error.consumed)
                too_long = True

    def send(self, data: bytes) -> None:
        if not self._writer.is_closing():
            self._writer.write(data)

    def change_role(self, role: str) -> None:
        self.role = role
        if self.console:
            self.send(encode(NewRole(new_role=role)))

    async def reply(self, message: Response) -> None:
        """Sent after the updates that the request caused."""
        if self._behind:
            await asyncio.shield(self._behind)
        self.send(encode(message))
        await self._drain()

    def update(self, data: bytes, snapshot: Callable[[], Update]) -> None:
        """One that has fallen behind is sent no more until it reads again, and then a snapshot."""
        if self._behind:
            return
        # A snapshot on its way does not count, or a long one would bring another for ever.
        self._unread = min(self._unread, self._writer.transport.get_write_buffer_size())
        if self._unread > _BACKLOG:
            logger.warning("%s has fallen behind", self.name)
            self._behind = asyncio.create_task(self._resynchronise(snapshot))
        else:
            self._unread += len(data)
            self.send(data)

    async def _resynchronise(self, snapshot: Callable[[], Update]) -> None:
        await self._drain()
        self.send(encode(snapshot()))
        self._behind, self._unread = None, 0

    async def _drain(self) -> None:
        try:
            async with asyncio.timeout(_PATIENCE if self.watching else None):
                await self._writer.drain()
        except OSError as error:
            logger.warning("%s is dropped: %r", self.name, error)
            self.drop()

    @property
    def gone(self) -> bool:
        return self._writer.is_closing()

    def drop(self, farewell: Farewell | Response | None = None) -> None:
        if farewell:
            self.send(encode(farewell))
        with suppress(OSError):
            self._writer.transport.abort()
