"""Real hosts, in the test's private state folder."""

import gc
import json
import os
import signal
import sys
import time
import traceback

from stations.errors import InputError
from tests.support.plants import library
from tui.host import launch
from tui.host.client import Client
from tui.host.folder import folders
from tui.host.process import run_shift
from tui.host.shift_settings import ShiftSettings
from tui.host.updates import applied
from tui.host.wire import Address
from tui.training.exercise_folder import ExerciseFolder, exercises_path

PATIENCE = 60  # seconds; only a test that fails waits so long


def hosted(station="falsterbo", name="day", traffic=False, seed=0, **settings):
    """A new shift. Its clock stands unless `paused` is False."""
    station = library(station) if isinstance(station, str) else station
    folder = launch.create(
        station, ShiftSettings(**{"paused": True} | settings), name, seed, traffic
    )
    resume(folder)
    return folder


def small_files(monkeypatch, spacing=20):
    """Hosts write a checkpoint after so many lines of log, and begin a new file every 16 kB."""
    monkeypatch.setattr("machines.scenarios.recording.SPACING", spacing)
    monkeypatch.setattr("tui.host.recording_file.PART_BYTES", 16_000)


def fork_host(folder, paused=False):
    """A host that has no imports to wait for, and sees whatever the test has patched.

    Returns its pid, which the caller reaps, and a file on which it says that it is ready.
    """
    reading, writing = os.pipe()
    if pid := os.fork():
        os.close(writing)
        return pid, open(reading, "rb")
    try:
        gc.freeze()
        # A Textual driver that an earlier test made would answer these by drawing.
        for each in (signal.SIGCONT, signal.SIGTSTP):
            signal.signal(each, signal.SIG_DFL)
        os.dup2(writing, 1)
        os.dup2(os.open(folder.errors, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600), 2)
        # Otherwise it would keep the test's connections open.
        os.closerange(3, 1024)
        sys.stderr = sys.__stderr__
        run_shift(folder, lambda said: os.write(1, json.dumps(said).encode() + b"\n"), paused)
    except InputError as error:
        os.write(1, json.dumps(str(error)).encode() + b"\n")
    except BaseException:
        os.write(2, traceback.format_exc().encode())
    finally:
        os._exit(0)


_children = []


def resume(folder, paused=False):
    """Returns the host's notices."""
    pid, ready = fork_host(folder, paused)
    _children.append(pid)
    with ready:
        said = json.loads(ready.readline() or "null")
    assert isinstance(said, list), said or folder.errors.read_text()
    return said


def kill(folder):
    os.kill(folder.pid(), signal.SIGKILL)
    eventually(lambda: folder.pid() is None)


def connect(shift="day", **hello):
    return Client(Address.of(shift), **hello)


def send(client, text):
    return client.request({"op": "command", "text": text})


def tell(script, shift="day", **hello):
    """Commands parted by ';', each of which must succeed. Returns the last reply."""
    with connect(shift, **hello) as client:
        for text in script.split(";"):
            reply = send(client, text.strip())
            assert reply["ok"], f"{text}: {reply['reason']}"
    return reply


def look(shift="day"):
    """The view and the log, as a console would be given them."""
    with connect(shift, watch="log") as client:
        snapshot = client.receive()
    return applied({}, snapshot), snapshot["events"]


def as_sent(value):
    return json.loads(json.dumps(value))


def eventually(condition):
    limit = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < limit, "it never came true"
        time.sleep(0.01)
    return found


def stop_hosts():
    exercises = (ExerciseFolder(path.name) for path in exercises_path().glob("*/"))
    for folder in (*folders(), *exercises):
        launch.stop(folder)
    while _children:
        os.kill(pid := _children.pop(), signal.SIGKILL)
        os.waitpid(pid, 0)
