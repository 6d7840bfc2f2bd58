"""A train that is put down, or starts with no signal, causes no accident on a proved station."""

import pytest

from machines import Shift
from tests.support.plants import drawn, work

BRIDGE = """
    drawing: |
      west --AT--A>--TA--|-==span==-|--TB--<B--(P)--]
    track: {scale: 4m}
    devices: {span: {lock: bolt}, bolt: {kind: span-lock}}
"""
TWO_TRACKS = """
    drawing: |
      west --AT--A>--T--|--<C--(I)--|--(J)--]
    track: {circuits: all}
    lengths: {I: 300m, J: 200m}
    devices: {A: {to: [I]}}
"""
GATES_IN_THE_PLATFORM = """
    drawing: |
      west --AT--A>--|--------road#-----(P)------]
    track: {circuits: all}
    devices: {road: {barriers: gates}, gates: {kind: barrier}}
"""
BRIDGE_WITH_NO_ROUTE = """
    drawing: |
      [--(TA)--|-==span==-|--(TB)--B>--(P)--]
    track: {circuits: all}
    devices: {span: {lock: bolt}, bolt: {kind: span-lock}}
"""
GATES_WITH_NO_ROUTE = """
    drawing: |
      [--(TA)--|--M-------|road#-R-|--(TB)--B>--(P)--]
    devices: {road: {barriers: gates}, gates: {kind: barrier}, R: {detected: %s}}
"""
PUT_DOWN = "train T from TA facing B length 20m"


def test_no_train_is_put_down_too_near_one_that_is_coming():
    work("henriksdal", "train A from east; wait 36s; refused train B from S1 length 20m; wait 5m")


def test_a_driver_sees_a_train_that_is_put_down_ahead_of_him():
    shift = work("henriksdal", "train A from east; wait 25s; train B from S1; train B hold")
    work(shift, "wait 5m; expect A is stopped")
    assert shift.field.mover("A").driver.waits_for == "B ahead"


def test_no_train_is_put_down_over_a_span_that_is_not_locked():
    work(drawn(BRIDGE), "bolt unlock; refused train T from TA length 40m")


def test_a_train_put_down_on_a_span_with_no_circuit_is_a_breach():
    shift = work(drawn(BRIDGE), "train T from TA length 40m; bolt unlock; expect accident")
    assert shift.accidents[0].cause == "vehicles-left"


def test_a_signalled_driver_sees_one_who_has_left_his_own_track_with_no_signal():
    shift = Shift(drawn(TWO_TRACKS))
    work(shift, "route A I; train X from west length 15m speed 15km/h; wait until I is occupied")
    work(shift, "wait 30s; train B from J length 180m; wait 5m")
    assert {shift.field.mover(id).driver.waits_for for id in "XB"} == {"B ahead", "X ahead"}


def test_a_driver_with_no_signal_waits_for_the_gates():
    shift = work(drawn(GATES_IN_THE_PLATFORM), "train T from P length 20m; wait 2s")
    work(shift, "train T reverse; wait 2m")
    assert shift.field.mover("T").driver.waits_for == "gates to come down"
    work(shift, "gates down; wait until T is running")


@pytest.mark.parametrize(
    ("text", "move"),
    [(BRIDGE_WITH_NO_ROUTE, "bolt unlock"), (GATES_WITH_NO_ROUTE % "no", "gates down")],
)
def test_a_driver_with_no_signal_keeps_off_what_could_be_worked_in_his_face(text, move):
    shift = work(drawn(text), f"{PUT_DOWN}; {move}; wait 3m")
    assert shift.field.mover("T").driver.waits_for == "authority to move on: authorise T"


def test_a_driver_with_no_signal_stops_if_the_gates_rise_in_front_of_him():
    script = f"gates down; wait 30s; {PUT_DOWN}; wait 16s; gates up; wait 3m"
    shift = work(drawn(GATES_WITH_NO_ROUTE % "yes"), script)
    assert shift.field.mover("T").driver.waits_for == "gates to come down"
