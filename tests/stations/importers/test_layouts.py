"""Layouts that nobody has seen. An import reads its own plan back, so passing means it is right."""

from dataclasses import replace
from random import Random

import pytest

from machines.proof.verdict import prove
from stations.errors import InputError
from stations.importers import station_writer
from stations.importers.draw import draw
from tests.machines.dispatch.yards import assert_all_done
from tests.stations.importers import busy
from tests.stations.importers import simulations as ts2
from tests.stations.importers.simulations import assert_as_expected, expected, imported
from tests.support.plants import work


@pytest.mark.parametrize("seed", range(8))
def test_a_flat_layout_is_drawn_whole_with_the_same_routes(seed):
    simulation = ts2.generated(seed, flat=True)
    result = imported(simulation)
    assert ts2.links(result) == 0
    extra = assert_as_expected(result.station, expected(simulation))
    assert extra == [] or "coupled-with" in result.text


@pytest.mark.parametrize("seed", range(8))
def test_flyovers_and_loops_take_few_links(seed):
    simulation = ts2.generated(seed)
    result = imported(simulation)
    assert_as_expected(result.station, expected(simulation))
    assert ts2.links(result) <= 5


@pytest.mark.parametrize(
    "change", [{"x": (-1, 0)}, {"y": (-2, 900)}, {"upright": True}, {"x": (0, 0), "y": (0, 0)}]
)
def test_coordinates_do_not_change_the_railway(change):
    simulation = ts2.generated(3)
    assert_as_expected(imported(ts2.moved(simulation, **change)).station, expected(simulation))


@pytest.mark.parametrize("size", [1, 4, 20])
def test_any_tangle_imports(size):
    for seed in range(15):
        simulation = ts2.tangle(seed, size)
        assert_as_expected(imported(simulation).station, expected(simulation))


def test_a_layout_past_the_largest_known():
    simulation = ts2.generated(5, lanes=10, columns=42)
    station = imported(simulation).station
    assert len(station.track.points) > 233
    assert len(simulation["routes"]) > 478
    assert_as_expected(station, expected(simulation))


def test_a_throat_of_double_slips_with_four_times_the_routes():
    simulation = busy.great_terminus(13)
    result = imported(simulation)
    assert len(simulation["routes"]) > 478
    assert ts2.links(result) == 0
    assert assert_as_expected(result.station, expected(simulation)) == []


@pytest.mark.parametrize("layout", [busy.great_terminus(4), busy.branch()], ids=["slips", "branch"])
def test_trains_run_past_intermediate_signals_and_both_ways_on_a_line(layout):
    station = imported(busy.with_trains(layout, 12)).station
    shift = work(station, "traffic on; auto on; wait 5h")
    assert_all_done(shift, 12)
    assert prove(station).word == "proved"


def test_a_stop_at_a_missing_track_moves_to_a_platform():
    simulation = busy.with_trains(busy.branch(1), 1)
    calls = simulation["services"]["0"]["lines"]
    next(call for call in calls if call["placeCode"] == "G0")["trackCode"] = "9"
    items = simulation["trackItems"]
    items["P"] = {"__type__": "PlatformItem", "placeCode": "G0", "trackCode": "1"}
    (train,) = imported(simulation).station.options["timetable"]
    assert ("G01",) in [move.places for move in train["working"] if move.stops]


def test_a_train_may_start_at_a_halt_between_signals():
    simulation = busy.with_trains(busy.branch(1), 1)
    halt = next(i for i in simulation["trackItems"].values() if i.get("placeCode") == "H00")
    head = {"trackItem": halt["tiId"], "previousTI": halt["previousTiId"]}
    simulation["trains"][0]["trainHead"] = head
    simulation["services"]["0"]["lines"] = [{"placeCode": "COUL"}]
    result = imported(simulation)
    assert not any("no route leads" in note for note in result.notes)
    shift = work(result.station, "traffic on; auto on; wait 20m")
    assert_all_done(shift, 1)
    assert not shift.field.railway.trains


def test_every_route_of_a_generated_layout_can_be_set_and_is_proved():
    station = imported(ts2.generated(2, columns=4)).station
    assert any(route.via for route in station.routes.values())
    for id in station.routes:
        work(station, f"route {id}; wait 20s; expect {id} is locked")
    assert prove(station).word == "proved"


@pytest.mark.parametrize("fault", ["legs", "joint"])
def test_a_plan_that_reads_back_wrong_is_not_handed_over(monkeypatch, fault):
    def spoilt(network):
        drawn = draw(network)
        if fault == "legs":
            return replace(drawn, turnouts=["5"])
        return replace(drawn, rows=[row.replace("HomeB-|", "HomeB--") for row in drawn.rows])

    monkeypatch.setattr(station_writer, "draw", spoilt)
    with pytest.raises(InputError, match="could not be drawn as it is linked"):
        imported(ts2.terminus())


def crossover(**pairing):
    b = ts2.Builder()
    tips = [b.signal(b.line(b.start(0, y, False), 50, y), True) for y in (0, 50)]
    upper, leg = b.point(tips[0], True, True)
    lower, other = b.point(b.line(tips[1], 110, 50), False, False, **pairing)
    b.join(leg, other)
    leg[0]["name"], other[0]["name"] = "1a", "1b"
    for tip in (upper, lower):
        b.finish(b.line(tip, 200, tip[3]), True)
    return ts2.with_routes(b.simulation(), Random(0)), leg[0], other[0]


def test_points_are_coupled_by_pairing_and_not_by_name():
    simulation, first, second = crossover()
    assert set(imported(simulation).station.coupled.values()) == {("P1a",), ("P1b",)}
    first["pairedTiId"] = second["tiId"]
    assert set(imported(simulation).station.coupled.values()) == {("P1a", "P1b")}


def test_a_pairing_that_would_spoil_a_route_is_listed():
    simulation, first, second = crossover(swapped=True)
    first["pairedTiId"] = second["tiId"]
    result = imported(simulation)
    assert_as_expected(result.station, expected(simulation))
    assert any("is not coupled" in note and "lie differently" in note for note in result.notes)


def test_items_that_exclude_each_other_without_crossing_still_do():
    simulation, first, second = crossover()
    simulation["trackItems"][first["nextTiId"]]["conflictTiId"] = second["nextTiId"]
    wanted = expected(simulation)
    assert all(len(route["refused_while_set"]) == 2 for route in wanted.values())
    assert assert_as_expected(imported(simulation).station, wanted) == []
