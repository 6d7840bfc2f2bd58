"""Every wire between the relay room and the equipment outside, where real equipment could be wired.

The interlocking learns of the outside only through these inputs, and acts only through these
outputs. Each takes the id of a device in the station file.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

from machines.devices.driven import Driven
from machines.devices.span import BY_ENGINE, Span
from machines.devices.supply import Charge
from machines.logic.guards import Guard
from machines.routes.arrival import Arrival
from machines.routes.interlocking import Interlocking
from machines.routes.passage import Passage

# A circuit is `failed` when it is broken, and `dead` when it has no power.
CircuitReading = Literal["picked-up", "shunted", "failed", "dead"]
Heading = Literal["east", "west", "unknown"]


class MotorWiring(NamedTuple):
    """A device with a motor: the two ends of its travel, where it starts, and how long it takes."""

    id: str
    ends: tuple[str, str]
    starts_at: str
    running_time: int


class Drive(NamedTuple):
    """`direction` is -1 toward a motor's first end, 1 toward its second, or 0."""

    direction: int
    by_engine: bool = False


class Changes(NamedTuple):
    """The devices and routes that have changed, the routes whose seal has been broken, and the
    sections whose lamp has lit to ask a driver for his report that he has stopped."""

    ids: list[str]
    emergency_releases: list[str]
    stops_awaited: list[str]


class Boundary:
    def __init__(self, plant: Interlocking) -> None:
        self._plant = plant
        self._power: dict[str, Guard] = {}

    def motors(self) -> list[MotorWiring]:
        driven = (each for each in self._plant.devices.values() if isinstance(each, Driven))
        return [MotorWiring(d.id, d.ends, d.position.table.initial, d.running_time) for d in driven]

    # Inputs

    def report_circuit(self, section: str, reading: CircuitReading) -> None:
        self._plant.detect(section, reading)

    def report_heading(self, section: str, heading: Heading) -> None:
        """For a circuit that senses direction."""
        self._plant.detect(f"{section}/heading", heading)

    def report_position(self, id: str, end: str | None) -> None:
        """The end at which a device with a motor is detected, if it is at either."""
        self._plant.detect(f"{id}/position", end or "between")

    def report_lamp(self, id: str, whole: bool) -> None:
        """The proving of a signal, light, sounder, beam or generator."""
        self._plant.detect(f"{id}/lamp", "whole" if whole else "failed")

    def report_doubled_red(self, signal: str, both: bool) -> None:
        self._plant.detect(f"{signal}/red", "whole" if both else "failed")

    def report_charge(self, battery: str, charge: Charge) -> None:
        self._plant.detect(f"{battery}/charge", charge)

    def report_supply(self, supply: str, live: bool) -> None:
        self._plant.detect(supply, "whole" if live else "failed")

    def report_photocell(self, beam: str, shaded: bool) -> None:
        self._plant.detect(f"{beam}/cell", "shaded" if shaded else "lit")

    def report_beam_level(self, beam: str, adjusted: bool) -> None:
        """Whether the beam is set for the water as it stands now."""
        if adjusted:
            self._plant.alarms.clear(f"{beam}/level")
        else:
            text = f"the water level has changed: {beam} must be adjusted"
            self._plant.alarms.sound(f"{beam}/level", text, beam)

    def press_button(self, button: str) -> None:
        """A push button at the lineside."""
        self._plant.detect(button, "press")

    def confirm_passage(self, route: str) -> None:
        """A person vouches that what a route's circuit shows is a movement and no flicker."""
        self._plant.detect(self._plant.routes[route].passage.id, "vouch")

    def report_stop(self, section: str) -> None:
        """The driver's button at a track: his train has come to a stand in it."""
        for arrival in self._plant.arrivals_in.get(section, ()):
            self._plant.detect(arrival.id, "stopped")

    # Outputs

    def take_changes(self) -> Changes | None:
        """Whose outputs to look at again. None if nothing has moved since the last call."""
        moved = self._plant.take_changes()
        if not moved:
            return None
        changes = Changes([], [], [])
        for each in moved:
            if each.owner is None:
                changes.ids.append(each.id)
            if each.state == "releasing" and isinstance(each, Passage):
                changes.emergency_releases.append(each.route.id)
            elif each.state == "running-in" and isinstance(each, Arrival):
                changes.stops_awaited.append(each.section.id)
        return changes

    def drive(self, id: str) -> Drive:
        """Which way a motor is to run."""
        device = self._plant.devices[id]
        assert isinstance(device, Driven), id
        by_engine = isinstance(device, Span) and device.state in BY_ENGINE
        return Drive(device.drive, by_engine)

    def powered(self, id: str) -> bool:
        """Whether a motor or a track circuit has its feed."""
        if id not in self._power:
            self._power[id] = self._plant.powered(id)
        return self._power[id].holds()

    def live(self, supplies: tuple[str, ...]) -> bool:
        """Whether any one of these is on, or there are none."""
        return not supplies or any(self._plant.devices[id].state == "on" for id in supplies)

    def aspect(self, id: str) -> str:
        """What a signal or a light shows, by the station file's names."""
        return self._plant.devices[id].shown

    def sounding(self, sounder: str) -> bool:
        return self._plant.devices[sounder].shown == "on"

    def warning(self, id: str) -> bool:
        """The warning contact of a crossing, or of a barrier that is about to fall."""
        return self._plant.devices[id].shown == "warning"

    def under_maintenance(self, span_control: str) -> bool:
        """The lamp that says that an automatic span is held down from the maintainer's buttons."""
        return self._plant.devices[f"{span_control}/maintenance"].shown == "on"
