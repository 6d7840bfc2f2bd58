"""The frame's levers and the key of each. An automatic plant also has buttons to send traffic."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from machines.views.sources import sources
from stations.lever_positions import family, positions, travel
from stations.model import Lever, Station

# With more levers than this, digits spell a lever's number and do not throw it.
_MOST_KEYED = 16
_LETTERS = "xyuidebgmvXYUIDEGMV"
_NOUNS = {"point": "Point", "signal": "Signal"}


@dataclass(frozen=True)
class Handle:
    """A lever has a `number`; a button that sends traffic has its place in `sources` instead."""

    number: int
    key: str
    label: str
    # For where the label does not fit.
    short: str
    family: str
    works: tuple[str, ...] = ()
    positions: tuple[str, ...] = ()
    normal: str = ""
    source: int | None = None


class Handles(list[Handle]):
    def __init__(self, station: Station, in_use: Callable[[str], object]) -> None:
        """`in_use` says whether an action has a key, which a lever then cannot have."""
        self.station, levers = station, station.levers.values()
        # A station that has a device called `throw` keeps it, and its keys fall back on `lever`.
        self.verb = "lever" if station.find("throw") else "throw"
        self.by_number = len(levers) > _MOST_KEYED
        own = {each.number: each.key for each in levers if each.key and not in_use(each.key)}
        own = {n: key for n, key in own.items() if not (self.by_number and key.isdigit())}
        letters = (key for key in _LETTERS if not in_use(key) and key not in own.values())
        if station.options.panel.style == "automatic":
            for index, (what, place) in enumerate(sources(station)):
                label, key = source_name(what, place), next(letters, "")
                self.append(Handle(0, key, label, f"{what.title()} {place}", what, source=index))
        for lever in levers:
            key, digit = own.get(lever.number, ""), str(lever.number % 10)
            if not key and not self.by_number:
                free = lever.number <= 10 and digit not in own.values()
                key = digit if free else next(letters, "")
            self.append(_lever(station, lever, key))

    def numbered(self, number: int) -> Handle | None:
        return next((each for each in self if number and each.number == number), None)

    def keyed(self, key: str) -> Handle | None:
        return next((each for each in self if each.key == key), None)

    def working(self, id: str) -> Handle | None:
        return next((each for each in self if id in each.works), None)


def source_name(what: str, place: str) -> str:
    return f"{what.title()} {'at' if what == 'car' else 'from'} {place}"


def _lever(station: Station, lever: Lever, key: str) -> Handle:
    kind = family(station, lever)
    names = [ids[0] for ids in lever.sides.values()] or lever.works
    short = " ".join(names) or "spare"
    label = lever.label or (station.devices[names[0]].label if len(names) == 1 else "")
    label = label or f"{_NOUNS.get(kind, '')} {short}".strip()
    normal = next(iter(positions(station, lever)), "")
    stops = tuple(travel(station, lever))
    return Handle(lever.number, key, label, short, kind, lever.works, stops, normal)
