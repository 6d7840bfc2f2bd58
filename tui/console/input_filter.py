"""Keeps broken escape sequences from being read as keys.

Textual's parser gives up on a sequence that is unknown or slow to arrive, and reissues it as
typing. A mouse report is mostly digits, and a digit throws a lever.
"""

from __future__ import annotations

import re
from collections.abc import Callable

_PATIENCE = 2.0  # seconds for the rest of a sequence to come
_PIECE = re.compile(
    rb"""
      (?P<old_mouse> \x1b\[M[\s\S]{3} )
    | (?P<begun>     \x1b\[ (?: M[\s\S]{0,2} | \[ | [0-?]*[ -/]* | <[-\d;]* ) \Z )
    | (?P<whole>     \x1b\[ (?: \[[A-E] | <[-\d;]*[Mm] | [0-?]*[ -/]*[@-~] ) )
    | (?P<cut_short> \x1b\[ [0-?]* )
    | (?P<headless>  \[?<?\d*;\d+(?:;\d+)?[Mm] )
    """,
    re.VERBOSE,
)


class InputFilter:
    def __init__(self, is_known: Callable[[str], bool]) -> None:
        self._is_known = is_known
        self._held, self._after_escape, self._last = b"", False, 0.0

    def feed(self, data: bytes, now: float) -> bytes:
        """What may go on to the parser: typing, and sequences that are whole and known."""
        if now - self._last <= _PATIENCE:
            # An escape that came alone has gone on as a key, but this may be the rest of it.
            rest = self._after_escape and data[:2] in (b"[<", b"[M")
            data = self._held + (b"\x1b" if rest else b"") + data
        self._held, self._after_escape, self._last = b"", data.endswith(b"\x1b"), now
        return _PIECE.sub(self._kept, data)

    def _kept(self, piece: re.Match[bytes]) -> bytes:
        if piece.lastgroup == "begun":
            self._held = piece[0]
        known = piece.lastgroup == "whole" and self._is_known(piece[0].decode())
        return piece[0] if known else b""
