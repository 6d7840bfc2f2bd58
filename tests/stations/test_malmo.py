from collections import Counter
from random import Random

import pytest

from machines import Shift
from stations.graph import longest_run
from stations.kinds import POINTS, STOP_SIGNALS
from stations.units import MINUTE
from tests.support.chance import Chance
from tests.support.plants import library, work

TRACKS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
OSTERVARN = ("ostervarn-n", "ostervarn-s")
ARRIVALS = [(line, track) for line in ("arlov", "trelleborg", "freight") for track in TRACKS]
ARRIVALS += [(line, track) for line in OSTERVARN for track in TRACKS[9:]]
DEPARTURES = [(track, line) for track in TRACKS[:10] for line in ("arlov", "trelleborg")]
DEPARTURES += [(track, line) for track in TRACKS[10:] for line in OSTERVARN]
GOODS = [("trelleborg", "freight"), ("shops", "freight")]
GOODS += [pair[::-1] for pair in GOODS]
OUTER = {"arlov": "UA", "trelleborg": "UB", "ostervarn-n": "UE", "ostervarn-s": "UF"}


@pytest.fixture(scope="module")
def malmo():
    return library("malmo")


@pytest.fixture(scope="module")
def trains(malmo):
    return {(r.origin, r.destination): r for r in malmo.routes.values() if r.kind == "train"}


@pytest.fixture(scope="module")
def shift(malmo):
    """One plant for all the routes, so that anything left locked shows in a later one."""
    return Shift(malmo)


def run_over(shift, route, aspect):
    """Set a route by its ends, and see train T over it until all is normal again."""
    work(shift, f"route {route.origin} {route.destination}; wait until {route.id} is locked")
    state = shift.state()
    assert state[route.entry] == aspect, route.id
    assert all(state[id] in ("clear", "caution") for id in route.via), route.id
    if route.origin in TRACKS:
        assert state[f"R{TRACKS.index(route.origin) + 1}"] == aspect
        assert state[OUTER[route.destination]] == "clear"
    work(shift, f"wait until {route.sections[0]} is occupied; expect {route.entry} is stop")
    last, lie = list(route.points.items())[-1]
    work(shift, f"refused {last} {'reverse' if lie == 'normal' else 'normal'}")
    end = "stopped" if route.destination in TRACKS else "gone"
    work(shift, f"wait until {route.id} is free and T is {end} within 5m; expect no alarm")
    state = shift.state()
    assert {state[id] for id in (route.entry, *route.via)} == {"stop"}, route.id
    occupied = [id for id in route.sections if state[id] == "occupied"]
    assert occupied == [route.destination] * (end == "stopped")


def test_it_has_the_tracks_and_routes_of_the_real_plant(malmo, trains):
    berths = {s.name: longest_run(s) for s in malmo.track.stretches if s.berth}
    assert sorted(berths) == sorted(TRACKS)
    assert min(berths.values()) > 200 + malmo.options["trains"]["engine-length"]
    kinds = Counter(route.kind for route in malmo.routes.values())
    assert kinds["train"] == 70
    assert kinds["shunt"] >= 175
    assert sorted(trains) == sorted(ARRIVALS + DEPARTURES + GOODS)
    assert not malmo.options["routes"]
    assert not malmo.warnings


def test_the_frame_of_74_levers_works_everything(malmo):
    assert list(malmo.levers) == list(range(1, 75))
    worked = {id for lever in malmo.levers.values() for id in lever.works}
    assert worked == {spec.id for spec in malmo.of_kind(*POINTS, *STOP_SIGNALS)}
    levers = [lever for lever in malmo.levers.values() if lever.works]
    machines = Counter(len(each.works) for each in levers if each.works[0] in malmo.coupled)
    assert sorted(machines) == [1, 2, 3]
    assert machines.most_common(1)[0][0] == 2
    assert all(lever.sides for lever in levers if lever.works[0] not in malmo.coupled)


def test_the_plan_fits_a_wide_console_and_lights_occupied_track(malmo):
    assert malmo.drawing.sheet.width <= 190
    assert malmo.drawing.sheet.height <= 34
    assert malmo.options["panel"]["track-lamps"] == "occupied"


def test_every_siding_lies_behind_a_scotch_block(malmo):
    sidings = {spec.id for spec in malmo.of_kind("section") if spec["siding"]}
    routes = [r for r in malmo.routes.values() if sidings & {r.origin, r.exit}]
    assert {r.origin for r in routes} >= sidings <= {r.exit for r in routes}
    for route in routes:
        assert "scotch-block" in map(malmo.kind_of, route.points), route.id


@pytest.mark.parametrize(("inward", "outward"), [("arlov", "arlov"), ("arlov", "trelleborg")])
def test_an_arrival_stops_only_the_departures_that_it_must_cross(trains, inward, outward):
    """Tracks pair off, and both departure lines lie north of the arrival line from Arlöv."""
    for into, track in enumerate(TRACKS):
        for out_of, other in enumerate(TRACKS[:10]):
            conflict = trains[other, outward].id in trains[inward, track].conflicts
            assert conflict == (out_of // 2 >= min(into // 2, 3)), (track, other)


@pytest.mark.parametrize("track", TRACKS)
def test_a_train_runs_over_every_route_of_a_track(malmo, shift, trains, track):
    """Each train that comes in goes out by the next way that has not been used."""
    ways_in = [line for line, to in ARRIVALS if to == track]
    ways_out = [line for start, line in DEPARTURES if start == track]
    for line in ways_in:
        work(shift, f"train T from {line} length 218m")
        run_over(shift, trains[line, track], "clear-two" if track in TRACKS[:7] else "clear")
        work(shift, "train T reverse")
        if ways_out:
            to = ways_out.pop()
            run_over(shift, trains[track, to], "clear-two" if to == "trelleborg" else "clear")
        else:
            work(shift, f"refused route {track} freight; route {track} freight shunt")
            work(shift, "wait until TC is occupied")
            assert {shift.state()[spec.id] for spec in malmo.of_kind("signal")} == {"stop"}
            work(shift, f"wait until T is gone; cancel {track}; wait 30s")
        assert shift.execute("state").details["routes"] == {}
    assert not ways_out


@pytest.mark.parametrize("ends", GOODS, ids="-".join)
def test_a_goods_train_runs_clear_of_the_platforms(shift, trains, ends):
    run_over(work(shift, f"train T from {ends[0]}"), trains[ends], "clear")


def test_a_locked_lever_says_what_holds_it(malmo):
    reply = work(malmo, "lever 69 inward").execute("lever 17 reverse")
    assert reply.error == "refused"
    assert "A" in reply.blocked_by
    assert "A-VII" in reply.reason


def test_a_random_signaller_causes_no_accident(malmo):
    chance = Chance(Shift(malmo), Random(1))
    assert chance.run(400) == [], "\n".join(chance.history)
    assert any(event.new == "occupied" and event.id in malmo.routes for event in chance.shift.log)


def test_automatic_route_setting_works_the_whole_day(malmo, trains):
    shift = work(malmo, "traffic on; auto on")
    ids = {route.id for route in trains.values()}
    events = shift.execute("wait 19h").events
    assert 290 <= sum(event.id in ids and event.new == "occupied" for event in events) <= 310
    assert not shift.accidents
    assert not shift.field.railway.trains
    assert shift.execute("state").details["routes"] == {}
    journeys = shift.field.traffic.punctuality.journeys
    assert all(journey.as_booked and journey.delay < 5 * MINUTE for journey in journeys)
