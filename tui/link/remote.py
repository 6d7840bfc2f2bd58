"""A link to a shift in a host process. It reconnects by itself when the host is lost."""

from __future__ import annotations

import asyncio
import json
from contextlib import suppress
from itertools import count
from typing import Any, cast

from machines.shift.reply import FAILED
from stations.errors import InputError
from stations.model import Station
from tui.host.errors import Resuming, ShiftError
from tui.host.launch import Launch, start
from tui.host.messages import HelloRequest, Request, Response, Update, Welcome, failure
from tui.host.wire import LONGEST_REPLY, Address, encode, require_protocol
from tui.link.link import Link

# In seconds: the silence after which the host is asked whether it is there, and again after which
# it is taken not to be; how long the first picture is waited for; the pause between attempts.
SILENCE, _OPENING, _RETRY = 2.5, 3.0, 0.5
STARTING, LOST, ENDED, BARRED = "starting", "lost", "ended", "barred"


class RemoteLink(Link):
    """While `absent` is one of the four words above, the view is old, and `why` says more.

    `launch` is the host, if that is still starting.
    """

    def __init__(
        self,
        station: Station,
        address: Address,
        role: str | None = None,
        name: str | None = None,
        launch: Launch | None = None,
        confined: bool = False,
    ) -> None:
        super().__init__(station)
        self.address, self.launch = address, launch
        self._hello = HelloRequest(
            op="hello", role=role, name=name, watch="console", confined=confined
        )
        self.role, self.absent, self.why = role or "", STARTING, ""
        self.notices: list[str] = []
        self._writer: asyncio.StreamWriter | None = None
        self._replies: dict[int, asyncio.Future[Response]] = {}
        self._ids = count(1)
        self._settled = asyncio.Event()
        self._task: asyncio.Task[None] | None = None

    async def open(self) -> None:
        """A host with a long recording to go through is not waited for. It may be opened again."""
        if self._task:
            self._task.cancel()
            await asyncio.wait([self._task])
        self._settled.clear()
        self._task = asyncio.create_task(self._stay_connected())
        with suppress(TimeoutError):
            await asyncio.wait_for(self._settled.wait(), _OPENING)

    async def follow(self) -> None:
        assert self._task
        await self._task

    def close(self) -> None:
        if self._task:
            self._task.cancel()

    def resume(self) -> None:
        """Start a host again, for a shift of one's own."""
        if self.address.folder and not self.launch:
            self.launch = start(self.address.folder)
            self._lose(STARTING, "")

    async def request(self, request: Request) -> Response:
        if self.absent or not self._writer:
            return failure(FAILED, "There is no host to take it.")
        id = next(self._ids)
        self._replies[id] = asyncio.get_running_loop().create_future()
        self._writer.write(encode({**request, "id": id}))
        return await self._replies[id]

    async def _stay_connected(self) -> None:
        while True:
            try:
                if self.launch:
                    await self._await_launch(self.launch)
                await self._converse()
            except Resuming as error:
                self._lose(STARTING, _sentence(error))
            except InputError as error:
                if self.without_host():
                    self._lose(self.absent or STARTING, self.why if self.absent else "")
                elif self.absent in ("", STARTING):
                    self._lose(LOST, _sentence(error))
                else:  # The first cause is the one worth reading, but the host may now have gone.
                    self._lose(self.absent, self.why)
            await asyncio.sleep(_RETRY)

    def without_host(self) -> bool:
        """Contact has failed. A subclass may see to that, and then returns True."""
        return False

    def connected(self) -> None:
        """The host has sent the view."""

    async def _await_launch(self, launch: Launch) -> None:
        loop, spoken = asyncio.get_running_loop(), asyncio.Event()
        loop.add_reader(launch.fileno(), spoken.set)
        try:
            while not spoken.is_set():
                with suppress(TimeoutError):
                    async with asyncio.timeout(_RETRY):
                        await spoken.wait()
                if not spoken.is_set() and (part := self.address.resuming()):
                    self._lose(STARTING, _sentence(Resuming(self.address.name, part)))
        finally:
            loop.remove_reader(launch.fileno())
        self.launch = None
        self.notices += launch.wait()

    async def _converse(self) -> None:
        connection = self.address.connect(patience=0)
        reader, writer = await asyncio.open_unix_connection(sock=connection, limit=LONGEST_REPLY)
        self._writer = writer
        writer.write(encode(self._hello))
        try:
            while self._take(json.loads(await self._next_line(reader, writer))):
                pass
        except TimeoutError:
            raise ShiftError(self.address.name, "its host does not answer") from None
        except (EOFError, OSError, ValueError, asyncio.LimitOverrunError):
            raise ShiftError(self.address.name, "its host has gone") from None
        finally:
            writer.transport.abort()
            reason = "The host was lost before it answered. The log shows what it did."
            for reply in self._replies.values():
                if not reply.done():
                    reply.set_result(failure(FAILED, reason))
            self._writer, self._replies = None, {}

    async def _next_line(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> bytes:
        if self.absent == LOST:  # Nothing is on show, so a host that hangs can take its time.
            return await reader.readuntil()
        with suppress(TimeoutError):
            async with asyncio.timeout(SILENCE):
                return await reader.readuntil()
        writer.write(encode({"op": "ping", "id": 0}))
        async with asyncio.timeout(SILENCE):
            return await reader.readuntil()

    def _take(self, message: dict[str, Any]) -> bool:
        """False if the conversation is over."""
        if "snapshot" in message:
            self.absent = ""
            self.receive(cast(Update, message))
            self._settled.set()
            self.connected()
        elif "id" in message:
            reply = self._replies.pop(message["id"], None)
            if reply and not reply.done():
                reply.set_result(cast(Response, message))
        elif "new_role" in message:
            self.role = message["new_role"]
        elif message.get("ok"):
            return self._welcomed(cast(Welcome, message))
        elif "ended" in message:
            self._lose(ENDED, message["ended"])
            return False
        else:
            self._lose(BARRED, _sentence(ShiftError("", message["reason"].rstrip("."))))
            return False
        return True

    def _welcomed(self, welcome: Welcome) -> bool:
        """False unless the host has our protocol and our station, without which we cannot draw."""
        try:
            require_protocol(self.address.name, welcome)
        except ShiftError as error:
            self._lose(BARRED, _sentence(error))
            return False
        if welcome["source"].strip() != self.station.source.strip():
            self._lose(ENDED, "Another shift now has its name.")
            return False
        self.role = welcome["role"]
        return True

    def _lose(self, absent: str, why: str) -> None:
        self.absent, self.why = absent, why
        self._settled.set()
        for listener in self.listeners:
            listener([], False)


def _sentence(error: InputError) -> str:
    problem = error.problems[0]
    if not isinstance(error, ShiftError):
        return str(problem)
    return f"{problem.cause[:1].upper()}{problem.cause[1:]}."
