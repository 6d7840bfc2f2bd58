"""What a station is, once read and checked. Nothing here changes while it runs."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TypeVar, cast

from stations.conditions import Condition
from stations.drawing.builder import Drawing
from stations.errors import Problem
from stations.graph import Stretch, Track, Way
from stations.kinds import STOP_SIGNALS, SectionSpec, SignalSpec, Spec
from stations.schema import StationOptions, WorkingOptions
from stations.table.route import RouteSpec
from stations.units import fold

S = TypeVar("S", bound=Spec)


@dataclass(frozen=True)
class Lever:
    """A lever works its devices together. A spare works nothing.

    A three-position signal lever has `sides`: for inward and outward, the signals among which
    the lie of the points chooses.
    """

    number: int
    label: str
    works: tuple[str, ...]
    sides: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    key: str = ""


@dataclass(eq=False, repr=False)
class Station:
    name: str
    path: str
    # The text of its file, with the entries of a CSV timetable written into it.
    source: str
    options: StationOptions
    drawing: Drawing
    devices: dict[str, Spec]
    # Each point, with all those that move with it.
    coupled: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # Extra conditions, by device and action.
    rules: dict[tuple[str, str], Condition] = field(default_factory=dict)
    levers: dict[int, Lever] = field(default_factory=dict)
    routes: dict[str, RouteSpec] = field(default_factory=dict)
    # Legal, but worth the author's eye.
    warnings: list[Problem] = field(default_factory=list)
    # Some of the ways from a signal to an exit for which no route was derived, as a better one was.
    other_ways: list[tuple[str, str, tuple[Way, ...]]] = field(default_factory=list)
    # What a margin in metres is multiplied by: 1 at full size, and less on a model railway.
    margin: float = 1.0
    # The text of its CSV timetable, as that was read.
    files_read: dict[Path, str] = field(default_factory=dict)
    _by_kinds: dict[tuple[str, ...], list[Spec]] = field(default_factory=dict, init=False)
    _by_class: dict[type[Spec], list[Spec]] = field(default_factory=dict, init=False)

    @property
    def title(self) -> str:
        return self.options.title or self.name

    @property
    def track(self) -> Track:
        return self.drawing.track

    @property
    def working(self) -> WorkingOptions:
        return self.options.working

    @property
    def standing_room(self) -> float:
        """What a standing train needs beyond its length."""
        return 4.0 * self.margin

    def spec(self, id: str, kind: type[S]) -> S:
        """A device that the caller knows to be of this kind."""
        spec = self.devices[id]
        if not isinstance(spec, kind):
            raise TypeError(f"{id} is a {spec.kind}, not a {kind.__name__}")
        return spec

    def specs(self, kind: type[S]) -> list[S]:
        """Every device of a kind or its subclasses, in the order of the file."""
        if kind not in self._by_class:
            self._by_class[kind] = [s for s in self.devices.values() if isinstance(s, kind)]
        return cast(list[S], list(self._by_class[kind]))

    def of_kind(self, *kinds: str) -> list[Spec]:
        if kinds not in self._by_kinds:
            self._by_kinds[kinds] = [spec for spec in self.devices.values() if spec.kind in kinds]
        return list(self._by_kinds[kinds])

    def owner_of(self, id: str, kind: type[S]) -> S | None:
        """The first device of a kind that names `id` in its options: the span of a lock, say."""
        return next((spec for spec in self.specs(kind) if id in spec.named_ids()), None)

    def owner(self, id: str, kind: str, option: str) -> Spec | None:
        """As `owner_of`, by the names in the file, for programs that use the public API."""
        for spec in self.of_kind(kind):
            value = spec.value_of(option)
            named = list(value.values()) if isinstance(value, dict) else value
            if named == id or (isinstance(named, list | tuple) and id in named):
                return spec
        return None

    def supplies_of(self, id: str) -> tuple[str, ...]:
        """Any one of these powers a device. With none, it always has power."""
        machines = self.options.supplies.points if id in self.track.points else ()
        return self.devices[id].supply or machines or self.options.power

    def section(self, stretch: Stretch) -> SectionSpec | None:
        """The options of a stretch, if it has a name."""
        spec = self.devices.get(stretch.name)
        return spec if isinstance(spec, SectionSpec) else None

    def is_siding(self, stretch: Stretch) -> bool:
        return (section := self.section(stretch)) is not None and section.siding

    def speed_limit(self, stretch: Stretch) -> float:
        section = self.section(stretch)
        return section.speed if section and section.speed else self.options.track.speed

    def stop_signals(self, way: Way) -> list[str]:
        return [id for id in way.signals if self.devices[id].kind in STOP_SIGNALS]

    def find(self, name: str) -> str | None:
        """The id of a device, line or route, however it was typed."""
        return self._ids.get(fold(name))

    def kind_of(self, id: str) -> str:
        return self.devices[id].kind if id in self.devices else "route"

    @cached_property
    def _ids(self) -> dict[str, str]:
        # 1a and 1b move together, so plain 1 may stand for them.
        stems = {
            id[:-1]: id for id, group in self.coupled.items() if id[:-1].isdigit() and group[1:]
        }
        stems = {stem: self.coupled[id][0] for stem, id in stems.items() if id[-1] in "abc"}
        return stems | {fold(id): id for id in (*self.routes, *self.devices)}

    @cached_property
    def lever_sides(self) -> dict[str, list[tuple[int, str]]]:
        """For each signal, the three-position levers that work it, and which way."""
        found: dict[str, list[tuple[int, str]]] = {}
        for lever in self.levers.values():
            for side, ids in lever.sides.items():
                for id in dict.fromkeys(ids):
                    found.setdefault(id, []).append((lever.number, side))
        return found

    @cached_property
    def routes_from(self) -> dict[str, list[RouteSpec]]:
        found: dict[str, list[RouteSpec]] = {}
        for route in self.routes.values():
            found.setdefault(route.entry, []).append(route)
        return found

    @cached_property
    def automatic_signals(self) -> dict[str, Condition]:
        """Each, with the condition under which it sets its own route."""
        return {spec.id: spec.automatic for spec in self.specs(SignalSpec) if spec.automatic}

    @cached_property
    def with_open_ends(self) -> frozenset[str]:
        """The signals that start a route which `ends_open`."""
        return frozenset(route.entry for route in self.routes.values() if route.ends_open)
