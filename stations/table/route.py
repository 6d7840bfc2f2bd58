"""One line of the control table."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, pairwise

from stations.graph import Stretch, Way, is_plain

TRAIN, SHUNT = "train", "shunt"


@dataclass(eq=False, repr=False)
class RouteSpec:
    id: str
    kind: str
    entry: str
    exit: str
    # The track or line that it starts from and leads to, or "".
    origin: str
    destination: str
    ways: tuple[Way, ...]
    sections: tuple[str, ...] = ()
    # Sections that are followed, inside the route, by track with no detection.
    gaps: tuple[str, ...] = ()
    # Whether a train may stand in the last section with the route released behind it.
    ends_plain: bool = False
    # The section after the last, if a train leaving that is sure to be detected in it.
    beyond: str | None = None
    # The sections in rear of the signal, nearest first; and whether they cover the approach.
    approach: tuple[str, ...] = ()
    approach_detected: bool = False
    points: dict[str, str] = field(default_factory=dict)
    flank: dict[str, str] = field(default_factory=dict)
    flank_signals: tuple[str, ...] = ()
    overlap: tuple[str, ...] = ()
    overlap_points: dict[str, str] = field(default_factory=dict)
    overlap_ways: tuple[Way, ...] = ()
    # Signals that the route passes and clears, in order.
    via: tuple[str, ...] = ()
    spans: tuple[str, ...] = ()
    crossings: tuple[str, ...] = ()
    # For each point, flank device, span and crossing, the section whose release frees it;
    # for each signal passed, the section that it leads into.
    held_with: dict[str, str] = field(default_factory=dict)
    # The three-position lever that alone works its entry signal, and to which side.
    lever: tuple[int, str] | None = None
    conflicts: tuple[str, ...] = ()
    # Under a direction lock, the routes whose trains its own would meet face to face.
    opposed: tuple[str, ...] = ()
    # It stops a train in a track through which another route from its signal runs on.
    cut_short: bool = False
    source_id: str | None = None

    @property
    def ends_open(self) -> bool:
        """It ends in a bracketed track with no signal or buffer stop: the driver stops there."""
        last = self.ways[-1]
        return self.exit == last.edge.stretch.name and last.end.kind == "joint"

    @property
    def settings(self) -> dict[str, str]:
        """Every point that it needs, wherever that lies."""
        return {**self.overlap_points, **self.flank, **self.points}

    @property
    def circuits(self) -> list[tuple[str, ...]]:
        """For each section, those that are released as one with it.

        Where the route comes back into a section, that and all between are one, since their
        circuits cannot tell a train that goes on from one that sets back.
        """
        order = {id: step for step, id in enumerate(self.sections)}
        visits = groupby(way.edge.stretch.name for way in self.ways)
        steps = [order[name] for name, _ in visits if name in order]
        if len(set(steps)) == len(steps):
            return [(id,) for id in self.sections]
        cuts = [min(steps[k:]) for k in range(1, len(steps)) if max(steps[:k]) < min(steps[k:])]
        parts = (self.sections[first:end] for first, end in pairwise((0, *cuts, len(order))))
        return [part for part in parts for _ in part]

    @cached_property
    def undetected(self) -> frozenset[Stretch]:
        """The stretches of it that have no track circuit."""
        return frozenset(way.edge.stretch for way in self.ways if not way.edge.stretch.detected)

    def plain_from(self) -> int:
        """How many sections lie before the plain track in which it ends; at least one."""
        fouled = [way.edge.stretch for way in self.ways if not is_plain(way.edge.stretch)]
        held = (*self.points, *self.flank, *self.spans, *self.crossings)
        ids = (*held, *(stretch.name for stretch in fouled))
        return 1 + max(map(self.step_of, ids), default=0)

    def step_of(self, id: str) -> int:
        """How many sections lie before a section or a device; the overlap comes after all."""
        if id in self.overlap_points:
            return len(self.sections)  # Even if it also guards a flank on the way.
        section = self.held_with.get(id, id)
        if section in self.sections:
            return self.sections.index(section)
        return len(self.sections) if id in self.overlap else len(self.sections) - 1
