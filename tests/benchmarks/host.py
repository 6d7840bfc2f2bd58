"""The process that keeps a shift."""

import subprocess
import sys

from tests.benchmarks.figure import Figure
from tests.benchmarks.processes import peak_megabytes, private_home, run
from tui.host.folder import Folder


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
