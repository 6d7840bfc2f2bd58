import csv
import json
import os
import subprocess

import pytest

from stations.catalogue import TEMPLATE
from tests.support.command import LEVERFRAME, leverframe
from tui.cli import build_app
from tui.cli.common import print_csv
from tui.files import write_whole


def test_version_and_stations():
    assert leverframe("--version").stdout.startswith("leverframe 0.")
    listed = json.loads(leverframe("stations", "--json").stdout)
    assert "falsterbo" in [each["name"] for each in listed]
    assert all(list(each) == ["name", "title", "path"] for each in listed)


def test_pipe_answers_each_line_before_the_next_is_sent():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([LEVERFRAME, "pipe", "falsterbo"], **pipes) as process:

        def ask(line):
            process.stdin.write(line + b"\n")
            process.stdin.flush()
            return json.loads(process.stdout.readline())

        assert ask(b"A clear")["error"] == "refused"
        assert ask(b"\xff\xfe")["error"] == "invalid"
        assert ask(b"x" * 100_000)["error"] == "invalid"
        assert ask(b"expect A is clear")["error"] == "failed"
        assert ask(b"wait 18s")["time"] == 18.0
        assert ask(b"state")["state"]["A"] == "stop"
    assert process.returncode == 0


def test_replay_exits_0_1_or_2(tmp_path):
    def status(step):
        path = tmp_path / "s.yaml"
        path.write_text(f"format: 1\nstation: falsterbo\nsteps: [{step}]\n")
        return leverframe("replay", path).returncode

    assert [status(step) for step in ("1 reverse", "A clear", "A cleer")] == [0, 1, 2]


def test_check_lists_every_mistyped_step(tmp_path):
    path = tmp_path / "s.yaml"
    path.write_text("format: 1\nstation: falsterbo\nsteps:\n- A cleer\n- A clear\n- wiat 5s\n")
    done = leverframe("check", path, "falsterbo")
    assert done.returncode == 2
    assert [line.split(":")[1] for line in done.stderr.splitlines()] == ["4", "6"]
    assert "falsterbo: ok" in done.stdout


def test_table_in_each_form():
    table = json.loads(leverframe("table", "falsterbo", "--json").stdout)
    route = table["routes"][0]
    assert (route["entry"], route["sections"]) == ("A", ["TA", "TB"])
    assert route["points"] == {"1": "reverse", "2": "reverse"}
    assert table["points"][0] == {"id": "1", "section": "TA"}
    rows = list(csv.DictReader(leverframe("table", "falsterbo", "--csv").stdout.splitlines()))
    assert rows[0]["Locks out"] == "B-mainland"
    assert "| A-falsterbo |" in leverframe("table", "falsterbo").stdout


def test_csv_cells_are_never_formulas(capsys):
    print_csv([["=1+1", "@x", "plain", -1]])
    assert capsys.readouterr().out == "'=1+1,'@x,plain,-1\n"


def test_the_shell_completes_station_names():
    asked = {
        "_LEVERFRAME_COMPLETE": "complete_bash",
        "COMP_WORDS": "leverframe operate fal",
        "COMP_CWORD": "2",
    }
    assert leverframe(env=os.environ | asked).stdout.split() == ["falsterbo"]


@pytest.mark.parametrize(
    ("module", "command"),
    [("drill", "drill wayside"), ("drill", "lesson 1"), ("lesson", "lesson 1 --demo")],
)
def test_the_look_may_be_asked_for_before_the_subcommand(module, command, monkeypatch):
    asked = []

    def run_console(first, *look, confined):
        asked.append(look)

    monkeypatch.setattr(f"tui.cli.{module}.run_console", run_console)
    monkeypatch.setattr("tui.cli.drill.require_terminal", lambda: None)
    monkeypatch.setattr("tui.cli.drill.take", lambda *_, **__: None)
    monkeypatch.setattr("gc.freeze", lambda: None)
    build_app()(["--no-flash", "--bell", *command.split()], standalone_mode=False)
    assert asked == [(False, True, True)]


def test_a_plan_takes_ascii_before_the_subcommand():
    env = os.environ | {"LC_ALL": "C.UTF-8"}
    plans = [leverframe(*first, "plan", "wayside", env=env).stdout for first in ([], ["--ascii"])]
    assert [plan.isascii() for plan in plans] == [False, True]


@pytest.mark.parametrize("command", ["plan --svg", "prove --trace"])
def test_output_is_never_written_over_the_station(command, tmp_path):
    (path := tmp_path / "mine.yaml").write_text(source := TEMPLATE.read_text())
    (link := tmp_path / "link").symlink_to(path)
    done = leverframe(*command.split(), link, path)
    assert done.returncode == 2 and "is the file being read" in done.stderr
    assert path.read_text() == source


def test_output_goes_through_a_link_or_a_pipe_and_replaces_neither(tmp_path):
    link, real, pipe = (tmp_path / name for name in ("link", "real", "pipe"))
    link.symlink_to(real)
    write_whole(link, "report")
    assert link.is_symlink() and real.read_text() == "report"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_whole(pipe, "report")
        assert pipe.is_fifo() and reader.read() == "report"


def test_the_name_of_a_file_that_cannot_be_written_is_only_text(tmp_path):
    done = leverframe("new", tmp_path / "none" / "\x1b[31m")
    assert done.returncode == 2 and "none/?[31m: " in done.stderr


@pytest.mark.parametrize(
    ("command", "closed", "status"), [("pipe wayside", 0, 0), ("stations", 1, 0), ("table x", 2, 2)]
)
def test_a_closed_stream_is_like_an_empty_one(command, closed, status):
    done = leverframe(*command.split(), preexec_fn=lambda: os.close(closed))
    assert (done.returncode, done.stdout, done.stderr) == (status, "", "")


def test_a_reader_that_has_left_is_not_taken_for_a_failure():
    reading, writing = os.pipe()
    os.close(reading)
    command = [LEVERFRAME, "pipe", "wayside"]
    done = subprocess.run(command, input=b"state\n", stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")
