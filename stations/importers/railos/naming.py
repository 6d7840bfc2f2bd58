"""Short names, such as a signaller would use, for what RailOS leaves unnamed."""

from __future__ import annotations

import re
from itertools import product
from math import dist

from stations.importers import source_network as net
from stations.importers.railos.map_file import Cell, RailwayMap
from stations.importers.railos.runs import RunGraph
from stations.importers.source_network import Element, Names, Piece, narrow

_PLATFORM = re.compile(r"(?i)\s+(?:platform|plat\.?|p)\s*([0-9]{1,2}[a-z]?)$")
_NUMBER = re.compile(r"(?i)(?:p|platform )?([0-9]{1,2}[a-z]?)")
_SIGNAL = re.compile(r"[A-Z]{1,3}[0-9]{1,4}")
_FILLER = ("to", "from", "and", "the", "at", "on", "link", "line")
_NEAR_SIGNAL, _NEAR_PLATFORM = 2.3, 4.0  # cells from a caption
_MOST_CAPTIONS = 1000
_LONGEST_CROSSOVER = 8  # cells


def words_of(place: str) -> list[str]:
    words = re.findall(r"[^\W_]+", narrow(place).replace("'", ""))
    return [word for word in words if word.lower() not in _FILLER] or words or ["X"]


def station_of(place: str) -> str:
    """A place may be one platform, as Shrewsbury Platform 3 is."""
    return _PLATFORM.sub("", place)


def initial(place: str) -> str:
    return next((word[0].upper()[0] for word in words_of(place) if word[0].isalpha()), "S")


class PlaceCodes:
    """Three letters for each place, as BOR is for Bognor Regis. No two places share them."""

    def __init__(self) -> None:
        self._codes: dict[str, str] = {}
        self._taken: set[str] = set()

    def of(self, place: str) -> tuple[str, str]:
        """Its code, and the platform's number if the place is one platform of a station."""
        number, place = _PLATFORM.search(place), station_of(place)
        if place not in self._codes:
            words = [word.upper() for word in words_of(place) if word[0].isalpha()] or ["X"]
            stem = (words[0][: max(4 - len(words), 1)] + "".join(w[0] for w in words[1:]))[:3]
            others = (stem[:2] + letter for letter in "".join(words)[2:] if letter.isalpha())
            code = next((each for each in (stem, *others) if each not in self._taken), stem)
            self._codes[place] = code
            self._taken.add(code)
        return self._codes[place], number[1] if number else ""


def platform_numbers(railway: RailwayMap, tracks: dict[Piece, list[Cell]]) -> dict[Piece, str]:
    """What the map's captions call those tracks that have a number beside them."""
    owners = {at: piece for piece, cells in tracks.items() for at in cells}
    # A caption lies along its track, so being off to one side counts for more.
    around = product(range(-3, 4), range(-2, 3))
    nearest_first = sorted((abs(east) + 1.5 * abs(south), east, south) for east, south in around)
    found: dict[Piece, tuple[float, str]] = {}
    for text, (x, y) in railway.captions[:_MOST_CAPTIONS]:
        if number := _NUMBER.fullmatch(text.strip()):
            near = ((far, owners.get((x + east, y + south))) for far, east, south in nearest_first)
            far, piece = next((each for each in near if each[1]), (0.0, None))
            if piece and far < found.get(piece, (_NEAR_PLATFORM, ""))[0]:
                found[piece] = far, number[1]
    return {piece: number for piece, (_, number) in found.items()}


def name_signals(graph: RunGraph, names: Names, prefix: str) -> None:
    """As the map's captions do; or else odd for trains that run right, and even for the others."""
    signals = sorted((e for e in graph.elements if e.kind == net.SIGNAL), key=lambda e: e.at)
    cells = {graph.cells[signal].at: signal for signal in signals if signal in graph.cells}
    for text, (x, y) in graph.railway.captions[:_MOST_CAPTIONS]:
        around = ((x + east, y + south) for east in range(-2, 4) for south in range(-2, 3))
        near = [at for at in around if at in cells and dist(at, (x + 0.5, y)) <= _NEAR_SIGNAL]
        if len(near) == 1 and _SIGNAL.fullmatch(text) and not cells[near[0]].name:
            cells[near[0]].name = names.take(text)
    numbers = {True: -1, False: 0}
    for signal in (signal for signal in signals if not signal.name):
        ahead, behind = (graph.leaving[signal, port].end[0].at for port in (net.FRONT, net.REAR))
        while not signal.name:
            numbers[ahead > behind] += 2
            if not names.is_taken(name := f"{prefix}{numbers[ahead > behind]}"):
                signal.name = names.take_whole(name)


def name_points(graph: RunGraph, names: Names) -> None:
    """From left to right. The two ends of a crossover are 5a and 5b, and so move together."""
    points = sorted((e for e in graph.elements if e.kind == net.POINT), key=lambda e: e.at)
    number = 0
    for point in points:
        if not point.name:
            number += 1
            partner = _other_end(graph, point)
            point.name = names.take_whole(f"{number}a" if partner else str(number))
            if partner:
                partner.name = names.take_whole(f"{number}b")


def _other_end(graph: RunGraph, point: Element) -> Element | None:
    leg, cells = graph.leaving[point, net.REVERSE_LEG], 0
    while (cells := cells + len(leg.run.cells) or 1) <= _LONGEST_CROSSOVER:
        element, port = leg.end
        if any(not each.in_junction and each.cell.place for each in leg.run.cells):
            break
        if element.kind != net.DIAMOND:
            crossover = element.kind == net.POINT and port == net.REVERSE_LEG
            return element if crossover and element is not point and not element.name else None
        (leg,) = graph.onward(leg)
    return None


def name_lines(graph: RunGraph, names: Names) -> None:
    """After where they lead, with `-in` or `-out` if trains use them one way only."""
    lines = sorted((e for e in graph.elements if e.kind == net.LINE), key=lambda e: e.at[::-1])
    stems = {line: _line_stem(graph, line) for line in lines}
    groups: dict[str, list[Element]] = {}
    for line, stem in stems.items():
        groups.setdefault(stem, []).append(line)
    for stem, group in groups.items():
        for number, line in enumerate(group, 1):
            way = "" if line.arrivals == line.departures else "-in" if line.arrivals else "-out"
            paired = len({(each.arrivals, each.departures) for each in group}) == len(group)
            line.name = names.take_whole(f"{stem}{'' if paired else number}{way}")


def _line_stem(graph: RunGraph, line: Element) -> str:
    word = words_of(graph.cells[line].place or "line")[0][:14]
    return word if word[0].isalpha() else f"L{word}"
