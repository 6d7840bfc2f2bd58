import pytest

from machines.logic.guards import NEVER
from machines.proof.verdict import prove
from tests.support.guards import replace_guard
from tests.support.plants import library, work

PILOT_IN_THE_YARD = (
    "train P from west length 40m",
    "route A II",
    "wait 150s",
    "route F yard shunt",
    "wait 60s",
    "train P reverse",
)


def worked(*commands):
    return work("wayside", ";".join(commands))


@pytest.mark.parametrize("speed", ["2km/h", "10km/h"])
def test_shunting_against_a_slow_train_waits_until_it_has_stopped(speed):
    shift = worked(
        *PILOT_IN_THE_YARD,
        f"train Goods from west length 10m speed {speed}",
        "route A II",
        "wait until II is occupied within 1h",
        "wait until A-F is free",
    )
    reply = shift.execute("route G II")
    assert "the train running into II has not yet stopped" in reply.reason
    assert reply.blocked_by == ("II",)
    work(shift, "wait until Goods is stopped; route G II; wait 15m")


def test_a_train_that_is_taken_away_or_runs_through_holds_nothing():
    arriving = ("train T from west speed 5km/h", "route A II", "wait until II is occupied")
    worked(*arriving, "wait until A-F is free", "train T remove", "wait 10s", "route G II")
    worked(*arriving, "route F east", "wait until T is gone within 1h", "wait 10s", "route G II")


def test_a_forced_circuit_stands_for_a_train_at_rest():
    walk = ("occupy AT", "occupy 1T", "vacate AT", "occupy II", "vacate 1T")
    worked("route A II", "wait until A is not stop", *walk, "wait until A-F is free", "route G II")


def forget(plant):
    plant.routes["G-D"].opposing_arrivals.clear()


def miss(plant):
    replace_guard(plant.arrivals_in["II"][0], "admitted", NEVER)


@pytest.mark.parametrize("tamper", [forget, miss])
def test_the_proof_needs_that_locking(tamper):
    assert prove(library("wayside"), tamper).word != "proved"
