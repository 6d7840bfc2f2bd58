"""Importing RailOS maps of our own: track, routes, timetables and cut-outs."""

from functools import cache

import pytest

from machines import Shift
from machines.proof.verdict import prove
from stations import InputError, load_station
from stations.graph import longest_run
from stations.importers.railos import tags
from stations.units import MINUTE
from stations.warnings import find_warnings
from tests.stations.importers.railos_maps import DOWN, UP, Map, branch, ladder, ttb
from tests.support.command import leverframe
from tests.support.plants import work

TURN_BACK = (f"{DOWN},06:09;cdt,06:10;Fns;2A11", f"2A11;Up,06:10;Sns;2A10,06:20;{UP}")


@cache
def plain():
    return branch().imported(*TURN_BACK)


def at(station, cell):
    (spec,) = (spec for spec in station.devices.values() if spec.source_id == cell)
    return spec


def worked(imported, hours=3):
    """The names of the trains that left, in order. All must finish."""
    shift = work(Shift(imported.station), "traffic on; auto on")
    log = shift.execute(f"wait {hours}h").events
    report = shift.execute("report").details["report"]
    assert not shift.accidents
    assert report["due"] == report["finished"] == len(imported.station.options.timetable)
    return [event.text.split()[0] for event in log if event.text.endswith(" has left")]


def test_the_track_keeps_its_kinds_lengths_and_speeds():
    station = plain().station
    assert (station.title, sorted(station.track.lines)) == ("Sea End", ["Town-in", "Town-out"])
    assert [node.kind for node in station.track.nodes].count("diamond") == 1
    pairs = {station.coupled[id] for id in station.track.points}
    assert sorted(map(len, pairs)) == [1, 2, 2]
    assert at(station, "3-0").four_aspect and at(station, "29-0").three_aspect
    assert not (at(station, "4-1").three_aspect or at(station, "4-1").four_aspect)
    assert at(station, "35-2").kind == "shunt-signal"
    assert len(station.track.crossings["LC1"]) == 2
    sections = {stretch.name: stretch for stretch in station.track.stretches}
    assert longest_run(sections["SEE7"]) == pytest.approx(450)
    assert {"SEE8", "BJÖ1", "BJÖ2"} <= set(sections)
    (over_road,) = station.routes_from[at(station, "12-0").id]
    assert sum(way.edge.length for way in over_road.ways) == pytest.approx(800)
    assert min(station.speed_limit(way.edge.stretch) for way in over_road.ways) * 3.6 == (
        pytest.approx(50)
    )
    assert find_warnings(station) == []


def test_routes_follow_the_preferred_directions_and_plain_line_is_automatic():
    station = plain().station

    def exits(cell, kind="train"):
        routes = station.routes_from[at(station, cell).id]
        return {station.devices[r.exit].source_id or r.exit for r in routes if r.kind == kind}

    assert exits("29-0") == {"SEE7", "SEE8"}
    assert exits("37-0") == exits("37-1") == exits("35-2", "shunt") == {"26-1"}
    assert exits("29-0", "shunt") == {"SES"}
    automatic = {spec.source_id for spec in station.of_kind("signal") if spec.automatic}
    assert automatic == {"3-0", "20-0", "24-0", "26-1", "9-1", "4-1"}
    assert prove(station).word == "proved"


def test_a_signal_is_added_where_trains_would_meet_points_without_one():
    map = branch()
    del map.signals[37, 0]
    imported = map.imported(*TURN_BACK)
    assert "Signals are added" in imported.choices[-1]
    assert worked(imported) == ["2A11"]


def test_gaps_flyovers_and_upright_track_are_followed():
    map = Map().run((0, 0), (0, 9)).run((20, 0), (20, 9)).run((-3, 5), (3, 5))
    map.flyovers.add((0, 5))
    for cell, dead in (((0, 0), 2), ((20, 9), 8), ((-3, 5), 4), ((3, 5), 6)):
        map.end(tags.LINE_END, cell, dead)
    map.end(tags.GAP, (0, 9), 8)
    map.end(tags.GAP, (20, 0), 2)
    map.gaps = {(0, 9): (20, 0), (20, 0): (0, 9)}
    map.signals = {(0, 2): (8, "3"), (20, 4): (8, "3"), (-2, 5): (6, "2")}
    station = map.imported().station
    (route,) = station.routes_from[at(station, "0-2").id]
    assert route.exit == at(station, "20-4").id
    assert not route.conflicts and at(station, "N2-5")


@pytest.mark.parametrize("seed", range(12))
def test_any_ladder_is_drawn_as_it_is_linked_and_its_trains_finish(seed):
    map = ladder(seed)
    train = "1A00;In;60;100;80;20;500,06:00;Snt;0-0 1-0,06:09;Stop,06:10;cdt,06:11;Stop,06:20;Fer;"
    imported = map.imported(train + "0-0 0-1 0-2 0-3 0-4,R;3;1;2")
    assert len(imported.station.track.points) == sum(
        tags.TAGS[map._tag(cell)].kind == tags.POINT for cell in map.ways
    )
    assert len(worked(imported, 1)) == 3


def test_a_turn_back_repeats_under_new_headcodes():
    imported = branch().imported(*(f"{each},R;30;2;2" for each in TURN_BACK))
    first, second, _ = imported.station.options.timetable
    assert (second.train, second.at - first.at, first.length) == ("2A12", 30 * MINUTE, 80)
    assert [move.places for move in first.working] == [
        ("BJÖ1",),
        ("SEE7", "SEE8"),
        ("BJÖ2",),
        ("Town-out",),
    ]
    assert (first.working[1].arrive, first.working[1].depart) == (8 * MINUTE, 20 * MINUTE)
    assert worked(imported) == ["2A11", "2A13", "2A15"]
    assert len(imported.choices) == 4


@pytest.mark.parametrize("word", ["fsp", "rsp"])
def test_a_train_splits_and_the_outer_part_leaves_first(word):
    early, late = "06:15;" + UP, "06:35;" + UP.replace("06:2", "06:4")
    own, part = (late, early) if word == "fsp" else (early, late)
    imported = branch().imported(
        f"{DOWN},06:09;cdt,06:10;{word};2B11,{own}", f"2B11;Part,06:10;Sfs;2A10,{part}"
    )
    assert worked(imported) == ["2B11", "2A10"][:: 1 if word == "fsp" else -1]


@pytest.mark.parametrize("host_first", [True, False])
def test_two_trains_join_whichever_comes_first(host_first):
    later = DOWN.replace("06:0", "06:1").replace("2A10", "2B10")
    host, other = (DOWN, later) if host_first else (later, DOWN)
    imported = branch().imported(
        f"{host},06:19;jbo;{other[:4]},06:19;cdt,06:21;{UP}", f"{other},06:19;Fjo;{host[:4]}"
    )
    assert worked(imported) == [host[:4]]


def test_one_train_works_every_repeat_of_a_shuttle():
    map = Map().run((0, 0), (14, 0), both=True)
    map.end(tags.BUFFER, (0, 0), 4)
    map.end(tags.BUFFER, (14, 0), 6)
    map.place("Hill", (0, 0), (2, 0))
    map.place("Vale", (12, 0), (14, 0))
    map.signals = {(3, 0): (6, "2"), (11, 0): (4, "2")}
    back = "2S01;Back,06:07;Sns;2S00,06:10;Vale,06:15;Hill,06:16;cdt,06:17;{},R;20;2;2"
    out = "06:01;Hill,06:05;Vale,06:06;cdt,06:07;Fns;2S01,R;20;2;2"
    alone = (f"2S00;Out;0;80;80;20;300,06:00;Snt-sh;0-0 1-0;2S01,{out}", back.format("Frh-sh;2S00"))
    fed = (
        "5S00;Feeder;0;80;80;20;300,06:00;Snt;0-0 1-0,06:00;F-nshs;2S00",
        f"2S00;Out,06:00;Sns-sh;2S01;5S00,{out}",
        back.format("Fns-sh;2S00;5S99"),
        "5S99;Last,06:57;Sns-fsh;2S01,07:00;Hill,07:05;Vale,Frh",
    )
    names = ["2S01", "2S02", "2S03", "2S04", "2S05"]
    for services, wanted in ((alone, names), (fed, ["2S00", *names, "5S99"])):
        imported = map.imported(*services)
        (entry,) = imported.station.options.timetable
        assert [move.name for move in entry.working if move.name] == wanted
        assert worked(imported) == []


def test_what_cannot_be_carried_over_is_listed():
    imported = branch().imported(
        "1A00;X;80;120;160;50;900,06:00;Snt;0-0 1-0,06:01;cms;60,06:02;06:03;Mars,06:08;Sea End,"
        "06:09;Fns;1Z99",
        "1B00;X;80;120;160;50;900,06:00;Snt;70-7 71-7,06:09;Fer;0-1",
        f"1C00;X,06:10;Sns;9Z99,06:20;{UP}",
    )
    for words in ("top speed: 1A00", "Mars", "missing", "can stand: 1B00", "no train works: 1C00"):
        assert any(words in note for note in imported.notes), words
    assert "# - Stops at Mars" in imported.text


def test_the_timetable_of_another_map_is_refused():
    with pytest.raises(InputError, match=r"t\.ttb: most of its trains .* 1B00 starts at 71-N7"):
        branch().imported("1B00;X;80;120;160;50;900,06:00;Snt;70-N7 71-N7,06:09;Fer;0-1")


def test_a_cut_out_has_each_visit_at_its_time():
    imported = branch().imported(*TURN_BACK, around="björk")
    station = imported.station
    assert (station.title, station.track.points) == ("Björk", {})
    down, up = station.options.timetable
    assert (down.train, down.at - station.options.start, up.train) == ("2A10", 0, "2A11")
    assert up.origin == "Sea-in" and 21 * MINUTE < up.at - station.options.start < 25 * MINUTE
    assert worked(imported) == ["2A10", "2A11"]
    with pytest.raises(InputError, match=r"no place called 'Bjork'\. Did you mean 'Björk'"):
        branch().imported(around="Bjork")


def test_the_command_writes_the_timetable_beside_the_station(tmp_path):
    (map := tmp_path / "sea.rly").write_bytes(branch().data())
    (trains := tmp_path / "sea.ttb").write_bytes(ttb(*TURN_BACK))
    out = tmp_path / "mine.yaml"
    done = leverframe("import", map, "--timetable", trains, "-o", out)
    assert done.returncode == 0 and "Trains have no length" in done.stdout
    assert "timetable: mine.csv" in out.read_text("utf-8")
    (entry,) = load_station(out).options.timetable
    assert entry.working == plain().station.options.timetable[0].working
    out.with_suffix(".csv").unlink()
    again = leverframe("import", map, "--timetable", trains, "-o", out)
    assert again.returncode == 2 and not out.with_suffix(".csv").exists()


def test_a_train_that_the_signaller_drives_is_listed_and_a_row_of_commas_ends_the_timetable():
    by_hand = "0Z00;Pilot;0;60;50;20;300;30,06:05;Snt;36-2 37-2;S"
    imported = branch().imported(*TURN_BACK, by_hand, f"1{by_hand[1:]},R;5;1;2", ",,,", "A note")
    assert [entry.train for entry in imported.station.options.timetable] == ["2A10"]
    assert any("the signaller drives" in n and "0Z00, 1Z00" in n for n in imported.notes)


def test_track_between_two_buffer_stops_is_kept():
    map = branch().run((2, 5), (14, 5), both=True).run((20, 5), (23, 5))
    for first, last in ((2, 14), (20, 23)):
        map.end(tags.BUFFER, (first, 5), 4)
        map.end(tags.BUFFER, (last, 5), 6)
    map.place("Hill", (2, 5), (3, 5))
    map.place("Vale", (13, 5), (14, 5))
    assert {"HIL", "VAL", "SID"} <= {each.name for each in map.imported().station.track.stretches}


def test_a_signal_is_added_before_a_road_that_a_line_leads_to():
    map = branch()
    del map.signals[3, 0], map.signals[12, 0]
    imported = map.imported(*TURN_BACK)
    assert prove(imported.station).word == "proved"
    assert worked(imported) == ["2A11"]


@pytest.mark.parametrize(
    "train",
    [
        "06:00;Snt;10-0 11-0,06:08;Sea End,Frh",
        "06:00;Snt;0-0 1-0,06:02;Björk,06:04;Björk,06:06;Halt,06:07;cdt,06:08;Halt,06:11;Fer;0-0",
    ],
    ids=["appears", "turns"],
)
def test_no_train_sets_out_towards_a_road_with_no_signal(train):
    map = branch().run((0, 0), (19, 0), both=True)
    map.place("Halt", (18, 0), (19, 0))
    del map.signals[12, 0]
    imported = map.imported(f"1A00;X;80;120;80;50;900,{train}")
    assert not [note for note in imported.notes if "no route leads: 1A00" in note]
    assert worked(imported, 1) == ["1A00"] * ("Fer" in train)


def test_a_long_shunting_route_over_plain_line_is_proved():
    map = branch()
    map.signals |= {(27, 1): (4, "G"), (29, 1): (6, "G")}
    assert prove(map.imported().station).word == "proved"


@pytest.mark.parametrize(
    "train",
    [
        "80;120;80;50;900,06:00;Snt;0-0 1-0,06:02;Halt,Frh",
        "0;120;80;50;900,06:00;Snt;26-0 27-0,06:01;Gate,06:05;Sea End,Frh",
    ],
    ids=["ends", "starts"],
)
def test_a_signal_is_added_where_a_train_starts_or_ends_partway_along_a_route(train):
    map = branch()
    map.place("Halt", (5, 0), (5, 0))
    map.place("Gate", (26, 0), (27, 0))
    del map.signals[29, 0]
    imported = map.imported(f"1A00;X;{train}", *(s.replace("06:", "07:") for s in TURN_BACK))
    assert not [note for note in imported.notes if "no route leads: 1A00" in note]
    assert worked(imported, 2) == ["2A11"]


def test_a_train_from_a_line_joins_one_in_the_first_platform():
    map = branch()
    del map.signals[3, 0]
    first = "2A10;X;80;120;80;50;900,06:00;Snt;0-0 1-0,06:02;Björk"
    second = first.replace("06:0", "06:1").replace("2A10", "2B10")
    imported = map.imported(
        f"{first},06:13;jbo;2B10,06:14;Björk,06:19;Sea End,06:20;cdt,06:21;{UP}",
        f"{second},06:13;Fjo;2A10",
    )
    assert worked(imported, 1) == ["2A10"]


def test_a_cut_out_takes_in_the_approaches_of_a_place_where_trains_join():
    map = Map().run((0, 0), (40, 0), both=True).run((5, 0), (6, 0), (7, 1), (10, 1), both=True)
    map.end(tags.LINE_END, (0, 0), 4, "West")
    map.end(tags.LINE_END, (40, 0), 6, "East")
    map.end(tags.BUFFER, (10, 1), 6)
    map.place("Join", (13, 0), (20, 0))
    map.place("Halt", (23, 0), (24, 0))
    map.signals = {(x, 0): (6, "2") for x in (3, 21)} | {(x, 0): (4, "2") for x in (12, 30, 35)}
    imported = map.imported(
        "2A10;X;80;120;80;50;900,06:00;Snt;40-0 39-0,06:04;Join,06:15;jbo;2B10,06:15;cdt,"
        "06:16;Join,06:19;Fer;40-0",
        "2B10;X;80;120;80;50;900,06:10;Snt;0-0 1-0,06:12;Join,06:15;Fjo;2A10",
        around="Halt",
    )
    assert worked(imported, 1) == ["2A10"]
