"""Authority to pass a signal at stop, and reminder collars."""

from tests.machines.routes.tracks import DWARFS, LADDER, track
from tests.support.plants import work

WAITING = "train T from west; wait until T is stopped; "


def notes(shift):
    return [event.text for event in shift.log if event.text.startswith("Authority")]


def test_a_failed_signal_is_passed_at_caution_over_a_locked_route():
    script = """
        fail A; refused A clear; authorise A; refused 1 reverse; refused route S2 west
        wait until T1 is occupied and AT is clear
    """
    shift = work(track(LADDER), WAITING + script)
    assert 0 < shift.field.railway.trains["T"].speed <= 15 / 3.6 + 1e-6
    work(shift, "wait until A-P1 is free")
    assert len(notes(shift)) == 1
    assert "locks route A-P1" in notes(shift)[0]


def test_an_authority_serves_one_train():
    script = """
        fail A; authorise A; wait until A-P1 is free; 1 reverse
        train U from west; wait 10m; expect U is stopped and T1 is clear
    """
    work(track(LADDER), WAITING + script)


def test_the_log_says_what_the_signaller_takes_upon_himself():
    script = """
        fail T1; authorise A; wait until P1 is occupied; wait until T is stopped
        repair T1; wait 5m; refused 1 reverse; release A-P1; wait 2m; 1 reverse
    """
    shift = work(track(LADDER), WAITING + script)
    assert "responsibility: T1 is occupied" in notes(shift)[0]


def test_at_caution_the_driver_stops_short_of_what_is_in_the_way():
    script = """
        A clear; wait until A-P1 is free; train U from west; wait until U is stopped
        authorise A; wait 10m; expect U is stopped and AT is clear
    """
    work(track(LADDER), WAITING + script)


def test_an_unused_authority_is_taken_back_with_the_time_release():
    script = """
        train T hold; fail A; authorise A; cancel A; train T go
        wait 59s; refused 1 reverse; wait 1s; 1 reverse; expect T1 is clear
    """
    work(track(LADDER), WAITING + script)


def test_but_not_where_a_failed_circuit_could_hide_the_train():
    script = "fail T1; 2 normal; authorise A; wait 20s; cancel A; wait 10m; expect A-P1 is occupied"
    work(track(LADDER), WAITING + script)


def test_it_covers_the_dwarfs_of_the_route():
    work(track(DWARFS), WAITING + "fail A; authorise A; wait until A-P1 is free")


def test_a_route_held_for_the_train_before_is_not_said_to_be_locked_for_this_one():
    script = "A clear; wait until T1 is occupied; authorise A"
    assert "No route is locked" in notes(work(track(LADDER), WAITING + script))[0]


def test_no_authority_is_given_at_a_signal_that_is_clear_or_collared():
    script = "A clear; refused authorise A; cancel A; collar A on; refused authorise A"
    assert not notes(work(track(LADDER), script))


def test_a_collar_holds_a_point_against_lever_and_route_alike():
    script = """
        collar 1 on; refused 1 reverse; refused lever 1 reverse; refused route A P2
        route A P1; cancel A; collar 1 off; route A P2
    """
    work(track(LADDER), script)


def test_a_collar_keeps_a_signal_at_stop_but_never_keeps_it_clear():
    script = """
        A clear; collar A on; A stop; expect A is stop
        refused A clear; refused route A P1; refused A auto; collar A off; A clear
    """
    work(track(LADDER), script)


def test_a_collar_on_a_dwarf_bars_the_train_routes_that_pass_it():
    work(track(DWARFS), "collar D2 on; refused route A P1; route D1 spur")
