import json
import os
import pty
import sys

from tests.machines.proof.test_accident_cases import ACCIDENTS
from tests.support.command import leverframe
from tests.support.plants import library
from tui.cli import prove as command

WRONG = "\nroutes: {C-west: {points: {1: reverse}}}\n"


def test_proved_gives_properties_and_assumptions_and_writes_no_trace(tmp_path):
    done = leverframe("prove", "falsterbo", "--json", "--trace", tmp_path / "trace.yaml")
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["verdict"], done.stderr) == (0, "proved", "")
    assert any("span" in each for each in answer["properties"])
    assumed = dict(zip(answer["assumes"], answer["assumptions"], strict=True))
    assert "longer than 120 m" in assumed["vessel-limits"]
    assert "two-faults" not in assumed
    assert not list(tmp_path.iterdir())


def test_the_first_line_counts_the_points_that_are_left_to_the_driver():
    done = leverframe("prove", ACCIDENTS / "no-signal-before-a-point.station.yaml")
    assert done.stdout.splitlines()[0].endswith("(1 of 1 point left to the driver)")
    assert "No signal protects 1." in done.stdout


def test_a_trace_replays_from_another_folder(tmp_path):
    (tmp_path / "my: station.yaml").write_text(library("wayside").source + WRONG, "utf-8")
    (tmp_path / "elsewhere").mkdir()
    done = leverframe("prove", "my: station.yaml", "--trace", "trace.yaml", cwd=tmp_path)
    assert (done.returncode, done.stdout.split(":")[0]) == (1, "unsafe")
    assert "derailed" in done.stdout
    (tmp_path / "trace.yaml").rename(tmp_path / "elsewhere" / "moved.yaml")
    assert leverframe("replay", "moved.yaml", cwd=tmp_path / "elsewhere").returncode == 0


def test_a_trace_that_cannot_be_written_loses_nothing(tmp_path):
    path, text = tmp_path / "station.yaml", library("wayside").source + WRONG
    path.write_text(text, "utf-8")
    assert leverframe("prove", path, "--trace", path).returncode == 2
    assert path.read_text("utf-8") == text
    done = leverframe("prove", path, "--trace", tmp_path / "missing" / "trace.yaml")
    assert done.returncode == 2
    assert "expect accident" in done.stdout
    assert "cannot be written" in done.stderr


def test_running_out_of_time_is_unproved():
    done = leverframe("prove", "wayside", "--limit", "0s")
    assert (done.returncode, done.stdout.split(":")[0]) == (1, "unproved")
    assert "Time ran out" in done.stdout
    assert leverframe("prove", "wayside", "--limit", "soon").returncode == 2


def test_progress_is_shown_on_a_terminal_and_wiped(monkeypatch):
    ours, theirs = pty.openpty()
    with open(theirs, "w") as terminal:
        monkeypatch.setattr(sys, "stderr", terminal)
        monkeypatch.setattr(command, "_QUIET", 0)
        progress = command._ProgressLine(3600)
        assert progress("locking", 5, 10)
        assert "[##########..........] locking 5/10" in os.read(ours, 1000).decode()
        progress.show("")
        assert os.read(ours, 1000).strip() == b""
    os.close(ours)


def test_a_proof_says_when_it_covers_no_flank_protection():
    assert "Flank protection is not proved" in leverframe("prove", "falsterbo").stdout
    assert "Flank protection is not proved" not in leverframe("prove", "wayside").stdout
