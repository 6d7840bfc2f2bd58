import csv
import io
import json
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context

import pytest
import yaml
from jsonschema import Draft7Validator

from machines.training.demonstration import Demonstration
from machines.training.lesson import course_paths, find_lesson, load_lesson
from stations import InputError
from tests.support.command import leverframe
from tui.cli.schema import schemas
from tui.training import charts, results


@cache
def debrief():
    return Demonstration(load_lesson(find_lesson("01"))).debrief()


def store_ten(trainee):
    for _ in range(10):
        results.store(trainee, debrief())


def test_any_name_has_a_folder_of_its_own():
    names = ["../../x", "a/b", "a b", "a-b", ".", "李雷", "韩梅", "Åsa", "Asa", "é" * 100]
    for name in names:
        results.store(results.trainee_name(name), debrief())
    assert len(list(results.results_folder().iterdir())) == len(names)
    for name in names:
        assert [each.trainee for each in results.load(name)[0]] == [name]
    assert results.load("åSA") == results.load("Åsa")


@pytest.mark.parametrize("name", [" ", "x" * 101])
def test_a_name_is_neither_empty_nor_endless(name):
    with pytest.raises(InputError, match="1 to 100 characters"):
        results.trainee_name(name)


def test_two_consoles_lose_nothing():
    with ProcessPoolExecutor(2, get_context("fork")) as pool:
        list(pool.map(store_ten, ["Ada", "Ada"]))
    found, problems = results.load("Ada")
    assert (len(found), problems) == (20, [])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda data: data[:40], "damaged"),
        (lambda data: b"\xff\xfe\x00", "damaged"),
        (lambda data: b"[]", "damaged"),
        (lambda data: data.replace(b'"score": 100', b'"score": "x"'), "'score'"),
        (lambda data: data.replace(b'"format": 1', b'"format": 2'), "newer"),
    ],
)
def test_a_damaged_or_newer_file_is_reported_and_kept(spoil, words):
    results.store("Ada", debrief())
    (path,) = results.folder_of("Ada").iterdir()
    path.write_bytes(spoilt := spoil(path.read_bytes()))
    results.store("Ada", debrief())
    found, (problem,) = results.load("Ada")
    assert len(found) == 1
    assert words in str(problem)
    assert str(path) in str(problem)
    assert path.read_bytes() == spoilt


def test_results_are_listed_and_exported():
    for name in ("=cmd()", "Ada"):
        results.store(name, debrief())
    (results.folder_of("Ada") / "torn.json").write_text("{")
    done = leverframe("results", "--csv")
    rows = list(csv.DictReader(io.StringIO(done.stdout)))
    assert [(row["trainee"], row["score"]) for row in rows] == [("'=cmd()", "100"), ("Ada", "100")]
    assert "torn.json" in done.stderr
    shown = leverframe("results", "--trainee", "ada", "--ascii").stdout
    assert shown.isascii()
    assert "1 of 22 lessons passed" in shown
    listed = json.loads(leverframe("lesson", "--list", "--json", "--trainee", "Ada").stdout)
    assert [each["best"] for each in listed[:2]] == [100, None]
    assert {"name", "station", "title"} <= set(listed[0])


def test_a_demonstration_is_scored_and_not_stored(tmp_path):
    done = leverframe("lesson", "reserve-engine", "--demo", "--json")
    assert (done.returncode, json.loads(done.stdout)["score"]) == (0, 100)
    text = find_lesson("01").read_text("utf-8")
    (path := tmp_path / "own.yaml").write_text(text.replace("[lever 6 clear]", "[lever 7 clear]"))
    done = leverframe("lesson", path, "--demo", "--json")
    assert (done.returncode, json.loads(done.stdout)["passed"]) == (1, False)
    assert json.loads(done.stdout)["score"] < 50
    assert "own.yaml:" in done.stderr
    done = leverframe("check", find_lesson("01"), path)
    assert done.returncode == 2
    assert "a lesson of 3 tasks" in done.stdout
    assert "solution fails in task 2" in done.stderr
    assert results.load() == ([], [])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["lesson", "first-trian"], "01-first-train"),
        (["drill", "wayside", "--length", "1m"], "at least 10m"),
    ],
)
def test_bad_usage_is_explained(arguments, words):
    done = leverframe(*arguments)
    assert done.returncode == 2
    assert words in done.stderr


def test_the_course_fits_the_schema():
    Draft7Validator.check_schema(schemas()["lesson"])
    validator = Draft7Validator(schemas()["lesson"])
    for path in course_paths().values():
        document = yaml.safe_load(path.read_text("utf-8"))
        assert [error.message for error in validator.iter_errors(document)] == [], path
    assert not validator.is_valid(document | {"tasks": [{"sai": "Go"}]})


def test_charts_are_to_scale():
    assert [charts.bar(value, 10, 10, True) for value in (0, 0.1, 5)] == ["", "#", "#####"]
    assert charts.bar(5.5, 10, 10, False) == "█████▌"
    assert charts.columns([0, 50, 100], 2, True) == ["    #", "_ # #"]
    assert charts.meter(99, 100, 4, True) == "###."
