"""A shift is its owner's alone, unless it is shared with a Unix group."""

import grp
import json
import os
import pwd
import stat
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from stations import InputError
from tests.support.command import leverframe
from tests.support.hosts import connect, hosted, kill, look, resume, send
from tests.support.plants import library
from tui.host import launch
from tui.host.folder import folders, shifts_path
from tui.host.shift_settings import ShiftSettings, user_name
from tui.host.wire import shared_path

ME, MY_GROUP = user_name(os.geteuid()), grp.getgrgid(os.getegid()).gr_name
MEMBER, STRANGER = pwd.getpwnam("nobody"), pwd.getpwnam("daemon")
GROUP = grp.getgrgid(MEMBER.pw_gid).gr_name
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can connect as other users")


@pytest.fixture(autouse=True)
def meeting_place(monkeypatch):
    """Like /tmp. Other users could not reach into pytest's folder."""
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        os.chmod(folder, 0o1777)
        monkeypatch.setenv("LEVERFRAME_SHARED", folder)
        yield Path(folder)


@contextmanager
def being(user):
    """The system tells the host who connected, and checks the socket's mode, by these."""
    gid, groups = os.getegid(), os.getgroups()
    os.setgroups([])
    os.setegid(user.pw_gid)
    os.seteuid(user.pw_uid)
    try:
        yield
    finally:
        os.seteuid(0)
        os.setegid(gid)
        os.setgroups(groups)


def visit(user, **hello):
    with being(user):
        return connect(f"{ME}/day", **hello)


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def test_all_is_private_whatever_the_umask(meeting_place):
    before = os.umask(0)
    try:
        folder = hosted()
    finally:
        os.umask(before)
    assert {mode(path) for path in (folder.path, shifts_path(), shifts_path().parent)} == {0o700}
    assert {mode(path) for path in folder.path.iterdir()} == {0o600}
    assert folder.socket.is_socket() and not any(meeting_place.iterdir())
    with connect() as client:
        assert "not shared" in client.request({"op": "allow", "user": ME, "role": "none"})["reason"]


def test_sharing_opens_one_socket_to_the_group_and_nothing_else():
    folder, path = hosted(group=MY_GROUP), shared_path(ME, "day")
    assert (mode(path), path.stat().st_gid, mode(path.parent)) == (0o660, os.getegid(), 0o711)
    assert {mode(each) for each in folder.path.iterdir()} == {0o600}
    with connect(f"{ME}/day") as client:
        assert client.welcome["owner"]
    launch.stop(folder)
    assert not path.exists()


def test_the_highest_role_is_the_owner_s_to_give():
    someone, outsider = (54321, os.getegid()), (54321, 54321)
    assert ShiftSettings().highest_role(*someone) == "none"
    assert ShiftSettings(group=MY_GROUP).highest_role(*someone) == "observer"
    settings = ShiftSettings(group=MY_GROUP, allowed={"*": "operator", ME: "none"})
    assert (settings.highest_role(*someone), settings.highest_role(*outsider)) == (
        "operator",
        "none",
    )
    assert settings.highest_role(os.geteuid(), 54321) == "instructor"
    settings.allowed["54321"] = "none"
    assert settings.highest_role(*someone) == "none"


@as_root
def test_the_host_holds_a_member_to_the_role_that_the_owner_allows():
    folder = hosted(group=GROUP)
    with visit(MEMBER) as guest:
        assert guest.welcome["role"] == "observer"
        assert not guest.request({"op": "hello", "role": "operator"})["ok"]
        assert send(guest, "1 reverse")["error"] == "refused"
    assert leverframe("shift", "allow", "day", "nobody=operator").returncode == 0
    kill(folder)
    resume(folder)
    with pytest.raises(InputError, match="lets you be an operator, but not an instructor"):
        visit(MEMBER, role="instructor")
    with visit(MEMBER, name=ME) as guest, connect() as owner:
        assert send(guest, "1 reverse")["ok"] and not send(guest, "fail 1")["ok"]
        assert look()[1][0][3] == f"nobody ({ME})> 1 reverse"
        for message in ({"op": "stop"}, {"op": "allow", "user": "nobody", "role": "instructor"}):
            assert "only the shift's owner" in guest.request(message)["reason"]
        owner.require({"op": "allow", "user": "nobody", "role": "none"})
        assert "no longer" in guest.receive()["reason"]
    with pytest.raises(InputError, match="not shared with you"):
        visit(MEMBER)


@as_root
def test_a_stranger_is_kept_out_by_the_socket_s_mode_and_again_by_the_host():
    hosted(group=GROUP, allowed={"*": "instructor"})
    for wrong_mode in (0o660, 0o666):
        shared_path(ME, "day").chmod(wrong_mode)
        with pytest.raises(InputError, match="not shared with you"):
            visit(STRANGER)


@as_root
def test_a_socket_under_someone_else_s_name_is_not_trusted(meeting_place):
    hosted(group=GROUP)
    (meeting_place / "leverframe-daemon").symlink_to(shared_path(ME, "day").parent)
    with pytest.raises(InputError, match="is not its owner's"):
        connect("daemon/day")


def test_sharing_that_cannot_be_done_starts_nothing(meeting_place, tmp_path):
    def start(group, name="day"):
        with pytest.raises(InputError) as caught:
            launch.create(library("wayside"), ShiftSettings(group=group), name)
        return str(caught.value)

    assert "there is no group" in start("no-such-group")
    assert "too long" in start(MY_GROUP, "ж" * 60)
    (meeting_place / f"leverframe-{ME}").symlink_to(tmp_path)
    assert "is not a folder of your own" in start(MY_GROUP)
    assert not folders()


def test_roles_are_given_on_the_command_line():
    start = "shift", "start", "wayside", "--name", "day", "--allow", "*=operator"
    assert "--allow needs --group" in leverframe(*start).stderr
    assert leverframe(*start, "--group", MY_GROUP).returncode == 0
    settings = json.loads(folders()[0].settings.read_text())
    assert (settings["group"], settings["allowed"]) == (MY_GROUP, {"*": "operator"})
