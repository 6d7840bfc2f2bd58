"""The fourth step: a column for each stop, so that all fits and nothing touches."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, groupby, pairwise
from typing import NamedTuple

from stations.importers.source_network import BEND, BUFFER, LINE, LINK, POINT, REAR, SIGNAL, TRACK
from stations.importers.sweep import Stop, Strand

_ABREAST = 6.0  # pixels: stops this nearly above one another in the source are lined up
_ATTEMPTS = 100
_BESIDE_TRACK = 1  # spare columns on each side of its name, so that a train can be shown there


class _Spacing(NamedTuple):
    """`after` stands at least `gap` columns east of `before`. An `optional` rule may be dropped."""

    before: Stop
    after: Stop
    gap: int
    slope: Strand | None = None
    optional: bool = False


def symbol(stop: Stop) -> tuple[str, int]:
    """What is written for a stop, and how much of that lies west of its own column."""
    kind, name = stop.element.kind, stop.element.name
    if kind == POINT:
        return (f"{name}+", len(name)) if len(stop.west) == 1 else (f"+{name}", 0)
    if kind == SIGNAL:
        return (f"{name}>", len(name)) if stop.west[0].ports[1] == REAR else (f"<{name}", 0)
    if stop.element.junction:
        return "+", 0
    if kind == TRACK:
        return f"({name})", len(name) // 2 + 1
    if kind == BEND:
        # A bend of one row has no room for a slope between its two ends.
        return {-1: "/", 1: "\\"}.get(stop.east[0].row - stop.row, "-"), 0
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
    if slopes_on(strand):
        return abs(strand.row - strand.start.row)
    words, kinds = labels(strand), (strand.start.element.kind, strand.end.element.kind)
    room = _BESIDE_TRACK if TRACK in kinds and not words else 0
    return sum(margins(strand)) + sum(map(len, words)) + len(words) + room


def slopes_on(strand: Strand) -> bool:
    """Whether it has nothing on it between a slope and a bend the same way, so may be one slope."""
    if strand.end.element.kind != BEND or labels(strand):
        return False
    return (strand.row - strand.start.row) * (strand.end.east[0].row - strand.row) > 0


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


def _lining_up(stops: list[Stop]) -> list[_Spacing]:
    """Tracks and ends that are above one another in the source stay so, if they can."""
    rules = []
    kinds: dict[tuple[str, int], list[Stop]] = {}
    for stop in stops:
        if stop.element.kind in (TRACK, BUFFER, LINE):
            kinds.setdefault((stop.element.kind, len(stop.west)), []).append(stop)
    for own in kinds.values():
        for one, other in pairwise(sorted(own, key=lambda stop: stop.element.at)):
            if other.element.at[0] - one.element.at[0] <= _ABREAST and one.row != other.row:
                rules += [_Spacing(one, other, 0, None, True), _Spacing(other, one, 0, None, True)]
    return rules


def set_columns(stops: list[Stop]) -> list[Strand]:
    """Returns the strands that cannot be single slopes; with any, the columns are of no use."""
    order = {stop: number for number, stop in enumerate(stops)}
    rules = sorted([*_rules(stops), *_lining_up(stops)], key=lambda rule: order[rule.before])
    failed: list[Strand] = []
    least = {stop: symbol(stop)[1] for stop in stops}
    for attempt in count():
        columns = dict(least)
        if not (broken := _settle(columns, rules)):
            break
        failed += (rule.slope for rule in broken if rule.slope)
        given_up = attempt >= _ATTEMPTS
        rules = [r for r in rules if r not in broken and not (given_up and r.optional)]
    if not failed:
        _spread(columns, rules)
        for stop in stops:
            stop.column = columns[stop]
    return failed


def _settle(columns: dict[Stop, int], rules: list[_Spacing]) -> dict[_Spacing, None]:
    """Push each stop east until all rules hold, or rules are found that push themselves."""
    pushed: dict[Stop, _Spacing] = {}
    while True:
        moved = False
        for rule in rules:
            if columns[rule.after] < (least := columns[rule.before] + rule.gap):
                columns[rule.after], pushed[rule.after], moved = least, rule, True
        if not moved:
            return {}
        if broken := _circles(pushed):
            return broken


def _circles(pushed: dict[Stop, _Spacing]) -> dict[_Spacing, None]:
    """A rule to give up in each."""
    broken: dict[_Spacing, None] = {}
    seen: set[Stop] = set()
    for first in pushed:
        stop, trail = first, []
        while stop in pushed and stop not in seen:
            seen.add(stop)
            trail.append(stop)
            stop = pushed[stop].before
        if stop in trail:
            circle = [pushed[each] for each in trail[trail.index(stop) :]]
            broken[max(circle, key=lambda rule: (rule.optional, rule.slope is not None))] = None
    return broken


def _spread(columns: dict[Stop, int], rules: list[_Spacing]) -> None:
    """Use the slack to bring each stop abreast of those that it is abreast of in the source."""
    width = max(column + len(symbol(s)[0]) - symbol(s)[1] for s, column in columns.items())
    # Counted from the east, so that pushing finds the last column that each can have.
    latest = {stop: len(symbol(stop)[0]) - symbol(stop)[1] - width for stop in columns}
    _settle(latest, [rule._replace(before=rule.after, after=rule.before) for rule in rules[::-1]])
    wanted = 0
    for _, group in groupby(sorted(columns, key=_source_x), key=_source_x):
        abreast = [stop for stop in group if stop.element.kind not in (BEND, LINK)]
        for stop in abreast:
            columns[stop] = max(columns[stop], min(wanted, -latest[stop]))
        wanted = max([wanted, *map(columns.__getitem__, abreast)])
    _settle(columns, rules)
    # What begins at a link needs no more track than will hold its names.
    for stop in reversed(columns):
        if stop.element.kind == LINK and stop.east:
            columns[stop] = columns[stop.east[0].end] - _span(stop.east[0])


def _source_x(stop: Stop) -> float:
    return stop.element.at[0]
