"""A train: where it stands on the track, and its run from one boundary to the next."""

from __future__ import annotations

from collections import deque
from math import inf
from typing import TYPE_CHECKING

from machines.field.brakes import SLIDING, Brakes
from machines.field.breaches import Breaches
from machines.field.driver import Driver
from machines.field.motion import Phase, drive, safe_speed
from machines.logic.checkpoint import Data
from machines.logic.clock import Call, saved
from stations.graph import Cell, Edge, Stretch, Way
from stations.units import SECOND

if TYPE_CHECKING:
    from machines.field.railway import Railway

DUE, RUNNING, STOPPED, GONE = "due", "running", "stopped", "gone"
_PAST = 1e-6  # metres beyond a boundary at which it counts as crossed
_TOUCH = 0.01


class Train:
    """Distances are on the train's own odometer. `ways` run from its tail to its head, each with
    the reading at its start. At a line's end the head or the tail may be outside them."""

    def __init__(self, railway: Railway, id: str, line: str, length: float, speed: float) -> None:
        self.railway, self.clock = railway, railway.clock
        self.id, self.line, self.length, self.top_speed = id, line, length, speed
        self.state = DUE
        self.ways: deque[tuple[Way, float]] = deque()
        self.phase = Phase(self.clock.now, 0.0)
        # Which end has the engine: "head", "tail", or "" for vehicles left standing.
        self.engine = "head"
        self.wrecked = False
        self.breaches = Breaches()
        self.brakes = Brakes(self)
        self.driver = Driver(self)
        self._next: Call | None = None

    @property
    def head(self) -> float:
        return self.phase.position(self.clock.now)

    @property
    def speed(self) -> float:
        return self.phase.speed_at(self.clock.now)

    @property
    def stretches(self) -> list[Stretch]:
        return list(dict.fromkeys(way.edge.stretch for way, _ in self.ways))

    def way_on(self, edge: Edge) -> Way:
        return next(way for way, _ in self.ways if way.edge is edge)

    def extent(self, along: Way) -> tuple[float, float]:
        """The part of a way that it covers, in metres from the way's start."""
        way, start = next(each for each in self.ways if each[0].edge is along.edge)
        head, length = self.head - start, way.edge.length
        near, far = max(head - self.length, 0.0), min(head, length)
        return (near, far) if way is along else (length - far, length - near)

    def cells(self) -> list[Cell]:
        """Where the plan shows it, from tail to head."""
        found: list[Cell] = []
        for way, _ in self.ways:
            cells = (way.start.cell, *way.cells, way.end.cell)
            scale = (len(cells) - 1) / way.edge.length if way.edge.length else 0.0
            near, far = (round(metres * scale) for metres in self.extent(way))
            found += cells[near : far + 1]
        return list(dict.fromkeys(found))

    def enter(self, way: Way) -> None:
        """Come in from the line, no faster than the driver's view allows."""
        self.ways.append((way, 0.0))
        self.driver.from_line = True
        self.phase = Phase(self.clock.now, 0.0)
        self.railway.occupy(self, way)
        view = self.driver.look()
        speed = min(view.limit, safe_speed(view.targets, self.railway.braking))
        self.phase = Phase(self.clock.now, 0.0, speed)
        self.run()

    def run(self) -> None:
        """Catch up with the clock, and decide how to go on."""
        if self._next:
            self._next.cancel()
        if self.ways and not self.wrecked:
            self._cross_boundaries()
        if self.ways and not self.wrecked:
            self._plan()

    def shift_by(self, metres: float) -> None:
        self.phase = Phase(self.clock.now, self.head + metres)
        self._cross_boundaries()

    def _cross_boundaries(self) -> None:
        head = self.head
        while not self.wrecked:
            way, start = self.ways[-1]
            end = start + way.edge.length
            if head <= end or not (onward := self.railway.pass_node(self, way)):
                break
            self.ways.append((onward, end))
            self.railway.occupy(self, onward)
        while self.ways and head - self.length > self.ways[0][1] + self.ways[0][0].edge.length:
            self.railway.vacate(self, self.ways.popleft()[0])
        if not self.ways:
            self.railway.retire(self, "has left")

    def _plan(self) -> None:
        railway, head, speed = self.railway, self.head, self.speed
        way, start = self.ways[-1]
        other, gap = railway.nearest(self, way, head - start)
        if other and gap < -_TOUCH * self.railway.station.margin:
            railway.hazards.collide(self, other)
            return
        if not speed and self.brakes.state == SLIDING:
            self.brakes.come_to_rest()
        if self.brakes.out_of_control:
            (rate, seconds), look_again, wait = self.brakes.drive(speed), inf, None
            self.driver.waits_for = self.driver.signal_ahead = ""
        elif not speed and self.driver.comes_to_rest():
            return
        else:
            view = self.driver.look()
            look_again, wait = view.look_again, view.wait
            rate, seconds = drive(
                speed,
                view.limit,
                view.targets,
                railway.acceleration,
                railway.braking,
                railway.station.margin,
            )
        # Having changed ends, it starts again with no change of state for others to hear of.
        restarts = self.phase.standing and rate > 0 and self.state == RUNNING
        self.phase = Phase(self.clock.now, head, speed, rate, seconds)
        rear, rear_start = self.ways[0]
        marks = (start + way.edge.length - head, rear_start + rear.edge.length + self.length - head)
        distance = min((mark for mark in (*marks, look_again) if mark >= 0), default=inf)
        delays = [self.phase.time_to(distance + _PAST), wait]
        if other and not self.phase.standing:
            # The gap cannot close sooner, unless the other starts, and then its own run checks it.
            closing = speed + max(rate, 0.0) * seconds if rate else speed
            if other.way_on(way.edge) is not way and not other.phase.standing:
                closing += other.top_speed
            delays.append(max(int(SECOND * gap / closing), SECOND // 20))
        if due := [delay for delay in delays if delay is not None]:
            self._next = self.clock.after(min(due), self.run)
        self.become(STOPPED if self.phase.standing else RUNNING)
        if restarts:
            railway.alert_drivers(self)

    def wake(self) -> None:
        """Have the driver look again, as soon as what is happening now is over."""
        if self._next:
            self._next.cancel()
        self._next = self.clock.after(0, self.run)

    def turn(self) -> None:
        """Change ends where it stands."""
        self.phase = Phase(self.clock.now, self.length - self.head)
        self.ways = deque((w.back, -start - w.edge.length) for w, start in reversed(self.ways))
        self.engine = {"head": "tail", "tail": "head"}.get(self.engine, "")
        self.breaches.turned()

    def wreck(self) -> None:
        self.wrecked = True
        self.phase = Phase(self.clock.now, self.head)
        self.driver.waits_for = "the breakdown gang"
        self.become(STOPPED)

    def become(self, state: str, remark: str = "") -> None:
        if state == self.state:
            return
        old, self.state = self.state, state
        if state == GONE and self._next:
            self._next.cancel()
        if state == STOPPED and self.driver.waits_for:
            remark = f"stopped, waiting for {self.driver.waits_for}"
        elif state == RUNNING and old == DUE:
            remark = f"is coming from {self.line}"
        self.railway.journal.change(self.id, old, state, f"{self.id} {remark or state}")
        self.railway.state_changed(self)

    def save(self) -> Data:
        """The phase says where it was, and how fast, when its driver last decided anything."""
        phase, name = self.phase, self.railway.way_names.name
        return {
            "id": self.id,
            "line": self.line,
            "length": self.length,
            "top_speed": self.top_speed,
            "state": self.state,
            "engine": self.engine,
            "wrecked": self.wrecked,
            "ways": [[name(way), start] for way, start in self.ways],
            "phase": phase._asdict() | {"seconds": None if phase.seconds == inf else phase.seconds},
            "next": saved(self._next),
            "brakes": self.brakes.save(),
            "breaches": self.breaches.save(self.railway.way_names),
            "driver": self.driver.save(),
        }

    @classmethod
    def loaded(cls, railway: Railway, data: Data) -> Train:
        """All but its driver, who may have another train in view."""
        train = cls(railway, data["id"], data["line"], data["length"], data["top_speed"])
        train.state, train.engine, train.wrecked = data["state"], data["engine"], data["wrecked"]
        train.ways.extend((railway.way_names.way(name), start) for name, start in data["ways"])
        phase = Phase(**data["phase"])
        train.phase = phase._replace(seconds=inf) if data["phase"]["seconds"] is None else phase
        train.breaches.load(data.get("breaches", []), railway.way_names)
        train.brakes.load(data.get("brakes", {}))
        train._next = railway.clock.resume(data["next"], train.run)
        return train
