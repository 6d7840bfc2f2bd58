"""Whole numbers that keep given distances apart, at the least cost.

This is the dual of a flow of least cost. A number that would gain by rising pushes those that it
is tight against, and they rise together unless one of them would lose by it.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from graphlib import TopologicalSorter

_NO_LIMIT = 1 << 60
# Past this many steps the numbers stay as they are: right, if not the cheapest.
_MOST_STEPS = 6_000_000


@dataclass(slots=True)
class _Arc:
    """Each unit by which `high` is less than `gap` above `low` costs `price`."""

    low: int
    high: int
    gap: int
    price: int
    flow: int = 0


class Distances:
    """The unknowns are known by any integers. What is required must not go round in a circle."""

    def __init__(self) -> None:
        self._required: dict[int, dict[int, int]] = {}
        self._wished: list[_Arc] = []
        self._gain: defaultdict[int, int] = defaultdict(int)

    def add(self) -> int:
        self._required[unknown := len(self._required)] = {}
        return unknown

    def require(self, low: int, high: int, gap: int) -> None:
        self._required[high][low] = max(gap, self._required[high].get(low, gap))

    def pull(self, low: int, high: int, price: int) -> None:
        """Each unit between two, whose order is required, costs so much."""
        self._gain[low] += price
        self._gain[high] -= price

    def keep_within(self, low: int, high: int, most: int, price: int) -> None:
        """Each unit by which `high` is more than `most` above `low` costs so much."""
        self._wished.append(_Arc(high, low, -most, price))

    def solve(self) -> list[int]:
        values, gain = [0] * len(self._required), self._gain
        for high in TopologicalSorter(self._required).static_order():
            lows = self._required[high].items()
            values[high] = max((values[low] + gap for low, gap in lows), default=0)
        arcs: list[list[_Arc]] = [[] for _ in values]
        required = (
            _Arc(low, high, gap, _NO_LIMIT)
            for high, lows in self._required.items()
            for low, gap in lows.items()
        )
        for arc in (*required, *self._wished):
            arcs[arc.low].append(arc)
            arcs[arc.high].append(arc)
            if values[arc.high] - values[arc.low] < arc.gap:
                arc.flow = arc.price
                gain[arc.low] -= arc.price
                gain[arc.high] += arc.price
        steps = 0
        for first in range(len(values)):
            while gain[first] > 0 and steps < _MOST_STEPS:
                steps += _push(first, values, gain, arcs)
        return values


def _push(first: int, values: list[int], gain: dict[int, int], arcs: list[list[_Arc]]) -> int:
    """Hand the gain of one to another that would lose; failing that, raise all that it reaches."""
    reached, by = [first], dict[int, _Arc | None]({first: None})
    for here in reached:
        if gain[here] < 0:
            break
        for arc in arcs[here]:
            there, room = (
                (arc.high, arc.price - arc.flow) if arc.low == here else (arc.low, arc.flow)
            )
            if room and there not in by and values[arc.high] - values[arc.low] == arc.gap:
                by[there] = arc
                reached.append(there)
    else:
        for each in reached:
            values[each] += 1
        return len(reached)
    path, last = [], here
    while step := by[here]:
        path.append((step, 1 if step.high == here else -1))
        here = step.low if step.high == here else step.high
    rooms = (arc.price - arc.flow if way > 0 else arc.flow for arc, way in path)
    amount = min(gain[first], -gain[last], *rooms)
    for arc, way in path:
        arc.flow += way * amount
    gain[first] -= amount
    gain[last] += amount
    return len(reached)
