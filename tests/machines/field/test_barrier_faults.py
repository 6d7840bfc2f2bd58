"""Barriers that stick or lose their power, at crossings that are proved."""

import pytest

from machines.proof.design_rules import design_checks
from tests.support.plants import drawn, library_with, work

AUTOMATIC = """
    drawing: |
      west ---|------S1---------|-road#-R-|---------S2------|--- east
    track: {scale: 25m}
    devices:
      road: {automatic: yes, approaches: [S1, S2], barriers: boom, lights: lamps}
      boom: {kind: barrier, warning: 3s, time: 4s, supply: [m1, m2]}
      m1, m2: {kind: supply}
      lamps: {kind: light, shows: {red: road is warning}}
"""


@pytest.mark.parametrize("lights", [", lights: lamps", ""])
def test_a_stuck_barrier_is_no_accident_though_it_is_mended_at_the_last_moment(lights):
    station = drawn(AUTOMATIC.replace(", lights: lamps", lights))
    shift = work(station, "fail boom; train T from west; wait until R is occupied; car road")
    work(shift, "repair boom; wait until T is gone")


def test_gates_that_stick_on_their_way_down_go_on_warning_the_road():
    station = library_with(
        "wayside",
        ("cars-an-hour: 40", "minimum-warning: 20s"),
        ("warning: 8s, time: 10s", "warning: 18s, time: 3s"),
    )
    shift = work(station, "train T from east; wait 3m; fail gates; route B I; wait 30s")
    work(shift, "repair gates; wait until I is occupied")


def test_the_loss_of_both_supplies_of_a_barrier_is_two_faults():
    shift = work(drawn(AUTOMATIC), "fail m1; fail m2; train T from west; wait until accident")
    assert shift.accidents[0].cause == "two-faults"


def test_a_battery_that_is_flat_in_seconds_is_no_second_supply():
    station = library_with("henriksdal", ("lasts: 12h, warning: 2h", "lasts: 12s, warning: 2s"))
    (check,) = (each for each in design_checks(station) if not each.met)
    assert check.safety and check.faults == ("mains",)
    assert check.fix == "Give battery a 'lasts' of more than 5m."
