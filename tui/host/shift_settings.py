"""How a shift is set up: its pace, and who may do what."""

from __future__ import annotations

import grp
import json
import os
import pwd
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path

from stations.errors import InputError, Place, Problem
from tui.files import write_whole

SPEEDS = (0.5, 1, 2, 5, 10, 30, 60, 120)
# Each may do all that those before it may.
ROLES = OBSERVER, OPERATOR, INSTRUCTOR = "observer", "operator", "instructor"
NOBODY, EVERYONE = "none", "*"
PERSON = re.compile(r"\w[\w .'-]{0,29}")
PERSON_RULE = "a person's name has up to 30 letters, digits, spaces, dots and hyphens"


def covers(role: str, needed: str) -> bool:
    return role in ROLES and ROLES.index(role) >= ROLES.index(needed)


def user_name(uid: int) -> str:
    try:
        return pwd.getpwuid(uid).pw_name
    except KeyError:
        return str(uid)


def is_user(name: str) -> bool:
    try:
        return bool(pwd.getpwnam(name))
    except (KeyError, ValueError):
        return False


@dataclass
class ShiftSettings:
    paused: bool = False
    speed: float = 1.0
    pause_unattended: bool = False
    group: str = ""
    # The highest role of each member of the group, or of `*`. Others in it may observe.
    allowed: dict[str, str] = field(default_factory=dict)
    # Everyone who has come by a confined login, and the role that the owner has given them, if any.
    people: dict[str, str] = field(default_factory=dict)

    @classmethod
    def read(cls, path: Path) -> ShiftSettings:
        try:
            written, usual = json.loads(path.read_bytes()), asdict(cls())
            return cls(**{key: type(usual[key])(written[key]) for key in usual if key in written})
        except FileNotFoundError:
            return cls()
        except (ValueError, TypeError):
            fix = "Delete it, to go on with the usual pace and no sharing."
            raise InputError([Problem(Place(str(path)), "is damaged", fix)]) from None

    def write(self, path: Path) -> None:
        write_whole(path, self.text(), mode=0o600)

    def text(self) -> str:
        return json.dumps(asdict(self), indent=2) + "\n"

    def highest_role(self, uid: int, gid: int) -> str:
        if uid == os.geteuid():
            return INSTRUCTOR
        if not self._in_group(uid, gid):
            return NOBODY
        return self.allowed.get(user_name(uid)) or self.allowed.get(EVERYONE, OBSERVER)

    def _in_group(self, uid: int, gid: int) -> bool:
        try:
            wanted = grp.getgrnam(self.group).gr_gid
            return gid == wanted or wanted in os.getgrouplist(pwd.getpwuid(uid).pw_name, gid)
        except KeyError:
            return False
