import json
from random import Random

import pytest

from machines import Shift
from machines.views.plant import plant_view
from tests.support.chance import Chance
from tests.support.plants import library, work


@pytest.mark.parametrize("name", ["falsterbo", "demopolis", "henriksdal", "wayside"])
def test_it_survives_json_and_leaves_the_plant_alone(name):
    watched, alone = Shift(library(name)), Shift(library(name))
    chances = [Chance(shift, Random(3)) for shift in (watched, alone)]
    for _ in range(60):
        for chance in chances:
            chance.step()
        view = plant_view(watched)
        assert json.loads(json.dumps(view)) == view
    assert [event.text for event in watched.log] == [event.text for event in alone.log]
    assert view == plant_view(alone)


def test_only_the_clock_moves_while_a_train_stands_and_a_timer_runs():
    shift = work("falsterbo", "train X from falsterbo; route A falsterbo; wait 2m; A stop")
    before, after = plant_view(shift), plant_view(work(shift, "wait 10s"))
    assert before["timers"] and before["trains"]["X"]["speed"] == 0
    assert [group for group in before if before[group] != after[group]] == ["clock"]


def test_a_route_tells_what_it_still_holds():
    shift = work("malmo", "train 412 from arlov; route arlov III; wait until A is clear-two")
    (id,) = plant_view(shift)["routes"]
    sections, seen = list(shift.station.routes[id].sections), []
    while route := plant_view(shift)["routes"].get(id):
        assert route["holds"] == sections[route["released"] :]
        seen.append(route["released"])
        work(shift, "wait 2s")
    assert seen == sorted(seen) and len(set(seen)) > 3


def test_timers_are_named_for_what_a_person_sees():
    shift = work("demopolis", "call-n press")
    timer = {"id": "span", "label": "span starts down", "since": 0, "due": 360_000}
    assert list(plant_view(shift)["timers"].values()) == [timer]
    labels = [timer["label"] for timer in plant_view(work(shift, "wait 7m"))["timers"].values()]
    assert "HN gives up" in labels


def test_instruments_read_the_supply_and_the_motors():
    shift = work("la-coruna", "4 reverse")
    assert plant_view(shift)["instruments"] == {"volts": 24, "amperes": 3}
    assert plant_view(work(shift, "wait 10s"))["instruments"]["amperes"] == 0
    assert plant_view(work(shift, "fail mains"))["instruments"]["volts"] == 0


def test_collars_and_local_working():
    view = plant_view(work("la-coruna", "collar A on; 7 local"))
    assert (view["collars"], view["local"]) == ({"A": True}, {"7": True})
