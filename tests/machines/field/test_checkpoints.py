"""A field that is saved and loaded, into a fresh or a used shift, goes on exactly as it would."""

import json
from random import Random

import pytest

from machines import Shift
from stations.catalogue import library_paths
from tests.support.chance import Chance
from tests.support.plants import library, work


def parts(shift):
    return shift.clock, shift.plant, shift.manager, shift.field


def carry_over(shift, twin):
    for part, other in zip(parts(shift), parts(twin), strict=True):
        other.load(json.loads(json.dumps(part.save(), allow_nan=False, sort_keys=True)))
    assert twin.field.save() == shift.field.save()


@pytest.mark.parametrize("name", library_paths())
def test_random_working_goes_on_alike(name):
    station = library(name)
    chance, twin = Chance(Shift(station, seed=3), Random(1)), Shift(station, seed=4)
    chance.send("traffic on")
    for _ in range(12):
        carry_over(chance.shift, twin)
        chance.history.clear()
        chance.shift.log.clear()
        twin.log.clear()
        chance.run(25)
        assert all(twin.execute(command).ok for command in chance.history)
        assert list(twin.log) == list(chance.shift.log)
        twin.execute("wait 7m")  # The next load finds it somewhere else.


def test_an_accident_and_its_wreck_are_kept():
    script = "1 reverse; 2 reverse; train T from mainland; authorise A; wait until accident"
    shift, twin = work("falsterbo", script), Shift(library("falsterbo"))
    carry_over(shift, twin)
    assert list(twin.accidents) == list(shift.accidents) != []
    work(twin, "expect accident; refused train T go; train T remove; expect T is gone")


def test_a_train_is_saved_by_where_it_stands_on_the_plan():
    shift = work("falsterbo", "train T from mainland; wait until T is stopped")
    (train,) = shift.field.save()["railway"]["trains"]
    way = shift.field.mover("T").ways[-1][0]
    assert train["ways"][-1][0] == "{},{}>{},{}".format(*way.start.cell, *way.end.cell)
    assert (train["state"], train["phase"]["speed"]) == ("stopped", 0)
