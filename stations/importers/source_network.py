"""A railway as another program holds it: elements at pixel positions, and the track between."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field, replace
from itertools import count

from stations.reading.declarations import RESERVED
from stations.units import fold

Spot = tuple[float, float]
POINT, DIAMOND, SIGNAL, BUFFER, LINE, LINK = "point", "diamond", "signal", "buffer", "line", "link"
# Only on a plan: the name of a track where trains stop, and a change of row.
TRACK, BEND = "track", "bend"
TOE, NORMAL_LEG, REVERSE_LEG = 0, 1, 2
REAR, FRONT = 0, 1
_LONGEST_NAME = 16


@dataclass(eq=False, repr=False)
class Element:
    """A point, diamond, signal or end of track.

    Its ports are a point's toe, normal and reverse; a signal's rear and front; a diamond's
    two lines in pairs; or the only one of an end.
    """

    kind: str
    at: Spot
    name: str = ""
    source: str = ""
    runs: dict[int, Connection] = field(default_factory=dict)
    # Of a line: whether trains come by it, and whether they go.
    arrivals: bool = True
    departures: bool = True

    @property
    def junction(self) -> bool:
        return self.kind in (POINT, DIAMOND)


End = tuple[Element, int]


@dataclass(eq=False, repr=False)
class Piece:
    """Track between joints, with the `roads` that cross it. Beside a junction, it is part of that
    junction's section. Elsewhere, if it has no name, the station's reader gives it one."""

    length: float
    speed: float
    name: str = ""
    berth: bool = False
    roads: tuple[str, ...] = ()
    middle: Spot | None = None


@dataclass(eq=False, repr=False)
class Connection:
    """Plain track from one port to another. `shape` and `pieces` go from the first end."""

    ends: tuple[End, End]
    shape: list[Spot]
    pieces: list[Piece] = field(default_factory=list)

    def other(self, end: End) -> End:
        return self.ends[end == self.ends[0]]


@dataclass
class SourceNetwork:
    elements: list[Element] = field(default_factory=list)
    runs: list[Connection] = field(default_factory=list)
    captions: list[tuple[str, Spot]] = field(default_factory=list)

    def join(self, start: End, end: End, shape: list[Spot]) -> Connection:
        run = start[0].runs[start[1]] = end[0].runs[end[1]] = Connection((start, end), shape)
        self.runs.append(run)
        return run


def divide(run: Connection, own: list[Piece], whole: Piece, stubs: tuple[Piece, Piece]) -> None:
    """Give a run its `own` sections, between the `stubs` of any junctions at its ends. With none,
    the `whole` belongs to those junctions.

    Every movement through a section crosses one spot, so no routes conflict needlessly.
    """
    first, last = (element.junction for element, _ in run.ends)
    if own:
        run.pieces = [replace(stubs[0])] if first else []
        run.pieces += [*own, replace(stubs[1])] if last else own
    elif first and last and not any(each.kind == POINT and p == TOE for each, p in run.ends):
        run.pieces = [replace(whole, length=whole.length / 2) for _ in run.ends]
    else:
        run.pieces = [whole]


def exit_name(element: Element) -> str:
    """What a route that ends at a signal, a line or a buffer stop calls its exit."""
    if element.kind != BUFFER:
        return element.name
    run = element.runs[0]
    return run.pieces[0 if run.ends[0][0] is element else -1].name


def narrow(text: str) -> str:
    """Only the characters that take one column each."""
    letters = unicodedata.normalize("NFC", text)
    return "".join(
        c
        for c in letters
        if unicodedata.east_asian_width(c) not in "WF" and unicodedata.category(c)[0] != "M"
    )


class Names:
    """Gives out ids that can stand in a drawing, each once."""

    def __init__(self) -> None:
        # Words of the command language and of conditions would read oddly as ids.
        self.taken = {*RESERVED, "and", "or", "not", "is", "all", "on", "off", "until", "null"}
        self._next: dict[str, count[int]] = {}

    def is_taken(self, name: str) -> bool:
        return fold(name) in self.taken

    def take(self, *wishes: str, prefix: str = "") -> str:
        """The first wish that holds a letter or a digit, with a prefix or a number if need be."""
        tidied = ("_".join(re.findall(r"[^\W_]+", narrow(wish)))[:_LONGEST_NAME] for wish in wishes)
        name = next(filter(None, tidied), "X")
        return self.take_whole(prefix + name if fold(name) in self.taken else name)

    def take_whole(self, stem: str) -> str:
        name, numbers = stem, self._next.setdefault(fold(stem), count(2))
        while fold(name) in self.taken:
            name = f"{stem}.{next(numbers)}"
        self.taken.add(fold(name))
        return name
