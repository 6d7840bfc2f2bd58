"""The track as trains and their drivers meet it: its speeds, signals, points and crossings."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

from machines.field.brakes import RELEASED
from machines.field.breaches import Breach
from machines.field.circuits import Circuit
from machines.field.lookout import SETTING_BACK, SIGNALLED
from machines.field.motors import Motor
from machines.field.occupancy import Occupancy
from machines.field.road import Road
from machines.field.roster import Roster
from machines.field.spans import Spans
from machines.field.track_hazards import TrackHazards
from machines.field.train import GONE, STOPPED, Train
from machines.field.way_names import WayNames
from machines.logic.checkpoint import Data
from machines.logic.clock import Clock
from machines.logic.journal import Journal
from machines.routes.boundary import Boundary
from machines.routes.enquiry import Enquiry
from stations.graph import Node, Stretch, Way, is_plain
from stations.kinds import CrossingSpec
from stations.model import Station
from stations.surroundings import open_line
from stations.table.route import RouteSpec


class Railway:
    """`on_change` hears of a train that has started, stopped or gone; `on_enter` of each way that
    a train's head comes onto. The boundary and the enquiry are kept for the drivers."""

    def __init__(
        self,
        station: Station,
        clock: Clock,
        journal: Journal,
        boundary: Boundary,
        enquiry: Enquiry,
        roster: Roster,
        occupancy: Occupancy,
        motors: Mapping[str, Motor],
        circuits: Mapping[str, Circuit],
        road: Road,
        spans: Spans,
        hazards: TrackHazards,
        on_change: Callable[[Train], None],
        on_enter: Callable[[Train, Way], None],
    ) -> None:
        self.station, self.clock, self.journal = station, clock, journal
        self.boundary, self.enquiry = boundary, enquiry
        self.roster, self.occupancy, self.road, self.hazards = roster, occupancy, road, hazards
        self._motors, self._circuits, self.spans = motors, circuits, spans
        self._on_change, self._on_enter = on_change, on_enter
        self.trains, self.on = roster.trains, occupancy.on
        track = station.track
        self.way_names = WayNames(track)
        self.acceleration = station.options.trains.acceleration
        self.braking = station.options.trains.braking
        # Signals that the next movement may pass at stop, each with the one it was given at.
        self.authorities: dict[str, str] = {}
        self.stop_signals = {w: station.stop_signals(w) for edge in track.edges for w in edge.ways}
        self.speeds = {stretch: station.speed_limit(stretch) for stretch in track.stretches}
        self.top_speed = max(self.speeds.values())
        self.plain = {stretch for stretch in track.stretches if is_plain(stretch)}
        # Where a span or gates could be worked in a driver's face, with no room for him to stop.
        worked = (road.id for road in station.specs(CrossingSpec) if not road.automatic)
        gated = (node.stretch for id in worked for node in track.crossings.get(id, ()))
        self.needs_locking = {edge.stretch for edge in track.edges if edge.span}
        self.needs_locking.update(stretch for stretch in gated if not stretch.detected)
        self.routes_over: dict[Stretch, list[RouteSpec]] = {}
        for route in station.routes.values():
            for stretch in dict.fromkeys(way.edge.stretch for way in route.ways):
                self.routes_over.setdefault(stretch, []).append(route)
        unsignalled = (edge for edge in track.edges if edge.stretch not in self.routes_over)
        self.open_line = {*open_line(station), *unsignalled}

    def onward(self, way: Way) -> Way | None:
        """The next way, as the points really lie."""
        exits = way.exits()
        if len(exits) == 2:
            return exits[1 if self._motors[way.end.name].travel > 0.5 else 0][0]
        return exits[0][0] if exits else None

    def lie_of(self, point: Node) -> str | None:
        return self._motors[point.name].lie

    def lies_for(self, way: Way) -> bool:
        """A train could run over the point or scotch block at its end."""
        return any(position == self.lie_of(way.end) for _, position in way.exits())

    def nearest(self, train: Train, way: Way, head: float) -> tuple[Train | None, float]:
        return self.occupancy.nearest(train, way, head)

    def pass_node(self, train: Train, way: Way) -> Way | None:
        """The head comes to the end of a way. None if it goes no further on the plan."""
        node, brakes = way.end, train.brakes
        if node.kind == "end":
            if brakes.state == RELEASED:
                self.hazards.runs_out(train, node)
            return None
        if brakes.out_of_control and brakes.caught_at(way):
            return None
        self.hazards.train_reaches(train, way)
        if node.kind == "crossing" and not train.wrecked:
            self.road.crossings[node.name].train_reaches(train)
        if train.wrecked:
            return None
        if way.signals and not brakes.out_of_control:
            train.driver.pass_post(way)
        self.occupancy.covering[node] = train
        if node.kind == "diamond" and train.driver.unprotected:
            self.alert_drivers(train)
        return self.onward(way)

    def occupy(self, train: Train, way: Way) -> None:
        self.occupancy.enter(train, way)
        before = train.ways[-2][0].edge if len(train.ways) > 1 else None
        if before is None or before.stretch is not way.edge.stretch:
            train.driver.berthed = False
            self.report_circuits([way.edge.stretch])
            if self._shares_approach(train, way.edge.stretch):
                train.driver.wary = True
        if way.edge.span and (before is None or before.span != way.edge.span):
            self.spans.train_reaches(way.edge.span, train)
        self._on_enter(train, way)

    def _shares_approach(self, train: Train, entered: Stretch) -> bool:
        """An automatic crossing may take him for another train, which is running away from it."""
        return any(
            stretch.name in (side.island, *side.sections)
            for side in self.road.approaches.get(entered.name, ())
            if all(own.name != side.island for own in train.stretches)
            for other in self.trains.values()
            if other is not train
            for stretch in other.stretches
        )

    def vacate(self, train: Train, way: Way) -> None:
        self.occupancy.leave(train, way)
        train.breaches.tail_left(way)
        if not train.ways or train.ways[0][0].edge.stretch is not way.edge.stretch:
            self.report_circuits([way.edge.stretch])

    def report_circuits(self, stretches: Iterable[Stretch]) -> None:
        for stretch in stretches:
            if stretch.detected:
                self._circuits[stretch.name].report()

    def retire(self, train: Train, remark: str) -> None:
        """Take a train off the plant, wherever it is."""
        while train.ways:
            self.vacate(train, train.ways.popleft()[0])
        del self.trains[train.id]
        self.roster.remember_gone(train.id)
        train.become(GONE, remark)

    def give_authority(self, signals: tuple[str, ...]) -> None:
        for id in signals:
            self.authorities[id] = signals[0]
            self.notice(id)

    def withdraw_authority(self, signal: str) -> None:
        for id in [id for id, given_at in self.authorities.items() if signal in (id, given_at)]:
            del self.authorities[id]
            for train in self.trains.values():
                if train.speed and id in train.driver.watching:
                    train.driver.lost_authority = id
            self.notice(id)

    def route_released(self, id: str) -> None:
        """The signaller has broken the seal of a route, perhaps with a train in or near it."""
        route = self.station.routes[id]
        track = {way.edge for way in route.ways}
        for train in self.trains.values():
            inside = route in train.driver.own_routes() or any(
                w.edge in track for w, _ in train.ways
            )
            if inside or (train.speed and train.driver.signal_ahead == route.entry):
                act = f"the emergency release of route {id}"
                train.breaches.note(Breach("emergency-release", act))

    def _is_out_of_danger(self, train: Train) -> bool:
        """It stands where the circuits show it, it cannot go on without a signal, and nothing is
        on its way toward it."""
        under = train.stretches
        shown = (s.detected and self._circuits[s.name].reading() == "shunted" for s in under)
        if not (under and all(shown) and self.plain.issuperset(under)):
            return False
        if train.engine and not self._is_penned(train):
            return False
        routes = {route for stretch in under for route in self.routes_over.get(stretch, ())}
        others = routes.difference(train.driver.routes)
        still = all(other.phase.standing for other in self.trains.values())
        return still and all(map(self.enquiry.is_free, others))

    def _is_penned(self, train: Train) -> bool:
        """A stop signal or the end of the track comes before he could leave his own stretch."""
        head = train.ways[-1][0]
        for way in head.plain_run():
            if way.edge.stretch is not head.edge.stretch:
                break
            if self.stop_signals[way] or not way.exits():
                return True
        return False

    def note_if_left(self, train: Train, put_down: bool = False) -> None:
        """It stands where no circuit shows it, and no route will be kept for it there."""
        unseen = [stretch for stretch in train.stretches if not stretch.detected]
        ends = (route.ways[-1].edge.stretch for route in train.driver.routes)
        stays = not train.engine or any(s.berth for s in unseen) or any(s in unseen for s in ends)
        stays = stays or (put_down and not self.plain.issuperset(unseen))
        if unseen and stays:
            act = f"{train.id} was left on track with no circuit"
            train.breaches.note(Breach("vehicles-left", act))

    def state_changed(self, moved: Train) -> None:
        """A train has started, stopped or gone."""
        if moved.state == STOPPED:
            self.note_if_left(moved)
            if any(moved.breaches) and self._is_out_of_danger(moved):
                moved.breaches.lapse()
        self.alert_drivers(moved)
        self._on_change(moved)

    def alert_drivers(self, moved: Train) -> None:
        """Those who may have this train in sight look again."""
        driver = moved.driver
        conspicuous = (moved.ways or driver.manner == SETTING_BACK) and driver.protects_his_train
        for train in self.trains.values():
            if train is not moved and train.ways:
                on_sight = conspicuous or train.driver.manner != SIGNALLED
                if train.driver.obstacle is moved or (on_sight and not train.phase.standing):
                    train.wake()

    def notice(self, id: str) -> None:
        """Something that a driver may be watching has changed."""
        for train in self.trains.values():
            if id in train.driver.watching:
                train.driver.glance_at(id)
                train.wake()

    def save(self) -> Data:
        return {
            "trains": [train.save() for train in self.trains.values()],
            "occupancy": self.occupancy.save(self.way_names),
            "authorities": [list(each) for each in self.authorities.items()],
        }

    def load(self, data: Data) -> None:
        """After the roster."""
        self.trains.update((each["id"], Train.loaded(self, each)) for each in data["trains"])
        for each in data["trains"]:
            self.trains[each["id"]].driver.load(each["driver"])
        self.occupancy.load(data["occupancy"], self.way_names, self.trains)
        self.authorities = dict(data["authorities"])
