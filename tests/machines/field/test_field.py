"""Trains move as physics has it, and the field sees accidents without the interlocking's help."""

import copy

import pytest

from machines import Shift
from machines.logic.guards import ALWAYS
from tests.support.guards import replace_guard
from tests.support.plants import drawn, library, work

PLAIN = """
    drawing: |
      west ------|--W--A>---T1---|---T2---B>---T3---|---- east
    lengths: {west: 400m, W: 600m, T1: 100m, T2: 500m, T3: 100m}
    track: {speed: 72km/h}
"""
JUNCTION = """
    drawing: |
                         /-|-(II)--]
      west ---|-W-A>-P-1+---|-(I)---]
    lengths: {W: 300m}
"""
YARD = """
    drawing: |
      west ---|-W-A>--X--<B--(I)----]
    lengths: {W: 300m, I: 300m}
"""


def without(station, *guards):
    def tamper(plant):
        for id, name in guards:
            replace_guard(plant.devices[id], name, ALWAYS)

    return Shift(station, tamper=tamper)


def test_a_train_at_line_speed_reaches_each_joint_on_time():
    shift = work(drawn(PLAIN), "A clear; B clear; train T from west length 100m; wait 3m")
    changes = {(e.id, e.new): e.time / 1000 for e in shift.log}
    assert changes["W", "occupied"] == pytest.approx(20, abs=0.01)
    assert changes["T1", "occupied"] == pytest.approx(50, abs=0.01)
    assert changes["T1", "clear"] == pytest.approx(60, abs=0.01)


def test_a_train_stops_just_short_of_a_signal_and_starts_when_it_clears():
    shift = work(drawn(PLAIN), "train T from west; wait until T is stopped; expect T1 is clear")
    assert shift.field.railway.trains["T"].head == pytest.approx(997, abs=0.1)
    # 711 m at 20 m/s, and then 28.6 s of braking at 0.7 m/s each second.
    assert shift.now / 1000 == pytest.approx(64.1, abs=0.1)
    work(shift, "A clear; expect T is running; wait until T1 is occupied within 4s")


def test_a_signal_put_back_too_late_is_overrun_but_its_route_holds():
    shift = work(drawn(PLAIN), "A clear; train T from west; wait 48s; A stop; wait 5s")
    assert any("could not stop at A" in event.text for event in shift.log)
    work(shift, "expect A-B is occupied; wait until T is stopped")


def test_a_following_train_is_held_by_the_neighbour():
    work(
        drawn(PLAIN),
        """train T from west; train U from west; wait 5m; expect U is stopped
        A clear; wait until U is running; wait until U is stopped; expect T1 is clear""",
    )


def test_a_train_is_held_while_a_route_leads_out_against_it():
    station = drawn("""
        drawing: |
          west ---W---<C---X--A>--Y--<B--(I)----]
        """)
    shift = work(station, "route B C; train T from west; wait 5m; expect W is clear and X is clear")
    work(shift, "cancel B; wait until X is occupied")


def test_a_train_signalled_into_another_is_a_collision():
    shift = without(drawn(YARD), ("A-I", "track_clear:0"), ("A-I", "unopposed"))
    work(shift, "route A I; train T from west; wait until T is stopped; wait 1m; route A I")
    work(shift, "train U from west; wait until accident")
    assert (shift.accidents[0].kind, shift.accidents[0].ids[:2]) == ("collision", ("U", "T"))
    work(
        shift,
        "expect accident; refused train U go; train U remove; train T remove; expect I is clear",
    )


def test_a_point_moved_under_a_train_is_a_derailment():
    shift = without(drawn(JUNCTION), ("1", "unlocked:reverse"))
    work(shift, "route A I; train T from west; wait until I is occupied")
    work(shift, "1 reverse; expect accident")
    assert shift.accidents[0].text == "point 1 moved under T"


def test_a_span_lowered_on_a_ship_is_an_accident():
    shift = without(library("falsterbo"), ("span", "ships_stopped"))
    work(
        shift,
        """barrier-a down; barrier-b down; wait 20s; lock unlock; wait 5s; span raise; wait 60s
        S1 free; vessel V from north height 30m; wait 70s; span lower
        wait until accident within 1m""",
    )
    assert shift.accidents[0].text == "span came down on V"


def test_no_authority_is_locked_to_a_route_that_is_being_released():
    shift = work(
        "falsterbo",
        "route A falsterbo; wait 30s; fail A; release A-falsterbo; authorise A",
    )
    assert "No route is locked" in shift.log[-1].text


def test_uncoupling_and_coupling_keep_the_length_and_the_occupation():
    shift = work(
        drawn(YARD),
        """route A I; train T from west length 100m; wait until I is occupied
        refused train T uncouple; wait until T is stopped; train T uncouple
        expect T-cars is stopped; refused train T-cars go; train T couple
        expect T-cars is gone and I is occupied""",
    )
    assert shift.field.railway.trains["T"].length == pytest.approx(100)
    work(shift, "train T reverse; route B west; wait until T is gone; expect I is clear")


def test_cars_wait_at_red_and_their_delay_is_counted():
    shift = work("henriksdal", "plunger press; car; car; plunger cancel; wait 2m")
    assert shift.field.road.crossings["crossing"].delay == 60_000 + 62_000


def test_a_copy_of_a_running_shift_goes_on_alike():
    shift = work("demopolis", "traffic on; wait 7m")
    twin = copy.deepcopy(shift)
    assert twin.execute("wait 1h").events == shift.execute("wait 1h").events != []
