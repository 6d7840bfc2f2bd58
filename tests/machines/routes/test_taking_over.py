"""Dwarfs may be cleared before the main signal whose route they stand in."""

import pytest

from machines import Shift
from tests.support.plants import library, work

LIE = "route A-VII; wait 20s; cancel A; wait until A-VII is free; "


def changes(shift, id):
    return [event for event in shift.log if event.id == id]


@pytest.mark.parametrize(
    "levers", ["D24 clear; A clear", "lever 36 inward; lever 69 inward"], ids=["signals", "levers"]
)
def test_the_main_signal_takes_over_a_dwarf_which_then_follows_the_train(levers):
    first, second = levers.split(";")
    shift = work("malmo", LIE + first + "; expect D24-VII is locked and D24 is caution")
    seen = len(changes(shift, "D24"))
    work(shift, second + "; expect A-VII is locked and D24-VII is free and A is clear-two")
    assert len(changes(shift, "D24")) == seen
    work(shift, "train T from arlov; wait until VII is occupied; expect D24 is stop")


def test_a_movement_at_a_dwarf_beside_the_main_signal_stays_approach_locked():
    script = """
        train T from arlov; route arlov VI; wait 6m; train T reverse; train T hold
        route P6-arlov; wait 20s; cancel P6; wait until P6-arlov is free
        D6 clear; P6 clear; expect P6 is clear and D6 is clear
        P6 stop; expect D6 is stop and P6-arlov is cancelling; refused 16 reverse
    """
    work("malmo", script)


def test_a_shunt_signal_is_taken_over_too():
    station = library("la-coruna")
    row = next(
        row for row in station.routes_from["A"] if "M1" in row.via and row.destination == "I"
    )
    lie = f"route {row.id}; wait 20s; cancel A; wait until {row.id} is free; "
    work(station, lie + f"M1 shunt; A clear; expect {row.id} is locked and M1-I is free")


@pytest.mark.parametrize(
    "before",
    ["D24 clear; occupy M4; vacate M4", "D24 clear; occupy 27bT; wait 5s; vacate 27bT; wait 5s"],
    ids=["approached", "used"],
)
def test_a_route_with_a_movement_of_its_own_is_not_taken_over(before):
    first = library("malmo").routes["D24-VII"].sections[0]
    work(
        "malmo", LIE + before.replace("27bT", first) + "; refused A clear; expect D24-VII is locked"
    )


def test_nothing_changes_if_the_main_signal_cannot_clear():
    shift = Shift(library("malmo"))
    work(shift, LIE + "D24 clear; fail A; refused A clear; expect D24-VII is locked")
