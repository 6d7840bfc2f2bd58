"""Aspect chains, automatic working, and routes across several signals."""

import pytest

from machines.routes import levers
from tests.machines.routes.tracks import BLOCKS, DWARFS, LOOP, track
from tests.support.plants import work


def test_each_signal_tells_of_the_next():
    script = """
        expect AD is caution and CR is stop
        A clear; expect AD is clear and A is caution
        B clear; expect A is clear and B is caution
        C clear; expect B is clear and C is clear and CR is clear
        cancel B; expect A is caution and C is clear
        cancel A; expect AD is caution
    """
    work(track(BLOCKS), script)


def test_two_greens_tell_the_way_and_are_repeated():
    script = "route B north; wait 4s; expect C is clear-two and CR is clear-two and B is clear"
    work(track(BLOCKS), script)


def test_a_dark_signal_counts_as_stop_and_needs_a_fresh_command():
    script = """
        route A east; fail C; expect C is dark and CR is stop and B is caution
        repair C; wait 1m; expect C is stop; C clear; expect B is clear
    """
    work(track(BLOCKS), script)


def test_a_dwarf_is_clear_only_to_a_dwarf_at_proceed_over_clear_track():
    script = """
        D1 clear; expect D1 is caution; D2 clear; expect D1 is clear and D2 is caution
        occupy T1; expect D1 is caution and D1-D2 is locked
    """
    work(track(DWARFS), script)


def test_a_dwarf_cleared_for_shunting_stays_at_proceed_behind_the_movement():
    script = """
        route A P1 shunt; train T from west; wait until T is stopped and P1 is occupied
        expect A is stop and D1 is clear; refused 1 reverse; refused 2 reverse
        cancel D1; cancel D2; 1 reverse; 2 reverse
    """
    work(track(DWARFS), script)


def test_a_dwarf_put_back_behind_a_movement_keeps_the_points_until_it_has_left_them():
    script = """
        route A P1 shunt; train T from west; wait until T2 is occupied; D2 stop
        expect D2-P1 is occupied; wait until T2 is clear; refused 2 reverse; wait 2s; 2 reverse
    """
    work(track(DWARFS), script)


def test_the_dwarfs_of_a_train_route_clear_with_it_and_drop_one_by_one():
    script = """
        A clear; expect D1 is clear and D2 is caution; train T from west
        wait until TA is occupied; expect A is stop and D1 is clear
        wait until T1 is occupied; expect D1 is stop and D2 is caution
        wait until T2 is occupied; expect D2 is stop
    """
    work(track(DWARFS), script)


def test_a_dwarf_ahead_of_a_train_can_be_put_back_and_cleared_again():
    script = """
        A clear; train T from west; wait until TA is occupied; D2 stop
        wait until T is stopped; expect T2 is clear; refused 2 reverse
        D2 clear; wait until A-P1 is free
    """
    work(track(DWARFS), script)


def test_only_a_signal_set_to_work_automatically_clears_again():
    script = """
        route A east; A auto; B auto; train T from west; wait until AB is occupied
        expect A is stop; wait until T is gone; expect A is clear and B is caution and C is stop
    """
    work(track(BLOCKS), script)


def test_trains_follow_each_other_on_automatic_signals():
    script = """
        A auto; B auto; C auto; train T from west; train U from west; train V from west
        wait until V is gone; wait 5s; expect A is clear and C is clear
    """
    work(track(BLOCKS), script)


@pytest.mark.parametrize("command", ["A stop", "cancel A", "cancel west", "A manual", "lever"])
def test_automatic_working_can_be_ended_while_a_train_is_in_the_route(command):
    shift = work(track(BLOCKS), "route B east; A auto; train T from west; wait until A is stop")
    lever = next(lever for lever in shift.station.levers.values() if lever.works == ("A",))
    assert levers.position(shift.manager, lever) == "clear"
    work(shift, f"lever {lever.number} stop" if command == "lever" else command)
    work(shift, "wait until T is gone; expect A is stop")


def test_an_automatic_signal_clears_again_after_a_fault():
    work(track(BLOCKS), "A auto; fail AB; expect A is stop; repair AB; expect A is caution")


def test_a_signal_may_be_automatic_by_its_file():
    script = """
        expect B is caution; route A B; C clear; train T from west
        wait until BC is occupied; expect B is stop; wait until T is gone; expect B is caution
    """
    work(track(BLOCKS, "  B: {automatic: always}"), script)


@pytest.mark.parametrize(
    "obstacle", ["occupy NT", "fail 1", "collar 1 on", "collar C on", "fail B"]
)
def test_a_route_across_several_signals_is_refused_whole(obstacle):
    shift = work(track(BLOCKS), obstacle)
    before = shift.state()
    assert shift.execute("route A north").error == "refused"
    work(shift, "wait 1m")
    assert shift.state() == before
    assert {route.state for route in shift.plant.routes.values()} == {"free"}


def test_it_is_withdrawn_whole_if_a_point_then_fails_to_go_over():
    shift = work(track(BLOCKS), "fail 1 stuck; route A north; wait 10s; expect A is stop")
    assert {route.state for route in shift.plant.routes.values()} == {"free"}


def test_but_no_signal_is_put_back_in_a_drivers_face_for_that():
    script = "train T from west; fail 1 stuck; route A north; wait 10s; expect A is clear"
    work(track(BLOCKS), script)


def test_it_is_cancelled_whole_from_its_first_signal():
    script = "route A east; cancel A; expect A-B is free and B-C is free and C-east is free"
    work(track(BLOCKS), script)


def test_routes_that_were_set_one_by_one_are_cancelled_one_by_one():
    work(track(BLOCKS), "A clear; B clear; cancel A; expect B is caution")


def test_cancelling_the_far_part_while_it_is_being_set_leaves_the_rest():
    work(track(BLOCKS), "route A north; cancel C; wait 10s; expect A is clear and B is caution")


def test_a_through_route_takes_the_loop_when_the_main_line_is_occupied():
    work(track(LOOP), "occupy Main; route west east; wait 4s; expect A is clear and F is clear")
