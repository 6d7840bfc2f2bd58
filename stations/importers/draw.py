"""Draw a network as text, in the grammar of a station file's `drawing`."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain, count, product
from math import dist

from stations import limits
from stations.graph import Cell
from stations.importers.columns import labels, margins, set_columns, slope_cells, slopes_on, symbol
from stations.importers.rows import level_strands, may_slope, set_rows
from stations.importers.source_network import (
    BEND,
    NORMAL_LEG,
    POINT,
    SourceNetwork,
    Spot,
    narrow,
)
from stations.importers.sweep import Stop, Strand, TooLargeError, sweep

_ATTEMPTS = 8
_MOST_CAPTIONS = 500
# Where a caption is tried, in columns and rows from where it belongs. A row is as far as 3 columns.
_AROUND = sorted(
    product(range(-30, 31, 2), range(-10, 11)), key=lambda at: abs(at[0]) + 3 * abs(at[1] + 0.6)
)


@dataclass
class DrawnPlan:
    rows: list[str]
    # The points whose normal leg is drawn as the turnout.
    turnouts: list[str]


def draw(network: SourceNetwork) -> DrawnPlan:
    stops, turnouts = _arrange(network)
    strands = [strand for stop in stops for strand in stop.east]
    size = sum(strand.end.column - strand.start.column for strand in strands)
    if size > limits.DRAWING_CELLS or max(s.column for s in stops) > limits.DRAWING_COLUMNS:
        raise TooLargeError
    cells: dict[Cell, str] = {}
    for stop in stops:
        text, west = symbol(stop)
        _write(cells, stop.column - west, stop.row, text)
        for strand in stop.west + stop.east:
            for offset, row, stroke in slope_cells(stop, strand):
                cells[stop.column + offset, row] = stroke
    for strand in strands:
        start, rise = strand.start, strand.row - strand.start.row
        if slopes_on(strand) and strand.end.column - start.column == abs(rise):
            cells[strand.end.column, strand.row] = "\\" if rise > 0 else "/"
        elif not strand.sloping:
            _write_level(cells, strand)
    for text, at in network.captions[:_MOST_CAPTIONS]:
        _write_caption(cells, stops, text, at)
    return DrawnPlan(_rows(cells), turnouts)


def _arrange(network: SourceNetwork) -> tuple[list[Stop], list[str]]:
    """Each stop in its row and column, and the points whose normal leg is drawn as the turnout."""
    level: set[int] = set()  # the crossovers that cannot be single slopes, by their numbers
    for attempt in count():
        stops = sweep(network)
        strands = [strand for stop in stops for strand in stop.east]
        for number, strand in enumerate(strands):
            strand.sloping = may_slope(strand) and number not in level and attempt <= _ATTEMPTS
        turnouts = [stop.element.name for stop in stops if _normal_turns_out(stop)]
        stops = set_rows(stops)
        if max(stop.row for stop in stops) > limits.DRAWING_ROWS:
            raise TooLargeError
        if not (failed := set(set_columns(stops))):
            break
        level.update(number for number, strand in enumerate(strands) if strand in failed)
    return stops, turnouts


def _normal_turns_out(stop: Stop) -> bool:
    if stop.element.kind != POINT:
        return False
    leg = level_strands(stop)[1]
    return leg.ports[leg in stop.west] != NORMAL_LEG


def _write(cells: dict[Cell, str], column: int, row: int, text: str) -> None:
    cells.update({(column + offset, row): letter for offset, letter in enumerate(text)})


def _write_level(cells: dict[Cell, str], strand: Strand) -> None:
    """Spare length goes round the names, so that a joint stays by its junction."""
    west, east = margins(strand)
    first, words = strand.start.column + west, labels(strand)
    spare = strand.end.column - east - first - sum(map(len, words)) - len(words)
    gaps = [1] * (len(words) + 1)
    named = [n + side for n, word in enumerate(words) if word != "|" for side in (0, 1)]
    wide = named or list(range(len(gaps)))
    for turn, index in enumerate(wide):
        gaps[index] += (spare + turn) // len(wide)
    text = "".join("-" * gap + word for gap, word in zip(gaps, [*words, ""], strict=True))
    _write(cells, first, strand.row, text)


def _write_caption(cells: dict[Cell, str], stops: list[Stop], text: str, at: Spot) -> None:
    """In the nearest clear space to the nearest stop, and above it rather than below."""
    if not (text := narrow(text).replace('"', "'")[:40].strip()):
        return
    near = min((s for s in stops if s.element.kind != BEND), key=lambda s: dist(s.element.at, at))

    def is_clear(column: int, row: int) -> bool:
        across = range(column - 1, column + len(text) + 3)
        return not any((x, y) in cells for y in (row, row + 1, row - 1) for x in across)

    middle = near.column - len(text) // 2 - 1
    nearby = ((middle + east, near.row + south) for east, south in _AROUND)
    above = ((max(middle, 0), row) for row in count(near.row, -1))
    column, row = next(spot for spot in chain(nearby, above) if spot[0] >= 0 and is_clear(*spot))
    _write(cells, column, row, f'"{text}"')


def _rows(cells: dict[Cell, str]) -> list[str]:
    left, top = min(x for x, _ in cells), min(y for _, y in cells)
    rows: list[list[str]] = [[] for _ in range(max(y for _, y in cells) - top + 1)]
    for (x, y), letter in sorted(cells.items()):
        row = rows[y - top]
        row += " " * (x - left - len(row)) + letter
    return ["".join(row) for row in rows]
