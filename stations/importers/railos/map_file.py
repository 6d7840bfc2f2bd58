"""Read a RailOS map, a .rly file: one value to a line."""

from __future__ import annotations

import io
import re
from dataclasses import dataclass, field
from typing import NoReturn

from stations.errors import InputError, Place, Problem
from stations.importers.railos import tags
from stations.importers.railos.source_text import decode
from stations.importers.railos.tags import TAGS, Tag

Cell = tuple[int, int]  # east, south
MOST_ELEMENTS, _MOST_DIRECTIONS, _FARTHEST = 100_000, 400_000, 1_000_000
_NUMBER = re.compile(r"[-+]?[0-9]{1,10}")
_CELL = re.compile(r"([Nn]?)([0-9]{1,7})-([Nn]?)([0-9]{1,7})")
_PIXELS = 16
_USUAL_LENGTH, _USUAL_SPEED = 100, 200


@dataclass(eq=False)
class TrackCell:
    """`lengths` (metres) and `speeds` (km/h) are of slots 0 and 1, and of slots 2 and 3.

    `aspects` is 2, 3 or 4, or G for a ground signal. `line` is where it begins in the file.
    """

    tag: Tag
    at: Cell
    line: int
    lengths: tuple[int, int] = (_USUAL_LENGTH, _USUAL_LENGTH)
    speeds: tuple[int, int] = (_USUAL_SPEED, _USUAL_SPEED)
    place: str = ""
    aspects: str = ""
    partner: int = -1

    @property
    def kind(self) -> str:
        return self.tag.kind

    @property
    def name(self) -> str:
        return cell_name(self.at)


@dataclass
class RailwayMap:
    """`preferred` holds the index of a cell, and the links by which trains enter and leave it."""

    file: str
    cells: list[TrackCell] = field(default_factory=list)
    platforms: set[Cell] = field(default_factory=set)
    crossings: set[Cell] = field(default_factory=set)
    captions: list[tuple[str, Cell]] = field(default_factory=list)
    preferred: set[tuple[int, int, int]] = field(default_factory=set)
    pictures: bool = False


def cell_name(at: Cell) -> str:
    """As RailOS writes it, such as 12-N3."""
    return "-".join(f"N{-each}" if each < 0 else str(each) for each in at)


def read_cell(text: str) -> Cell | None:
    if not (found := _CELL.fullmatch(text)):
        return None
    return int(found[2]) * (-1 if found[1] else 1), int(found[4]) * (-1 if found[3] else 1)


class _Values:
    def __init__(self, text: str, file: str) -> None:
        self._lines, self.file, self.line = io.StringIO(text), file, 0

    def refuse(self, cause: str, line: int = 0) -> NoReturn:
        fix = "Save the map again in RailOS, or fetch it afresh."
        raise InputError([Problem(Place(self.file, line or self.line, 1), cause, fix)])

    def text(self, what: str) -> str:
        if not (line := self._lines.readline()):
            self.refuse(f"the file ends here, before {what}", max(self.line, 1))
        self.line += 1
        return line.replace("\0", "").strip()

    def number(self, what: str, least: int = -(2**31), most: int = 2**32) -> int:
        text = self.text(what)
        if not _NUMBER.fullmatch(text):
            self.refuse(f"expected {what}, which is a number, but found '{text[:30]}'")
        if not least <= int(text) <= most:
            self.refuse(f"{what} is {text}, but must be from {least:,} to {most:,}")
        return int(text)

    def mark(self, what: str, sign: str = "*****") -> str:
        if sign not in (text := self.text(what)):
            self.refuse(f"expected {what}, but found '{text[:30]}'")
        return text

    def cell(self) -> Cell:
        x = self.number("an element's column", -_FARTHEST, _FARTHEST)
        return x, self.number("an element's row", -_FARTHEST, _FARTHEST)


def is_map(data: bytes) -> bool:
    return b"**Active elements**" in data[:1024].replace(b"\0", b"")


def read_map(data: bytes, file: str) -> RailwayMap:
    """Raises `InputError`, naming the line."""
    values, found = _Values(decode(data), file), RailwayMap(file)
    values.text("the version")
    for _ in range(2):
        values.number("the offset of the view, as a RailOS map has it")
    count = values.number("the number of track elements", 0, MOST_ELEMENTS)
    found.pictures = values.mark("'**Active elements**'", "**Active elements**").endswith("1")
    found.cells = [_track_cell(values) for _ in range(count)]
    _check_cells(found.cells, values)
    _read_scenery(values, found)
    for _ in range(values.number("the number of captions", 0, MOST_ELEMENTS)):
        x, y = values.number("a caption's column"), values.number("a caption's row")
        found.captions.append((values.text("a caption"), (x // _PIXELS, y // _PIXELS)))
        for what in ("font", "size", "colour", "character set", "style"):
            values.text(f"a caption's {what}")
    for _ in range(values.number("the number of preferred directions", 0, _MOST_DIRECTIONS)):
        found.preferred.add(_direction(values, found.cells))
    return found


def _track_cell(values: _Values) -> TrackCell:
    values.number("an element's index")
    line, number = values.line, values.number("an element's tag")
    if number not in TAGS:
        values.refuse(f"{number} is not the tag of any track element that is known")
    cell = TrackCell(TAGS[number], values.cell(), line)
    if cell.kind == tags.GAP:
        values.number("a gap's link")
        cell.partner = values.number("the index of a gap's partner")
    for what in {tags.POINT: ["lie"], tags.SIGNAL: ["aspect", "call-on flag"]}.get(cell.kind, ()):
        values.number(f"a {cell.kind}'s {what}")
    first, second = (values.number("a length", -1, _FARTHEST) for _ in range(2))
    cell.lengths = _or(first, _USUAL_LENGTH), _or(second, _or(first, _USUAL_LENGTH))
    first, second = (values.number("a speed", -1, _FARTHEST) for _ in range(2))
    cell.speeds = _or(first, _USUAL_SPEED), _or(second, _or(first, _USUAL_SPEED))
    values.text("the name of an element's scenery")
    cell.place = " ".join(values.text("the name of an element's place").split())
    mark = values.mark("the stars that end an element")
    if cell.kind == tags.SIGNAL:
        cell.aspects = mark[0] if mark[0] in "23G" else "4"
    return cell


def _or(number: int, usual: int) -> int:
    return number if number > 0 else usual


def _check_cells(cells: list[TrackCell], values: _Values) -> None:
    seen: set[Cell] = set()
    for index, cell in enumerate(cells):
        if cell.at in seen:
            values.refuse(f"a second track element stands at {cell.name}", cell.line)
        seen.add(cell.at)
        if cell.kind == tags.GAP:
            other = cells[cell.partner] if 0 <= cell.partner < len(cells) else cell
            if other is cell or other.partner != index:
                values.refuse(f"the gap at {cell.name} has no partner that answers it", cell.line)


def _read_scenery(values: _Values, found: RailwayMap) -> None:
    count = values.number("the number of inactive elements", 0, MOST_ELEMENTS)
    values.mark("'**Inactive elements**'", "**Inactive elements**")
    for _ in range(count):
        values.number("an element's index")
        number, at = values.number("an element's tag"), values.cell()
        values.text("an element's name")
        values.mark("the stars that end an element")
        if number in tags.PLATFORMS:
            found.platforms.add(at)
        elif number == tags.LEVEL_CROSSING:
            found.crossings.add(at)


def _direction(values: _Values, cells: list[TrackCell]) -> tuple[int, int, int]:
    values.number("a preferred direction's index")
    index = values.number("the element of a preferred direction", 0, len(cells) - 1)
    links = []
    for way in ("entry", "exit"):
        links.append(values.number(f"the {way} link of a preferred direction"))
        if links[-1] not in cells[index].tag.links:
            values.refuse(f"the element at {cells[index].name} has no link {links[-1]}")
        values.number(f"the {way} slot of a preferred direction")
    for _ in range(5):
        values.number("the rest of a preferred direction")
    values.mark("the stars that end a preferred direction")
    return index, links[0], links[1]
