"""Who may send what. The system says who someone is; only the role is theirs to ask for."""

from __future__ import annotations

from collections.abc import Mapping

from machines import Shift
from machines.shift import shift as commands
from machines.shift.words import Invalid
from stations.units import fold
from tui.host.messages import HelloRequest, Request
from tui.host.peer import Peer
from tui.host.shift_settings import (
    INSTRUCTOR,
    NOBODY,
    OBSERVER,
    OPERATOR,
    PERSON,
    PERSON_RULE,
    ROLES,
    covers,
    user_name,
)

_CLASSES = {commands.OPERATOR: OPERATOR, commands.OUTSIDE: INSTRUCTOR}
# Any other word of a script is an instructor's.
_QUESTIONS = ("state", "expect", "why", "timetable", "report")
_SCRIPT = {**dict.fromkeys(_QUESTIONS, OBSERVER), "wait": OPERATOR}
_REQUESTS = {"pace": OPERATOR, "skip": OPERATOR, "stop": OPERATOR, "allow": INSTRUCTOR}
_OWNER_ONLY = ("stop", "allow")


class Forbidden(Exception):
    """The sender's role does not allow it. The interlocking never saw it."""


def greet(peer: Peer, hello: HelloRequest, highest: str, people: Mapping[str, str]) -> None:
    """The role that `people` has for a confined login outranks the one that it asks for."""
    role, name = hello.get("role"), hello.get("name")
    if peer.confined:
        raise Forbidden("a confined login says who it is only once")
    if role and role not in ROLES:
        raise Invalid(f"a role is one of: {', '.join(ROLES)}")
    if name and not PERSON.fullmatch(name):
        raise Invalid(PERSON_RULE)
    confined = hello.get("confined", False)
    if confined and name and peer.owner:
        role = people.get(fold(name)) or role
    if role == NOBODY:
        peer.role, peer.confined = role, True
        raise Forbidden("its owner does not let you in")
    if role and not covers(highest, role):
        raise Forbidden(f"its owner lets you be an {highest}, but not an {role}")
    peer.role, peer.person, peer.confined = role or highest, name or "", confined
    peer.name = user_name(peer.uid) + (f" ({name or role})" if name or role else "")


def check(shift: Shift, peer: Peer, request: Request) -> None:
    if request["op"] in _OWNER_ONLY and (peer.confined or not peer.owner):
        raise Forbidden("Refused: only the shift's owner may do that.")
    if request["op"] == "recording" and peer.confined:
        raise Forbidden("Refused: this login cannot take a copy. The work is being recorded.")
    if request["op"] == "command":
        needed = _role_for(shift, request["text"])
    else:
        needed = _REQUESTS.get(request["op"], OBSERVER)
    if not covers(peer.role, needed):
        raise Forbidden(f"Refused: that is for an {needed}, and you are an {peer.role}.")


def is_question(shift: Shift, request: Request) -> bool:
    """Whether it changes nothing, whoever sends it."""
    if request["op"] == "command":
        return _role_for(shift, request["text"]) == OBSERVER
    return request["op"] in ("ask", "recording")


def _role_for(shift: Shift, command: str) -> str:
    verb, _, rest = " ".join(command.split()).partition(" ")
    if verb.lower() == "refused":  # It is logged, as the command itself would be.
        return _CLASSES.get(shift.who_may(rest), OPERATOR)
    return _CLASSES.get(shift.who_may(command)) or _SCRIPT.get(verb.lower(), INSTRUCTOR)
