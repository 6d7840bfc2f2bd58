"""Which key does which action: the defaults, and the user's changes to them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from platformdirs import user_config_path

from stations.errors import InputError, Place, Problem, suggest
from stations.reading.document import Value, parse_document, read_text
from tui.console.actions import ACTIONS

if TYPE_CHECKING:
    from textual.events import Key

_NAMED = "enter space tab escape backspace delete insert home end pageup pagedown"
NAMED_KEYS = (*_NAMED.split(), "up", "down", "left", "right", *(f"f{n}" for n in range(1, 13)))
_CHORD = re.compile(rf"ctrl\+[a-z]|(ctrl|shift)\+({'|'.join(NAMED_KEYS)})")
_SHOWN = {"escape": "Esc", "pageup": "PgUp", "pagedown": "PgDn"}
_GIVE_WAY = {action.name for action in ACTIONS if action.gives_way}
_SCOPES = {action.name: action.scope for action in ACTIONS}


def key_of(event: Key) -> str:
    """A key as the key map names it: its character, if it has one that shows."""
    return (
        event.character if event.is_printable and event.character not in (None, " ") else event.key
    )


def show_key(key: str) -> str:
    return key if len(key) == 1 else _SHOWN.get(key, key.title())


def key_named(shown: str) -> str:
    """The reverse of `show_key`."""
    own = (key for key, words in _SHOWN.items() if words == shown)
    return shown if len(shown) == 1 else next(own, shown.lower())


class Keymap:
    def __init__(self, changes: Mapping[str, Sequence[str]] | None = None) -> None:
        """A key that the user gives to one action is taken from any other."""
        changes = self._changed = changes or {}
        taken = {(_SCOPES[name], key) for name, keys in changes.items() for key in keys}
        self.keys = {
            action.name: [key for key in action.keys.split() if (action.scope, key) not in taken]
            for action in ACTIONS
        } | {name: list(keys) for name, keys in changes.items()}
        self._actions = {
            (_SCOPES[name], key): name for name, keys in self.keys.items() for key in keys
        }

    def action(self, key: str, scopes: Sequence[str] = ("console",)) -> str | None:
        """The first scope that uses the key has it."""
        return next(filter(None, (self._actions.get((scope, key)) for scope in scopes)), None)

    def reserves(self, key: str, scopes: Sequence[str] = ("console",)) -> bool:
        """Whether a lever cannot have the key."""
        name = self.action(key, scopes)
        return name is not None and (name in self._changed or name not in _GIVE_WAY)

    def shown(self, action: str) -> str:
        """Its first key, as a person would write it; "" if it has none."""
        return show_key(self.keys[action][0]) if self.keys[action] else ""


def keymap_path() -> Path:
    return user_config_path("leverframe") / "keys.yaml"


def load_keymap() -> Keymap:
    """Raises `InputError`, with all that is wrong in the file."""
    path = keymap_path()
    text = read_text(path) if path.exists() else ""
    if all(line.strip()[:1] in ("", "#") for line in text.splitlines()):
        return Keymap()
    document = parse_document(text, str(path))
    problems: list[Problem] = []
    if document.shape != "mapping":
        fix = "Write one on each line, as in 'route: R'."
        problems.append(Problem(document.place, "expected actions and their keys", fix))
    changes: dict[str, list[str]] = {}
    owners: dict[tuple[str, str], str] = {}
    for name, value in document.pairs():
        if name.text not in _SCOPES:
            fix = suggest(name.text, _SCOPES)
            problems.append(Problem(name.place, f"there is no action '{name.text}'", fix))
            continue
        if name.text in changes:
            problems.append(Problem(name.place, f"'{name.text}' is given twice", "Keep one."))
        changes[name.text] = []
        for place, key in _read_keys(value, problems):
            owner = owners.setdefault((_SCOPES[name.text], key), name.text)
            if owner != name.text:
                problems.append(Problem(place, f"'{key}' is already the key of '{owner}'"))
            changes[name.text].append(key)
    if problems:
        raise InputError(problems)
    return Keymap(changes)


def _read_keys(value: Value, problems: list[Problem]) -> list[tuple[Place, str]]:
    found = []
    for item in value.items if value.shape == "list" else [value]:
        key = item.text if len(item.text) == 1 else item.text.lower()
        if item.shape != "text" or item.empty:
            fix = "Put quotes round punctuation, and write [] for no key."
            problems.append(Problem(item.place, "expected a key or a list of keys", fix))
        elif key.isdigit() and len(key) == 1:
            problems.append(Problem(item.place, "the digits belong to the levers"))
        elif len(key) == 1 or key in NAMED_KEYS or _CHORD.fullmatch(key):
            found.append((item.place, key))
        else:
            problems.append(Problem(item.place, f"'{key}' is not a key", suggest(key, NAMED_KEYS)))
    return found
