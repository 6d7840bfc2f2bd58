"""Fewer bytes for the same picture.

Textual sets every attribute before each run of text and resets them all after it. Sending only
what differs from the run before saves over a third of all output, which a slow link feels.
"""

from __future__ import annotations

import re
from functools import lru_cache

from textual.driver import Driver

_SGR = re.compile(r"\x1b\[([\d;]+)m")
_ONLY_MOVES = re.compile(r"(?:\x1b\[\d+;\d+H|\n)*")
_PART = re.compile(r"[34]8;2;\d+;\d+;\d+|[34]8;5;\d+|\d+")
_FOREGROUND, _BACKGROUND = re.compile(r"3\d|9\d"), re.compile(r"4\d|10\d")
RESET = "0"


def thin(output: str) -> str:
    """`output` starts and ends with the attributes reset, as each of Textual's writes does."""
    first, *rest = _SGR.split(output)
    parts, have, want = [first], RESET, RESET
    for codes, text in zip(rest[::2], rest[1::2], strict=True):
        want = codes if RESET in (codes, want) else f"{want};{codes}"
        if not _ONLY_MOVES.fullmatch(text):
            parts.append(_change(have, want))
            have = want
        parts.append(text)
    return "".join(parts) + _change(have, want)


def _read(codes: str) -> dict[str, str]:
    """By what each code sets: a colour, or the attribute that it is."""
    return {
        "fg" if _FOREGROUND.match(code) else "bg" if _BACKGROUND.match(code) else code: code
        for code in _PART.findall(codes)
        if code != RESET
    }


@lru_cache(4096)
def _change(have: str, want: str) -> str:
    old, new = _read(have), _read(want)
    if old.keys() <= new.keys():
        codes = [code for name, code in new.items() if old.get(name) != code]
    else:
        codes = [RESET, *new.values()]
    return f"\x1b[{';'.join(codes)}m" if codes else ""


def thrifty(driver: type[Driver]) -> type[Driver]:
    def write(self: Driver, data: str) -> None:
        driver.write(self, thin(data))

    return type(driver.__name__, (driver,), {"write": write})
