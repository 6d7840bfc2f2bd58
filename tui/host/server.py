"""The host: it keeps the clock going, and serves everyone who is connected."""

from __future__ import annotations

import asyncio
import json
import logging
import signal
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import TypeGuard

from machines import Reply
from machines.shift.reply import FAILED, INVALID, REFUSED
from machines.shift.waiting import is_wait
from machines.shift.words import Invalid
from machines.views.enquiries import enquire
from stations.errors import printable
from tui.host.folder import Folder
from tui.host.messages import (
    PROTOCOL,
    CommandRequest,
    HelloRequest,
    Request,
    Response,
    Welcome,
    checked_request,
)
from tui.host.pacer import as_response
from tui.host.peer import Peer
from tui.host.recorded_pacer import RecordedPacer
from tui.host.rights import Forbidden, check, greet
from tui.host.shift_settings import NOBODY, OPERATOR, ROLES, ShiftSettings, covers
from tui.host.wire import LONGEST_REQUEST, encode

logger = logging.getLogger(__name__)

_MOST_EACH = 64  # connections of one user
_MOST_WAITS = 8  # of one connection
_FRAME = 0.25  # seconds between pictures while the clock runs ahead


class Host:
    def __init__(self, folder: Folder, settings: ShiftSettings, pacer: RecordedPacer) -> None:
        self.folder, self.settings, self.pacer = folder, settings, pacer
        self.peers: dict[Peer, asyncio.Task[None] | None] = {}
        self._timer: asyncio.TimerHandle | None = None
        self._shown = 0.0
        self._over = asyncio.Event()
        self._why, self._fault = "The shift has been stopped.", list[BaseException]()

    async def serve(self, listeners: list[socket.socket], ready: Callable[[], None]) -> None:
        loop = asyncio.get_running_loop()
        for each in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            loop.add_signal_handler(each, self._over.set)
        servers = [
            await asyncio.start_unix_server(self._attend, sock=each, limit=LONGEST_REQUEST)
            for each in listeners
        ]
        self._note_who_is_present()
        ready()
        await self._over.wait()
        logger.info("stopping: %s", repr(self._fault[0]) if self._fault else self._why)
        for server in servers:
            server.close()
        self._publish()
        if not self._fault:
            self.pacer.close()
        attending = list(filter(None, self.peers.values()))
        for peer in self.peers:
            peer.drop(None if self._fault else {"ended": self._why})
        await asyncio.gather(*attending)
        if self._fault:
            raise self._fault[0]

    @contextmanager
    def _stopping_on_error(self) -> Iterator[None]:
        """A plant that has raised cannot be trusted. The recording can, so stop there."""
        try:
            yield
        except Exception as error:
            self._fault.append(error)
            self._over.set()

    # The clock

    def _publish(self) -> None:
        """Catch up, tell those who watch, and sleep for as long as nothing is due."""
        pacer, watchers = self.pacer, [peer for peer in self.peers if peer.watching]
        if self._timer:
            self._timer.cancel()
        if self._fault:
            return
        with self._stopping_on_error():
            if watchers:
                data = encode(pacer.update())
                for peer in watchers:
                    peer.update(data, pacer.snapshot)
            else:
                pacer.catch_up()
                pacer.discard_events()
            rest = pacer.rest(any(peer.console for peer in watchers))
            if (rest is None or rest > 1) and not pacer.flush():
                rest = 1
            self._shown = pacer.wall()
            if rest is not None:
                self._timer = asyncio.get_running_loop().call_later(rest, self._publish)

    def _publish_now_and_then(self) -> None:
        if self.pacer.wall() - self._shown > _FRAME:
            self._publish()

    def _note_who_is_present(self) -> None:
        present = [[peer.name, peer.role] for peer in self.peers if peer.console]
        attended = any(covers(role, OPERATOR) for _, role in present)
        self.pacer.present = present
        if not self._fault:
            with self._stopping_on_error():
                self.pacer.catch_up()
        self.pacer.hold("unattended", self.settings.pause_unattended and not attended)
        self._publish()

    # Connections

    async def _attend(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        peer = Peer(reader, writer)
        peer.role = self.settings.highest_role(peer.uid, peer.gid)
        if peer.role not in ROLES:
            logger.warning("%s is turned away", peer.name)
            return peer.drop(self._error(REFUSED, "it is not shared with you"))
        if sum(other.uid == peer.uid for other in self.peers) >= _MOST_EACH:
            return peer.drop(self._error(REFUSED, f"you have {_MOST_EACH} connections already"))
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
                self._note_who_is_present()
        return None

    async def _take(self, peer: Peer, line: bytes | None) -> None:
        if line is None:
            reason = f"a message has at most {LONGEST_REQUEST} bytes"
            return await peer.reply(self._error(INVALID, reason))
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
            return await peer.reply(_numbered(self._error(INVALID, str(error)), id))
        if _is_wait(request) and len(peer.waits) < _MOST_WAITS and id is not None:
            # With an id its reply may come late, so the same console can cut it short.
            peer.waits.add(task := asyncio.create_task(self._answer(peer, request, id)))
            return task.add_done_callback(peer.waits.discard)
        return await self._answer(peer, request, id)

    async def _answer(self, peer: Peer, request: Request, id: int | str | None) -> None:
        if self._over.is_set():
            return
        with self._stopping_on_error():
            reply = await self._reply_to(peer, request)
            if request["op"] != "ping":
                self._publish()
            await peer.reply(_numbered(reply, id))
            if request["op"] == "hello" and reply["ok"] and request.get("watch"):
                self._watch(peer)

    async def _reply_to(self, peer: Peer, request: Request) -> Response:
        try:
            check(self.pacer.shift, peer, request)
            return await self._do(peer, request)
        except Invalid as error:
            return self._error(INVALID, str(error))
        except Forbidden as error:
            return self._error(REFUSED, str(error)) | {"blocked_by": []}
        except OSError as error:
            return self._error(FAILED, f"{error.filename}: {error.strerror}")

    async def _do(self, peer: Peer, request: Request) -> Response:
        pacer = self.pacer
        if request["op"] == "ping":
            return {"ok": True}
        if request["op"] == "hello":
            return self._hello(peer, request)
        if request["op"] == "allow":
            self._allow(request["user"], request["role"])
            return {"ok": True}
        if request["op"] == "stop":
            self._why = f"The shift has been ended by {peer.name}."
            asyncio.get_running_loop().call_soon(self._over.set)
            return {"ok": True}
        if request["op"] == "ask":
            return self._enquire(request["about"], request["subject"])
        if _is_wait(request):
            return as_response(await pacer.wait(request["text"], lambda: self._between_turns(peer)))
        reply = pacer.answer(request, peer.name)
        if request["op"] == "pace" and reply["ok"]:
            self.settings.paused, self.settings.speed = pacer.paused, pacer.speed
            with suppress(OSError):  # On a full disk the old pace is kept, which does no harm.
                self.settings.write(self.folder.settings)
        return reply

    def _enquire(self, about: str, subject: str) -> Response:
        """A question changes nothing, so one that goes wrong is no reason to stop the shift."""
        self.pacer.catch_up()
        try:
            return {"ok": True, "answer": enquire(self.pacer.shift, about, subject)}
        except Invalid:
            raise
        except Exception:
            logger.exception("the enquiry %r about %r failed", about, subject)
            return self._error(FAILED, f"The host could not answer. See {self.folder.errors}.")

    def _between_turns(self, peer: Peer) -> bool:
        self._publish_now_and_then()
        return not peer.gone and not self._over.is_set()

    def _hello(self, peer: Peer, hello: HelloRequest) -> Welcome:
        greet(peer, hello, self.settings)
        peer.watching, peer.console = False, hello.get("watch") == "console"
        if peer.console:
            logger.info("%s has attached as %s", peer.name, peer.role)
        self._note_who_is_present()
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
        if not any(other.watching for other in self.peers):
            self.pacer.update(afresh=True)
        peer.send(encode(self.pacer.snapshot()))
        peer.watching = True
        self._publish()

    def _allow(self, user: str, role: str) -> None:
        if role not in (*ROLES, NOBODY):
            raise Invalid(f"a role is one of: {', '.join((*ROLES, NOBODY))}")
        if not self.settings.group:
            raise Invalid("it is not shared", "Start a shift with --group to share it.")
        settings = replace(self.settings, allowed=self.settings.allowed | {user: role})
        settings.write(self.folder.settings)
        self.settings = settings
        logger.info("%s may now be: %s", user, role)
        for peer in self.peers:
            if not covers(settings.highest_role(peer.uid, peer.gid), peer.role):
                peer.drop(self._error(REFUSED, f"its owner no longer lets you be an {peer.role}"))

    def _error(self, kind: str, reason: str) -> Response:
        return as_response(Reply(self.pacer.shift.now, error=kind, reason=printable(reason)))


def _is_wait(request: Request) -> TypeGuard[CommandRequest]:
    return request["op"] == "command" and is_wait(request["text"])


def _numbered(response: Response, id: int | str | None) -> Response:
    return response if id is None else response | {"id": id}
