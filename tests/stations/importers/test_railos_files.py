"""The readers of RailOS's files give a result or an error with its place, whatever they are fed."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stations import InputError
from stations.importers.railos.convert import SourceFile, import_railos
from stations.importers.railos.map_file import read_map
from stations.importers.railos.timetable_file import read_timetable
from tests.stations.importers.railos_maps import DOWN, UP, branch

MAP = branch().text()
SERVICES = (
    f"{DOWN},06:09;cdt,06:10;rsp;2B11,06:10;Fns;2A11,R;30;2;1",
    f"2A11;Up,06:10;Sns;2A10,06:20;{UP},R;30;2;1",
    "2B11;Part,06:10;Sfs;2A10,06:12;Fjo;2C11,R;30;2;1",
    f"{DOWN.replace('2A10', '2C11').replace('06:0', '06:1')},06:19;jbo;2B11,Frh",
)
TIMETABLE = "".join(f"{entry}\0" for entry in ("06:00", *SERVICES))
SEEDED = settings(max_examples=40, deadline=None, derandomize=True, database=None)
VALUES = st.sampled_from(["", "-1", "0", "1", "7", "60", "68", "88", "99999999999", "x", "\0"])
WORDS = st.sampled_from(["", "Snt", "Fns", "2A10", "cdt", "99:59", "0-0", "R", "jbo", "9999999"])


def imported(map=MAP, timetable=TIMETABLE, encoding="cp1252", around=None):
    files = (
        SourceFile(map.encode(encoding), "m.rly"),
        SourceFile(timetable.encode(encoding), "t.ttb"),
    )
    return import_railos(*files, around)


@pytest.mark.parametrize(
    ("encoding", "end"),
    [("utf-8", "\n"), ("utf-8-sig", "\r"), ("utf-16", "\r\n"), ("utf-16-be", "\n")],
)
def test_line_ends_and_encodings_change_nothing(encoding, end):
    assert imported(MAP.replace("\r\n", end), TIMETABLE + end, encoding).text == imported().text


def test_an_editor_may_have_dropped_the_nuls():
    assert imported(MAP.replace("\0", ""), TIMETABLE.replace("\0", "\r\n")).text == imported().text


@SEEDED
@given(st.integers(0, len(MAP) - 12))
def test_a_map_cut_short_anywhere_is_an_error_at_its_last_line(size):
    with pytest.raises(InputError) as raised:
        read_map(MAP[:size].encode("cp1252"), "m.rly")
    assert abs(raised.value.problems[0].place.line - MAP[:size].count("\n")) <= 1


@SEEDED
@given(st.integers(7, len(TIMETABLE) - 1).filter(lambda size: TIMETABLE[size - 1] != "\0"))
def test_a_timetable_cut_within_an_entry_is_an_error_there(size):
    with pytest.raises(InputError, match=f"entry {TIMETABLE[:size].count(chr(0)) + 1}"):
        read_timetable(TIMETABLE[:size].encode("cp1252"), "t.ttb")


@SEEDED
@given(st.lists(st.tuples(st.integers(0, 1100), VALUES), min_size=1, max_size=3), st.booleans())
def test_a_map_with_values_changed_imports_or_is_refused(changes, cut_out):
    lines = MAP.split("\r\n")
    for line, value in changes:
        lines[line] = value
    with suppress(InputError):
        assert imported("\r\n".join(lines), around="Björk" if cut_out else None).station.track.edges


@SEEDED
@given(st.lists(st.tuples(st.integers(0, TIMETABLE.count(";")), WORDS), max_size=3), st.booleans())
def test_a_timetable_with_fields_changed_imports_or_is_refused_in_its_own_name(changes, cut_out):
    fields = TIMETABLE.split(";")
    for index, word in changes:
        head, comma, rest = fields[index].partition(",")
        fields[index] = word + comma + rest if "\0" not in head else fields[index]
    try:
        found = imported(timetable=";".join(fields), around="Sea End" if cut_out else None)
    except InputError as error:
        place = error.problems[0].place.file
    else:
        place = found.station.routes and "t.ttb"
    assert place == "t.ttb"


@SEEDED
@given(st.binary(max_size=200))
def test_any_bytes_are_refused_as_a_map_and_never_break_the_timetable_reader(data):
    with pytest.raises(InputError):
        read_map(data, "m.rly")
    with suppress(InputError):
        assert read_timetable(b"06:00\0" + data, "t.ttb").services == []


@pytest.mark.parametrize(
    ("map", "timetable", "words"),
    [
        (MAP + " " * (17 << 20), TIMETABLE, "m.rly: it is larger than the limit"),
        (MAP.replace("\r\n89\r\n", "\r\n9999999\r\n", 1), TIMETABLE, "m.rly:4:1: .* to 100,000"),
        (MAP, TIMETABLE.replace("R;30;2;1", "R;1;1;999999"), "t.ttb: with its repeats"),
        (MAP, "06:00\0" + "1A00;" + "06:00;cdt," * 300_000, "t.ttb:2:1: .* more than 200,000"),
    ],
    ids=["bytes", "elements", "repeats", "actions"],
)
def test_what_is_too_large_is_refused(map, timetable, words):
    with pytest.raises(InputError, match=words):
        imported(map, timetable)


@pytest.mark.parametrize("entry", ["1", "1A00;X;80", "1A00;X;80;120;160;50;900,06:00;Snt;0-0 1-0"])
def test_a_timetable_that_is_cut_off_says_so(entry):
    with pytest.raises(InputError, match="entry 2: the file ends in the middle"):
        read_timetable(f"06:00\0{entry}".encode(), "t.ttb")
