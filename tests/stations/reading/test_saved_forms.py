"""Files as people save them give the same result; and any input gives a result or a clear error."""

import codecs
import re
import unicodedata
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from machines import Shift, replay
from stations import InputError, limits, load_station
from stations.reading.station import parse_station
from stations.warnings import find_warnings
from tests.support.plants import drawn, library
from tui.cli.table import table_json

STATION = """format: 1
title: Coruña
drawing: |
  Östervärn ---no>--010--|--12.10--<on--- Coruña
devices:
  no: {label: "01"}
start: 06:30
timetable:
  - {at: 12:30:00, train: 01, from: Östervärn}
"""
SCENARIO = """format: 1
station: station.yaml
seed: "7"
steps:
  - route Östervärn Coruña
  - expect no is clear and 010 is clear and 12.10 is clear
"""
FORMS = {
    "plain": str.encode,
    "mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "loose": lambda text: ("# Mine\n\n" + text.replace("\n", "  \n") + "\n\n# End").encode(),
    "capitals": lambda text: (
        text.replace("format", "Format").replace("route Ö", "ROUTE ö").encode()
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_station_and_scenario(tmp_path, form):
    (tmp_path / "station.yaml").write_bytes(FORMS[form](STATION))
    (tmp_path / "s.yaml").write_bytes(FORMS[form](SCENARIO))
    station = load_station(tmp_path / "station.yaml")
    assert table_json(station) == table_json(parse_station(STATION))
    assert list(station.routes) == ["no-Coruña", "on-Östervärn"]
    assert station.routes["no-Coruña"].sections == ("010", "12.10")
    (service,) = station.options["timetable"]
    assert (station.options["start"], service["at"]) == (23_400_000, 45_000_000)
    assert service["train"] == "01"
    assert replay(tmp_path / "s.yaml").passed


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("--|--", "--|\t-", r":4:\d+: a tab"),
        ("start:", "title: Twice\nstart:", r":7:1: duplicate key 'title', first given on line 2"),
        ("start:", "strat:", r":7:1: unknown key 'strat'"),
        ("format: 1", "format: 2", r":1:9: format 2 is newer"),
    ],
)
def test_an_ambiguous_form_names_its_cause_and_line(old, new, said):
    with pytest.raises(InputError, match=said):
        parse_station(STATION.replace(old, new))


@pytest.mark.parametrize(
    ("data", "said"),
    [
        ("format: 1\ntitle: Вокзал".encode("cp1251"), ":2:8: this looks like a code page"),
        ("format: 1\ntitle: Coruña".encode() + b"\n# \xe9", ":3:3: this byte is not UTF-8"),
        (b"format: 1\ntitle: \x81", ":2:8: this is not text in UTF-8"),
        ("format:\xa01\ntitle: A".encode(), "no-break space"),
    ],
)
def test_text_that_would_be_misread_is_refused(tmp_path, data, said):
    (tmp_path / "s.yaml").write_bytes(data)
    with pytest.raises(InputError, match=said):
        load_station(tmp_path / "s.yaml")


def fan(tracks):
    """Every one of many entries reaches every one of many exits, through one neck."""
    rows = []
    for n in range(tracks):
        side = f"in{n} -W{n}>--"
        neck = f"@b{n - 1} " if n else "["
        rows += [side + "\\", neck.ljust(len(side) + 1, "-") + f"+p{n}x-- @b{n}", ""]
    rows += [f"@b{tracks - 1} ---- @c0"]
    for n in range(tracks):
        main = f"@c{n} --q{n}x+"
        rows += [" " * len(main) + f"/-- e{n}", f"{main}--- @c{n + 1}"]
    rows += [f"@c{tracks} ---]"]
    return "track: {circuits: all}\ndrawing: |\n" + "".join(f"  {row}\n" for row in rows)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a: " + "[" * 100 + "]" * 100, "nesting"),
        (
            "a0: &a0 [x, x]\n"
            + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60)),
            "aliases expand",
        ),
        ("drawing: |\n" + f"  {'-' * 1000}\n" * 600, "more than 500,000 cells"),
        ("drawing: |\n  w --- e" + " " * 30_000 + ":", "columns"),
        ("drawing: |\n  w --- e" + "\n" * 6000 + "  :", "rows"),
        (
            "drawing: |\n  w --- e\ndevices:\n  ? "
            + ",".join(f"b{n}" for n in range(20_001))
            + "\n  : {kind: button}",
            "more than 20,000 devices",
        ),
        (fan(140), "the routes pass more than 500,000 pieces"),
        (fan(40), "exclude each other"),
    ],
    ids=["nesting", "aliases", "cells", "columns", "rows", "devices", "pieces", "conflicts"],
)
def test_past_a_limit_a_file_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        drawn(text)


WRITTEN = "routes:\n" + "".join(f"  r{n}: {{entry: W0, exit: e0}}\n" for n in range(200))


@pytest.mark.parametrize(
    ("limit", "text", "said"),
    [
        ("ROUTES", fan(11), "the drawing gives more than 100 routes"),
        ("ROUTES", fan(2) + WRITTEN, "more than 100 routes are written"),
        ("ROUTE_PIECES", fan(2) + WRITTEN, "the routes pass more than 100 pieces"),
        ("SEARCHED_PIECES", re.sub(r"- e\d", "]", fan(4)), "the search for routes passes more"),
    ],
    ids=["derived", "written", "written pieces", "a search that finds nothing"],
)
def test_the_work_of_finding_routes_is_bounded(monkeypatch, limit, text, said):
    drawn(text)
    monkeypatch.setattr(limits, limit, 100)
    with pytest.raises(InputError, match=said):
        drawn(text)


def test_a_file_past_the_size_limit_is_not_read(tmp_path):
    with (tmp_path / "big.yaml").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit"):
        load_station(tmp_path / "big.yaml")


def use(text):
    with suppress(InputError):
        station = parse_station(text)
        find_warnings(station)
        shift = Shift(station)
        for command in ("traffic on", "auto on", "wait 5m"):
            assert shift.execute(command).ok


PIECES = [
    *'-- -/\\+*!#|<>[]()=:~"@',
    "1+",
    "+2",
    "A>",
    "<B",
    "(I)",
    "x#",
    "w ",
    " e",
    "==s==",
    "@a",
]


@settings(max_examples=300)
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=14).map("".join), max_size=4))
def test_any_drawing_gives_a_station_or_an_error(rows):
    use("format: 1\ntrack: {circuits: all}\ndrawing: |2\n" + "".join(f"  {r}\n" for r in rows))


@settings(max_examples=300)
@given(st.sampled_from(["falsterbo", "demopolis", "henriksdal", "wayside"]), st.data())
def test_any_slip_of_the_finger_gives_a_station_or_an_error(name, data):
    text = library(name).source
    at = data.draw(st.integers(0, len(text)))
    typed = data.draw(st.sampled_from(["", "0", "\n", "{", "[", ",", *PIECES]))
    use(text[:at] + typed + text[at + data.draw(st.integers(0, 12)) :])
