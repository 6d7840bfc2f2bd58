"""In a mechanical or power frame the levers stay where they were put, and lock each other."""

from random import Random

import pytest

from machines import Shift
from machines.routes import levers
from machines.views.frame import LeverStates
from machines.views.hints import hint
from stations.lever_positions import positions
from tests.support.busy import Busy
from tests.support.plants import drawn, library, work

ARRIVED = "throw 6 clear; train T from west; wait until A-E is free; expect A is stop"


def pulled(shift):
    """The levers that are not normal."""
    found = shift.execute("state").details["levers"]
    return {
        n: at for n, at in found.items() if at not in ("normal", "stop", "up", "upright", "spare")
    }


def put_back(reply):
    assert reply.ok, reply.reason
    return [event.text for event in reply.events if event.kind == "lever"]


def test_a_spent_lever_holds_its_points_and_the_opposing_levers_until_it_is_put_back():
    shift = work("wayside", ARRIVED)
    assert pulled(shift) == {"6": "clear"}
    refused = shift.execute("throw 1 reverse")
    assert refused.reason == "Refused: lever 1 is locked: 1 is held by 6, which is still pulled"
    assert refused.blocked_by == ("A",)
    assert "8 is held by 6, which is still pulled" in shift.execute("throw 8 clear").reason
    work(shift, "throw 6 stop; throw 8 clear; throw 8 stop; wait 3m; throw 1 reverse")


def test_it_must_be_put_back_and_pulled_again_for_the_next_train():
    shift = work("wayside", f"{ARRIVED}; train T remove; wait 10s")
    assert "put it back" in shift.execute("throw 6 clear").events[-1].text
    work(shift, "expect A is stop; throw 6 stop; throw 6 clear; expect A is clear")


def test_route_locking_still_holds_the_points_once_the_lever_is_back():
    shift = work("wayside", "throw 6 clear; train T from west; wait until 1T is occupied")
    work(shift, "throw 6 stop")
    assert "route A-E is held for a train" in shift.execute("throw 1 reverse").reason


def test_a_lock_depends_on_how_the_other_levers_stand():
    """Only an arrival in the main line has its overlap over the east points."""
    work("wayside", "throw 6 clear; refused throw 2 reverse")
    work("wayside", "throw 1 reverse; wait 5s; throw 6 clear; throw 2 reverse")


def test_a_signal_lever_is_released_by_its_gates_and_then_holds_them():
    shift = work("wayside", "wait 1s")
    assert "10 is held by 5, which stands at up" in shift.execute("throw 10 clear").reason
    work(shift, "throw 5 down; refused throw 10 clear; wait 30s; throw 10 clear; throw 6 clear")
    work(shift, "train T from west; wait until T is gone")
    assert "5 is held by 10" in shift.execute("throw 5 up").reason


@pytest.mark.parametrize("command", ["1 reverse", "lever 1 reverse", "route A II", "C clear"])
def test_other_commands_put_a_spent_lever_back_first(command):
    shift = work("wayside", ARRIVED)
    assert put_back(shift.execute(command)) == ["Lever 6 put back"]
    assert (pulled(shift).get("6") == "clear") == command.startswith("route")


def test_they_put_back_their_own_but_none_that_is_out_of_the_way():
    shift = work("wayside", f"{ARRIVED}; train T remove; wait 10s")
    assert put_back(shift.execute("4 reverse")) == []
    assert put_back(shift.execute("lever 6 clear")) == ["Lever 6 put back"]
    assert put_back(shift.execute("lever 6 clear")) == []
    work(shift, "expect A is clear; cancel A")
    assert pulled(shift) == {"4": "reverse"}


def test_a_refused_command_puts_nothing_back():
    shift = work("wayside", f"{ARRIVED}; collar 1 on; refused 1 reverse")
    assert not shift.execute("route A II").ok
    assert pulled(shift) == {"6": "clear"}


def test_a_lever_stays_over_for_automatic_working():
    shift = work("wayside", "A auto; train T from west; wait until A-E is free; train T remove")
    assert put_back(shift.execute("wait until A is clear")) == []
    assert pulled(shift) == {"6": "clear"}


def test_dwarf_levers_may_be_pulled_before_the_main_signal_that_takes_them_over():
    shift = work("malmo", "route arlov IV; wait 30s; cancel arlov; wait 3m")
    row = next(r for r in shift.station.routes_from["A"] if r.destination == "IV")
    number, side = shift.station.lever_sides[row.via[-1]][0]
    work(shift, f"throw {number} {side}; throw 69 inward; expect A is not stop")
    assert {str(number), "69"} <= set(pulled(shift))


def test_a_lever_follows_a_main_signal_that_takes_over_its_own_dwarf():
    shift = work("malmo", "throw 4 inward")
    assert put_back(shift.execute("P4 clear")) == ["Lever 4 put back"]
    assert pulled(shift) == {"4": "outward"}
    assert not shift.manager.frame.spent(shift.manager.frame.levers[4])


def test_a_three_position_lever_goes_upright_before_it_goes_the_other_way():
    shift = work("malmo", "throw 4 outward; occupy IV")
    assert "must be put back first" in shift.execute("throw 4 inward").reason


def test_buttons_and_switches_have_nothing_to_put_back():
    shift = work("falsterbo", "route A falsterbo; train T from mainland; wait until T is gone")
    assert pulled(shift)["1"] == "reverse" and "5" not in pulled(shift)
    work(shift, "wait 10s; throw 1 normal; expect 1 is moving")


def test_a_device_called_throw_keeps_its_name():
    station = drawn("drawing: |2\n  west ---A>---T---|--- east\ndevices: {throw: {kind: key}}")
    work(station, "throw out; expect throw is out")


def test_the_hint_names_a_spent_lever_that_is_in_the_way():
    shift = work("wayside", "route A east; train T from west; wait until T is gone; wait 10s")
    found = hint(shift)
    assert (found["command"], found["lever"]) == ("lever 10 stop", 10)
    assert hint(work(shift, "throw 10 stop"))["command"] == "gates up"


def test_a_checkpoint_without_levers_finds_them_where_the_routes_need_them():
    shift = work("wayside", "route B II; wait 1m")
    data, before = shift.save(), pulled(shift)
    del data["manager"]["levers"]
    used = work("wayside", "throw 4 reverse; throw 6 clear")
    used.load(data)
    assert pulled(used) == before and "7" in before


def test_a_lamp_shows_what_is_detected_whatever_the_handle_asks():
    def lamp(shift, number):
        view = LeverStates(shift).view()[str(number)]
        return view["position"], view["detected"], view["in_step"]

    shift = work("falsterbo", "route A falsterbo")
    assert (lamp(shift, 5), lamp(shift, 1)) == (
        ("clear", "stop", False),
        ("reverse", "moving", False),
    )
    work(shift, "wait until A is clear")
    assert (lamp(shift, 5), lamp(shift, 1)) == (
        ("clear", "clear", True),
        ("reverse", "reverse", True),
    )
    assert lamp(work(shift, "fail 1"), 1) == ("reverse", "undetected", False)
    assert lamp(work("wayside", ARRIVED), 6) == ("clear", "stop", False)


@pytest.mark.parametrize(("name", "steps"), [("wayside", 400), ("malmo", 80)])
def test_the_frame_keeps_up_with_any_commands_and_its_view_is_true(name, steps):
    random = Random(name)
    player = Busy(shift := Shift(library(name)), random)
    manager, states = shift.manager, LeverStates(shift)
    worked = [lever for lever in shift.station.levers.values() if lever.works]
    for step in range(steps):
        player.step()
        lever = random.choice(worked)
        view = states.view()[str(lever.number)]
        wanted = random.choice(
            [p for p in positions(shift.station, lever) if p != view["position"]]
        )
        before = shift.execute("state").details["levers"]
        free = shift.order(f"throw {lever.number} {wanted}").refusal() is None
        assert free == (wanted in view["free"]), (lever.number, wanted, player.history[-5:])
        if free and step % 4 == 0:
            player.send(f"throw {lever.number} {wanted}")
            assert shift.execute("state").details["levers"] == before | {str(lever.number): wanted}
        for own in manager.frame.levers.values():
            if route := getattr(own, "route", ""):
                assert own.released(route).holds()
            if not manager.frame.spent(own) and not manager.fleeted:
                assert own.shown == levers.asked(manager, own.spec), player.history[-5:]


def test_lever_names_the_lever_that_holds_it_unless_that_is_spent():
    shift = work("wayside", "throw 6 clear")
    reason = shift.execute("lever 1 minus").reason
    assert reason.endswith("1 is held by 6, which is still pulled: route A-E is locked")
    work(shift, "train T from west; wait until 1T is occupied")
    assert "held by 6" not in shift.execute("lever 1 reverse").reason


def test_a_lever_whose_signal_a_fault_put_back_must_be_pulled_again():
    shift = work("wayside", "throw 6 clear; fail I; repair I; expect A is stop")
    assert "put it back" in shift.execute("throw 6 clear").events[-1].text
    work(shift, "throw 6 stop; throw 6 clear; wait until A is clear")
