"""Points worked from the ground, and the toe guard."""

from tests.machines.routes.tracks import DOUBLE, LADDER, track
from tests.support.plants import work


def test_a_point_handed_over_answers_only_to_its_foot_switch():
    script = """
        refused 1 foot; 1 local; refused 1 reverse
        1 foot; wait 4s; expect 1 is reverse; 1 foot; wait 4s; expect 1 is normal
        1 central; refused 1 foot; 1 reverse
    """
    work(track(LADDER, local_working="yes"), script)


def test_no_route_is_set_over_it_even_if_it_lies_right():
    script = "1 local; refused A clear; refused route A P1; 1 central; A clear"
    work(track(LADDER, local_working="yes"), script)


def test_a_flank_point_cannot_be_local_either():
    script = "5 local; refused D clear; 5 central; D clear; refused 5 local"
    work(track(DOUBLE, local_working="yes", flank="[train]"), script)


def test_it_is_handed_over_only_when_the_train_has_released_it():
    script = """
        route A P2; refused 2 local; train T from west
        wait until T2 is occupied and T1 is clear; wait 2s; 1 local; refused 2 local
    """
    work(track(LADDER, local_working="yes"), script)


def test_both_ends_of_a_crossover_are_handed_over_and_dead_under_a_vehicle():
    script = """
        1a local; expect 1b is local; occupy T2; refused 1a foot
        vacate T2; 1a foot; wait 4s; expect 1a is reverse and 1b is reverse
    """
    work(track(DOUBLE, local_working="yes"), script)


def test_the_toe_guard_holds_the_cabin_but_not_the_shunter():
    script = "occupy T1; refused 2 reverse; 2 local; 2 foot; wait 4s; expect 2 is reverse"
    work(track(LADDER, local_working="yes", toe_guard="150m"), script)


def test_a_train_waiting_at_a_signal_does_not_hold_the_point_beyond():
    work(track(LADDER, toe_guard="500m"), "occupy AT; 1 reverse")


def test_local_working_is_an_option():
    work(track(LADDER), "refused 1 local")
    work(track(LADDER, "  2: {local: yes}"), "refused 1 local; 2 local")
