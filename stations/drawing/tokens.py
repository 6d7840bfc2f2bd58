"""Split the rows of a drawing into track symbols, the names on them, and what lies beside."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from stations.errors import Place
from stations.graph import Cell
from stations.reading.fields import Reading

ROAD, WATER = ":", "~"
_SYMBOLS = "-=|+*^,!#<>[]/\\()"
_CHUNK = re.compile(r'"[^"]*"?|[:~]|[^\s":~]+')
_WORD = re.compile(r"@?[\w.]+(?:-[\w.]+)*")
_PIECE = re.compile(r"\([\w.]+\)|\([\w.]+(?:-[\w.]+)+\)|[\w.]+|.")
_NAMED = frozenset("+*^,!#=")
_BOX_DRAWING = re.compile("[\u2010-\u2015\u2212\u2500-\u259f]")
USE_A_LINK = (
    "Change rows by a slope, '/' or '\\'. To close an oval or a reversing loop, write the same"
    " link, such as @a, one space from each of the two ends."
)


@dataclass(frozen=True)
class Label:
    text: str
    cell: Cell


@dataclass
class Sheet:
    """Everything in a drawing, by cell. A name written in the track counts as plain track."""

    origin: Place
    width: int = 0
    height: int = 0
    symbols: dict[Cell, str] = field(default_factory=dict)
    # The names that touch a symbol, on its left and on its right.
    left: dict[Cell, Label] = field(default_factory=dict)
    right: dict[Cell, Label] = field(default_factory=dict)
    sections: list[Label] = field(default_factory=list)
    berths: list[Label] = field(default_factory=list)
    words: list[Label] = field(default_factory=list)
    captions: list[Label] = field(default_factory=list)
    scenery: dict[Cell, str] = field(default_factory=dict)
    # Characters that mean nothing.
    strays: list[Label] = field(default_factory=list)

    def place(self, cell: Cell) -> Place:
        return Place(self.origin.file, self.origin.line + cell[1], self.origin.column + cell[0])

    def name_of(self, cell: Cell) -> Label | None:
        return self.left.get(cell) or self.right.get(cell)


def scan(text: str, origin: Place, reading: Reading) -> Sheet:
    sheet = Sheet(origin)
    for y, row in enumerate(text.split("\n")):
        if "\t" in row.rstrip():
            place = sheet.place((row.index("\t"), y))
            reading.report(place, "a tab in the drawing has no fixed width", "Use spaces.")
        for chunk in _CHUNK.finditer(row):
            word, cell = chunk[0], (chunk.start(), y)
            if word == "#":
                break
            sheet.width, sheet.height = max(sheet.width, chunk.end()), y + 1
            if word in (ROAD, WATER):
                sheet.scenery[cell] = word
            elif word[0] == '"':
                if len(word) < 2 or word[-1] != '"':
                    reading.report(sheet.place(cell), "a caption is not closed", 'End it with ".')
                sheet.captions.append(Label(word.strip('"'), (cell[0] + 1, y)))
            elif _WORD.fullmatch(word):
                sheet.words.append(Label(word, cell))
            else:
                _scan_track(word, cell, sheet, reading)
    _report_strays(sheet, reading)
    return sheet


def _scan_track(run: str, start: Cell, sheet: Sheet, reading: Reading) -> None:
    for piece in _PIECE.finditer(run):
        text, (x, y) = piece[0], (start[0] + piece.start(), start[1])
        for step in range(len(text)):
            sheet.symbols[x + step, y] = "-"
        if len(text) > 2 and text[0] == "(":
            if "-" in text:
                cause, fix = "a name in the track cannot hold a hyphen", text.replace("-", "_")
                reading.report(sheet.place((x, y)), cause, f"Write {fix}.")
            sheet.berths.append(Label(text[1:-1], (x + 1, y)))
        elif text in "()":
            fix = "Write a track's name in brackets, such as (II), with no hyphen or space."
            reading.report(sheet.place((x, y)), "a bracket holds no name", fix)
        elif text in _SYMBOLS:
            sheet.symbols[x, y] = text
        elif _WORD.fullmatch(text):
            before, after = run[piece.start() - 1 : piece.start()], run[piece.end() :][:1]
            _attach(Label(text, (x, y)), before, after, sheet, reading)
        else:
            sheet.strays.append(Label(text, (x, y)))


def _report_strays(sheet: Sheet, reading: Reading) -> None:
    """Each character once; and line-drawing characters once for them all."""
    found: dict[str, list[Label]] = {}
    for stray in sheet.strays:
        found.setdefault("" if _BOX_DRAWING.match(stray.text) else stray.text, []).append(stray)
    for key, (first, *others) in found.items():
        cause = f"'{first.text}' means nothing in a drawing"
        fix = f"Track is drawn with {' '.join(_SYMBOLS)}; put other text in double quotes."
        if others:
            cause += f", here or in {len(others)} more place{'s' if others[1:] else ''}"
        if not key:
            fix = "Draw track with the keyboard's - / \\ and +, not with line-drawing characters."
            fix += f" {USE_A_LINK}" if any(each.text in "│┃║" for each in (first, *others)) else ""
        reading.report(sheet.place(first.cell), cause, fix)


def _attach(label: Label, before: str, after: str, sheet: Sheet, reading: Reading) -> None:
    """A name belongs to the symbol that it touches; alone, it names the section."""
    x, y = label.cell
    owner_before = before == "<" or before in _NAMED
    owner_after = after == ">" or after in _NAMED
    if before == after == "=":
        sheet.right[x - 1, y] = label
        sheet.symbols.update({(x + step, y): "=" for step in range(len(label.text))})
    elif owner_before and owner_after:
        cause = f"'{label.text}' touches both '{before}' and '{after}'"
        reading.report(sheet.place(label.cell), cause, "Put a '-' between it and one of them.")
    elif owner_before:
        sheet.right[x - 1, y] = label
    elif owner_after:
        sheet.left[x + len(label.text), y] = label
    else:
        sheet.sections.append(label)
