"""The host: it keeps the clock going, and serves everyone who is connected.

Besides those of `Pacer`, it takes these messages. A reply repeats a message's "id".

    {"op": "hello", "role": ..., "name": ..., "watch": "console" or "log"}  each may be left out
    {"op": "ping"}
    {"op": "allow", "user": ..., "role": ...}  from the owner
    {"op": "stop"}                             from the owner

After the reply to its hello, one that watches is sent a snapshot and then updates. The last that
it hears may be {"ended": WHY}, or an error with no "id" if it is turned away.
"""

from __future__ import annotations

import asyncio
import json
import signal
import socket
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from machines import Reply
from machines.shift.reply import FAILED, INVALID, REFUSED
from machines.shift.waiting import is_wait
from machines.shift.words import Invalid
from machines.views.enquiries import enquire
from stations.errors import printable
from tui.host.folder import Folder
from tui.host.peer import Peer
from tui.host.recorded import RecordedPacer
from tui.host.rights import Forbidden, check, greet
from tui.host.shift_settings import NOBODY, OPERATOR, ROLES, Terms, covers
from tui.host.updates import Message
from tui.host.wire import LONGEST_REQUEST, PROTOCOL, encode

_MOST_EACH = 64  # connections of one user
_MOST_WAITS = 8  # of one connection
_FRAME = 0.25  # seconds between pictures while the clock runs ahead


class Host:
    def __init__(self, folder: Folder, terms: Terms, pacer: RecordedPacer) -> None:
        self.folder, self.terms, self.pacer = folder, terms, pacer
        self.peers: dict[Peer, asyncio.Task[None] | None] = {}
        self._alarm: asyncio.TimerHandle | None = None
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
        self._count_heads()
        ready()
        await self._over.wait()
        for server in servers:
            server.close()
        self._publish()
        if not self._fault:
            self.pacer.keep()
        attending = list(filter(None, self.peers.values()))
        for peer in self.peers:
            peer.drop(None if self._fault else {"ended": self._why})
        await asyncio.gather(*attending)
        if self._fault:
            raise self._fault[0]

    @contextmanager
    def _or_break_down(self) -> Iterator[None]:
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
        if self._alarm:
            self._alarm.cancel()
        if self._fault:
            return
        with self._or_break_down():
            if watchers:
                data = encode(pacer.update())
                for peer in watchers:
                    peer.update(data, pacer.snapshot)
            else:
                pacer.catch_up()
                pacer.drop_news()
            rest = pacer.rest(any(peer.console for peer in watchers))
            if (rest is None or rest > 1) and not pacer.keep():
                rest = 1
            self._shown = pacer.wall()
            if rest is not None:
                self._alarm = asyncio.get_running_loop().call_later(rest, self._publish)

    def _publish_now_and_then(self) -> None:
        if self.pacer.wall() - self._shown > _FRAME:
            self._publish()

    def _count_heads(self) -> None:
        present = [[peer.name, peer.role] for peer in self.peers if peer.console]
        attended = any(covers(role, OPERATOR) for _, role in present)
        self.pacer.company = {"shift": {"present": present}}
        if not self._fault:
            with self._or_break_down():
                self.pacer.catch_up()
        self.pacer.hold("unattended", self.terms.pause_unattended and not attended)
        self._publish()

    # Connections

    async def _attend(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        peer = Peer(reader, writer)
        peer.role = self.terms.highest_role(peer.uid, peer.gid)
        if peer.role not in ROLES:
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
            if not self._over.is_set():
                await asyncio.sleep(0)  # A wait that was cancelled lets go of the clock.
                self._count_heads()
        return None

    async def _take(self, peer: Peer, line: bytes | None) -> None:
        if line is None:
            reason = f"a message has at most {LONGEST_REQUEST} bytes"
            return await peer.reply(self._error(INVALID, reason))
        try:
            message = json.loads(line)
        except (ValueError, RecursionError):
            message = None
        if not isinstance(message, dict):
            return await peer.reply(self._error(INVALID, "a message is a JSON object on one line"))
        if _is_wait(message) and len(peer.waits) < _MOST_WAITS and "id" in message:
            # With an id its reply may come late, so the same console can cut it short.
            peer.waits.add(task := asyncio.create_task(self._answer(peer, message)))
            return task.add_done_callback(peer.waits.discard)
        return await self._answer(peer, message)

    async def _answer(self, peer: Peer, message: Message) -> None:
        if self._over.is_set():
            return
        with self._or_break_down():
            reply = await self._reply_to(peer, message)
            if message.get("op") != "ping":
                self._publish()
            if isinstance(id := message.get("id"), int | str):
                reply["id"] = id
            await peer.reply(reply)
            if message.get("op") == "hello" and reply["ok"] and message.get("watch"):
                self._watch(peer)

    async def _reply_to(self, peer: Peer, message: Message) -> Message:
        try:
            check(self.pacer.shift, peer, message)
            return await self._do(peer, message)
        except Invalid as error:
            return self._error(INVALID, str(error))
        except Forbidden as error:
            return self._error(REFUSED, str(error)) | {"blocked_by": []}
        except OSError as error:
            return self._error(FAILED, f"{error.filename}: {error.strerror}")

    async def _do(self, peer: Peer, message: Message) -> Message:
        pacer = self.pacer
        match message:
            case {"op": "ping"}:
                return {"ok": True}
            case {"op": "hello"}:
                return self._hello(peer, message)
            case {"op": "allow", "user": str(user), "role": str(role)}:
                self._allow(user, role)
                return {"ok": True}
            case {"op": "stop"}:
                self._why = f"The shift has been ended by {peer.name}."
                asyncio.get_running_loop().call_soon(self._over.set)
                return {"ok": True}
            case {"op": "ask", "about": str(about), "subject": str(subject)}:
                return self._enquire(about, subject)
            case {"text": text} if _is_wait(message):
                return (await pacer.wait(text, lambda: self._between_turns(peer))).to_json()
        reply = pacer.answer(message, peer.name)
        if message.get("op") == "pace" and reply["ok"]:
            self.terms.paused, self.terms.speed = pacer.paused, pacer.speed
            with suppress(OSError):  # On a full disk the old pace is kept, which does no harm.
                self.terms.write(self.folder.terms)
        return reply

    def _enquire(self, about: str, subject: str) -> Message:
        """A question changes nothing, so one that goes wrong is no reason to stop the shift."""
        self.pacer.catch_up()
        try:
            return {"ok": True, "answer": enquire(self.pacer.shift, about, subject)}
        except Invalid:
            raise
        except Exception:
            with suppress(OSError):
                traceback.print_exc()
            return self._error(FAILED, f"The host could not answer. See {self.folder.errors}.")

    def _between_turns(self, peer: Peer) -> bool:
        self._publish_now_and_then()
        return not peer.gone and not self._over.is_set()

    def _hello(self, peer: Peer, message: Message) -> Message:
        greet(peer, message, self.terms)
        peer.watching, peer.console = False, message.get("watch") == "console"
        self._count_heads()
        station = self.pacer.shift.station
        found = {"ok": True, "protocol": PROTOCOL, "role": peer.role, "owner": peer.owner}
        return found | {"station": station.name, "source": station.source}

    def _watch(self, peer: Peer) -> None:
        if not any(other.watching for other in self.peers):
            self.pacer.update(afresh=True)
        peer.send(encode(self.pacer.snapshot()))
        peer.watching = True
        self._publish()

    def _allow(self, user: str, role: str) -> None:
        if role not in (*ROLES, NOBODY):
            raise Invalid(f"a role is one of: {', '.join((*ROLES, NOBODY))}")
        if not self.terms.group:
            raise Invalid("it is not shared", "Start a shift with --group to share it.")
        terms = replace(self.terms, allowed=self.terms.allowed | {user: role})
        terms.write(self.folder.terms)
        self.terms = terms
        for peer in self.peers:
            if not covers(terms.highest_role(peer.uid, peer.gid), peer.role):
                peer.drop(self._error(REFUSED, f"its owner no longer lets you be an {peer.role}"))

    def _error(self, kind: str, reason: str) -> Message:
        return Reply(self.pacer.shift.now, error=kind, reason=printable(reason)).to_json()


def _is_wait(message: Message) -> bool:
    text = message.get("text") if message.get("op") == "command" else None
    return isinstance(text, str) and is_wait(text)
