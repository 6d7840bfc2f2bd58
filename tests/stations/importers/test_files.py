"""The files that `import` takes, the ones that it refuses, and what it writes."""

import copy
import io
import json
import tracemalloc
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stations import load_station
from stations.errors import InputError
from stations.importers.ts2 import archive
from stations.importers.ts2.convert import import_ts2
from tests.stations.importers.simulations import LINKS, imported, terminus
from tests.support.command import leverframe
from tests.support.plants import work

TEXT = json.dumps(terminus())


def zipped(data, method=zipfile.ZIP_DEFLATED, name="simulation.json"):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as file:
        file.writestr(name, data)
    return buffer.getvalue()


def refusal(data):
    with pytest.raises(InputError) as caught:
        import_ts2(data if isinstance(data, bytes) else json.dumps(data).encode(), "sim.json")
    return str(caught.value)


def test_a_train_works_its_services_and_leaves():
    station = imported(terminus()).station
    assert not station.warnings
    shift = work(station, "traffic on; auto on; wait 8m; expect TRM2 is occupied")
    assert list(shift.field.railway.trains) == ["Up"]
    work(shift, "wait 20m")
    (journey,) = shift.field.traffic.punctuality.journeys
    assert journey.as_booked
    assert not shift.field.railway.trains


@pytest.mark.parametrize(
    "data",
    [
        zipped(TEXT),
        zipped(TEXT, zipfile.ZIP_BZIP2),
        zipped(TEXT, zipfile.ZIP_STORED),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
    ],
    ids=["deflate", "bzip2", "stored", "mark", "utf-16"],
)
def test_every_form_of_file_gives_the_same_station(data):
    assert import_ts2(data, "sim.ts2").text == imported(terminus()).text


def test_the_older_version_gives_the_same_station():
    old = terminus()
    old["options"] |= {"version": 0.6, "defaultMaxSpeed": "20"}
    for item in old["trackItems"].values():
        item |= {key: int(item[key]) for key in (*LINKS, "tiId") if item.get(key)}
    for id, route in old["routes"].items():
        route |= {"routeNum": int(id), "beginSignal": int(route["beginSignal"])}
    old["services"]["Down"] |= {"postActions": None, "nextServiceCode": "Up", "autoReverse": 1}
    assert imported(old).text == imported(terminus()).text


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        (None, "item 5: its reverseTiId is missing"),
        ("99", "item 5: its reverseTiId is 99, which is no track item"),
        ("5", "item 5: its reverseTiId is 5, which is itself"),
        ("3", "item 5: its reverseTiId is 3, but item 3 does not link back"),
    ],
)
def test_mislinked_track_is_reported_by_item(link, cause):
    simulation = terminus()
    simulation["trackItems"]["5"]["reverseTiId"] = link
    assert cause in refusal(simulation)


def test_what_is_left_out_is_listed():
    simulation = terminus()
    simulation["routes"]["1"]["directions"] = {"5": 0}
    simulation["services"]["Down"]["lines"][0]["placeCode"] = "FAR"
    simulation["services"]["Spare"] = {"lines": []}
    result = imported(simulation)
    notes = "\n".join(result.notes)
    assert "Route 1 is left out: its points lead to item" in notes
    assert "Times at FAR, which is not on the plan: Down" in notes
    assert "Calls moved from TRM 2, to which no route leads: Down" in notes
    assert "Services that no train works: Spare" in notes
    assert "Text labels" in notes
    assert "# - Route 1 is left out" in result.text
    assert not result.station.warnings


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "sim.json:1:1: this is not JSON"),
        (b"[]", "should be a JSON object"),
        (b"{}", "not a TS2 simulation"),
        (b'{"trackItems": {}}', "has no track"),
        (b'{"trackItems": {}, "options": {"version": "0.9"}}', "version 0.9 is not known"),
        (b'{"trackItems": {"7": {"x": NaN}}}', "item 7: 'x' should be a number"),
        (b"9" * 5000, "too many digits"),
        (b"[" * 100_000, "nested more than 32 deep"),
        (b"[" + b"0," * 1_000_001, "more than 1,000,000 values"),
        ({"trackItems": [{}] * 20_001}, "more than 20,000 trackItems"),
        ({**terminus(), "routes": [{}] * 5001}, "more than 5,000 routes"),
        (zipped(TEXT, name="other.json"), "holds no simulation.json"),
        (zipped(TEXT)[:-30], "cannot be read"),
        (zipped(TEXT, zipfile.ZIP_LZMA), "neither deflate nor bzip2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(data, cause):
    assert cause in refusal(data)


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2])
def test_an_archive_is_not_unpacked_past_the_limit(monkeypatch, method):
    monkeypatch.setattr(archive, "MOST_BYTES", 1 << 20)
    data = zipped(bytes(24 << 20), method)
    tracemalloc.start()
    try:
        assert "larger than 1 MiB" in refusal(data)
        assert tracemalloc.get_traced_memory()[1] < 8 << 20
    finally:
        tracemalloc.stop()


def slots(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from slots(value[key])


WORDS = (
    "3",
    "5",
    "7",
    "Up",
    "Down",
    "TRM",
    "BUFFER",
    "SignalItem",
    "EndItem",
    "23:59:00",
    "\ud800",
)
VALUES = st.sampled_from((None, True, 0, -1, 9e7, 1e-9, [], {}, [{}], *WORDS)) | st.text(max_size=5)


@settings(max_examples=200)
@given(st.lists(st.tuples(st.randoms(use_true_random=True), VALUES), min_size=1, max_size=3))
def test_any_values_give_a_station_or_a_clear_error(changes):
    simulation = terminus()
    for random, value in changes:
        holder, key = random.choice(list(slots(simulation)))
        holder[key] = copy.deepcopy(value)
    try:
        result = imported(simulation)
    except InputError as error:
        said = str(error)
    else:
        said = ""
        assert result.text.encode()
    # The file is at fault, never the station that we made of it.
    assert "no usable station" not in said
    assert "could not be drawn" not in said


@settings(max_examples=150)
@given(
    st.sampled_from([TEXT.encode(), zipped(TEXT), zipped(TEXT, zipfile.ZIP_BZIP2)]),
    st.integers(-130, 130),
    st.binary(min_size=1, max_size=4),
)
def test_any_bytes_give_a_station_or_a_clear_error(data, at, patch):
    with suppress(InputError):
        assert import_ts2(data[:at] + patch + data[at:][len(patch) :], "sim.ts2").station.devices


def test_the_command_writes_a_station_and_overwrites_nothing_unasked(tmp_path):
    source, out = tmp_path / "sim.json", tmp_path / "sim.yaml"
    source.write_text(TEXT)
    done = leverframe("import", source, cwd=tmp_path)
    assert "4 signals, 1 point, 6 sections, 5 routes, 1 train" in done.stdout
    assert "Not carried over:\n- Text labels" in done.stdout
    assert load_station(str(out)).routes["Home-TRM2"].source_id == "1"
    out.write_text("mine")
    assert leverframe("import", source, "-o", out).returncode == 2
    assert leverframe("import", source, "-o", source, "--force").returncode == 2
    source.write_text(TEXT.replace('"reverseTiId": "', '"reverseTiId": "9'))
    done = leverframe("import", source, "-o", out, "--force")
    assert (done.returncode, "item 5" in done.stderr) == (2, True)
    assert out.read_text() == "mine"
    assert sorted(tmp_path.iterdir()) == [source, out]
