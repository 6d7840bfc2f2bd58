"""Builds everything outside the relay room, and passes news from one part to another."""

from __future__ import annotations

from machines.field.accidents import Accidents
from machines.field.batteries import Battery
from machines.field.call_buttons import CallButtons
from machines.field.circuits import Circuit
from machines.field.false_readings import FalseReadings
from machines.field.faults import Faults
from machines.field.motors import Motor
from machines.field.neighbours import Neighbours
from machines.field.occupancy import Occupancy
from machines.field.railway import Railway
from machines.field.road import Road, RoadCrossing
from machines.field.roster import Roster
from machines.field.spans import Spans
from machines.field.stop_reports import StopReports
from machines.field.track_hazards import TrackHazards
from machines.field.traffic import Traffic
from machines.field.train import Train
from machines.field.vessel import Vessel
from machines.field.water import Waterway
from machines.logic.checkpoint import Data
from machines.logic.clock import Clock
from machines.logic.journal import Journal
from machines.routes.boundary import Boundary
from machines.routes.enquiry import Enquiry
from stations.graph import Way
from stations.kinds import SUPPLIES, CrossingSpec, SupplySpec, WaterwaySpec
from stations.model import Station


class Field:
    def __init__(
        self,
        station: Station,
        clock: Clock,
        journal: Journal,
        boundary: Boundary,
        enquiry: Enquiry,
        seed: int = 0,
    ) -> None:
        self.station, self.clock, self._boundary = station, clock, boundary
        self._supplies = {spec.id for spec in station.of_kind(*SUPPLIES)}
        self.roster = roster = Roster(station)
        occupancy = Occupancy()
        self.motors = motors = {
            each.id: Motor(each, station, clock, boundary, self._motor_moved)
            for each in boundary.motors()
        }
        self.circuits = {
            stretch.name: Circuit(
                station, stretch, clock, boundary, occupancy, roster, self._circuit_changed
            )
            for stretch in station.track.stretches
            if stretch.detected
        }
        self.batteries = {
            spec.id: Battery(spec, clock, boundary)
            for spec in station.specs(SupplySpec)
            if spec.charged_by
        }
        self.faults = Faults(station, boundary, motors, self.circuits, self.batteries)
        self.accidents = accidents = Accidents(clock, journal)
        self.road = Road(
            RoadCrossing(
                station,
                spec,
                clock,
                journal,
                boundary,
                occupancy,
                motors,
                self.faults,
                accidents,
                seed,
                on_warning=self._warning_changed,
            )
            for spec in station.specs(CrossingSpec)
        )
        self._spans = Spans(station, occupancy, motors, self.road, accidents)
        self._stop_reports = StopReports(station.track, occupancy, boundary)
        self._hazards = TrackHazards(station, occupancy, motors, accidents)
        self.railway = Railway(
            station,
            clock,
            journal,
            boundary,
            enquiry,
            roster,
            occupancy,
            motors,
            self.circuits,
            self.road,
            self._spans,
            self._hazards,
            on_change=self._mover_changed,
            on_enter=self._train_entered,
        )
        self._false_readings = FalseReadings(self.railway)
        self.neighbours = Neighbours(self.railway, enquiry, self._accepts)
        self.waterways = {
            spec.id: Waterway(
                station,
                spec,
                clock,
                journal,
                boundary,
                roster,
                motors[spec.span],
                accidents,
                on_change=self._mover_changed,
            )
            for spec in station.specs(WaterwaySpec)
        }
        self.sides = {side: w for w in self.waterways.values() for side in w.spec.sides}
        buttons = CallButtons(station, clock, journal, boundary, enquiry, self._crewed_trains)
        self.traffic = Traffic(self.railway, enquiry, self.neighbours, self.sides, buttons)
        for crossing in self.road.crossings.values():
            crossing.review()

    @property
    def vessels(self) -> dict[str, Vessel]:
        return self.roster.vessels

    def mover(self, name: str) -> Train | Vessel | None:
        """The train or vessel of this name that is here or on its way."""
        return self.roster.find(name)

    def state_of(self, name: str) -> str | None:
        return self.roster.state_of(name)

    def states(self) -> dict[str, str]:
        return self.roster.states()

    def note_working(self) -> None:
        """A lever or a route has just been worked."""
        self._false_readings.plant_worked()

    def react(self) -> bool:
        """Follow the interlocking's outputs until they are still. True if any had changed."""
        changed = False
        while True:
            if self.neighbours.waiting:
                self.neighbours.send()
            changes = self._boundary.take_changes()
            if changes is None:
                return changed
            changed = True
            for route in changes.emergency_releases:
                self.railway.route_released(route)
            for id in changes.ids:
                self._follow(id)
            self._stop_reports.give(changes.stops_awaited)
            for water in self.waterways.values():
                water.review()

    def _follow(self, id: str) -> None:
        if id in self._supplies:
            for battery in self.batteries.values():
                battery.follow()
            for circuit in self.circuits.values():
                circuit.report()
            for each in self.motors.values():
                each.follow()
        elif motor := self.motors.get(id):
            motor.follow()
        if crossing := self.road.warned_by.get(id):
            crossing.review()
        self.railway.notice(id)

    def save(self) -> Data:
        """Between commands only, when nothing more is due at this instant."""
        return {
            "motors": {id: motor.save() for id, motor in self.motors.items()},
            "circuits": {id: circuit.save() for id, circuit in self.circuits.items()},
            "batteries": {id: battery.save() for id, battery in self.batteries.items()},
            "faults": self.faults.save(),
            "accidents": self.accidents.save(),
            "crossings": {id: crossing.save() for id, crossing in self.road.crossings.items()},
            "waterways": {id: water.save() for id, water in self.waterways.items()},
            "roster": self.roster.save(),
            "vessels": [vessel.save() for vessel in self.vessels.values()],
            "railway": self.railway.save(),
            "neighbours": self.neighbours.save(),
            "traffic": self.traffic.save(),
        }

    def load(self, data: Data) -> None:
        """After the clock. It reports nothing to the interlocking, which has its own data."""
        for id, each in data["motors"].items():
            self.motors[id].load(each)
        for id, each in data["circuits"].items():
            self.circuits[id].load(each)
        for id, each in data.get("batteries", {}).items():
            self.batteries[id].load(each)
        self._false_readings.start_with(self.circuits.values())
        self.faults.load(data["faults"])
        self.accidents.load(data["accidents"])
        for id, each in data["crossings"].items():
            self.road.crossings[id].load(each)
        for id, each in data["waterways"].items():
            self.waterways[id].load(each)
        self.roster.load(data["roster"])
        for each in data["vessels"]:
            self.vessels[each["id"]] = Vessel.loaded(self.sides[each["side"]], each)
        self.railway.load(data["railway"])
        self.neighbours.load(data["neighbours"])
        self.traffic.load(data["traffic"])

    # News from one part for another that is built after it

    def _motor_moved(self, motor: Motor) -> None:
        if motor.id in self.station.track.points:
            self._hazards.point_moved(motor.id)
            if not motor.rate:
                self.railway.notice(motor.id)  # Its detection may have failed, and say nothing.
        elif crossing := self.road.warned_by.get(motor.id):
            crossing.barrier_moved(motor.id)
        elif self._spans.moves_with(motor.id):
            self._spans.moved(motor.id)
            for water in self.waterways.values():
                self.clock.after(0, water.review)

    def _circuit_changed(self, circuit: Circuit) -> None:
        self._false_readings.circuit_changed(circuit)

    def _warning_changed(self, crossing: str) -> None:
        self.railway.notice(crossing)

    def _mover_changed(self, mover: Train | Vessel) -> None:
        if isinstance(mover, Train) and mover.phase.standing:
            self._stop_reports.give(each.name for each in mover.stretches if each.detected)
        self.traffic.noticed(mover)

    def _train_entered(self, train: Train, way: Way) -> None:
        self._false_readings.train_entered(train, way)
        self.traffic.entered(train, way)

    def _accepts(self, train: Train, way: Way) -> bool:
        return self.traffic.accepts(train, way)

    def _crewed_trains(self) -> list[Train]:
        return self.traffic.crewed_trains()
