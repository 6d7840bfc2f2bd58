"""The part of each working that lies in a cut-out, and when it comes in and goes out."""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, count, groupby, pairwise

from stations.importers import source_network as net
from stations.importers.omissions import Omissions
from stations.importers.railos.map_file import Cell
from stations.importers.railos.runs import Leg, Run, RunGraph
from stations.importers.railos.workings import PlaceCall, TrainWorking
from stations.units import SECOND

# Seconds that a train would go round by to avoid a leg, for each of its standings; and a turnout.
_AVOIDED, _TURNOUT = (0.0, 60.0, 3600.0), 20.0
_UNBOOKED_TURN = 1800.0
# A train's way: each leg, with the number of calls that it has made by the end of that.
Course = list[tuple[Leg, int]]


def visits(
    graph: RunGraph, kept: set[Run], trains: list[TrainWorking], missed: Omissions
) -> list[TrainWorking]:
    """A train that leaves the cut-out and comes back makes a working for each visit."""
    finder, found = _CourseFinder(graph), dict[TrainWorking, list[TrainWorking]]()
    for train in trains:
        if course := finder.course(train):
            found[train] = list(_visits(graph, kept, train, course))
        else:
            missed.add("Trains whose way through the whole map cannot be found", train.name)
    every = [visit for own in found.values() for visit in own]
    for call in (call for visit in every for call in visit.calls):
        call.parts = [(found[part][0], front) for part, front in call.parts if found.get(part)]
        call.couples = found[call.couples][-1] if call.couples and found.get(call.couples) else None
    return every


def _visits(
    graph: RunGraph, kept: set[Run], train: TrainWorking, course: Course
) -> Iterator[TrainWorking]:
    times = _times(train, course)
    for inside, group in groupby(range(len(course)), key=lambda n: course[n][0].run in kept):
        if not inside:
            continue
        first, *rest = group
        last = rest[-1] if rest else first
        before = course[first - 1][1] if first else 0
        visit = replace(train, calls=list(map(replace, train.calls[before : course[last][1]])))
        if first:
            edge = graph.cells[course[first][0].start[0]].at
            visit.name, visit.at, visit.cells, visit.stands = (
                train.name_at(before),
                times[first],
                (edge,),
                False,
            )
        if last + 1 < len(course):
            visit.exits, visit.leaves = (graph.cells[course[last][0].end[0]].at,), times[last + 1]
        # The cell at a cut becomes the end of a line, and is no longer a place.
        cells = [each.cell for leg, _ in course[first : last + 1] for each in leg.cells]
        passed = {cell.place for cell in cells[bool(first) : -1 if course[last + 1 :] else None]}
        visit.calls = [call for call in visit.calls if call.stops or call.place in passed]
        yield visit


def _running(leg: Leg, top: float) -> float:
    return sum(each.length / min(each.speed, top / 3.6 or each.speed) for each in leg.run.cells)


def _times(train: TrainWorking, course: Course) -> list[int]:
    """When it enters each leg: between its booked times, in proportion to its running time."""
    run = [0.0, *accumulate(_running(leg, train.speed) for leg, _ in course)]
    booked, made = [(0.0, train.at)], 0
    for index, (leg, calls) in enumerate(course):
        for call in train.calls[made:calls]:
            at = run[index] + (run[index + 1] - run[index]) * _share(leg, call)
            booked += [(at, time) for time in (call.arrive, call.depart) if time is not None]
        made = calls
    rest = round((run[-1] - booked[-1][0]) * SECOND)
    booked.append((run[-1], booked[-1][1] + rest if train.leaves is None else train.leaves))
    times = []
    for at in run:
        (a, since), (b, until) = next((p for p in pairwise(booked) if p[1][0] > at), booked[-2:])
        time = since + (until - since) * (at - a) / (b - a) if b > a else until
        times.append(max(round(time / SECOND) * SECOND, train.at))
    return times


def _share(leg: Leg, call: PlaceCall) -> float:
    """How far along a leg a place is."""
    cells = leg.cells
    last = max((n for n, each in enumerate(cells) if each.cell.place == call.place), default=0)
    return sum(each.length for each in cells[: last + 1]) / (leg.length or 1.0)


class _CourseFinder:
    def __init__(self, graph: RunGraph) -> None:
        self.graph, legs = graph, graph.leaving.values()
        self._places = {leg: {each.cell.place for each in leg.run.cells} for leg in legs}
        self._known = set[str]().union(*self._places.values()) - {""}
        self._costs = {leg: _running(leg, 0.0) + _AVOIDED[leg.standing] for leg in legs}
        for leg in legs:
            turnouts = (e.kind == net.POINT and port == net.REVERSE_LEG for e, port in leg.run.ends)
            self._costs[leg] += _TURNOUT * sum(turnouts)
        self._courses: dict[object, Course] = {}

    def course(self, train: TrainWorking) -> Course:
        calls = tuple((call.place, call.turns) for call in train.calls)
        if (key := (train.cells, calls, train.exits)) not in self._courses:
            self._courses[key] = self._search(self._starts(train), calls, train.exits)
        return self._courses[key]

    def _starts(self, train: TrainWorking) -> list[Leg]:
        if train.cells:
            return self.graph.legs_under(train.cells)
        return [leg for leg, places in self._places.items() if train.calls[0].place in places]

    def _search(
        self, starts: list[Leg], calls: tuple[tuple[str, bool], ...], exits: tuple[Cell, ...]
    ) -> Course:
        order = count()
        queue: list[tuple[float, int, Leg, int, tuple[Leg, int] | None]]
        queue = [(0.0, next(order), leg, 0, None) for leg in starts]
        before: dict[tuple[Leg, int], tuple[Leg, int] | None] = {}
        while queue:
            cost, _, leg, made, last = heapq.heappop(queue)
            if (leg, made) in before:
                continue
            before[leg, made] = last
            if made == len(calls) and (not exits or self._leaves(leg, exits)):
                return _traced(before, (leg, made))
            steps = [(self._costs[onward], onward, made) for onward in self.graph.onward(leg)]
            for place, turns in calls[made : made + 1]:
                if place in self._places[leg] or place not in self._known:
                    # A train that has joined another from its far end turns when that would not.
                    booked, other = (leg.back, leg) if turns else (leg, leg.back)
                    steps += [(0.0, booked, made + 1), (_UNBOOKED_TURN, other, made + 1)]
            for more, onward, then in steps:
                heapq.heappush(queue, (cost + more, next(order), onward, then, (leg, made)))
        return []

    def _leaves(self, leg: Leg, exits: tuple[Cell, ...]) -> bool:
        return leg.end[0].kind == net.LINE and self.graph.cells[leg.end[0]].at in exits


def _traced(before: dict[tuple[Leg, int], tuple[Leg, int] | None], end: tuple[Leg, int]) -> Course:
    course = [end]
    step = before[end]
    while step:
        course += [step] if step[0] != course[-1][0] else []
        step = before[step]
    return course[::-1]
