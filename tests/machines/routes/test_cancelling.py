"""Approach locking."""

from tests.machines.routes.tracks import BLOCKS, LADDER, RUN_ROUND, track
from tests.support.plants import work


def test_with_nothing_approaching_a_route_is_freed_at_once():
    work(track(LADDER), "A clear; cancel A; expect A is stop and A-P1 is free; 1 reverse")


def test_with_a_train_approaching_it_is_held_for_the_time_release():
    script = """
        A clear; train T from west; wait 10s; cancel A; expect A is stop and A-P1 is cancelling
        wait 59s; refused 1 reverse; refused route A P2; refused route S2 west
        wait 1s; expect A-P1 is free; 1 reverse
    """
    work(track(LADDER), script)


def test_a_train_that_cannot_stop_keeps_the_route():
    script = """
        A clear; train T from west; wait 77s; cancel A
        wait until T1 is occupied within 10s; train T hold
        wait 5m; expect A-P1 is occupied; refused 1 reverse
    """
    work(track(LADDER), script)


def test_the_signal_may_be_cleared_again_during_the_time_release():
    script = """
        A clear; occupy AT; cancel A; wait 50s; A clear; wait 5m; expect A is clear
        cancel A; wait 59s; expect A-P1 is cancelling
    """
    work(track(LADDER), script)


def test_a_failed_or_flickering_approach_circuit_counts_as_a_train():
    work(track(LADDER), "A clear; fail AT; cancel A; expect A-P1 is cancelling")
    script = "A clear; train T from west; wait 9s; fail AT flicker; cancel A"
    work(track(LADDER), f"{script}; expect AT is clear and A-P1 is cancelling")


def test_with_no_approach_circuit_the_time_release_always_runs():
    station = track(LADDER, "  AT: {detected: no}")
    work(station, "A clear; cancel A; expect A-P1 is cancelling")


def test_a_train_admitted_from_further_back_counts_as_approaching():
    script = """
        route A C; train T from west; wait 10s
        cancel B; expect AB is clear and B-C is cancelling and A is caution
    """
    work(track(BLOCKS), script)


def test_shunting_routes_and_single_signals_have_times_of_their_own():
    script = "M shunt; occupy Neck; cancel M; wait 29s; refused 1 reverse; wait 1s; 1 reverse"
    work(track(RUN_ROUND), script)
    script = "A clear; occupy AT; cancel A; wait 119s; refused 1 reverse; wait 1s; 1 reverse"
    work(track(LADDER, "  A: {time-release: 2m}"), script)


def test_a_route_that_a_fault_has_put_back_stays_locked_until_it_is_cancelled():
    script = """
        A clear; fail P1; expect A is stop and A-P1 is held; repair P1; wait 10m
        expect A is stop; refused 1 reverse; cancel A; 1 reverse
    """
    work(track(LADDER), script)


def test_cancelling_behind_a_train_frees_nothing():
    script = """
        route A P2; train T from west; wait until T1 is occupied; train T hold
        cancel A; wait 10m; expect A-P2 is occupied; refused 2 reverse
    """
    work(track(LADDER), script)


def test_a_request_does_not_outlive_a_point_that_sticks():
    script = """
        fail 1 stuck; route A P2; wait 10s; expect A-P2 is free and 1 is undetected
        repair 1; 1 reverse; wait 1m; expect A is stop
    """
    work(track(LADDER), script)
