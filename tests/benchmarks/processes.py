"""Run the installed command as a user would, and see what a process has used."""

import os
import re
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from unittest.mock import patch

from tests.benchmarks.figure import Skipped
from tests.support.command import leverframe
from tests.support.hosts import stop_hosts


@contextmanager
def private_home():
    """No shift or key map of the user's is touched, and no host is left running."""
    with tempfile.TemporaryDirectory() as home:
        names = ("STATE", "DATA", "CONFIG", "CACHE")
        with patch.dict(os.environ, {f"XDG_{name}_HOME": f"{home}/{name}" for name in names}):
            try:
                yield Path(home)
            finally:
                stop_hosts()


def run(*arguments):
    """Seconds for the whole process, which must succeed."""
    start = time.perf_counter()
    done = leverframe(*arguments)
    assert done.returncode == 0, done.stdout + done.stderr
    return time.perf_counter() - start


def _proc(pid):
    if not Path("/proc/self/schedstat").exists():
        raise Skipped("needs Linux's /proc")
    return Path(f"/proc/{pid}")


def megabytes(pid, field="VmRSS"):
    status = (_proc(pid) / "status").read_text()
    return int(re.search(rf"{field}:\s*(\d+)", status)[1]) * 1024 / 1e6


def peak_megabytes(pid="self"):
    return megabytes(pid, "VmHWM")


def cpu_seconds(pid):
    threads = _proc(pid).glob("task/*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def shared_out_megabytes(pid):
    """A page that several processes share is divided among them, so these can be added up."""
    return (
        int(re.search(r"Pss:\s*(\d+)", (_proc(pid) / "smaps_rollup").read_text())[1]) * 1024 / 1e6
    )


def descendants(pid):
    """It is among them."""
    parents = {}
    for path in _proc(pid).parent.glob("[0-9]*/stat"):
        with suppress(OSError):
            parents[int(path.parent.name)] = int(path.read_text().rpartition(")")[2].split()[1])
    found = [pid]
    for each in found:
        found += [child for child, parent in parents.items() if parent == each]
    return found
