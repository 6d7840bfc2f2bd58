"""A long shift must not pile up garbage."""

import json
import subprocess
import sys
import tracemalloc

import pytest

from tests.support.hosts import PATIENCE
from tests.support.plants import work
from tui.host.wire import encode

# A departed train and its driver refer to each other, so only the collector frees them.
HOST = """
import gc, os, weakref
from stations import load_station
from tui.host import launch, process
from tui.host.shift_settings import ShiftSettings

class Gone:
    def __init__(self):
        self.driver = self

def ready(notices):
    first = weakref.ref(Gone())
    for _ in range(10_000):
        Gone()
    print("kept" if first() else "freed", flush=True)
    os._exit(0)

gc.set_threshold(100_000)
process.run_shift(launch.create(load_station("wayside"), ShiftSettings()), ready)
"""


def test_a_host_collects_garbage_although_its_starter_had_put_that_off():
    command = [sys.executable, "-c", HOST]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    assert done.stdout == "freed\n", done.stderr


def test_the_lever_frame_does_not_make_checkpoints_grow():
    shift = work("wayside", "traffic on; auto on; wait 3h")
    assert any(event.kind == "lever" for event in shift.log)
    assert len(json.dumps(shift.save()["manager"])) < 1000


@pytest.mark.parametrize("count", [0, 1, 500, 501, 1000, 20_000])
def test_a_long_reply_is_the_same_json_and_takes_little_more_than_its_own_size(count):
    message = {"ok": True, "events": [{"time": n / 8, "id": "Å"} for n in range(count)], "id": 1}
    tracemalloc.start()
    line = encode(message)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert line == json.dumps(message, separators=(",", ":")).encode() + b"\n"
    assert peak < 2 * len(line) + 400_000
