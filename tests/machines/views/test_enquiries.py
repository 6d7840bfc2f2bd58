"""What the console is told about levers, routes, commands and what to do next."""

import random

import pytest

from machines import Shift
from machines.routes import levers
from machines.views.completion import complete
from machines.views.enquiries import enquire
from machines.views.frame import LeverStates
from machines.views.hints import hint
from stations.lever_positions import positions
from tests.support.plants import drawn, library, work


@pytest.mark.parametrize("name", ["falsterbo", "demopolis", "wayside", "santiago", "malmo"])
def test_the_remembered_frame_always_agrees_with_the_interlocking(name):
    shift, chance = work(name, "traffic on"), random.Random(1)
    frame, station, answers = LeverStates(shift), shift.station, set()
    for _ in range(40 if name == "malmo" else 200):
        lever = chance.choice([each for each in station.levers.values() if each.works])
        id = chance.choice([spec.id for spec in station.of_kind("section", "point", "supply")])
        commands = [f"lever {lever.number} {each}" for each in positions(station, lever)]
        commands += [f"route {chance.choice(list(station.routes))}", "wait 20s", "wait 3s"]
        rare = [f"fail {id}", f"collar {lever.works[0]} on", "reset"]
        shift.execute(chance.choice(rare if chance.random() < 0.05 else commands))
        for number, seen in frame.view().items():
            lever = station.levers[int(number)]
            assert seen["position"] == levers.position(shift.manager, lever)
            choices = positions(station, lever)
            for wanted in set(choices) - ({seen["position"], "halt"} if choices[1:] else set()):
                free = levers.throw(shift.manager, lever, wanted).refusal() is None
                assert (wanted in seen["free"]) == free, (number, wanted)
                answers.add(free)
    assert answers == {True, False}


def test_one_point_does_not_try_the_whole_frame_again(monkeypatch):
    shift = Shift(library("malmo"))
    frame, tried, move = LeverStates(shift), set(), levers.move
    frame.view()
    work(shift, "14 reverse")
    monkeypatch.setattr(
        levers, "move", lambda m, lever, to: tried.add(lever.number) or move(m, lever, to)
    )
    assert frame.view()["14"]["position"] == "reverse"
    assert 14 in tried and len(tried) < len(shift.station.levers) / 2


def follow_hints(shift, minutes):
    while shift.now < minutes * 60_000:
        command = hint(shift)["command"]
        if command.startswith("route "):
            assert command in [e["command"] for e in enquire(shift, "exits", command.split()[1])]
        work(shift, command or "wait 10s")
        work(shift, "wait 1s")


@pytest.mark.parametrize("name", ["falsterbo", "wayside", "la-coruna", "santiago", "malmo"])
def test_following_the_hints_moves_the_traffic_with_no_refusal(name):
    shift = work(name, "traffic on")
    follow_hints(shift, 45)
    assert list(shift.state().values()).count("gone") >= 2


def test_hints_serve_ships_and_trains_that_all_come_at_once():
    arrivals = "vessel N from north; vessel S from south; train F from mainland"
    shift = work("falsterbo", f"{arrivals}; train M from falsterbo")
    follow_hints(shift, 30)
    assert [shift.state()[id] for id in ("N", "S", "F", "M", "road")] == [*["gone"] * 4, "open"]


def test_a_hint_never_takes_a_signal_from_a_train():
    shift = work("falsterbo", "train F from mainland; route A falsterbo; vessel N from north")
    while shift.state()["F"] != "gone" and shift.state()["TB"] == "clear":
        assert hint(shift)["command"] == ""
        work(shift, "wait 2s")


@pytest.mark.parametrize("fault", ["1", "1 stuck", "TA", "A", "barrier-a", "mains"])
def test_a_fault_in_the_way_does_not_send_the_hints_round_in_circles(fault):
    shift = work("falsterbo", f"fail {fault}; wait 5s; train F from mainland")
    follow_hints(shift, 12)
    assert shift.state()["F"] == "gone"


def test_what_holds_a_lever():
    answer = enquire(Shift(library("falsterbo")), "holds", "7")
    assert answer["text"].startswith("Lever 7 cannot go to unlock: barrier-a is up")
    assert {"barrier-a", "barrier-b"} <= set(answer["blocked_by"])


TWO_WAYS = r"""
drawing: |2
  west >--AT--A>--1a+-------------+2b--|--(P1)--B>--BT--> east
                     \           /
  w2 >----CT--C>------+1b-----2a+------|--(P2)--D>--DT--> e2
track: {circuits: all}
working: {other-ways: yes}
"""


def test_every_way_to_an_exit_is_offered():
    ways = [each for each in enquire(Shift(drawn(TWO_WAYS)), "exits", "A") if each["id"] == "P1"]
    assert [each["routes"] for each in ways] == [["A-B"], ["A-B-via-1a-2a"]]
    assert ways[1]["about"] == "via 1a 1b 2a 2b reverse, free"


@pytest.mark.parametrize("name", ["wayside", "la-coruna", ""])
def test_each_exit_offered_sets_just_the_routes_previewed(name):
    shift = Shift(library(name) if name else drawn(TWO_WAYS))
    for entry in enquire(shift, "entries"):
        exits = enquire(shift, "exits", entry["id"])
        assert exits
        for exit in exits:
            work(shift, exit["command"])
            assert set(shift.execute("state").details["routes"]) == set(exit["routes"])
            shift.reset()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ro", ["route"]),
        ("ROUTE a ", ["falsterbo"]),
        ("why span ", ["raise", "lower", "halt"]),
        ("lever 7 u", ["unlock"]),
        ("train T from ", ["mainland", "falsterbo"]),
        ("vessel V from n", ["north"]),
        ("fail 1 ", ["undetected", "stuck"]),
        ("wait until A is clear and span is se", ["seated"]),
        ("expect A-falsterbo is f", ["free"]),
        ("expect T is ", ["running", "stopped", "gone"]),
        ("nonsense ", []),
        ("route nowhere ", []),
    ],
)
def test_completion(text, words):
    assert [word for word, _ in complete(Shift(library("falsterbo")), text)] == words


def test_hints_put_back_a_dwarf_that_was_left_clear_beyond_a_signal_at_stop():
    shift = work("malmo", "train T from ostervarn-s; route ostervarn-s XI; wait 6m")
    work(shift, "train T reverse; route D36 C4 shunt; wait 1m")
    follow_hints(shift, 20)
    assert shift.state()["T"] == "gone"


def test_hints_leave_a_route_that_is_set_for_a_train_about_to_come():
    assert hint(work("falsterbo", "route A falsterbo"))["command"] == "cancel A"
    ready = hint(work("falsterbo", "traffic on; route A falsterbo"))
    assert (ready["text"], ready["command"]) == ("A train is due from mainland at 08:00:05.", "")
