"""The figures that the automatic plants must give, and how they come through faults."""

import re
from itertools import product

import pytest

from stations import load_station
from stations.reading.station import parse_station
from tests.support.plants import BARRIER_CROSSING, library, work

FOOT = 0.3048


def warnings_given(shift):
    found = (re.search(r"after ([\d.]+) s of warning", event.text) for event in shift.log)
    return [float(match[1]) for match in found if match]


def altered(name, old, new):
    source = library(name).source
    assert old in source
    return parse_station(source.replace(old, new))


def feet_to_go_when_seated(station, line):
    shift = work(station, f"train T1 from {line}; wait until span is seated")
    train = shift.field.railway.trains["T1"]
    seated_at = train.head
    work(shift, "wait until 5T is occupied")
    return (train.head - seated_at) / FOOT


@pytest.mark.parametrize("line", ["north", "south"])
def test_the_train_is_about_1000_ft_out_when_the_span_seats(line):
    assert feet_to_go_when_seated(library("demopolis"), line) == pytest.approx(1000, abs=30)


def test_that_distance_follows_from_the_descent_time():
    # 15 s less at 15 mph leaves 330 ft more.
    quicker = altered("demopolis", "time: 75s", "time: 60s")
    assert feet_to_go_when_seated(quicker, "north") == pytest.approx(1320, abs=5)


@pytest.mark.parametrize("press_at", [None, 0, 10, 16, 17, 20, 30, 36, 45])
@pytest.mark.parametrize("size", ["", "length 12m", "speed 200km/h", "length 400m speed 30km/h"])
def test_thirty_seconds_whenever_the_plunger_is_pressed(press_at, size):
    press = "" if press_at is None else f"wait {press_at}s; plunger press;"
    shift = work("henriksdal", f"train T1 from henriksdal {size}; {press} wait until T1 is gone")
    (warning,) = warnings_given(shift)
    assert warning >= 30


@pytest.mark.parametrize("line", ["east", "henriksdal"])
@pytest.mark.parametrize("after", range(5, 100, 10))
def test_thirty_seconds_for_a_driver_who_stops_or_turns(line, after):
    start = f"train T1 from {line} length 12m speed 40km/h; wait {after}s;"
    held = work("henriksdal", f"{start} train T1 hold; wait 4m; train T1 go; wait until T1 is gone")
    turned = work("henriksdal", f"{start} train T1 reverse; wait until T1 is gone")
    assert warnings_given(held)
    assert min(warnings_given(held) + warnings_given(turned)) >= 30
    for shift in (held, turned):
        work(shift, "wait until crossing is open within 5s; expect no alarm")


def test_a_cancelled_plunger_still_leaves_thirty_seconds():
    script = "plunger press; plunger cancel; wait 28s; train T1 from henriksdal"
    assert min(warnings_given(work("henriksdal", f"{script}; wait until T1 is gone"))) >= 30


def test_too_short_a_warning_is_an_accident():
    short = altered("henriksdal", "S2: 560m", "S2: 400m")
    (accident,) = work(short, "train T1 from east; wait until accident").accidents
    assert "short of 30 s" in accident.text
    assert not accident.act


def test_the_loss_of_every_warning_is_named_as_the_cause():
    script = "fail road; fail bell; train T1 from east; wait until accident"
    assert "loss of every warning" in work("henriksdal", script).accidents[0].act


@pytest.mark.parametrize(("at", "lasting"), list(product(range(0, 70, 6), ("1s", "20s", "6m"))))
def test_henriksdal_comes_through_a_power_cut_at_any_stage(at, lasting):
    work(
        "henriksdal",
        f"""train T1 from east; wait {at}s; fail mains; expect bell is on; wait {lasting}
        repair mains; wait until T1 is gone; wait until crossing is open within 5s
        expect road is white-flashing; expect no alarm""",
    )


@pytest.mark.parametrize("supply", ["mains", "battery"])
@pytest.mark.parametrize("at", [2, 30, 200, 380, 430, 450, 500, 552, 580, 700])
@pytest.mark.parametrize("lasting", ["3s", "20m"])
def test_demopolis_comes_through_a_power_cut_at_any_stage(supply, at, lasting):
    shift = work("demopolis", f"train T1 from north; wait {at}s; fail {supply}; wait {lasting}")
    work(shift, f"expect alarm {supply}; repair {supply}; wait 30m")
    if shift.state()["T1"] != "gone":
        work(shift, "call-n press; wait until T1 is gone within 1h")
    work(shift, "wait until span is raised and nav is green within 40m; expect no alarm")


@pytest.mark.parametrize("section", ["NA", "5T", "SA"])
@pytest.mark.parametrize("at", [20, 200, 400, 460, 500, 560, 850])
def test_demopolis_comes_through_a_flicker_at_any_stage(section, at):
    work(
        "demopolis",
        f"""train T1 from north; wait {at}s; fail {section} flicker; wait until T1 is gone
        wait until span is raised and nav is green within 40m; expect no alarm""",
    )


def test_a_brief_forced_passage_raises_the_span_unless_a_train_is_coming():
    passage = "wait until HN is clear; occupy 5T; vacate 5T; wait 6s; expect span is "
    work("demopolis", f"call-n press; {passage} raising")
    work("demopolis", f"train T1 from north; {passage} seated; wait until T1 is gone")


def test_a_span_that_may_not_rise_for_a_boat_stops_above_it():
    work(
        "demopolis",
        """call-n press; wait until span is lowering; wait 10s; fail 5T; occupy beam
        wait 5m; expect span is halted
        repair 5T; wait until span is raising within 6s; vacate beam; wait until HN is clear""",
    )


def test_a_failed_circuit_does_not_bring_the_span_down_on_a_tow():
    work(
        "demopolis",
        """train T1 from north; wait 150s; vessel V1 from upstream speed 3mph; fail 5T
        wait until beam is broken; wait until V1 is gone""",
    )


@pytest.mark.parametrize(("near", "far"), [("S1", "S2"), ("S2", "S1")])
def test_a_train_that_enters_just_as_another_has_receded_is_warned_for(near, far):
    work(
        "henriksdal",
        f"""occupy {near}; occupy S3; vacate {near}; occupy {far}; vacate S3; wait 10s
        expect crossing is receding; vacate {far}; expect crossing is open
        occupy {far}; expect crossing is warning""",
    )


def test_a_light_engine_is_served_like_a_train():
    work("demopolis", "train E from south length 15m; wait until E is gone; expect span is raised")


def test_calls_from_both_ends_are_served_in_turn():
    work(
        "demopolis",
        """train T1 from north; wait 1m; occupy SA; wait 20s; vacate SA
        wait until HN is clear; expect HS is stop
        wait until HS is clear; expect HN is stop and span is seated
        wait until span is raised within 20m""",
    )


@pytest.fixture(scope="module")
def barriers():
    return load_station(BARRIER_CROSSING)


def test_the_signal_waits_for_the_barriers(barriers):
    work(
        barriers,
        """train T1 from up-in; wait until x is warning; wait until gate-n is lowering
        expect U is stop; wait until U is clear; expect gate-n is down and gate-s is down
        wait until T1 is gone; wait until x is open and gate-n is up within 20s""",
    )


def test_the_barriers_stay_down_for_a_train_on_the_other_line(barriers):
    shift = work(barriers, "train T1 from up-in; wait 40s; train T2 from down-in; wait 5m")
    assert [event.new for event in shift.log if event.id == "gate-n"].count("raising") == 1
    work(shift, "expect T1 is gone and T2 is gone and x is open")


def test_a_stuck_barrier_keeps_the_train_at_the_signal(barriers):
    work(
        barriers,
        """fail gate-s; train T1 from down-in; wait until T1 is stopped; expect D is stop
        expect alarm gate-s; repair gate-s; wait until T1 is gone; wait until x is open""",
    )
