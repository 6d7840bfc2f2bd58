"""An interlocking can be worked through its boundary alone, with no simulated field."""

import pytest

from machines.logic.clock import Clock
from machines.routes.assembly import assemble
from machines.routes.boundary import Boundary, Drive
from machines.routes.enquiry import Enquiry
from machines.routes.manager import RouteManager
from stations import load_station


@pytest.fixture
def plant():
    plant = assemble(load_station("wayside"), Clock())
    plant.start()
    return plant


def test_a_signal_waits_for_the_detection_of_its_points(plant):
    boundary = Boundary(plant)
    RouteManager(plant).set_route("A", "II").carry_out()
    assert "1" in boundary.take_changes().ids
    assert boundary.take_changes() is None
    assert boundary.drive("1") == Drive(1)
    boundary.report_position("1", None)
    assert boundary.aspect("A") == "stop"
    for motor in boundary.motors():
        if direction := boundary.drive(motor.id).direction:
            boundary.report_position(motor.id, motor.ends[direction > 0])
    assert boundary.aspect("A") == "clear"
    boundary.report_circuit("1T", "shunted")
    assert boundary.aspect("A") == "stop"


def test_an_enquiry_tells_of_a_route_and_changes_nothing(plant):
    enquiry, route = Enquiry(plant), plant.station.routes["A-F"]
    assert enquiry.is_free(route)
    RouteManager(plant).set_route("A", "II").carry_out()
    plant.take_changes()
    assert enquiry.routes_set_at("A") == [route]
    assert not enquiry.is_free(route)
    assert not enquiry.is_locked(route)
    assert not enquiry.cleared_for_shunting("A")
    assert not plant.take_changes()
