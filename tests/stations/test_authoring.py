"""`new`, the warnings, the schemas, and the manual's examples."""

import gc
import re
import shlex
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft7Validator
from typer.testing import CliRunner

from stations import InputError, load_station, schema
from stations.catalogue import LIBRARY, TEMPLATE, library_paths
from stations.kinds import KINDS
from stations.reading.station import parse_station
from stations.warnings import find_warnings
from tests.support.command import leverframe
from tests.support.plants import drawn, library, work
from tui.cli import build_app
from tui.cli.schema import schemas

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)


def test_new_writes_a_short_working_loop_and_never_overwrites(tmp_path):
    path = tmp_path / "loop.yaml"
    assert leverframe("new", path).returncode == 0
    assert len(path.read_text().splitlines()) <= 30
    station = load_station(path)
    assert (find_warnings(station), station.options["routes"]) == ([], {})
    work(station, "traffic on; auto on; wait until Down-1 is gone and Up-1 is gone")
    path.write_text("mine")
    assert leverframe("new", path).returncode == 2
    assert path.read_text() == "mine"
    assert leverframe("new", tmp_path / "nowhere" / "loop.yaml").returncode == 2
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("name", library_paths())
def test_the_library_gives_no_warning(name):
    assert find_warnings(library(name)) == []


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("wayside", "F: {shunt: yes}", "F: {}", "no route reaches yard"),
        ("wayside", "G: {kind: shunt-signal}", "G: {to: east}", "signal G has no route"),
        ("falsterbo", "A>-TA-1+--", "A>TA|-1+--", "lies in no section"),
    ],
)
def test_what_is_probably_wrong_gets_a_warning(name, old, new, said):
    source = library(name).source
    assert old in source
    assert said in "\n".join(map(str, find_warnings(parse_station(source.replace(old, new)))))


def test_undetected_track_before_a_platform_gets_a_warning():
    (warning,) = find_warnings(drawn("drawing: |\n  west --A>--X--|---|--(I)--]"))
    assert "undetected track lies before I" in warning.cause


def as_an_editor_reads(text):
    def keyed(value):
        if isinstance(value, dict):
            return {"on" if k is True else str(k): keyed(v) for k, v in value.items()}
        return list(map(keyed, value)) if isinstance(value, list) else value

    return keyed(yaml.load(text, yaml.CSafeLoader))


@pytest.mark.parametrize(
    ("kind", "pattern"), [("station", "*/station.yaml"), ("scenario", "*/scenarios/*.yaml")]
)
def test_the_schemas_accept_the_library(kind, pattern):
    Draft7Validator.check_schema(schemas()[kind])
    validator, paths = Draft7Validator(schemas()[kind]), sorted(LIBRARY.glob(pattern))
    assert paths
    for path in paths:
        errors = validator.iter_errors(as_an_editor_reads(path.read_text("utf-8")))
        assert [error.message for error in errors] == [], path


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("format: 1", "format: 2"),
        ("title:", "titel:"),
        ("release: sectional", "release: partly"),
        ("time-release: 60s", "time-release: 60"),
        ("I: 250m", "I: long"),
        ("II: {speed: 40km/h}", "II: {sped: 40km/h}"),
        ("II: {speed: 40km/h}", "bell: {kind: sounder, colour: red}"),
        ("II: {speed: 40km/h}", "bell: {kind: gong}"),
        ('at: "08:01", ', ""),
    ],
)
def test_the_schema_refuses_what_the_reader_refuses(old, new):
    text = TEMPLATE.read_text().replace(old, new)
    with pytest.raises(InputError):
        parse_station(text)
    assert not Draft7Validator(schemas()["station"]).is_valid(as_an_editor_reads(text))


def test_the_reference_names_every_key_and_its_examples_load():
    page = "".join((DOCS / name).read_text("utf-8") for name in ("station-files.md", "devices.md"))
    parts = ("Station", "Track", "Train", "Working", "Route", "Lever", "Panel")
    records = [*(getattr(schema, f"{part}Options") for part in parts), *KINDS.values()]
    names = {*KINDS, *(key for record in records for key in record.fields)}
    assert sorted(name for name in names if not re.search(f"`{name}[`:]", page)) == []
    for example in blocks("station-files.md", "yaml"):
        assert find_warnings(parse_station(example)) == []


def test_the_defaults_in_the_reference_are_the_true_ones():
    for part in (DOCS / "devices.md").read_text("utf-8").split("### `")[1:]:
        fields = KINDS[part.partition("`")[0]].fields
        for key, shown in re.findall(r"(?m)^\| `([\w-]+)` \| (\w\S*) \|", part):
            if shown == "required":
                assert fields[key].required, key
            else:
                assert fields[key].convert(shown, None) == fields[key].default, key


def test_the_manuals_spreadsheet_is_read(tmp_path):
    (tmp_path / "trains.csv").write_text(*blocks("timetables.md", "csv"))
    text = TEMPLATE.read_text().partition("timetable:")[0] + "timetable: trains.csv"
    station = parse_station(text, str(tmp_path / "loop.yaml"))
    assert [each.name for each in station.options.timetable] == ["IC 123", "Local"]
    assert find_warnings(station) == []


def test_the_tutorial_works_as_written(tmp_path, monkeypatch):
    def run(*words):
        return CliRunner().invoke(build_app(words[0]), words, catch_exceptions=False)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(gc, "set_threshold", lambda _: None)
    station, *_ = files = blocks("tutorial.md", "yaml")
    for name, text in zip(("quay", "arrival", "together", "lap"), files, strict=True):
        (tmp_path / f"{name}.yaml").write_text(text)
    for session in "".join(blocks("tutorial.md", "console")).split("$ leverframe ")[1:]:
        command, _, shown = session.partition("\n")
        done = run(*shlex.split(command))
        assert (done.exit_code, done.stdout[: len(shown)]) == (0, shown), done.output
    (tmp_path / "quay.yaml").write_text(station + "routes: {A-II: {sections: [1T]}}\n")
    assert run("prove", "quay.yaml", "--trace", "crash.yaml").exit_code == 1
    assert run("replay", "crash.yaml").exit_code == 0
    joined = (tmp_path / "junction.yaml").read_text().replace("--|--XT", "-------")
    assert "B-branch and C-E" in str(find_warnings(parse_station(joined)))
