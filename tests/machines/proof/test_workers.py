import multiprocessing
import os

import pytest

from machines.proof import verdict
from stations.reading.station import parse_station
from tests.support.plants import library
from tui.cli.workers import forked


@pytest.fixture(autouse=True)
def any_station_is_shared(monkeypatch):
    monkeypatch.setattr(verdict, "_WORTH_SHARING", 0)
    yield
    assert multiprocessing.active_children() == []


def test_the_work_is_done_elsewhere_and_comes_back_in_order():
    results = list(forked(lambda index: (index, os.getpid()), 200, lambda: None))
    assert [index for index, _ in results] == list(range(200))
    assert os.getpid() not in {pid for _, pid in results}


@pytest.mark.parametrize(
    ("addition", "word"),
    [
        ("", "proved"),
        ("routes: {A-E: {points: {1: reverse}}}", "unsafe"),
        ("routes: {A-E: {sections: [1T]}}", "unsafe"),
        ("rules: {4 reverse: 4 is reverse}", "unproved"),
    ],
)
def test_a_shared_proof_finds_the_same_doubts(addition, word):
    station = parse_station(f"{library('wayside').source}\n{addition}\n")
    alone, shared = verdict.prove(station), verdict.prove(station, workers=forked)
    assert alone.word == shared.word == word
    assert {doubt.text for doubt in alone.doubts} == {doubt.text for doubt in shared.doubts}


def test_a_shared_proof_stops_when_told_and_leaves_no_process():
    stopped = verdict.prove(
        library("wayside"),
        watch=lambda stage, done, _: stage != "locking" or not done,
        workers=forked,
    )
    assert (stopped.word, stopped.stopped) == ("unproved", "locking")
