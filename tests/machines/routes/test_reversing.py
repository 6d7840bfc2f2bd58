"""Trains that change direction leave the locking right."""

import pytest

from tests.machines.routes.tracks import LADDER, LOOP, RUN_ROUND, track
from tests.support.plants import work

EITHER = pytest.mark.parametrize("release", ["whole", "sectional"])
IN_T2 = "route A P2; train T from west; wait until T2 is occupied and T1 is clear; "


def held(shift):
    return [id for id, route in shift.plant.routes.items() if route.state != "free"]


@EITHER
def test_a_train_that_backs_out_past_its_signal_leaves_the_route_to_be_cancelled(release):
    script = """
        route A P2; train T from west; wait until T1 is occupied; train T reverse
        wait until T1 is clear; refused 1 normal; wait until T is gone
        expect A is stop and A-P2 is held; wait 2s; cancel A; 1 normal; expect no alarm
    """
    assert not held(work(track(LADDER, release=release), script))


def test_under_whole_release_a_train_is_followed_all_the_way_back():
    script = """
        train T reverse; wait until T1 is occupied and T2 is clear; refused 2 reverse
        wait until T is gone; wait 2s; cancel A; expect no alarm
    """
    assert not held(work(track(LADDER, release="whole"), IN_T2 + script))


def test_a_train_lost_while_it_sets_back_releases_nothing():
    script = """
        train T reverse; wait until T1 is occupied and T2 is clear; train T hold
        fail T1 clear; wait 10m; refused 1 normal; expect alarm A
    """
    work(track(LADDER, release="whole"), IN_T2 + script)


def test_a_train_that_sets_back_and_goes_on_again_releases_as_usual():
    script = """
        train T reverse; wait until T1 is occupied and T2 is clear; train T reverse
        wait until P2 is occupied and T2 is clear; wait 2s
    """
    assert not held(work(track(LADDER, release="whole"), IN_T2 + script))


def test_under_sectional_release_it_needs_authority_to_go_back_over_freed_points():
    script = """
        train T reverse; wait 5m; expect T is stopped and T1 is clear; refused 2 reverse
        authorise T; wait until T is gone; expect no alarm
    """
    assert not held(work(track(LADDER, release="sectional"), IN_T2 + script))


def test_a_following_movement_and_a_flicker_do_not_pass_for_a_train_setting_back():
    script = """
        train T hold; wait 20s; occupy T1; fail T2 flicker; wait 5s; vacate T1; wait 5s
        fail T2 clear; wait 10m; refused 2 reverse
    """
    work(track(LADDER, release="sectional"), IN_T2 + script)


@EITHER
def test_a_train_leaves_a_platform_the_way_it_came(release):
    script = """
        route A P3; train T from west; wait until T is stopped; train T reverse
        wait 1m; expect T is stopped; route P3 west; wait until T is gone; expect no alarm
    """
    assert not held(work(track(LADDER, release=release), script))


@EITHER
def test_it_need_not_wait_for_the_overlap_that_it_will_not_use(release):
    script = """
        route A Loop; train T from west; wait until T is stopped; train T reverse
        expect A-F is overlap; route D west; wait until T is gone
    """
    work(track(LOOP, release=release, overlap="50m", overlap_release="5m"), script)


@EITHER
@pytest.mark.parametrize("flank", ["[]", "[train, shunt]"])
def test_an_engine_runs_round_its_train(release, flank):
    script = """
        route A P; train T from west; wait until T is stopped; train T uncouple
        route N Spur; wait until N-Spur is free and T is stopped; expect P is occupied
        train T reverse; route K Road; wait until K-R1 is free
        route R1 L; wait until R1-L is free and T is stopped
        train T reverse; refused route A P; route M P; wait until M-N is free and T is stopped
        train T couple; expect T-cars is gone
        train T reverse; route S west; wait until T is gone; expect P is clear; expect no alarm
    """
    assert not held(work(track(RUN_ROUND, release=release, flank=flank), script))


@EITHER
def test_vehicles_left_on_the_points_keep_their_route_until_they_are_fetched(release):
    script = """
        train T hold; wait until T is stopped; train T uncouple; train T go
        wait until P2 is occupied and T is stopped; wait 10m; expect A-P2 is occupied
        refused 2 reverse; train T-cars remove; wait 2s
    """
    assert not held(work(track(LADDER, release=release), IN_T2 + script))


def test_a_neck_can_be_named_as_either_end_of_a_shunting_movement():
    script = """
        route P Neck shunt; expect S is shunt; cancel S
        route Neck Road shunt; wait until M is shunt; cancel Neck; expect M is stop
    """
    work(track(RUN_ROUND), script)


@pytest.mark.parametrize(("occupied", "signal"), [("P", "R1"), ("Road", "S")])
def test_a_shunting_movement_is_sent_round_vehicles_and_not_up_to_them(occupied, signal):
    script = f"occupy {occupied}; route Spur Neck shunt; wait 5s"
    work(track(RUN_ROUND), f"{script}; expect {signal} is shunt")
