"""A seeded part of the aimed search. `make soak` runs all of it."""

import json

import pytest

from machines import Shift
from machines.logic.guards import ALWAYS
from tests.machines.proof.mutants import Mutant
from tests.machines.proof.mutation import is_the_mutants
from tests.support.guards import replace_guard
from tests.support.plants import drawn, library
from tests.support.search import Search

TRIALS = {
    "henriksdal": 60,
    "demopolis": 50,
    "falsterbo": None,
    "wayside": 100,
    "la-coruna": 25,
    "santiago": 15,
    "malmo": 4,
}


@pytest.mark.parametrize("name", TRIALS)
def test_every_accident_in_the_library_follows_a_breach(name):
    for found in Search(library(name), most=TRIALS[name]):
        assert found.accident.cause != "interlocking", found


UNOPPOSED = {"A-F": {"conflicts": []}, "B-D": {"conflicts": []}}


def table(name, route, **columns):
    return Mutant(name, "", json.dumps({route: columns}))


def guard(name, device, word, change="always"):
    return Mutant(name, "", "", device, word, change)


@pytest.mark.parametrize(
    ("play", "mutant"),
    [
        ("meddle", table("wayside", "B-D", points={"3": "reverse"})),
        ("cancel_in_his_face", guard("wayside", "C-west", "approach_clear")),
        ("slide_past", guard("wayside", "2", "unrouted:reverse")),
        ("divert", table("wayside", "A-E", points={"1": "reverse"})),
        ("stick", guard("wayside", "B-D", "roads_closed:0")),
        ("hold_across", guard("wayside", "1", "track_clear")),
        ("run_into", table("wayside", "A-E", sections=["I"])),
        ("run_into_from_rest", table("wayside", "D-west", sections=["AT"])),
        ("both_at_once", Mutant("wayside", "", json.dumps(UNOPPOSED))),
        ("from_the_side", table("wayside", "F-east", flank={})),
        ("open_without", guard("falsterbo", "span", "road_stopped")),
        ("lower_on", guard("falsterbo", "S1", "released")),
        ("pass_through", guard("henriksdal", "crossing/S2", "occupied", "never")),
        ("halt", guard("henriksdal", "crossing/S2", "vacant")),
        ("ship_in_time", guard("demopolis", "control", "wants_down", 1)),
    ],
)
def test_each_kind_of_trial_can_stage_an_accident(play, mutant):
    search = Search(mutant.station(), mutant.tamper, mutant.near)
    search.trials = [trial for trial in search.trials if trial.kind == play]
    found = next(found for found in search if is_the_mutants(mutant, found))
    again = Shift(mutant.station(), tamper=mutant.tamper)
    assert all(again.execute(command).ok for command in found.commands)
    assert str(again.accidents[0]) == str(found.accident)


def test_a_train_is_sent_at_an_open_span():
    station = drawn("""
        drawing: |
          west ---A>-TA-|-===span===-|-TB-<B--- east
        devices: {span: {time: 10s}}
    """)

    def tamper(plant):
        replace_guard(plant.routes["A-east"], "spans_secured:0", ALWAYS)

    assert not list(Search(station, near=["span"], most=5))
    assert any(found.trial.startswith("trains_at") for found in Search(station, tamper))


def test_a_search_finds_the_same_when_it_is_run_again():
    search = Search(library("falsterbo"))
    first = [found.trial for found in search]
    assert first
    search.trials.reverse()
    assert [found.trial for found in search] == first[::-1]
