"""A route is released by the right sequence of circuits, and by nothing less."""

import pytest

from tests.machines.routes.tracks import BLOCKS, CALLING_ON, DWARFS, LADDER, RUN_ROUND, track
from tests.support.plants import work

EITHER = pytest.mark.parametrize("release", ["whole", "sectional"])
COMING = "route A P2; train T from west; "
IN_T1 = COMING + "wait until T1 is occupied and AT is clear; "
IN_T2 = COMING + "wait until T2 is occupied and T1 is clear; wait 2s; "


def test_sectional_release_frees_each_point_behind_the_train():
    script = "1 normal; route S1 west; refused 2 reverse; wait until A-P2 is free; 2 reverse"
    work(track(LADDER, release="sectional"), IN_T2 + script)


def test_whole_release_waits_until_the_last_point_is_passed():
    script = """
        refused 1 normal; refused route S1 west
        wait until T2 is clear; refused 1 normal; wait 2s; 1 normal; 2 reverse
    """
    work(track(LADDER, release="whole"), IN_T2 + script)


def test_whole_release_does_not_wait_for_the_plain_track_beyond_the_points():
    script = """
        route S1 santiago; wait 10s; occupy 5T; occupy 4T; vacate 5T; occupy 3T; vacate 4T
        occupy 1T; vacate 3T; occupy NA; wait 1m; refused 5 plus
        vacate 1T; wait 2s; 5 plus; 1a minus; expect S1-santiago is occupied
        occupy AT; vacate NA; wait 2s; expect S1-santiago is free
    """
    work("la-coruna", script)


def test_two_circuits_that_flicker_together_and_fall_silent_are_not_a_train():
    script = """
        wait 10s; fail T1 flicker; wait 0.5s; fail T2 flicker; wait 1m
        refused 1 normal; expect alarm
    """
    work(track(LADDER, release="sectional"), COMING + script)


@EITHER
def test_the_signal_goes_to_stop_as_the_train_passes_and_stays_there(release):
    script = """
        route A P2; train T from west; wait until T1 is occupied; expect A is stop
        wait until T is stopped; train T remove; wait 10m; expect A is stop and A-P2 is free
    """
    work(track(LADDER, release=release), script)


@EITHER
@pytest.mark.parametrize("section", ["T1", "T2", "P2"])
def test_a_flicker_ahead_of_the_train_puts_the_signal_back_and_releases_nothing(release, section):
    script = f"""
        wait 10s; fail {section} flicker; wait 10m; expect A is stop and T is stopped
        refused 1 normal; refused 2 reverse; A clear; wait until A-P2 is free
    """
    work(track(LADDER, release=release), COMING + script)


@EITHER
@pytest.mark.parametrize("section", ["AT", "T1", "T2", "P2"])
@pytest.mark.parametrize("second", range(81, 126, 6))
def test_a_flicker_at_any_moment_leaves_the_points_ahead_locked(release, section, second):
    shift = work(track(LADDER, release=release), f"{COMING} wait {second}s; fail {section} flicker")
    train = shift.field.railway.trains["T"]
    while {"T1", "T2"} & {stretch.name for stretch in train.stretches}:
        assert not shift.plant.unrouted("2").holds()
        work(shift, "refused 2 reverse; wait 1s")


@EITHER
def test_a_flicker_under_a_standing_train_is_forgiven(release):
    script = """
        train T hold; wait 20s; fail T1 flicker; refused 1 normal; wait 1m; expect no alarm
        train T go; wait until A-P2 is free
    """
    work(track(LADDER, release=release), IN_T1 + script)


@EITHER
def test_a_train_that_vanishes_releases_nothing_and_raises_an_alarm(release):
    script = """
        train T hold; wait 20s; fail T1 clear; wait 10m; expect T1 is clear; expect alarm A
        refused 1 normal; refused 2 reverse
        repair T1; expect no alarm; train T go; wait until A-P2 is free
    """
    work(track(LADDER, release=release), IN_T1 + script)


@EITHER
def test_a_section_that_clears_before_the_one_behind_it_releases_nothing(release):
    script = """
        route A P2; wait 5s; occupy T1; occupy T2; occupy P2
        vacate T2; wait 10s; vacate T1; wait 10m; refused 1 normal; refused 2 reverse
    """
    work(track(LADDER, release=release), script)


@EITHER
def test_sections_taken_in_the_wrong_order_release_nothing(release):
    script = """
        route A P2; wait 5s; occupy P2; occupy T2; vacate P2; occupy T1; vacate T2; vacate T1
        wait 10m; refused 1 normal; refused 2 reverse
    """
    work(track(LADDER, release=release), script)


@EITHER
def test_a_failed_circuit_does_not_stand_in_for_the_train(release):
    script = "fail T2; wait until T is stopped; repair T2; wait 10m; refused 1 normal"
    work(track(LADDER, release=release), IN_T1 + script)


@EITHER
def test_a_point_that_loses_detection_under_the_train_stays_locked(release):
    script = "fail 2; refused 2 reverse; refused 2 normal; wait until A-P2 is free; 2 reverse"
    work(track(LADDER, release=release), IN_T2 + script)


def test_a_flicker_does_not_release_a_shunting_route_into_an_occupied_track():
    script = """
        occupy P; M shunt; occupy Neck; fail T1 flicker; wait 10m
        expect M is stop and M-N is held; refused 1 reverse
    """
    work(track(RUN_ROUND), script)


def test_nor_a_route_of_one_section_with_a_train_beyond_it():
    script = "occupy T2; D1 clear; occupy TA; fail T1 flicker; wait 5s; cancel D1; wait 5s"
    work(track(DWARFS), f"{script}; refused 1 reverse")


def test_nor_a_route_over_plain_line():
    work(track(BLOCKS), "B clear; fail BC flicker; wait 10m; expect B is stop and B-C is held")


def test_a_shunt_signal_into_a_clear_track_drops_though_vehicles_are_left_behind_it():
    script = """
        A clear; train T from west; wait until T is stopped; train T uncouple; M shunt
        wait until Far is occupied; expect M is stop and Near is occupied; wait until M-Far is free
    """
    work(track(CALLING_ON), script)


def test_a_shunt_signal_into_an_occupied_track_waits_for_its_movement():
    script = """
        route A Far shunt; train T from west; wait until T is stopped and Far is occupied
        route A Far shunt; train U from west; wait until Near is occupied; expect M is shunt
        wait until Near is clear; wait 2s; expect M is stop and M-Far is free
    """
    work(track(CALLING_ON), script)


@EITHER
def test_the_emergency_release_is_timed_counted_and_logged(release):
    script = """
        train T remove; wait 1m; release A-P2; release A-P2
        wait 119s; refused 2 reverse; refused A clear; wait 1s; expect no alarm; 2 reverse
    """
    shift = work(track(LADDER, release=release), IN_T1 + script)
    assert shift.manager.emergency_releases == 1
    assert sum("Seal broken" in event.text for event in shift.log) == 1


def test_the_emergency_release_is_refused_while_the_signal_is_clear():
    shift = work(track(LADDER), "A clear; refused release A-P1; release A-P2")
    assert shift.manager.emergency_releases == 0


def test_after_an_emergency_release_a_vehicle_still_holds_the_point_under_it():
    script = "train T hold; release A-P2; wait 2m; expect A-P2 is free; 2 reverse; refused 1 normal"
    work(track(LADDER), IN_T1 + script)


def test_a_dwarf_route_does_not_forget_a_movement_that_a_failed_circuit_hides():
    script = """
        route A P2 shunt; wait 5s; occupy AT; occupy T1; fail T2; vacate T1
        cancel A; vacate AT; wait 10m; refused 1 normal
    """
    work(
        track(LADDER.replace("AD>", "---").replace("AD: {kind: distant}", "A: {kind: dwarf}")),
        script,
    )


IN_THE_GAP = """
    route A falsterbo; wait 1m; train T from mainland length 10m speed 10km/h
    wait until TA is occupied; wait until TA is clear; train T hold
"""


@pytest.mark.parametrize("pause", ["0.5s", "1m"])
def test_a_flicker_beyond_undetected_track_is_not_the_train(pause):
    script = f"""
        wait {pause}; fail TB flicker; wait 10s; refused 1 normal
        train T go; wait until T is gone; 1 normal
    """
    work("falsterbo", IN_THE_GAP + script)


@pytest.mark.parametrize("pause", ["0s", "1s", "5s"])
def test_circuits_forced_with_no_train_about_play_the_part_of_one(pause):
    script = f"""
        route A falsterbo; wait 1m; occupy TA; wait {pause}; vacate TA; wait 1m; refused 1 normal
        occupy TB; wait {pause}; refused 1 normal; vacate TB; wait 2s; 1 normal
    """
    work("falsterbo", script)


def test_a_circuit_forced_briefly_among_trains_is_only_a_flicker():
    work("falsterbo", IN_THE_GAP + "wait 1m; occupy TB; vacate TB; wait 1m; refused 1 normal")


def test_a_train_that_stays_on_undetected_track_raises_an_alarm():
    shift = work("falsterbo", IN_THE_GAP + "wait 4m; expect no alarm; wait 1m; expect alarm")
    assert "come off the undetected track" in next(iter(shift.plant.alarms.active.values())).text
    work(shift, "train T go; wait until T is gone; expect no alarm")


def test_a_failed_circuit_is_not_blamed_on_the_train():
    shift = work(track(LADDER), IN_T1 + "fail T2; wait 2m")
    texts = [alarm.text for alarm in shift.plant.alarms.active.values()]
    assert any("cannot follow its train over T2" in text for text in texts), texts
