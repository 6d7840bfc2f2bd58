"""What a route locks out: other routes, points, and whatever could come in from the side."""

from itertools import permutations

import pytest

from machines import Shift
from tests.machines.routes.tracks import DIAMOND, DOUBLE, LADDER, LOOP, RUN_ROUND, SLIP, track
from tests.support.plants import work


def test_routes_head_on_into_one_track_exclude_each_other_though_they_share_no_point():
    shift = work(track(LOOP), "route A Main; train T from west")
    refusal = shift.execute("route B Main")
    assert refusal.error == "refused"
    assert {"A", "A-E"} <= set(refusal.blocked_by)
    work(shift, "wait until A-E is free; refused route B Main; route B Loop")


def test_two_trains_cross_at_a_loop():
    script = """
        route A Main; route B Loop; train T from west; train U from east
        wait until T is stopped and U is stopped
        route E east; route D west; wait until T is gone and U is gone
    """
    shift = work(track(LOOP), script)
    assert {route.state for route in shift.plant.routes.values()} == {"free"}


def test_no_train_is_sent_onto_a_single_line_against_one_that_is_coming():
    work(track(LOOP), "train T from west; wait 10s; refused route C west; refused C clear")


def test_a_diamond_is_crossed_by_one_train_at_a_time():
    script = """
        N clear; train T from north; train U from west; refused W clear
        wait until X is occupied; refused W clear; expect U is not gone
        wait until N-south is free; W clear; wait until T is gone and U is gone
    """
    work(track(DIAMOND), script)


def test_train_and_shunting_routes_exclude_each_other():
    script = """
        route S L shunt; expect S is shunt; refused route A P; refused S clear; refused M shunt
        cancel S; route A P; expect A is clear and M is shunt; refused S shunt
    """
    work(track(RUN_ROUND), script)


def test_only_a_shunting_route_leads_into_an_occupied_track():
    script = """
        occupy P; refused route A P; route M P; expect M is shunt
        cancel M; vacate P; occupy T1; refused route M P
    """
    work(track(RUN_ROUND), script)


@pytest.mark.parametrize(
    "requests", permutations(("route A P2", "route A P3", "route S1 west", "route S3 west"), 2)
)
def test_of_two_requests_in_one_instant_only_the_first_wins(requests):
    shift = Shift(track(LADDER))
    assert [shift.execute(request).ok for request in requests] == [True, False]
    assert shift.now == 0
    work(shift, "wait 10s")
    assert [r.state for r in shift.plant.routes.values() if r.state != "free"] == ["locked"]


def test_points_are_claimed_while_they_are_still_running():
    work(track(LADDER), "route A P3; expect A-P3 is setting; refused 1 normal; refused 2 normal")


def test_flank_points_and_scotch_blocks_are_set_locked_and_proved():
    script = """
        5 reverse; wait 5s; refused D clear
        route D down-out; wait until D is clear; expect 5 is normal
        refused 5 reverse; refused 1a reverse
        fail 5; expect D is stop
    """
    work(track(DOUBLE, flank="[train]"), script)


def test_without_flank_protection_the_scotch_block_is_free():
    work(track(DOUBLE), "D clear; 5 reverse; wait 5s; expect D is clear")


def test_a_flank_point_is_turned_away_and_freed_behind_the_train():
    script = """
        route U down-out; train T from up; wait until U is clear; expect 3 is reverse
        wait until T2 is occupied; refused 3 normal; refused 5 reverse
        wait until U-down-out is free; 3 normal; 5 reverse
    """
    work(track(DOUBLE, flank="[train]"), script)


def test_a_signal_that_protects_a_flank_must_be_at_stop():
    """The conflicts are written out of the table, so that only the flank column is left."""
    more = "routes: {N-south: {conflicts: []}, W-east: {conflicts: []}}"
    work(track(DIAMOND, more, flank="[train]"), "N clear; refused W clear; N stop; W clear")
    work(track(DIAMOND, more), "N clear; W clear")


def test_parallel_routes_run_together():
    script = """
        U clear; D clear; train T from up; train V from down
        wait until T1 is occupied and T2 is occupied; wait until T is gone and V is gone
    """
    work(track(DOUBLE, flank="[train]"), script)


def test_coupled_points_move_together_or_not_at_all():
    script = """
        1b reverse; expect 1a is moving and 1b is moving; wait 4s
        expect 1a is reverse and 1b is reverse
        occupy T2; refused 1a normal; expect 1a is reverse
    """
    work(track(DOUBLE), script)


def test_the_far_end_of_a_crossover_is_proved_too():
    work(track(DOUBLE), "U clear; refused 1b reverse; fail 1b; expect U is stop")


@pytest.mark.parametrize("line", ["north", "west"])
@pytest.mark.parametrize(("exit", "section"), [("east", "ET"), ("south", "ST")])
def test_a_double_slip_gives_all_four_ways(line, exit, section):
    script = f"""
        route {line} {exit}; train T from {line}; wait until X is occupied
        refused 5w {"normal" if line == "north" else "reverse"}
        refused 5e {"normal" if exit == "south" else "reverse"}
        wait until {section} is occupied; wait until T is gone
    """
    work(track(SLIP), script)


def test_an_overlap_must_be_clear_and_its_points_are_locked():
    script = """
        occupy T2; refused route A Main; vacate T2
        2 reverse; wait 5s; route A Main; wait until A is clear; expect 2 is normal
        refused 2 reverse; refused route B Loop
        occupy T2; expect A is stop
    """
    work(track(LOOP, overlap="50m"), script)


@pytest.mark.parametrize("release", ["whole", "sectional"])
def test_an_overlap_is_released_by_time_once_the_train_is_in(release):
    script = """
        route A Main; train T from west; wait until A-E is overlap
        1 reverse; wait 44s; refused 2 reverse; refused route B Loop
        wait 1s; expect A-E is free and T is stopped; route B Loop
    """
    work(track(LOOP, overlap="50m", release=release), script)


def test_a_train_runs_on_through_its_own_overlap():
    script = """
        route west east; expect A is clear and E is clear; train T from west
        wait until BT is occupied; wait 15s; expect A-E is free and E-east is free
    """
    work(track(LOOP, overlap="50m", overlap_release="10m"), script)
