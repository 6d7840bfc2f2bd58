"""The proof that no frame locks itself solid."""

import pytest

from machines import Shift
from machines.proof import properties
from machines.proof.frame_locking import solid_locks
from machines.proof.verdict import prove
from machines.routes.lever_machines import DeviceLever, SignalLever
from stations.reading.station import parse_station
from tests.support.plants import library, work

EACH_WAITS = "{1 normal: 2 is normal, 2 normal: 1 is normal}"


def wayside(rules):
    return parse_station(f"{library('wayside').source}\nrules: {rules}\n")


def causes(station):
    return [each.cause for each in solid_locks(Shift(station).manager.frame)]


def test_the_library_frames_come_free_and_so_do_rules_that_only_set_an_order():
    assert causes(library("wayside")) == causes(library("malmo")) == []
    assert causes(wayside("{1 reverse: 2 is reverse, 2 normal: 1 is normal}")) == []
    assert causes(wayside("{4 normal: A is clear and yard is clear}")) == []


@pytest.mark.parametrize("rules", [EACH_WAITS, "{1 normal: A is clear}", "{gates up: gates is up}"])
def test_the_moves_that_it_names_do_lock_the_real_frame(rules):
    (cause,) = causes(station := wayside(rules))
    moves = cause.split("'")[1].split("; ")
    shift = work(station, "; wait 1m; ".join(moves) + "; wait 1m")
    for number in (move.split()[1] for move in moves):
        work(shift, f"refused throw {number} normal")


def test_such_a_station_is_not_proved():
    verdict = prove(wayside(EACH_WAITS))
    assert verdict.word == "unproved" and properties.FRAME in verdict.properties
    assert properties.FRAME in [doubt.property for doubt in verdict.doubts]
    assert verdict.jam.steps[-2:] == ["refused throw 1 normal", "refused throw 2 normal"]


def test_locking_that_can_never_be_released_is_found(monkeypatch):
    derived = SignalLever.released

    def released(lever, route):
        return derived(lever, route) & lever.plant.levers[1].among(["reverse"])

    def free(lever, position):
        return lever.plant.levers[2].among(["normal"])

    monkeypatch.setattr(SignalLever, "released", released)
    assert "lever 8 may be held for good by lever 1" in causes(library("wayside"))
    monkeypatch.setattr(DeviceLever, "free", free)
    assert "lever 1 may be held for good by lever 2" in causes(library("wayside"))
