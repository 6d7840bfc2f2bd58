"""Junctions, ways and signals beyond the plain passing loop: each is worked, and proved."""

import re

import pytest

from machines import Shift
from machines.proof.verdict import prove
from machines.views.hints import hint
from stations import load_station
from stations.catalogue import example_paths
from stations.warnings import find_warnings
from tests.support.plants import drawn, work

THREE_WAY = r"""
drawing: |2
                   /--<B--(I)--]
                  /
  west --AT-A>--1+----<C--(II)-]
                  \
                   \--<D--(III)]
track: {circuits: all}
working: {flank: [train]}
"""
SLIP = r"""
drawing: |2
                    /--|--NT--> north
                   /
  west >-AT-A>---5^----|--ET--> east
                 /
  south >-BT-B>-/
track: {circuits: all}
working: {flank: [train]}
"""
TWO_WAYS = r"""
drawing: |2
  west >--AT--A>--1a+-------------+2b--|--(P1)--B>--BT--> east
                     \           /
  w2 >----CT--C>------+1b-----2a+------|--(P2)--D>--DT--> e2
track: {circuits: all}
"""
ROUND = """
routes:
  Round: {entry: A, exit: B, points: {1a: reverse, 1b: reverse, 2a: reverse, 2b: reverse}}
"""
TURN_BACK = r"""
drawing: |2
  down >--AT--A>--1a+-----|--(P1)--B>--BT--> east
                     \
  up <----UT--|-------+1b--<C--(P2)--<D--DT--< east
track: {circuits: all}
lengths: {P2: 200m}
timetable: [{at: "08:00", train: IC 5, from: down, call: P2, to: up}]
"""
HALT = "drawing: |\n  west --AT--A>--XT--<C--(P)-------|--ET--> east\ntrack: {circuits: all}\n"
BLOCKS = """
drawing: |2
  west --W0-A>--T1--B1><Y1--T2--B2><Y2--T3--B3><Y3--T4--<Z-E0-- east
lengths: {W0: 500m, T1: 500m, T2: 500m, T3: 500m, T4: 500m, E0: 500m}
working: {direction-lock: yes}
"""
FOUR = """
drawing: |2
  west >--T0--A>--T1--B>--T2--C>--T3--D>--T4--> east
devices: {"A, B, C": {four-aspect: yes}, D: {fixed: yes}}
"""
OTHER_WAYS = TWO_WAYS + "working: {other-ways: yes}\n"


@pytest.mark.parametrize(
    "text", [THREE_WAY, SLIP, OTHER_WAYS, TWO_WAYS + ROUND, TURN_BACK, HALT, BLOCKS, FOUR]
)
def test_it_is_proved(text):
    assert prove(drawn(text)).word == "proved"


def mirrored(text):
    rows = [row for row in text.splitlines() if row.startswith("  ")]
    turned = [re.findall(r"\w+|.", row.ljust(50))[::-1] for row in rows]
    flipped = ("".join(row).translate(str.maketrans("/\\<>()[]", "\\/><)(][")) for row in turned)
    return text.replace("\n".join(rows), "\n".join(flipped))


@pytest.mark.parametrize("text", [THREE_WAY, mirrored(THREE_WAY)])
@pytest.mark.parametrize("track", ["I", "II", "III"])
def test_a_three_way_point_leads_to_each_track(track, text):
    script = f"route A {track}; train T from west length 40m; wait until {track} is occupied"
    work(drawn(text), script)


@pytest.mark.parametrize(
    ("symbol", "slip"),
    [("^", {"A-north", "A-east", "B-north"}), (",", {"A-east", "B-north", "B-east"})],
)
def test_a_single_slip_has_three_ways(symbol, slip):
    station = drawn(SLIP.replace("^", symbol))
    assert set(station.routes) == slip
    for id, route in station.routes.items():
        assert not route.flank
        script = (
            f"route {id}; train T from {route.origin}; wait until {route.sections[-1]} is occupied"
        )
        work(station, f"{script}; wait until T is gone")


@pytest.mark.parametrize("length", ["12m", "80m", "400m"])
@pytest.mark.parametrize("via", ["1bT", "1a", "2a 1b"])
def test_another_way_is_chosen_by_via_and_released_behind_the_train(via, length):
    shift = work(drawn(OTHER_WAYS), f"route west east via {via}; train T from west length {length}")
    work(shift, "wait until 1bT is occupied; expect A-B is free")
    while shift.state()["P1"] == "clear":
        work(shift, "refused 2b normal; wait 1s")
    work(shift, "wait until T is gone; wait 5s; expect A-B-via-1a-2a is free; expect no alarm")


def test_with_no_via_the_best_way_is_taken():
    shift = work(drawn(OTHER_WAYS), "route A B; expect A-B is locked")
    assert "none goes via DT" in shift.execute("route A B via DT").reason


def test_a_written_route_stands_beside_the_derived_one():
    assert {"A-B", "Round"} <= set(drawn(TWO_WAYS + ROUND).routes)
    renamed = drawn(TWO_WAYS + "routes: {Main: {entry: A, exit: P1}}")
    work(renamed, "A clear; expect Main is locked and A-B is free")
    assert "same track as the derived A-B" in str(find_warnings(renamed))


def test_a_train_turns_back_in_a_platform_on_a_one_way_line():
    script = "traffic on; auto on; wait until P2 is occupied; wait until IC 5 is stopped"
    work(drawn(TURN_BACK), f"{script}; wait until UT is occupied; wait until IC-5 is gone")


def test_a_driver_stops_where_his_route_ends():
    arrives = "train T from west; wait 5m"
    shift = work(drawn(HALT), f"route A P; {arrives}; expect P is occupied and ET is clear")
    work(shift, "train T reverse; route C west; wait until T is gone")
    work(drawn(HALT), f"A clear; {arrives}; expect T is gone")


def test_a_single_line_is_held_while_a_train_stands_in_it():
    shift = work(drawn(BLOCKS), "A clear; refused Z clear; train T from west; wait 5m")
    work(shift, "expect A-B1 is free")
    assert "single line is held for a train in T1" in shift.execute("Z clear").reason
    work(shift, "route B1 B2; wait 5m; A clear; cancel A; refused Z clear")
    work(shift, "train T reverse; route Y1 west; wait until T is gone; wait 5s; Z clear")


def test_four_aspects_and_a_signal_fixed_at_stop():
    shift = work(drawn(FOUR), "A clear; expect A is caution; B clear")
    work(shift, "expect A is preliminary-caution; C clear; expect A is clear and C is caution")
    work(shift, "C stop; expect A is preliminary-caution and B is caution")
    assert "fixed at stop" in shift.execute("D clear").reason
    assert "D" not in [id for lever in shift.station.levers.values() for id in lever.works]


@pytest.mark.parametrize("command", ["A stop", "cancel A", "cancel A-B", "cancel west"])
def test_an_automatic_signal_is_held_until_it_is_given_back(command):
    shift = Shift(drawn(FOUR.replace("{four-aspect: yes}", "{automatic: always}")))
    work(shift, f"expect A is clear; {command}; wait 5m; expect A is stop and B is clear")
    work(shift, "A auto; expect A is clear")


def test_a_name_may_hold_spaces():
    shift = work(drawn(FOUR), "train IC 123 from west; wait 1m; train ic 123 hold; auto on IC 123")
    work(shift, 'expect "IC 123" is stopped and IC-123 is stopped; authorise IC 123')
    work(shift, "fail IC 123 overrun")
    assert "IC 123" in shift.state()
    assert "in use" in shift.execute("train IC-123 from west").reason


@pytest.mark.parametrize("name", example_paths())
def test_the_examples_are_sound(name):
    station = load_station(example_paths()[name])
    assert (find_warnings(station), prove(station).word) == ([], "proved")


def test_automatic_block_signals_follow_the_direction():
    station = drawn(BLOCKS + 'devices: {"B*, Y*": {automatic: always}}')
    shift = work(station, "expect B1 is stop and Y3 is stop; Z clear; expect Y2 is clear")
    work(shift, "cancel Z; wait 2m; A clear; train T from west; wait until T is gone; wait 1s")
    work(shift, "Z clear; train U from east; wait until U is gone")
    assert prove(station).word == "proved"


def test_the_proof_lists_that_a_driver_must_stop_with_no_signal():
    assert "route-end" in prove(drawn(HALT)).assumptions
    assert "route-end" not in prove(drawn(FOUR)).assumptions


@pytest.mark.parametrize(("to", "route"), [("", "A-P"), (", to: west", "A-P"), (", to: east", "")])
def test_route_setting_takes_the_short_route_unless_the_train_runs_on(to, route):
    station = drawn(f'{HALT}timetable: [{{at: "08:00", train: T, from: west, call: P{to}}}]')
    shift = work(station, f"traffic on; auto on; wait until {route or 'A-east'} is locked; wait 9m")
    assert shift.execute("state").details["routes"] == {}
    work(shift, f"expect T is {'gone' if to else 'stopped'}")


def test_route_setting_clears_again_a_short_route_that_was_set_by_hand():
    script = "route A P; fail P; train T from west to west; auto on; wait 20s; repair P"
    work(drawn(HALT), f"{script}; wait until T is gone")


def test_a_train_put_down_in_a_single_line_keeps_others_out_until_it_has_a_direction():
    shift = work(drawn(BLOCKS), "train T from T3 facing Y2; refused A clear; refused Z clear")
    work(drawn(BLOCKS), "train T from T4 facing Y3; refused A clear; Y3 clear")
    work(
        drawn(BLOCKS), "route A B3; B3 clear; train T from west; wait until T4 is occupied; A clear"
    )
    work(shift, "route Y2 west; wait until T3 is clear; wait 5s; refused A clear; Z clear")


@pytest.mark.parametrize(
    "first", ["from: T2, depart: +3m, to: east", "from: west, call: T3, to: west"]
)
def test_route_setting_starts_a_train_whose_direction_the_circuits_cannot_tell(first):
    text = f"""{BLOCKS}devices: {{"B*, Y*": {{automatic: always}}}}
timetable:
  - {{at: "08:00", train: T, {first}}}
  - {{at: "08:01", train: Up, from: east, to: west}}
  - {{at: "08:02", train: Down, from: west, to: east}}
"""
    shift = work(drawn(text), "traffic on; auto on; wait 40m")
    assert shift.execute("report").details["report"]["finished"] == 3


def test_a_train_that_a_later_entry_takes_on_comes_in_by_the_route_that_it_needs():
    text = r"""
    drawing: |2
                                          /--|--BR--> branch
                                         /
      west --AT--A>--XT--<C--(P)--|----1+--|--ET--> east
    track: {circuits: all}
    timetable:
      - {at: "08:00", train: T, from: west, call: P}
      - {at: "08:10", train: U, from: P, depart: "08:12", to: branch}
    """
    work(drawn(text), "traffic on; auto on; wait until BR is occupied; wait until U is gone")


def test_a_train_at_an_automatic_signal_that_is_held_is_told_so():
    station = drawn(BLOCKS + 'devices: {"B*, Y*": {automatic: always}}')
    shift = work(station, "B2 stop; auto on; train T from west to east")
    texts = [event.text for event in shift.execute("wait 10m").events]
    assert "T has no route yet: B2 is held at stop until 'B2 auto'" in texts
    work(shift, "auto off")
    assert hint(shift)["command"] == "B2 auto"


def test_a_train_put_by_hand_into_a_short_platform_is_told_so():
    text = r"""
    drawing: |2
                                             /--<F--(P3)--]
                                            /
      dn >--DA--A>--1a+---------+2b--|----3+-----<E--(P2)--]
                       \       /
      up <--UA--|-------+1b-2a+------|-----------<D--(P1)--]
    track: {circuits: all}
    lengths: {DA: 800m, P1: 300m, P2: 200m}
    """
    shift = work(drawn(text), "route A P2; auto on; train T from dn to up length 280m")
    texts = [event.text for event in shift.execute("wait 10m").events]
    assert "T has no route yet: at 280 m it is too long to turn in P2" in texts
