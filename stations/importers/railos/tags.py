"""What each of RailOS's numbered track elements is.

A cell's links are numbered as a telephone's keys, so link k meets link 10-k of its neighbour.
"""

from __future__ import annotations

from typing import NamedTuple

PLAIN, POINT, DIAMOND, FLYOVER = "plain", "point", "diamond", "flyover"
BUFFER, LINE_END, GAP, SIGNAL = "buffer", "line end", "gap", "signal"
PLATFORMS, LEVEL_CROSSING = range(76, 80), 144


class Tag(NamedTuple):
    """`links` are in the order of the slots. A point's are toe, straight, toe, turnout, and an
    end's begin with the dead one. A signal's trains leave by `leaves`."""

    kind: str
    links: tuple[int, ...]
    leaves: int = 0


_LINKS = {
    PLAIN: """1:46 2:28 3:68 4:48 5:26 6:24 18:37 19:19 20:76 21:49 22:16 23:43 24:38 25:18 26:29
        27:27 125:46 126:46 129:46 145:46 127:28 128:28 130:28 146:28 140:37 141:37
        142:19 143:19""",
    POINT: """7:4642 8:6462 9:4648 10:6468 11:8284 12:8286 13:2824 14:2826 28:4643 29:6461 30:4649
        31:6467 32:8281 33:8283 34:2827 35:2829 36:9192 37:7372 38:3738 39:1918 40:9194 41:7376
        42:3734 43:1916 132:8183 133:4349 134:2927 135:6761 136:9492 137:7276 138:1618 139:3834""",
    DIAMOND: "15:4628 16:1937 44:1928 45:2837 46:4637 47:1946",
    FLYOVER: """48:2846 49:4628 50:3719 51:1937 52:2819 53:2837 54:3728 55:1928 56:4637 57:4619
        58:1946 59:3746""",
}
_ENDS = ("46", "64", "82", "28", "19", "37", "73", "91")
_SIGNALS = (("46", 6), ("46", 4), ("28", 2), ("28", 8), ("19", 1), ("37", 3), ("37", 7), ("19", 9))


def _tags() -> dict[int, Tag]:
    found = {}
    for kind, table in _LINKS.items():
        for digits, links in (each.split(":") for each in table.split()):
            found[int(digits)] = Tag(kind, tuple(map(int, links)))
    for kind, first in ((BUFFER, 60), (LINE_END, 80), (GAP, 88)):
        for number, links in enumerate(_ENDS, first):
            found[number] = Tag(kind, tuple(map(int, links)))
    for number, (links, leaves) in enumerate(_SIGNALS, 68):
        found[number] = Tag(SIGNAL, tuple(map(int, links)), leaves)
    return found


TAGS = _tags()


def toward(link: int) -> tuple[int, int]:
    """How far east and south the cell lies that a link leads to."""
    return (link - 1) % 3 - 1, (link - 1) // 3 - 1
