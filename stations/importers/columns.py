"""The fourth step: a column for each stop, so that all fits and nothing touches."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from stations.importers.source_network import BUFFER, POINT, REAR, SIGNAL
from stations.importers.sweep import Stop, Strand

_EDGE = 40.0  # pixels: ends this near the side of the source are lined up at the side of the plan


class _Spacing(NamedTuple):
    """`after` stands at least `gap` columns east of `before`."""

    before: Stop
    after: Stop
    gap: int
    slope: Strand | None = None


def symbol(stop: Stop) -> tuple[str, int]:
    """What is written for a stop, and how much of that lies west of its own column."""
    kind, name = stop.element.kind, stop.element.name
    if kind == POINT:
        return (f"{name}+", len(name)) if len(stop.west) == 1 else (f"+{name}", 0)
    if kind == SIGNAL:
        return (f"{name}>", len(name)) if stop.west[0].ports[1] == REAR else (f"<{name}", 0)
    if stop.element.junction:
        return "+", 0
    if kind == BUFFER:
        return "]" if stop.west else "[", 0
    tip = "-"
    if stop.element.arrivals != stop.element.departures:
        tip = ">" if stop.element.departures == bool(stop.west) else "<"
    return (f"{tip} {name}", 0) if stop.west else (f"{name} {tip}", len(name) + 1)


def labels(strand: Strand) -> list[str]:
    """The names and joints of a strand, which go between lengths of plain track."""
    words = []
    for piece in strand.pieces:
        words += ["|", f"({piece.name})" if piece.berth else piece.name]
        words += [f"{road}#" for road in piece.roads]
    return [word for word in words[1:] if word]


def margins(strand: Strand) -> tuple[int, int]:
    """How far from its two stops' columns the strand's own row begins and ends."""
    text, west = symbol(strand.start)
    first = abs(strand.row - strand.start.row) or len(text) - west
    return first, abs(strand.row - strand.end.row) or symbol(strand.end)[1] + 1


def slope_cells(stop: Stop, strand: Strand) -> Iterator[tuple[int, int, str]]:
    """From a junction to its strand's row: the columns from the stop, the row, and the stroke."""
    east, down = strand in stop.east, 1 if strand.row > stop.row else -1
    for step in range(1, abs(strand.row - stop.row) + strand.sloping):
        yield step if east else -step, stop.row + step * down, "\\" if east == (down > 0) else "/"


def _span(strand: Strand) -> int:
    if strand.sloping:
        return abs(strand.end.row - strand.start.row)
    words = labels(strand)
    return sum(margins(strand)) + sum(map(len, words)) + len(words)


def _rules(stops: list[Stop]) -> list[_Spacing]:
    rules = []
    # The last element in each row so far: its stop, and how far east of that it reaches.
    last: dict[int, tuple[Stop, int]] = {}

    def begin(stop: Stop, row: int, offset: int) -> None:
        if row in last and last[row][0] is not stop:
            before, reach = last[row]
            rules.append(_Spacing(before, stop, reach + 2 - offset))

    for stop in stops:
        text, west = symbol(stop)
        for strand in stop.west:
            rules.append(_Spacing(strand.start, stop, _span(strand)))
            if strand.sloping:
                rules.append(_Spacing(stop, strand.start, -_span(strand), strand))
        if all(strand.row != stop.row for strand in stop.west):
            begin(stop, stop.row, -west - (0 if stop.west else 2))
        for strand in stop.west + stop.east:
            for offset, row, _ in slope_cells(stop, strand):
                if row != strand.row:
                    begin(stop, row, offset)
                    last[row] = stop, offset
            if rise := abs(strand.row - stop.row):
                if strand in stop.east:
                    begin(stop, strand.row, rise)
                else:
                    last[strand.row] = stop, -rise
        last[stop.row] = stop, len(text) - west - 1
    return rules


def set_columns(stops: list[Stop]) -> list[Strand]:
    """Returns the strands that cannot be single slopes; with any, the columns are of no use."""
    rules, failed = _rules(stops), []
    while circle := _settle(stops, rules):
        failed += circle
        rules = [rule for rule in rules if rule.slope not in circle]
    if not failed:
        _spread(stops)
    return failed


def _settle(stops: list[Stop], rules: list[_Spacing]) -> list[Strand]:
    """Push each stop east until all rules hold, or slopes are found that push themselves."""
    for stop in stops:
        stop.column = symbol(stop)[1]
    pushed: dict[Stop, _Spacing] = {}
    while True:
        moved = False
        for rule in rules:
            if rule.after.column < rule.before.column + rule.gap:
                rule.after.column, moved = rule.before.column + rule.gap, True
                pushed[rule.after] = rule
        if not moved:
            return []
        if slopes := _circles(pushed):
            return slopes


def _circles(pushed: dict[Stop, _Spacing]) -> list[Strand]:
    slopes: list[Strand] = []
    seen: dict[Stop, Stop] = {}
    for first in pushed:
        stop, trail = first, []
        while stop in pushed and stop not in seen:
            seen[stop] = first
            trail.append(stop)
            stop = pushed[stop].before
        if stop in trail:
            slopes += [s for each in trail[trail.index(stop) :] if (s := pushed[each].slope)][:1]
    return slopes


def _spread(stops: list[Stop]) -> None:
    """Use the slack: signals go to the junctions that they guard, and ends to where they belong."""
    xs = [stop.element.at[0] for stop in stops]
    west_edge, east_edge = min(xs) + _EDGE, max(xs) - _EDGE
    width = max(stop.column for stop in stops)
    last: dict[int, Stop] = {}
    # For each stop, the nearest junction or end to the west of it.
    origins: dict[Stop, Stop] = {}
    for stop in stops:
        origins[stop] = origins[stop.west[0].start] if stop.element.kind == SIGNAL else stop
        rows = [stop.row, *(strand.row for strand in stop.west + stop.east)]
        last.update(dict.fromkeys(range(min(rows), max(rows) + 1), stop))
    for stop in reversed(stops):
        x = stop.element.at[0]
        if not stop.east and x >= east_edge and last[stop.row] is stop:
            stop.column = width
        if stop.element.junction or not stop.east:
            continue
        ahead = stop.east[0]
        latest = ahead.end.column - _span(ahead)
        origin = origins[stop]
        guards = stop.west and not any(piece.name for piece in ahead.pieces)
        if guards or (not origin.west and origin.element.at[0] > west_edge):
            stop.column = latest
        elif stop.west and any(piece.name for piece in stop.west[0].pieces):
            whole = ahead.end.element.at[0] - origin.element.at[0]
            share = (x - origin.element.at[0]) / whole if whole > 1 else 0.0
            wanted = origin.column + round(share * (ahead.end.column - origin.column))
            stop.column = max(stop.column, min(wanted, latest))
