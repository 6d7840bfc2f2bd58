"""Checkpoints, further files, the stored log, and waiting for a slow resume."""

import json
import os
import shutil
import subprocess

import pytest

from machines import Shift
from machines.scenarios.recording_reader import Recording
from tests.support.command import LEVERFRAME, leverframe
from tests.support.hosts import (
    PATIENCE,
    connect,
    eventually,
    fork_host,
    hosted,
    kill,
    look,
    resume,
    small_files,
    tell,
)
from tests.support.terminal import terminal
from tui.host import launch, process
from tui.host.recorded_pacer import restore


@pytest.fixture
def long_shift(monkeypatch):
    """Running, and in several files."""
    small_files(monkeypatch, spacing=50)
    folder = hosted("wayside", traffic=True)
    tell(";".join(["auto on", *["wait 20m"] * 12, "collar 1 on"]))
    assert len(Recording(folder.recording).parts) > 2
    return folder


def count_steps(monkeypatch):
    given, execute = [], Shift.execute
    monkeypatch.setattr(Shift, "execute", lambda *each: given.append(each[1]) or execute(*each))
    return given


def test_resume_runs_only_what_follows_the_last_checkpoint(long_shift, monkeypatch):
    before = look()
    kill(long_shift)
    with monkeypatch.context() as patch:
        given = count_steps(patch)
        pacer, notices = restore(long_shift, True, 1)
    assert notices == [] and "auto on" not in given and given[-1] == "collar 1 on"
    assert resume(long_shift) == [] and look() == before

    launch.stop(long_shift)
    given = count_steps(monkeypatch)
    pacer, _ = restore(long_shift, True, 1)
    assert given == [] and pacer.shift.now == before[0]["clock"]["now"]


@pytest.mark.parametrize("opens_a_file", [False, True])
def test_a_damaged_checkpoint_gives_way_to_the_one_before(long_shift, opens_a_file):
    before = look()
    launch.stop(long_shift)
    last = max(Recording(long_shift.recording).parts.items())[1]
    head, mark, tail = last.read_bytes().rpartition(b'"state":{"')
    last.write_bytes(
        (head.replace(mark, mark + b"x") if opens_a_file else head) + mark + b"x" + tail
    )
    notices = resume(long_shift)
    assert notices and all("checkpoint is damaged" in each for each in notices)
    assert look() == before
    tell("wait 1h")
    launch.stop(long_shift)
    assert resume(long_shift) == []


def test_the_log_is_the_stored_one_whatever_this_version_would_make_of_the_steps(long_shift):
    running = leverframe("shift", "log", "day").stdout
    assert leverframe("shift", "log", "day", "--all").stdout == running
    by_clock = leverframe("shift", "log", "day", "--time-of-day").stdout
    assert by_clock.startswith("08:00:00  > traffic on\n") and "\n12:00:00  " in by_clock
    launch.stop(long_shift)
    assert leverframe("shift", "log", "day", "--time-of-day").stdout == by_clock
    text = long_shift.recording.read_text()
    long_shift.recording.write_text(text.replace("  - auto on", "  - auto off"))
    assert leverframe("shift", "log", "day").stdout == running
    assert leverframe("replay", "day").returncode == 1


def test_one_file_holds_the_whole_shift_and_can_be_resumed_elsewhere(long_shift, tmp_path):
    before = look()
    assert leverframe("shift", "export", "day", cwd=tmp_path).returncode == 0
    assert "already exists" in leverframe("shift", "export", "day", cwd=tmp_path).stderr
    own = leverframe("shift", "export", "day", "-o", long_shift.recording, "--force")
    assert own.returncode == 2 and "own files" in own.stderr
    assert leverframe("replay", tmp_path / "day.yaml").returncode == 0

    copy = type(long_shift)("copy")
    copy.path.mkdir()
    shutil.copy(tmp_path / "day.yaml", copy.recording)
    assert resume(copy, paused=True) == [] and look("copy") == before
    with connect() as client:
        steps = client.require({"op": "recording"})["text"]
    assert "auto on" in steps and "collar 1 on" in steps


def test_a_slow_resume_shows_in_the_list_and_is_waited_for(monkeypatch):
    folder = hosted()
    launch.stop(folder)
    gate = folder.path / "gate"

    def slowly(*arguments):
        arguments[-1](0.4)
        eventually(gate.exists)
        return restore(*arguments)

    monkeypatch.setattr(process, "restore", slowly)
    pid, ready = fork_host(folder)
    try:
        eventually(lambda: "resuming, 40%" in leverframe("shift", "list").stdout)
        assert json.loads(leverframe("shift", "list", "--json").stdout)[0]["resuming"] == 0.4
        command = [LEVERFRAME, "shift", "send", "day", "1 reverse"]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as sending:
            with terminal("attach") as (term, _):
                term.type("", until="40%")
                gate.touch()
                term.type("", until="point 1 moving")
            assert sending.wait(PATIENCE) == 0
        assert "resuming" not in leverframe("shift", "list").stdout
    finally:
        gate.touch()
        launch.stop(folder)
        os.waitpid(pid, 0)
        ready.close()
