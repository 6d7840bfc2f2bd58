"""Timetables in CSV files."""

import pytest

from stations import InputError, load_station
from stations.catalogue import TEMPLATE
from stations.reading.station import parse_station
from stations.units import HOUR, MINUTE, clock_time, length
from stations.warnings import find_warnings

PLAIN = (
    "at,train,from,call,depart,to,days,length\n08:30,Öst 12,west,I or II,+4m,east,mon-fri,90.5m\n"
)


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        plan = TEMPLATE.read_text().partition("timetable:")[0]
        (tmp_path / "s.yaml").write_text(f"{plan}timetable: t.csv\nabout: A loop\n")
        (tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return load_station(tmp_path / "s.yaml")

    return load


def facts(station):
    return [
        (s.at, s.name, s.origin, s.days, s.length, s.working) for s in station.options.timetable
    ]


def test_a_row_is_an_entry(load):
    (service,) = load(PLAIN).options.timetable
    assert (service.at, service.name, service.length) == (8 * HOUR + 30 * MINUTE, "Öst 12", 90.5)
    assert service.days == ("mon", "tue", "wed", "thu", "fri")
    assert [(m.places, m.depart) for m in service.working] == [
        (("I", "II"), 4 * MINUTE),
        (("east",), None),
    ]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN.replace(",", ";").replace("90.5", "90,5").replace("\n", "\r\n"), "cp1252"),
        (PLAIN.replace(",", "\t"), "utf-16"),
        ("sep=,\nTrains, from May,,\n,,,\n" + PLAIN.replace("\n", "\n\n,,\n"), "utf-8-sig"),
        (PLAIN.replace("at,train,from", " AT ,Train, From").replace("west", "WEST"), "utf-8"),
        (PLAIN.replace("I or II", '"I, II"').replace("+4m", "'+4m"), "utf-8"),
        (PLAIN.replace("mon-fri", "Monday to Friday").replace("08:30", '="0830"'), "utf-8"),
        (PLAIN.replace("length", "Length (m),Notes").replace("5m", '5,"two\nlines"'), "utf-8"),
        (PLAIN.replace("08:30", "1899-12-30 08:30:00"), "utf-8"),
        (PLAIN.replace("length", "length,Remarks").replace("5m", "5m,Slow"), "utf-8"),
        ("".join(f",{row}" for row in PLAIN.splitlines(True)), "utf-8"),
    ],
)
def test_however_it_was_saved_it_means_the_same(load, text, encoding):
    station = load(text, encoding)
    assert (facts(station), find_warnings(station)) == (facts(load(PLAIN)), [])


@pytest.mark.parametrize(
    "text", ["20:30", "20:30:00", "2030", "20.30", "8:30 pm", "8:30\u202fP.M."]
)
def test_times_as_people_write_them(text):
    assert clock_time(text) == 20 * HOUR + 30 * MINUTE


def test_noon_midnight_yards_and_chains():
    assert [clock_time("12:05 am"), clock_time("12 pm")] == [5 * MINUTE, 12 * HOUR]
    assert length("22yd") == pytest.approx(length("1 chain")) == length("66ft")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("08:30", "8.3", "row 2, column 1 (A): '8.3' is not a time"),
        ("08:30", "13:00 pm", "row 2, column 1 (A): '13:00 pm' is not a time"),
        ("west", "", "row 2, column 3 (C): 'from' is empty"),
        ("I or II", "III", "row 2, column 4 (D): there is no section"),
        (
            "depart",
            "dpeart",
            "row 1, column 5 (E): unknown column 'dpeart'. Did you mean 'depart'?",
        ),
        ("mon-fri", "mon-fir", "row 2, column 7 (G): 'fir' is not a day"),
        ("90.5m", "1.200m", "row 2, column 8 (H): '1.200m' is ambiguous. Write 1200m or 1.2m."),
        ("90.5m", "90,5m", "row 2, column 9 (I): '5m' stands under no heading"),
        ("from,", "", "row 1, column 1 (A): no column is headed 'from'"),
        (PLAIN, "", "t.csv: no row names the columns"),
    ],
)
def test_an_error_names_its_row_and_column(load, old, new, said):
    with pytest.raises(InputError) as error:
        load(PLAIN.replace(old, new))
    assert said in str(error.value)
    assert len(error.value.problems) == 1


def test_an_error_in_several_rows_lists_the_rows(load):
    with pytest.raises(InputError, match=r"The same holds in row 3\."):
        load("at,train,from\n8:30,X,wset\n8:40,Y,wset\n")


def test_what_is_not_read_gets_a_warning(load):
    station = load(PLAIN.replace("length", "length,Platform") + "Evening\n# a comment\n")
    causes = [each.cause for each in find_warnings(station)]
    assert causes == ["column 'Platform' is not read", "the row 'Evening' is not read"]


def test_the_source_stands_without_the_file(load):
    station = load(
        PLAIN.replace("length", "length,moves") + '9:00,Up,east,,,,,,"{to: I}, {to: west}"'
    )
    again = parse_station(station.source, "/nowhere/station.yaml")
    assert (facts(again), again.options.about) == (facts(station), "A loop")
    assert [move.places for move in again.options.timetable[1].working] == [("I",), ("west",)]


def test_a_missing_file_is_named():
    with pytest.raises(InputError, match=r"there is no file 'gone\.csv'"):
        parse_station("format: 1\ndrawing: |\n  west --- east\ntimetable: gone.csv\n")


@pytest.mark.parametrize("every", ["1:30", "01:30:00", "90m"])
def test_an_interval_may_be_shown_as_a_time(load, every):
    (service,) = load(f"at,train,from,every\n8:30,T,west,{every}\n").options.timetable
    assert service.every == 90 * MINUTE


def test_a_train_named_as_a_signal_is_told_so(load):
    with pytest.raises(InputError, match=r"row 2, column 2 .* the station has a B already"):
        load("at,train,from\n8:30,B,west\n")
