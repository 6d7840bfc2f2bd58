"""A lesson's words on the screen, with each `{action}` and `{lever N}` put as its key."""

from __future__ import annotations

import re

from tui.console.handles import Handles
from tui.console.keymap import Keymap
from tui.console.widgets.lines import Line, Pen, wrap
from tui.panel.appearance import BRASS, TEXT

SCOPES = ("training", "console")
# Keys are marked by moving them to a private plane, where they keep their width as text is wrapped.
_MARK = 0xF0000
_MARKED = re.compile("([\U000f0000-\U000f00ff]+)")


def marked(keys: str) -> str:
    return "".join(chr(_MARK + ord(char)) if ord(char) < 256 else char for char in keys)


def unmarked(text: str) -> str:
    return _MARKED.sub(lambda run: "".join(chr(ord(char) - _MARK) for char in run[0]), text)


def with_keys(text: str, keymap: Keymap, handles: Handles | None = None) -> str:
    def key(match: re.Match[str]) -> str:
        if match[1] in keymap.keys:
            return marked(keymap.shown(match[1])) or f"'{match[1]}' in the palette"
        handle = None
        if handles and (name := match[2]):
            number = name.isascii() and name.isdigit()
            handle = handles.numbered(int(name)) if number else handles.working(name)
        if handle is None:
            return match[0]
        return marked(handle.key or f"{handle.number} {keymap.shown('throw')}")

    return re.sub(r"\{(lever ([^\s{}]{1,40})|[a-z-]+)\}", key, text)


def paragraph(pen: Pen, text: str, width: int, colour: str = TEXT, indent: str = " ") -> list[Line]:
    # In ASCII a letter may become two, so that is settled before the text is measured.
    parts = _MARKED.split(text)
    text = "".join(
        part if index % 2 else pen.appearance.text(part) for index, part in enumerate(parts)
    )
    return [
        [
            pen(indent),
            *(
                pen(unmarked(part), BRASS, bold=True) if index % 2 else pen(part, colour)
                for index, part in enumerate(_MARKED.split(row))
            ),
        ]
        for row in wrap(text, width - len(indent) - 1)
    ]
