"""Through a real sshd."""

import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from machines.scenarios.replay import replay
from tests.support.command import LEVERFRAME
from tests.support.hosts import PATIENCE, eventually, hosted, look
from tests.support.sshd import sshd
from tui.host.folder import Folder

MANUAL = Path(__file__).parents[3] / "docs" / "ssh.md"
REMOTE = shlex.quote(LEVERFRAME)


@pytest.fixture
def server(tmp_path):
    with sshd(tmp_path) as running:
        yield running


def test_a_move_is_finished_after_the_link_drops_in_the_middle_of_its_route(server):
    server.authorise("own")
    with server.terminal("own", REMOTE, "operate falsterbo --name day --no-traffic") as (term, ssh):
        term.type("", until="Point 1")
        term.type(" ", until="PAUSED")
        term.type(":train T1 from mainland\r", until="T1 is coming")
        term.type("r\r\r", until="is being set")
        term.type(":wait until TA is occupied\r", until="TA occupied")
        before, host = look(), Folder("day").pid()
        ssh.kill()
    # The console at the far end goes, and the plant is untouched.
    eventually(lambda: look()[0]["shift"]["present"] == [])
    view, log = look()
    assert (view | {"shift": before[0]["shift"]}, log) == before
    assert view["routes"]["A-falsterbo"]["state"] == "occupied" and Folder("day").pid() == host

    with server.terminal("own", REMOTE, "attach") as (term, ssh):
        term.type("", until="TA occupied")
        term.type("++++++ ", until="T1 has left")
        term.type("q", until="End the shift")
        os.write(term.fd, b"end\r")
        term.settle(PATIENCE)
        assert ssh.wait(PATIENCE) == 0 and term.is_restored()
    eventually(lambda: Folder("day").pid() is None)
    result = replay(Folder("day").recording)
    assert result.passed and result.shift.state()["T1"] == "gone"


def test_the_manual_s_login_for_a_trainee_gives_a_console_and_nothing_else(server, tmp_path):
    options = re.search(r"^(restrict,.*\") ssh-ed25519", MANUAL.read_text(), re.MULTILINE)[1]
    server.authorise("anna", re.sub(r"/\S+/leverframe", REMOTE, options))
    hosted(name="class")
    with server.terminal("anna", "touch", tmp_path / "shell") as (term, ssh):
        term.type("", until="Point 1")
        term.type("1", until="(Anna)> throw 1")
        term.type(":fail 2\r", until="you are an operator")
        term.type("q", until="Leave it running")
        assert "End the shift" not in term.text
        os.write(term.fd, b"\r")
        term.settle(PATIENCE)
        assert ssh.wait(PATIENCE) == 0
    assert Folder("class").pid() and not (tmp_path / "shell").exists()
    plain = ["ssh", "-T", *server.client("anna")]
    done = subprocess.run(plain, input="", capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 2 and "ssh -t" in done.stderr
