"""An accident's cause is a breach that was noted on what was in it, or else the interlocking."""

from random import Random

import pytest

from machines import Shift
from machines.field.assumptions import ASSUMPTIONS, assumptions_of
from machines.logic.guards import ALWAYS
from tests.support.guards import replace_guard
from tests.support.plants import drawn, library, library_with, work
from tests.support.reckless import Reckless

LEFT_ON_THE_BRIDGE = """route A falsterbo; train T1 from mainland; wait 54s; train T1 hold
    wait until T1 is stopped; train T1 uncouple; train T1 go; wait until T1 is gone
    route A falsterbo; train T2 from mainland"""
RELEASED = """route A falsterbo; train T from mainland length 12m speed 10km/h
    wait until TA is occupied; train T hold; release A-falsterbo; wait 2m
    barrier-a up; train T go"""
FLOOD = "train X from north; wait 215s; vessel V from downstream speed 4mph"
TOO_TALL = "train X from north; wait 4m; vessel V from upstream height 50ft"
BREACHES = [
    ("authority", "falsterbo", "1 reverse; 2 reverse; train T from mainland; authorise A"),
    ("authority", "falsterbo", "1 reverse; 2 reverse; wait 5s; authorise A; "
     "train T from mainland; wait 46s; cancel A"),
    ("emergency-release", "falsterbo", RELEASED),
    ("vehicles-left", "falsterbo", LEFT_ON_THE_BRIDGE),
    ("hand-lowering", "demopolis", "vessel V from upstream; wait 130s; mw-lower press"),
    ("water-level", "demopolis", f"river rise 5m; beam adjust; {FLOOD}"),
    ("water-level", "falsterbo", "vessel V from north height 1.5m; wait 72s; canal rise 0.8m"),
    ("vessel-limits", "demopolis", TOO_TALL),
    ("two-faults", "henriksdal", "fail road; fail bell; train X from east"),
    ("false-detection", "henriksdal", "fail S2 clear; train X from east"),
    ("false-detection", "henriksdal", "occupy S1; occupy S3; train X from east; wait 10s; "
     "vacate S1; vacate S3"),
]  # fmt: skip
YARD = """
    drawing: |
      west ---|-W-A>--X--|-Y-B>--Z--|--(I)----]
    lengths: {W: 300m, Y: 300m, I: 300m}
"""


def cause(shift, script):
    shift = work(shift, f"{script}; wait until accident within 20m")
    assert shift.execute("state").details["causes"] == [each.cause for each in shift.accidents]
    return shift.accidents[0].cause


def blind(station, route):
    """A shift in which that route takes no notice of what is in its way."""

    def tamper(plant):
        for guard in ("track_clear:0", "unopposed"):
            replace_guard(plant.devices[route], guard, ALWAYS)

    return Shift(station, tamper=tamper)


@pytest.mark.parametrize(("assumption", "name", "script"), BREACHES)
def test_an_accident_names_the_assumption_that_was_broken(assumption, name, script):
    assert cause(name, script) == assumption
    assert assumption in assumptions_of(library(name))


def test_a_flicker_is_a_breach_only_if_something_is_worked_in_it():
    station = drawn("""
        drawing: |
                         /-|-(II)--]
          west ---|-P--1+---|-(I)---]
        lengths: {I: 40m}
        """)
    shift = work(station, "train T from west; wait until T is stopped; fail P flicker; wait 5s")
    assert not list(shift.field.mover("T").breaches)
    assert cause(shift, "fail P flicker; 1 reverse") == "false-detection"


def test_a_point_with_no_circuit_or_signal_is_the_signallers_care():
    station = drawn("""
        drawing: |
                       /-|-(II)--]
          west ------1+---|-(I)---]
        lengths: {I: 40m}
        """)
    assert cause(station, "train T from west; wait 2m; 1 reverse") == "unlocked-points"
    assert "unlocked-points" in assumptions_of(station)


def test_such_a_point_thrown_far_ahead_of_a_train_explains_no_later_accident():
    station = drawn("""
        drawing: |
                                    /-|-(II)--]
          west -------------------1+---|--road#--]
        track: {scale: 50m}
        devices: {road: {barriers: gates}, gates: {kind: barrier}}
        """)
    script = "1 reverse; wait 10s; train T from west; wait 2s; 1 normal; wait until accident"
    assert cause(station, script) == "interlocking"


@pytest.mark.parametrize(
    "meanwhile",
    ["fail W clear", "fail X flicker", "occupy X; vacate X", "authorise A", "fail A; fail X"],
)
def test_a_breach_elsewhere_excuses_nothing(meanwhile):
    script = f"""route A B; route B I; train T from west; wait 4m; route A B; train U from west
        wait 4m; {meanwhile}; route B I"""
    assert cause(blind(drawn(YARD), "B-I"), script) == "interlocking"


def test_a_breach_lapses_once_the_train_has_passed_a_clear_signal():
    script = """train T from west; authorise A; route B I; wait 6m; route A B; route B I
        train U from west"""
    assert cause(blind(drawn(YARD), "B-I"), script) == "interlocking"


def test_a_breach_lapses_once_the_train_stands_where_it_is_shown():
    script = """route A B; train T from west; wait 3m; authorise B; wait 6m; route A B; route B I
        train U from west"""
    assert cause(blind(drawn(YARD), "B-I"), script) == "interlocking"


@pytest.mark.parametrize(
    ("assumption", "before", "after"),
    [
        ("authority", "authorise A", "wait 1m"),
        ("emergency-release", "route A P", "release A-P; train T hold; wait 3m; gates up"),
    ],
)
def test_a_breach_outlasts_a_stop_from_which_the_driver_can_go_on(assumption, before, after):
    station = drawn("""
        drawing: |
          west --AT--A>--T1--|--T2--|-road#-R-|--(P)--]
        track: {scale: 40m}
        devices: {road: {barriers: gates}, gates: {kind: barrier}}
    """)
    script = f"""{before}; train T from west length 30m speed 15km/h; wait until T1 is occupied
        wait 20s; train T hold; {after}; expect T is stopped; train T go"""
    assert cause(station, script) == assumption


def test_one_fault_that_takes_every_warning_is_the_stations():
    station = library_with("henriksdal", ("warning, supply: battery", "warning"))
    assert cause(station, "fail mains; fail buzzer; train X from east") == "interlocking"


def test_a_vessel_of_the_timetable_is_within_the_limits():
    river = library_with("demopolis", ("slowest: 4mph", "slowest: 5mph")).devices["river"]
    assert river.slowest == pytest.approx(1.788, abs=0.001)


def test_only_what_can_be_broken_is_assumed():
    assert set(assumptions_of(library("la-coruna"))) < set(ASSUMPTIONS) - {"vessel-limits"}
    assert "taller than 9.1 m" in assumptions_of(library("demopolis"))["vessel-limits"]


@pytest.mark.parametrize("name", ["wayside", "falsterbo", "demopolis", "henriksdal", "santiago"])
def test_with_no_rule_book_every_accident_follows_a_listed_breach(name):
    runs = (Reckless(Shift(library(name)), Random(seed)).run(250) for seed in range(5))
    causes = {accidents[0].cause for accidents in runs if accidents}
    assert causes and causes <= set(assumptions_of(library(name)))


@pytest.mark.parametrize("earlier", ["authorise T", "fail 1T flicker", "fail I flicker; 4 reverse"])
def test_an_earlier_breach_does_not_excuse_a_route_that_is_wrong(earlier):
    station = library_with(
        "wayside", ("panel:", "routes: {C-west: {points: {1: reverse}}}\npanel:")
    )
    script = f"route B I; train T from east length 200m; wait 3m; {earlier}; wait 10s"
    assert cause(station, f"{script}; route C west; wait until accident") == "interlocking"
