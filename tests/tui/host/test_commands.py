"""`leverframe shift`, as a script runs it."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest

from stations import InputError
from tests.support.command import LEVERFRAME, leverframe
from tests.support.hosts import PATIENCE, connect, hosted, kill, look, resume, tell
from tests.support.plants import library
from tui.host import launch
from tui.host.folder import Folder, folders, shifts_path
from tui.host.shift_settings import ShiftSettings


def shift(*arguments, status=0, **options):
    done = leverframe("shift", *arguments, timeout=PATIENCE, **options)
    assert done.returncode == status, done.stderr
    return done


def started(*arguments):
    pipes = dict.fromkeys(("stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([LEVERFRAME, "shift", *arguments], text=True, **pipes)


def test_a_shift_from_start_to_removal():
    shift("start", "falsterbo", "--name", "day", "--paused")
    folder = Folder("day")
    assert json.loads(shift("list", "--json").stdout) == [
        {
            "name": "day",
            "station": "falsterbo",
            "running": True,
            "pid": folder.pid(),
            "recording": str(folder.recording),
        }
    ]
    # It has left its starter's session, so no hang-up reaches it.
    assert os.getsid(folder.pid()) != os.getsid(0)
    assert "1: normal -> moving" in shift("send", "day", "route A falsterbo").stdout
    refusal = json.loads(shift("send", "day", "lock unlock", "--json", status=1).stdout)
    assert refusal["error"] == "refused" and "1" in refusal["blocked_by"]
    assert "Did you mean 'route'" in shift("send", "day", "rout", "A", status=2).stderr
    tell("wait 30s")
    log = shift("log", "day").stdout
    assert "> route A falsterbo" in log and "    20.000  A clear" in log
    assert "it is running" in shift("remove", "day", status=2).stderr

    assert "has stopped" in shift("stop", "day").stdout
    assert not folder.socket.exists()
    assert shift("log", "day").stdout == log
    assert "shift resume day" in shift("send", "day", "state", status=2).stderr
    assert leverframe("replay", folder.recording).returncode == 0

    shift("resume", "day")
    assert tell("expect A is clear")["time"] == 30
    launch.stop(folder)
    shift("remove", "day")
    assert list(shifts_path().iterdir()) == []


def test_the_log_is_followed_until_the_shift_stops():
    folder = hosted()
    tell("1 reverse")
    with started("log", "day", "--follow") as follower:
        assert "> 1 reverse" in follower.stdout.readline()
        tell("2 reverse")
        launch.stop(folder)
        rest = follower.stdout.read()
    assert follower.returncode == 0
    assert rest.count("> 2 reverse") == 1 and "> 1 reverse" not in rest


def test_of_two_starts_under_one_name_one_wins():
    both = [started("start", station, "--name", "day") for station in ("wayside", "falsterbo")]
    said = [each.communicate(timeout=PATIENCE)[1] for each in both]
    statuses = [each.returncode for each in both]
    assert sorted(statuses) == [0, 2]
    assert "there is one of that name already" in said[statuses.index(2)]
    with connect() as client:
        assert client.welcome["station"] == ("wayside", "falsterbo")[statuses.index(0)]
    assert [path.name for path in shifts_path().iterdir()] == ["day"]


def test_a_second_host_leaves_the_first_alone():
    folder = hosted()
    tell("1 reverse")
    pid, recording = folder.pid(), folder.recording.read_text()
    with pytest.raises(InputError, match="it is running"):
        launch.start(folder).wait()
    assert (folder.pid(), folder.recording.read_text()) == (pid, recording)
    tell("expect 1 is moving")


def test_a_stale_socket_is_no_running_shift():
    folder = hosted()
    kill(folder)
    assert folder.socket.is_socket()
    assert not launch.stop(folder)
    with pytest.raises(InputError, match=r"it is not running.*shift resume day"):
        connect()
    with pytest.raises(InputError, match="shift resume day"):
        launch.create(library("wayside"), ShiftSettings(), "day")
    resume(folder)
    tell("1 reverse")


def test_a_host_that_is_suspended_can_be_stopped():
    folder = hosted()
    os.kill(folder.pid(), signal.SIGSTOP)
    assert launch.stop(folder) and folder.pid() is None


def test_a_service_manager_starts_and_restarts_with_one_command():
    for step in ("1 reverse", "expect 1 is moving"):
        options = "--name", "day", "--paused", "--or-resume", "--foreground"
        with started("start", "falsterbo", *options) as service:
            try:
                assert "is running" in service.stdout.readline()
                assert Folder("day").pid() == service.pid
                tell(step)
            finally:
                service.terminate()
        assert service.returncode == 0


@pytest.mark.parametrize("name", ["", "../up", ".hidden", "a/b", "-x", "a\x1b[2J", "x" * 61])
def test_a_name_stays_within_the_state_folder(name):
    with pytest.raises(InputError, match="cannot be a name") as caught:
        launch.create(library("wayside"), ShiftSettings(), name)
    assert str(caught.value).isprintable() and not folders()


def test_shifts_with_no_name_are_numbered():
    names = [launch.create(library("wayside"), ShiftSettings()).name for _ in range(2)]
    assert names == ["wayside-1", "wayside-2"]
    with pytest.raises(InputError, match="Did you mean 'wayside-"):
        Folder.existing("wayside")


def test_a_state_folder_may_lie_deeper_than_a_socket_s_address(private_home, monkeypatch, tmp_path):
    deep = private_home / "state" / ("djup-å" * 20) / ("deeper" * 20)
    monkeypatch.setenv("XDG_STATE_HOME", str(deep))
    folder = hosted()
    try:
        assert len(bytes(folder.socket)) > 250
        monkeypatch.chdir(tmp_path)
        tell("1 reverse")
        assert Path.cwd() == tmp_path
        tmp_path.rmdir()
        assert look()[0]["devices"]["1"] == "moving"
    finally:
        launch.stop(folder)


def test_nothing_is_kept_in_the_runtime_folder(monkeypatch, tmp_path):
    """systemd removes it at the last logout."""
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    hosted()
    tmp_path.rmdir()
    tell("1 reverse")
