"""The process that keeps a shift."""

import io
import subprocess
import sys
import tempfile
from contextlib import redirect_stdout
from itertools import count
from pathlib import Path

import pytest

from tests.benchmarks.figure import Figure, Skipped, medians
from tests.benchmarks.processes import (
    descendants,
    peak_megabytes,
    private_home,
    run,
    shared_out_megabytes,
)
from tests.support.hosts import kill
from tests.support.ssh_class import hold_class
from tests.support.sshd import sshd
from tui.host.folder import Folder
from tui.training.exercise_folder import in_hand


def _bare_python():
    """An interpreter that has only imported the libraries of a host."""
    command = sys.executable, "-c", "import asyncio, transitions, yaml; print(flush=True); input()"
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        memory = peak_megabytes(process.pid)
        process.communicate(b"\n")
    return memory


def host_memory():
    with private_home():
        run("shift", "start", "malmo", "--traffic", "--name", "day")
        for command in ("auto on", "wait 24h"):
            run("shift", "send", "day", command)
        memory = peak_megabytes(Folder("day").pid())
    work = "Host memory, Malmö, after a day"
    yield Figure(work, memory, "MB", _bare_python(), "Python and its libraries", limit=60)


def _seconds_to(*arguments):
    """From the command until the host answers. The host is then killed, as a crash would."""
    seconds = run("shift", *arguments)
    kill(Folder(arguments[-1]))
    return seconds


def resume():
    """Some minutes are run before each kill, so that there is work after the last checkpoint."""
    fresh = (f"fresh-{number}" for number in count())
    run("shift", "start", "malmo", "--traffic", "--paused", "--name", "long")
    run("shift", "send", "long", "auto on")

    def again():
        run("shift", "send", "long", "wait 7m")
        kill(Folder("long"))
        return run("shift", "resume", "long")

    def start():
        return _seconds_to("start", "malmo", "--traffic", "--paused", "--name", next(fresh))

    for length, more in (("three days", "72h"), ("a week", "96h")):
        run("shift", "send", "long", f"wait {more}")
        resumed, started = medians(5, again, start)
        yield Figure(
            f"Resume, Malmö, after {length}", resumed, "s", started, "a new shift", times=2
        )


def class_memory():
    """Twenty trainees in a lesson over SSH, and a teacher watching. Each link is then cut twice."""
    count, used = 20, []

    def measure():
        hosts = [folder.pid() for folder, _ in in_hand()]
        used.append(sum(map(shared_out_megabytes, [*descendants(server.pid), *hosts])))

    with tempfile.TemporaryDirectory() as folder, redirect_stdout(io.StringIO()):
        try:
            with sshd(Path(folder)) as server:
                hold_class(server, count, 2, measure)
        except pytest.skip.Exception as reason:
            raise Skipped(reason.msg) from None
    work, bare = "Memory of a class of 20 over SSH", count * _bare_python()
    yield Figure(work, used[0], "MB", bare, "20 times Python and its libraries", limit=1500)
