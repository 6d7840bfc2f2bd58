"""A quick part of the mutation test. `mutation.py` says how to run all of it."""

import pytest

from machines.proof.verdict import prove
from tests.machines.proof.mutants import Mutant, draw, reference
from tests.machines.proof.mutation import SHARES, judge


@pytest.mark.parametrize("in_file", [False, True])
@pytest.mark.parametrize(
    ("name", "count"), [("henriksdal", 4), ("demopolis", 3), ("falsterbo", 6), ("wayside", 6)]
)
def test_no_mutant_with_an_accident_is_proved(name, count, in_file):
    mutants = draw(name, count, seed=1, in_file=in_file)
    assert len(mutants) == count
    for mutant in mutants:
        assert not judge(mutant, trials=25, search_all=False).wrong, str(mutant)


def test_the_full_run_has_a_thousand_mutants():
    assert len(reference()) + sum(map(sum, SHARES.values())) >= 1000


@pytest.mark.parametrize(
    ("name", "device", "guard", "change", "accident"),
    [
        ("wayside", "1", "unrouted:reverse", "always", ""),
        ("wayside", "road", "closed", "always", ""),
        ("wayside", "B-D", "passed:0", "always", "derailed"),
        ("falsterbo", "road", "may_open", "always", ""),
        ("falsterbo", "span", "road_stopped", "always", ""),
        ("falsterbo", "S1", "unopposed", "always", ""),
        ("falsterbo", "S1", "span_raised", "always", ""),
        ("henriksdal", "crossing/S2", "occupied", "never", "warning"),
    ],
)
def test_a_lost_guard_is_shown_to_be_unsafe(name, device, guard, change, accident):
    outcome = judge(Mutant(name, "", "", device, guard, change), trials=0)
    assert outcome.verdict == "unsafe"
    assert accident in outcome.traced
    assert not outcome.wrong


@pytest.mark.parametrize(
    ("guard", "change"), [("faulty", "never"), ("on_road", "always"), ("occupied", "always")]
)
def test_an_approach_that_misjudges_a_train_s_direction_is_not_proved(guard, change):
    mutant = Mutant("henriksdal", "", "", "crossing/S1", guard, change)
    assert prove(mutant.station(), mutant.tamper).word != "proved"


def test_a_span_that_runs_on_down_over_a_boat_is_not_proved():
    outcome = judge(Mutant("demopolis", "", "", "span", "unwanted", "never"), trials=0)
    assert outcome.verdict != "proved"
