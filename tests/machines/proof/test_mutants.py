"""A quick part of the mutation test. `mutants.py` says how to run all of it."""

import pytest

from machines.proof.verdict import prove
from tests.machines.proof.mutants import SHARES, Mutant, draw, judge


@pytest.mark.parametrize(
    ("name", "count"),
    [("henriksdal", 3), ("demopolis", 3), ("falsterbo", 6), ("wayside", 8), ("santiago", 2)],
)
def test_seeded_faults(name, count):
    verdicts = [judge(mutant, runs=1, steps=250)[0].word for mutant in draw(name, count, seed=1)]
    assert len(verdicts) == count
    assert set(verdicts) - {"proved"}


def test_the_full_run_is_over_the_whole_library():
    assert sum(SHARES.values()) >= 200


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
    verdict, _ = judge(Mutant(name, "", "", device, guard, change), runs=0)
    assert verdict.word == "unsafe"
    assert accident in verdict.trace.accident


@pytest.mark.parametrize(
    ("guard", "change"), [("faulty", "never"), ("on_road", "always"), ("occupied", "always")]
)
def test_an_approach_that_misjudges_a_train_s_direction_is_not_proved(guard, change):
    mutant = Mutant("henriksdal", "", "", "crossing/S1", guard, change)
    assert prove(mutant.station(), mutant.tamper).word != "proved"


def test_a_span_that_runs_on_down_over_a_boat_is_not_proved():
    verdict, _ = judge(Mutant("demopolis", "", "", "span", "unwanted", "never"), runs=0)
    assert verdict.word != "proved"
