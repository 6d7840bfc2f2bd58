"""TS2's own simulations, if a copy of them lies beside the project. They are not ours to ship."""

import json
from functools import cache

import pytest

from machines import Shift
from machines.proof.verdict import prove
from stations.importers.ts2.convert import import_ts2
from stations.table.derive import derived_paths, route_along
from tests.benchmarks.ts2 import DATA
from tests.machines.dispatch.yards import assert_all_done
from tests.stations.importers import simulations as ts2
from tests.support.plants import work

pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="TS2's simulations are not installed")
BOTH = pytest.mark.parametrize("name", ["drain", "liverpool-st"])


@cache
def real(file):
    return import_ts2((DATA / file).read_bytes(), file)


def source(file):
    return json.loads((DATA / file).read_text())


@BOTH
def test_routes_have_the_points_and_conflicts_of_the_source_and_no_more(name):
    result = real(f"{name}.json")
    assert ts2.assert_as_expected(result.station, source(f"{name}.expected.json")) == []
    assert ts2.links(result) == 0
    assert not result.station.warnings


@BOTH
def test_the_running_interlocking_refuses_those_pairs_and_no_others(name):
    station, wanted = real(f"{name}.json").station, source(f"{name}.expected.json")
    ids = {route.source_id: id for id, route in station.routes.items() if route.source_id}
    shift = Shift(station)
    for held, row in wanted.items():
        work(shift, f"route {ids[held]}; wait 10s; expect {ids[held]} is locked")
        refused = row["refused_while_set"]
        assert not any(shift.execute(f"route {ids[other]}").ok for other in refused)
        free = (id for other, id in ids.items() if other not in refused and other != held)
        assert not any(shift.order(f"route {id}").refusal() for id in free)
        work(shift, f"cancel {ids[held]}; wait 2m")


@pytest.mark.parametrize(("name", "detours"), [("drain", []), ("liverpool-st", ["19", "55", "64"])])
def test_the_track_alone_gives_the_same_routes(name, detours):
    station = real(f"{name}.json").station
    found = (route_along(station, *each) for each in derived_paths(station) if not each[2].other)
    derived = {(route.entry, route.exit): route.points for route in found}
    routes = [route for route in station.routes.values() if route.source_id]
    others = [route for route in routes if derived[route.entry, route.exit] != route.points]
    assert [route.source_id for route in others] == detours
    for route in others:
        ours, theirs = derived[route.entry, route.exit].values(), route.points.values()
        assert list(ours).count("reverse") < list(theirs).count("reverse")


@BOTH
def test_it_is_proved(name):
    assert prove(real(f"{name}.json").station).word == "proved"


@pytest.mark.parametrize("file", ["drain.json", "drain-v0.6.json"])
def test_drain_runs_its_whole_timetable(file):
    shift = work(real(file).station, "traffic on; auto on; wait 50m")
    assert_all_done(shift, 3)
    assert sorted(shift.field.railway.trains) == ["BW08", "WB07", "WB08"]


def test_liverpool_street_runs_its_first_hour():
    shift = work(real("liverpool-st.json").station, "wait 1s; expect 221 is clear")
    work(shift, "traffic on; auto on; wait 1h")
    done = shift.field.traffic.punctuality.journeys
    assert len(done) > 10
    assert all(journey.as_booked for journey in done)


def test_a_zipped_french_layout_passes_its_train():
    shift = work(real("signal-test-v0.6.ts2").station, "traffic on; auto on; wait 20m")
    assert [journey.as_booked for journey in shift.field.traffic.punctuality.journeys] == [True]


def test_mirrored_renamed_and_tiled():
    bare = source("liverpool-st.json") | {"trains": [], "services": {}}
    changed = ts2.renamed(ts2.moved(bare, x=(-1, -500), y=(-1, 77)), 1)
    for simulation in (changed, ts2.tiled(source("drain.json"), 6)):
        result = ts2.imported(simulation)
        assert ts2.assert_as_expected(result.station, ts2.expected(simulation)) == []
        assert ts2.links(result) == 0
