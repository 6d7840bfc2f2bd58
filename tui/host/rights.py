"""Who may send what. The system says who someone is; only the role is theirs to ask for."""

from __future__ import annotations

import re

from machines import Shift
from machines.shift import shift as commands
from machines.shift.words import Invalid
from tui.host.messages import HelloRequest, Request
from tui.host.peer import Peer
from tui.host.shift_settings import (
    INSTRUCTOR,
    OBSERVER,
    OPERATOR,
    ROLES,
    ShiftSettings,
    covers,
    user_name,
)

_CLASSES = {commands.OPERATOR: OPERATOR, commands.OUTSIDE: INSTRUCTOR}
# Any other word of a script is an instructor's.
_SCRIPT = {"state": OBSERVER, "expect": OBSERVER, "why": OBSERVER, "wait": OPERATOR}
_REQUESTS = {"pace": OPERATOR, "skip": OPERATOR, "stop": OPERATOR, "allow": INSTRUCTOR}
_OWNER_ONLY = ("stop", "allow")
_NAME = re.compile(r"\w[\w .'-]{0,29}")


class Forbidden(Exception):
    """The sender's role does not allow it. The interlocking never saw it."""


def greet(peer: Peer, hello: HelloRequest, settings: ShiftSettings) -> None:
    highest = settings.highest_role(peer.uid, peer.gid)
    role, name = hello.get("role"), hello.get("name")
    if role and role not in ROLES:
        raise Invalid(f"a role is one of: {', '.join(ROLES)}")
    if name and not _NAME.fullmatch(name):
        raise Invalid("a person's name has up to 30 letters, digits, spaces, dots and hyphens")
    if role and not covers(highest, role):
        raise Forbidden(f"its owner lets you be an {highest}, but not an {role}")
    peer.role = role or highest
    peer.name = user_name(peer.uid) + (f" ({name or role})" if name or role else "")


def check(shift: Shift, peer: Peer, request: Request) -> None:
    if request["op"] in _OWNER_ONLY and not peer.owner:
        raise Forbidden("Refused: only the shift's owner may do that.")
    if request["op"] == "command":
        needed = _role_for(shift, request["text"])
    else:
        needed = _REQUESTS.get(request["op"], OBSERVER)
    if not covers(peer.role, needed):
        raise Forbidden(f"Refused: that is for an {needed}, and you are an {peer.role}.")


def _role_for(shift: Shift, command: str) -> str:
    verb, _, rest = " ".join(command.split()).partition(" ")
    if verb.lower() == "refused":  # It is logged, as the command itself would be.
        return _CLASSES.get(shift.who_may(rest), OPERATOR)
    return _CLASSES.get(shift.who_may(command)) or _SCRIPT.get(verb.lower(), INSTRUCTOR)
