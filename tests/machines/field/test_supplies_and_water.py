"""Batteries, doubled reds, floods and quays. The library's scenarios show each at work."""

import pytest

from machines import Shift
from machines.proof.verdict import prove
from machines.views.plant import plant_view
from stations import InputError
from tests.support.plants import library, library_with, work

OPEN_THE_BRIDGE = """barrier-a down; barrier-b down; wait 25s; lock unlock; wait 6s; span raise
    wait until span is raised"""


def alarms(shift):
    return shift.execute("state").details["alarms"]


def test_a_battery_warns_and_then_says_that_it_has_run_down():
    shift = work("henriksdal", "fail mains; wait 10h")
    assert "battery is running down" in alarms(shift)
    work(shift, "wait 2h")
    assert [text for text in alarms(shift) if "battery" in text] == ["battery has run down"]


def test_a_battery_is_only_as_full_as_it_has_had_time_to_get():
    shift = work("henriksdal", "fail mains; wait 13h; repair mains; wait 1h; fail mains")
    work(shift, "expect alarm battery; wait 59m; expect battery is on")
    work(shift, "wait 1m; expect battery is off")


def test_a_train_at_a_crossing_whose_battery_is_flat_follows_that_breach():
    shift = work("henriksdal", "fail mains; wait 12h; train X from east; wait until accident")
    assert shift.accidents[0].cause == "flat-battery"


def test_dropped_relays_put_signals_to_stop_and_hold_the_levers():
    station = library_with(
        "falsterbo",
        ("devices:\n", "supplies: {relays: cells}\ndevices:\n  cells: {kind: supply}\n"),
    )
    shift = work(station, "route A falsterbo; wait until A is clear; fail cells; expect A is stop")
    work(shift, "cancel A; wait 2m; refused 1 normal; repair cells; 1 normal")


def test_a_single_red_that_fails_leaves_the_signal_dark():
    work("la-coruna", "fail S1 red; expect S1 is dark; repair S1; expect S1 is stop")


def test_the_desk_is_told_of_a_lost_red_and_of_lost_voltage():
    view = plant_view(work("la-coruna", "fail A red; fail mains"))
    assert (view["one_red"], view["instruments"]["volts"]) == ({"A": True}, 0)


def test_a_tow_in_a_flood_waits_further_out():
    def waits_at(rise):
        script = f"beam auto; river rise {rise}; fail nav; fail nav-tower; vessel V from upstream"
        return work("demopolis", f"{script}; wait 10m").field.vessels["V"].bow

    assert waits_at("5ft") - waits_at("6ft") == pytest.approx(1200 * 0.3048 - 30, abs=0.01)


@pytest.mark.parametrize("lead", range(110, 135, 4))
def test_a_tow_that_passes_the_tower_light_at_the_last_moment_gets_through(lead):
    work(
        "demopolis",
        f"""beam auto; river rise 8ft; vessel V from upstream length 600ft speed 4mph
        wait {lead + 25}s; train X from north; wait until V is gone and X is gone""",
    )


@pytest.mark.parametrize(
    "change",
    [
        ("1200ft", "3000ft"),
        ("light, repeats: nav}\n  siren", "light, shows: {green: otherwise}}\n  siren"),
    ],
)
def test_a_flood_that_the_station_cannot_bear_is_not_proved(change):
    assert prove(library_with("demopolis", change)).word != "proved"


def test_automatic_working_ties_up_a_long_ship():
    ships = "vessel V from north length 100m; vessel W from south length 100m"
    shift = work("falsterbo", f"auto on; {ships}; wait until V is gone and W is gone")
    assert "W casts off" in [event.text for event in shift.log]


@pytest.mark.parametrize(
    ("name", "script"),
    [
        ("henriksdal", "fail mains; wait 11h"),
        ("demopolis", "beam auto; river rise 2m; vessel V from upstream; train X from north"),
        ("falsterbo", f"vessel V from north; S1 tie-up; {OPEN_THE_BRIDGE}"),
    ],
)
def test_each_goes_on_alike_from_a_checkpoint(name, script):
    shift, twin = work(name, script), Shift(library(name))
    twin.load(shift.save())
    assert twin.execute("wait 2h").events == shift.execute("wait 2h").events != []


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("henriksdal", ("charged-by: mains", "charged-by: battery"), "not charged by a battery"),
        ("henriksdal", ("charged-by: mains, ", ""), "nothing charges it"),
        ("henriksdal", ("warning: 2h", "warning: 20h"), "no longer than"),
        ("demopolis", ("from: upstream, stop", "from: upriver, stop"), "no side 'upriver'"),
        ("demopolis", ("1200ft", "10ft"), "nearer than usual"),
        ("demopolis", ("stage: 6ft, ", ""), "stage"),
    ],
)
def test_a_mistake_is_named(name, change, cause):
    with pytest.raises(InputError, match=cause):
        library_with(name, change)
