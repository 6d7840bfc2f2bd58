"""One look ahead from the cab: the speeds to keep to, and where to stop.

A signalled driver trusts the interlocking and looks for nothing else, so a fault in it shows as
an accident. He also looks out for vehicles on the open line, when shunting, at caution, before his
first signal, and from wherever he has stood as far as the next signal.
"""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING

from machines.field import junctions
from machines.field.brakes import WEAK
from machines.field.lights import driver_trusts
from machines.field.motion import SHORT_OF as SHORT_OF
from machines.field.motion import Target
from stations.graph import Node, Way
from stations.kinds import CrossingSpec, LightSpec, StopSignalSpec
from stations.units import SECOND

if TYPE_CHECKING:
    from machines.field.driver import Driver
    from machines.field.train import Train

SIGNALLED, SHUNTING, AT_CAUTION, SETTING_BACK = "signalled", "shunting", "caution", "unsignalled"
_HEADWAY = 10.0  # metres that a train ahead must draw away before he follows


class Lookout:
    def __init__(self, driver: Driver) -> None:
        self.driver, self.train, self.railway = driver, driver.train, driver.railway
        self.station = self.railway.station
        self._margin = self.station.margin
        self.targets: list[Target] = []
        # He looks again after this many metres, or milliseconds.
        self.look_again = inf
        self.wait: int | None = None
        self.manner = driver.manner
        # As far as the next signal: no signal has admitted him; he looks out for vehicles.
        self._unprotected = driver.unprotected
        self._looks = driver.has_stood or driver.from_line
        self._first_stop = inf
        # Where a route of his ends with no signal or buffer stop to show it.
        self._open_ends = [route.ways[-1] for route in driver.routes if route.ends_open]
        driver.watching.clear()
        driver.point_ahead = driver.lie_wanted = ""
        driver.waits_for, driver.signal_ahead, driver.obstacle = "", "", None
        self.limit = min([self._speed_on(way) for way, _ in self.train.ways])
        if driver.slow_for:
            self.limit = min(
                self.limit, self.station.spec(driver.slow_for, CrossingSpec).slow_speed
            )
        self._scan()
        if driver.overran:
            self.targets.append(Target(0.0, 0.0))
        if driver.needs_authority:
            self.limit, driver.waits_for = 0.0, f"authority to move on: authorise {self.train.id}"
        if driver.stands_for:
            self.limit, driver.waits_for = 0.0, driver.stands_for
        if driver.held or driver.turning or not self.train.engine:
            self.limit, driver.waits_for = (
                0.0,
                "the word to go" if self.train.engine else "an engine",
            )

    def _speed_on(self, way: Way) -> float:
        speed = self.railway.speeds[way.edge.stretch]
        if speed > self.train.top_speed:
            speed = self.train.top_speed
        if self.manner == SIGNALLED or way.edge in self.railway.open_line:
            return speed
        track = self.station.options.track
        return min(speed, track.shunt_speed if self.manner == SHUNTING else track.caution_speed)

    def stop(self, distance: float, reason: str) -> bool:
        self.targets.append(Target(distance - SHORT_OF * self._margin, 0.0))
        if distance < self._first_stop:
            self._first_stop, self.driver.waits_for = distance, reason
        return True

    def _scan(self) -> None:
        train, railway = self.train, self.railway
        way, start = train.ways[-1]
        # To the start of each way in turn; negative for the one that he is on.
        distance = start - train.head
        top = railway.top_speed
        # Two braking distances: his own, and that of a train coming the other way.
        horizon = (
            distance + way.edge.length + top**2 / railway.braking + 2 * _HEADWAY * self._margin
        )
        if self.manner == SETTING_BACK and self.driver.would_mislead():
            self.stop(0.0, f"authority to set back: authorise {train.id}")
            return
        halted = False
        # To where the stretch of each way begins, beyond the one that he is in.
        joint: float | None = None
        on, covering, calls_at = railway.on, railway.occupancy.covering, self.driver.calls_at
        slowest = inf
        # Most ways have nothing on them or at their end, and this loop is a busy day's hottest.
        for _ in self.station.track.edges:
            edge, end = way.edge, way.end
            if (edge in on or end in covering) and self._vehicle_on(way, distance, halted):
                return
            distance += edge.length
            if not halted and (way.signals or way in calls_at or way in self._open_ends):
                halted = self._post_at(way, distance)
            if not halted and end.kind not in ("joint", "mark"):
                halted = self._node_at(way, distance, joint)
            # Beyond where he must stop, all that matters is a train coming toward him.
            if halted and (self._has_drawn_up() or not self._on_sight(way)):
                return
            onward = railway.onward(way)
            if onward is None or distance > horizon:
                return
            way, stretch = onward, onward.edge.stretch
            if stretch is not edge.stretch:
                joint = distance
                unsignalled = self.manner == SETTING_BACK and not halted
                if unsignalled and not self.driver.may_enter_unsignalled(stretch):
                    halted = self.stop(distance, f"authority to move on: authorise {train.id}")
            # A limit adds nothing behind one that is as low.
            if (speed := self._speed_on(way)) < slowest:
                slowest = speed
                self.targets.append(Target(distance, speed))

    def _has_drawn_up(self) -> bool:
        return self._first_stop <= (SHORT_OF + 0.5) * self._margin

    def _on_sight(self, way: Way) -> bool:
        return self.manner != SIGNALLED or self._looks or way.edge in self.railway.open_line

    def _sees(self, other: Train, way: Way) -> bool:
        return self._on_sight(way) or other.driver.protects_his_train

    def _vehicle_on(self, way: Way, distance: float, halted: bool) -> bool:
        other, gap = self.railway.nearest(self.train, way, -distance)
        if other is None:
            other, gap = self.railway.occupancy.covering.get(way.end), distance + way.edge.length
        if other is None or other is self.train or not self._sees(other, way):
            return False
        opposing = any(each is way.back for each, _ in other.ways)
        if halted and not opposing:
            return True
        self.driver.obstacle = other
        if not other.phase.standing:
            self.wait = SECOND
            if opposing:
                # Each takes the room that he needs to stop, and half of what is left.
                gap = (
                    gap + (self.train.speed**2 - other.speed**2) / (2 * self.railway.braking)
                ) / 2
                if other.driver.obstacle is not self.train:
                    other.wake()
            elif gap < _HEADWAY * self._margin and not self.train.speed:
                gap = 0.0
        return self.stop(gap, f"{other.id} ahead")

    def _post_at(self, way: Way, distance: float) -> bool:
        driver, devices = self.driver, self.station.devices
        for id in way.signals:
            if id in self.railway.road.driver_lights:
                self._driver_light(id, distance)
            elif devices[id].kind == "shunt-limit" and self.manner == SHUNTING:
                return self.stop(distance, f"orders at {id}, the limit of shunt")
        signals, brakes = self.railway.stop_signals[way], self.train.brakes
        slides = brakes.state == WEAK and signals and driver.may_pass(signals) is None
        if way in driver.calls_at and not slides:
            return self.stop(distance, "station duties")
        if way in self._open_ends:
            return self.stop(distance, "orders at the end of its route")
        if not signals:
            return False
        in_berth = driver.berthed and way.edge.stretch is self.train.ways[-1][0].edge.stretch
        if in_berth or self._in_sight(signals[0], distance):
            driver.watching.update(signals)
            manner = driver.may_pass(signals)
        else:
            manner = self.manner if driver.promised in signals else None
        if manner is None:
            mains = (id for id in signals if devices[id].kind == "signal")
            driver.signal_ahead = next(mains, signals[0])
            if slides and not in_berth:
                driver.watching.update(signals)
                distance += SHORT_OF * self._margin + brakes.slide_beyond(way)
            return self.stop(0.0 if in_berth else distance, f"signal {driver.signal_ahead}")
        self.manner, self._unprotected, self._looks = manner, False, False
        for id in self.station.with_open_ends.intersection(signals):
            routes = self.railway.enquiry.routes_set_at(id)
            self._open_ends += [route.ways[-1] for route in routes if route.ends_open]
        return False

    def _in_sight(self, id: str, distance: float) -> bool:
        spec = self.station.devices[id]
        assert isinstance(spec, StopSignalSpec | LightSpec), id
        beyond = distance - spec.sighting
        if beyond > 0:
            self.look_again = min(self.look_again, beyond)
        return beyond <= 0

    def _driver_light(self, id: str, distance: float) -> None:
        """He decides where he first sees it, and slows after all if the white goes out."""
        driver = self.driver
        if self._in_sight(id, distance):
            driver.watching.add(id)
            driver.saw_white.setdefault(id, driver_trusts(self.railway.boundary.aspect(id)))
            driver.glance_at(id)
        if not driver.saw_white.get(id):
            crossing = self.station.spec(self.railway.road.driver_lights[id], CrossingSpec)
            self.targets.append(Target(distance, crossing.slow_speed))

    def _node_at(self, way: Way, distance: float, joint: float | None) -> bool:
        node = way.end
        if node.kind == "buffer":
            return self.stop(distance, "orders at the buffer stop")
        if self._unprotected and node.kind in ("point", "scotch"):
            return junctions.come_to_point(self, way, distance, joint)
        if self._unprotected and node.kind == "diamond":
            return junctions.come_to_diamond(self, way, distance)
        gated = node.kind == "crossing" and not self.station.spec(node.name, CrossingSpec).automatic
        if gated and self.manner == SETTING_BACK:
            return junctions.come_to_gates(self, way, distance, joint)
        if node.kind == "point":
            self.driver.watching.add(node.name)
        elif node.kind == "crossing" and (self.driver.wary or self._creeps_up_to(node)):
            self.driver.watching.add(node.name)
            short = self.railway.road.crossings[node.name].warning_owed()
            # Coming back, he is not what keeps the warning on until he is on the road's circuit.
            off_island = self.train.ways[-1][0].edge.stretch is not node.stretch
            automatic = self.station.spec(node.name, CrossingSpec).automatic
            returning = self.manner == SETTING_BACK and off_island and automatic
            if short is None or short > 0 or returning:
                self.wait = min(filter(None, (short, self.wait)), default=None)
                return self.stop(distance, f"the warning at {node.name}")
        return False

    def _creeps_up_to(self, road: Node) -> bool:
        """He is so long on the undetected track before an automatic crossing that it may have
        given him up, so he makes sure of its warning."""
        spec, way = self.station.spec(road.name, CrossingSpec), self.train.ways[-1][0]
        gap = way.edge.stretch
        if not spec.automatic or gap.detected:
            return False
        circuits = (each.edge.stretch for each in way.plain_run() if each.edge.stretch.detected)
        length = sum(edge.length for edge in gap.edges)
        slow = self.limit * spec.recede_limit / SECOND < 2 * length
        self.driver.wary = slow and next(circuits, road.stretch) is road.stretch
        return self.driver.wary
