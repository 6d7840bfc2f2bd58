"""The host of a shift: its roles, its sharing, and waits that run the clock ahead."""

from __future__ import annotations

import logging
from contextlib import suppress
from dataclasses import replace

from machines.logic.journal import NOTE
from machines.shift.reply import REFUSED
from machines.shift.words import Invalid
from stations.errors import suggest
from stations.units import MINUTE, fold
from tui.host.folder import Folder
from tui.host.messages import HelloRequest, PaceRequest, Request, Response
from tui.host.pacer import as_response
from tui.host.peer import Peer
from tui.host.recorded_pacer import RecordedPacer
from tui.host.rights import check, greet
from tui.host.server import Host, is_wait_request
from tui.host.shift_settings import (
    EVERYONE,
    NOBODY,
    OPERATOR,
    ROLES,
    ShiftSettings,
    covers,
    is_user,
)

logger = logging.getLogger(__name__)

LONGEST_SHARED_WAIT = 30 * MINUTE  # of an operator


class ShiftHost(Host):
    folder: Folder
    pacer: RecordedPacer

    def __init__(self, folder: Folder, settings: ShiftSettings, pacer: RecordedPacer) -> None:
        super().__init__(folder, pacer)
        self.settings = settings

    def highest_role(self, peer: Peer) -> str:
        return self.settings.highest_role(peer.uid, peer.gid)

    def stands_unattended(self) -> bool:
        return self.settings.pause_unattended

    def greet(self, peer: Peer, hello: HelloRequest) -> None:
        people = self.settings.people
        greet(peer, hello, self.highest_role(peer), people)
        if peer.confined and peer.owner and peer.person and fold(peer.person) not in people:
            people[fold(peer.person)] = ""
            self._keep_settings()

    async def do(self, peer: Peer, request: Request) -> Response:
        check(self.pacer.shift, peer, request)
        if request["op"] == "allow":
            self._allow(request["user"], request["role"], peer)
            return {"ok": True}
        if request["op"] == "stop":
            self.stop(f"The shift has been ended by {peer.name}.")
            return {"ok": True}
        if request["op"] == "pace":
            return self._pace(peer, request)
        if request["op"] == "skip":
            return await self._wait(peer, "wait next", with_events=False)
        if is_wait_request(request):
            return await self._wait(peer, request["text"])
        return await super().do(peer, request)

    def _shares(self, peer: Peer) -> bool:
        """Whether the clock may be someone else's too."""
        others = any(each.console for each in self.peers if each is not peer)
        named = peer.person or peer.confined
        return bool(self.settings.group or self.settings.people or named or others)

    async def _wait(self, peer: Peer, command: str, with_events: bool = True) -> Response:
        def between_turns() -> bool:
            self.publish_now_and_then()
            return not peer.gone and not self.stopping

        shared = self._shares(peer)
        longest = LONGEST_SHARED_WAIT if shared and peer.role == OPERATOR else None
        reply = await self.pacer.wait(command, between_turns, peer.name if shared else "", longest)
        return as_response(reply if with_events else replace(reply, events=[]))

    def _pace(self, peer: Peer, request: PaceRequest) -> Response:
        pacer = self.pacer
        paused, speed = pacer.paused, pacer.speed
        reply = pacer.answer(request, peer.name)
        changes = []
        if pacer.paused != paused:
            changes.append("paused the clock" if pacer.paused else "started the clock")
        if pacer.speed != speed:
            changes.append(f"set the speed to {pacer.speed:g}")
        if changes and self._shares(peer):
            pacer.remark(NOTE, "", f"{peer.name} {' and '.join(changes)}")
        if reply["ok"]:
            self.settings.paused, self.settings.speed = pacer.paused, pacer.speed
            self._keep_settings()
        return reply

    def _keep_settings(self) -> None:
        with suppress(OSError):  # On a full disk the old ones are kept, which does no harm.
            self.settings.write(self.folder.settings)

    def _allow(self, name: str, role: str, by: Peer) -> None:
        """`name` is a Unix user's, or that of a person who has come by a confined login."""
        old = self.settings
        if role not in (*ROLES, NOBODY):
            raise Invalid(f"a role is one of: {', '.join((*ROLES, NOBODY))}")
        person, user = fold(name) in old.people, name == EVERYONE or is_user(name)
        if not (person or user):
            cause = f"there is no user '{name}', and no confined login of that name has attached"
            raise Invalid(cause, suggest(name, old.people))
        if not (person or old.group):
            raise Invalid("it is not shared", "Start a shift with --group to share it.")
        settings = replace(
            old,
            people=old.people | ({fold(name): role} if person else {}),
            allowed=old.allowed | ({name: role} if user and old.group else {}),
        )
        settings.write(self.folder.settings)
        self.settings = settings
        logger.info("%s may now be: %s", name, role)
        if person:
            now = "sent away" if role == NOBODY else f"made an {role}"
            self.pacer.remark(NOTE, "", f"{name} is {now} by {by.name}")
        for peer in self.peers:
            theirs = peer.confined and peer.owner and fold(peer.person) == fold(name)
            if theirs and role != NOBODY:
                peer.change_role(role)
            elif theirs or not covers(self.highest_role(peer), peer.role):
                peer.drop(self.error(REFUSED, f"its owner no longer lets you be an {peer.role}"))
        self.note_who_is_present()
