"""Locking and workings that follow from more than a route's own track."""

from tests.support.layouts import generated
from tests.support.plants import drawn, work


def test_the_two_sides_of_a_lever_exclude_each_other():
    station = drawn("""
        drawing: |
          west ---W---<A---(I)---B>---E--- east
        levers:
          1: {inward: A, outward: B}
    """)
    assert station.routes["A-west"].conflicts == ("B-east",)
    work(station, "route A-west; refused route B-east; cancel A; wait 2m; route B-east")


def test_a_route_holds_its_own_point_while_that_guards_a_later_flank():
    route = generated(1, stations=2, columns=2).routes["HW2-E1.3"]
    # 3a is passed in the first section, and shuts the way in to 5b.
    assert route.points["3a"] == "normal"
    assert route.held_with["3a"] == route.held_with["5b"] != route.sections[0]


def test_a_working_may_turn_off_after_a_place_partway_along_a_route():
    station = drawn(r"""
        drawing: |
          west ---A>---Cutting---|---1+---|---(I)---]
                                       \
                                        --|---(II)--]
        track: {circuits: all}
        timetable:
          - {at: "08:01", train: Local, from: west, via: Cutting, call: II}
    """)
    assert not station.warnings
    work(station, "traffic on; auto on; wait 10m; expect II is occupied")
