"""The host: it keeps the clock going, and serves everyone who is connected."""

from __future__ import annotations

import asyncio
import json
import logging
import signal
import socket
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeGuard

from machines import Reply
from machines.shift.reply import FAILED, INVALID, REFUSED
from machines.shift.waiting import is_wait
from machines.shift.words import Invalid
from stations.errors import printable
from tui.host.folder import HostFolder
from tui.host.messages import (
    PROTOCOL,
    AskRequest,
    CommandRequest,
    HelloRequest,
    Request,
    Response,
    Update,
    Welcome,
    checked_request,
)
from tui.host.pacer import Pacer, as_response
from tui.host.peer import Peer
from tui.host.rights import Forbidden
from tui.host.shift_settings import OPERATOR, ROLES, covers
from tui.host.wire import LONGEST_REQUEST, encode

logger = logging.getLogger(__name__)

_MOST_EACH = 64  # connections of one user
_MOST_WAITS = 8  # of one connection
_FRAME = 0.25  # seconds between pictures while the clock runs ahead


class Host(ABC):
    """A subclass says who may come in and what they may do."""

    def __init__(self, folder: HostFolder, pacer: Pacer) -> None:
        self.folder, self.pacer = folder, pacer
        self.peers: dict[Peer, asyncio.Task[None] | None] = {}
        self._timer: asyncio.TimerHandle | None = None
        self._shown = 0.0
        self._over = asyncio.Event()
        self._why, self._fault = "The shift has been stopped.", list[BaseException]()

    @abstractmethod
    def highest_role(self, peer: Peer) -> str: ...

    @abstractmethod
    def greet(self, peer: Peer, hello: HelloRequest) -> None:
        """Give the peer its name and role, or raise `Forbidden`."""

    @abstractmethod
    def stands_unattended(self) -> bool:
        """Whether the clock stands while nobody is at the levers."""

    def at_the_levers(self, peer: Peer) -> bool:
        return peer.console and covers(peer.role, OPERATOR)

    async def do(self, peer: Peer, request: Request) -> Response:
        """Carry out a request, or raise `Forbidden` or `Invalid`."""
        if request["op"] == "ask":
            return self._enquire(request)
        return self.pacer.answer(request, peer.name)

    @property
    def stopping(self) -> bool:
        return self._over.is_set()

    def stop(self, why: str) -> None:
        """Once the request in hand has been answered."""
        self._why = why
        asyncio.get_running_loop().call_soon(self._over.set)

    async def serve(self, listeners: list[socket.socket], ready: Callable[[], None]) -> None:
        loop = asyncio.get_running_loop()
        for each in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            loop.add_signal_handler(each, self._over.set)
        servers = [
            await asyncio.start_unix_server(self._attend, sock=each, limit=LONGEST_REQUEST)
            for each in listeners
        ]
        self.note_who_is_present()
        ready()
        await self._over.wait()
        logger.info("stopping: %s", repr(self._fault[0]) if self._fault else self._why)
        for server in servers:
            server.close()
        self.publish()
        if not self._fault:
            self.pacer.close()
        attending = list(filter(None, self.peers.values()))
        for peer in self.peers:
            peer.drop(None if self._fault else {"ended": self._why})
        await asyncio.gather(*attending)
        if self._fault:
            raise self._fault[0]
        self.tidy_up()

    def tidy_up(self) -> None:
        """Everyone has gone, and the lock is still held."""
        return

    @contextmanager
    def _stopping_on_error(self) -> Iterator[None]:
        """A plant that has raised cannot be trusted. The recording can, so stop there."""
        try:
            yield
        except Exception as error:
            self._fault.append(error)
            self._over.set()

    # The clock

    def publish(self) -> None:
        """Catch up, tell those who watch, and sleep for as long as nothing is due."""
        pacer, watchers = self.pacer, self._watchers()
        if self._timer:
            self._timer.cancel()
        if self._fault:
            return
        with self._stopping_on_error():
            if watchers:
                self._tell(pacer.update())
            else:
                pacer.catch_up()
                pacer.discard_events()
            rest = pacer.rest(any(peer.console for peer in watchers))
            if (rest is None or rest > 1) and not pacer.flush():
                rest = 1
            self._shown = pacer.wall()
            if rest is not None:
                self._timer = asyncio.get_running_loop().call_later(rest, self.publish)

    def _watchers(self) -> list[Peer]:
        return [peer for peer in self.peers if peer.watching]

    def _tell(self, update: Update) -> None:
        data = encode(update)
        for peer in self._watchers():
            peer.update(data, self.pacer.snapshot)

    def publish_now_and_then(self) -> None:
        if self.pacer.wall() - self._shown > _FRAME:
            self.publish()

    def note_who_is_present(self) -> None:
        present = [[peer.name, peer.role] for peer in self.peers if peer.console]
        attended = any(map(self.at_the_levers, self.peers))
        self.pacer.present = present
        if not self._fault:
            with self._stopping_on_error():
                self.pacer.catch_up()
        self.pacer.hold("unattended", self.stands_unattended() and not attended)
        self.publish()

    # Connections

    async def _attend(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        peer = Peer(reader, writer)
        peer.role = self.highest_role(peer)
        if peer.role not in ROLES:
            logger.warning("%s is turned away", peer.name)
            return peer.drop(self.error(REFUSED, "it is not shared with you"))
        if sum(other.uid == peer.uid for other in self.peers) >= _MOST_EACH:
            return peer.drop(self.error(REFUSED, f"you have {_MOST_EACH} connections already"))
        self.peers[peer] = asyncio.current_task()
        try:
            while not peer.gone and not self._over.is_set():
                await self._take(peer, await peer.read())
                await asyncio.sleep(0)  # Lines that are already here must not jump the queue.
        except (EOFError, OSError):
            pass
        finally:
            for wait in peer.waits:
                wait.cancel()
            peer.drop({"ended": self._why} if self._over.is_set() and not self._fault else None)
            del self.peers[peer]
            if peer.console:
                logger.info("%s has left", peer.name)
            if not self._over.is_set():
                await asyncio.sleep(0)  # A wait that was cancelled lets go of the clock.
                self.note_who_is_present()
        return None

    async def _take(self, peer: Peer, line: bytes | None) -> None:
        if line is None:
            reason = f"a message has at most {LONGEST_REQUEST} bytes"
            return await peer.reply(self.error(INVALID, reason))
        try:
            message = json.loads(line)
        except (ValueError, RecursionError):
            message = None
        id = message.get("id") if isinstance(message, dict) else None
        if not isinstance(id, int | str):
            id = None
        try:
            request = checked_request(message)
        except ValueError as error:
            return await peer.reply(_numbered(self.error(INVALID, str(error)), id))
        if is_wait_request(request) and len(peer.waits) < _MOST_WAITS and id is not None:
            # With an id its reply may come late, so the same console can cut it short.
            peer.waits.add(task := asyncio.create_task(self._answer(peer, request, id)))
            return task.add_done_callback(peer.waits.discard)
        return await self._answer(peer, request, id)

    async def _answer(self, peer: Peer, request: Request, id: int | str | None) -> None:
        if self._over.is_set():
            return
        with self._stopping_on_error():
            reply = await self._reply_to(peer, request)
            if request["op"] == "command" and self._watchers() and (glance := self.pacer.glance()):
                self._tell(glance)
            if request["op"] != "ping":
                self.publish()
            await peer.reply(_numbered(reply, id))
            if request["op"] == "hello" and reply["ok"] and request.get("watch"):
                self._watch(peer)

    async def _reply_to(self, peer: Peer, request: Request) -> Response:
        try:
            if request["op"] == "ping":
                return {"ok": True}
            if request["op"] == "hello":
                return self._hello(peer, request)
            return await self.do(peer, request)
        except Invalid as error:
            return self.error(INVALID, str(error))
        except Forbidden as error:
            return self.error(REFUSED, str(error)) | {"blocked_by": []}
        except OSError as error:
            return self.error(FAILED, f"{error.filename}: {error.strerror}")

    def _enquire(self, request: AskRequest) -> Response:
        """A question changes nothing, so one that goes wrong is no reason to stop the shift."""
        self.pacer.catch_up()
        try:
            return self.pacer.enquire(request["about"], request["subject"])
        except Invalid:
            raise
        except Exception:
            logger.exception("the enquiry %r failed", request)
            return self.error(FAILED, f"The host could not answer. See {self.folder.errors}.")

    def _hello(self, peer: Peer, hello: HelloRequest) -> Welcome:
        self.greet(peer, hello)
        peer.watching, peer.console = False, hello.get("watch") == "console"
        if peer.console:
            logger.info("%s has attached as %s", peer.name, peer.role)
        self.note_who_is_present()
        station = self.pacer.shift.station
        return Welcome(
            ok=True,
            protocol=PROTOCOL,
            role=peer.role,
            owner=peer.owner,
            station=station.name,
            source=station.source,
        )

    def _watch(self, peer: Peer) -> None:
        if not self._watchers():
            self.pacer.update(afresh=True)
        peer.send(encode(self.pacer.snapshot()))
        peer.watching = True
        self.publish()

    def error(self, kind: str, reason: str) -> Response:
        return as_response(Reply(self.pacer.shift.now, error=kind, reason=printable(reason)))


def is_wait_request(request: Request) -> TypeGuard[CommandRequest]:
    return request["op"] == "command" and is_wait(request["text"])


def _numbered(response: Response, id: int | str | None) -> Response:
    return response if id is None else response | {"id": id}
