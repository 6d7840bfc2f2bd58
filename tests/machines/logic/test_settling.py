"""A machine at rest sleeps until something that it awaits. It must never oversleep."""

from random import Random

import pytest

from machines import Shift
from machines.logic.guards import ALWAYS, All
from machines.routes.interlocking import Interlocking
from stations.catalogue import library_paths
from tests.support.busy import Busy
from tests.support.plants import drawn, library, work


def asleep(plant):
    """Found from the tables alone, since `enabled` would put right what the machine watches."""
    return [
        (device, row.trigger)
        for device in plant.ordered
        for row in device.table.automatic[device.state]
        if device.guard_of(row).holds()
    ]


@pytest.mark.parametrize("name", library_paths())
def test_no_transition_is_left_enabled_even_after_going_back(name, monkeypatch):
    settle, checked = Interlocking.settle, []

    def settle_and_check(plant):
        settle(plant)
        checked.append(plant.clock.now)
        assert not asleep(plant)

    monkeypatch.setattr(Interlocking, "settle", settle_and_check)
    chance = Busy(Shift(library(name)), Random(1))
    chance.run(60)
    earlier = chance.shift.save()
    chance.run(60)
    chance.shift.load(earlier)
    chance.run(60)
    assert len(checked) > 20


def test_a_machine_is_not_woken_by_what_it_awaited_in_an_earlier_state(monkeypatch):
    shift = work(drawn(LINE), "A clear; A stop; wait 10m")
    signal, woken = shift.plant.devices["A"], []
    assert any(signal in each for each in shift.plant.devices["T"].watchers.values())
    monkeypatch.setattr(signal, "enabled", lambda: woken.append(signal))
    work(shift, "occupy T")
    assert not woken


def test_a_signal_that_was_caught_in_a_loop_still_falls_to_stop():
    def chatter(plant):
        signal = plant.devices["A"]
        signal.guards.update({("shows", "clear"): ALWAYS, ("shows", "caution"): ALWAYS})

    shift = work(Shift(library("falsterbo"), tamper=chatter), "route A falsterbo; wait 2m")
    assert "interlocking/watchdog" in shift.plant.alarms.active
    assert shift.state()["A"] == "stop"


LINE = "drawing: |\n  west -W-A>-T--|--(I)-]\n"
BELL = "bell: {kind: alarm, when: A is clear, says: A is off}"


@pytest.mark.parametrize(
    ("text", "script"),
    [
        (
            LINE
            + f"devices: {{A: {{automatic: always}}, {BELL}}}\nrules: {{A clear: bell is off}}",
            "",
        ),
        (LINE + f"devices: {{{BELL}}}\nrules: {{A clear: bell is off}}", "A auto"),
        (LINE + "devices: {A: {automatic: A is stop, time-release: 0s}}", ""),
        (
            LINE.replace("T-", "T-road#") + "working: {setting-limit: 0s}\n"
            "devices: {A: {automatic: always}, road: {barriers: gate}, gate: {kind: barrier}}",
            "",
        ),
    ],
)
def test_a_loop_through_a_timer_of_no_length_does_not_stop_the_clock(text, script):
    shift = work(drawn(text), f"{script}; wait 1m; expect A is stop")
    assert "interlocking/watchdog" in shift.plant.alarms.active


def test_commands_repeated_in_one_instant_are_no_loop():
    station = drawn(LINE + "working: {loss-of-shunt: 0s}")
    work(station, "occupy T; vacate T;" * 200 + "A clear; expect A is clear; expect no alarm")


def test_a_command_evaluates_its_guard_once_and_again_whenever_a_machine_has_moved(monkeypatch):
    shift = work("wayside", "wait 1s")
    point, asked, holds = shift.plant.devices["1"], [], All.holds
    monkeypatch.setattr(All, "holds", lambda guard: asked.append(guard) or holds(guard))
    work(shift, "1 reverse; wait 5s")
    assert sum(guard is point.free("reverse") for guard in asked) == 1
    assert point.obstacles("normal") == []
    shift.plant.detect("1T", "shunted")
    assert not point.fire("normal")
