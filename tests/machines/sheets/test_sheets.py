"""The sheets say what the plant does."""

import csv
import json

import pytest

from machines.sheets.levers import levers_sheet
from machines.sheets.other_devices import works_sheet
from machines.sheets.points import points_sheet
from machines.sheets.routes import routes_sheet
from machines.sheets.sheet import plant_of
from machines.sheets.times import times_sheet
from stations.reading.station import parse_station
from tests.machines.routes.test_approach_locking import CLOSE_SIGNALS
from tests.support.command import leverframe
from tests.support.plants import drawn, library, work
from tui.cli.sheet_text import sheet_lines
from tui.cli.table import table


def records(sheet, station, only=""):
    return sheet(plant_of(library(station) if isinstance(station, str) else station), only).records


def conditions(station, id, move, to=None):
    (device,) = records(works_sheet, station, id)
    found = (m for m in device["moves"] if m["move"] == move and to in (None, m["to"]))
    return next(found)["conditions"]


def test_malmo_fits_in_1500_lines_with_every_route_and_train_routes_first():
    station = library("malmo")
    sheet = routes_sheet(plant_of(station))
    lines = list(sheet_lines(sheet, station.title))
    assert len(lines) <= 1500 and max(map(len, lines)) <= 160
    named = [line.split()[1] for line in lines if line.startswith("| ")]
    rows = [station.routes[id] for id in named if id in station.routes]
    assert len(rows) == len(station.routes)
    assert [row.kind for row in rows] == sorted((row.kind for row in rows), reverse=True)
    assert all(len({station.routes[row[0]].entry for row in group}) == 1 for group in sheet.groups)
    aspects = {record["id"]: record["aspects"] for record in sheet.records}
    assert (aspects["A-I"], aspects["A-IX"]) == (["clear-two"], ["clear"])


def test_only_conflicts_that_the_points_imply_are_left_out():
    (route,) = records(routes_sheet, "wayside", "A-E")
    assert route["opposes"] == ["C-west", "B-C"] and "A-F" in route["conflicts"]


@pytest.mark.parametrize("name", ["A-I", "S1-carril"])
def test_each_part_frees_what_the_sheet_says(name):
    """The second runs over both ends of a crossover, and the far end holds the near one."""
    (route,) = records(routes_sheet, "santiago", name)
    shift, held = work("santiago", f"route {route['id']}; wait 30s"), {*route["points"]}
    sections = route["sections"]
    work(shift, f"occupy {sections[0]}")
    assert len(route["releases"]) > 1
    for part in (part for part in route["releases"] if part["when"] == "passed"):
        for id in part["sections"]:
            work(shift, f"occupy {sections[sections.index(id) + 1]}; vacate {id}; wait 3s")
        held -= set(part["frees"])
        points = (shift.plant.devices[id] for id in route["points"])
        assert {point.id for point in points if not point.unrouted("normal").holds()} == held
    assert not held


@pytest.mark.parametrize(
    ("station", "name", "cell"),
    [
        ("wayside", "A-E", "1T(1 D) I="),
        ("wayside", "G-D", "3T(4 3) II?="),
        ("malmo", "D24-VII", "27bT?(28a 27b 28b 27a) 23bT?(24a 23b 24b 23a) 17T?(17) VII?="),
    ],
)
def test_only_the_sections_that_would_refuse_a_route_are_said_to_be_needed(station, name, cell):
    shift = work(station, f"route {name}; wait 10s; cancel {name}")
    sheet = routes_sheet(shift.plant, name)
    ((row,),), (route,) = sheet.groups, sheet.records
    assert cell in row
    for id in route["sections"] + route["overlap"]:
        work(shift, f"occupy {id}")
        assert bool(shift.order(f"route {name}").refusal()) == (id in route["needs_clear"])
        work(shift, f"vacate {id}; wait 5s")
    work(shift, f"route {name}; occupy {route['sections'][0]}")
    assert (shift.plant.routes[name].state == "locked") == route["until_put_back"]
    assert ("until put back" in row[2]) == route["until_put_back"]


def test_approach_locking_lists_the_track_within_a_stopping_distance():
    station = drawn(CLOSE_SIGNALS)
    (route,) = records(routes_sheet, station, "A-east")
    assert len(route["approach"]) > len(station.routes["A-east"].approach)
    for id in ("WT", "X", "Y"):
        shift = work(station, f"route A-east; occupy {id}; cancel A")
        assert (shift.plant.routes["A-east"].state == "cancelling") == (id in route["approach"])


def test_a_fault_is_named_for_the_device_that_has_it():
    assert "generator has not failed" in conditions("falsterbo", "generator", "start")
    assert conditions("henriksdal", "bell", "show") == ["bell has failed or battery is off"]
    (point,) = records(points_sheet, "la-coruna", "2")
    assert "2 is not handed over" in point["also_needs"]["normal"]


def test_a_rule_shows_on_the_sheet_of_what_it_governs():
    rules = "rules: {A clear: gates is down or RT is clear, 4 reverse: 3 is normal,"
    rules += " gates up: BT is clear}"
    station = parse_station(f"{library('wayside').source}\n{rules}\n")
    assert records(routes_sheet, station, "A-E")[0]["also_needs"] == [
        "gates is down or RT is clear"
    ]
    assert records(points_sheet, station, "4")[0]["also_needs"]["reverse"] == ["3 is normal"]
    assert "BT is clear" in conditions(station, "gates", "up")


@pytest.mark.parametrize("name", ["wayside", "la-coruna"])
def test_a_point_is_called_by_the_routes_that_need_it_or_its_partner(name):
    station = library(name)
    for point in records(points_sheet, name):
        for lie, routes in point["called_by"].items():
            rows = station.routes.values()
            needing = {
                r.id for r in rows if any(r.settings.get(id) == lie for id in point["coupled"])
            }
            assert set(routes) == needing
        assert point["section"] in point["locked_by"]


def test_the_locking_table_names_exactly_the_levers_that_a_pull_locks():
    frame = {lever["number"]: lever for lever in records(levers_sheet, "wayside")}
    tried = 0
    for number, lever in frame.items():
        for line in (line for line in lever["locking"] if len(line["routes"]) == 1):
            first = next(each for each in lever["locking"] if each["position"] == line["position"])
            listed = {*line["when"]}
            for each in (first, line):
                listed |= {*each["released_by"], *each["locks_normal"], *each["locks_both_ways"]}
            shift = work("wayside", f"route {line['routes'][0]}")
            for other, away in (
                (1, "reverse"),
                (2, "reverse"),
                (3, "reverse"),
                (4, "reverse"),
                (5, "down"),
            ):
                normal = "up" if other == 5 else "normal"
                reasons = [shift.execute(f"why throw {other} {at}").reason for at in (normal, away)]
                assert (f"held by {number}," in "".join(reasons)) == (other in listed)
                assert other not in listed or number in frame[other]["locked_by"]
            tried += 1
    assert tried == len(library("wayside").routes)
    assert frame[6]["locking"][0]["locks_both_ways"] == [1]
    assert [frame[6]["locking"][1][key] for key in ("when", "locks_normal")] == [
        {1: "normal"},
        [2, 7, 8],
    ]


def test_the_works_give_the_locking_of_a_bridge_and_of_an_automatic_crossing():
    unlock = conditions("falsterbo", "lock", "unlock")
    assert {"1 is normal", "barrier-b is down", "A does not show proceed"} <= set(unlock)
    assert "key is out" in conditions("falsterbo", "clutch", "engage")
    assert "span is raised" in conditions("falsterbo", "S1", "free")
    assert "S1 is occupied" in conditions("henriksdal", "crossing", "strike-in")
    assert conditions("henriksdal", "T", "show", "white-flashing") == ["road is red-flashing"]


@pytest.mark.parametrize(
    ("flag", "name"),
    [
        ("points", "falsterbo"),
        ("levers", "wayside"),
        ("works", "demopolis"),
        ("times", "henriksdal"),
    ],
)
def test_each_sheet_comes_as_text_csv_and_json(flag, name, capsys):
    def printed(**form):
        table(name, **{flag: True}, **form)
        return capsys.readouterr().out

    text, rows, data = printed(), printed(as_csv=True), printed(as_json=True)
    heading, first, *_ = csv.reader(rows.splitlines())
    assert f"| {heading[0]} " in text and f"| {first[0]} " in text
    assert first[0] in map(str, json.loads(data)[flag][0].values())


def test_a_time_stands_beside_what_is_needed():
    def time_release(source):
        found = records(times_sheet, parse_station(source), "A")
        (entry,) = (each for each in found if each["what"] == "time release")
        return entry

    source = library("wayside").source
    usual, short = (
        time_release(source),
        time_release(source.replace("working:", "working:\n  time-release: 3s")),
    )
    assert (usual["given"], usual["met"], short["given"], short["met"]) == (60, True, 3, False)
    assert 3 < usual["needed"] == short["needed"] < 60
    assert "emergency release" in [
        each["what"] for each in records(times_sheet, "wayside", "working")
    ]


def test_a_name_that_the_sheet_lacks_is_an_error():
    done = leverframe("table", "wayside", "A-EE")
    assert (
        done.returncode == 2 and "no signal or route 'A-EE'" in done.stderr and "A-E" in done.stderr
    )
    assert leverframe("table", "wayside", "--points", "--works").returncode == 2


def test_a_narrow_terminal_gets_a_list(monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    lines = list(sheet_lines(routes_sheet(plant_of(library("wayside"))), "Wayside"))
    assert "Route B-D" in lines and "  Points: R: 2 3" in lines and max(map(len, lines)) <= 60


def test_a_direction_lock_is_among_what_a_route_needs():
    station = drawn("""
        drawing: |2
          west --WT--A><D--X1--B><E--X2--C><F--ET-- east
        working: {direction-lock: yes}
    """)
    assert records(routes_sheet, station, "A")[0]["also_needs"][0].startswith("no train is in X2")


def test_a_battery_has_its_times():
    battery = library("henriksdal").devices["battery"]
    given = [each["given"] * 1000 for each in records(times_sheet, "henriksdal", "battery")]
    assert given == [battery.lasts, battery.warning]
