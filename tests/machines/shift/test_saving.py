"""A shift's checkpoint: automatic route setting carries on from it, and bad data does no harm."""

import json
from random import Random

import pytest

from machines import Shift
from machines.logic.checkpoint import CheckpointError
from stations.units import HOUR, MINUTE
from tests.support.plants import library, work


def through_json(shift):
    return json.loads(json.dumps(shift.save()))


@pytest.mark.parametrize("name", ["falsterbo", "wayside", "la-coruna"])
def test_loading_every_few_seconds_changes_no_event(name):
    whole, parted = (work(Shift(library(name), 3), "traffic on; auto on") for _ in range(2))
    spare, events, random = Shift(library(name)), [], Random(0)
    while parted.now < HOUR:
        events += parted.advance(min(parted.now + random.randrange(MINUTE), HOUR))
        spare.load(through_json(parted))
        parted, spare = spare, parted
    assert events == whole.advance(HOUR)


def test_a_route_is_put_back_though_its_train_went_just_before_the_checkpoint():
    shift = work("wayside", "auto on; train T from west; wait until A is clear; train T remove")
    work(shift, "auto off; auto on")
    loaded = Shift(shift.station)
    loaded.load(through_json(shift))
    assert loaded.advance(10 * MINUTE) == shift.advance(10 * MINUTE)
    assert loaded.state()["A"] == "stop"


def test_the_log_is_the_one_that_is_given():
    shift = work("wayside", "route west I; wait 1m")
    data, log = shift.save(), list(shift.log)
    work(shift, "cancel A").load(data, log[:2])
    assert list(shift.log) == log[:2]


def places(data):
    """Every list or mapping in the data, with each of its keys."""
    for key in list(data) if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from places(data[key])


def test_damaged_data_is_refused_and_leaves_the_shift_as_it_was():
    other = work(Shift(library("wayside"), 7), "traffic on; auto on; wait 3m")
    shift, random, refused = work("wayside", "traffic on; route west I; wait 1m"), Random(0), 0
    before = shift.save()
    for _ in range(60):
        data = other.save()
        holder, key = random.choice(list(places(data)))
        holder[key] = random.choice((None, "x", [], {}, -1, [[0]]))
        try:
            shift.load(data)
        except CheckpointError:
            refused += 1
            assert shift.save() == before
        else:
            shift.load(before)
    assert refused > 20


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (list, "not a checkpoint"),
        (lambda: Shift(library("wayside")).save() | {"version": 99}, "a later Leverframe"),
        (lambda: Shift(library("falsterbo")).save(), "another station"),
        (lambda: Shift(library("wayside")).save() | {"field": {}}, "'field' is damaged"),
    ],
)
def test_the_cause_is_named(data, cause):
    with pytest.raises(CheckpointError, match=cause):
        Shift(library("wayside")).load(data())
