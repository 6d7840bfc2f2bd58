"""A name for each way, by which a checkpoint says where a train stands."""

from __future__ import annotations

from functools import cached_property

from stations.graph import Track, Way


class WayNames:
    """A way is named by its ends on the plan, as "4,2>17,2". So its name does not depend on the
    order in which the drawing was read, and a checkpoint of another drawing does not fit."""

    def __init__(self, track: Track) -> None:
        self._track = track

    @cached_property
    def _ways(self) -> dict[str, Way]:
        found: dict[str, Way] = {}
        for way in (way for edge in self._track.edges for way in edge.ways):
            name = ">".join(f"{x},{y}" for x, y in (way.start.cell, way.end.cell))
            while name in found:
                name += "+"
            found[name] = way
        return found

    @cached_property
    def _names(self) -> dict[Way, str]:
        return {way: name for name, way in self._ways.items()}

    def name(self, way: Way) -> str:
        return self._names[way]

    def way(self, name: str) -> Way:
        return self._ways[name]
