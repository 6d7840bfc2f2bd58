"""What lies on, beside and beyond a route's track, read from the layout.

Of the control table only the route's ends and its line across the drawing are used, so a wrong
column cannot prove itself.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from stations.graph import FOULING, NORMAL, Stretch, Way, opposite
from stations.kinds import CrossingSpec
from stations.model import Station
from stations.table.route import TRAIN, RouteSpec


@dataclass(frozen=True)
class Feature:
    """Something that the route meets in its `index`th stretch. A point has a `lie`."""

    index: int
    id: str
    lie: str = ""


class RouteGeometry:
    def __init__(self, station: Station, row: RouteSpec) -> None:
        self.station, self.row = station, row
        self.post = station.track.posts[row.entry]
        self.stretches: list[Stretch] = []
        self.index: dict[Way, int] = {}
        for way in row.ways:
            if self.stretches[-1:] != [way.edge.stretch]:
                self.stretches.append(way.edge.stretch)
            self.index[way] = len(self.stretches) - 1
        self.points: list[Feature] = []
        self.signals: list[Feature] = []
        for way, onward in pairwise((self.post, *row.ways)):
            index = self.index[onward]
            if lie := dict(way.exits())[onward]:
                self.points.append(Feature(index, way.end.name, lie))
            self.signals += [Feature(index, id) for id in station.stop_signals(way)]
        on_span = {spec.on: spec.id for spec in station.specs(CrossingSpec)}
        spans = (
            Feature(index, way.edge.span) for way, index in self.index.items() if way.edge.span
        )
        self.spans = list(dict.fromkeys(spans))
        self.roads = [
            Feature(i, w.end.name) for w, i in self.index.items() if w.end.kind == "crossing"
        ]
        self.roads += [
            Feature(span.index, on_span[span.id]) for span in self.spans if span.id in on_span
        ]

    @cached_property
    def ends_clear(self) -> bool:
        """Whether a movement wholly in the last stretch has no more need of the route."""
        last = self.stretches[-1]
        ways = [way for way in self.row.ways if way.edge.stretch is last]
        if any(way.edge.span or way.end.kind in FOULING for way in ways):
            return False
        # The next train trusts its signal, and nothing would tell of one left standing here.
        return last.detected or self.row.kind != TRAIN or ways[-1].end.kind == "end"

    @property
    def needed_length(self) -> int:
        """How many stretches a movement must leave before it has done with the route."""
        return len(self.stretches) - 1 if self.ends_clear else len(self.stretches)

    @cached_property
    def approach(self) -> list[Stretch]:
        """Behind the entry signal, as far back as the signal before or a junction."""
        found = []
        for way in self.post.back.plain_run():
            found.append(way.edge.stretch)
            if any(self.station.stop_signals(after.back) for after, _ in way.exits()):
                break
        return list(dict.fromkeys(found))

    @cached_property
    def overlap(self) -> tuple[list[Way], dict[str, str]]:
        """The track and trailing points within the station's overlap of the exit signal."""
        last, room = self.row.ways[-1], self.station.working.overlap
        ways: list[Way] = []
        points: dict[str, str] = {}
        if not room or self.row.kind != TRAIN or last.end.kind != "joint":
            return ways, points
        for way in last.exits()[0][0].plain_run() if last.exits() else ():
            if not way.edge.stretch.detected or way.edge.stretch in self.stretches:
                break
            ways.append(way)
            room -= way.edge.length
            exits, node = way.exits(), way.end
            if len(exits) != 1 or node.kind == "scotch" or (node.kind == "joint" and room <= 0):
                break
            if lie := exits[0][1]:
                if self._needed(node.name, points) not in (None, lie):
                    break
                points[node.name] = lie
        return ways, points

    @cached_property
    def overrun(self) -> list[str]:
        """What a movement meets past the route's end, if nothing there tells it to stop."""
        devices, found = self.station.devices, []
        # A driver who is signalled into a bracketed track knows to stop in it.
        for way in () if self.row.ends_open else self.row.ways[-1].plain_run():
            if way not in self.index:
                node = way.end
                worked = (
                    node.kind == "crossing"
                    and not self.station.spec(node.name, CrossingSpec).automatic
                )
                found.append(way.edge.span)
                if worked or node.kind in ("point", "scotch"):
                    found.append(node.name)
            limit = any(devices[id].kind == "shunt-limit" for id in way.signals)
            if self.station.stop_signals(way) or (limit and self.row.kind != TRAIN):
                break
        return list(filter(None, found))

    def _needed(self, id: str, others: dict[str, str]) -> str | None:
        """How a point must lie for the sake of the route's own, with which it may be coupled."""
        lies = others | {point.id: point.lie for point in self.points}
        return next((lies[each] for each in self.station.coupled[id] if each in lies), None)

    @cached_property
    def flank(self) -> list[Feature]:
        """For each way in from the side, the nearest point or signal that can shut it."""
        if self.row.kind not in self.station.working.flank:
            return []
        own = {way.edge for way in self.row.ways}
        passed = {signal.id for signal in self.signals}
        lies = dict(self.overlap[1])
        found = []
        for way, index in self.index.items():
            sides = [side for side in way.end.ways if side.edge not in own]
            for side in sides if way.end.kind in ("point", "diamond") else ():
                if shields := list(self._shields(side, lies)):
                    found += [Feature(index, id, lie) for id, lie in shields if id not in passed]
                else:
                    sides += [w for w, _ in side.exits() if w.edge not in own and w not in sides]
        return found

    def _shields(self, side: Way, lies: dict[str, str]) -> Iterator[tuple[str, str]]:
        if len(side.exits()) != 1:
            return
        (onward, toward_us), id = side.exits()[0], side.end.name
        if signals := self.station.stop_signals(onward.back):
            yield from ((signal, "") for signal in signals)
        elif toward_us and not side.inside_junction:
            away = NORMAL if side.end.kind == "scotch" else opposite(toward_us)
            # A crossover that is reversed only opens another way in.
            crossover = len(self.station.coupled[id]) > 1
            if away == (self._needed(id, lies) or (NORMAL if crossover else away)):
                lies[id] = away
                yield id, away
