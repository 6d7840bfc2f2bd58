"""Drivers who look ahead: after a stand, with no signal, and toward each other."""

from random import Random

import pytest

from machines import Shift
from machines.logic.guards import ALWAYS
from machines.views.hints import hint
from tests.support.chance import Chance
from tests.support.guards import replace_guard
from tests.support.plants import drawn, library, library_with, work

TRAILING = """
    drawing: |
      west --AT--A>--1+--|--T2--B>--BT-- east
                       \\
                        \\--|--YT-- yard
    track: {circuits: all}
    lengths: {YT: 400m}
"""
FACING = """
    drawing: |
                        /-|-(II)--]
      west ---W--|-P--1+--|-(I)---]
    lengths: {W: 600m, P: 40m, I: 200m, II: 200m}
"""
DIAMOND = """
    drawing: |
      north ------\\
                   \\
      west ---------+--------- east
                     \\
                      \\------ south
"""


def waits_for(shift, train):
    return shift.field.mover(train).driver.waits_for


def test_a_driver_who_has_stood_looks_ahead_when_he_starts():
    station = drawn("""
        drawing: |
          west ---|-W-A>--X--|--(I)----]
        lengths: {W: 300m, X: 300m, I: 300m}
        """)

    def tamper(plant):
        for guard in ("track_clear:0", "unopposed"):
            replace_guard(plant.devices["A-I"], guard, ALWAYS)

    shift = work(
        Shift(station, tamper=tamper),
        """route A I; train T from west; wait 3m; route A I; train U from west
        wait until X is occupied; train U hold; wait 1m; train U go; wait 3m""",
    )
    assert waits_for(shift, "U") == "T ahead"


def test_a_driver_stops_clear_of_an_unsignalled_point_that_lies_against_him():
    shift = work(drawn(TRAILING), "train T from yard; wait 2m; expect T is stopped")
    assert waits_for(shift, "T") == "point 1"
    assert hint(shift)["command"].endswith("1 reverse")
    work(shift, "1 reverse; wait until T is gone")


def test_automatic_working_throws_such_a_point_for_him():
    work(drawn(TRAILING), "auto on; train T from yard; wait until T is gone")


@pytest.mark.parametrize("after", range(30, 52))
def test_an_unsignalled_point_can_never_be_thrown_too_late(after):
    shift = work(drawn(FACING), f"train T from west; wait {after}s")
    track = "II" if shift.execute("1 reverse").ok else "I"
    work(shift, f"wait 3m; expect {track} is occupied and P is clear")


@pytest.mark.parametrize("after", ["0s", "1s", "2s", "3s", "4s", "6s"])
@pytest.mark.parametrize("lines", [("west", "north"), ("north", "west"), ("south", "west")])
def test_two_drivers_take_an_unsignalled_diamond_in_turn(lines, after):
    work(
        drawn(DIAMOND),
        f"""train T from {lines[0]}; wait {after}; train U from {lines[1]}
        wait until T is gone and U is gone""",
    )


def test_a_driver_who_creeps_over_undetected_track_makes_sure_of_the_warning():
    station = drawn("""
        drawing: |
          west --|--W--|------|-X-road#--|--E--|-- east
        lengths: {W: 600m, X: 40m, E: 600m}
        devices:
          road: {automatic: yes, approaches: [W, E], minimum-warning: 20s, recede-limit: 30s}
        """)
    shift = work(station, "train T from west length 10m speed 4km/h; wait 40m; expect T is gone")
    assert [event.new for event in shift.log if event.id == "road"].count("warning") > 1


class Driving(Chance):
    def step(self):
        moves = (self.traffic, self.drive, self.wait, self.set_route, self.operate)
        self.random.choices(moves, (2, 9, 8, 1, 1))[0]()


@pytest.mark.parametrize("station", [library("demopolis"), *map(drawn, (TRAILING, DIAMOND))])
def test_drivers_on_sight_never_collide(station):
    for seed in range(6):
        assert Driving(Shift(station), Random(seed)).run(200) == []


def test_a_driver_whom_a_crossing_takes_for_a_departing_train_waits_for_its_warning():
    shift = work("henriksdal", "plunger press; train A from henriksdal length 5m; wait 31s")
    work(shift, "train B from east; wait 8s; train A reverse; wait until crossing is receding")
    work(shift, "wait until B is gone")
    assert not shift.accidents


def test_a_driver_heeds_a_white_that_goes_out_for_an_instant():
    station = library_with("henriksdal", ("recede-limit: 3m", "recede-limit: 0.5s"))
    shift = work(station, "plunger press; train A from henriksdal length 5m")
    work(shift, "train B from henriksdal length 80m; wait 72s; train B go; wait until B is gone")
    assert not shift.accidents
