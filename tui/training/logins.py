"""The line of `authorized_keys` that lets a trainee in, and to nothing but their start screen."""

from __future__ import annotations

import base64
import os
import re
import shlex
from pathlib import Path

from stations.errors import InputError, Place, Problem
from stations.reading.document import read_text
from tui.host.shift_settings import PERSON, PERSON_RULE

# A forced command does not get the teacher's profile, and must find the same folders.
_PASSED_ON = ("XDG_STATE_HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME")
_KIND = re.compile(r"(ssh|ecdsa|sk)-[a-z0-9@.-]+")
_PUTTY = re.compile(r"-+ BEGIN SSH2 PUBLIC KEY -+\n(.*)\n-+ END", re.DOTALL)


def login_line(name: str, key: str, program: Path) -> str:
    """`key` is a public key, or the name of its file."""
    if not PERSON.fullmatch(name):
        raise InputError([Problem(Place(name[:60] or "NAME"), PERSON_RULE)])
    variables = [f"{each}={os.environ[each]}" for each in _PASSED_ON if os.environ.get(each)]
    words = [*(["env", *variables] if variables else []), str(program), "class", "login", name]
    command = shlex.join(words)
    if not command.isprintable() or "\\" in command:
        raise InputError([Problem(Place(command), "cannot be written in authorized_keys")])
    quoted = command.replace('"', '\\"')
    return f'restrict,pty,command="{quoted}" {_public_key(key)} {name}'


def _public_key(given: str) -> str:
    """Its kind and its data. Whatever else came with it is left behind."""
    written_out = len(given.split()) > 1 and not os.path.exists(given)
    place = Place("KEY" if written_out else given)
    text = given if written_out else read_text(Path(given))
    if "PRIVATE KEY" in text or text.startswith("PuTTY-User-Key-File"):
        fix = "Ask for the public one, whose name ends in .pub. The trainee should make a new pair."
        raise InputError([Problem(place, "is a private key", fix)])
    words = text.split()
    if putty := _PUTTY.search(text):
        body = putty[1].replace("\\\n", "").split("\n")
        words = ["".join(line.strip() for line in body if ":" not in line)]
    keys = list(dict.fromkeys(filter(None, map(_key_from, words))))
    if len(keys) != 1:
        cause = f"holds {len(keys)} keys" if keys else "is not a whole public key"
        raise InputError([Problem(place, cause, "Give one, such as the file id_ed25519.pub.")])
    return keys[0]


def _key_from(word: str) -> str:
    """A key's data is a row of fields, each after its length. The first names its kind."""
    try:
        data, fields = base64.b64decode(word, validate=True), []
    except ValueError:
        return ""
    while len(data) >= 4 and (end := 4 + int.from_bytes(data[:4])) <= len(data):
        fields.append(data[4:end])
        data = data[end:]
    kind = fields[0].decode(errors="replace") if fields else ""
    whole = not data and len(fields) >= (3 if kind != "ssh-ed25519" else 2)
    return f"{kind} {word}" if whole and _KIND.fullmatch(kind) else ""
