import gc
import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from machines.scenarios import scenario
from stations.catalogue import LIBRARY, library_paths
from tests.support.command import leverframe
from tui.cli import build_app
from tui.review.runner import run_all


def write(path, steps, title="T", station="falsterbo"):
    lines = "".join(f"  - {step}\n" for step in steps.split("; "))
    path.write_text(f"format: 1\nstation: {station}\ntitle: {json.dumps(title)}\nsteps:\n{lines}")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.yaml").write_text("steps: [")
    write(tmp_path / "b.yaml", "1 reverse; wait 2s; expect 1 is reverse", 'B <&]]> "\x1b\uffffö')
    write(tmp_path / "c.yaml", "1 reverse; wait 5s")
    return tmp_path


@pytest.fixture
def replay(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as exit:
            build_app("replay")(["replay", *arguments])
        return exit.value.code, *capsys.readouterr()

    threshold = gc.get_threshold()
    yield run
    gc.set_threshold(*threshold)


def test_bad_files_and_names_do_not_stop_the_rest(folder, replay):
    status, out, err = replay("nowhere", ".")
    assert status == 2
    assert "pass  falsterbo: T (5s)" in out
    assert out.endswith("FAIL  b.yaml:7\n1 of 4 passed, 1 failed, 2 could not be run\n")
    assert (
        "b.yaml:7: at 2s, 'expect 1 is reverse': expected 1 is reverse, but found 1 is mov" in err
    )
    assert "\x1b" not in out + err
    assert [replay(*names)[0] for names in (["c.yaml"], ["b.yaml", "c.yaml"])] == [0, 1]


def test_json_is_all_that_is_printed(folder, replay):
    report = json.loads(replay(".", "--json", "--log")[1])
    assert [report[key] for key in ("ok", "passed", "failed", "invalid")] == [False, 1, 1, 1]
    bad, failed, passed = report["scenarios"]
    assert bad["problems"][0]["file"] == "a.yaml"
    assert failed["failure"] == {
        "file": "b.yaml",
        "line": 7,
        "time": 2.0,
        "step": "expect 1 is reverse",
        "expected": "1 is reverse",
        "found": "1 is moving",
    }
    assert [passed["log"][-1][key] for key in ("time", "id", "to")] == [4.0, "1", "reverse"]


def test_junit_is_valid_whatever_a_title_holds(folder, replay):
    assert replay(".", "--junit", "out.xml", "--log")[0] == 2
    root = ElementTree.parse("out.xml").getroot()
    assert [root.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]
    bad, failed, passed = root.iter("testcase")
    assert "a.yaml" in bad.find("error").text
    assert (failed.get("name"), failed.get("line")) == ('B <&]]> "??ö', "7")
    assert "found 1 is moving" in failed.find("failure").get("message")
    assert [child.tag for child in passed] == ["system-out"]


def test_a_report_that_cannot_be_written_is_an_error_after_the_results(folder):
    done = leverframe("replay", "c.yaml", "--junit", "none/out.xml")
    assert (done.returncode, done.stdout.splitlines()[-1]) == (2, "1 of 1 passed")
    assert done.stderr.startswith("none/out.xml: ")


@pytest.mark.parametrize("since", ["3s", "08:00:03"])
def test_the_log_may_start_part_way(folder, replay, since):
    out = replay("c.yaml", "--log", "--from", since)[1]
    assert out == "     4.000  point 1 reverse\npass  falsterbo: T (5s)\n1 of 1 passed\n"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--junit b.yaml c.yaml", "named like a scenario"),
        ("c.yaml --from 3s", "Add --watch or --log"),
        ("c.yaml --watch --from soon", "neither a duration"),
        ("c.yaml --watch --from 1h", "lasts 5s, 08:00:00 to 08:00:05"),
        ("c.yaml --watch --json", "does not go with"),
        ("b.yaml c.yaml --watch", "one scenario at a time"),
        (". --watch", "is 3 scenarios"),
        ("c.yaml --watch", "needs a terminal"),
    ],
)
def test_wrong_usage_says_why(folder, replay, arguments, words):
    status, out, err = replay(*arguments.split())
    assert (status, out) == (2, "")
    assert words in err


def test_a_station_is_read_once_for_all_its_scenarios(monkeypatch):
    read, load = [], scenario.load_station
    monkeypatch.setattr(scenario, "load_station", lambda *a: read.append(a[0]) or load(*a))
    assert len(list(run_all(["falsterbo"]))) > 10
    assert read == ["falsterbo"]


def test_a_plain_replay_imports_nothing_of_the_console(folder):
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    imports = leverframe("replay", "c.yaml", "--junit", "o.xml", env=environment).stderr
    names = {line.rpartition("|")[2].strip().partition(".")[0] for line in imports.splitlines()}
    assert "machines" in names
    assert not names & {"textual", "rich", "asyncio"}


def test_the_log_is_the_same_bytes_under_any_hash_seed(tmp_path):
    """Each station's first scenarios, and a stretch of its own traffic."""
    files = []
    for name in library_paths():
        files += scenario.find_scenarios(name)[: 0 if name == "malmo" else 2]
        files.append(tmp_path / f"{name}.yaml")
        write(files[-1], "traffic on; auto on; wait 20m", station=name)
    command = [sys.executable, "-m", "tui.cli", "replay", "--log", *files]
    first, second = (
        subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in ("1", "4242")
    )
    assert first.returncode == 0, first.stderr
    assert first.stdout.count(b"auto> ") > 20
    assert first.stdout == second.stdout


@pytest.mark.parametrize(
    ("path", "words"),
    [
        (LIBRARY / "wayside" / "lessons" / "01-first-train.yaml", "is a lesson, not a scenario"),
        (library_paths()["wayside"], "is a station, not a scenario"),
    ],
    ids=["lesson", "station"],
)
def test_another_kind_of_file_is_told_in_one_line(replay, path, words):
    status, _, err = replay(str(path))
    assert (status, err.count("\n")) == (2, 1)
    assert words in err


def test_watching_a_station_lists_its_scenarios(replay):
    status, _, err = replay("wayside", "--watch")
    assert status == 2
    assert ": wayside/01-through-train, wayside/02-crossing, " in err
