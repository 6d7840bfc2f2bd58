"""Overruns and runaways: each protection catches one, and without it there is an accident."""

import pytest

from machines import Shift
from tests.support.plants import library, library_with, work

OVERRUN = "route A I; train T from west; fail T overrun"
LEFT_IN_THE_YARD = """train T from west length 60m; route A II; wait 3m; route F yard shunt
    wait 2m; train T uncouple"""


def said(shift):
    return next(event.text for event in reversed(shift.log) if event.kind == "note")


def test_an_overlap_holds_an_overrun():
    shift = work("wayside", f"{OVERRUN}; wait 3m; expect T is stopped and 2T is occupied")
    assert said(shift) == (
        "T is stopped 97 m past E, inside the overlap that route A-E kept clear for it"
    )


def test_without_the_overlap_the_same_overrun_is_an_accident():
    work("wayside", f"{OVERRUN}; refused 2 reverse")
    station = library_with("wayside", ("  overlap: 50m\n", ""))
    shift = work(station, f"{OVERRUN}; 2 reverse; wait until accident")
    assert (shift.accidents[0].cause, shift.accidents[0].act) == ("brakes", "T slid past E")


def test_an_overrun_that_nothing_protects_is_not_said_to_be_saved():
    shift = work("wayside", "train T from west; fail T overrun 20m; wait 3m")
    assert said(shift).startswith("T is stopped 20 m past A: nothing protected")


def test_an_overrun_that_ends_before_its_safety_point_is_not_put_down_to_luck():
    script = "train T from mainland; fail T overrun 20m; wait 3m"
    assert said(work("falsterbo", script)).endswith("short of point 1, which lay to turn it aside")
    assert said(work("falsterbo", f"1 reverse; {script}")).endswith("clear by luck")


def test_a_driver_who_could_not_stop_waits_for_an_authority_if_his_route_has_gone():
    station = library_with("wayside", ("  release: whole", "  time-release: 5s"))
    shift = work(station, "route B I; wait 20s; train T from east; wait 48s; cancel B; wait 3m")
    assert said(shift) == "T could not stop at B"
    assert shift.field.mover("T").driver.waits_for == "authority to move on: authorise T"
    work(shift, "authorise T; wait until I is occupied")


def test_a_safety_point_turns_an_overrun_from_the_bridge():
    script = "train T from mainland; fail T overrun"
    shift = work("falsterbo", f"{script}; wait 3m; expect T is stopped")
    assert said(shift) == "T was turned aside by point 1, and is held by the buffer stop"
    work(shift, "train T reverse; wait until T is gone")
    assert (
        work("falsterbo", f"1 reverse; {script}; wait until accident").accidents[0].kind == "road"
    )


def test_a_train_overruns_only_a_signal_at_stop_and_not_once_repaired():
    work(
        "falsterbo",
        "route A falsterbo; wait 1m; train T from mainland; fail T; wait until T is gone",
    )
    work("falsterbo", "train T from mainland; fail T; repair T; wait 3m; expect TA is clear")


def test_a_scotch_block_holds_a_runaway():
    shift = work("wayside", f"{LEFT_IN_THE_YARD}; 4 normal; wait 10s; fail T-cars runaway; wait 3m")
    assert said(shift) == "T-cars is held by scotch block 4"


def test_with_the_scotch_block_off_the_rail_it_is_an_accident():
    script = f"{LEFT_IN_THE_YARD}; 1 normal; fail T-cars runaway; wait until accident"
    (accident,) = work("wayside", script).accidents
    assert (accident.kind, accident.cause) == ("derailment", "brakes")


def test_a_trap_turns_a_runaway_from_the_main_line():
    script = "train T from west; route A II; wait 4m; fail T runaway right; wait 3m"
    assert said(work("wayside", script)) == (
        "T was turned aside by point 3, and is held by scotch block 4"
    )


def test_a_runaway_that_reaches_the_line_is_an_accident_unless_it_is_braked():
    script = "train T from west; route A I; wait 4m; fail T runaway left; wait 30s"
    assert work("wayside", f"{script}; wait until accident").accidents[0].kind == "runaway"
    assert said(work("wayside", f"{script}; repair T; wait 1m")) == "T is stopped by its brakes"


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("fail T runaway", "a buffer stop or a vehicle at each end"),
        ("fail T-cars overrun", "it has no engine"),
        ("fail T overrun 20km", "between 1m and 10km"),
        ("fail T stuck", "overrun"),
    ],
)
def test_what_cannot_happen_is_explained(command, reason):
    assert reason in work("wayside", LEFT_IN_THE_YARD).execute(command).reason


@pytest.mark.parametrize("seconds", range(60, 110, 7))
def test_a_slide_goes_on_alike_from_a_checkpoint(seconds):
    shift, twin = work("wayside", f"{OVERRUN}; wait {seconds}s"), Shift(library("wayside"))
    twin.load(shift.save())
    assert twin.execute("wait 3m").events == shift.execute("wait 3m").events
