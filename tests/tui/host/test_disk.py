"""The recording, through power cuts and a full disk."""

import errno
import os
import resource

import pytest

from machines.scenarios.replay import replay
from stations import InputError
from tests.support.command import leverframe
from tests.support.hosts import connect, eventually, hosted, kill, look, resume, send, tell
from tests.support.plants import library
from tui.host import launch
from tui.host.recorded_pacer import restore
from tui.host.shift_settings import ShiftSettings

MOVE = "route A falsterbo; train T1 from mainland; wait 5s"


def new_shift():
    folder = launch.create(library("falsterbo"), ShiftSettings(), "day")
    return folder, folder.recording


def test_trains_and_timers_are_as_they_were():
    folder = hosted()
    tell(MOVE)
    view, _ = before = look()
    assert view["trains"]["T1"]["speed"] and view["timers"]
    kill(folder)
    assert resume(folder) == []
    assert look() == before
    assert tell("wait until A is clear")["time"] == 20


def test_the_pace_is_kept_too():
    folder = hosted(paused=False)
    with connect() as client:
        client.require({"op": "pace", "paused": True, "speed": 30})
    kill(folder)
    resume(folder)
    assert look()[0]["pace"] == {"paused": True, "speed": 30}


def test_a_torn_last_line_is_dropped_with_a_notice():
    folder = hosted()
    tell(MOVE)
    before = look()
    kill(folder)
    sound = folder.recording.read_bytes()
    # What is left of "A stop" is no command; what is left of "wait 10m30s" would pass for one.
    folder.recording.write_bytes(sound + b"  - wait 10m")
    done = leverframe("shift", "resume", "day")
    line = sound.count(b"\n") + 1
    assert f"recording.yaml:{line}: the last line was torn, and is dropped: - wait" in done.stderr
    assert look() == before and b"wait 10m" not in folder.recording.read_bytes()
    assert folder.recording.read_bytes().startswith(sound)
    tell("A stop")
    assert replay(folder.recording).passed


@pytest.mark.parametrize(
    "tail",
    [
        b"  - A st",
        "  - 1 reverse  # by: Å".encode()[:-1],
        b"\0" * 700,
        b"  - A s" + b"\0" * 9,
        b"\0" * 7 + b"top\n",
        b"\0" * 7 + b"t 4s\n  - expect accident\n",
    ],
    ids=["short", "within a letter", "zeros", "ends in zeros", "begins in zeros", "two lines"],
)
def test_whatever_a_power_cut_leaves_of_the_last_write(tail):
    folder, path = new_shift()
    sound = path.read_bytes() + b"  - 2 reverse\n"
    path.write_bytes(sound + tail)
    pacer, [notice] = restore(folder, True, 1)
    assert "torn" in notice and notice.isprintable()
    assert pacer.shift.state()["2"] == "moving" and path.read_bytes() == sound


@pytest.mark.parametrize(
    ("line", "cause"),
    [(b"  - 1 revers\n", "revers"), (b"  - }{\n", "damaged"), (b"\0\0\n", "damaged")],
)
def test_damage_further_up_is_reported_and_nothing_is_cut(line, cause):
    folder, path = new_shift()
    number = path.read_bytes().count(b"\n") + 1
    path.write_bytes(damaged := path.read_bytes() + line + b"  - 2 reverse\n" * 3 + b"  - torn")
    with pytest.raises(InputError, match=f"recording.yaml:{number}:.*{cause}"):
        restore(folder, True, 1)
    assert path.read_bytes() == damaged


def test_the_log_of_the_last_step_is_written_again_if_it_was_lost():
    folder = hosted()
    tell("1 reverse; train T from mainland; authorise A; wait 5m")
    kill(folder)
    whole = folder.recording.read_text()
    assert whole.endswith("  - expect accident\n")
    folder.recording.write_text(whole[: whole.index("\n", whole.rindex("  - wait ")) + 1])
    resume(folder)
    assert tell("state")["accidents"] and folder.recording.read_text().startswith(whole)


def test_so_is_the_first_line_about_a_lever():
    folder = hosted("wayside")
    tell("route A I; train T from west; wait 3m; 1 reverse")
    before = look()
    assert any(event[3] == "Lever 6 put back" for event in before[1])
    kill(folder)
    whole = folder.recording.read_text()
    folder.recording.write_text(whole[: whole.index("\n", whole.rindex("  - 1 reverse")) + 1])
    assert resume(folder) == [] and look() == before


def test_a_command_is_synced_before_it_is_carried_out(monkeypatch):
    """A power cut keeps only what was synced, which no kill can show."""
    folder, path = new_shift()
    pacer, _ = restore(folder, True, 1)
    synced, sync = [], os.fsync

    def fsync(handle):
        sync(handle)
        synced.append((path.read_text().splitlines()[-1], pacer.shift.state()["1"]))

    monkeypatch.setattr(os, "fsync", fsync)
    assert pacer.execute("1 reverse", "anna").ok
    assert synced == [("  - 1 reverse  # by: anna", "normal")]


def test_a_disk_that_fails_only_at_the_sync_takes_no_command(monkeypatch):
    folder, path = new_shift()
    pacer, _ = restore(folder, True, 1)
    before = path.read_bytes()

    def fsync(handle):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        assert "no space left" in pacer.execute("1 reverse").reason
    assert pacer.shift.state()["1"] == "normal" and path.read_bytes() == before
    assert pacer.execute("1 reverse").ok


def test_passing_time_hardly_grows_the_file():
    folder = hosted()
    before = folder.recording.stat().st_size
    tell(";".join(["wait 1.5s"] * 200))
    assert folder.recording.stat().st_size - before < 60
    assert replay(folder.recording).shift.now == 300_000


def leave_room(folder, room):
    """The system itself refuses the host's writes, part of the way through one."""
    limit = resource.RLIM_INFINITY if room is None else folder.recording.stat().st_size + room
    resource.prlimit(folder.pid(), resource.RLIMIT_FSIZE, (limit, resource.RLIM_INFINITY))


needs_prlimit = pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")


@needs_prlimit
def test_a_full_disk_raises_an_alarm_and_corrupts_nothing():
    folder = hosted()
    tell(MOVE)
    sound = folder.recording.read_bytes()
    leave_room(folder, 5)
    with connect() as client:
        for command in ("cancel A", "wait 1m"):
            reply = send(client, command)
            assert reply["error"] == "failed" and "cannot be recorded" in reply["reason"]
        state = send(client, "state")
    assert state["time"] == 5 and state["routes"] == {"A-falsterbo": "setting"}
    view, log = look()
    [alarm] = view["alarms"].values()
    assert state["alarms"] == [alarm["text"]] and log[-1][1] == "alarm"
    assert folder.recording.read_bytes() == sound

    leave_room(folder, None)
    tell("cancel A; wait 1m")
    view, log = look()
    assert not view["alarms"] and any("Alarm over" in event[3] for event in log)
    kill(folder)
    resume(folder)
    assert look() == (view, log)


@needs_prlimit
def test_the_clock_stands_while_the_disk_is_full_and_goes_on_by_itself():
    folder = hosted()
    tell("route A falsterbo")
    with connect(watch="log") as watcher, connect() as client:
        leave_room(folder, 0)
        client.require({"op": "pace", "paused": False})
        eventually(lambda: look()[0]["alarms"])
        stood = send(client, "state")["time"]
        assert look()[0]["pace"]["paused"] and send(client, "state")["time"] == stood
        leave_room(folder, None)
        while not any("Alarm over" in event[3] for event in watcher.receive()["events"]):
            pass
        eventually(lambda: send(client, "state")["time"] > stood)
    tell("wait until A is clear")
    assert replay(folder.recording).shift.state()["A"] == "clear"
